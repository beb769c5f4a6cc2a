//! The identities, and the seeds of scrambling and DM-RS [211 6.3.1.1, 6.4.1.1.1].

use super::STAGE;
use super::gold::Gold;
use super::{Dmrs, DmrsSequence, Scrambling, SequenceHopping};
use crate::numerology::each_bit;
use crate::prepared::Source;
use crate::stages::request::Request;
use crate::trace::Trace;
use crate::{Block, DmrsType, Error, ReferenceSignals, RntiType, SearchSpace};

impl SequenceHopping {
    /// The name in results.
    pub fn name(self) -> &'static str {
        ["neither", "group", "sequence"][self as usize]
    }
}

/// The CDM group of a DM-RS port [211 Tables 6.4.1.1.3-1, -2].
pub(super) fn cdm_group(dmrs_type: DmrsType, port: u8) -> u8 {
    port / 2 % (2 + dmrs_type as u8)
}

impl Dmrs {
    /// The identity that n_SCID picks.
    pub fn scrambling_id(&self) -> u16 {
        self.scrambling_ids[usize::from(self.n_scid & 1)]
    }

    /// The seeds of the lowest port's CDM group.
    pub fn own_c_init(&self, dmrs_type: DmrsType) -> [u32; 4] {
        self.c_init[usize::from(cdm_group(dmrs_type, self.ports.trailing_zeros() as u8))]
    }
}

/// The seed of the symbol that follows `before` others in its frame.
pub(super) fn reference_seed(before: u32, identity: u16, n_scid: u8, half_group: u8) -> u32 {
    let twice = 2 * u64::from(identity);
    let high = u64::from(before + 1) * (twice + 1) + u64::from(half_group);
    (((high << 17) + twice + u64::from(n_scid)) % (1 << 31)) as u32
}

/// Whether DCI 0_0 in a common search space schedules the PUSCH. It schedules no configured grant.
fn is_common_fallback(request: &Request) -> bool {
    request.source == Source::Dci0_0
        && request.grant.search_space != SearchSpace::Ue
        && request.configured.is_none()
}

/// The RNTI that is associated with the transmission [211 6.3.1.1; 213 8.3].
fn rnti(request: &Request) -> Result<u16, Error> {
    let (grant, ue) = (request.grant, request.ue());
    match (request.source, grant.rnti_type) {
        (Source::MsgA, _) => (grant.ra_rnti)
            .ok_or_else(|| refusal!(MissingSetting, "a MsgA is scrambled by its ra_rnti")),
        (Source::Msg3, _) => Ok(grant.tc_rnti.unwrap_or(grant.rnti)),
        (_, RntiType::McsC) => Ok(ue.mcs_c_rnti.unwrap_or(grant.rnti)),
        (_, RntiType::Cs) => ue.cs_rnti.ok_or_else(|| {
            refusal!(
                MissingSetting,
                "the PUSCH is scrambled by cs-RNTI, and the UE has none"
            )
        }),
        (_, RntiType::SpCsi) => ue.sp_csi_rnti.ok_or_else(|| {
            refusal!(
                MissingSetting,
                "the PUSCH is scrambled by sp-CSI-RNTI, and the UE has none"
            )
        }),
        _ => Ok(grant.rnti),
    }
}

/// The scrambling of a PUSCH [211 6.3.1.1].
pub(super) fn scrambling(
    request: &Request,
    cell_id: u16,
    trace: &mut impl Trace,
) -> Result<Scrambling, Error> {
    let rnti = rnti(request)?;
    let (own, name) = match request.source {
        Source::MsgA => (
            request.cell.msga.data_scrambling_index,
            "msgA-DataScramblingIndex",
        ),
        Source::Msg3 => (None, ""),
        _ if is_common_fallback(request) => (None, ""),
        _ => (
            request.ue().pusch_config.data_scrambling_identity,
            "dataScramblingIdentityPUSCH",
        ),
    };
    let (identity, by) = own.map_or((cell_id, "physCellId"), |own| (own, name));
    let high = if request.source == Source::MsgA {
        (u32::from(rnti) << 16 | u32::from(request.grant.preamble) << 10) % (1 << 31)
    } else {
        u32::from(rnti) << 15
    };
    let c_init = high + u32::from(identity);
    step!(
        trace,
        "211 6.3.1.1",
        "the bits are scrambled from c_init = {c_init}: n_RNTI = {rnti}, and n_ID = {identity} by {by}"
    );
    Ok(Scrambling {
        rnti,
        identity,
        c_init,
    })
}

