//! Queues a walk's occasions, marks the last, and takes them all back if the walk fails.

use super::sequencer::Sequenced;
use crate::blocks::items::{Fault, Occasion};
use crate::blocks::parts::{Fifo, build};
use pusch_hdl::prelude::*;

record! {
    /// One result of a walk. A walk that fails has just one.
    pub(crate) struct Walked {
        occasion: Occasion,
        fault: Fault,
    }

    struct HeldOccasion {
        valid: Bit,
        walked: Walked,
        starts_unless_last: Bit,
        /// A later step may still make the walk fail.
        tentative: Bit,
    }
}

/// Holds each occasion until it knows whether another follows. A walk that may fail half way stays
/// in the queue until it is over, so that a refused grant never shows an occasion.
#[derive(LogicBlock)]
pub(super) struct Collector {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub given: Signal<In, Sequenced>,
    /// The queue can take all that is under way, and more.
    pub room: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub walked: Signal<Out, Walked>,
    pub pop: Signal<In, Bit>,
    held: DFF<HeldOccasion>,
    outgoing: DFF<HeldOccasion>,
    /// The first fault of the walk so far.
    failed: DFF<Fault>,
    has_room: DFF<Bit>,
    fault: Signal<Local, Fault>,
    arrives: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
    waiting: Signal<Local, Bit>,
    queue: Fifo<Walked, 9>,
}

impl Collector {
    pub fn new() -> Self {
        build! {
            queue: Fifo::new(Ram::new(512)),
            ..clock, rst, given, room, valid, walked, pop, held, outgoing, failed, has_room, fault,
            arrives, closes, waiting
        }
    }
}

impl Logic for Collector {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module collector: queues the occasions of a walk, or its failure alone");
        dff_setup!(self, clock, held, outgoing, failed, has_room);
        clock!(self, clock, queue);

        self.fault.next = self.failed.q.val();
        if self.failed.q.val() == Fault::None {
            self.fault.next = self.given.val().fault;
        }
        self.arrives.next = self.given.val().occasion.present & (self.fault.val() == Fault::None);
        self.closes.next = self.given.val().run.valid & self.given.val().run.last;
        self.waiting.next = self.held.q.val().valid & !self.held.q.val().walked.occasion.last;
        if self.closes.val() {
            self.failed.d.next = Fault::None;
        } else if self.given.val().run.valid {
            self.failed.d.next = self.fault.val();
        }

        comment!(
            "The held occasion leaves if it is the last, if another comes, or if the walk ends."
        );
        self.outgoing.d.next = self.held.q.val();
        if self.waiting.val() & !self.arrives.val() {
            self.outgoing.d.next.valid = self.closes.val();
            self.outgoing.d.next.walked.occasion.last = true;
            self.outgoing.d.next.walked.fault = self.fault.val();
        }

        comment!("What ends a walk that holds nothing is a result without an occasion.");
        if !self.waiting.val() | self.arrives.val() {
            self.held.d.next.walked.occasion = self.given.val().occasion;
            self.held.d.next.walked.occasion.last = self.given.val().run.last;
            self.held.d.next.walked.fault = self.fault.val();
            self.held.d.next.starts_unless_last = self.given.val().starts_unless_last;
            self.held.d.next.tentative = self.given.val().run.rules.type_b
                & (self.given.val().run.rules.double_symbol | self.given.val().run.rules.no_block);
            self.held.d.next.valid = self.arrives.val() | self.closes.val();
        } else if self.closes.val() {
            self.held.d.next.valid = false;
        }

        self.queue.rst.next = self.rst.val();
        self.queue.push.next = self.outgoing.q.val().valid;
        self.queue.tail.next = self.outgoing.q.val().walked;
        if self.outgoing.q.val().starts_unless_last & self.outgoing.q.val().walked.occasion.last {
            self.queue.tail.next.occasion.transmission.may_start = false;
        }
        self.queue.tentative.next =
            self.outgoing.q.val().tentative & !self.outgoing.q.val().walked.occasion.last;
        self.queue.retract.next = self.outgoing.q.val().walked.fault != Fault::None;
        self.queue.pop.next = self.pop.val();
        self.valid.next = self.queue.valid.val();
        self.walked.next = self.queue.head.val();

        comment!(
            "A walk has at most 256 actual repetitions, so a tentative one always finds room to end."
        );
        self.has_room.d.next = self.queue.level.val() < 384;
        self.room.next = self.has_room.q.val();

        if self.rst.val() {
            self.held.d.next.valid = false;
            self.failed.d.next = Fault::None;
        }
    }
}
