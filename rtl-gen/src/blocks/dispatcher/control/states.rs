//! The states that a command, or an activation, goes through.

use super::decoder::Action;
use crate::blocks::parts::build;
use pusch_hdl::prelude::*;

/// The clocks that a state lasts before it trusts the idle flags and `quiet`. Its order is a register,
/// the block that gets it takes one or two clocks to show as busy, and the flags are registers too.
/// The decoder's three clocks fit in as well.
const SETTLING_CLOCKS: usize = 4;

record! {
    /// One bit is set. A code would put a decoder in front of every decision.
    pub(super) struct State {
        /// After reset: free every entry.
        preparing: Bit,
        /// Grants pass.
        open: Bit,
        /// An activation is in the resolver.
        activating: Bit,
        /// A command is compared with the time, and its UE's mask is read.
        reading: Bit,
        decoding: Bit,
        sweeping: Bit,
        /// The mark that ends a list waits for room.
        closing: Bit,
        /// The list is going out.
        draining: Bit,
        ticking: Bit,
        /// Housekeeping has been asked to release a UE.
        releasing: Bit,
        /// Waiting for all that has been started.
        finishing: Bit,
    }
}

/// Moves on when the blocks that a state has set going have come to rest.
#[derive(LogicBlock)]
pub(super) struct States {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// A command waits.
    pub pending: Signal<In, Bit>,
    pub action: Signal<In, Action>,
    pub running: Signal<In, Bit>,
    /// The port holds a grant.
    pub grant_waits: Signal<In, Bit>,
    /// An activation or a release passes.
    pub activation_passes: Signal<In, Bit>,
    /// Every request is answered, and every record has left.
    pub quiet: Signal<In, Bit>,
    pub room: Signal<In, Bit>,
    pub sweeper_busy: Signal<In, Bit>,
    /// The configured grants, the cancellations or housekeeping are at work.
    pub others_busy: Signal<In, Bit>,
    pub takes_release: Signal<In, Bit>,
    pub current: Signal<Out, State>,
    pub activation_answered: Signal<Out, Bit>,
    /// All that the last state started has ended.
    pub finishes: Signal<Out, Bit>,
    pub listing: Signal<Out, Bit>,
    /// The list is only the mark of a stale tick.
    pub stale: Signal<Out, Bit>,
    state: DFF<State>,
    sweeper_idle: DFF<Bit>,
    all_idle: DFF<Bit>,
    lists: DFF<Bit>,
    lists_stale: DFF<Bit>,
    settled: Signal<Local, State>,
    earlier: Delay<State>,
}

impl States {
    pub fn new() -> Self {
        build! {
            earlier: Delay::new(SETTLING_CLOCKS),
            ..clock, rst, pending, action, running, grant_waits, activation_passes, quiet, room,
            sweeper_busy, others_busy, takes_release, current, activation_answered, finishes,
            listing, stale, state, sweeper_idle, all_idle, lists, lists_stale, settled
        }
    }
}

impl Logic for States {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module command_states: the states that a command, or an activation, goes through"
        );
        dff_setup!(self, clock, state, sweeper_idle, all_idle, lists);
        dff_setup!(self, clock, lists_stale);
        clock!(self, clock, earlier);

        self.sweeper_idle.d.next = !self.sweeper_busy.val();
        self.all_idle.d.next = !self.sweeper_busy.val() & !self.others_busy.val();
        self.earlier.d.next = self.state.q.val();
        self.settled.next = bits_unpack::<State>(
            bits_pack::<32>(self.state.q.val()) & bits_pack::<32>(self.earlier.q.val()),
        );

        self.activation_answered.next = self.settled.val().activating & self.quiet.val();
        self.finishes.next = self.settled.val().finishing & self.all_idle.q.val();

        if self.state.q.val().preparing {
            self.state.d.next.preparing = false;
            self.state.d.next.finishing = true;
        }
        if self.state.q.val().open {
            if self.activation_passes.val() & self.running.val() {
                self.state.d.next.open = false;
                self.state.d.next.activating = true;
            }
            if self.pending.val() & !self.grant_waits.val() & self.quiet.val() {
                self.state.d.next.open = false;
                self.state.d.next.reading = true;
            }
        }
        if self.activation_answered.val() {
            self.state.d.next.activating = false;
            self.state.d.next.finishing = true;
        }
        self.state.d.next.decoding = self.settled.val().reading;
        if self.settled.val().reading {
            self.state.d.next.reading = false;
        }
        if self.state.q.val().decoding {
            self.lists.d.next = self.action.val().lists | self.action.val().stale;
            self.lists_stale.d.next = self.action.val().stale;
            if self.action.val().lists | self.action.val().skips | self.action.val().sets_clock {
                self.state.d.next.sweeping = true;
            } else if self.action.val().stale {
                self.state.d.next.closing = true;
            } else if self.action.val().releases {
                self.state.d.next.releasing = true;
            } else {
                self.state.d.next.finishing = true;
            }
        }
        self.state.d.next.ticking = false;
        if self.settled.val().sweeping & self.sweeper_idle.q.val() {
            self.state.d.next.sweeping = false;
            if self.lists.q.val() {
                self.state.d.next.closing = true;
            } else {
                self.state.d.next.ticking = true;
            }
        }
        if self.state.q.val().closing & self.room.val() {
            self.state.d.next.closing = false;
            self.state.d.next.draining = true;
        }
        if self.settled.val().draining & self.quiet.val() {
            self.lists.d.next = false;
            self.lists_stale.d.next = false;
            self.state.d.next.draining = false;
            if self.lists_stale.q.val() {
                self.state.d.next.finishing = true;
            } else {
                self.state.d.next.ticking = true;
            }
        }
        if self.state.q.val().ticking {
            self.state.d.next.finishing = true;
        }
        if self.state.q.val().releasing & self.takes_release.val() {
            self.state.d.next.releasing = false;
            self.state.d.next.finishing = true;
        }
        if self.finishes.val() {
            self.state.d.next.finishing = false;
            self.state.d.next.open = true;
        }
        self.current.next = self.state.q.val();
        self.listing.next = self.lists.q.val();
        self.stale.next = self.lists_stale.q.val();

        if self.rst.val() {
            self.state.d.next = bits_zero::<State>(0);
            self.state.d.next.preparing = true;
            self.lists.d.next = false;
            self.lists_stale.d.next = false;
        }
    }
}
