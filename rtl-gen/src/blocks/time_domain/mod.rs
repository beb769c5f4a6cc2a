//! The time domain: from a row to the plan that expansion walks.

mod first_slot;
mod repetition;
mod symbols;

use self::first_slot::{FirstSlot, SlotChecks};
use self::repetition::{Repeated, RepetitionRules};
use self::symbols::{Span, Symbols};
use super::items::{Outcome, Plan};
use super::look_up::{GrantChecks, Pusch};
use super::parts::build;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// What the outcome needs of the PUSCH.
    struct Origin {
        valid: Bit,
        first: Bit,
        last: Bit,
        /// The start of a Type 1 configured grant, which has no PUSCH of its own.
        starts_type1: Bit,
        checks: GrantChecks,
    }

    /// The first failed check in each of three groups.
    struct Findings {
        origin: Origin,
        release: Bit,
        /// Of those that a release must pass too.
        addressing: Refusal,
        /// Of the others that concern the whole grant.
        row: Refusal,
        /// Of those that concern this PUSCH.
        pusch: Refusal,
    }
}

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
    s6: DFF<Findings>,
    s7: DFF<Outcome>,
    s8: DFF<Outcome>,
    s9: DFF<Outcome>,
    draft7: DFF<Plan>,
    draft8: DFF<Plan>,
    plan9: DFF<Plan>,
    repeated5: DFF<Repeated>,
    repeated6: DFF<Repeated>,
    span6: DFF<Span>,
    crosses6: DFF<Bit>,
    /// The row's first PUSCH has answered for the whole grant.
    grant_settled: DFF<Bit>,
    settles_grant: Signal<Local, Bit>,
    checks: Signal<Local, GrantChecks>,
    slot_checks: Signal<Local, SlotChecks>,
    count: Signal<Local, Bits<9>>,
    origin: Delay<Origin>,
    symbols: Symbols,
    first_slot: FirstSlot,
    rules: RepetitionRules,
}

impl TimeDomain {
    pub fn new() -> Self {
        build! {
            origin: Delay::new(5),
            symbols: Symbols::new(),
            first_slot: FirstSlot::new(),
            rules: RepetitionRules::new(),
            ..clock, pusch, length, repetition, releases, double_symbol, outcome, plan, s6, s7, s8, s9,
            draft7, draft8, plan9, repeated5, repeated6, span6, crosses6, checks, slot_checks, count,
            grant_settled, settles_grant
        }
    }
}

