//! The periods of the configured grants [321 5.8.2]: makes a request for each bundle.

mod periods;
mod rows;
mod search;
mod slot_distance;
mod states;
#[cfg(test)]
mod tests;

use self::periods::{Periods, Phase};
use self::rows::Rows;
use self::search::Search;
use self::slot_distance::SlotDistance;
use self::states::{State, States};
use super::activation::{Activation, BundleFields};
use super::harq_process::HarqProcess;
use crate::Parameters;
use crate::blocks::items::{Erasure, SlotNumber};
use crate::blocks::look_up::Request;
use crate::blocks::parts::{TableWrite, build};
use pusch_hdl::prelude::*;

codes! {
    /// What the configured grants are asked to do.
    pub(super) enum Task: 3 {
        None = 0,
        /// Start the one that the activation names.
        Activate = 1,
        /// Stop that one.
        Deactivate = 2,
        /// Make the bundles whose period starts in the coming slot.
        Generate = 3,
        /// Stop all those of the command's UE.
        Release = 4,
        /// The clock is set: move the count of ticks by as much.
        Shift = 5,
        /// Then pass over the periods that lie behind, and make the bundles of the coming slot.
        CatchUp = 6,
    }
}

/// Works between ticks, one bundle at a time, while the host's grants wait.
#[derive(LogicBlock)]
pub(super) struct ConfiguredGrants {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    pub erasure: Signal<In, Erasure>,
    pub numerology: Signal<In, Bits<2>>,
    pub now: Signal<In, SlotNumber>,
    /// Not `None` for one clock. `Generate` also counts a tick.
    pub order: Signal<In, Task>,
    pub ue: Signal<In, Bits<9>>,
    pub activation: Signal<In, Activation>,
    pub busy: Signal<Out, Bit>,
    pub kept: Signal<Out, BundleFields>,
    /// The request that `kept` gives.
    pub template: Signal<In, Request>,
    pub valid: Signal<Out, Bit>,
    pub request: Signal<Out, Request>,
    pub ready: Signal<In, Bit>,
    state: Signal<Local, State>,
    doing: Signal<Local, Task>,
    row: Signal<Local, Bits<8>>,
    phase: Signal<Local, Phase>,
    states: States,
    search: Search,
    rows: Rows,
    until_activation: SlotDistance,
    periods: Periods,
    harq_process: HarqProcess,
}

impl ConfiguredGrants {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            search: Search::new(parameters),
            rows: Rows::new(parameters),
            ..clock, rst, write, erasure, numerology, now, order, ue, activation, busy, kept,
            template, valid, request, ready, state, doing, row, phase, states, until_activation,
            periods, harq_process
        }
    }
}

impl Logic for ConfiguredGrants {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module configured_grants: makes a request for each period of a configured grant");
        clock!(self, clock, states, search, rows, until_activation, periods);
        clock!(self, clock, harq_process);

        self.state.next = self.states.current.val();
        self.doing.next = self.states.current_task.val();
        self.row.next = self.search.address.val();
        self.phase.next = self.periods.next_period.val();

        self.states.rst.next = self.rst.val();
        self.states.order.next = self.order.val();
        self.states.found.next = self.search.found.val();
        self.states.search_ends.next = self.search.ends.val();
        self.states.at_last_row.next = self.search.at_last_row.val();
        self.states.has_passed.next = self.periods.has_passed.val();
        self.states.starts_now.next = self.periods.starts_now.val();
        self.states.leaps.next = self.periods.leaps.val();
        self.states.divided.next = self.harq_process.done.val();
        self.states.ready.next = self.ready.val();
        self.states.erasing.next = self.erasure.val().pause;

        self.search.state.next = self.state.val();
        self.search.order.next = self.order.val();
        self.search.doing.next = self.doing.val();
        self.search.ue.next = self.ue.val();
        self.search.is_active.next = self.rows.is_active.val();
        self.search.configuration.next = self.activation.val().configuration;
        self.search.is_due.next = self.rows.stored_phase.val().tick == self.periods.tick.val();
        self.search.owner.next = self.rows.kept.val().ue;

        self.rows.write.next = self.write.val();
        self.rows.erasure.next = self.erasure.val();
        self.rows.state.next = self.state.val();
        self.rows.doing.next = self.doing.val();
        self.rows.row.next = self.row.val();
        self.rows.activation.next = self.activation.val();
        self.rows.phase.next = self.phase.val();

        self.until_activation.numerology.next = self.numerology.val();
        self.until_activation.now.next = self.now.val();
        self.until_activation.target.next = self.activation.val().slot;
        self.periods.rst.next = self.rst.val();
        self.periods.state.next = self.state.val();
        self.periods.order.next = self.order.val();
        self.periods.doing.next = self.doing.val();
        self.periods.activation.next = self.activation.val();
        self.periods.distance.next = self.until_activation.slots.val();
        self.periods.stored_phase.next = self.rows.stored_phase.val();
        self.periods.period.next = self.rows.period.val();

        self.harq_process.start.next = self.states.starts_division.val();
        self.harq_process.numerology.next = self.numerology.val();
        self.harq_process.extended_cp.next = self.phase.val().extended_cp;
        self.harq_process.slot.next = self.now.val();
        self.harq_process.symbol.next = self.phase.val().symbol.get_bits::<4>(0);
        self.harq_process.period.next = self.rows.period.val();

        self.busy.next = self.state.val() != State::Idle;
        self.kept.next = self.rows.kept.val();
        self.valid.next = self.states.valid.val();
        self.request.next = self.template.val();
        self.request.next.first_bundle = self.phase.val().first;
        self.request.next.start = self.phase.val().symbol.get_bits::<4>(0);
        self.request.next.grant.starts_type1 = self.phase.val().type1;
        self.request.next.grant.configuration = self.row.val().get_bits::<9>(0);
        self.request.next.grant.sfn = self.now.val().sfn;
        self.request.next.grant.slot = self.now.val().slot;
        self.request.next.grant.harq = self.harq_process.harq_id.val();
    }
}
