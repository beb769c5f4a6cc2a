//! How long each list of hopping offsets is, which gives the number of hopping bits [212 7.3.1.1].

use crate::Parameters;
use crate::blocks::parts::{TableWrite, build, constant};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// The entries that a list of hopping offsets has after its first.
    pub(crate) struct HopList {
        has_second: Bit,
        has_third: Bit,
        has_fourth: Bit,
    }
}

/// Two clocks from a list's number to its length.
///
/// The offsets are read only when the field has been taken apart, which needs the length. So this
/// keeps a copy of each `present` bit that the host writes.
#[derive(LogicBlock)]
pub(super) struct HopLists {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    /// Twice the UE, and 1 for DCI 0_2.
    pub index: Signal<In, Bits<14>>,
    pub list: Signal<Out, HopList>,
    region: Constant<Bits<6>>,
    /// One bit for each entry after the first: it is being written.
    addressed: DFF<Bits<3>>,
    entries: [Ram<Bit, 14>; 3],
}

impl HopLists {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            region: constant(Region::HopOffsets as usize),
            entries: std::array::from_fn(|_| Ram::distributed(2 * parameters.ues)),
            ..clock, write, index, list, addressed
        }
    }
}

impl Logic for HopLists {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module hop_lists: the length of each list of hopping offsets");
        dff_setup!(self, clock, addressed);

        self.addressed.d.next = 0.into();
        if self.write.val().strobe & (self.write.val().region == self.region.val()) {
            self.addressed.d.next =
                (bits::<4>(1) << self.write.val().index.get_bits::<2>(0)).get_bits::<3>(1);
        }
        for i in 0..3 {
            self.entries[i].clock.next = self.clock.val();
            self.entries[i].write_enable.next = self.addressed.q.val().get_bit(i);
            self.entries[i].write_address.next = self.write.val().index.get_bits::<14>(2);
            self.entries[i].write_data.next = self.write.val().data.get_bit(0);
            self.entries[i].read_enable.next = true;
            self.entries[i].output_enable.next = true;
            self.entries[i].read_address.next = self.index.val();
        }
        self.list.next.has_second = self.entries[0].read_data.val();
        self.list.next.has_third = self.entries[1].read_data.val();
        self.list.next.has_fourth = self.entries[2].read_data.val();
    }
}
