//! The queue in front of both output streams.

use super::formatter::Beat;
use super::parts::{Fifo, build};
use pusch_hdl::prelude::*;

/// Absorbs back-pressure, so that nothing between the walk and the ports has to stall.
///
/// The resolver and the dispatcher never answer at the same time, so their streams share the queue
/// and its output register, and differ only in their handshakes.
#[derive(LogicBlock)]
pub(crate) struct Egress {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The beats are for the slot stream. It changes only while the queue is empty.
    pub listing: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub tail: Signal<In, Beat>,
    /// A report may be started if it reaches `push` within thirteen clocks.
    pub room: Signal<Out, Bit>,
    pub empty: Signal<Out, Bit>,
    /// A record was on offer one clock ago, and was not taken.
    pub stalled: Signal<Out, Bit>,
    pub beat: Signal<Out, Beat>,
    pub occasion_valid: Signal<Out, Bit>,
    pub occasion_ready: Signal<In, Bit>,
    pub slot_valid: Signal<Out, Bit>,
    pub slot_ready: Signal<In, Bit>,
    offers_occasion: DFF<Bit>,
    offers_slot: DFF<Bit>,
    was_stalled: DFF<Bit>,
    queue: Fifo<Beat, 5>,
}

impl Egress {
    pub fn new() -> Self {
        build! {
            queue: Fifo::new(Ram::distributed(16)),
            ..clock, rst, listing, push, tail, room, empty, beat, occasion_valid, occasion_ready,
            slot_valid, slot_ready, offers_occasion, offers_slot, stalled, was_stalled
        }
    }
}

impl Logic for Egress {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module egress: the queue in front of both output streams");
        dff_setup!(self, clock, offers_occasion, offers_slot, was_stalled);
        clock!(self, clock, queue);

        self.queue.rst.next = self.rst.val();
        self.queue.push.next = self.push.val();
        self.queue.tail.next = self.tail.val();
        self.queue.tentative.next = false;
        self.queue.retract.next = false;
        self.queue.pop.next = self.occasion_ready.val();
        if self.listing.val() {
            self.queue.pop.next = self.slot_ready.val();
        }

        comment!(
            "A stream that flows keeps one beat in the RAM. The other fifteen places are for those under way."
        );
        self.room.next = self.queue.level.val() < 2;
        self.empty.next = self.queue.empty.val();

        self.offers_occasion.d.next =
            self.queue.valid_next.val() & !self.listing.val() & !self.rst.val();
        self.offers_slot.d.next =
            self.queue.valid_next.val() & self.listing.val() & !self.rst.val();
        self.occasion_valid.next = self.offers_occasion.q.val();
        self.slot_valid.next = self.offers_slot.q.val();
        self.beat.next = self.queue.head.val();

        self.was_stalled.d.next = (self.offers_occasion.q.val() & !self.occasion_ready.val())
            | (self.offers_slot.q.val() & !self.slot_ready.val());
        self.stalled.next = self.was_stalled.q.val();
    }
}
