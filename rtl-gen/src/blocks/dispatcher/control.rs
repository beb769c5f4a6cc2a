//! Carries out the commands, one at a time, and keeps the time.

use super::configured_grants::Task;
use super::sweeper::Errand;
use crate::Parameters;
use crate::blocks::items::SlotNumber;
use crate::blocks::parts::{build, constant};
use crate::hdl::prelude::*;
use crate::layout::*;

codes! {
    enum State: 4 {
        /// After reset: free every entry.
        Preparing = 0,
        /// Grants pass.
        Open = 1,
        /// An activation is in the resolver.
        Activating = 2,
        /// Three clocks in which a command is compared with the time, and its UE's mask is read.
        Reading = 3,
        Decoding = 4,
        Sweeping = 5,
        /// The mark that ends a list waits for room.
        Closing = 6,
        /// The list is going out.
        Draining = 7,
        Ticking = 8,
        /// Housekeeping has been asked to release a UE.
        Releasing = 9,
        /// Waiting for all that has been started.
        Finishing = 10,
    }
}

record! {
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
        /// Its slot has passed.
        behind: Bit,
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
    pub sweeper_busy: Signal<In, Bit>,
    /// The configured grants, the cancellations or housekeeping are at work.
    pub others_busy: Signal<In, Bit>,
    pub wants_release: Signal<Out, Bit>,
    pub takes_release: Signal<In, Bit>,
    pub command: Signal<Out, CommandRecord>,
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
    /// The clocks spent in this state, up to three: the time that `busy` and `quiet` need to follow an order.
    dwell: DFF<Bits<3>>,
    entered: DFF<State>,
    is_open: DFF<Bit>,
    ready: DFF<Bit>,
    pending: DFF<Bit>,
    /// The waiting command is done once everything has finished.
    completes: DFF<Bit>,
    held: DFF<CommandRecord>,
    standing: DFF<Standing>,
    sweeps_for: DFF<Errand>,
    given: DFF<Orders>,
    lists: DFF<Bit>,
    lists_stale: DFF<Bit>,
    tick_delayed: DFF<Bit>,
    started: DFF<Bit>,
    tick_numerology: DFF<Bits<2>>,
    coming: DFF<SlotNumber>,
    frame_ends: DFF<Bit>,
    takes: Signal<Local, Bit>,
    settled: Signal<Local, Bit>,
    asked: Signal<Local, SlotNumber>,
    slot_numerology: Signal<Local, Bits<2>>,
    next_state: Signal<Local, State>,
}

