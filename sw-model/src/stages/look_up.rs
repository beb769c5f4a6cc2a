//! Finds a grant's UE and the settings that apply to it.

use super::frequency;
use crate::context::Context;
use crate::trace::Trace;
use crate::{
    Cell, ConfiguredGrant, Error, FormatConfig, Frequency, Grant, GrantKind, MsgAResource, Ports,
    RepetitionType, RntiType, RrcGrant, SearchSpace, SlotTime, SubcarrierSpacing, Ue,
};

const STAGE: &str = "look_up";

/// Whose rules a PUSCH follows. A configured grant of Type 1 follows those of DCI 0_1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// DCI 0_0 with any RNTI but TC-RNTI.
    Dci0_0,
    Dci0_1,
    Dci0_2,
    /// A RAR, a fallbackRAR, or DCI 0_0 with TC-RNTI.
    Msg3,
    MsgA,
}

/// One period of a running configured grant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Period {
    /// Its first symbol, counted from the latest frame 0.
    pub first_symbol: u32,
    /// Whether it is the one that the activating DCI scheduled.
    pub follows_activation: bool,
}

/// A grant with the settings that apply to it.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub cell: &'a Cell,
    pub context: &'a Context,
    pub grant: &'a Grant,
    pub source: Source,
    /// The fields of `pusch-Config` for this DCI format.
    pub format: &'a FormatConfig,
    /// The configuration of an activation or of a period.
    pub configured: Option<&'a ConfiguredGrant>,
    pub period: Option<Period>,
    pub msga: Option<&'a MsgAResource>,
    pub repetition_type: RepetitionType,
    /// Whether there is a transport block.
    pub has_block: bool,
    /// The triggered reports, where the grant can have any.
    pub csi_reports: u64,
    /// The SRS resource set indicator, where the grant has one.
    pub srs_indicator: u8,
}

impl<'a> Request<'a> {
    #[inline]
    pub fn ue(&self) -> &'a Ue {
        &self.context.ue
    }

    /// Whether this is DCI 0_1 or 0_2.
    #[inline]
    pub fn is_non_fallback(&self) -> bool {
        matches!(self.source, Source::Dci0_1 | Source::Dci0_2)
    }

    #[inline]
    pub fn is_random_access(&self) -> bool {
        matches!(self.source, Source::Msg3 | Source::MsgA)
    }

    #[inline]
    pub fn is_rar(&self) -> bool {
        matches!(self.grant.kind, GrantKind::Rar | GrantKind::FallbackRar)
    }

    /// Whether this is a later occasion of semi-persistent CSI.
    #[inline]
    pub fn is_recurrence(&self) -> bool {
        self.grant.recurrence && self.grant.rnti_type == RntiType::SpCsi && self.is_non_fallback()
    }

    /// Whether a PDCCH in the grant's slot schedules the PUSCH.
    #[inline]
    pub fn has_dci(&self) -> bool {
        has_pdcch(self.grant) && self.period.is_none()
    }

    /// Whether the MCS field of a Msg3 holds a number of repetitions [213 8.3].
    #[inline]
    pub fn repeats_msg3(&self) -> bool {
        self.source == Source::Msg3
            && self.grant.msg3_repetition
            && self.grant.kind != GrantKind::FallbackRar
    }

    /// The RNTI of a grant outside random access.
    #[inline]
    pub fn rnti_type(&self) -> Option<RntiType> {
        (!self.is_random_access()).then_some(self.grant.rnti_type)
    }

    /// The configuration that this DCI activates or releases.
    #[inline]
    pub fn activated(&self) -> Option<&'a ConfiguredGrant> {
        self.configured.filter(|_| self.period.is_none())
    }

    /// The grant of a Type 1 configuration.
    #[inline]
    pub fn type1(&self) -> Option<&'a RrcGrant> {
        self.configured?.rrc_grant.as_ref()
    }

    /// The numerology in which the grant's `slot` counts.
    #[inline]
    pub fn grant_scs(&self) -> SubcarrierSpacing {
        if self.has_dci() {
            self.context.pdcch_scs
        } else {
            self.context.bwp.scs
        }
    }

    /// The grant's slot, counted from frame 0.
    #[inline]
    pub fn grant_slot(&self) -> u32 {
        SlotTime::new(self.grant.sfn, self.grant.slot).count(self.grant_scs())
    }

    /// A slot of the PUSCH's numerology, counted from frame 0, as a frame and a slot.
    #[inline]
    pub fn time(&self, slot: u32) -> SlotTime {
        SlotTime::from_count(slot.into(), self.context.bwp.scs)
    }

    /// The HARQ process of a PUSCH, when those before it in its row have `used` some
    /// [214 6.1; 321 5.4.1].
    #[inline]
    pub fn harq_process(&self, used: u8) -> Option<u8> {
        match (self.configured, self.period) {
            (Some(config), Some(period)) => {
                let process =
                    period.first_symbol / config.period_symbols % u32::from(config.harq_processes);
                Some(process as u8 + config.harq_offset)
            }
            (Some(_), None) => None,
            _ if self.is_random_access() => Some(0),
            // The number of processes is 16 or 32.
            _ => self
                .has_block
                .then_some((self.grant.harq + used) & (self.ue().harq_processes - 1)),
        }
    }

    #[inline]
    pub fn check_harq(&self) -> Result<(), Error> {
        let (harq, processes) = (self.grant.harq, self.ue().harq_processes);
        require!(
            harq < processes
                || !self.has_block
                || self.is_random_access()
                || self.configured.is_some(),
            InvalidHarq,
            "harq is {}; nrofHARQ-ProcessesForPUSCH allows 0 to {}",
            harq,
            processes - 1
        );
        Ok(())
    }
}

