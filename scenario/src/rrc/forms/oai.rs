//! The gNB configuration of OpenAirInterface, in libconfig or YAML.
//!
//! Its keys are RRC's, flattened, and its enumerations are indices.

use super::cursor::Cursor;
use super::{Enumerations, braces, integer_of};
use crate::document::{self, Node, Value};
use crate::rrc::messages::DEDICATED;
use crate::rrc::schema::{CELL_GROUP_CONFIG, SERVING_CELL_CONFIG_COMMON};
use crate::rrc::state::{Settings, State};
use crate::rrc::tree::{Tree, list_of};
use crate::rrc::{bands, bwp};
use crate::{Result, Source};

const DOWNLINK: &str = "downlinkConfigCommon.initialDownlinkBWP";
const UPLINK: &str = "uplinkConfigCommon.initialUplinkBWP";
const TDD: &str = "tdd-UL-DL-ConfigurationCommon";

/// Each key, and the parent and name of its field in `ServingCellConfigCommon`.
const PLAIN_KEYS: [(&str, &str, &str); 10] = [
    (
        "initialDLBWPlocationAndBandwidth",
        DOWNLINK,
        "genericParameters.locationAndBandwidth",
    ),
    (
        "initialDLBWPsubcarrierSpacing",
        DOWNLINK,
        "genericParameters.subcarrierSpacing",
    ),
    (
        "initialDLBWPcontrolResourceSetZero",
        DOWNLINK,
        "pdcch-ConfigCommon.controlResourceSetZero",
    ),
    (
        "initialDLBWPsearchSpaceZero",
        DOWNLINK,
        "pdcch-ConfigCommon.searchSpaceZero",
    ),
    (
        "initialULBWPlocationAndBandwidth",
        UPLINK,
        "genericParameters.locationAndBandwidth",
    ),
    (
        "initialULBWPsubcarrierSpacing",
        UPLINK,
        "genericParameters.subcarrierSpacing",
    ),
    ("cellSpecificKoffset", "ntn-Config", "cellSpecificKoffset"),
    (
        "ssb_periodicityServingCell",
        "",
        "ssb-periodicityServingCell",
    ),
    ("dmrs_TypeA_Position", "", "dmrs-TypeA-Position"),
    ("subcarrierSpacing", "", "ssbSubcarrierSpacing"),
];

/// Whether `text` sets `gNBs`, or is a part that such a file includes.
pub(in crate::rrc) fn is_in(text: &str) -> bool {
    pattern!(r"(?m)^\s*(gNBs\s*[=:]|servingCellConfigCommon\s*=)").is_match(text)
}

pub(in crate::rrc) fn read(source: &Source, state: &mut State) -> Result<Settings> {
    let root = match pattern!(r"(?m)^gNBs:\s*(#.*\s*)*-").is_match(source.text()) {
        true => document::parse(source)?,
        false => braces::settings(&mut Cursor::new(source.at_line(0), source.text()))?,
    };
    let gnbs = root.get("gNBs").unwrap_or(&root);
    if let Some(second) = gnbs.items().get(1) {
        state
            .notes
            .add(&second.location, "only the first of the gNBs is read");
    }
    let gnb = first(gnbs);
    let Some(common) = gnb.get("servingCellConfigCommon").map(first) else {
        return Err(gnb.error(
            "has no `servingCellConfigCommon`; give the DU's file, or the file that this one includes",
        ));
    };
    let (cell, group) = (cell(common)?, group(gnb)?);
    let list = format!("{UPLINK}.pusch-ConfigCommon");
    state.notes.add(&source.at_line(0), match cell.at(&list) {
        Some(_) => "its TDRA rows are read, though newer OpenAirInterface derives others; it holds no `pusch-Config`",
        None => "OpenAirInterface derives the TDRA rows and `pusch-Config` (DM-RS, MCS table) itself, so this \
                 file does not hold them; add a log with SIB1 and RRCSetup, or give them in the scenario",
    });
    Ok(Settings {
        cell: state.typed(
            &cell,
            "servingCellConfigCommon",
            SERVING_CELL_CONFIG_COMMON,
            Enumerations::Indices,
        )?,
        group: state.typed(&group, "gNBs", CELL_GROUP_CONFIG, Enumerations::Indices)?,
    })
}

fn first(list: &Node) -> &Node {
    list.items().first().unwrap_or(list)
}

/// The number under `name`, which may end in libconfig's `L`.
fn number(parent: &Node, name: &str) -> Result<Option<i128>> {
    let read = |node: &Node| {
        let number = node
            .as_str()
            .and_then(|text| integer_of(text.trim_end_matches('L')));
        number.ok_or_else(|| node.expected("a whole number").in_key(name))
    };
    parent.get(name).map(read).transpose()
}