impl Control {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            contexts: constant(parameters.contexts()),
            ..clock, rst, rst_now, command_valid, command_data, command_ready, pause, grant_waits,
            open, activation_passes, accepted, released, quiet, room, sweeper_busy, others_busy,
            wants_release, takes_release, command, errand, orders, listing, stale, running,
            numerology, now, busy, state, dwell, entered, is_open, ready, pending, completes, held,
            standing, sweeps_for, given, lists, lists_stale, tick_delayed, started, tick_numerology,
            coming, frame_ends, takes, settled, asked, slot_numerology, next_state
        }
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module control: carries out the commands of the dispatcher, and keeps its time");
        dff_setup!(
            self, clock, state, dwell, entered, is_open, ready, pending, completes, held, standing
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
        dff_setup!(self, clock, tick_numerology, coming, frame_ends);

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
        self.standing.d.next.behind =
            (bits_pack::<17>(self.asked.val()) - bits_pack::<17>(self.coming.q.val())).get_bit(16);
        self.frame_ends.d.next =
            self.coming.q.val().slot == !(bits::<7>(0x76) << self.tick_numerology.q.val());

        self.entered.d.next = self.state.q.val();
        self.dwell.d.next = (self.dwell.q.val() << 1) | 1;
        if self.entered.q.val() != self.state.q.val() {
            self.dwell.d.next = 0.into();
        }
        self.settled.next =
            self.dwell.q.val().get_bit(1) & (self.entered.q.val() == self.state.q.val());

        self.given.d.next = bits_zero::<Orders>(0);
        self.next_state.next = self.state.q.val();
        match self.state.q.val() {
            State::Preparing => {
                self.sweeps_for.d.next = Errand::FreeAll;
                self.given.d.next.sweep = true;
                self.given.d.next.clear_cancellations = true;
                self.next_state.next = State::Finishing;
            }
            State::Open => {
                if self.activation_passes.val() & self.started.q.val() {
                    self.next_state.next = State::Activating;
                } else if self.pending.q.val() & !self.grant_waits.val() & self.quiet.val() {
                    self.next_state.next = State::Reading;
                }
            }
            State::Activating => {
                if self.settled.val() & self.quiet.val() {
                    self.next_state.next = State::Finishing;
                    if self.released.val() {
                        self.given.d.next.task_for_grants = Task::Deactivate;
                    } else if self.accepted.val() {
                        self.given.d.next.task_for_grants = Task::Activate;
                    }
                }
            }
            State::Reading => {
                if self.settled.val() {
                    self.next_state.next = State::Decoding;
                }
            }
            State::Decoding => {
                self.completes.d.next = true;
                self.next_state.next = State::Finishing;
                if self.held.q.val().operation == Operation::Tick {
                    if !self.started.q.val()
                        | self.standing.q.val().no_such_slot
                        | self.standing.q.val().behind
                    {
                        self.given.d.next.bad_command = true;
                        self.lists.d.next = true;
                        self.lists_stale.d.next = true;
                        self.next_state.next = State::Closing;
                    } else {
                        comment!(
                            "A tick that is ahead stays pending while the slots before it are dropped."
                        );
                        self.completes.d.next = self.standing.q.val().on_time;
                        self.lists.d.next = self.standing.q.val().on_time;
                        self.given.d.next.skipped_tick = !self.standing.q.val().on_time;
                        self.sweeps_for.d.next = Errand::Skip;
                        if self.standing.q.val().on_time {
                            self.sweeps_for.d.next = Errand::List;
                        }
                        self.given.d.next.sweep = true;
                        self.next_state.next = State::Sweeping;
                    }
                } else if self.held.q.val().operation == Operation::Start {
                    self.given.d.next.bad_command = true;
                    if !self.started.q.val() & !self.standing.q.val().no_such_slot {
                        self.given.d.next.bad_command = false;
                        self.started.d.next = true;
                        self.tick_numerology.d.next = self.held.q.val().numerology;
                        self.coming.d.next = self.asked.val();
                    }
                } else if !self.started.q.val() | self.standing.q.val().no_such_ue {
                    self.given.d.next.bad_command = true;
                } else {
                    match self.held.q.val().operation {
                        Operation::Cancel => self.given.d.next.add_cancellation = true,
                        Operation::EndBundle => {
                            self.sweeps_for.d.next = Errand::EndBundle;
                            self.given.d.next.sweep = true;
                        }
                        Operation::TimingAdvance => {
                            self.sweeps_for.d.next = Errand::TimingAdvance;
                            self.given.d.next.sweep = true;
                        }
                        Operation::Release => {
                            self.sweeps_for.d.next = Errand::Release;
                            self.given.d.next.sweep = true;
                            self.given.d.next.task_for_grants = Task::Release;
                            self.given.d.next.forget_cancellation = true;
                            self.next_state.next = State::Releasing;
                        }
                        _ => self.given.d.next.bad_command = true,
                    }
                }
            }
            State::Sweeping => {
                if self.settled.val() & !self.sweeper_busy.val() {
                    self.next_state.next = State::Ticking;
                    if self.lists.q.val() {
                        self.next_state.next = State::Closing;
                    }
                }
            }
            State::Closing => {
                if self.room.val() {
                    self.given.d.next.close = true;
                    self.next_state.next = State::Draining;
                }
            }
            State::Draining => {
                if self.settled.val() & self.quiet.val() {
                    self.lists.d.next = false;
                    self.lists_stale.d.next = false;
                    self.next_state.next = State::Ticking;
                    if self.lists_stale.q.val() {
                        self.next_state.next = State::Finishing;
                    }
                }
            }
            State::Ticking => {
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
                self.next_state.next = State::Finishing;
            }
            State::Releasing => {
                if self.takes_release.val() {
                    self.next_state.next = State::Finishing;
                }
            }
            _ => {
                if self.settled.val() & !self.sweeper_busy.val() & !self.others_busy.val() {
                    self.next_state.next = State::Open;
                    self.completes.d.next = false;
                    if self.completes.q.val() {
                        self.pending.d.next = false;
                    }
                }
            }
        }
        self.state.d.next = self.next_state.val();
        self.is_open.d.next = self.next_state.val() == State::Open;

        comment!("A tick that is offered while a list is still going out has met a slow consumer.");
        self.tick_delayed.d.next = self.lists.q.val()
            & (self.tick_delayed.q.val()
                | (self.command_valid.val()
                    & (self.command_data.val().operation == Operation::Tick)));
        self.given.d.next.delayed_tick = self.tick_delayed.q.val() & !self.lists.q.val();

        self.command_ready.next = self.ready.q.val();
        self.open.next = self.is_open.q.val();
        self.wants_release.next = self.state.q.val() == State::Releasing;
        self.command.next = self.held.q.val();
        self.errand.next = self.sweeps_for.q.val();
        self.orders.next = self.given.q.val();
        self.listing.next = self.lists.q.val();
        self.stale.next = self.lists_stale.q.val();
        self.running.next = self.started.q.val();
        self.numerology.next = self.tick_numerology.q.val();
        self.now.next = self.coming.q.val();
        self.busy.next = self.pending.q.val() | !self.is_open.q.val();

        if self.rst.val() {
            self.state.d.next = State::Preparing;
            self.is_open.d.next = false;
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
