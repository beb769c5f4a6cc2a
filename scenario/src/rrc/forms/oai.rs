//! The gNB configuration of OpenAirInterface, in libconfig or YAML.
//!
//! Its keys are RRC's, flattened, and its enumerations are indices. The defaults are those of its
//! `RRC_nr_paramsvalues.h` of 2026.

use pusch_model::encode_riv;

use super::cursor::Cursor;
use super::settings::Keys;
use super::{Enumerations, braces};
use crate::document::{self, Node, Value};
use crate::keys::RIV_SIZE;
use crate::rrc::bands;
use crate::rrc::messages::DEDICATED;
use crate::rrc::schema::{CELL_GROUP_CONFIG, SERVING_CELL_CONFIG_COMMON};
use crate::rrc::state::{Settings, State};
use crate::rrc::tree::{Tree, list_of};
use crate::{Result, Source};

const STACK: &str = "OpenAirInterface";
const DOWNLINK: &str = "downlinkConfigCommon.initialDownlinkBWP";
const UPLINK: &str = "uplinkConfigCommon.initialUplinkBWP";
const TDD: &str = "tdd-UL-DL-ConfigurationCommon";

/// The keys of a gNB that bear on no result, or only on what the note on derived settings names.
const UNREAD_OF_GNB: &str = "\
    gNB_ID gNB_DU_ID gNB_CU_UP_ID gNB_name cell_type nr_cellid tracking_area_code plmn_list \
    mobile_country_code mobile_network_code tr_s_preference local_s_if_name local_s_address \
    remote_s_address local_s_portc remote_s_portc local_s_portd remote_s_portd amf_ip_address \
    mme_ip_address NETWORK_INTERFACES E1_INTERFACE SCTP TIMERS RedCap neighbour_list \
    nr_measurement_configuration pdsch_AntennaPorts pdsch_AntennaPorts_N1 pdsch_AntennaPorts_N2 \
    pdsch_AntennaPorts_XP pusch_AntennaPorts maxMIMO_layers do_TCI do_CSIRS do_SRS do_SINR \
    CSI_report_type max_num_RSRP_reported min_rxtxtime ul_prbblacklist um_on_default_drb enable_sdap \
    force_256qam_off force_UL256qam_off use_deltaMCS disable_harq uess_agg_levels cu_sibs du_sibs \
    phaseTrackingRS ssb_SubcarrierOffset sib1_tda pdcch_ConfigSIB1 enable_x2 t_reloc_prep \
    tx2_reloc_overall t_dc_prep t_dc_overall target_enb_x2_ip_address";

/// The keys of `servingCellConfigCommon` that bear on no result.
const UNREAD_OF_CELL: &str = "\
    n_TimingAdvanceOffset absoluteFrequencySSB dl_absoluteFrequencyPointA \
    dl_offstToCarrier dl_subcarrierSpacing dl_carrierBandwidth ul_frequencyBand \
    ul_absoluteFrequencyPointA ul_carrierBandwidth pMax prach_ConfigurationIndex prach_msg1_FDM \
    prach_msg1_FrequencyStart zeroCorrelationZoneConfig preambleReceivedTargetPower preambleTransMax \
    powerRampingStep ra_ResponseWindow ssb_perRACH_OccasionAndCB_PreamblesPerSSB_PR \
    ssb_perRACH_OccasionAndCB_PreamblesPerSSB ra_ContentionResolutionTimer rsrp_ThresholdSSB \
    prach_RootSequenceIndex_PR prach_RootSequenceIndex msg1_SubcarrierSpacing restrictedSetConfig \
    msg3_DeltaPreamble p0_NominalWithGrant pucchGroupHopping hoppingId p0_nominal \
    pucch_ResourceCommon ssb_PositionsInBurst_PR ssPBCH_BlockPower ntn-UlSyncValidityDuration \
    positionX positionY positionZ velocityVX velocityVY velocityVZ ta-Common ta-CommonDrift \
    msgB_ResponseWindow msgA_RSRP_Threshold msgA_PUSCH_NrofPorts nrofDMRS_Sequences \
    msgA_CB_PreamblesPerSSB_PerSharedRO";

