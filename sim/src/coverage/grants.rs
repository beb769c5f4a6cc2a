//! The bins of a run that resolves grants. Each is sampled on the result that was compared.

use pusch_model::{
    Block, Bwp, Cell, ErrorCode, FormatConfig, Frequency, Grant, GrantKind, MappingPattern,
    Occasion, Ports, Pusch, RepetitionType, ResourceAllocation, RntiType, SearchSpace, Size, Ue,
    WarningCode,
};
use pusch_rtl::host::Host;

use super::{Axis, Coverage, Group, words};
use pusch_host::predictor::is_activation_or_release;

/// One result, with what led to it.
pub(crate) struct GrantSample<'a> {
    cell: &'a Cell,
    ue: Option<&'a Ue>,
    grant: &'a Grant,
    result: Result<&'a Pusch, ErrorCode>,
    /// The PUSCHs of the grant's row.
    puschs: usize,
}

impl<'a> GrantSample<'a> {
    pub fn new(
        host: &'a Host,
        grant: &'a Grant,
        result: Result<&'a Pusch, ErrorCode>,
        puschs: usize,
    ) -> Self {
        Self {
            cell: host.cell(),
            ue: host.ue(grant.rnti),
            grant,
            result,
            puschs,
        }
    }

    /// The accepted PUSCH, unless the grant only releases a configured grant.
    fn pusch(&self) -> Option<&Pusch> {
        self.result.ok().filter(|pusch| !pusch.block.release)
    }

    fn block(&self) -> Option<&Block> {
        self.pusch().map(|pusch| &pusch.block)
    }

    fn occasions(&self) -> &[Occasion] {
        self.pusch().map_or(&[], |pusch| &pusch.occasions)
    }

    fn any(&self, test: impl Fn(&Occasion) -> bool) -> bool {
        self.occasions().iter().any(test)
    }

    fn any_pair(&self, test: impl Fn(&Occasion, &Occasion) -> bool) -> bool {
        self.occasions()
            .windows(2)
            .any(|pair| test(&pair[0], &pair[1]))
    }

    fn bwp(&self) -> &Bwp {
        self.ue
            .map_or(&self.cell.initial_uplink_bwp, |ue| ue.active_bwp(self.cell))
    }

    fn is(&self, rnti_type: RntiType) -> bool {
        self.grant.is_dci() && self.grant.rnti_type == rnti_type
    }

    fn is_activation(&self) -> bool {
        is_activation_or_release(self.grant)
    }

    /// Whether an accepted DCI that follows the UE's own configuration passes a test of it.
    fn ue_has(&self, test: impl Fn(&Ue) -> bool) -> bool {
        self.pusch().is_some() && !self.grant.is_random_access() && self.ue.is_some_and(test)
    }

    /// The same for the settings of DCI 0_1 or 0_2.
    fn format_has(&self, test: impl Fn(&FormatConfig) -> bool) -> bool {
        self.ue_has(|ue| match self.grant.kind {
            GrantKind::Dci0_1 => test(&ue.pusch_config.dci0_1),
            GrantKind::Dci0_2 => test(&ue.pusch_config.dci0_2),
            _ => false,
        })
    }

    fn is_type_b(&self) -> bool {
        self.block()
            .is_some_and(|block| block.repetition_type == RepetitionType::B)
    }

    /// Whether a Type B bundle has a nominal repetition that is cut inside a slot.
    fn is_cut(&self) -> bool {
        self.is_type_b() && self.any_pair(|a, b| a.nominal == b.nominal && a.slot == b.slot)
    }

    fn skips_slots(&self) -> bool {
        let slots = self.bwp().scs.slots_per_frame() as u16;
        !self.is_type_b() && self.any_pair(|a, b| (a.slot + 1) % slots != b.slot)
    }

    fn is_reserved_mcs(&self) -> bool {
        self.block()
            .is_some_and(|block| block.rate_x2048.is_none() && block.size.is_some())
    }

    /// The size of a block whose base graph is not the one that its own rate would give.
    fn kept_base_graph(&self) -> Option<Size> {
        let (size, rate) = (self.block()?.size?, self.block()?.rate_x2048?);
        let is_low = size.tbs <= 292 || rate <= 512 || (size.tbs <= 3824 && rate <= 1372);
        (is_low != (size.base_graph == 2)).then_some(size)
    }

