//! The events that end a DM-RS bundling window, as far as RRC decides them [214 6.1.7].

use super::sequencer::Sequenced;
use crate::layout::{Hopping, Omission};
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
    pub(super) struct Compared {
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

/// Two clocks from an occasion to how it stands to the one that was sent before it.
#[derive(LogicBlock, Default)]
pub(super) struct WindowEvents {
    pub clock: Signal<In, Clock>,
    pub given: Signal<In, Sequenced>,
    pub compared: Signal<Out, Compared>,
    s1: DFF<Surveyed>,
    s2: DFF<Compared>,
    /// The last occasion that was sent.
    previous: DFF<Surveyed>,
    any_sent: DFF<Bit>,
    any_sent_of_block: DFF<Bit>,
    any_dropped: DFF<Bit>,
    after: Signal<Local, Bits<14>>,
    start: Signal<Local, Bits<4>>,
}

impl Logic for WindowEvents {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module window_events: how an occasion stands to the one that was sent before it");
        dff_setup!(self, clock, s1, s2, previous, any_sent, any_sent_of_block);
        dff_setup!(self, clock, any_dropped);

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
        self.compared.next = self.s2.q.val();
    }
}
