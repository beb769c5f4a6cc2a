//! What the dispatcher holds of each configured grant.

use super::Task;
use super::periods::Phase;
use super::states::State;
use crate::Parameters;
use crate::blocks::dispatcher::activation::{Activation, BundleFields};
use crate::blocks::items::Erasure;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::{ConfiguredPeriod, Region};
use pusch_hdl::prelude::*;

/// Every memory is read and written at the one row. A read takes two clocks.
#[derive(LogicBlock)]
pub(super) struct Rows {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub erasure: Signal<In, Erasure>,
    pub state: Signal<In, State>,
    pub doing: Signal<In, Task>,
    pub row: Signal<In, Bits<8>>,
    pub activation: Signal<In, Activation>,
    /// The phase to store.
    pub phase: Signal<In, Phase>,
    pub period: Signal<Out, ConfiguredPeriod>,
    pub kept: Signal<Out, BundleFields>,
    pub stored_phase: Signal<Out, Phase>,
    pub is_active: Signal<Out, Bit>,
    /// The bits that the number of a UE needs. The memory keeps no others.
    ue_mask: Constant<Bits<9>>,
    periods: ConfigTable<ConfiguredPeriod>,
    kept_fields: Ram<BundleFields, 8>,
    phases: Ram<Phase, 8>,
    active: Ram<Bit, 8>,
}

impl Rows {
    pub fn new(parameters: &Parameters) -> Self {
        let rows = parameters.configured_grants;
        build! {
            ue_mask: constant(parameters.ues.next_power_of_two() - 1),
            periods: ConfigTable::new(Region::ConfiguredPeriods, parameters),
            kept_fields: Ram::new(rows),
            phases: Ram::new(rows),
            active: Ram::distributed(rows),
            ..clock, write, erasure, state, doing, row, activation, phase, period, kept,
            stored_phase, is_active
        }
    }
}

impl Logic for Rows {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module configured_rows: what the dispatcher holds of each configured grant");
        clock!(self, clock, periods, kept_fields, phases, active);

        self.periods.write.next = self.write.val();
        self.periods.enable.next = true;
        self.periods.index.next = self.row.val().get_bits::<16>(0);
        self.kept_fields.read_enable.next = true;
        self.kept_fields.output_enable.next = true;
        self.kept_fields.read_address.next = self.row.val();
        self.kept_fields.write_enable.next =
            (self.state.val() == State::Flagging) & (self.doing.val() == Task::Activate);
        self.kept_fields.write_address.next = self.row.val();
        self.kept_fields.write_data.next = self.activation.val().kept;
        self.kept_fields.write_data.next.ue = self.activation.val().kept.ue & self.ue_mask.val();
        self.phases.read_enable.next = true;
        self.phases.output_enable.next = true;
        self.phases.read_address.next = self.row.val();
        self.phases.write_enable.next = self.state.val() == State::Storing;
        self.phases.write_address.next = self.row.val();
        self.phases.write_data.next = self.phase.val();
        self.active.read_enable.next = true;
        self.active.output_enable.next = true;
        self.active.read_address.next = self.row.val();
        self.active.write_enable.next = self.state.val() == State::Flagging;
        self.active.write_address.next = self.row.val();
        self.active.write_data.next = self.doing.val() == Task::Activate;
        if self.erasure.val().pause {
            self.active.write_enable.next =
                self.erasure.val().erases_other & !self.erasure.val().other.get_bit(9);
            self.active.write_address.next = self.erasure.val().other.get_bits::<8>(0);
            self.active.write_data.next = false;
        }

        self.period.next = self.periods.word.val();
        self.kept.next = self.kept_fields.read_data.val();
        self.stored_phase.next = self.phases.read_data.val();
        self.is_active.next = self.active.read_data.val();
    }
}
