//! The periods of the configured grants [321 5.8.2]: makes a request for each bundle.

use super::activation::{Activation, Kept};
use super::harq_process::HarqProcess;
use super::slot_count::SlotCount;
use crate::Parameters;
use crate::blocks::items::{Erasure, SlotNumber};
use crate::blocks::look_up::Request;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::*;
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

    enum State: 4 {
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

record! {
    /// Where a configured grant's next period starts.
    struct Phase {
        /// The tick, on a count that does not wrap with the SFN: a period need not divide its cycle.
        tick: Bits<17>,
        symbol: Bits<5>,
        /// It is the period of the activation itself.
        first: Bit,
        type1: Bit,
        extended_cp: Bit,
    }

    /// A row that is being read.
    struct Reading {
        valid: Bit,
        row: Bits<8>,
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
    pub kept: Signal<Out, Kept>,
    /// The request that `kept` gives.
    pub template: Signal<In, Request>,
    pub valid: Signal<Out, Bit>,
    pub request: Signal<Out, Request>,
    pub ready: Signal<In, Bit>,
    last_row: Constant<Bits<8>>,
    /// The bits that the number of a UE needs. The memory keeps no others.
    ue_mask: Constant<Bits<9>>,
    state: DFF<State>,
    doing: DFF<Task>,
    ticks: DFF<Bits<17>>,
    row: DFF<Bits<8>>,
    /// The search has read its last row.
    exhausted: DFF<Bit>,
    probes: [DFF<Reading>; 3],
    concerned: DFF<Bit>,
    /// `ue`, nearer to its comparison. It is steady long before an order.
    named: DFF<Bits<9>>,
    pause: DFF<Bits<3>>,
    phase: DFF<Phase>,
    /// The ticks until the period starts; negative if it has passed.
    ahead: DFF<Bits<17>>,
    /// Slots that hold a whole number of periods: the fewest, doubled `doublings` times.
    leap: DFF<Bits<17>>,
    doublings: DFF<Bits<5>>,
    /// The period would still have passed after the leap.
    leap_fits: DFF<Bit>,
    frames_ahead: DFF<Bits<10>>,
    slots_ahead: DFF<Bits<8>>,
    divides: DFF<Bit>,
    offers: DFF<Bit>,
    slot_symbols: Signal<Local, Bits<5>>,
    until_activation: SlotCount,
    harq_process: HarqProcess,
    periods: ConfigTable<ConfiguredPeriod>,
    kept_fields: Ram<Kept, 8>,
    phases: Ram<Phase, 8>,
    active: Ram<Bit, 8>,
}

impl ConfiguredGrants {
    pub fn new(parameters: &Parameters) -> Self {
        let rows = parameters.configured_grants;
        build! {
            last_row: constant(rows - 1),
            ue_mask: constant(parameters.ues.next_power_of_two() - 1),
            periods: ConfigTable::new(Region::ConfiguredPeriods, parameters),
            kept_fields: Ram::new(rows),
            phases: Ram::new(rows),
            active: Ram::distributed(rows),
            ..clock, rst, write, erasure, numerology, now, order, ue, activation, busy, kept, template,
            valid, request, ready, state, doing, ticks, row, exhausted, probes, concerned, named, pause,
            phase, ahead, frames_ahead, slots_ahead, divides, offers, slot_symbols, until_activation,
            harq_process, leap, doublings, leap_fits
        }
    }
}

impl Logic for ConfiguredGrants {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module configured_grants: makes a request for each period of a configured grant");
        dff_setup!(
            self, clock, state, doing, ticks, row, exhausted, concerned, named, pause, phase, ahead
        );
        dff_setup!(
            self,
            clock,
            frames_ahead,
            slots_ahead,
            divides,
            offers,
            probes[0],
            probes[1],
            probes[2]
        );
        dff_setup!(self, clock, leap, doublings, leap_fits);
        clock!(
            self,
            clock,
            until_activation,
            harq_process,
            periods,
            kept_fields,
            phases,
            active
        );

        comment!("Every memory is read at the one row.");
        self.periods.write.next = self.write.val();
        self.periods.enable.next = true;
        self.periods.index.next = self.row.q.val().get_bits::<16>(0);
        self.kept_fields.read_enable.next = true;
        self.kept_fields.output_enable.next = true;
        self.kept_fields.read_address.next = self.row.q.val();
        self.kept_fields.write_enable.next =
            (self.state.q.val() == State::Flagging) & (self.doing.q.val() == Task::Activate);
        self.kept_fields.write_address.next = self.row.q.val();
        self.kept_fields.write_data.next = self.activation.val().kept;
        self.kept_fields.write_data.next.ue = self.activation.val().kept.ue & self.ue_mask.val();
        self.phases.read_enable.next = true;
        self.phases.output_enable.next = true;
        self.phases.read_address.next = self.row.q.val();
        self.phases.write_enable.next = self.state.q.val() == State::Storing;
        self.phases.write_address.next = self.row.q.val();
        self.phases.write_data.next = self.phase.q.val();
        self.active.read_enable.next = true;
        self.active.output_enable.next = true;
        self.active.read_address.next = self.row.q.val();
        self.active.write_enable.next = self.state.q.val() == State::Flagging;
        self.active.write_address.next = self.row.q.val();
        self.active.write_data.next = self.doing.q.val() == Task::Activate;
        if self.erasure.val().pause {
            self.active.write_enable.next =
                self.erasure.val().erases_other & !self.erasure.val().other.get_bit(9);
            self.active.write_address.next = self.erasure.val().other.get_bits::<8>(0);
            self.active.write_data.next = false;
        }

        comment!("The slots from now to an activation's first PUSCH, with their sign.");
        self.frames_ahead.d.next = self.activation.val().slot.sfn - self.now.val().sfn;
        self.slots_ahead.d.next =
            self.activation.val().slot.slot.get_bits::<8>(0) - self.now.val().slot.get_bits::<8>(0);
        self.until_activation.numerology.next = self.numerology.val();
        self.until_activation.frames.next = self.frames_ahead.q.val().get_bits::<17>(0);
        if self.frames_ahead.q.val().get_bit(9) {
            self.until_activation.frames.next =
                self.frames_ahead.q.val().get_bits::<17>(0) | 0x1fc00;
        }
        self.until_activation.slots.next = self.slots_ahead.q.val().get_bits::<17>(0);
        if self.slots_ahead.q.val().get_bit(7) {
            self.until_activation.slots.next = self.slots_ahead.q.val().get_bits::<17>(0) | 0x1ff00;
        }

        self.harq_process.start.next = self.divides.q.val();
        self.harq_process.numerology.next = self.numerology.val();
        self.harq_process.extended_cp.next = self.phase.q.val().extended_cp;
        self.harq_process.slot.next = self.now.val();
        self.harq_process.symbol.next = self.phase.q.val().symbol.get_bits::<4>(0);
        self.harq_process.period.next = self.periods.word.val();

        comment!("The search: a row is known to be concerned three clocks after it was addressed.");
        self.probes[0].d.next = bits_zero::<Reading>(0);
        self.probes[1].d.next = self.probes[0].q.val();
        self.probes[2].d.next = self.probes[1].q.val();
        self.named.d.next = self.ue.val();
        self.concerned.d.next =
            self.active.read_data.val() & (self.phases.read_data.val().tick == self.ticks.q.val());
        if self.doing.q.val() == Task::Release {
            self.concerned.d.next = self.active.read_data.val()
                & (self.kept_fields.read_data.val().ue == self.named.q.val());
        } else if self.doing.q.val() == Task::CatchUp {
            self.concerned.d.next = self.active.read_data.val();
        }

        comment!("A period of p symbols fits p slots a whole number of times.");
        if (self.state.q.val() == State::Fetching) | (self.state.q.val() == State::Stepping) {
            self.doublings.d.next = 0.into();
            self.leap.d.next = self.periods.word.val().slots.get_bits::<17>(0);
            if self.periods.word.val().symbols.any() {
                self.leap.d.next = self.periods.word.val().symbols.get_bits::<17>(0);
            }
        }
        self.leap_fits.d.next = !(self.ahead.q.val().get_bits::<18>(0)
            + self.leap.q.val().get_bits::<18>(0))
        .get_bit(17);

        self.slot_symbols.next = 14.into();
        if self.phase.q.val().extended_cp {
            self.slot_symbols.next = 12.into();
        }
        self.ahead.d.next = self.phase.q.val().tick - self.ticks.q.val();
        self.divides.d.next = false;
        self.pause.d.next = 0.into();
        match self.state.q.val() {
            State::Idle => {
                self.doing.d.next = self.order.val();
                self.exhausted.d.next = false;
                self.row.d.next = 0.into();
                if (self.order.val() == Task::Activate) | (self.order.val() == Task::Deactivate) {
                    self.row.d.next = self.activation.val().configuration;
                    self.state.d.next = State::Flagging;
                } else if self.order.val() == Task::Shift {
                    self.ticks.d.next = self.ticks.q.val() + self.until_activation.count.val();
                } else if self.order.val() != Task::None {
                    self.state.d.next = State::Searching;
                }
                if self.order.val() == Task::Generate {
                    self.ticks.d.next = self.ticks.q.val() + 1;
                }
            }
            State::Searching => {
                if (self.probes[2].q.val()).valid & self.concerned.q.val() {
                    comment!("Go back to that row.");
                    self.row.d.next = (self.probes[2].q.val()).row;
                    self.exhausted.d.next = false;
                    self.state.d.next = State::Fetching;
                    if self.doing.q.val() == Task::Release {
                        self.state.d.next = State::Flagging;
                    }
                } else if (self.probes[2].q.val()).valid
                    & ((self.probes[2].q.val()).row == self.last_row.val())
                {
                    self.state.d.next = State::Idle;
                } else if !self.exhausted.q.val() {
                    (self.probes[0].d.next).valid = true;
                    (self.probes[0].d.next).row = self.row.q.val();
                    self.row.d.next = self.row.q.val() + 1;
                    self.exhausted.d.next = self.row.q.val() == self.last_row.val();
                }
            }
            State::Flagging => {
                if !self.erasure.val().pause {
                    match self.doing.q.val() {
                        Task::Activate => self.state.d.next = State::Fetching,
                        Task::Release => self.state.d.next = State::Searching,
                        _ => self.state.d.next = State::Idle,
                    }
                }
            }
            State::Fetching => {
                self.phase.d.next = self.phases.read_data.val();
                if self.doing.q.val() == Task::Activate {
                    self.phase.d.next.tick = self.ticks.q.val() + self.until_activation.count.val();
                    self.phase.d.next.symbol = self.activation.val().symbol.get_bits::<5>(0);
                    self.phase.d.next.first = !self.activation.val().type1;
                    self.phase.d.next.type1 = self.activation.val().type1;
                    self.phase.d.next.extended_cp = self.activation.val().extended_cp;
                }
                self.pause.d.next = self.pause.q.val() + 1;
                if self.pause.q.val() == 2 {
                    self.state.d.next = State::Comparing;
                }
            }
            State::Comparing => {
                self.leap.d.next = self.leap.q.val() | bits_from::<17>(!self.leap.q.val().any());
                self.state.d.next = State::Deciding;
            }
            State::Deciding => {
                comment!("A period that has passed is skipped.");
                if self.ahead.q.val().get_bit(16) {
                    self.state.d.next = State::Leaping;
                } else if self.ahead.q.val().any() {
                    self.state.d.next = State::Storing;
                } else {
                    self.divides.d.next = true;
                    self.state.d.next = State::Dividing;
                }
            }
            State::Dividing => {
                if !self.divides.q.val() & self.harq_process.done.val() {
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
            State::Stepping => {
                comment!(
                    "A period of no length at all is taken as one slot, so that this loop ends."
                );
                self.phase.d.next.first = false;
                self.phase.d.next.tick =
                    self.phase.q.val().tick + self.periods.word.val().slots.get_bits::<17>(0);
                self.phase.d.next.symbol =
                    self.phase.q.val().symbol + self.periods.word.val().symbols.get_bits::<5>(0);
                if !self.periods.word.val().slots.any() & !self.periods.word.val().symbols.any() {
                    self.phase.d.next.symbol = self.slot_symbols.val();
                }
                self.state.d.next = State::Wrapping;
            }
            State::Wrapping => {
                if self.phase.q.val().symbol >= self.slot_symbols.val() {
                    self.phase.d.next.symbol = self.phase.q.val().symbol - self.slot_symbols.val();
                    self.phase.d.next.tick = self.phase.q.val().tick + 1;
                }
                self.state.d.next = State::Comparing;
            }
            State::Leaping => {
                comment!(
                    "The leap doubles while it fits and halves when not, so any gap is soon gone."
                );
                self.state.d.next = State::Comparing;
                if self.leap_fits.q.val() {
                    self.phase.d.next.first = false;
                    self.phase.d.next.tick = self.phase.q.val().tick + self.leap.q.val();
                    self.leap.d.next = self.leap.q.val() << 1;
                    self.doublings.d.next = self.doublings.q.val() + 1;
                } else if self.doublings.q.val().any() {
                    self.leap.d.next = self.leap.q.val() >> 1;
                    self.doublings.d.next = self.doublings.q.val() - 1;
                } else {
                    self.state.d.next = State::Stepping;
                }
            }
            _ => {
                comment!("The search goes on after this row.");
                self.row.d.next = self.row.q.val() + 1;
                self.state.d.next = State::Searching;
                if (self.doing.q.val() == Task::Activate)
                    | (self.row.q.val() == self.last_row.val())
                {
                    self.state.d.next = State::Idle;
                }
            }
        }
        if self.state.q.val() != State::Searching {
            (self.probes[1].d.next).valid = false;
            (self.probes[2].d.next).valid = false;
        }

        self.busy.next = self.state.q.val() != State::Idle;
        self.kept.next = self.kept_fields.read_data.val();
        self.valid.next = self.offers.q.val();
        self.request.next = self.template.val();
        self.request.next.first_bundle = self.phase.q.val().first;
        self.request.next.start = self.phase.q.val().symbol.get_bits::<4>(0);
        self.request.next.grant.starts_type1 = self.phase.q.val().type1;
        self.request.next.grant.configuration = self.row.q.val().get_bits::<9>(0);
        self.request.next.grant.sfn = self.now.val().sfn;
        self.request.next.grant.slot = self.now.val().slot;
        self.request.next.grant.harq = self.harq_process.harq_id.val();

        if self.rst.val() {
            self.state.d.next = State::Idle;
            self.offers.d.next = false;
            self.ticks.d.next = 0.into();
        }
    }
}
