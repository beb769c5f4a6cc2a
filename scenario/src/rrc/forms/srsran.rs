//! The gNB configuration of the srsRAN Project and of OCUDU: YAML files, each laid over those before it.
//!
//! The defaults are those of `du_high_config.h` in srsRAN 25.10.

use pusch_model::{encode_riv, ranges};

use super::settings::{Keys, named};
use crate::document::{self, Node};
use crate::keys::RIV_SIZE;
use crate::rrc::bands;
use crate::rrc::messages::DEDICATED;
use crate::rrc::notes::Notes;
use crate::rrc::state::Settings;
use crate::rrc::tree::{Tree, bit_string};
use crate::{Result, Source, key};

const UPLINK: &str = "uplinkConfigCommon.initialUplinkBWP";
const TDD: &str = "tdd_ul_dl_cfg";

/// Files with one of these keys describe a whole cell, so that what they leave out has its default.
/// Other files are overlays.
const CARRIER: [&str; 4] = ["dl_arfcn", "band", "channel_bandwidth_MHz", "common_scs"];

/// The sections of a cell that hold keys which are read, and their other keys. Those bear on no
/// result, or only on what a note names.
const UNREAD: [(&str, &str); 5] = [
    (
        "",
        "sector_id nof_antennas_ul nof_antennas_dl plmn additional_plmns tac enabled cell_barred \
         intra_freq_reselection eutra_coexistence q_rx_lev_min q_qual_min pcg_p_nr_fr1 slicing \
         geo_coordinates mac_cell_group sib ul_common pdcch pucch srs paging csi scheduler \
         sched_expert_cfg ta drx rlm",
    ),
    ("ssb", "ssb_block_power_dbm pss_to_sss_epre_db"),
    (
        "pusch",
        "min_ue_mcs max_ue_mcs harq_mode_b max_nof_harq_retxs harq_retx_timeout max_consecutive_kos \
         rv_sequence max_rank msg3_delta_preamble msg3_delta_power p0_nominal_with_grant \
         p0_nominal_without_grant max_puschs_per_slot beta_offset_ack_idx_1 beta_offset_ack_idx_2 \
         beta_offset_ack_idx_3 beta_offset_csi_p1_idx_1 beta_offset_csi_p1_idx_2 \
         beta_offset_csi_p2_idx_1 beta_offset_csi_p2_idx_2 min_k2 dc_offset olla_snr_inc_step \
         olla_target_bler olla_max_snr_offset olla_min_pusch_snr min_rb_size max_rb_size start_rb end_rb \
         enable_cl_loop_pw_control ema_alpha_cl_pw_control_sinr enable_phr_bw_adaptation target_sinr \
         ref_path_loss pl_compensation_factor",
    ),
    (TDD, ""),
    ("tdd_ul_dl_cfg.pattern2", ""),
];

/// The keys that may change a result and are not read, and what they set up.
const NOTED: [(&str, &str); 4] = [
    (
        "pdcch.common.coreset0_index",
        "CORESET 0 and `dmrs-TypeA-Position`",
    ),
    (
        "pdcch.common.max_coreset0_duration",
        "CORESET 0 and `dmrs-TypeA-Position`",
    ),
    ("prach.two_step", "MsgA"),
    ("cg", "configured grants"),
];

/// Channel bandwidths in MHz and their PRBs, for 15 to 120 kHz (TS 38.104 Tables 5.3.2-1 and -2).
#[rustfmt::skip]
const CHANNELS: [&[(i128, u16)]; 4] = [
    &[(5, 25), (10, 52), (15, 79), (20, 106), (25, 133), (30, 160), (35, 188), (40, 216), (45, 242), (50, 270)],
    &[(5, 11), (10, 24), (15, 38), (20, 51), (25, 65), (30, 78), (35, 92), (40, 106), (45, 119), (50, 133),
      (60, 162), (70, 189), (80, 217), (90, 245), (100, 273)],
    &[(10, 11), (15, 18), (20, 24), (25, 31), (30, 38), (35, 44), (40, 51), (45, 58), (50, 65), (60, 79),
      (70, 93), (80, 107), (90, 121), (100, 135)],
    &[(50, 32), (100, 66), (200, 132), (400, 264)],
];

