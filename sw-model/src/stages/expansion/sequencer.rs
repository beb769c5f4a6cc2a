//! What goes by an occasion's turn: its RV, its SRS resource set, the CSI report, and whether a
//! transport block may start on it [214 6.1.2.1, 6.1.2.3].

use crate::stages::Plan;
use crate::stages::request::Request;
use crate::stages::time_domain::Symbols;
use crate::{ConfiguredGrant, MappingPattern, Occasion, RvSequence};

/// The four redundancy versions in turn from `first` [214 Tables 5.1.2.1-2, 6.1.2.1-2].
#[inline]
pub(crate) fn rv_cycle(first: u8) -> [u8; 4] {
    [[0, 2, 3, 1], [1, 0, 2, 3], [2, 3, 1, 0], [3, 1, 0, 2]][usize::from(first & 3)]
}

/// Whether repetition `index` of `repetitions` goes to the second of two SRS resource sets.
#[inline]
pub(crate) fn uses_second_set(index: u8, repetitions: u8, pattern: Option<MappingPattern>) -> bool {
    let sequential = repetitions > 2 && pattern == Some(MappingPattern::Sequential);
    index >> u8::from(sequential) & 1 == 1
}

/// The sequence of a configured grant. With no `repK-RV` it is all RV 0 [214 6.1.2.3.1].
fn rv_sequence(config: &ConfiguredGrant) -> RvSequence {
    config.rep_k_rv.unwrap_or(RvSequence::S0000)
}

/// What the SRS resource set that does not start adds to each RV [214 Table 6.1.2.1-3, 6.1.2.3.1].
fn rv_offset(request: &Request) -> u8 {
    match request.configured {
        None => request.ue().pusch_config.sequence_offset_for_rv,
        Some(config) => config.rep_k_rv.map_or(0, |_| config.sequence_offset_for_rv),
    }
}

/// What one occasion gets.
pub(super) struct Turn {
    pub rv: u8,
    pub srs_resource_set: u8,
    pub csi: bool,
    pub may_start: bool,
}

/// Counts the occasions of one transport block, omitted ones included.
pub(super) struct Sequencer {
    rvs: [u8; 4],
    /// The occasions so far of each SRS resource set.
    counts: [u16; 2],
    /// Whether each set has had an occasion with RV 0.
    had_rv0: [bool; 2],
    /// The set and the length of the very first occasion.
    first: Option<(u8, u8)>,
}

impl Sequencer {
    #[inline(always)]
    pub fn new(plan: &Plan) -> Self {
        let (request, symbols) = (plan.request, plan.symbols);
        let rvs = match request.configured.map(rv_sequence) {
            Some(RvSequence::S0231) => rv_cycle(0),
            Some(RvSequence::S0303) => [0, 3, 0, 3],
            Some(RvSequence::S0000) => [0; 4],
            None if request.is_rar() || request.msga.is_some() => rv_cycle(0),
            None if symbols.count > 1 => rv_cycle(2 * u8::from(symbols.own_bit(request.grant.rv))),
            None => rv_cycle(request.grant.rv),
        };
        Self {
            rvs,
            counts: [0; 2],
            had_rv0: [false; 2],
            first: None,
        }
    }

    /// The turn of the next occasion, which belongs to repetition `nominal`.
    #[inline(always)]
    pub fn next(&mut self, plan: &Plan, nominal: u8, length: u8) -> Turn {
        let (request, symbols) = (plan.request, plan.symbols);
        let set = srs_resource_set(request, nominal, symbols.repetitions);
        let is_first = self.first.is_none();
        let (first_set, first_length) = *self.first.get_or_insert((set, length));
        let n = self.counts[usize::from(set)];
        self.counts[usize::from(set)] += 1;

        let mut rv = self.rvs[usize::from(n >> symbols.slots_per_block.trailing_zeros() & 3)];
        if set != first_set {
            rv = (rv + rv_offset(request)) % 4;
        }
        let csi = carries_csi(request, symbols)
            && (is_first
                || (n == 0
                    && (length == first_length || !request.has_block)
                    && csi_on_both_sets(request)));
        let may_start = match request.configured {
            Some(config) => self.may_start_late(plan, config, set, rv, nominal) || is_first,
            None => is_first,
        };
        Turn {
            rv,
            srs_resource_set: set,
            csi,
            may_start,
        }
    }

    /// Whether a configured grant's block may start after the first occasion [214 6.1.2.3.1 to .3].
    fn may_start_late(
        &mut self,
        plan: &Plan,
        config: &ConfiguredGrant,
        set: u8,
        rv: u8,
        nominal: u8,
    ) -> bool {
        let (k, n) = (plan.symbols.repetitions, plan.symbols.slots_per_block);
        let two_sets = plan.request.srs_indicator >= 2;
        let first_rv0 = rv == 0 && !std::mem::replace(&mut self.had_rv0[usize::from(set)], true);
        let barred_as_last =
            k >= 8 && n == 1 && nominal == k - 1 && !ends_by_actual_repetition(plan);
        config.starting_from_rv0
            && nominal.is_multiple_of(n)
            && match rv_sequence(config) {
                RvSequence::S0231 => two_sets && first_rv0,
                RvSequence::S0303 => rv == 0,
                RvSequence::S0000 => !barred_as_last,
            }
    }
}

/// Bars a start on the last actual repetition, which is known only at the end.
pub(super) fn close_type_b(plan: &Plan, occasions: &mut [Occasion]) {
    let all_rv0 = plan
        .request
        .configured
        .is_some_and(|config| rv_sequence(config) == RvSequence::S0000);
    if all_rv0
        && plan.symbols.repetitions >= 8
        && ends_by_actual_repetition(plan)
        && let [_, .., last] = occasions
    {
        last.may_start = false;
    }
}

/// With two SRS resource sets, Type B bars its last actual repetition and not its last nominal one.
fn ends_by_actual_repetition(plan: &Plan) -> bool {
    plan.request.srs_indicator >= 2 && plan.request.repetition_type == crate::RepetitionType::B
}

/// The set of a repetition, from the SRS resource set indicator [212 Table 7.3.1.1.2-36].
#[inline(always)]
fn srs_resource_set(request: &Request, nominal: u8, repetitions: u8) -> u8 {
    let indicator = request.srs_indicator;
    if indicator < 2 {
        return indicator;
    }
    let pattern = request.mapping_pattern();
    (indicator & 1) ^ u8::from(uses_second_set(nominal, repetitions, pattern))
}

/// Whether this PUSCH of the row carries the report: the only one, the second of two, or the last
/// but one [214 5.2.3].
#[inline]
fn carries_csi(request: &Request, symbols: &Symbols) -> bool {
    request.csi_reports != 0
        && symbols.index == symbols.count - if symbols.count > 2 { 2 } else { 1 }
}

/// Whether every triggered report has the multiplexing mode, which repeats it on the second set.
fn csi_on_both_sets(request: &Request) -> bool {
    let with_mode = request
        .ue()
        .csi_reports
        .iter()
        .filter(|report| report.multiplexing_mode);
    request.csi_reports & !with_mode.fold(0, |ids, report| ids | 1 << report.id) == 0
}
