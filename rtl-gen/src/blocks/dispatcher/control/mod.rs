//! Carries out the commands, one at a time, and keeps the time.

mod decoder;
mod orders;
mod slot_clock;
mod states;

use self::decoder::{Action, Decoder};
use self::orders::OrderGiver;
pub(super) use self::orders::Orders;
use self::slot_clock::SlotClock;
use self::states::{State, States};
use super::sweeper::Purpose;
use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::blocks::parts::build;
use crate::layout::{CommandRecord, Operation};
use pusch_hdl::prelude::*;

/// A command waits for the grants before it, and those after it wait for the command. So the filer,
/// the sweeper and the configured grants never work at the same time.
#[derive(LogicBlock)]
pub(super) struct Control {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Set from the first clock of reset, one before `rst`.
    pub rst_now: Signal<In, Bit>,
    pub command_valid: Signal<In, Bit>,
    pub command_data: Signal<In, CommandRecord>,
    pub command_ready: Signal<Out, Bit>,
    /// The grant port must take nothing from the next clock on.
    pub pause: Signal<Out, Bit>,
    /// The port holds a grant.
    pub grant_waits: Signal<In, Bit>,
    /// Grants may pass.
    pub open: Signal<Out, Bit>,
    /// An activation or a release passes.
    pub activation_passes: Signal<In, Bit>,
    /// The last answer was not a refusal.
    pub accepted: Signal<In, Bit>,
    /// The last answer was a release.
    pub released: Signal<In, Bit>,
    /// Every request is answered, and every record has left.
    pub quiet: Signal<In, Bit>,
    pub room: Signal<In, Bit>,
    /// The consumer has left a record waiting.
    pub stalled: Signal<In, Bit>,
    pub sweeper_busy: Signal<In, Bit>,
    /// The configured grants, the cancellations or housekeeping are at work.
    pub others_busy: Signal<In, Bit>,
    pub wants_release: Signal<Out, Bit>,
    pub takes_release: Signal<In, Bit>,
    pub command: Signal<Out, CommandRecord>,
    pub reading: Signal<Out, Bit>,
    pub purpose: Signal<Out, Purpose>,
    pub orders: Signal<Out, Orders>,
    pub listing: Signal<Out, Bit>,
    /// The list is only the mark of a stale tick.
    pub stale: Signal<Out, Bit>,
    pub running: Signal<Out, Bit>,
    pub numerology: Signal<Out, Bits<2>>,
    pub now: Signal<Out, SlotNumber>,
    pub busy: Signal<Out, Bit>,
    ready: DFF<Bit>,
    pending: DFF<Bit>,
    /// The waiting command is done once everything has finished.
    completes: DFF<Bit>,
    held: DFF<CommandRecord>,
    takes: Signal<Local, Bit>,
    state: Signal<Local, State>,
    action: Signal<Local, Action>,
    decoder: Decoder,
    states: States,
    slot_clock: SlotClock,
    order_giver: OrderGiver,
}

impl Control {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            decoder: Decoder::new(parameters),
            states: States::new(),
            ..clock, rst, rst_now, command_valid, command_data, command_ready, pause, grant_waits,
            open, activation_passes, accepted, released, quiet, room, stalled, sweeper_busy,
            others_busy, wants_release, takes_release, command, reading, purpose, orders, listing,
            stale, running, numerology, now, busy, ready, pending, completes, held, takes, state,
            action, slot_clock, order_giver
        }
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module control: carries out the commands of the dispatcher, and keeps its time");
        dff_setup!(self, clock, ready, pending, completes, held);
        clock!(self, clock, decoder, states, slot_clock, order_giver);

        self.state.next = self.states.current.val();
        self.action.next = self.decoder.decoded.val();

        comment!("The port holds one command. Grants are paused until it is done.");
        self.takes.next = self.command_valid.val() & self.ready.q.val();
        self.pause.next = self.takes.val() | self.pending.q.val();
        self.ready.d.next = !self.pause.val() & !self.rst.val() & !self.rst_now.val();
        if self.ready.q.val() {
            self.held.d.next = self.command_data.val();
            self.pending.d.next = self.command_valid.val();
        }
        if self.state.val().decoding {
            comment!("A tick that is ahead stays pending while the slots before it are dropped.");
            self.completes.d.next = !self.action.val().skips;
        }
        if self.states.finishes.val() {
            self.completes.d.next = false;
            if self.completes.q.val() {
                self.pending.d.next = false;
            }
        }
        self.command_ready.next = self.ready.q.val();
        self.command.next = self.held.q.val();

        self.slot_clock.rst.next = self.rst.val();
        self.slot_clock.command.next = self.command.val();
        self.slot_clock.starts.next = self.state.val().decoding & self.action.val().starts;
        self.slot_clock.sets.next = self.state.val().decoding & self.action.val().sets_clock;
        self.slot_clock.advances.next =
            self.state.val().ticking & (self.order_giver.purpose.val() != Purpose::DropPassed);
        self.running.next = self.slot_clock.running.val();
        self.numerology.next = self.slot_clock.numerology.val();
        self.now.next = self.slot_clock.now.val();
        self.decoder.command.next = self.command.val();
        self.decoder.running.next = self.running.val();
        self.decoder.numerology.next = self.numerology.val();
        self.decoder.now.next = self.now.val();

        self.states.rst.next = self.rst.val();
        self.states.pending.next = self.pending.q.val();
        self.states.action.next = self.action.val();
        self.states.running.next = self.running.val();
        self.states.grant_waits.next = self.grant_waits.val();
        self.states.activation_passes.next = self.activation_passes.val();
        self.states.quiet.next = self.quiet.val();
        self.states.room.next = self.room.val();
        self.states.sweeper_busy.next = self.sweeper_busy.val();
        self.states.others_busy.next = self.others_busy.val();
        self.states.takes_release.next = self.takes_release.val();
        self.listing.next = self.states.listing.val();
        self.stale.next = self.states.stale.val();
        self.open.next = self.state.val().open;
        self.reading.next = self.state.val().reading;
        self.wants_release.next = self.state.val().releasing;
        self.busy.next = self.pending.q.val() | !self.state.val().open;

        self.order_giver.rst.next = self.rst.val();
        self.order_giver.state.next = self.state.val();
        self.order_giver.action.next = self.action.val();
        self.order_giver.on_time.next = self.decoder.on_time.val();
        self.order_giver.activation_answered.next = self.states.activation_answered.val();
        self.order_giver.accepted.next = self.accepted.val();
        self.order_giver.released.next = self.released.val();
        self.order_giver.room.next = self.room.val();
        self.order_giver.stalled.next = self.stalled.val();
        self.order_giver.tick_pending.next =
            self.pending.q.val() & (self.held.q.val().operation == Operation::Tick);
        self.purpose.next = self.order_giver.purpose.val();
        self.orders.next = self.order_giver.orders.val();

        if self.rst.val() {
            self.pending.d.next = false;
            self.completes.d.next = false;
        }
    }
}
