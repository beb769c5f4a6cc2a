//! Where a configured grant's next period starts [321 5.8.2].

use super::Task;
use super::states::State;
use crate::blocks::dispatcher::activation::Activation;
use crate::layout::ConfiguredPeriod;
use pusch_hdl::prelude::*;

record! {
    /// Where a configured grant's next period starts.
    pub(super) struct Phase {
        /// The tick, on a count that does not wrap with the SFN: a period need not divide its cycle.
        tick: Bits<17>,
        symbol: Bits<5>,
        /// It is the period of the activation itself.
        first: Bit,
        type1: Bit,
        extended_cp: Bit,
    }
}

/// Holds the phase of the row in hand, and moves it on: by one period, or by leaps over those that
/// have passed.
#[derive(LogicBlock, Default)]
pub(super) struct Periods {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub state: Signal<In, State>,
    pub order: Signal<In, Task>,
    pub doing: Signal<In, Task>,
    pub activation: Signal<In, Activation>,
    /// The slots from now to that of `activation`.
    pub distance: Signal<In, Bits<17>>,
    pub stored_phase: Signal<In, Phase>,
    pub period: Signal<In, ConfiguredPeriod>,
    /// The coming slot, as a `Phase` counts it.
    pub tick: Signal<Out, Bits<17>>,
    pub next_period: Signal<Out, Phase>,
    /// This and `starts_now` follow the phase by one clock, and `leaps` by two.
    pub has_passed: Signal<Out, Bit>,
    pub starts_now: Signal<Out, Bit>,
    /// A leap is still to be tried.
    pub leaps: Signal<Out, Bit>,
    ticks: DFF<Bits<17>>,
    phase: DFF<Phase>,
    /// The ticks until the period starts; negative if it has passed.
    ahead: DFF<Bits<17>>,
    /// Slots that hold a whole number of periods: the fewest, doubled `doublings` times.
    leap: DFF<Bits<17>>,
    doublings: DFF<Bits<5>>,
    /// The period would still have passed after the leap.
    leap_fits: DFF<Bit>,
    slot_symbols: Signal<Local, Bits<5>>,
}

#[expect(clippy::collapsible_match, reason = "the dialect has no match guards")]
impl Logic for Periods {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module configured_periods: where a configured grant's next period starts");
        dff_setup!(self, clock, ticks, phase, ahead, leap, doublings, leap_fits);

        comment!("A period of p symbols fits p slots a whole number of times.");
        if (self.state.val() == State::Fetching) | (self.state.val() == State::Stepping) {
            self.doublings.d.next = 0.into();
            self.leap.d.next = self.period.val().slots.get_bits::<17>(0);
            if self.period.val().symbols.any() {
                self.leap.d.next = self.period.val().symbols.get_bits::<17>(0);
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
        match self.state.val() {
            State::Idle => {
                if self.order.val() == Task::Shift {
                    self.ticks.d.next = self.ticks.q.val() + self.distance.val();
                } else if self.order.val() == Task::Generate {
                    self.ticks.d.next = self.ticks.q.val() + 1;
                }
            }
            State::Fetching => {
                self.phase.d.next = self.stored_phase.val();
                if self.doing.val() == Task::Activate {
                    self.phase.d.next.tick = self.ticks.q.val() + self.distance.val();
                    self.phase.d.next.symbol = self.activation.val().symbol.get_bits::<5>(0);
                    self.phase.d.next.first = !self.activation.val().type1;
                    self.phase.d.next.type1 = self.activation.val().type1;
                    self.phase.d.next.extended_cp = self.activation.val().extended_cp;
                }
            }
            State::Comparing => {
                self.leap.d.next = self.leap.q.val() | bits_from::<17>(!self.leap.q.val().any());
            }
            State::Stepping => {
                comment!(
                    "A period of no length at all is taken as one slot, so that this loop ends."
                );
                self.phase.d.next.first = false;
                self.phase.d.next.tick =
                    self.phase.q.val().tick + self.period.val().slots.get_bits::<17>(0);
                self.phase.d.next.symbol =
                    self.phase.q.val().symbol + self.period.val().symbols.get_bits::<5>(0);
                if !self.period.val().slots.any() & !self.period.val().symbols.any() {
                    self.phase.d.next.symbol = self.slot_symbols.val();
                }
            }
            State::Wrapping => {
                comment!("Symbols past the slot's end carry into the tick.");
                if self.phase.q.val().symbol >= self.slot_symbols.val() {
                    self.phase.d.next.symbol = self.phase.q.val().symbol - self.slot_symbols.val();
                    self.phase.d.next.tick = self.phase.q.val().tick + 1;
                }
            }
            State::Leaping => {
                comment!(
                    "The leap doubles while it fits and halves when not, so any gap is soon gone."
                );
                if self.leap_fits.q.val() {
                    self.phase.d.next.first = false;
                    self.phase.d.next.tick = self.phase.q.val().tick + self.leap.q.val();
                    self.leap.d.next = self.leap.q.val() << 1;
                    self.doublings.d.next = self.doublings.q.val() + 1;
                } else if self.doublings.q.val().any() {
                    self.leap.d.next = self.leap.q.val() >> 1;
                    self.doublings.d.next = self.doublings.q.val() - 1;
                }
            }
            _ => {}
        }

        self.tick.next = self.ticks.q.val();
        self.next_period.next = self.phase.q.val();
        self.has_passed.next = self.ahead.q.val().get_bit(16);
        self.starts_now.next = !self.ahead.q.val().any();
        self.leaps.next = self.leap_fits.q.val() | self.doublings.q.val().any();

        if self.rst.val() {
            self.ticks.d.next = 0.into();
        }
    }
}
