//! Allocation type 1: the resource indication value [214 6.1.2.2.2].

use super::Units;
use crate::blocks::latencies::DIVISION_STEPS;
use pusch_hdl::prelude::*;

record! {
    /// A long division in progress.
    struct Division {
        divisor: Bits<9>,
        remainder: Bits<9>,
        /// The dividend's bits leave at the top as the quotient's enter at the bottom.
        digits: Bits<8>,
    }

    /// Both readings of a value.
    struct Readings {
        size: Bits<9>,
        sum: Bits<9>,
        quotient: Bits<9>,
        remainder: Bits<9>,
        /// The length less one, if the value is folded.
        folded_extra: Bits<9>,
        folded_start: Bits<9>,
        /// The quotient is at most half the size.
        fits_unfolded: Bit,
        /// The quotient is under half the size.
        fits_folded: Bit,
    }
}

/// One bit of a quotient a clock.
#[derive(LogicBlock, Default)]
struct DivisionStep {
    pub clock: Signal<In, Clock>,
    pub given: Signal<In, Division>,
    pub result: Signal<Out, Division>,
    state: DFF<Division>,
    partial: Signal<Local, Bits<10>>,
    difference: Signal<Local, Bits<11>>,
}

impl Logic for DivisionStep {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module division_step: one bit of a long division");
        dff_setup!(self, clock, state);
        self.partial.next = (self.given.val().remainder.get_bits::<10>(0) << 1)
            | self.given.val().digits.get_bits::<10>(7);
        self.difference.next =
            self.partial.val().get_bits::<11>(0) - self.given.val().divisor.get_bits::<11>(0);
        self.state.d.next.divisor = self.given.val().divisor;
        self.state.d.next.digits =
            (self.given.val().digits << 1) | bits_from::<8>(!self.difference.val().get_bit(10));
        self.state.d.next.remainder = self.difference.val().get_bits::<9>(0);
        if self.difference.val().get_bit(10) {
            self.state.d.next.remainder = self.partial.val().get_bits::<9>(0);
        }
        self.result.next = self.state.q.val();
    }
}

/// Ten clocks from a value to its units.
///
/// The value has no more bits than the size needs, so its quotient has at most eight.
#[derive(LogicBlock, Default)]
pub(super) struct Riv {
    pub clock: Signal<In, Clock>,
    pub riv: Signal<In, Bits<16>>,
    pub size: Signal<In, Bits<9>>,
    pub units: Signal<Out, Units>,
    s9: DFF<Readings>,
    s10: DFF<Units>,
    division: Signal<Local, Division>,
    quotient: Signal<Local, Bits<9>>,
    steps: [DivisionStep; DIVISION_STEPS],
}

impl Logic for Riv {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module riv: decodes a resource indication value");
        dff_setup!(self, clock, s9, s10);

        comment!("Clocks 1 to 8: divide by the size.");
        self.division.next.divisor = self.size.val();
        self.division.next.remainder = self.riv.val().get_bits::<9>(8);
        self.division.next.digits = self.riv.val().get_bits::<8>(0);
        for i in 0..DIVISION_STEPS {
            clock!(self, clock, steps[i]);
            self.steps[i].given.next = self.division.val();
            self.division.next = self.steps[i].result.val();
        }

        comment!(
            "Clock 9: a long allocation is folded back, so that both parts count from the top."
        );
        self.quotient.next = self.division.val().digits.get_bits::<9>(0);
        self.s9.d.next.size = self.division.val().divisor;
        self.s9.d.next.sum = self.quotient.val() + self.division.val().remainder + 1;
        self.s9.d.next.quotient = self.quotient.val();
        self.s9.d.next.remainder = self.division.val().remainder;
        self.s9.d.next.folded_extra = self.division.val().divisor - self.quotient.val();
        self.s9.d.next.folded_start = self.division.val().divisor + !self.division.val().remainder;
        self.s9.d.next.fits_unfolded = (self.quotient.val() << 1) <= self.division.val().divisor;
        self.s9.d.next.fits_folded = (self.quotient.val() << 1) < self.division.val().divisor;

        comment!("Clock 10: it is folded if the plain reading would pass the top.");
        if self.s9.q.val().sum <= self.s9.q.val().size {
            self.s10.d.next.start = self.s9.q.val().remainder;
            self.s10.d.next.count = self.s9.q.val().quotient + 1;
            self.s10.d.next.valid = self.s9.q.val().fits_unfolded;
            self.s10.d.next.reaches_top = self.s9.q.val().sum == self.s9.q.val().size;
        } else {
            self.s10.d.next.start = self.s9.q.val().folded_start;
            self.s10.d.next.count = self.s9.q.val().folded_extra + 1;
            self.s10.d.next.valid = self.s9.q.val().fits_folded;
            self.s10.d.next.reaches_top = self.s9.q.val().remainder == self.s9.q.val().folded_extra;
        }
        self.units.next = self.s10.q.val();
    }
}