/// The `DMRS-UplinkConfig` that names a PUSCH's sequences and PT-RS, and its
/// `dmrs-UplinkTransformPrecoding`. Random access has none, and DCI 0_0 has that of DCI 0_1
/// [211 6.4.1.1.1; 214 6.2.3].
pub(super) fn signals(request: &Request, block: &Block) -> (ReferenceSignals, bool) {
    let (format, mapping) = (request.format, block.mapping_type as usize);
    if let Some(config) = request.configured {
        let low_papr = config.dmrs.uplink_transform_precoding;
        (config.reception.signals, low_papr)
    } else if request.is_random_access() {
        let signals = ReferenceSignals {
            scrambling_ids: request.msga.map_or([None; 2], |msga| msga.scrambling_ids),
            ..ReferenceSignals::default()
        };
        (signals, false)
    } else {
        let dmrs = [format.dmrs_mapping_a, format.dmrs_mapping_b][mapping];
        (format.signals[mapping], dmrs.uplink_transform_precoding)
    }
}

/// The ports of the grant, else the lowest that its CDM groups and front-load symbols have.
fn ports(request: &Request, block: &Block) -> Result<u16, Error> {
    if block.dmrs_ports != 0 {
        return Ok(block.dmrs_ports);
    }
    let all = (4 + 2 * block.dmrs_type as u8) * block.dmrs_length;
    if request.source == Source::MsgA {
        let port = request.grant.msga_port;
        require!(
            port < all,
            InvalidSequence,
            "msga_port is {}; with this msgA-MaxLength it may be 0 to {}",
            port,
            all - 1
        );
        return Ok(1 << port);
    }
    let allowed = (0..all).filter(|&port| cdm_group(block.dmrs_type, port) < block.cdm_groups);
    Ok(allowed
        .take(block.layers.into())
        .map(|port| 1 << port)
        .sum())
}

/// n_SCID without transform precoding.
fn n_scid(request: &Request) -> u8 {
    match (request.configured, request.source) {
        (Some(config), _) if config.rrc_grant.is_some() => config.reception.dmrs_seq_init,
        (_, Source::Dci0_1 | Source::Dci0_2 | Source::MsgA) => request.grant.dmrs_seq_init,
        (_, Source::Dci0_0 | Source::Msg3) => 0,
    }
}

