//! Which hop a slot has under inter-slot hopping [214 6.3.1].

use crate::blocks::parts::{build, number};
use pusch_hdl::prelude::*;

/// Two advancing clocks from a slot and the hopping interval N to floor(slot / N) mod 2. Times 4096
/// / N rounded up, a slot number is divided exactly by N.
#[derive(LogicBlock)]
pub(super) struct SlotHop {
    pub clock: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub interval: Signal<In, Bits<6>>,
    /// The slot, one clock after `interval`.
    pub slot1: Signal<In, Bits<7>>,
    pub second_hop: Signal<Out, Bit>,
    reciprocal1: DFF<Bits<13>>,
    quotient2: DFF<Bits<20>>,
    reciprocals: Table<Bits<13>, 6>,
}

impl SlotHop {
    pub fn new() -> Self {
        build! {
            reciprocals: Table::new("reciprocals: 4096 over a hopping interval, rounded up", |slots| match slots {
                1..=32 => number(4096_usize.div_ceil(slots)),
                _ => bits(0),
            }),
            ..clock, advance, interval, slot1, second_hop, reciprocal1, quotient2
        }
    }
}

impl Logic for SlotHop {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_hop: which hop a slot has under inter-slot hopping");
        dff_setup!(self, clock, reciprocal1, quotient2);

        self.reciprocals.index.next = self.interval.val();
        if self.advance.val() {
            self.reciprocal1.d.next = self.reciprocals.value.val();
            self.quotient2.d.next = bits_mul::<20, 13>(self.reciprocal1.q.val()) * self.slot1.val();
        }
        self.second_hop.next = self.quotient2.q.val().get_bit(12);
    }
}
