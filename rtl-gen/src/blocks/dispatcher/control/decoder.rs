//! What a command comes to.

use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::blocks::parts::{build, constant};
use crate::layout::{CommandRecord, Operation};
use pusch_hdl::prelude::*;

record! {
    /// How the waiting command stands.
    struct CommandChecks {
        no_such_ue: Bit,
        no_such_slot: Bit,
        /// Its slot is the coming one.
        on_time: Bit,
        /// Its slot has passed.
        behind: Bit,
        /// Its slot is four frames ahead or more.
        far: Bit,
        /// It has the numerology of the ticks.
        same_numerology: Bit,
    }

    /// What the waiting command comes to. With no bit set it is a bad command.
    pub(super) struct Action {
        starts: Bit,
        /// A `Start` while the dispatcher runs, or a tick that `skips` too many slots to walk them.
        sets_clock: Bit,
        lists: Bit,
        /// A tick that is ahead of the coming slot.
        skips: Bit,
        stale: Bit,
        cancels: Bit,
        ends_bundle: Bit,
        advances_timing: Bit,
        releases: Bit,
    }
}

/// Three clocks from a command to its action: its distance from the coming slot, the checks, and
/// the choice.
#[derive(LogicBlock)]
pub(super) struct Decoder {
    pub clock: Signal<In, Clock>,
    pub command: Signal<In, CommandRecord>,
    pub running: Signal<In, Bit>,
    pub numerology: Signal<In, Bits<2>>,
    pub now: Signal<In, SlotNumber>,
    pub decoded: Signal<Out, Action>,
    /// The command names the coming slot.
    pub on_time: Signal<Out, Bit>,
    contexts: Constant<Bits<9>>,
    /// The whole frames from the coming slot to that of the command, modulo 1024.
    frames_ahead: DFF<Bits<10>>,
    checks: DFF<CommandChecks>,
    action: DFF<Action>,
    asked: Signal<Local, SlotNumber>,
    slot_numerology: Signal<Local, Bits<2>>,
    ticks: Signal<Local, Bit>,
    addresses_ue: Signal<Local, Bit>,
}

impl Decoder {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            contexts: constant(parameters.contexts()),
            ..clock, command, running, numerology, now, decoded, on_time, frames_ahead, checks,
            action, asked, slot_numerology, ticks, addresses_ue
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module command_decoder: what a command comes to, given the time");
        dff_setup!(self, clock, frames_ahead, checks, action);

        self.asked.next.sfn = self.command.val().sfn;
        self.asked.next.slot = self.command.val().slot;
        self.slot_numerology.next = self.command.val().numerology;
        if self.running.val() {
            self.slot_numerology.next = self.numerology.val();
        }
        self.checks.d.next.no_such_ue = self.command.val().ue >= self.contexts.val();
        self.checks.d.next.no_such_slot =
            (self.asked.val().slot >> self.slot_numerology.val()) >= 10;
        self.checks.d.next.on_time = self.asked.val() == self.now.val();
        self.frames_ahead.d.next =
            (bits_pack::<17>(self.asked.val()) - bits_pack::<17>(self.now.val())).get_bits::<10>(7);
        self.checks.d.next.behind = self.frames_ahead.q.val().get_bit(9);
        self.checks.d.next.far = self.frames_ahead.q.val().get_bits::<7>(2).any();
        self.checks.d.next.same_numerology = self.command.val().numerology == self.numerology.val();

        self.ticks.next = self.command.val().operation == Operation::Tick;
        self.addresses_ue.next = self.running.val() & !self.checks.q.val().no_such_ue;
        self.action.d.next = bits_zero::<Action>(0);
        if !self.running.val() | self.checks.q.val().no_such_slot | self.checks.q.val().behind {
            self.action.d.next.stale = self.ticks.val();
        } else {
            self.action.d.next.lists = self.ticks.val() & self.checks.q.val().on_time;
            self.action.d.next.skips = self.ticks.val() & !self.checks.q.val().on_time;
            self.action.d.next.sets_clock = self.ticks.val() & self.checks.q.val().far;
        }
        match self.command.val().operation {
            Operation::Start => {
                self.action.d.next.starts = !self.running.val() & !self.checks.q.val().no_such_slot;
                self.action.d.next.sets_clock = self.running.val()
                    & !self.checks.q.val().no_such_slot
                    & self.checks.q.val().same_numerology;
            }
            Operation::Cancel => self.action.d.next.cancels = self.addresses_ue.val(),
            Operation::EndBundle => self.action.d.next.ends_bundle = self.addresses_ue.val(),
            Operation::TimingAdvance => {
                self.action.d.next.advances_timing = self.addresses_ue.val()
            }
            Operation::Release => self.action.d.next.releases = self.addresses_ue.val(),
            _ => {}
        }
        self.decoded.next = self.action.q.val();
        self.on_time.next = self.checks.q.val().on_time;
    }
}
