//! The configuration that a run of messages leaves in a cell and its UEs [331 5.2.2, 5.3.5].

use std::collections::BTreeMap;

use super::delta;
use super::forms::Enumerations;
use super::messages::COMMON;
use super::notes::Notes;
use super::schema::{CELL_GROUP_CONFIG, MIB, SERVING_CELL_CONFIG_COMMON, Type};
use super::tree::{Tree, lay_over};
use super::typed::Reader;
use crate::Result;
use crate::document::Node;

/// Trees in the shape of the schema.
#[derive(Debug, Default)]
pub(super) struct State {
    /// `ServingCellConfigCommon`, with the fields of the MIB beside its own.
    pub cell: Node,
    /// Each UE's `CellGroupConfig`, by its C-RNTI if the dumps give one.
    pub ues: BTreeMap<Option<u16>, Node>,
    /// The UE of the latest message.
    current: Option<u16>,
    pub notes: Notes,
}

/// What the MIB or another SIB gave, and so a new SIB1 leaves alone.
const NOT_IN_SIB1: [&str; 6] = [
    "subCarrierSpacingCommon",
    "pdcch-ConfigSIB1",
    "dmrs-TypeA-Position",
    "ssbSubcarrierSpacing",
    "ssb-PositionQCL-r16",
    "ntn-Config-r17",
];

impl State {
    /// `node` as a value of `kind`, whose `name` starts the path in an error.
    pub fn typed(
        &mut self,
        node: &Node,
        name: &str,
        kind: Type,
        enumerations: Enumerations,
    ) -> Result<Node> {
        let mut reader = Reader {
            enumerations,
            notes: &mut self.notes,
        };
        reader.read(node, kind).map_err(|error| error.in_key(name))
    }

    pub fn mib(&mut self, mib: &Node, enumerations: Enumerations) -> Result<()> {
        let mib = self.typed(mib, "MIB", MIB, enumerations)?;
        lay_over(&mut self.cell, &mib);
        Ok(())
    }

    /// System information has no delta signalling: each SIB1 replaces the last.
    pub fn sib1(&mut self, common: &Node, enumerations: Enumerations) -> Result<()> {
        let common = self.typed(
            common,
            "servingCellConfigCommon",
            SERVING_CELL_CONFIG_COMMON,
            enumerations,
        )?;
        self.change_cell(
            delta::apply(None, &common, SERVING_CELL_CONFIG_COMMON),
            &NOT_IN_SIB1,
        );
        Ok(())
    }

    pub fn sib19(&mut self, ntn: &Node, enumerations: Enumerations) -> Result<()> {
        let mut common = Node::default();
        common.set("ntn-Config-r17", ntn.clone());
        let mut common = self.typed(&common, "SIB19", SERVING_CELL_CONFIG_COMMON, enumerations)?;
        self.cell
            .set("ntn-Config-r17", common.take("ntn-Config-r17"));
        Ok(())
    }

    fn change_cell(&mut self, mut cell: Node, kept: &[&str]) {
        let differs = |path| {
            self.cell
                .at(path)
                .is_some_and(|old| cell.at(path) != Some(old))
        };
        let marks = [
            "uplinkConfigCommon",
            "tdd-UL-DL-ConfigurationCommon",
            "downlinkConfigCommon.frequencyInfoDL",
        ];
        if marks.into_iter().any(differs) {
            self.notes.add(
                &cell.location,
                "the cell's configuration changes here, and the last one is used; cut the dump for an earlier one",
            );
        }
        for name in kept {
            if cell.at(name).is_none() {
                cell.set(name, self.cell.take(name));
            }
        }
        self.cell = cell;
    }

    /// Turns to the UE `rnti`. A UE that had no RNTI takes the first new one.
    pub fn address(&mut self, rnti: Option<u16>) {
        if rnti.is_none() {
            return;
        }
        if !self.ues.contains_key(&rnti)
            && let Some(unnamed) = self.ues.remove(&None)
        {
            self.ues.insert(rnti, unnamed);
        }
        self.current = rnti;
    }

    /// Starts a connection, which has a new RNTI even where the dump does not say which.
    pub fn setup(&mut self, rnti: Option<u16>) {
        self.current = rnti;
        self.forget();
    }

    pub fn forget(&mut self) {
        self.ues.remove(&self.current);
    }

    /// Applies a typed `CellGroupConfig` for `rnti`, or else for the UE of the message before.
    pub fn cell_group(&mut self, group: &Node, rnti: Option<u16>) {
        self.address(rnti);
        if rnti.is_none() && self.ues.len() > 1 && self.current.is_some() {
            self.notes.add(
                &group.location,
                "this message names no RNTI, and was applied to the UE of the one before it",
            );
        }
        if group
            .list("sCellToAddModList")
            .iter()
            .any(|cell| cell.at("sCellConfigDedicated.uplinkConfig").is_some())
        {
            self.notes.add(
                &group.location,
                "a secondary cell has an uplink, which is not read",
            );
        }
        if let Some(common) = group.at(COMMON) {
            let mut cell =
                delta::apply(Some(self.cell.clone()), common, SERVING_CELL_CONFIG_COMMON);
            cell.set("pdcch-ConfigSIB1", coreset_zero(common));
            self.change_cell(cell, &NOT_IN_SIB1[..2]);
        }
        let is_same_group = |held: &Node| match (held.at("cellGroupId"), group.at("cellGroupId")) {
            (Some(held), Some(new)) => held == new,
            _ => true,
        };
        let held = self.ues.remove(&self.current).filter(is_same_group);
        let new_rnti = group.number("spCellConfig.reconfigurationWithSync.newUE-Identity");
        self.current = new_rnti
            .and_then(|rnti| rnti.try_into().ok())
            .or(self.current);
        self.ues
            .insert(self.current, delta::apply(held, group, CELL_GROUP_CONFIG));
    }

    /// Applies what a gNB's own file holds, and leaves the rest as it is.
    pub fn settings(&mut self, settings: &Settings) {
        if !settings.cell.entries().is_empty() {
            lay_over(&mut self.cell, &settings.cell);
            self.cell
                .set("pdcch-ConfigSIB1", coreset_zero(&settings.cell));
        }
        if !settings.group.entries().is_empty() {
            lay_over(self.ues.entry(self.current).or_default(), &settings.group);
        }
    }
}

/// What a gNB's configuration file says, as the messages that it would send.
#[derive(Default)]
pub(super) struct Settings {
    /// A typed `ServingCellConfigCommon`.
    pub cell: Node,
    /// A typed `CellGroupConfig`.
    pub group: Node,
}

/// `PDCCH-ConfigCommon` repeats the MIB's two values for a UE that does not read the MIB.
fn coreset_zero(common: &Node) -> Option<Node> {
    let pdcch = common.at("downlinkConfigCommon.initialDownlinkBWP.pdcch-ConfigCommon");
    pdcch.filter(|pdcch| pdcch.entries().len() == 2).cloned()
}