/// Whether a grant belongs to random access, which needs no configured UE.
#[inline]
pub(crate) fn is_random_access(grant: &Grant) -> bool {
    matches!(
        grant.kind,
        GrantKind::Rar | GrantKind::FallbackRar | GrantKind::MsgA
    ) || grant.rnti_type == RntiType::Tc
}

/// Whether a grant is a DCI, and not a later occasion of the CSI that one triggered.
#[inline]
pub(crate) fn has_pdcch(grant: &Grant) -> bool {
    match grant.kind {
        GrantKind::Dci0_0 => true,
        GrantKind::Dci0_1 | GrantKind::Dci0_2 => {
            !(grant.recurrence && grant.rnti_type == RntiType::SpCsi)
        }
        GrantKind::Rar | GrantKind::FallbackRar | GrantKind::MsgA => false,
    }
}

/// The stage. `anonymous` stands in for the UE of a random access that has no `context`.
#[inline(always)]
pub(crate) fn look_up<'a>(
    cell: &'a Cell,
    context: Option<&'a Context>,
    anonymous: &'a Context,
    grant: &'a Grant,
    period: Option<Period>,
    trace: &mut impl Trace,
) -> Result<Request<'a>, Error> {
    grant.check_ranges()?;
    require!(
        context.is_some() || is_random_access(grant),
        UnknownUe,
        "no UE has RNTI {}; only Msg3 and MsgA need none",
        grant.rnti
    );
    let context = context.unwrap_or(anonymous);
    let source = source(grant, &context.ue)?;
    let config = &context.ue.pusch_config;
    let mut request = Request {
        cell,
        context,
        grant,
        source,
        format: if source == Source::Dci0_2 {
            &config.dci0_2
        } else {
            &config.dci0_1
        },
        configured: None,
        period,
        msga: None,
        repetition_type: RepetitionType::A,
        has_block: true,
        csi_reports: 0,
        srs_indicator: 0,
    };
    let slots = request.grant_scs().slots_per_frame();
    require!(
        u32::from(grant.slot) < slots,
        InvalidSlot,
        "slot is {}; a frame at {} kHz has slots 0 to {}",
        grant.slot,
        request.grant_scs().khz(),
        slots - 1
    );
    let bwp = &context.bwp;
    step!(
        trace,
        "213 12",
        "the bandwidth part has {} PRBs from common RB {} at {} kHz, with {} symbols a slot",
        bwp.size,
        bwp.start,
        bwp.scs.khz(),
        context.symbols_per_slot
    );

    if request.rnti_type() == Some(RntiType::Cs) && grant.ndi & 1 == 0 {
        request.configured = Some(validated_configuration(&request, trace)?);
    } else if source == Source::MsgA {
        request.msga = Some(msga_resource(cell, grant)?);
    }
    if request.is_non_fallback() {
        request.repetition_type = request
            .type1()
            .map_or(request.format.repetition_type, |rrc| rrc.repetition_type);
        request.srs_indicator = grant.srs_resource_set;
        if request.configured.is_none() {
            request.has_block = grant.ul_sch && grant.rnti_type != RntiType::SpCsi;
            request.csi_reports = grant.csi_reports;
        }
    }
    Ok(request)
}

/// Checks that the RNTI goes with the format and the search space [212 7.3.1.1; 213 10.1].
#[inline(always)]
fn source(grant: &Grant, ue: &Ue) -> Result<Source, Error> {
    let (rnti, in_uss) = (grant.rnti_type, grant.search_space == SearchSpace::Ue);
    let source = match grant.kind {
        GrantKind::Rar | GrantKind::FallbackRar => return Ok(Source::Msg3),
        GrantKind::MsgA => return Ok(Source::MsgA),
        GrantKind::Dci0_0 if rnti == RntiType::Tc => Source::Msg3,
        GrantKind::Dci0_0 => Source::Dci0_0,
        GrantKind::Dci0_1 => Source::Dci0_1,
        GrantKind::Dci0_2 => Source::Dci0_2,
    };
    if grant.kind == GrantKind::Dci0_0 {
        require!(
            rnti != RntiType::SpCsi,
            InvalidRntiType,
            "SP-CSI-RNTI goes with DCI 0_1 and 0_2, not with 0_0"
        );
        require!(
            rnti != RntiType::Tc || !in_uss,
            InvalidRntiType,
            "TC-RNTI needs a common search space"
        );
    } else {
        require!(
            rnti != RntiType::Tc,
            InvalidRntiType,
            "TC-RNTI goes with DCI 0_0 only"
        );
        require!(
            in_uss,
            InvalidRntiType,
            "DCI 0_1 and 0_2 need a UE-specific search space"
        );
    }
    require!(
        rnti != RntiType::McsC || ue.mcs_c_rnti.is_some(),
        InvalidRntiType,
        "the grant uses MCS-C-RNTI, but the UE has no mcs-C-RNTI"
    );
    Ok(source)
}

