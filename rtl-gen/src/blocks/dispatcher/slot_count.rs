//! Frames and slots as one count of slots.

use pusch_hdl::prelude::*;

/// `frames * 10 * 2^numerology + slots`, modulo 2^17, three clocks after the inputs have settled.
#[derive(LogicBlock, Default)]
pub(super) struct SlotCount {
    pub clock: Signal<In, Clock>,
    pub numerology: Signal<In, Bits<2>>,
    pub frames: Signal<In, Bits<17>>,
    pub slots: Signal<In, Bits<17>>,
    pub count: Signal<Out, Bits<17>>,
    subframes: DFF<Bits<17>>,
    whole_frames: DFF<Bits<17>>,
    total: DFF<Bits<17>>,
}

impl Logic for SlotCount {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_count: frames and slots as one count of slots");
        dff_setup!(self, clock, subframes, whole_frames, total);
        self.subframes.d.next = (self.frames.val() << 3) + (self.frames.val() << 1);
        self.whole_frames.d.next = self.subframes.q.val() << self.numerology.val();
        self.total.d.next = self.whole_frames.q.val() + self.slots.val();
        self.count.next = self.total.q.val();
    }
}