fn cell(common: &Node) -> Result<Node> {
    let mut cell = Node::default();
    for (key, parent, name) in PLAIN_KEYS {
        cell.set(
            format!("{parent}.{name}").trim_start_matches('.'),
            common.get(key).cloned(),
        );
    }
    let band = common.get("dl_frequencyBand").cloned();
    cell.set(
        "downlinkConfigCommon.frequencyInfoDL.frequencyBandList",
        band.and_then(|band| list_of(vec![band])),
    );
    if number(common, "msg3_transformPrecoder")? == Some(0) {
        cell.set(
            &format!("{UPLINK}.rach-ConfigCommon.msg3-transformPrecoder"),
            common.with("enabled"),
        );
    }
    if let Some(bitmap) = number(common, "ssb_PositionsInBurst_Bitmap")? {
        // The lowest bit is block 0.
        let is_long = number(common, "subcarrierSpacing")? >= Some(3) || bitmap >> 8 != 0;
        let (name, size) = if is_long {
            ("longBitmap", 64)
        } else {
            ("mediumBitmap", 8)
        };
        let bits: String = (0..size)
            .map(|index| if bitmap >> index & 1 == 1 { '1' } else { '0' })
            .collect();
        cell.set(&format!("ssb-PositionsInBurst.{name}"), common.with(bits));
    }
    // Files for paired bands carry TDD keys too, which the gNB does not send.
    let band = number(common, "dl_frequencyBand")?.and_then(|band| band.try_into().ok());
    if band.is_none_or(bands::is_unpaired)
        && let Some(pattern) = tdd_pattern(common, "")?
    {
        cell.set(
            &format!("{TDD}.referenceSubcarrierSpacing"),
            common.get("referenceSubcarrierSpacing").cloned(),
        );
        cell.set(&format!("{TDD}.pattern1"), pattern);
        cell.set(
            &format!("{TDD}.pattern2"),
            tdd_pattern(common.get("pattern2").map_or(common, first), "2")?,
        );
    }
    let rows = (0..16).map_while(|index| {
        let mut row = Node::default();
        for name in ["k2", "mappingType", "startSymbolAndLength"] {
            row.set(
                name,
                common.get(&format!("initialULBWP{name}_{index}")).cloned(),
            );
        }
        (row.value != Value::Null).then_some(row)
    });
    cell.set(
        &format!("{UPLINK}.pusch-ConfigCommon.pusch-TimeDomainAllocationList"),
        list_of(rows.collect()),
    );
    Ok(cell)
}

fn tdd_pattern(keys: &Node, suffix: &str) -> Result<Option<Node>> {
    const PERIOD: &str = "dl-UL-TransmissionPeriodicity";
    let mut pattern = Node::default();
    for name in [
        PERIOD,
        "nrofDownlinkSlots",
        "nrofDownlinkSymbols",
        "nrofUplinkSlots",
        "nrofUplinkSymbols",
    ] {
        pattern.set(name, keys.get(&format!("{name}{suffix}")).cloned());
    }
    match number(keys, &format!("dl_UL_TransmissionPeriodicity{suffix}"))? {
        None => return Ok(None),
        // 3 ms and 4 ms, which RRC sends in a field of their own.
        Some(index @ (8 | 9)) => {
            pattern.set(PERIOD, keys.with(0));
            pattern.set(&format!("{PERIOD}-v1530"), keys.with(index - 8));
        }
        Some(_) => {}
    }
    Ok(Some(pattern))
}

fn group(gnb: &Node) -> Result<Node> {
    let mut uplink = Node::default();
    if number(gnb, "num_ulharq")? == Some(32) {
        uplink.set(
            "pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH",
            gnb.with("n32"),
        );
    }
    let mut parts = Vec::new();
    let mut add = |id: Node, location: Option<Node>, spacing: Option<&Node>| {
        let mut part = Node::default();
        part.set("bwp-Id", id);
        part.set(
            "bwp-Common.genericParameters.locationAndBandwidth",
            location,
        );
        part.set(
            "bwp-Common.genericParameters.subcarrierSpacing",
            spacing.cloned(),
        );
        parts.push(part);
    };
    for (index, part) in gnb
        .get("bwp_list")
        .map_or(&[][..], Node::items)
        .iter()
        .enumerate()
    {
        let location = number(part, "bwpStart")?.zip(number(part, "bwpSize")?);
        let location = location.and_then(|(start, size)| bwp::location_and_bandwidth(start, size));
        let location = location
            .ok_or_else(|| part.error("needs a `bwpStart` and a `bwpSize` within 275 PRBs"))?;
        add(
            part.with(index + 1),
            Some(part.with(location)),
            part.get("scs"),
        );
    }
    uplink.set(
        "firstActiveUplinkBWP-Id",
        gnb.get("first_active_bwp").cloned(),
    );
    if let Some(dedicated) = gnb.get("servingCellConfigDedicated").map(first) {
        for index in 1..=4 {
            let key = |name| dedicated.get(&format!("ul_bwp{index}_{name}"));
            if let Some(id) = dedicated.get(&format!("ul_bwp-Id_{index}")) {
                add(
                    id.clone(),
                    key("locationAndBandwidth").cloned(),
                    key("subcarrierSpacing"),
                );
            }
        }
        uplink.set(
            "firstActiveUplinkBWP-Id",
            dedicated.get("firstActiveUplinkBWP-Id").cloned(),
        );
    }
    uplink.set("uplinkBWP-ToAddModList", list_of(parts));
    let mut group = Node::default();
    group.set(
        &format!("{DEDICATED}.uplinkConfig"),
        (uplink.value != Value::Null).then_some(uplink),
    );
    Ok(group)
}
