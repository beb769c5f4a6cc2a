//! The time domain: from a row to the plan that expansion walks.

mod checks;
mod first_slot;
mod frame_carry;
mod period_fit;
mod repetition;
mod report_offset;
mod sequence_rules;
mod slot_rules;
mod slot_terms;
mod symbols;

use self::checks::TimeChecks;
use self::first_slot::FirstSlot;
use self::repetition::{Repeated, RepetitionRules};
use self::symbols::{Span, Symbols};
use super::items::{Outcome, Plan};
use super::look_up::Pusch;
use super::parts::build;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// Nine clocks from look-up to its plan. A refused PUSCH gets a plan too, with no occasion, so that
/// answers stay in order.
#[derive(LogicBlock)]
pub(crate) struct TimeDomain {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<Out, Bits<4>>,
    /// At clock 1.
    pub repetition: Signal<Out, Repetition>,
    /// The grant has the fields of a release, at clock 5.
    pub releases: Signal<In, Bit>,
    /// The DM-RS has two front-load symbols, at clock 8.
    pub double_symbol: Signal<In, Bit>,
    pub outcome: Signal<Out, Outcome>,
    pub plan: Signal<Out, Plan>,
    occasions7: DFF<Bits<9>>,
    s8: DFF<Outcome>,
    s9: DFF<Outcome>,
    draft7: DFF<Plan>,
    draft8: DFF<Plan>,
    plan9: DFF<Plan>,
    repeated5: DFF<Repeated>,
    repeated6: DFF<Repeated>,
    span6: DFF<Span>,
    crosses6: DFF<Bit>,
    count: Signal<Local, Bits<9>>,
    symbols: Symbols,
    first_slot: FirstSlot,
    rules: RepetitionRules,
    checks: TimeChecks,
}

impl TimeDomain {
    pub fn new() -> Self {
        build! {
            symbols: Symbols::new(),
            first_slot: FirstSlot::new(),
            rules: RepetitionRules::new(),
            checks: TimeChecks::new(),
            ..clock, pusch, length, repetition, releases, double_symbol, outcome, plan, occasions7,
            s8, s9, draft7, draft8, plan9, repeated5, repeated6, span6, crosses6, count
        }
    }
}

impl Logic for TimeDomain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module time_domain: from a row of a time domain list to the plan of a walk");
        dff_setup!(self, clock, occasions7, s8, s9, draft7, draft8, plan9);
        dff_setup!(self, clock, repeated5, repeated6, span6, crosses6);
        clock!(self, clock, symbols, first_slot, rules, checks);

        comment!("Clocks 1 to 5: the symbols, the slot and the repetitions, side by side.");
        self.symbols.pusch.next = self.pusch.val();
        self.length.next = self.symbols.length.val();
        self.first_slot.pusch.next = self.pusch.val();
        self.first_slot.row.next = self.symbols.row.val();
        self.rules.pusch.next = self.pusch.val();
        self.rules.length.next = self.symbols.length.val();
        self.repetition.next = self.rules.repetition.val();
        self.repeated5.d.next = self.rules.repeated.val();

        comment!("Clocks 6 and 7: whether the PUSCH is refused.");
        self.checks.pusch.next = self.pusch.val();
        self.checks.releases.next = self.releases.val();
        self.checks.slot_checks.next = self.first_slot.checks.val();
        self.checks.placed.next = self.symbols.placed.val();
        self.checks.repeated.next = self.repeated5.q.val();

        comment!("Clock 6: whether the first occasion crosses the slot's end.");
        self.repeated6.d.next = self.repeated5.q.val();
        self.span6.d.next = self.symbols.placed.val();
        self.crosses6.d.next =
            self.symbols.placed.val().end > self.symbols.placed.val().slot_symbols.get_bits::<5>(0);

        comment!(
            "Clock 7: only repetition Type B may cross it. That takes one more step, to read both slots."
        );
        self.count.next = self.repeated6.q.val().count;
        self.draft7.d.next = bits_zero::<Plan>(0);
        self.draft7.d.next.rules = self.repeated6.q.val().rules;
        self.draft7.d.next.rules.sequence.hop_gap = self.span6.q.val().hop_gap;
        self.draft7.d.next.start = self.span6.q.val().start;
        self.draft7.d.next.length = self.span6.q.val().length;
        self.draft7.d.next.end = self.span6.q.val().end.get_bits::<4>(0);
        self.draft7.d.next.empty = self.checks.starts_type1.val();
        self.draft7.d.next.crosses = self.crosses6.q.val();
        self.draft7.d.next.later_steps = self.count.val() - bits_from::<9>(!self.crosses6.q.val());
        comment!("A nominal repetition has at most six actual ones that are sent.");
        self.occasions7.d.next = self.count.val();
        if self.repeated6.q.val().rules.sequence.type_b {
            self.occasions7.d.next =
                ((self.count.val() & 63) << 2) + ((self.count.val() & 63) << 1);
        }

        comment!("Clocks 8 and 9: a plan without occasions is one empty step.");
        self.s8.d.next = self.checks.outcome.val();
        self.s8.d.next.most_occasions = self.occasions7.q.val();
        self.draft8.d.next = self.draft7.q.val();
        self.draft8.d.next.empty = (self.checks.outcome.val().refusal != Refusal::None)
            | self.checks.outcome.val().release
            | self.draft7.q.val().empty
            | (self.draft7.q.val().crosses & !self.draft7.q.val().rules.sequence.type_b);
        self.s9.d.next = self.s8.q.val();
        self.plan9.d.next = self.draft8.q.val();
        self.plan9.d.next.slot = self.first_slot.slot.val();
        self.plan9.d.next.rules.sequence.double_symbol = self.double_symbol.val();
        self.plan9.d.next.single_step =
            !self.draft8.q.val().later_steps.any() & !self.draft8.q.val().rules.slots.skips;
        if self.draft8.q.val().empty {
            self.plan9.d.next.single_step = true;
            self.plan9.d.next.rules.slots.skips = false;
        }
        self.outcome.next = self.s9.q.val();
        self.plan.next = self.plan9.q.val();
    }
}

#[cfg(test)]
mod tests;
