//! The gNB configuration of the srsRAN Project: YAML files, each laid over those before it.

use super::integer_of;
use crate::document::{self, Node};
use crate::rrc::bwp;
use crate::rrc::messages::DEDICATED;
use crate::rrc::notes::Notes;
use crate::rrc::state::Settings;
use crate::rrc::tree::Tree;
use crate::{Result, Source};

/// Channel bandwidths in MHz and their PRBs, for 15 to 120 kHz (TS 38.104 Tables 5.3.2-1 and -2).
#[rustfmt::skip]
const CHANNELS: [&[(i128, i128)]; 4] = [
    &[(5, 25), (10, 52), (15, 79), (20, 106), (25, 133), (30, 160), (35, 188), (40, 216), (45, 242), (50, 270)],
    &[(5, 11), (10, 24), (15, 38), (20, 51), (25, 65), (30, 78), (35, 92), (40, 106), (45, 119), (50, 133),
      (60, 162), (70, 189), (80, 217), (90, 245), (100, 273)],
    &[(10, 11), (15, 18), (20, 24), (25, 31), (30, 38), (35, 44), (40, 51), (45, 58), (50, 65), (60, 79),
      (70, 93), (80, 107), (90, 121), (100, 135)],
    &[(50, 32), (100, 66), (200, 132), (400, 264)],
];

/// The periods of a TDD pattern in eighths of a millisecond.
#[rustfmt::skip]
const PERIODS: [(i128, &str); 10] = [
    (4, "ms0p5"), (5, "ms0p625"), (8, "ms1"), (10, "ms1p25"), (16, "ms2"),
    (20, "ms2p5"), (24, "ms3"), (32, "ms4"), (40, "ms5"), (80, "ms10"),
];

/// The keys of a pattern, their RRC fields and srsRAN's defaults.
const COUNTS: [(&str, &str, i128); 4] = [
    ("nof_dl_slots", "nrofDownlinkSlots", 6),
    ("nof_dl_symbols", "nrofDownlinkSymbols", 8),
    ("nof_ul_slots", "nrofUplinkSlots", 3),
    ("nof_ul_symbols", "nrofUplinkSymbols", 0),
];

/// Whether `text` has one of srsRAN's sections.
pub(in crate::rrc) fn is_in(text: &str) -> bool {
    pattern!(r"(?m)^(cell_cfg|cells|ntn|cu_cp|ru_sdr|ru_ofh)\s*:").is_match(text)
}

/// The files read so far.
#[derive(Debug, Default)]
pub(in crate::rrc) struct Files(Vec<Node>);

impl Files {
    pub fn push(&mut self, source: &Source) -> Result<()> {
        self.0.push(document::parse(source)?);
        Ok(())
    }

    /// What the files say together, after which they are forgotten.
    pub fn take(&mut self, notes: &mut Notes) -> Result<Settings> {
        let files = std::mem::take(&mut self.0);
        let Some(first) = files.first() else {
            return Ok(Settings::default());
        };
        let cells = files
            .iter()
            .rev()
            .find_map(|file| file.get("cells"))
            .map_or(&[][..], Node::items);
        if let Some(second) = cells.get(1) {
            notes.add(&second.location, "only the first of the cells is read");
        }
        // A cell's own entry wins over `cell_cfg`. Older versions have `ntn` at the top.
        let shared = files.iter().rev().filter_map(|file| file.get("cell_cfg"));
        let layers = cells
            .first()
            .into_iter()
            .chain(shared)
            .chain(files.iter().rev())
            .collect();
        let mut keys = Keys {
            layers,
            file: first,
            assumed: Vec::new(),
        };
        let settings = Settings {
            cell: keys.cell()?,
            group: keys.group()?,
        };
        let file = first.location.at_line(0);
        if !keys.assumed.is_empty() {
            notes.add(
                &file,
                format!(
                    "srsRAN's defaults are assumed, and vary with its version: {}",
                    keys.assumed.join(", ")
                ),
            );
        }
        notes.add(
            &file,
            "srsRAN derives the TDRA rows, the SS/PBCH positions and CORESET 0 itself, so its files do not hold \
             them, nor an MCS table or DM-RS position that is left at its default (qam256, pos2); add its log \
             with SIB1 and RRCSetup, or give them in the scenario",
        );
        Ok(settings)
    }
}

struct Keys<'a> {
    /// The maps to look in, the strongest first.
    layers: Vec<&'a Node>,
    file: &'a Node,
    assumed: Vec<String>,
}

