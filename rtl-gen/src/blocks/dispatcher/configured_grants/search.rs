//! Finds the rows that a task concerns.

use super::Task;
use super::states::State;
use crate::Parameters;
use crate::blocks::parts::{build, constant};
use pusch_hdl::prelude::*;

record! {
    /// A row that is being read.
    struct Reading {
        valid: Bit,
        row: Bits<8>,
    }
}

/// Reads one row a clock. A row is known to be concerned three clocks after it was addressed.
#[derive(LogicBlock)]
pub(super) struct Search {
    pub clock: Signal<In, Clock>,
    pub state: Signal<In, State>,
    pub order: Signal<In, Task>,
    pub doing: Signal<In, Task>,
    pub ue: Signal<In, Bits<9>>,
    /// The row that an activation names.
    pub configuration: Signal<In, Bits<8>>,
    /// These three are of the row that was addressed two clocks ago.
    pub is_active: Signal<In, Bit>,
    pub is_due: Signal<In, Bit>,
    pub owner: Signal<In, Bits<9>>,
    pub address: Signal<Out, Bits<8>>,
    /// The row will be addressed again.
    pub found: Signal<Out, Bit>,
    /// The last row has been looked at.
    pub ends: Signal<Out, Bit>,
    pub at_last_row: Signal<Out, Bit>,
    last_row: Constant<Bits<8>>,
    row: DFF<Bits<8>>,
    /// The search has read its last row.
    exhausted: DFF<Bit>,
    probes: [DFF<Reading>; 3],
    concerned: DFF<Bit>,
    /// `ue`, nearer to its comparison. It is steady long before an order.
    named: DFF<Bits<9>>,
}

impl Search {
    pub fn new(parameters: &Parameters) -> Self {
        let rows = parameters.configured_grants;
        build! {
            last_row: constant(rows - 1),
            ..clock, state, order, doing, ue, configuration, is_active, is_due, owner, address,
            found, ends, at_last_row, row, exhausted, probes, concerned, named
        }
    }
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module row_search: finds the configured grants that a task concerns");
        dff_setup!(self, clock, row, exhausted, probes[0], probes[1], probes[2]);
        dff_setup!(self, clock, concerned, named);

        self.probes[0].d.next = bits_zero::<Reading>(0);
        self.probes[1].d.next = self.probes[0].q.val();
        self.probes[2].d.next = self.probes[1].q.val();
        self.named.d.next = self.ue.val();
        self.concerned.d.next = self.is_active.val() & self.is_due.val();
        if self.doing.val() == Task::Release {
            self.concerned.d.next = self.is_active.val() & (self.owner.val() == self.named.q.val());
        } else if self.doing.val() == Task::CatchUp {
            self.concerned.d.next = self.is_active.val();
        }

        self.found.next = (self.probes[2].q.val()).valid & self.concerned.q.val();
        self.ends.next =
            (self.probes[2].q.val()).valid & ((self.probes[2].q.val()).row == self.last_row.val());
        self.at_last_row.next = self.row.q.val() == self.last_row.val();
        self.address.next = self.row.q.val();

        match self.state.val() {
            State::Idle => {
                self.exhausted.d.next = false;
                self.row.d.next = 0.into();
                if (self.order.val() == Task::Activate) | (self.order.val() == Task::Deactivate) {
                    self.row.d.next = self.configuration.val();
                }
            }
            State::Searching => {
                if self.found.val() {
                    self.row.d.next = (self.probes[2].q.val()).row;
                    self.exhausted.d.next = false;
                } else if !self.exhausted.q.val() {
                    (self.probes[0].d.next).valid = true;
                    (self.probes[0].d.next).row = self.row.q.val();
                    self.row.d.next = self.row.q.val() + 1;
                    self.exhausted.d.next = self.at_last_row.val();
                }
            }
            State::Storing => self.row.d.next = self.row.q.val() + 1,
            _ => {}
        }
        if self.state.val() != State::Searching {
            (self.probes[1].d.next).valid = false;
            (self.probes[2].d.next).valid = false;
        }
    }
}