    /// Whether an accepted DCI 0_1 or 0_2 hops, by a list of so many offsets.
    fn hops_by(&self, offsets: usize) -> bool {
        self.grant.hopping && self.format_has(|format| format.hopping_offsets.len() == offsets)
    }

    fn warns(&self, code: WarningCode) -> bool {
        self.pusch()
            .is_some_and(|pusch| pusch.warnings.iter().any(|warning| warning.code == code))
    }

    fn mapping_pattern_is(&self, pattern: MappingPattern) -> bool {
        self.block().is_some_and(|block| block.repetitions > 2)
            && self.any_pair(|a, b| a.srs_resource_set != b.srs_resource_set)
            && self.ue_has(|ue| {
                !self.is_activation() && ue.pusch_config.mapping_pattern == Some(pattern)
            })
    }
}

type Flag = fn(&GrantSample) -> bool;
type Value = fn(&GrantSample) -> Option<usize>;

#[rustfmt::skip]
const FLAGS: &[(&str, Flag)] = &[
    ("list: default A", |s| s.pusch().is_some() && s.ue.is_none() && s.cell.common_tdra_list.is_empty()),
    ("list: common", |s| s.pusch().is_some() && s.ue.is_none() && !s.cell.common_tdra_list.is_empty()),
    ("list: the bandwidth part's own common one", |s| s.grant.search_space == SearchSpace::Coreset0 && s.ue_has(|ue| ue.common_tdra_list.as_ref().is_some_and(|list| !list.is_empty()))),
    ("list: dedicated", |s| s.format_has(|f| f.tdra_list.is_empty()) && s.ue_has(|ue| !ue.pusch_config.tdra_list.is_empty() && ue.pusch_config.multi_pusch_tdra_list.is_empty())),
    ("list: DCI 0_1", |s| s.grant.kind == GrantKind::Dci0_1 && s.format_has(|f| !f.tdra_list.is_empty())),
    ("list: DCI 0_2", |s| s.grant.kind == GrantKind::Dci0_2 && s.format_has(|f| !f.tdra_list.is_empty())),
    ("list: row 64", |s| s.grant.tdra == 63 && s.format_has(|_| true)),
    ("timing: PDCCH spacing below the PUSCH's", |s| s.ue_has(|_| s.cell.pdcch_scs.is_some_and(|scs| scs < s.bwp().scs))),
    ("timing: PDCCH spacing above the PUSCH's", |s| s.ue_has(|_| s.cell.pdcch_scs.is_some_and(|scs| scs > s.bwp().scs))),
    ("timing: cellSpecificKoffset", |s| s.pusch().is_some() && s.cell.cell_specific_koffset > 0 && s.grant.kind == GrantKind::Rar),
    ("timing: differential Koffset", |s| s.ue_has(|ue| ue.differential_koffset > 0 && ue.ca_slot_offset.or(ue.pdcch_ca_slot_offset).is_none())),
    ("timing: Koffset in FR2", |s| s.pusch().is_some() && s.cell.cell_specific_koffset > 0 && s.cell.is_fr2() && s.grant.kind != GrantKind::MsgA),
    ("timing: ca-SlotOffset", |s| s.ue_has(|ue| ue.ca_slot_offset.is_some_and(|offset| offset.slots > 0))),
    ("timing: ca-SlotOffset of the PDCCH's cell", |s| s.ue_has(|ue| ue.pdcch_ca_slot_offset.is_some_and(|offset| offset.slots != 0))),
    ("timing: second minimumSchedulingOffsetK2", |s| s.grant.minimum_k2_index == 1 && s.ue_has(|ue| ue.pusch_config.minimum_k2.len() == 2)),
    ("timing: SFN wraps before the first occasion", |s| s.grant.sfn == 1023 && s.occasions().first().is_some_and(|o| o.sfn == 0)),
    ("timing: SFN wraps inside a bundle", |s| s.any_pair(|a, b| a.sfn > b.sfn)),
    ("slot format: two TDD patterns", |s| s.skips_slots() && s.cell.tdd.as_ref().is_some_and(|tdd| tdd.pattern2.is_some())),
    ("slot format: lower reference spacing", |s| s.skips_slots() && s.cell.tdd.as_ref().is_some_and(|tdd| tdd.reference_scs < s.bwp().scs)),
    ("slot format: dedicated slots", |s| s.skips_slots() && s.ue_has(|ue| !ue.tdd_dedicated.is_empty())),
    ("slot format: additional SS/PBCH blocks", |s| s.skips_slots() && s.ue_has(|ue| !ue.additional_ssbs.is_empty())),
    ("slot format: half-duplex slot counting", |s| s.skips_slots() && !s.cell.is_unpaired()),
    ("slot format: non-cell-defining blocks of a half-duplex UE", |s| !s.cell.is_unpaired() && s.any(|o| o.omitted.is_some()) && s.ue_has(|ue| ue.non_cell_defining_ssb.is_some())),
    ("Type A: pusch-AggregationFactor", |s| s.occasions().len() > 1 && !s.is_activation() && s.format_has(|f| f.tdra_list.is_empty())),
    ("Type B: cut at a slot boundary", |s| s.is_type_b() && s.any_pair(|a, b| a.nominal == b.nominal && a.slot != b.slot)),
    ("Type B: cut by the invalid symbol pattern", |s| s.is_cut() && !s.cell.is_unpaired() && s.ue_has(|ue| !ue.half_duplex && s.cell.idle_periods.or(ue.idle_periods).is_none())),
    ("Type B: pattern switched off by the DCI", |s| s.is_type_b() && !s.grant.invalid_symbol_pattern && s.format_has(|f| f.invalid_symbol_pattern_indicator)),
    ("Type B: cut with switching symbols", |s| s.is_cut() && s.cell.tdd.is_some() && s.ue_has(|ue| ue.pusch_config.switching_symbols > 0)),
    ("Type B: cut with CORESET 0", |s| s.is_cut() && s.cell.is_unpaired() && s.cell.coreset0.is_some()),
    ("Type B: cut with idle periods", |s| s.is_cut() && s.cell.idle_periods.is_some()),
    ("Type B: cut with the UE's idle periods", |s| s.is_cut() && s.ue_has(|ue| ue.idle_periods.is_some())),
    ("Type B: cut with offsetUE at a smaller spacing", |s| s.is_cut() && s.cell.initial_uplink_bwp.scs < s.bwp().scs && s.ue_has(|ue| ue.idle_periods.is_some())),
    ("Type B: cut with half-duplex carrier aggregation", |s| s.is_cut() && s.ue_has(|ue| ue.half_duplex_ca.is_some())),
    ("Type B: a nominal repetition with no valid symbol", |s| s.is_type_b() && s.any_pair(|a, b| a.nominal + 1 < b.nominal)),
    ("Type B: no valid symbol at all", |s| s.is_type_b() && s.occasions().is_empty()),
    ("multi-PUSCH: contiguous", |s| s.puschs > 1 && s.ue_has(|ue| ue.pusch_config.multi_pusch_tdra_list[usize::from(s.grant.tdra)].allocations[1].extended_k2.is_none())),
    ("multi-PUSCH: extendedK2", |s| s.puschs > 1 && s.ue_has(|ue| ue.pusch_config.multi_pusch_tdra_list[usize::from(s.grant.tdra)].allocations[1].extended_k2.is_some())),
    ("multi-PUSCH: eighth PUSCH", |s| s.block().is_some_and(|b| b.pusch == 7)),
    ("multi-PUSCH: HARQ process wraps", |s| s.block().is_some_and(|b| b.harq.is_some_and(|harq| harq < s.grant.harq) && s.puschs > 1)),
    ("multi-PUSCH: one PUSCH refused", |s| s.puschs > 1 && s.result.is_err()),
    ("CSI: with a transport block", |s| s.any(|o| o.csi) && s.block().is_some_and(|b| b.size.is_some())),
    ("CSI: with no transport block", |s| s.any(|o| o.csi) && !s.grant.ul_sch),
    ("CSI: later semi-persistent occasion", |s| s.any(|o| o.csi) && s.grant.rnti_type == RntiType::SpCsi && s.grant.recurrence),
    ("CSI: on both SRS resource sets", |s| s.occasions().iter().filter(|o| o.csi).count() == 2),
    ("CSI: in a multi-PUSCH row", |s| s.any(|o| o.csi) && s.puschs > 2),
    ("SRS resource sets: second only", |s| s.grant.srs_resource_set == 1 && s.any(|o| o.srs_resource_set == 1)),
    ("SRS resource sets: cyclic", |s| s.mapping_pattern_is(MappingPattern::Cyclic)),
    ("SRS resource sets: sequential", |s| s.mapping_pattern_is(MappingPattern::Sequential)),
    ("SRS resource sets: Type B", |s| s.is_type_b() && s.any_pair(|a, b| a.srs_resource_set != b.srs_resource_set)),
    ("bundling: a window over several occasions", |s| s.any(|o| o.window.is_some() && !o.window_first)),
    ("bundling: broken by an omission", |s| s.any_pair(|a, b| a.omitted.is_some() && b.window > Some(0))),
    ("bundling: back to back only", |s| s.any(|o| o.window > Some(0)) && s.ue_has(|ue| !ue.capabilities.bundling_non_back_to_back)),
    ("bundling: hopping by interval", |s| !s.is_type_b() && s.any_pair(|a, b| a.window.is_some() && a.prb_start != b.prb_start)),
    ("bundling: intra-slot hopping", |s| s.any(|o| o.window > Some(0) && o.hop2_prb_start.is_some())),
    ("frequency: type 0", |s| s.block().is_some_and(|b| b.rbgs.is_some())),
    ("frequency: dynamicSwitch to type 0", |s| !s.is_activation() && s.format_has(|f| f.resource_allocation == ResourceAllocation::DynamicSwitch) && s.block().is_some_and(|b| b.rbgs.is_some())),
    ("frequency: dynamicSwitch to type 1", |s| !s.is_activation() && s.format_has(|f| f.resource_allocation == ResourceAllocation::DynamicSwitch) && s.block().is_some_and(|b| b.rbgs.is_none())),
    ("frequency: DCI 0_2 granularity", |s| s.grant.kind == GrantKind::Dci0_2 && s.ue_has(|ue| ue.pusch_config.type1_granularity_dci0_2.is_some()) && s.block().is_some_and(|b| b.rbgs.is_none())),
    ("frequency: scaled DCI 0_0", |s| s.grant.kind == GrantKind::Dci0_0 && s.grant.search_space == SearchSpace::Ue && s.ue_has(|ue| ue.scaled_dci0_0 && s.bwp().size >= 2 * s.cell.initial_uplink_bwp.size)),
    ("frequency: DCI 0_0 in a common search space", |s| s.grant.search_space != SearchSpace::Ue && s.ue_has(|ue| ue.uplink_bwp.is_some())),
    ("frequency: given as PRBs", |s| s.pusch().is_some() && matches!(s.grant.frequency, Frequency::Prbs { .. })),
    ("frequency: 275 PRBs", |s| s.any(|o| o.prb_count == 275)),
    ("hopping: two offsets from 50 PRBs on", |s| s.hops_by(2) && s.bwp().size >= 50),
    ("hopping: four offsets under 50 PRBs", |s| s.hops_by(4) && s.bwp().size < 50),
    ("hopping: one or three offsets", |s| s.hops_by(1) || s.hops_by(3)),
    ("random access: Msg3 repetition", |s| s.grant.kind == GrantKind::Rar && s.occasions().len() > 1),
    ("random access: Msg3 slot counting", |s| s.grant.kind == GrantKind::Rar && s.skips_slots()),
    ("random access: repeated retransmission", |s| s.is(RntiType::Tc) && s.occasions().len() > 1),
    ("random access: another active bandwidth part", |s| s.grant.kind == GrantKind::Rar && s.pusch().is_some() && *s.bwp() != s.cell.initial_uplink_bwp),
    ("random access: RAR on shared spectrum", |s| s.grant.kind == GrantKind::Rar && s.pusch().is_some() && s.cell.shared_spectrum),
    ("random access: RAR over more than 180 PRBs", |s| s.grant.kind == GrantKind::Rar && s.pusch().is_some() && s.cell.initial_uplink_bwp.size > 180),
    ("random access: MsgA of group B", |s| s.grant.kind == GrantKind::MsgA && s.pusch().is_some() && s.grant.msga_group_b),
    ("random access: MsgA with a gap between hops", |s| s.block().is_some_and(|b| b.hop_gap > 0)),
    ("random access: half-duplex MsgA over an SS/PBCH block", |s| !s.cell.is_unpaired() && s.warns(WarningCode::MsgAOccasion)),
    ("reserved MCS: C-RNTI", |s| s.is_reserved_mcs() && s.is(RntiType::C)),
    ("reserved MCS: TC-RNTI", |s| s.is_reserved_mcs() && s.is(RntiType::Tc)),
    ("reserved MCS: CS-RNTI", |s| s.is_reserved_mcs() && s.is(RntiType::Cs)),
    ("reserved MCS: process above 15", |s| s.is_reserved_mcs() && s.block().is_some_and(|b| b.harq > Some(15))),
    ("reserved MCS: in a multi-PUSCH row", |s| s.is_reserved_mcs() && s.puschs > 1),
    ("retransmission: keeps base graph 1", |s| s.kept_base_graph().is_some_and(|size| size.base_graph == 1)),
    ("retransmission: keeps base graph 2", |s| s.kept_base_graph().is_some_and(|size| size.base_graph == 2)),
    ("retransmission: keeps its code blocks", |s| s.kept_base_graph().is_some_and(|size| size.tbs > 3824)),
    ("retransmission: keeps its base graph by TC-RNTI", |s| s.kept_base_graph().is_some() && s.is(RntiType::Tc)),
    ("retransmission: keeps its base graph by CS-RNTI", |s| s.kept_base_graph().is_some() && s.is(RntiType::Cs)),
    ("configured grant: activation", |s| s.is_activation() && s.pusch().is_some()),
    ("configured grant: release", |s| s.result.is_ok_and(|pusch| pusch.block.release)),
    ("configured grant: a later start", |s| s.is_activation() && s.occasions().iter().skip(1).any(|o| o.may_start)),
    ("configured grant: several blocks in a period", |s| s.is_activation() && s.occasions().iter().skip(1).any(|o| o.nominal == 0) && !s.is_type_b()),
    ("size: pi/2-BPSK", |s| s.block().is_some_and(|b| b.qm == 1)),
    ("size: tp-pi2BPSK and a configured grant with no transformPrecoder", |s| s.is_activation() && s.block().is_some_and(|b| b.transform_precoding && b.mcs < 2) && s.ue_has(|ue| ue.pusch_config.tp_pi2_bpsk && ue.configured_grants.iter().all(|c| c.transform_precoder.is_none()))),
    ("size: xOverhead", |s| s.ue_has(|ue| ue.x_overhead == 18)),
    ("DM-RS: antenna ports field", |s| matches!(s.grant.ports, Ports::Field(16..)) && s.format_has(|_| true)),
    ("DM-RS: n_SCID from the field", |s| s.block().is_some_and(|b| b.n_scid == Some(1))),
];