/// What the DM-RS of all occasions shares.
pub(super) fn identities(
    request: &Request,
    block: &Block,
    cell_id: u16,
    trace: &mut impl Trace,
) -> Result<Dmrs, Error> {
    let (signals, has_low_papr) = signals(request, block);
    let or_cell = |ids: [Option<u16>; 2]| ids.map(|id| id.unwrap_or(cell_id));
    let mut dmrs = Dmrs {
        ports: ports(request, block)?,
        ..Dmrs::default()
    };
    if !block.transform_precoding {
        dmrs.n_scid = n_scid(request);
        dmrs.scrambling_ids = or_cell(signals.scrambling_ids);
        dmrs.by_cdm_group = signals.sequence_by_cdm_group;
        step!(
            trace,
            "211 6.4.1.1.1.1",
            "DM-RS has n_SCID = {} and N_ID = {}{}",
            dmrs.n_scid,
            dmrs.scrambling_id(),
            if dmrs.by_cdm_group {
                ", and by dmrs-Uplink a seed for each CDM group"
            } else {
                ""
            }
        );
        return Ok(dmrs);
    }

    dmrs.sequence = DmrsSequence::LowPaprType1;
    dmrs.pusch_identity = if !(has_low_papr && block.qm == 1) {
        signals.pusch_identity.unwrap_or(cell_id)
    } else if is_common_fallback(request) {
        cell_id
    } else {
        dmrs.sequence = DmrsSequence::LowPaprType2;
        dmrs.n_scid = block.n_scid.unwrap_or(0);
        dmrs.scrambling_ids = or_cell(signals.pi2_bpsk_scrambling_ids);
        dmrs.scrambling_id()
    };
    let (ue, of_cell) = (request.ue(), request.cell.group_hopping);
    let of_bwp = ue
        .common_tdra_list
        .as_ref()
        .map_or(of_cell, |_| ue.group_hopping);
    let group_hopping = of_bwp && !signals.group_hopping_disabled;
    dmrs.hopping = match (group_hopping, signals.sequence_hopping) {
        (false, false) => SequenceHopping::Neither,
        (true, false) => SequenceHopping::Group,
        (false, true) => SequenceHopping::Sequence,
        (true, true) => {
            return Err(refusal!(
                InvalidSequence,
                "sequenceHopping and groupHoppingEnabledTransformPrecoding are both on; set sequenceGroupHopping to disabled"
            ));
        }
    };
    step!(
        trace,
        "211 6.4.1.1.1.2",
        "DM-RS is a low-PAPR sequence of type {} with n_ID^RS = {}; hopping: {}",
        dmrs.sequence as u8,
        dmrs.pusch_identity,
        dmrs.hopping.name()
    );
    Ok(dmrs)
}

/// Adds the seeds of the DM-RS `symbols` of a slot that starts `before` symbols into its frame.
pub(super) fn seed(
    dmrs: &mut Dmrs,
    block: &Block,
    before: u32,
    symbols: u16,
    prbs: u16,
    trace: &mut impl Trace,
) {
    let count = symbols.count_ones() as usize;
    if dmrs.sequence == DmrsSequence::PseudoRandom {
        for (group, seeds) in (0..).zip(&mut dmrs.c_init) {
            let group = group * u8::from(dmrs.by_cdm_group);
            let n_scid = dmrs.n_scid ^ (group & 1);
            let identity = dmrs.scrambling_ids[usize::from(n_scid)];
            for (seed, l) in seeds.iter_mut().zip(each_bit(symbols)) {
                *seed = reference_seed(before + u32::from(l), identity, n_scid, group / 2);
            }
        }
        step!(
            trace,
            "211 6.4.1.1.1.1",
            "the DM-RS symbols have c_init = {:?}",
            &dmrs.own_c_init(block.dmrs_type)[..count]
        );
        return;
    }

    let identity = u32::from(dmrs.pusch_identity);
    let mut gold = Gold::new(match dmrs.hopping {
        SequenceHopping::Group => identity / 30,
        _ => identity,
    });
    for (i, l) in each_bit(symbols).enumerate() {
        // The second symbol of a double-symbol DM-RS is seeded as the first.
        let index = before + u32::from(l) - i as u32 % u32::from(block.dmrs_length);
        let (f_gh, v) = match dmrs.hopping {
            SequenceHopping::Group => (gold.bits_from(8 * index) & 0xff, 0),
            // A sequence has 6 samples a PRB, and a second one of its group from 72 on.
            SequenceHopping::Sequence if prbs >= 12 => (0, gold.bits_from(index) & 1),
            _ => (0, 0),
        };
        (dmrs.u[i], dmrs.v[i]) = (((f_gh + identity) % 30) as u8, v as u8);
        if dmrs.sequence == DmrsSequence::LowPaprType2 {
            let seed = reference_seed(index, dmrs.pusch_identity, dmrs.n_scid, 0);
            dmrs.c_init.iter_mut().for_each(|seeds| seeds[i] = seed);
        }
    }
    step!(
        trace,
        "211 6.4.1.1.1.2",
        "the DM-RS symbols have u = {:?} and v = {:?}{}",
        &dmrs.u[..count],
        &dmrs.v[..count],
        match dmrs.sequence {
            DmrsSequence::LowPaprType2 => format!(", and c_init = {:?}", &dmrs.c_init[0][..count]),
            _ => String::new(),
        }
    );
}