/// The same for 60 kHz in FR2.
const FR2_CHANNELS: &[(i128, u16)] = &[(50, 66), (100, 132), (200, 264)];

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
        let Some(file) = files.first().map(|first| first.location.at_line(0)) else {
            return Ok(Settings::default());
        };
        let sections = |name| files.iter().rev().flat_map(move |file| named(file, name));
        let cells = sections("cells").next().map_or(&[][..], Node::items);
        if let Some(second) = cells.get(1) {
            notes.add(&second.location, "only the first of the cells is read");
        }
        if let Some(bands) = sections("custom_freq_bands").next() {
            notes.add(
                &bands.location,
                "`custom_freq_bands` is not read; give `duplex` and `ssb_case` in the scenario",
            );
        }
        // A cell's own entry wins over `cell_cfg`.
        let layers = cells.first().into_iter().chain(sections("cell_cfg"));
        let mut keys = Keys::new(layers.collect(), &file);
        let mut settings = Settings {
            cell: cell(&mut keys)?,
            group: group(&mut keys)?,
        };
        // Older versions have `ntn` at the top.
        let mut top = Keys::new(files.iter().rev().collect(), &file);
        let koffset = koffset(&mut keys)?.or(koffset(&mut top)?);
        settings
            .cell
            .set("ntn-Config-r17.cellSpecificKoffset-r17", koffset);
        for (path, subject) in NOTED {
            if let Some(node) = keys.get(path) {
                notes.add(
                    &node.location,
                    format!("`{path}` is not read; for {subject}, add the gNB's log"),
                );
            }
        }
        for (section, unread) in UNREAD {
            keys.note_unknown(section, unread, notes);
        }
        keys.note_defaults("srsRAN", notes);
        notes.add(
            &file,
            "srsRAN derives the TDRA rows (from `min_k2`, `min_k1` and `srs`) and CORESET 0 itself, and its \
             defaults for `pusch.mcs_table` (qam256, for a UE that has it) and `pdsch.nof_harqs` (16) are not \
             taken; add its log with SIB1 and RRCSetup, or give them in the scenario",
        );
        Ok(settings)
    }
}

fn koffset(keys: &mut Keys) -> Result<Option<Node>> {
    const KEY: &str = "ntn.cell_specific_koffset";
    match keys.number(KEY)? {
        Some((koffset, node))
            if !koffset
                .try_into()
                .is_ok_and(|koffset| ranges::KOFFSET.contains(&koffset)) =>
        {
            Err(node
                .expected(format!("0 to {}", ranges::KOFFSET.end()))
                .in_key(KEY))
        }
        koffset => Ok(koffset.map(|(_, node)| node)),
    }
}

fn cell(keys: &mut Keys) -> Result<Node> {
    let mut cell = Node::default();
    cell.set("physCellId", keys.get("pci").cloned());
    let period = keys.numbered("ssb.ssb_period", "ms", ranges::SSB_PERIOD_MS)?;
    cell.set("ssb-periodicityServingCell", period);
    let mut is_unpaired = keys.get(TDD).is_some();
    if CARRIER
        .map(|path| keys.get(path))
        .iter()
        .any(Option::is_some)
    {
        let band = band(keys, is_unpaired)?;
        let number = band.as_ref().map(|(band, _)| *band);
        is_unpaired = number.map_or(is_unpaired, bands::is_unpaired);
        cell.set(
            "downlinkConfigCommon.frequencyInfoDL.frequencyBandList",
            band.map(|(_, node)| node),
        );
        carrier(keys, &mut cell, number > Some(256), is_unpaired)?;
    }
    if keys.is_on("pusch.enable_transform_precoding")? {
        let path = format!("{UPLINK}.rach-ConfigCommon.msg3-transformPrecoder");
        cell.set(&path, keys.get("pusch").map(|node| node.with("enabled")));
    }
    // A paired band has no pattern, whatever the file says.
    if is_unpaired || keys.get(TDD).is_some() {
        let tdd = tdd(keys)?;
        cell.set("tdd-UL-DL-ConfigurationCommon", is_unpaired.then_some(tdd));
    }
    Ok(cell)
}

/// The band that is named, or else the first that has `dl_arfcn`. A TDD pattern with neither has none.
fn band(keys: &mut Keys, has_pattern: bool) -> Result<Option<(i64, Node)>> {
    let is_auto = |band: &str| band.is_empty() || key::same(band, "auto");
    let given = keys
        .get("band")
        .filter(|node| node.as_str().is_some_and(|band| !is_auto(band)));
    if let Some(given) = given {
        return match keys.number("band") {
            Ok(Some((band @ 1..=1024, node))) => Ok(Some((band as i64, node))),
            _ => Err(given
                .expected("`auto`, or an NR band from 1 to 1024")
                .in_key("band")),
        };
    }
    if has_pattern && keys.get("dl_arfcn").is_none() {
        return Ok(None);
    }
    let (arfcn, node) = keys.number_or("dl_arfcn", 536_020)?;
    let Some(band) = arfcn.try_into().ok().and_then(bands::of_downlink_arfcn) else {
        return Err(node
            .expected("a channel of an NR band, or else `band` beside it")
            .in_key("dl_arfcn"));
    };
    Ok(Some((band, keys.assume("band", band))))
}

