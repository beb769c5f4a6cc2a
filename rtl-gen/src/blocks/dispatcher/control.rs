//! Carries out the commands, one at a time, and keeps the time.

use super::configured_grants::Task;
use super::sweeper::Errand;
use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::blocks::parts::{build, constant};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// One bit is set. A code would put a decoder in front of every decision.
    struct State {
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

    /// The one-clock signals that set the other blocks going.
    pub(super) struct Orders {
        sweep: Bit,
        task_for_grants: Task,
        add_cancellation: Bit,
        forget_cancellation: Bit,
        clear_cancellations: Bit,
        /// Send the mark that ends a list.
        close: Bit,
        skipped_tick: Bit,
        delayed_tick: Bit,
        bad_command: Bit,
    }

    /// How the waiting command stands.
    struct Standing {
        no_such_ue: Bit,
        no_such_slot: Bit,
        /// Its slot is the coming one.
        on_time: Bit,
        /// Its slot has passed, or is four frames ahead or more.
        out_of_reach: Bit,
        /// It has the numerology of the ticks.
        same_numerology: Bit,
    }

    /// What the waiting command comes to. At most one bit is set; with none it is a bad command.
    struct Meaning {
        starts: Bit,
        /// A `Start` while the dispatcher runs.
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
    pub errand: Signal<Out, Errand>,
    pub orders: Signal<Out, Orders>,
    pub listing: Signal<Out, Bit>,
    /// The list is only the mark of a stale tick.
    pub stale: Signal<Out, Bit>,
    pub running: Signal<Out, Bit>,
    pub numerology: Signal<Out, Bits<2>>,
    pub now: Signal<Out, SlotNumber>,
    pub busy: Signal<Out, Bit>,
    contexts: Constant<Bits<9>>,
    state: DFF<State>,
    sweeper_idle: DFF<Bit>,
    all_idle: DFF<Bit>,
    meaning: DFF<Meaning>,
    ready: DFF<Bit>,
    pending: DFF<Bit>,
    /// The waiting command is done once everything has finished.
    completes: DFF<Bit>,
    held: DFF<CommandRecord>,
    /// The whole frames from the coming slot to that of the command, modulo 1024.
    frames_ahead: DFF<Bits<10>>,
    standing: DFF<Standing>,
    sweeps_for: DFF<Errand>,
    given: DFF<Orders>,
    lists: DFF<Bit>,
    lists_stale: DFF<Bit>,
    /// The waiting command is a tick, and has been counted as delayed.
    tick_delayed: DFF<Bit>,
    started: DFF<Bit>,
    tick_numerology: DFF<Bits<2>>,
    coming: DFF<SlotNumber>,
    frame_ends: DFF<Bit>,
    takes: Signal<Local, Bit>,
    settled: Signal<Local, State>,
    ticks: Signal<Local, Bit>,
    addresses_ue: Signal<Local, Bit>,
    asked: Signal<Local, SlotNumber>,
    slot_numerology: Signal<Local, Bits<2>>,
    /// The state four clocks ago: the time that the idle flags and `quiet` need to follow an order.
    earlier: Delay<State>,
}

impl Control {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            contexts: constant(parameters.contexts()),
            earlier: Delay::new(4),
            ..clock, rst, rst_now, command_valid, command_data, command_ready, pause, grant_waits,
            open, activation_passes, accepted, released, quiet, room, sweeper_busy, others_busy,
            wants_release, takes_release, command, errand, orders, listing, stale, running,
            numerology, now, busy, state, sweeper_idle, all_idle, meaning, ready, pending, completes, held,
            standing, sweeps_for, given, lists, lists_stale, tick_delayed, started, tick_numerology,
            coming, frame_ends, takes, settled, asked, slot_numerology, ticks, addresses_ue,
            stalled, reading, frames_ahead
        }
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module control: carries out the commands of the dispatcher, and keeps its time");
        dff_setup!(
            self,
            clock,
            state,
            sweeper_idle,
            all_idle,
            meaning,
            ready,
            pending,
            completes,
            held,
            standing
        );
        dff_setup!(
            self,
            clock,
            sweeps_for,
            given,
            lists,
            lists_stale,
            tick_delayed,
            started
        );
        dff_setup!(
            self,
            clock,
            tick_numerology,
            coming,
            frame_ends,
            frames_ahead
        );
        clock!(self, clock, earlier);

        comment!("The port holds one command. Grants are paused until it is done.");
        self.takes.next = self.command_valid.val() & self.ready.q.val();
        self.pause.next = self.takes.val() | self.pending.q.val();
        self.ready.d.next = !self.pause.val() & !self.rst.val() & !self.rst_now.val();
        if self.ready.q.val() {
            self.held.d.next = self.command_data.val();
            self.pending.d.next = self.command_valid.val();
        }

        self.asked.next.sfn = self.held.q.val().sfn;
        self.asked.next.slot = self.held.q.val().slot;
        self.slot_numerology.next = self.held.q.val().numerology;
        if self.started.q.val() {
            self.slot_numerology.next = self.tick_numerology.q.val();
        }
        self.standing.d.next.no_such_ue = self.held.q.val().ue >= self.contexts.val();
        self.standing.d.next.no_such_slot =
            (self.asked.val().slot >> self.slot_numerology.val()) >= 10;
        self.standing.d.next.on_time = self.asked.val() == self.coming.q.val();
        self.frames_ahead.d.next = (bits_pack::<17>(self.asked.val())
            - bits_pack::<17>(self.coming.q.val()))
        .get_bits::<10>(7);
        self.standing.d.next.out_of_reach = self.frames_ahead.q.val().get_bits::<8>(2).any();
        self.standing.d.next.same_numerology =
            self.held.q.val().numerology == self.tick_numerology.q.val();
        self.frame_ends.d.next =
            self.coming.q.val().slot == !(bits::<7>(0x76) << self.tick_numerology.q.val());

        self.ticks.next = self.held.q.val().operation == Operation::Tick;
        self.addresses_ue.next = self.started.q.val() & !self.standing.q.val().no_such_ue;
        self.meaning.d.next = bits_zero::<Meaning>(0);
        if !self.started.q.val()
            | self.standing.q.val().no_such_slot
            | self.standing.q.val().out_of_reach
        {
            self.meaning.d.next.stale = self.ticks.val();
        } else {
            self.meaning.d.next.lists = self.ticks.val() & self.standing.q.val().on_time;
            self.meaning.d.next.skips = self.ticks.val() & !self.standing.q.val().on_time;
        }
        match self.held.q.val().operation {
            Operation::Start => {
                self.meaning.d.next.starts =
                    !self.started.q.val() & !self.standing.q.val().no_such_slot;
                self.meaning.d.next.sets_clock = self.started.q.val()
                    & !self.standing.q.val().no_such_slot
                    & self.standing.q.val().same_numerology;
            }
            Operation::Cancel => self.meaning.d.next.cancels = self.addresses_ue.val(),
            Operation::EndBundle => self.meaning.d.next.ends_bundle = self.addresses_ue.val(),
            Operation::TimingAdvance => {
                self.meaning.d.next.advances_timing = self.addresses_ue.val()
            }
            Operation::Release => self.meaning.d.next.releases = self.addresses_ue.val(),
            _ => {}
        }

        self.sweeper_idle.d.next = !self.sweeper_busy.val();
        self.all_idle.d.next = !self.sweeper_busy.val() & !self.others_busy.val();
        self.earlier.d.next = self.state.q.val();
        self.settled.next = bits_unpack::<State>(
            bits_pack::<32>(self.state.q.val()) & bits_pack::<32>(self.earlier.q.val()),
        );

        self.given.d.next = bits_zero::<Orders>(0);
        if self.state.q.val().preparing {
            self.sweeps_for.d.next = Errand::FreeAll;
            self.given.d.next.sweep = true;
            self.given.d.next.clear_cancellations = true;
            self.state.d.next.preparing = false;
            self.state.d.next.finishing = true;
        }
        if self.state.q.val().open {
            if self.activation_passes.val() & self.started.q.val() {
                self.state.d.next.open = false;
                self.state.d.next.activating = true;
            }
            if self.pending.q.val() & !self.grant_waits.val() & self.quiet.val() {
                self.state.d.next.open = false;
                self.state.d.next.reading = true;
            }
        }
        if self.settled.val().activating & self.quiet.val() {
            self.state.d.next.activating = false;
            self.state.d.next.finishing = true;
            if self.released.val() {
                self.given.d.next.task_for_grants = Task::Deactivate;
            } else if self.accepted.val() {
                self.given.d.next.task_for_grants = Task::Activate;
            }
        }
        self.state.d.next.decoding = self.settled.val().reading;
        if self.settled.val().reading {
            self.state.d.next.reading = false;
        }
        if self.state.q.val().decoding {
            comment!("A tick that is ahead stays pending while the slots before it are dropped.");
            self.completes.d.next = !self.meaning.q.val().skips;
            self.lists.d.next = self.meaning.q.val().lists | self.meaning.q.val().stale;
            self.lists_stale.d.next = self.meaning.q.val().stale;
            self.given.d.next.skipped_tick = self.meaning.q.val().skips;
            self.given.d.next.add_cancellation = self.meaning.q.val().cancels;
            self.given.d.next.bad_command =
                self.meaning.q.val().stale | !bits_pack::<9>(self.meaning.q.val()).any();
            if self.meaning.q.val().starts {
                self.started.d.next = true;
                self.tick_numerology.d.next = self.held.q.val().numerology;
                self.coming.d.next = self.asked.val();
            }
            if self.meaning.q.val().sets_clock {
                self.coming.d.next = self.asked.val();
                self.given.d.next.task_for_grants = Task::Shift;
                self.given.d.next.clear_cancellations = !self.standing.q.val().on_time;
                self.sweeps_for.d.next = Errand::DropPassed;
            } else if self.meaning.q.val().lists {
                self.sweeps_for.d.next = Errand::List;
            } else if self.meaning.q.val().skips {
                self.sweeps_for.d.next = Errand::Skip;
            } else if self.meaning.q.val().ends_bundle {
                self.sweeps_for.d.next = Errand::EndBundle;
            } else if self.meaning.q.val().advances_timing {
                self.sweeps_for.d.next = Errand::TimingAdvance;
            } else {
                self.sweeps_for.d.next = Errand::Release;
            }
            self.given.d.next.sweep = self.meaning.q.val().lists
                | self.meaning.q.val().sets_clock
                | self.meaning.q.val().skips
                | self.meaning.q.val().ends_bundle
                | self.meaning.q.val().advances_timing
                | self.meaning.q.val().releases;
            if self.meaning.q.val().lists
                | self.meaning.q.val().skips
                | self.meaning.q.val().sets_clock
            {
                self.state.d.next.sweeping = true;
            } else if self.meaning.q.val().stale {
                self.state.d.next.closing = true;
            } else if self.meaning.q.val().releases {
                self.given.d.next.task_for_grants = Task::Release;
                self.given.d.next.forget_cancellation = true;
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
            self.given.d.next.close = true;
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
        if self.state.q.val().ticking & self.meaning.q.val().sets_clock {
            self.given.d.next.task_for_grants = Task::CatchUp;
            self.state.d.next.finishing = true;
        } else if self.state.q.val().ticking {
            comment!(
                "The next slot's configured bundles are made now, so that its tick need not wait for them."
            );
            self.coming.d.next.slot = self.coming.q.val().slot + 1;
            if self.frame_ends.q.val() {
                self.coming.d.next.slot = 0.into();
                self.coming.d.next.sfn = self.coming.q.val().sfn + 1;
            }
            self.given.d.next.task_for_grants = Task::Generate;
            self.given.d.next.clear_cancellations = true;
            self.state.d.next.finishing = true;
        }
        if self.state.q.val().releasing & self.takes_release.val() {
            self.state.d.next.releasing = false;
            self.state.d.next.finishing = true;
        }
        if self.settled.val().finishing & self.all_idle.q.val() {
            self.state.d.next.finishing = false;
            self.state.d.next.open = true;
            self.completes.d.next = false;
            if self.completes.q.val() {
                self.pending.d.next = false;
            }
        }

        comment!("A tick counts as delayed once, when a record is first left waiting during it.");
        self.tick_delayed.d.next = self.pending.q.val()
            & (self.tick_delayed.q.val() | (self.ticks.val() & self.stalled.val()));
        self.given.d.next.delayed_tick = self.pending.q.val()
            & self.ticks.val()
            & self.stalled.val()
            & !self.tick_delayed.q.val();

        self.command_ready.next = self.ready.q.val();
        self.open.next = self.state.q.val().open;
        self.wants_release.next = self.state.q.val().releasing;
        self.command.next = self.held.q.val();
        self.reading.next = self.state.q.val().reading;
        self.errand.next = self.sweeps_for.q.val();
        self.orders.next = self.given.q.val();
        self.listing.next = self.lists.q.val();
        self.stale.next = self.lists_stale.q.val();
        self.running.next = self.started.q.val();
        self.numerology.next = self.tick_numerology.q.val();
        self.now.next = self.coming.q.val();
        self.busy.next = self.pending.q.val() | !self.state.q.val().open;

        if self.rst.val() {
            self.state.d.next = bits_zero::<State>(0);
            self.state.d.next.preparing = true;
            self.pending.d.next = false;
            self.completes.d.next = false;
            self.given.d.next = bits_zero::<Orders>(0);
            self.lists.d.next = false;
            self.lists_stale.d.next = false;
            self.started.d.next = false;
            self.coming.d.next = bits_zero::<SlotNumber>(0);
        }
    }
}