impl<'a> Keys<'a> {
    fn get(&self, path: &str) -> Option<&'a Node> {
        self.layers
            .iter()
            .find_map(|&layer| path.split('.').try_fold(layer, |node, name| node.get(name)))
    }

    /// The number at `path`. A unit or a band's `n` may stand beside it.
    fn number(&self, path: &str) -> Result<Option<(i128, &'a Node)>> {
        let Some(node) = self.get(path) else {
            return Ok(None);
        };
        let digits = node
            .as_str()
            .unwrap_or_default()
            .trim_matches(|next| "nkMHz".contains(next));
        match integer_of(digits).filter(|number| (0..=0xffff).contains(number)) {
            Some(number) => Ok(Some((number, node))),
            None => Err(node.expected("a whole number from 0 to 65535").in_key(path)),
        }
    }

    fn number_or(&mut self, path: &str, default: i128) -> Result<(i128, &'a Node)> {
        Ok(self.number(path)?.unwrap_or_else(|| {
            let assumption = format!("{path} {default}");
            if !self.assumed.contains(&assumption) {
                self.assumed.push(assumption);
            }
            (default, self.file)
        }))
    }

    /// The number at `path`, written after `prefix` as RRC does.
    fn prefixed(&self, path: &str, prefix: &str) -> Result<Option<Node>> {
        Ok(self
            .number(path)?
            .map(|(number, node)| node.with(format!("{prefix}{number}"))))
    }

    fn is_on(&self, path: &str) -> Result<bool> {
        let Some(node) = self.get(path) else {
            return Ok(false);
        };
        match node
            .as_str()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .as_str()
        {
            "true" | "yes" | "on" | "1" => Ok(true),
            "false" | "no" | "off" | "0" => Ok(false),
            _ => Err(node.expected("true or false").in_key(path)),
        }
    }

    fn numerology(&mut self) -> Result<(usize, Node)> {
        let (khz, node) = self.number_or("common_scs", 15)?;
        let mu = (0..CHANNELS.len()).find(|mu| 15 << mu == khz);
        let mu = mu.ok_or_else(|| node.expected("15, 30, 60 or 120").in_key("common_scs"))?;
        Ok((mu, node.with(format!("kHz{khz}"))))
    }

    fn cell(&mut self) -> Result<Node> {
        const UPLINK: &str = "uplinkConfigCommon.initialUplinkBWP";
        let mut cell = Node::default();
        cell.set(
            "downlinkConfigCommon.frequencyInfoDL.frequencyBandList",
            self.prefixed("band", "")?,
        );
        cell.set(
            "ssb-periodicityServingCell",
            self.prefixed("ssb.ssb_period", "ms")?,
        );
        cell.set(
            "ntn-Config-r17.cellSpecificKoffset-r17",
            self.prefixed("ntn.cell_specific_koffset", "")?,
        );
        if let Some((mhz, node)) = self.number("channel_bandwidth_MHz")? {
            let (mu, spacing) = self.numerology()?;
            let channel = CHANNELS[mu].iter().find(|(known, _)| *known == mhz);
            let Some(location) =
                channel.and_then(|&(_, prbs)| bwp::location_and_bandwidth(0, prbs))
            else {
                let known: Vec<_> = CHANNELS[mu]
                    .iter()
                    .map(|(mhz, _)| mhz.to_string())
                    .collect();
                return Err(node
                    .expected(format!("one of {} at this spacing", known.join(", ")))
                    .in_key("channel_bandwidth_MHz"));
            };
            cell.set(
                &format!("{UPLINK}.genericParameters.locationAndBandwidth"),
                node.with(location),
            );
            cell.set(
                &format!("{UPLINK}.genericParameters.subcarrierSpacing"),
                spacing.clone(),
            );
            cell.set("ssbSubcarrierSpacing", spacing);
        }
        if self.is_on("pusch.enable_transform_precoding")? {
            cell.set(
                &format!("{UPLINK}.rach-ConfigCommon.msg3-transformPrecoder"),
                self.file.with("enabled"),
            );
        }
        for (section, name) in [
            ("tdd_ul_dl_cfg", "pattern1"),
            ("tdd_ul_dl_cfg.pattern2", "pattern2"),
        ] {
            if self.get(section).is_some() {
                let (mu, spacing) = self.numerology()?;
                cell.set(
                    "tdd-UL-DL-ConfigurationCommon.referenceSubcarrierSpacing",
                    spacing,
                );
                cell.set(
                    &format!("tdd-UL-DL-ConfigurationCommon.{name}"),
                    self.tdd_pattern(section, mu)?,
                );
            }
        }
        Ok(cell)
    }

    fn tdd_pattern(&mut self, section: &str, mu: usize) -> Result<Node> {
        let path = format!("{section}.dl_ul_tx_period");
        let (slots, node) = self.number_or(&path, 10)?;
        let Some((_, period)) = PERIODS
            .iter()
            .find(|(eighths, _)| eighths << mu == 8 * slots)
        else {
            return Err(node
                .expected("the slots in 0.5, 0.625, 1, 1.25, 2, 2.5, 3, 4, 5 or 10 ms")
                .in_key(&path));
        };
        let mut pattern = Node::default();
        pattern.set("dl-UL-TransmissionPeriodicity", node.with(period));
        for (key, name, default) in COUNTS {
            let (count, node) = self.number_or(&format!("{section}.{key}"), default)?;
            pattern.set(name, node.with(count));
        }
        Ok(pattern)
    }

    fn group(&self) -> Result<Node> {
        let mut group = Node::default();
        let mut set = |path: &str, value: Option<Node>| {
            group.set(&format!("{DEDICATED}.uplinkConfig.{path}"), value)
        };
        let harq = self
            .number("pusch.nof_harqs")?
            .filter(|(count, _)| *count == 32);
        set(
            "pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH-r17",
            harq.map(|(_, node)| node.with("n32")),
        );
        let mut set =
            |name: &str, value| set(&format!("initialUplinkBWP.pusch-Config.{name}"), value);
        let table = self.get("pusch.mcs_table");
        set("mcs-Table", table.cloned());
        if self.is_on("pusch.enable_transform_precoding")? {
            set("transformPrecoder", Some(self.file.with("enabled")));
            set("mcs-TableTransformPrecoder", table.cloned());
        }
        set(
            "dmrs-UplinkForPUSCH-MappingTypeA.dmrs-AdditionalPosition",
            self.prefixed("pusch.dmrs_additional_position", "pos")?,
        );
        Ok(group)
    }
}
