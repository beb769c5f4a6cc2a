//! The steps of each task of the configured grants.

use super::Task;
use pusch_hdl::prelude::*;

codes! {
    pub(super) enum State: 4 {
        Idle = 0,
        /// Reading one row a clock, until one is found that the task concerns.
        Searching = 1,
        /// Writing whether the row is active.
        Flagging = 2,
        /// Waiting for the row to be read, and for the arithmetic on it.
        Fetching = 3,
        Comparing = 4,
        Deciding = 5,
        Dividing = 6,
        Offering = 7,
        Stepping = 8,
        Wrapping = 9,
        /// Passing over many periods at once.
        Leaping = 10,
        Storing = 11,
    }
}

/// Takes each row that the search finds through its periods, up to the first that lies ahead.
#[derive(LogicBlock, Default)]
pub(super) struct States {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub order: Signal<In, Task>,
    /// Housekeeping has the flags of the rows.
    pub erasing: Signal<In, Bit>,
    /// These three are the search's.
    pub found: Signal<In, Bit>,
    pub search_ends: Signal<In, Bit>,
    pub at_last_row: Signal<In, Bit>,
    /// These three are about the row's next period.
    pub has_passed: Signal<In, Bit>,
    pub starts_now: Signal<In, Bit>,
    pub leaps: Signal<In, Bit>,
    /// These two are about the bundle's HARQ process.
    pub starts_division: Signal<Out, Bit>,
    pub divided: Signal<In, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub current: Signal<Out, State>,
    pub current_task: Signal<Out, Task>,
    state: DFF<State>,
    doing: DFF<Task>,
    pause: DFF<Bits<3>>,
    divides: DFF<Bit>,
    offers: DFF<Bit>,
}

impl Logic for States {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module configured_states: the steps of each task of the configured grants");
        dff_setup!(self, clock, state, doing, pause, divides, offers);

        self.divides.d.next = false;
        self.pause.d.next = 0.into();
        match self.state.q.val() {
            State::Idle => {
                self.doing.d.next = self.order.val();
                if (self.order.val() == Task::Activate) | (self.order.val() == Task::Deactivate) {
                    self.state.d.next = State::Flagging;
                } else if (self.order.val() != Task::None) & (self.order.val() != Task::Shift) {
                    self.state.d.next = State::Searching;
                }
            }
            State::Searching => {
                if self.found.val() & (self.doing.q.val() == Task::Release) {
                    self.state.d.next = State::Flagging;
                } else if self.found.val() {
                    self.state.d.next = State::Fetching;
                } else if self.search_ends.val() {
                    self.state.d.next = State::Idle;
                }
            }
            State::Flagging => {
                if !self.erasing.val() {
                    match self.doing.q.val() {
                        Task::Activate => self.state.d.next = State::Fetching,
                        Task::Release => self.state.d.next = State::Searching,
                        _ => self.state.d.next = State::Idle,
                    }
                }
            }
            State::Fetching => {
                self.pause.d.next = self.pause.q.val() + 1;
                if self.pause.q.val() == 2 {
                    self.state.d.next = State::Comparing;
                }
            }
            State::Comparing => self.state.d.next = State::Deciding,
            State::Deciding => {
                comment!("A period that has passed is skipped.");
                if self.has_passed.val() {
                    self.state.d.next = State::Leaping;
                } else if !self.starts_now.val() {
                    self.state.d.next = State::Storing;
                } else {
                    self.divides.d.next = true;
                    self.state.d.next = State::Dividing;
                }
            }
            State::Dividing => {
                if !self.divides.q.val() & self.divided.val() {
                    self.offers.d.next = true;
                    self.state.d.next = State::Offering;
                }
            }
            State::Offering => {
                if self.ready.val() {
                    self.offers.d.next = false;
                    self.state.d.next = State::Stepping;
                }
            }
            State::Stepping => self.state.d.next = State::Wrapping,
            State::Wrapping => self.state.d.next = State::Comparing,
            State::Leaping => {
                self.state.d.next = State::Stepping;
                if self.leaps.val() {
                    self.state.d.next = State::Comparing;
                }
            }
            _ => {
                self.state.d.next = State::Searching;
                if (self.doing.q.val() == Task::Activate) | self.at_last_row.val() {
                    self.state.d.next = State::Idle;
                }
            }
        }
        self.current.next = self.state.q.val();
        self.current_task.next = self.doing.q.val();
        self.starts_division.next = self.divides.q.val();
        self.valid.next = self.offers.q.val();

        if self.rst.val() {
            self.state.d.next = State::Idle;
            self.offers.d.next = false;
        }
    }
}
