//! Actual DM-RS bundling windows, as far as RRC decides them [214 6.1.7].

use super::sequencer::Sequenced;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// An occasion, and what lies around it in its slot.
    struct Surveyed {
        item: Sequenced,
        sent: Bit,
        /// It is dropped for a downlink or SS/PBCH symbol, which is an event.
        dropped: Bit,
        /// One past its last symbol.
        end: Bits<4>,
        fills_slot: Bit,
        /// The symbols after it.
        after: Bits<14>,
        /// The symbols before it in which the UE may have to receive.
        receiving_before: Bits<14>,
        receives_after: Bit,
        next_distance: Bits<5>,
    }

    /// An occasion, and how it stands to the one that was sent before it.
    struct Compared {
        item: Sequenced,
        sent: Bit,
        /// None was sent before it.
        earliest: Bit,
        same_slot: Bit,
        next_slot: Bit,
        /// Were it in the same slot, the gap would end the window.
        gap_in_same_slot: Bit,
        /// Were it in the next slot, the gap would end the window.
        gap_to_next_slot: Bit,
        /// An event that is not about the gap.
        changed: Bit,
    }
}

/// Four clocks from an occasion to its window.
#[derive(LogicBlock, Default)]
pub(super) struct Windows {
    pub clock: Signal<In, Clock>,
    pub given: Signal<In, Sequenced>,
    pub windowed: Signal<Out, Sequenced>,
    s1: DFF<Surveyed>,
    s2: DFF<Compared>,
    s3: DFF<Compared>,
    s4: DFF<Sequenced>,
    /// The last occasion that was sent.
    previous: DFF<Surveyed>,
    any_sent: DFF<Bit>,
    any_sent_of_block: DFF<Bit>,
    any_dropped: DFF<Bit>,
    next_number: DFF<Bits<10>>,
    number: DFF<Bits<10>>,
    after: Signal<Local, Bits<14>>,
    start: Signal<Local, Bits<4>>,
    opened: Signal<Local, Bits<10>>,
}

impl Logic for Windows {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module windows: the actual DM-RS bundling windows that RRC decides");
        dff_setup!(
            self,
            clock,
            s1,
            s2,
            s3,
            s4,
            previous,
            any_sent,
            any_sent_of_block,
            any_dropped
        );
        dff_setup!(self, clock, next_number, number);

        comment!("Clock 1: what lies before and after the occasion.");
        self.after.next = bits::<14>(0x3ffe) << self.given.val().run.last_symbol;
        self.s1.d.next.item = self.given.val();
        self.s1.d.next.sent = self.given.val().occasion.present
            & (self.given.val().occasion.omitted == Omission::None);
        self.s1.d.next.dropped = self.given.val().occasion.present
            & ((self.given.val().occasion.omitted == Omission::Downlink)
                | (self.given.val().occasion.omitted == Omission::Ssb));
        self.s1.d.next.end = self.given.val().run.last_symbol + 1;
        self.s1.d.next.fills_slot = (self.given.val().run.last_symbol == 13)
            | (self.given.val().run.rules.extended_cp & (self.given.val().run.last_symbol == 11));
        self.s1.d.next.after = self.after.val();
        self.s1.d.next.receiving_before = self.given.val().run.slot.receiving
            & !(bits::<14>(0x3fff) << self.given.val().run.first_symbol);
        self.s1.d.next.receives_after =
            (self.given.val().run.slot.receiving & self.after.val()).any();
        self.s1.d.next.next_distance = self.given.val().run.slot.distance + 1;

        comment!(
            "Clock 2: the events since the last one sent. A gap of a whole slot's symbols is one."
        );
        self.start.next = self.s1.q.val().item.run.first_symbol;
        self.s2.d.next.item = self.s1.q.val().item;
        self.s2.d.next.sent = self.s1.q.val().sent;
        self.s2.d.next.earliest = !self.any_sent.q.val();
        self.s2.d.next.item.occasion.opens_nominal_window = !self.any_sent_of_block.q.val()
            | (self.s1.q.val().item.run.slot.window != self.previous.q.val().item.run.slot.window);
        self.s2.d.next.same_slot =
            self.s1.q.val().item.run.slot.distance == self.previous.q.val().item.run.slot.distance;
        self.s2.d.next.next_slot =
            self.s1.q.val().item.run.slot.distance == self.previous.q.val().next_distance;
        self.s2.d.next.gap_in_same_slot =
            (self.s1.q.val().receiving_before & self.previous.q.val().after).any()
                | (self.s1.q.val().item.run.rules.back_to_back_only
                    & (self.start.val() != self.previous.q.val().end));
        self.s2.d.next.gap_to_next_slot = self.s1.q.val().receiving_before.any()
            | self.previous.q.val().receives_after
            | (self.start.val() >= self.previous.q.val().end)
            | (self.s1.q.val().item.run.rules.back_to_back_only
                & (self.start.val().any() | !self.previous.q.val().fills_slot));
        self.s2.d.next.changed = self.any_dropped.q.val()
            | (self.s1.q.val().item.run.rules.hopping == Hopping::IntraSlot)
            | (self.s1.q.val().item.occasion.second_hop
                != self.previous.q.val().item.occasion.second_hop)
            | (self
                .s1
                .q
                .val()
                .item
                .occasion
                .transmission
                .second_srs_resource_set
                != self
                    .previous
                    .q
                    .val()
                    .item
                    .occasion
                    .transmission
                    .second_srs_resource_set);
        if self.s1.q.val().sent {
            self.previous.d.next = self.s1.q.val();
            self.any_sent.d.next = true;
            self.any_sent_of_block.d.next = true;
            self.any_dropped.d.next = false;
        } else if self.s1.q.val().dropped {
            self.any_dropped.d.next = true;
        }
        if self.given.val().run.valid & self.given.val().restarts {
            self.any_sent_of_block.d.next = false;
        }
        if self.given.val().run.valid & self.given.val().run.first {
            self.any_sent.d.next = false;
        }

        comment!("Clock 3: after each of these events a new window opens.");
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.sent = self.s2.q.val().sent & self.s2.q.val().item.run.rules.bundling;
        self.s3.d.next.changed = self.s2.q.val().item.occasion.opens_nominal_window
            | self.s2.q.val().changed
            | !((self.s2.q.val().same_slot & !self.s2.q.val().gap_in_same_slot)
                | (self.s2.q.val().next_slot & !self.s2.q.val().gap_to_next_slot));

        comment!("Clock 4: number the windows. Each intra-slot hop is one.");
        self.opened.next = self.next_number.q.val();
        if self.s3.q.val().earliest {
            self.opened.next = 0.into();
        }
        self.s4.d.next = self.s3.q.val().item;
        if self.s3.q.val().sent {
            self.s4.d.next.occasion.window.bundled = true;
            self.s4.d.next.occasion.window.first = self.s3.q.val().changed;
            self.s4.d.next.occasion.window.number = self.number.q.val();
            if self.s3.q.val().changed {
                self.s4.d.next.occasion.window.number = self.opened.val();
                self.number.d.next = self.opened.val();
                self.next_number.d.next = self.opened.val()
                    + (bits::<10>(1)
                        << bits_from::<1>(
                            self.s3.q.val().item.run.rules.hopping == Hopping::IntraSlot,
                        ));
            }
        }
        self.windowed.next = self.s4.q.val();
    }
}
