//! The dispatcher's time.

use crate::blocks::items::SlotNumber;
use crate::layout::CommandRecord;
use pusch_hdl::prelude::*;

/// Holds the slot of the coming tick.
#[derive(LogicBlock, Default)]
pub(super) struct SlotClock {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub command: Signal<In, CommandRecord>,
    /// Take the slot and the numerology of the command.
    pub starts: Signal<In, Bit>,
    /// Take its slot alone.
    pub sets: Signal<In, Bit>,
    pub advances: Signal<In, Bit>,
    pub running: Signal<Out, Bit>,
    pub numerology: Signal<Out, Bits<2>>,
    pub now: Signal<Out, SlotNumber>,
    started: DFF<Bit>,
    tick_numerology: DFF<Bits<2>>,
    coming: DFF<SlotNumber>,
    frame_ends: DFF<Bit>,
}

impl Logic for SlotClock {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_clock: the slot of the coming tick");
        dff_setup!(self, clock, started, tick_numerology, coming, frame_ends);

        self.frame_ends.d.next =
            self.coming.q.val().slot == !(bits::<7>(0x76) << self.tick_numerology.q.val());

        if self.starts.val() {
            self.started.d.next = true;
            self.tick_numerology.d.next = self.command.val().numerology;
        }
        if self.starts.val() | self.sets.val() {
            self.coming.d.next.sfn = self.command.val().sfn;
            self.coming.d.next.slot = self.command.val().slot;
        }
        if self.advances.val() {
            self.coming.d.next.slot = self.coming.q.val().slot + 1;
            if self.frame_ends.q.val() {
                self.coming.d.next.slot = 0.into();
                self.coming.d.next.sfn = self.coming.q.val().sfn + 1;
            }
        }
        self.running.next = self.started.q.val();
        self.numerology.next = self.tick_numerology.q.val();
        self.now.next = self.coming.q.val();

        if self.rst.val() {
            self.started.d.next = false;
            self.coming.d.next = bits_zero::<SlotNumber>(0);
        }
    }
}
