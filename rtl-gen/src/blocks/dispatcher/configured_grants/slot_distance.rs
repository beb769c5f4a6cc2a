//! The slots from one slot number to another.

use crate::blocks::dispatcher::slot_count::SlotCount;
use crate::blocks::items::SlotNumber;
use pusch_hdl::prelude::*;

/// Four clocks from two slots to the count between them, in two's complement. Half of the SFN cycle
/// lies ahead, and half behind.
#[derive(LogicBlock, Default)]
pub(super) struct SlotDistance {
    pub clock: Signal<In, Clock>,
    pub numerology: Signal<In, Bits<2>>,
    pub now: Signal<In, SlotNumber>,
    pub target: Signal<In, SlotNumber>,
    pub slots: Signal<Out, Bits<17>>,
    frames_ahead: DFF<Bits<10>>,
    slots_ahead: DFF<Bits<8>>,
    total: SlotCount,
}

impl Logic for SlotDistance {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_distance: the slots from now to another slot, with their sign");
        dff_setup!(self, clock, frames_ahead, slots_ahead);
        clock!(self, clock, total);

        self.frames_ahead.d.next = self.target.val().sfn - self.now.val().sfn;
        self.slots_ahead.d.next =
            self.target.val().slot.get_bits::<8>(0) - self.now.val().slot.get_bits::<8>(0);
        self.total.numerology.next = self.numerology.val();
        self.total.frames.next = self.frames_ahead.q.val().get_bits::<17>(0);
        if self.frames_ahead.q.val().get_bit(9) {
            self.total.frames.next = self.frames_ahead.q.val().get_bits::<17>(0) | 0x1fc00;
        }
        self.total.slots.next = self.slots_ahead.q.val().get_bits::<17>(0);
        if self.slots_ahead.q.val().get_bit(7) {
            self.total.slots.next = self.slots_ahead.q.val().get_bits::<17>(0) | 0x1ff00;
        }
        self.slots.next = self.total.count.val();
    }
}