impl Logic for TimeDomain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module time_domain: from a row of a time domain list to the plan of a walk");
        dff_setup!(self, clock, s6, s7, s8, s9, draft7, draft8, plan9);
        dff_setup!(
            self,
            clock,
            repeated5,
            repeated6,
            span6,
            crosses6,
            grant_settled
        );
        clock!(self, clock, origin, symbols, first_slot, rules);

        self.symbols.pusch.next = self.pusch.val();
        self.length.next = self.symbols.length.val();
        self.first_slot.pusch.next = self.pusch.val();
        self.first_slot.row.next = self.symbols.row.val();
        self.rules.pusch.next = self.pusch.val();
        self.rules.length.next = self.symbols.length.val();
        self.repetition.next = self.rules.repetition.val();
        self.repeated5.d.next = self.rules.repeated.val();
        self.origin.d.next.valid = self.pusch.val().valid;
        self.origin.d.next.first = !self.pusch.val().index_in_row.any();
        self.origin.d.next.last = self.pusch.val().last;
        self.origin.d.next.starts_type1 =
            self.pusch.val().class.type1 & !self.pusch.val().class.bundle;
        self.origin.d.next.checks = self.pusch.val().checks;

        comment!("Clock 6: of the checks that fail, the first counts.");
        self.checks.next = self.origin.q.val().checks;
        self.slot_checks.next = self.first_slot.checks.val();
        self.s6.d.next = bits_zero::<Findings>(0);
        self.s6.d.next.origin = self.origin.q.val();
        self.s6.d.next.release = self.releases.val();
        if self.checks.val().unknown_ue {
            self.s6.d.next.addressing = Refusal::UnknownUe;
        } else if self.checks.val().unsupported_numerology {
            self.s6.d.next.addressing = Refusal::UnsupportedNumerology;
        } else if self.checks.val().unsupported_interlace {
            self.s6.d.next.addressing = Refusal::UnsupportedInterlace;
        } else if self.checks.val().invalid_rnti_type {
            self.s6.d.next.addressing = Refusal::InvalidRntiType;
        } else if self.slot_checks.val().invalid_slot {
            self.s6.d.next.addressing = Refusal::InvalidSlot;
        } else if self.checks.val().invalid_configured_grant {
            self.s6.d.next.addressing = Refusal::InvalidConfiguredGrant;
        }
        if self.checks.val().invalid_msga {
            self.s6.d.next.row = Refusal::InvalidMsga;
        } else if self.checks.val().invalid_tdra_row {
            self.s6.d.next.row = Refusal::InvalidTdraRow;
        }
        if self.symbols.placed.val().invalid_sliv {
            self.s6.d.next.pusch = Refusal::InvalidSliv;
        } else if self.symbols.placed.val().invalid_symbols {
            self.s6.d.next.pusch = Refusal::InvalidSymbols;
        } else if self.slot_checks.val().invalid_multi_pusch {
            self.s6.d.next.pusch = Refusal::InvalidMultiPusch;
        } else if self.slot_checks.val().invalid_csi {
            self.s6.d.next.pusch = Refusal::InvalidCsi;
        } else if self.slot_checks.val().k2_too_small {
            self.s6.d.next.pusch = Refusal::K2TooSmall;
        } else if self.slot_checks.val().invalid_koffset {
            self.s6.d.next.pusch = Refusal::InvalidKoffset;
        } else if self.repeated5.q.val().invalid_repetition {
            self.s6.d.next.pusch = Refusal::InvalidRepetition;
        } else if self.repeated5.q.val().invalid_symbol_pattern {
            self.s6.d.next.pusch = Refusal::InvalidSymbolPattern;
        }
        self.repeated6.d.next = self.repeated5.q.val();
        self.span6.d.next = self.symbols.placed.val();
        self.crosses6.d.next =
            self.symbols.placed.val().end > self.symbols.placed.val().slot_symbols.get_bits::<5>(0);

        comment!(
            "Clock 7: the first PUSCH alone says if the grant has one answer, for a table may change under a row."
        );
        self.settles_grant.next = (self.s6.q.val().addressing != Refusal::None)
            | self.s6.q.val().release
            | (self.s6.q.val().row != Refusal::None);
        self.s7.d.next = bits_zero::<Outcome>(0);
        self.s7.d.next.valid = self.s6.q.val().origin.valid & !self.grant_settled.q.val();
        self.s7.d.next.last = self.s6.q.val().origin.last;
        if self.s6.q.val().origin.first {
            self.grant_settled.d.next = self.settles_grant.val();
            self.s7.d.next.valid = self.s6.q.val().origin.valid;
            self.s7.d.next.last = self.s6.q.val().origin.last | self.settles_grant.val();
        }
        if self.s6.q.val().addressing != Refusal::None {
            self.s7.d.next.refusal = self.s6.q.val().addressing;
        } else if self.s6.q.val().release {
            self.s7.d.next.release = true;
        } else if self.s6.q.val().row != Refusal::None {
            self.s7.d.next.refusal = self.s6.q.val().row;
        } else {
            self.s7.d.next.refusal = self.s6.q.val().pusch;
        }

        comment!(
            "Only repetition Type B may cross the slot's end. That takes one more step, to read both slots."
        );
        self.count.next = self.repeated6.q.val().count;
        self.draft7.d.next = bits_zero::<Plan>(0);
        self.draft7.d.next.rules = self.repeated6.q.val().rules;
        self.draft7.d.next.rules.sequence.hop_gap = self.span6.q.val().hop_gap;
        self.draft7.d.next.start = self.span6.q.val().start;
        self.draft7.d.next.length = self.span6.q.val().length;
        self.draft7.d.next.end = self.span6.q.val().end.get_bits::<4>(0);
        self.draft7.d.next.empty = self.s6.q.val().origin.starts_type1;
        self.draft7.d.next.crosses = self.crosses6.q.val();
        self.draft7.d.next.later_steps = self.count.val() - bits_from::<9>(!self.crosses6.q.val());
        comment!("A nominal repetition has at most six actual ones that are sent.");
        self.s7.d.next.most_occasions = self.count.val();
        if self.repeated6.q.val().rules.sequence.type_b {
            self.s7.d.next.most_occasions =
                ((self.count.val() & 63) << 2) + ((self.count.val() & 63) << 1);
        }

        comment!("Clocks 8 and 9: a plan without occasions is one empty step.");
        self.s8.d.next = self.s7.q.val();
        self.draft8.d.next = self.draft7.q.val();
        self.draft8.d.next.empty = (self.s7.q.val().refusal != Refusal::None)
            | self.s7.q.val().release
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