/// The fields of `MsgA-PUSCH-Resource`, which are keys too, and their defaults.
const MSGA_RESOURCE: [(&str, i128); 10] = [
    ("msgA_MCS_r16", 2),
    ("nrofSlotsMsgA_PUSCH_r16", 1),
    ("nrofMsgA_PO_PerSlot_r16", 0),
    ("msgA_PUSCH_TimeDomainOffset_r16", 0),
    ("startSymbolAndLengthMsgA_PO_r16", 38),
    ("mappingTypeMsgA_PUSCH_r16", 0),
    ("guardBandMsgA_PUSCH_r16", 0),
    ("frequencyStartMsgA_PUSCH_r16", 0),
    ("nrofPRBs_PerMsgA_PO_r16", 8),
    ("nrofMsgA_PO_FDM_r16", 0),
];

/// The counts of a TDD pattern, and the defaults of the first pattern's.
const TDD_COUNTS: [(&str, i128); 4] = [
    ("nrofDownlinkSlots", 7),
    ("nrofDownlinkSymbols", 6),
    ("nrofUplinkSlots", 2),
    ("nrofUplinkSymbols", 4),
];

/// Whether `text` sets `gNBs`, or is a part that such a file includes.
pub(in crate::rrc) fn is_in(text: &str) -> bool {
    pattern!(r"(?m)^\s*(gNBs\s*[=:]|servingCellConfigCommon\s*=)").is_match(text)
}

/// Whether all of `source` is such a file, though a part of it may look like a damaged message.
pub(in crate::rrc) fn is_whole(source: &Source) -> bool {
    is_in(source.text()) && parse(source).is_ok()
}

fn parse(source: &Source) -> Result<Node> {
    match pattern!(r"(?m)^\s*gNBs\s*:\s*(#.*\s*)*[-\[]").is_match(source.text()) {
        true => document::parse(source),
        false => braces::settings(&mut Cursor::new(source.at_line(0), source.text())),
    }
}

pub(in crate::rrc) fn read(source: &Source, state: &mut State) -> Result<Settings> {
    let (root, file) = (parse(source)?, source.at_line(0));
    let gnbs = root.get("gNBs").unwrap_or(&root);
    if let Some(second) = gnbs.items().get(1) {
        state
            .notes
            .add(&second.location, "only the first of the gNBs is read");
    }
    if pattern!(r"(?m)^\s*@include").is_match(source.text()) {
        state.notes.add(
            &file,
            "`@include` is not followed; give each included file that has a part of the gNB too",
        );
    }
    let mut gnb = Keys::new(vec![first(gnbs)], &file);
    let Some(common) = gnb.get("servingCellConfigCommon").map(first) else {
        return Err(first(gnbs).error(
            "has no `servingCellConfigCommon`; give the DU's file, or the file that this one includes",
        ));
    };
    let mut common = Keys::new(vec![common], &common.location);
    let (cell, group) = (cell(&mut common)?, group(&mut gnb)?);
    let list = format!("{UPLINK}.pusch-ConfigCommon");
    state.notes.add(&file, match cell.at(&list) {
        Some(_) => "its TDRA rows are read, though newer OpenAirInterface derives others; it holds no `pusch-Config`",
        None => "OpenAirInterface derives the TDRA rows (from `min_rxtxtime` and `do_SRS`) and `pusch-Config` \
                 (DM-RS, MCS table) itself; add a log with SIB1 and RRCSetup, or give them in the scenario",
    });
    let mut typed = |keys: &Keys, tree, kind, unread| {
        keys.note_unknown("", unread, &mut state.notes);
        keys.note_defaults(STACK, &mut state.notes);
        let typed = state.typed(tree, "gNBs", kind, Enumerations::Indices);
        typed.map_err(|error| keys.with_key(error))
    };
    Ok(Settings {
        cell: typed(&common, &cell, SERVING_CELL_CONFIG_COMMON, UNREAD_OF_CELL)?,
        group: typed(&gnb, &group, CELL_GROUP_CONFIG, UNREAD_OF_GNB)?,
    })
}

fn first(list: &Node) -> &Node {
    list.items().first().unwrap_or(list)
}

