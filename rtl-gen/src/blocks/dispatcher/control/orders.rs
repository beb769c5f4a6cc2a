//! What the other blocks are told to do, in each state of a command.

use super::decoder::Action;
use super::states::State;
use crate::blocks::dispatcher::configured_grants::Task;
use crate::blocks::dispatcher::sweeper::Purpose;
use pusch_hdl::prelude::*;

record! {
    /// The one-clock signals that set the other blocks going.
    pub(in crate::blocks::dispatcher) struct Orders {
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
}

/// One clock from a state to its orders.
#[derive(LogicBlock, Default)]
pub(super) struct OrderGiver {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub state: Signal<In, State>,
    pub action: Signal<In, Action>,
    /// The command names the coming slot.
    pub on_time: Signal<In, Bit>,
    pub tick_pending: Signal<In, Bit>,
    pub activation_answered: Signal<In, Bit>,
    /// The last answer was not a refusal.
    pub accepted: Signal<In, Bit>,
    /// The last answer was a release.
    pub released: Signal<In, Bit>,
    pub room: Signal<In, Bit>,
    /// The consumer has left a record waiting.
    pub stalled: Signal<In, Bit>,
    pub purpose: Signal<Out, Purpose>,
    pub orders: Signal<Out, Orders>,
    sweeps_for: DFF<Purpose>,
    given: DFF<Orders>,
    /// The waiting command is a tick, and has been counted as delayed.
    tick_delayed: DFF<Bit>,
}

impl Logic for OrderGiver {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module order_giver: sets the other blocks going, in each state of a command");
        dff_setup!(self, clock, sweeps_for, given, tick_delayed);

        self.given.d.next = bits_zero::<Orders>(0);
        if self.state.val().preparing {
            self.sweeps_for.d.next = Purpose::FreeAll;
            self.given.d.next.sweep = true;
            self.given.d.next.clear_cancellations = true;
        }
        if self.activation_answered.val() {
            if self.released.val() {
                self.given.d.next.task_for_grants = Task::Deactivate;
            } else if self.accepted.val() {
                self.given.d.next.task_for_grants = Task::Activate;
            }
        }
        if self.state.val().decoding {
            self.given.d.next.skipped_tick = self.action.val().skips;
            self.given.d.next.add_cancellation = self.action.val().cancels;
            self.given.d.next.bad_command =
                self.action.val().stale | !bits_pack::<9>(self.action.val()).any();
            if self.action.val().sets_clock {
                self.given.d.next.task_for_grants = Task::Shift;
                self.given.d.next.clear_cancellations = !self.on_time.val();
                self.sweeps_for.d.next = Purpose::DropPassed;
            } else if self.action.val().lists {
                self.sweeps_for.d.next = Purpose::List;
            } else if self.action.val().skips {
                self.sweeps_for.d.next = Purpose::Skip;
            } else if self.action.val().ends_bundle {
                self.sweeps_for.d.next = Purpose::EndBundle;
            } else if self.action.val().advances_timing {
                self.sweeps_for.d.next = Purpose::TimingAdvance;
            } else {
                self.sweeps_for.d.next = Purpose::Release;
            }
            self.given.d.next.sweep = self.action.val().lists
                | self.action.val().sets_clock
                | self.action.val().skips
                | self.action.val().ends_bundle
                | self.action.val().advances_timing
                | self.action.val().releases;
            if self.action.val().releases {
                self.given.d.next.task_for_grants = Task::Release;
                self.given.d.next.forget_cancellation = true;
            }
        }
        self.given.d.next.close = self.state.val().closing & self.room.val();
        if self.state.val().ticking & (self.sweeps_for.q.val() == Purpose::DropPassed) {
            self.given.d.next.task_for_grants = Task::CatchUp;
        } else if self.state.val().ticking {
            comment!(
                "The next slot's configured bundles are made now, so that its tick need not wait for them."
            );
            self.given.d.next.task_for_grants = Task::Generate;
            self.given.d.next.clear_cancellations = true;
        }

        comment!("A tick counts as delayed once, when a record is first left waiting during it.");
        self.tick_delayed.d.next =
            self.tick_pending.val() & (self.tick_delayed.q.val() | self.stalled.val());
        self.given.d.next.delayed_tick =
            self.tick_pending.val() & self.stalled.val() & !self.tick_delayed.q.val();

        self.orders.next = self.given.q.val();
        self.purpose.next = self.sweeps_for.q.val();

        if self.rst.val() {
            self.given.d.next = bits_zero::<Orders>(0);
        }
    }
}
