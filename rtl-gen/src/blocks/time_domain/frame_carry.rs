//! From a frame and a count of slots after its start to a slot number.

use crate::blocks::items::SlotNumber;
use crate::blocks::parts::{build, number};
use pusch_hdl::prelude::*;

record! {
    /// A count of subframes, divided by ten.
    struct Frames {
        frames: Bits<5>,
        subframes: Bits<4>,
    }

    /// A count of slots, in the parts that make up a slot number.
    struct Split {
        numerology: Bits<2>,
        sfn: Bits<10>,
        subframes: Bits<8>,
        slot_in_subframe: Bits<3>,
    }
}

/// Three clocks from a count of slots to its slot number.
#[derive(LogicBlock)]
pub(super) struct FrameCarry {
    pub clock: Signal<In, Clock>,
    pub numerology: Signal<In, Bits<2>>,
    pub sfn: Signal<In, Bits<10>>,
    /// The slots from the start of `sfn`.
    pub slots: Signal<In, Bits<10>>,
    pub slot: Signal<Out, SlotNumber>,
    s1: DFF<Split>,
    s2: DFF<Split>,
    frames2: DFF<Frames>,
    s3: DFF<SlotNumber>,
    frames: Table<Frames, 8>,
}

impl FrameCarry {
    pub fn new() -> Self {
        let divide = |count: usize| Frames {
            frames: number(count / 10),
            subframes: number(count % 10),
        };
        build! {
            frames: Table::new("whole_frames: a count of subframes, divided by ten", divide),
            ..clock, numerology, sfn, slots, slot, s1, s2, frames2, s3
        }
    }
}

impl Logic for FrameCarry {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frame_carry: carries whole frames from a count of slots into the SFN");
        dff_setup!(self, clock, s1, s2, frames2, s3);

        comment!("Clock 1: whole subframes.");
        self.s1.d.next.numerology = self.numerology.val();
        self.s1.d.next.sfn = self.sfn.val();
        self.s1.d.next.subframes = (self.slots.val() >> self.numerology.val()).get_bits::<8>(0);
        self.s1.d.next.slot_in_subframe =
            self.slots.val().get_bits::<3>(0) & !(bits::<3>(7) << self.numerology.val());

        comment!("Clock 2: whole frames.");
        self.frames.index.next = self.s1.q.val().subframes;
        self.s2.d.next = self.s1.q.val();
        self.frames2.d.next = self.frames.value.val();

        comment!("Clock 3: the SFN wraps by itself.");
        self.s3.d.next.sfn = self.s2.q.val().sfn + self.frames2.q.val().frames.get_bits::<10>(0);
        self.s3.d.next.slot = (self.frames2.q.val().subframes.get_bits::<7>(0)
            << self.s2.q.val().numerology)
            | self.s2.q.val().slot_in_subframe.get_bits::<7>(0);
        self.slot.next = self.s3.q.val();
    }
}