fn cell(keys: &mut Keys) -> Result<Node> {
    let mut cell = Node::default();
    let (band, node) = keys.number_or("dl_frequencyBand", 78)?;
    let is_unpaired = band.try_into().is_ok_and(bands::is_unpaired);
    cell.set(
        "downlinkConfigCommon.frequencyInfoDL.frequencyBandList",
        list_of(vec![node]),
    );
    keys.copy(
        "dmrs_TypeA_Position",
        Some(0),
        &mut cell,
        "dmrs-TypeA-Position",
    )?;
    keys.copy(
        "cellSpecificKoffset_r17",
        None,
        &mut cell,
        "ntn-Config.cellSpecificKoffset",
    )?;
    cell.set("physCellId", keys.get("physCellId").cloned());
    downlink(keys, &mut cell)?;
    uplink(keys, &mut cell)?;
    msga(keys, &mut cell)?;
    blocks(keys, &mut cell, is_unpaired)?;
    // Files for paired bands carry TDD keys too, which the gNB does not send.
    let tdd = tdd(keys)?;
    cell.set(TDD, tdd.filter(|_| is_unpaired));
    Ok(cell)
}

/// The initial bandwidth part whose keys start with `prefix`.
fn initial_bwp(keys: &mut Keys, prefix: &str, cell: &mut Node, path: &str) -> Result<()> {
    for (name, default) in [("locationAndBandwidth", 13036), ("subcarrierSpacing", 1)] {
        let path = format!("{path}.genericParameters.{name}");
        keys.copy(&format!("{prefix}{name}"), Some(default), cell, &path)?;
    }
    Ok(())
}

/// The rows that old versions have in the file, with `offset` as `k0` or `k2`.
fn rows(keys: &mut Keys, prefix: &str, offset: &str) -> Result<Option<Node>> {
    let mut rows = Vec::new();
    for index in 0.. {
        let mut row = Node::default();
        for name in [offset, "mappingType", "startSymbolAndLength"] {
            keys.copy(&format!("{prefix}{name}_{index}"), None, &mut row, name)?;
        }
        if row.value == Value::Null {
            break;
        }
        rows.push(row);
    }
    Ok(list_of(rows))
}

fn downlink(keys: &mut Keys, cell: &mut Node) -> Result<()> {
    keys.get("initialDLBWPlocationAndBandwidth");
    if keys.get("initialDLBWPsubcarrierSpacing").is_some() {
        initial_bwp(keys, "initialDLBWP", cell, DOWNLINK)?;
    }
    for name in ["controlResourceSetZero", "searchSpaceZero"] {
        // -1 leaves the field out.
        let index = keys
            .number(&format!("initialDLBWP{name}"))?
            .filter(|(index, _)| *index != -1);
        cell.set(
            &format!("{DOWNLINK}.pdcch-ConfigCommon.{name}"),
            index.map(|(_, node)| node),
        );
    }
    let list = format!("{DOWNLINK}.pdsch-ConfigCommon.pdsch-TimeDomainAllocationList");
    cell.set(&list, rows(keys, "initialDLBWP", "k0")?);
    Ok(())
}

fn uplink(keys: &mut Keys, cell: &mut Node) -> Result<()> {
    initial_bwp(keys, "initialULBWP", cell, UPLINK)?;
    keys.get("ul_subcarrierSpacing");
    if let Some((1.., offset)) = keys.number("ul_offstToCarrier")? {
        let mut carrier = Node::default();
        carrier.set("offsetToCarrier", offset);
        keys.copy(
            "ul_subcarrierSpacing",
            Some(1),
            &mut carrier,
            "subcarrierSpacing",
        )?;
        cell.set(
            "uplinkConfigCommon.frequencyInfoUL.scs-SpecificCarrierList",
            list_of(vec![carrier]),
        );
    }
    if let Some((0, node)) = keys.number("msg3_transformPrecoder")? {
        cell.set(
            &format!("{UPLINK}.rach-ConfigCommon.msg3-transformPrecoder"),
            node,
        );
    }
    let list = format!("{UPLINK}.pusch-ConfigCommon.pusch-TimeDomainAllocationList");
    cell.set(&list, rows(keys, "initialULBWP", "k2")?);
    Ok(())
}

