//! One step for each slot, nominal repetition or candidate of a plan [214 6.1.2.1, 6.1.2.3].

use crate::blocks::items::{Plan, SlotNumber};
use pusch_hdl::prelude::*;

record! {
    /// Symbols `start` to `end` of a slot. A step that `straddles` starts in the slot before.
    pub(super) struct Step {
        valid: Bit,
        first: Bit,
        /// Known to be the last. A walk that skips slots does not know: the counter ends it.
        last: Bit,
        /// The step has no symbols: it is the only one of an empty plan, or reads the slot that a straddling first repetition starts in.
        idle: Bit,
        /// The slot is not that of the step before.
        moved: Bit,
        straddles: Bit,
        slot: SlotNumber,
        start: Bits<4>,
        /// One past the last symbol.
        end: Bits<4>,
        plan: Plan,
    }
}

/// Makes one step a clock, with no gap between plans.
///
/// A step is in the slot where its nominal repetition ends. If it straddles, the step before it was
/// in the slot where it starts, so each step reads just one slot.
#[derive(LogicBlock, Default)]
pub(super) struct Walker {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub plan: Signal<In, Plan>,
    pub takes: Signal<Out, Bit>,
    /// The counter has all the slots that the plan needs.
    pub enough: Signal<In, Bit>,
    pub step: Signal<Out, Step>,
    now: DFF<Step>,
    /// The step is the last, or there is none.
    free: DFF<Bit>,
    later_steps: DFF<Bits<9>>,
    /// The candidates that the slot still has, this one included.
    in_slot: DFF<Bits<3>>,
    /// The symbols of a slot, less L.
    slack: DFF<Bits<4>>,
    slot_symbols: Signal<Local, Bits<4>>,
    moves: Signal<Local, Bit>,
    frame_ends: Signal<Local, Bit>,
}

impl Logic for Walker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module walker: one step for each slot, nominal repetition or candidate");
        dff_setup!(self, clock, now, free, later_steps, in_slot, slack);

        self.moves.next = !self.in_slot.q.val().get_bits::<2>(1).any();
        if self.now.q.val().plan.rules.sequence.type_b {
            self.moves.next = self.now.q.val().end > self.slack.q.val();
        }
        match self.now.q.val().plan.rules.slots.numerology.index() {
            0 => self.frame_ends.next = (self.now.q.val().slot.slot & 9) == 9,
            1 => self.frame_ends.next = (self.now.q.val().slot.slot & 19) == 19,
            2 => self.frame_ends.next = (self.now.q.val().slot.slot & 39) == 39,
            _ => self.frame_ends.next = (self.now.q.val().slot.slot & 79) == 79,
        }
        self.slot_symbols.next = 14.into();
        if self.plan.val().rules.sequence.extended_cp {
            self.slot_symbols.next = 12.into();
        }

        self.takes.next = self.advance.val() & (self.free.q.val() | self.enough.val());
        if self.takes.val() {
            comment!("The first step of the next plan.");
            self.now.d.next.valid = self.valid.val();
            self.now.d.next.plan = self.plan.val();
            self.now.d.next.first = true;
            self.now.d.next.last = self.plan.val().single_step;
            self.now.d.next.idle = self.plan.val().empty | self.plan.val().crosses;
            self.now.d.next.moved = true;
            self.now.d.next.straddles = false;
            self.now.d.next.slot = self.plan.val().slot;
            self.now.d.next.start = self.plan.val().start;
            self.now.d.next.end = self.plan.val().end;
            if self.plan.val().crosses {
                self.now.d.next.end = self.plan.val().start;
            }
            self.free.d.next = !self.valid.val() | self.plan.val().single_step;
            self.later_steps.d.next = self.plan.val().later_steps;
            self.in_slot.d.next = self.plan.val().rules.puschs_in_slot;
            self.slack.d.next = self.slot_symbols.val() - self.plan.val().length;
        } else if self.advance.val() {
            comment!(
                "The next step: straight after this one, or on the same symbols of the next slot."
            );
            self.now.d.next.first = false;
            self.now.d.next.idle = false;
            self.now.d.next.last =
                (self.later_steps.q.val() == 1) & !self.now.q.val().plan.rules.slots.skips;
            self.free.d.next =
                (self.later_steps.q.val() == 1) & !self.now.q.val().plan.rules.slots.skips;
            self.later_steps.d.next = self.later_steps.q.val() - 1;
            self.now.d.next.moved = self.moves.val();
            self.now.d.next.straddles = false;
            self.now.d.next.start = self.now.q.val().end;
            self.now.d.next.end = self.now.q.val().end + self.now.q.val().plan.length;
            self.in_slot.d.next = self.in_slot.q.val() - 1;
            if self.moves.val() {
                self.now.d.next.slot.slot = self.now.q.val().slot.slot + 1;
                if self.frame_ends.val() {
                    self.now.d.next.slot.slot = 0.into();
                    self.now.d.next.slot.sfn = self.now.q.val().slot.sfn + 1;
                }
                self.in_slot.d.next = self.now.q.val().plan.rules.puschs_in_slot;
                if self.now.q.val().plan.rules.sequence.type_b {
                    self.now.d.next.end = self.now.q.val().end - self.slack.q.val();
                    self.now.d.next.straddles = true;
                    if (self.now.q.val().end == 14)
                        | (self.now.q.val().plan.rules.sequence.extended_cp
                            & (self.now.q.val().end == 12))
                    {
                        self.now.d.next.straddles = false;
                        self.now.d.next.start = 0.into();
                    }
                } else {
                    self.now.d.next.start = self.now.q.val().plan.start;
                    self.now.d.next.end = self.now.q.val().plan.end;
                }
            }
        }
        self.step.next = self.now.q.val();

        if self.rst.val() {
            self.free.d.next = true;
        }
    }
}