macro_rules! axes {
    ($($axis:ident $name:literal, $values:expr, $of:expr;)*) => {
        $(static $axis: Axis<Value> = Axis { name: $name, values: || $values, of: $of };)*
    };
}

/// The numbers in a range, as names.
fn numbers(range: std::ops::Range<u8>) -> Vec<String> {
    range.map(|number| number.to_string()).collect()
}

const REPETITIONS: [u8; 12] = [1, 2, 3, 4, 7, 8, 12, 16, 20, 24, 28, 32];

/// The codes that a core whose dispatcher is off can give.
fn refusals() -> impl Iterator<Item = ErrorCode> {
    let codes = ErrorCode::ALL
        .iter()
        .copied()
        .filter(|&code| code != ErrorCode::InvalidField);
    codes.filter(|&code| code < ErrorCode::TableFull)
}

axes! {
    REFUSAL "refusal", refusals().map(|code| code.name().to_owned()).collect(),
        |s| s.result.err().and_then(|refusal| refusals().position(|code| code == refusal));
    KIND "kind", words("dci0_0 dci0_1 dci0_2 rar fallback_rar msga"),
        |s| s.pusch().map(|_| s.grant.kind as usize);
    RNTI "RNTI", words("c mcs_c cs tc sp_csi"), |s| s.grant.is_dci().then_some(s.grant.rnti_type as usize);
    SCHEME "scheme", words("single type_a counted_slots tboms type_b multi_pusch"), |s| {
        let block = s.block()?;
        Some(match () {
            () if s.puschs > 1 => 5,
            () if s.is_type_b() => 4,
            () if block.slots_per_block > 1 => 3,
            () if s.skips_slots() => 2,
            () => usize::from(block.repetitions > 1),
        })
    };
    SPACING "spacing", words("15kHz 30kHz 60kHz 120kHz 60kHz_extended"),
        |s| s.pusch().map(|_| if s.bwp().extended_cp { 4 } else { s.bwp().scs.mu().into() });
    DUPLEX "duplex", words("fdd half_duplex tdd"),
        |s| Some(if s.cell.is_unpaired() { 2 } else { s.ue.is_some_and(|ue| ue.half_duplex).into() });
    HOPPING "hopping", words("none within_occasions between_occasions"), |s| {
        let between = s.any_pair(|a, b| a.prb_start != b.prb_start);
        Some(if between { 2 } else { s.any(|o| o.hop2_prb_start.is_some()).into() })
    };
    OMISSION "omitted", words("downlink ssb single_symbol segmented"),
        |s| s.occasions().iter().find_map(|o| o.omitted).map(|reason| reason as usize - 1);
    BUNDLING "bundling", words("off on"), |s| Some(s.any(|o| o.window.is_some()).into());
    ACTIVATION "grant", words("dynamic activation"), |s| Some(s.is_activation().into());
    RV "first RV", numbers(0..4), |s| s.occasions().first().map(|o| o.rv.into());
    K "K", REPETITIONS.map(|k| k.to_string()).into(),
        |s| s.block().and_then(|b| REPETITIONS.iter().position(|&k| k == b.repetitions));
    N "N", words("1 2 4 8"), |s| s.block().map(|b| b.slots_per_block.ilog2() as usize);
    REPETITION_TYPE "repetition type", words("A B"), |s| s.block().map(|b| b.repetition_type as usize);
    MCS_TABLE "MCS table", words("qam64 qam256 qam64LowSE tp_qam64 tp_qam64LowSE"),
        |s| s.block().filter(|b| b.size.is_some()).map(|b| b.mcs_table as usize);
    MCS "index", numbers(0..32), |s| s.block().map(|b| b.mcs.into());
    PRECODING "transform precoding", words("off on"), |s| s.block().map(|b| b.transform_precoding.into());
    SIZE "size", words("table one_code_block several_code_blocks"),
        |s| s.block()?.size.map(|size| if size.tbs <= 3824 { 0 } else { 1 + usize::from(size.code_blocks > 1) });
    BASE_GRAPH "base graph", words("1 2"), |s| s.block()?.size.map(|size| usize::from(size.base_graph) - 1);
    LAYERS "layers", numbers(1..5), |s| s.block().map(|b| usize::from(b.layers) - 1);
    PORTS "antenna ports table", words("type1_single type1_double type2_single type2_double"), |s| {
        let block = s.block().filter(|b| b.dmrs_ports != 0 && s.format_has(|_| true))?;
        Some(2 * block.dmrs_type as usize + usize::from(block.dmrs_length) - 1)
    };
    DMRS "DM-RS table", words("a_single a_double a_hopping b_single b_double b_hopping"), |s| {
        let (block, occasion) = (s.block()?, s.occasions().iter().find(|o| o.dmrs != 0)?);
        let table = if occasion.hop2_prb_start.is_some() { 2 } else { block.dmrs_length - 1 };
        Some(3 * block.mapping_type as usize + usize::from(table))
    };
    LENGTH "symbols", numbers(1..15), |s| s.occasions().iter().find(|o| o.dmrs != 0).map(|o| usize::from(o.length) - 1);
    DEFAULT_ROW "default table A row", numbers(1..17), |s| {
        let is_default = s.ue.is_none() && s.cell.common_tdra_list.is_empty() && s.grant.kind != GrantKind::MsgA;
        (is_default && s.pusch().is_some()).then_some(s.grant.tdra.into())
    };
    CYCLIC_PREFIX "cyclic prefix", words("normal extended"), |s| Some(s.bwp().extended_cp.into());
    SSB_CASE "SS/PBCH case", words("A B C D E"), |s| {
        let case = s.cell.ssb.as_ref()?.case as usize;
        (case < 5 && s.any(|o| o.omitted == Some(pusch_model::Omission::Ssb))).then_some(case)
    };
}