/// Two-step random access, which a time domain offset other than 0 turns on.
fn msga(keys: &mut Keys, cell: &mut Node) -> Result<()> {
    const PRECODER: &str = "msgA_TransformPrecoder_r16";
    let offset = keys.number("msgA_PUSCH_TimeDomainOffset_r16")?;
    if offset.is_none_or(|(offset, _)| offset == 0) {
        MSGA_RESOURCE.iter().for_each(|(key, _)| _ = keys.get(key));
        keys.get(PRECODER);
        return Ok(());
    }
    let config = format!("{UPLINK}.msgA-ConfigCommon.msgA-PUSCH-Config");
    let group = format!("{config}.msgA-PUSCH-ResourceGroupA");
    for (key, default) in MSGA_RESOURCE {
        keys.copy(key, Some(default), cell, &format!("{group}.{key}"))?;
    }
    cell.set(&format!("{group}.msgA-DMRS-Config"), Node::default());
    keys.copy(PRECODER, Some(1), cell, &format!("{config}.{PRECODER}"))
}

/// The SS/PBCH blocks. Their defaults are taken only where they may meet the uplink.
fn blocks(keys: &mut Keys, cell: &mut Node, is_unpaired: bool) -> Result<()> {
    const BITMAP: &str = "ssb_PositionsInBurst_Bitmap";
    let matter = is_unpaired || keys.get(BITMAP).is_some();
    let default = |value| matter.then_some(value);
    keys.copy(
        "ssb_periodicityServingCell",
        default(2),
        cell,
        "ssb-periodicityServingCell",
    )?;
    keys.copy(
        "subcarrierSpacing",
        default(1),
        cell,
        "ssbSubcarrierSpacing",
    )?;
    if !matter {
        return Ok(());
    }
    let (bitmap, node) = keys.number_or(BITMAP, 0xff)?;
    // The gNB drops the blocks that the band does not have. Every paired band is under 3 GHz.
    let (name, size) = match cell.number("ssbSubcarrierSpacing") {
        Some(2..) => ("longBitmap", 64),
        _ if is_unpaired => ("mediumBitmap", 8),
        _ => ("mediumBitmap", 4),
    };
    // The lowest bit is block 0.
    let bit = |index: u32| {
        if index < size && bitmap >> index & 1 == 1 {
            '1'
        } else {
            '0'
        }
    };
    let bits: String = (0..size.max(8)).map(bit).collect();
    cell.set(&format!("ssb-PositionsInBurst.{name}"), node.with(bits));
    Ok(())
}

fn tdd(keys: &mut Keys) -> Result<Option<Node>> {
    const REFERENCE: &str = "referenceSubcarrierSpacing";
    let mut tdd = Node::default();
    keys.get(REFERENCE);
    let section = if keys.get("pattern2").is_some() {
        "pattern2."
    } else {
        ""
    };
    let (first, second) = (tdd_pattern(keys, "", "")?, tdd_pattern(keys, section, "2")?);
    if first.is_none() {
        return Ok(None);
    }
    keys.copy(REFERENCE, Some(1), &mut tdd, REFERENCE)?;
    tdd.set("pattern1", first);
    tdd.set("pattern2", second);
    Ok(Some(tdd))
}

/// The pattern whose keys stand between `section` and `suffix`. A period of -1 leaves it out.
fn tdd_pattern(keys: &mut Keys, section: &str, suffix: &str) -> Result<Option<Node>> {
    const PERIOD: &str = "dl-UL-TransmissionPeriodicity";
    let key = |name: &str| format!("{section}{name}{suffix}");
    let (mut pattern, period) = (Node::default(), key("dl_UL_TransmissionPeriodicity"));
    match keys.number(&period)? {
        None | Some((-1, _)) => {
            TDD_COUNTS
                .iter()
                .for_each(|(name, _)| _ = keys.get(&key(name)));
            return Ok(None);
        }
        // 3 ms and 4 ms, which RRC sends in a field of their own.
        Some((index @ (8 | 9), node)) => {
            pattern.set(PERIOD, node.with(0));
            pattern.set(&format!("{PERIOD}-v1530"), node.with(index - 8));
        }
        Some(_) => keys.copy(&period, None, &mut pattern, PERIOD)?,
    }
    for (name, default) in TDD_COUNTS {
        keys.copy(
            &key(name),
            suffix.is_empty().then_some(default),
            &mut pattern,
            name,
        )?;
        if pattern.at(name).is_none() {
            return Err(pattern.error(format!("`{period}` needs `{name}{suffix}` beside it")));
        }
    }
    Ok(Some(pattern))
}

