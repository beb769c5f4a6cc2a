//! Available slot counting [214 6.1.2.1].

use super::SlotAttributes;
use super::lost_symbols::LostSymbols;
use super::nominal_windows::NominalWindows;
use super::slot_maps::Mapped;
use super::walker::Step;
use crate::blocks::items::SequenceRules;
use crate::layout::Omission;
use pusch_hdl::prelude::*;

record! {
    /// A step that has been judged. One that is skipped has no symbols.
    pub(super) struct Counted {
        valid: Bit,
        first: Bit,
        last: Bit,
        /// The search for a first slot has been given up.
        no_available_slot: Bit,
        head: Bits<14>,
        tail: Bits<14>,
        /// The symbols of the slot that may not be used.
        invalid: Bits<14>,
        omitted: Omission,
        nominal: Bits<5>,
        slot: SlotAttributes,
        rules: SequenceRules,
    }
}

/// One advancing clock from a mapped step to a counted one.
///
/// The walker cannot wait to hear whether a slot counts, so it runs on, and `enough` stops it. That
/// wastes the four steps in between, and keeps the maps' latency out of every other clock.
#[derive(LogicBlock, Default)]
pub(super) struct SlotCounter {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub upcoming: Signal<In, Step>,
    pub mapped: Signal<In, Mapped>,
    pub enough: Signal<Out, Bit>,
    pub counted: Signal<Out, Counted>,
    result: DFF<Counted>,
    done: DFF<Bit>,
    /// The slots to count after the next one.
    wanted: DFF<Bits<5>>,
    /// The slots, this one included, before the period ends or the search is given up.
    allowed: DFF<Bits<13>>,
    at_limit: DFF<Bit>,
    found: DFF<Bit>,
    /// The step before this one counted.
    just_found: DFF<Bit>,
    nominal: DFF<Bits<5>>,
    step: Signal<Local, Step>,
    skipped: Signal<Local, Bit>,
    gives_up: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    lost: LostSymbols,
    windows: NominalWindows,
}

impl Logic for SlotCounter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_counter: counts the available slots");
        dff_setup!(self, clock, result, done, wanted, allowed, at_limit, found);
        dff_setup!(self, clock, just_found, nominal);
        clock!(self, clock, windows);

        comment!("Msg3 skips by the common TDD configuration alone [213 8.3].");
        self.step.next = self.mapped.val().step;
        self.skipped.next = self.step.val().plan.rules.slots.skips
            & (self.mapped.val().ssb_skips
                | self.mapped.val().meets_common_downlink
                | (self.mapped.val().meets_downlink & !self.step.val().plan.rules.slots.msg3));
        self.gives_up.next = self.at_limit.q.val()
            & self.skipped.val()
            & !self.just_found.q.val()
            & !self.step.val().plan.rules.slots.configured;
        self.ends.next = self.step.val().plan.rules.slots.skips
            & ((!self.skipped.val() & !self.wanted.q.val().any())
                | self.gives_up.val()
                | (self.at_limit.q.val() & self.step.val().plan.rules.slots.configured));

        self.lost.mapped.next = self.mapped.val();
        self.windows.advance.next = self.advance.val();
        self.windows.step.next = self.step.val();
        self.windows.skipped.next = self.skipped.val();
        self.windows.restarts.next = self.upcoming.val().first;

        if self.advance.val() {
            self.done.d.next = self.step.val().valid & !self.done.q.val() & self.ends.val();
            self.result.d.next.valid = self.step.val().valid & !self.done.q.val();
            self.result.d.next.first = self.step.val().first;
            self.result.d.next.last = self.step.val().last | self.ends.val();
            self.result.d.next.no_available_slot = self.gives_up.val() & !self.found.q.val();
            self.result.d.next.head = self.mapped.val().head;
            self.result.d.next.tail = self.mapped.val().tail;
            self.result.d.next.nominal = self.nominal.q.val();
            self.result.d.next.rules = self.step.val().plan.rules.sequence;
            self.result.d.next.slot.number = self.step.val().slot;
            self.result.d.next.slot.second_hop = self.mapped.val().second_hop;
            self.result.d.next.slot.receiving = self.mapped.val().receiving;
            self.result.d.next.slot.window = self.windows.window_now.val();
            self.result.d.next.slot.distance = self.windows.distance_now.val();
            self.result.d.next.invalid = self.lost.invalid.val();
            self.result.d.next.omitted = self.lost.omitted.val();
            if self.skipped.val() {
                self.result.d.next.tail = 0.into();
            }

            self.allowed.d.next = self.allowed.q.val() - 1;
            self.at_limit.d.next = self.allowed.q.val() == 2;
            if !self.skipped.val() & !self.step.val().idle {
                self.found.d.next = true;
                self.wanted.d.next = self.wanted.q.val() - 1;
                self.nominal.d.next = self.nominal.q.val() + 1;
                if self.step.val().plan.rules.sequence.candidates
                    & (self.nominal.q.val() == self.step.val().plan.rules.sequence.last_repetition)
                {
                    self.nominal.d.next = 0.into();
                }
            }

            comment!(
                "Every map repeats within 160 ms, so no search is longer, even if the map is rewritten meanwhile."
            );
            self.just_found.d.next = !self.skipped.val() & !self.upcoming.val().first;
            if self.upcoming.val().first
                | (self.just_found.q.val() & !self.step.val().plan.rules.slots.configured)
            {
                self.allowed.d.next =
                    bits::<13>(160) << self.upcoming.val().plan.rules.slots.numerology;
                self.at_limit.d.next = false;
            }

            comment!("The counts start afresh one clock ahead of a plan.");
            if self.upcoming.val().first {
                self.wanted.d.next = self.upcoming.val().plan.later_steps.get_bits::<5>(0);
                if self.upcoming.val().plan.rules.slots.configured {
                    comment!(
                        "The period holds the bundle, so one that skips has two slots or more."
                    );
                    self.allowed.d.next = self.upcoming.val().plan.rules.slots.period;
                }
                self.found.d.next = false;
                self.nominal.d.next = 0.into();
            }
        }
        self.enough.next = self.done.q.val();
        self.counted.next = self.result.q.val();

        if self.rst.val() {
            self.done.d.next = false;
        }
    }
}