#[rustfmt::skip]
static GROUPS: &[Group<Value>] = &[
    Group { axes: &[&REFUSAL], impossible: &[] },
    Group { axes: &[&KIND, &RNTI], impossible: &[
        &["rar"], &["fallback_rar"], &["msga"], &["dci0_0", "sp_csi"], &["dci0_1", "tc"], &["dci0_2", "tc"],
    ] },
    Group { axes: &[&KIND, &SPACING], impossible: &[] },
    Group { axes: &[&KIND, &PRECODING], impossible: &[] },
    Group { axes: &[&KIND, &HOPPING], impossible: &[
        &["fallback_rar", "between_occasions"], &["msga", "between_occasions"],
    ] },
    Group { axes: &[&SCHEME, &SPACING], impossible: &[] },
    Group { axes: &[&SCHEME, &DUPLEX], impossible: &[&["counted_slots", "fdd"]] },
    Group { axes: &[&SCHEME, &HOPPING], impossible: &[
        &["single", "between_occasions"], &["multi_pusch", "between_occasions"], &["type_b", "within_occasions"],
    ] },
    Group { axes: &[&SCHEME, &BUNDLING], impossible: &[] },
    Group { axes: &[&SCHEME, &ACTIVATION], impossible: &[&["multi_pusch", "activation"]] },
    Group { axes: &[&SCHEME, &RV], impossible: &[&["multi_pusch", "1"], &["multi_pusch", "3"]] },
    Group { axes: &[&REPETITION_TYPE, &OMISSION], impossible: &[
        &["A", "single_symbol"], &["A", "segmented"], &["B", "downlink"], &["B", "ssb"],
    ] },
    Group { axes: &[&REPETITION_TYPE, &K], impossible: &[] },
    Group { axes: &[&N], impossible: &[] },
    Group { axes: &[&MCS_TABLE, &MCS], impossible: &[] },
    // Above 3824 bits base graph 2 means a rate of 1/4 or less, and so at least two code blocks.
    Group { axes: &[&SIZE, &BASE_GRAPH], impossible: &[&["one_code_block", "2"]] },
    Group { axes: &[&PORTS, &LAYERS], impossible: &[] },
    Group { axes: &[&DMRS, &LENGTH], impossible: &[
        &["a_single", "1"], &["a_single", "2"], &["a_single", "3"],
        &["a_double", "1"], &["a_double", "2"], &["a_double", "3"],
        &["a_hopping", "1"], &["a_hopping", "2"], &["a_hopping", "3"], &["a_hopping", "4"],
        &["a_hopping", "5"], &["a_hopping", "6"], &["a_hopping", "7"],
        &["b_double", "1"], &["b_double", "2"], &["b_double", "3"], &["b_double", "4"],
        &["b_hopping", "1"],
    ] },
    Group { axes: &[&DEFAULT_ROW], impossible: &[] },
    Group { axes: &[&SSB_CASE, &CYCLIC_PREFIX], impossible: &[] },
];

impl Coverage {
    pub(crate) fn of_grants() -> Self {
        Self::new(FLAGS, GROUPS)
    }

    pub(crate) fn sample_grant(&mut self, sample: &GrantSample) {
        let flags = FLAGS.iter().map(|(_, flag)| flag(sample));
        self.count(flags, GROUPS, |value| value(sample));
    }
}