fn group(gnb: &mut Keys) -> Result<Node> {
    let mut serving = Node::default();
    harq_processes(gnb, &mut serving)?;
    let parts = match gnb.get("servingCellConfigDedicated") {
        Some(_) => dedicated_parts(gnb, &mut serving)?,
        None => listed_parts(gnb, &mut serving)?,
    };
    serving.set("uplinkConfig.uplinkBWP-ToAddModList", list_of(parts));
    let mut group = Node::default();
    group.set(DEDICATED, (serving.value != Value::Null).then_some(serving));
    Ok(group)
}

fn harq_processes(gnb: &mut Keys, serving: &mut Node) -> Result<()> {
    let path = "uplinkConfig.pusch-ServingCellConfig.nrofHARQ-ProcessesForPUSCH";
    serving.set(path, gnb.harq_processes("num_ulharq", false)?);
    let count = gnb.harq_processes("num_dlharq", true)?;
    let release = if count.as_ref().and_then(Node::as_str) == Some("n32") {
        "-v1700"
    } else {
        ""
    };
    serving.set(
        &format!("pdsch-ServingCellConfig.nrofHARQ-ProcessesForPDSCH{release}"),
        count,
    );
    Ok(())
}

const LOCATION: &str = "bwp-Common.genericParameters.locationAndBandwidth";
const SPACING: &str = "bwp-Common.genericParameters.subcarrierSpacing";
const FIRST_ACTIVE: &str = "uplinkConfig.firstActiveUplinkBWP-Id";

/// `bwp_list`, whose entries serve both directions.
fn listed_parts(gnb: &mut Keys, serving: &mut Node) -> Result<Vec<Node>> {
    let mut parts = Vec::new();
    for (index, entry) in gnb
        .get("bwp_list")
        .map_or(&[][..], Node::items)
        .iter()
        .enumerate()
    {
        let key = |name| format!("bwp_list.{index}.{name}");
        let prbs = gnb
            .number(&key("bwpStart"))?
            .zip(gnb.number(&key("bwpSize"))?);
        let location = prbs.and_then(|((start, _), (size, _))| {
            encode_riv(start.try_into().ok()?, size.try_into().ok()?, RIV_SIZE)
        });
        let location = location
            .ok_or_else(|| entry.error("needs a `bwpStart` and a `bwpSize` within 275 PRBs"))?;
        let mut part = Node::default();
        part.set("bwp-Id", entry.with(index + 1));
        part.set(LOCATION, entry.with(location));
        gnb.copy(&key("scs"), Some(0), &mut part, SPACING)?;
        parts.push(part);
    }
    if let Some((id, node)) = gnb.number("first_active_bwp")? {
        if !(0..=parts.len() as i128).contains(&id) {
            let allowed = format!("0 to {}, the entries of `bwp_list`", parts.len());
            return Err(node.expected(allowed).in_key("first_active_bwp"));
        }
        serving.set("firstActiveDownlinkBWP-Id", node.clone());
        serving.set(FIRST_ACTIVE, node);
    }
    serving.set("downlinkBWP-ToAddModList", list_of(parts.clone()));
    Ok(parts)
}

/// The uplink bandwidth parts of the `servingCellConfigDedicated` of older versions.
fn dedicated_parts(gnb: &mut Keys, serving: &mut Node) -> Result<Vec<Node>> {
    let key = |name: &str| format!("servingCellConfigDedicated.{name}");
    let mut parts = listed_parts(gnb, serving)?;
    for index in 1..=4 {
        let mut part = Node::default();
        gnb.copy(
            &key(&format!("ul_bwp-Id_{index}")),
            None,
            &mut part,
            "bwp-Id",
        )?;
        if part.value == Value::Null {
            continue;
        }
        for (name, path) in [
            ("locationAndBandwidth", LOCATION),
            ("subcarrierSpacing", SPACING),
        ] {
            gnb.copy(
                &key(&format!("ul_bwp{index}_{name}")),
                None,
                &mut part,
                path,
            )?;
        }
        parts.push(part);
    }
    gnb.copy(&key("firstActiveUplinkBWP-Id"), None, serving, FIRST_ACTIVE)?;
    Ok(parts)
}
