//! Allocation type 0: the bitmap of resource block groups [214 6.1.2.2.1].

use super::Units;
use crate::blocks::parts::{build, population_count};
use pusch_hdl::prelude::*;

/// Two clocks from a bitmap to its units: the lowest group, and how many there are.
#[derive(LogicBlock)]
pub(super) struct Bitmap {
    pub clock: Signal<In, Clock>,
    pub bitmap: Signal<In, Bits<19>>,
    /// N_RBG.
    pub groups: Signal<In, Bits<5>>,
    pub units: Signal<Out, Units>,
    counts: [DFF<Bits<3>>; 3],
    top_bit: DFF<Bits<5>>,
    groups1: DFF<Bits<5>>,
    any1: DFF<Bit>,
    last1: DFF<Bit>,
    s2: DFF<Units>,
    total: Signal<Local, Bits<5>>,
    counters: [Table<Bits<3>, 7>; 3],
}

impl Bitmap {
    pub fn new() -> Self {
        build! {
            counters: std::array::from_fn(|_| population_count()),
            ..clock, bitmap, groups, units, counts, top_bit, groups1, any1, last1, s2, total
        }
    }
}

impl Logic for Bitmap {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module bitmap: decodes a bitmap of resource block groups");
        dff_setup!(self, clock, top_bit, groups1, any1, last1, s2);

        comment!("Clock 1: count the bits in thirds, and find the top one.");
        self.total.next = 0.into();
        for i in 0..3 {
            dff_setup!(self, clock, counts[i]);
            self.counters[i].index.next = self.bitmap.val().get_bits::<7>(7 * i);
            self.counts[i].d.next = self.counters[i].value.val();
            self.total.next = self.total.val() + self.counts[i].q.val().get_bits::<5>(0);
        }
        self.top_bit.d.next = 0.into();
        for i in 1..19 {
            if self.bitmap.val().get_bit(i) {
                self.top_bit.d.next = i.to_bits();
            }
        }
        self.groups1.d.next = self.groups.val();
        self.any1.d.next = self.bitmap.val().any();
        self.last1.d.next = self.bitmap.val().get_bit(0);

        comment!("Clock 2: the field's top bit is group 0.");
        self.s2.d.next.valid = self.any1.q.val();
        self.s2.d.next.start = (self.groups1.q.val() + !self.top_bit.q.val()).get_bits::<9>(0);
        self.s2.d.next.count = self.total.val().get_bits::<9>(0);
        self.s2.d.next.reaches_top = self.last1.q.val();
        self.units.next = self.s2.q.val();
    }
}