/// The configuration that a DCI with CS-RNTI names [213 10.2; 321 5.4.1].
pub(crate) fn named_configuration<'a>(ue: &'a Ue, grant: &Grant) -> Option<&'a ConfiguredGrant> {
    let all = &ue.configured_grants;
    let with_index = |index| all.iter().find(|config| config.index == index);
    if let Some(index) = grant.configured_grant_index {
        with_index(index)
    } else if grant.ndi & 1 == 1 {
        let owns_process = |config: &&ConfiguredGrant| {
            grant.harq.wrapping_sub(config.harq_offset) < config.harq_processes
        };
        all.iter().find(owns_process).or(all.first())
    } else {
        let mut type2 = all.iter().filter(|config| config.rrc_grant.is_none());
        match (type2.next(), type2.next()) {
            (only, None) => only,
            _ => with_index(grant.harq),
        }
    }
}

/// The configuration of an activation, a release or a period [213 10.2].
fn validated_configuration<'a>(
    request: &Request<'a>,
    trace: &mut impl Trace,
) -> Result<&'a ConfiguredGrant, Error> {
    let grant = request.grant;
    let config = named_configuration(request.ue(), grant)
        .filter(|config| config.rrc_grant.is_none() || request.period.is_some());
    let Some(config) = config else {
        return Err(refusal!(
            InvalidConfiguredGrant,
            "CS-RNTI with NDI 0 needs a configured grant of Type 2, and the UE has none with index {}",
            grant.configured_grant_index.unwrap_or(grant.harq)
        ));
    };
    require!(
        grant.rv & 3 == 0,
        InvalidConfiguredGrant,
        "rv is {}; an activation or release needs 0",
        grant.rv & 3
    );
    step!(
        trace,
        "213 10.2",
        "CS-RNTI with NDI 0 names configured grant {}, whose settings replace those of pusch-Config",
        config.index
    );
    Ok(config)
}

/// Whether the DCI releases its configured grant [213 Table 10.2-2].
#[inline]
pub(super) fn is_release(request: &Request, trace: &mut impl Trace) -> bool {
    let release = request.activated().is_some()
        && request.grant.mcs == 31
        && frequency::signals_release(request);
    if release {
        step!(
            trace,
            "213 10.2",
            "MCS 31 and this frequency field release the configured grant"
        );
    }
    release
}

/// The resources of a MsgA's preamble group [213 8.1A].
fn msga_resource<'a>(cell: &'a Cell, grant: &Grant) -> Result<&'a MsgAResource, Error> {
    let resource = if grant.msga_group_b {
        cell.msga
            .group_b
            .as_ref()
            .ok_or_else(|| refusal!(InvalidMsgA, "the cell has no msgA-PUSCH-ResourceGroupB"))?
    } else {
        cell.msga
            .group_a
            .as_ref()
            .ok_or_else(|| refusal!(InvalidMsgA, "the cell has no msgA-PUSCH-ResourceGroupA"))?
    };
    let at = grant.msga_occasion;
    require!(
        at.slot < resource.slots,
        InvalidMsgA,
        "the occasion's slot is {}; nrofSlotsMsgA-PUSCH allows 0 to {}",
        at.slot,
        resource.slots - 1
    );
    require!(
        at.time < resource.occasions_per_slot,
        InvalidMsgA,
        "the occasion's time is {}; nrofMsgA-PO-PerSlot allows 0 to {}",
        at.time,
        resource.occasions_per_slot - 1
    );
    require!(
        at.frequency < resource.occasions_fdm,
        InvalidMsgA,
        "the occasion's frequency is {}; nrofMsgA-PO-FDM allows 0 to {}",
        at.frequency,
        resource.occasions_fdm - 1
    );
    Ok(resource)
}

/// The grant of a Type 1 configuration, as the DCI 0_1 that says the same [214 6.1.2.3].
pub(crate) fn type1_grant(rnti: u16, config: &ConfiguredGrant) -> Option<Grant> {
    let rrc = config.rrc_grant.as_ref()?;
    Some(Grant {
        rnti_type: RntiType::Cs,
        tdra: rrc.tdra,
        frequency: Frequency::Field(rrc.fdra),
        mcs: rrc.mcs,
        hopping: match rrc.repetition_type {
            RepetitionType::A => rrc.hopping_offset.is_some(),
            RepetitionType::B => rrc.hopping_type_b.is_some(),
        },
        invalid_symbol_pattern: true,
        layers: rrc.layers,
        ports: Ports::Field(rrc.antenna_port),
        srs_resource_set: if rrc.two_srs_resource_sets { 0b10 } else { 0 },
        configured_grant_index: Some(config.index),
        ..Grant::new(GrantKind::Dci0_1, rnti, 0, 0)
    })
}