fn numerology(keys: &mut Keys) -> Result<(usize, Node)> {
    let (khz, node) = keys.number_or("common_scs", 15)?;
    let mu = (0..CHANNELS.len()).find(|mu| 15 << mu == khz);
    let mu = mu.ok_or_else(|| node.expected("15, 30, 60 or 120").in_key("common_scs"))?;
    Ok((mu, node.with(format!("kHz{khz}"))))
}

/// The initial bandwidth part, which fills the channel, and the SS/PBCH blocks.
fn carrier(keys: &mut Keys, cell: &mut Node, is_fr2: bool, is_unpaired: bool) -> Result<()> {
    const BANDWIDTH: &str = "channel_bandwidth_MHz";
    let (mhz, node) = keys.number_or(BANDWIDTH, 20)?;
    let (mu, spacing) = numerology(keys)?;
    let channels = if is_fr2 && mu == 2 {
        FR2_CHANNELS
    } else {
        CHANNELS[mu]
    };
    let channel = channels.iter().find(|(known, _)| *known == mhz);
    let Some(location) = channel.and_then(|&(_, prbs)| encode_riv(0, prbs, RIV_SIZE)) else {
        let known: Vec<_> = channels.iter().map(|(mhz, _)| mhz.to_string()).collect();
        return Err(node
            .expected(format!("one of {} at this spacing", known.join(", ")))
            .in_key(BANDWIDTH));
    };
    cell.set(
        &format!("{UPLINK}.genericParameters.locationAndBandwidth"),
        node.with(location),
    );
    cell.set(
        &format!("{UPLINK}.genericParameters.subcarrierSpacing"),
        spacing.clone(),
    );
    // The gNB sends block 0 alone. No block has 60 kHz.
    if is_unpaired && mu != 2 {
        cell.set(
            "ssb-PositionsInBurst.mediumBitmap",
            bit_string("10000000".to_owned(), &node),
        );
        let (period, node) = keys.number_or("ssb.ssb_period", 10)?;
        cell.set(
            "ssb-periodicityServingCell",
            node.with(format!("ms{period}")),
        );
    }
    cell.set("ssbSubcarrierSpacing", spacing);
    Ok(())
}

fn tdd(keys: &mut Keys) -> Result<Node> {
    let mut tdd = Node::default();
    let (mu, spacing) = numerology(keys)?;
    tdd.set("referenceSubcarrierSpacing", spacing);
    tdd.set("pattern1", tdd_pattern(keys, TDD, mu)?);
    let second = format!("{TDD}.pattern2");
    if keys.get(&second).is_some() {
        tdd.set("pattern2", tdd_pattern(keys, &second, mu)?);
    }
    Ok(tdd)
}

fn tdd_pattern(keys: &mut Keys, section: &str, mu: usize) -> Result<Node> {
    let path = format!("{section}.dl_ul_tx_period");
    let (slots, node) = keys.number_or(&path, 10)?;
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
        let path = format!("{section}.{key}");
        let (count, node) = keys.number_or(&path, default)?;
        let most = if key.ends_with("slots") {
            slots
        } else {
            (*ranges::TDD_SYMBOLS.end()).into()
        };
        if !(0..=most).contains(&count) {
            return Err(node.expected(format!("0 to {most}")).in_key(&path));
        }
        pattern.set(name, node);
    }
    Ok(pattern)
}

fn group(keys: &mut Keys) -> Result<Node> {
    const TABLE: &str = "pusch.mcs_table";
    let mut group = Node::default();
    let mut set = |path: &str, value| group.set(&format!("{DEDICATED}.{path}"), value);
    set(
        "pdsch-ServingCellConfig.nrofHARQ-ProcessesForPDSCH",
        keys.harq_processes("pdsch.nof_harqs", true)?,
    );
    set(
        "uplinkConfig.pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH-r17",
        keys.harq_processes("pusch.nof_harqs", false)?,
    );
    let mut set = |name: &str, value| {
        set(
            &format!("uplinkConfig.initialUplinkBWP.pusch-Config.{name}"),
            value,
        )
    };
    let table = keys.get(TABLE).map(|node| {
        let is_it = |name: &&str| node.as_str().is_some_and(|text| key::same(name, text));
        let name = ["qam64", "qam256", "qam64LowSE"].into_iter().find(is_it);
        name.map(|name| node.with(name))
            .ok_or_else(|| node.expected("qam64, qam256 or qam64lowse").in_key(TABLE))
    });
    let table = table.transpose()?;
    set("mcs-Table", table.clone());
    if keys.is_on("pusch.enable_transform_precoding")? {
        set(
            "transformPrecoder",
            keys.get("pusch").map(|node| node.with("enabled")),
        );
        set("mcs-TableTransformPrecoder", table);
    }
    set(
        "dmrs-UplinkForPUSCH-MappingTypeA.dmrs-AdditionalPosition",
        keys.numbered(
            "pusch.dmrs_additional_position",
            "pos",
            ranges::DMRS_ADDITIONAL_POSITION,
        )?,
    );
    Ok(group)
}
