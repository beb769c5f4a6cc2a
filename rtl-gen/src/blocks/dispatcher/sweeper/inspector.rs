//! Reads an entry and its next occasion, and works out what the sweep means for them.

use super::{Purpose, Turn, Visit};
use crate::blocks::dispatcher::store::{BlockFields, Progress, StoredOccasion};
use crate::blocks::items::SlotNumber;
use crate::layout::CommandRecord;
use pusch_hdl::prelude::*;

/// Clocks 3 to 6 of a visit.
#[derive(LogicBlock, Default)]
pub(super) struct Inspector {
    pub clock: Signal<In, Clock>,
    pub purpose: Signal<In, Purpose>,
    pub command: Signal<In, CommandRecord>,
    pub now: Signal<In, SlotNumber>,
    /// It comes with its `progress`.
    pub turn: Signal<In, Turn>,
    pub progress: Signal<In, Progress>,
    pub block_entry: Signal<Out, Bits<10>>,
    pub block_fields: Signal<In, BlockFields>,
    pub place: Signal<Out, Bits<14>>,
    pub stored: Signal<In, StoredOccasion>,
    pub next_page: Signal<In, Bits<12>>,
    /// The symbols cancelled for the UE of `progress`, two clocks after it.
    pub cancelled: Signal<In, Bits<14>>,
    pub visit: Signal<Out, Visit>,
    pub visited_block: Signal<Out, BlockFields>,
    s3: DFF<Visit>,
    s4: DFF<Visit>,
    s5: DFF<Visit>,
    s6: DFF<Visit>,
    block_fields6: DFF<BlockFields>,
    frames_ahead: Signal<Local, Bits<5>>,
}

impl Logic for Inspector {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module inspector: what a sweep means for one entry and its next occasion");
        dff_setup!(self, clock, s3, s4, s5, s6, block_fields6);

        comment!("Clocks 3 and 4: does the purpose concern it? Meanwhile read its next occasion.");
        self.place.next = self.progress.val().place;
        self.s3.d.next = bits_zero::<Visit>(0);
        self.s3.d.next.turn = self.turn.val();
        self.s3.d.next.progress = self.progress.val();
        self.s3.d.next.due = self.progress.val().due == self.now.val();
        self.s3.d.next.named = self.progress.val().ue == self.command.val().ue;
        self.block_entry.next = self.s3.q.val().turn.entry.get_bits::<10>(0);
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.consumes = self.s3.q.val().turn.valid
            & !self.s3.q.val().turn.waits
            & self.s3.q.val().progress.in_use
            & ((self.s3.q.val().due
                & ((self.purpose.val() == Purpose::List) | (self.purpose.val() == Purpose::Skip)))
                | (self.s3.q.val().named & (self.purpose.val() == Purpose::Release)));
        self.s4.d.next.passed = (bits_pack::<17>(self.s3.q.val().progress.due)
            - bits_pack::<17>(self.now.val()))
        .get_bit(16);

        comment!("Clock 5: the occasion is here. Where is the one after it?");
        self.s5.d.next = self.s4.q.val();
        if self.purpose.val() == Purpose::DropPassed {
            self.s5.d.next.consumes = self.s4.q.val().turn.valid
                & !self.s4.q.val().turn.waits
                & self.s4.q.val().progress.in_use
                & self.s4.q.val().passed;
        }
        self.s5.d.next.stored = self.stored.val();
        self.s5.d.next.symbols =
            !(bits::<14>(0x3fff) << self.stored.val().transmission.nr_of_symbols);
        self.s5.d.next.cancelled =
            self.cancelled.val() >> self.stored.val().transmission.start_symbol_index;
        self.s5.d.next.ended = self.s4.q.val().progress.ending
            & (self.stored.val().transmission.start_symbol_index
                >= self.s4.q.val().progress.end_symbol);
        self.s5.d.next.started = self.s4.q.val().progress.begun
            | (self.s4.q.val().due
                & (self.stored.val().transmission.start_symbol_index <= self.command.val().symbol));
        self.s5.d.next.leaves_slot = self.stored.val().next_slot
            != bits_pack::<17>(self.s4.q.val().progress.due).get_bits::<12>(0);
        self.s5.d.next.next_place = (self.s4.q.val().progress.place & 0x3ffc)
            | (self.s4.q.val().progress.place.get_bits::<2>(0) + 1).get_bits::<14>(0);
        if self.s4.q.val().progress.place.get_bits::<2>(0).all() {
            self.s5.d.next.next_place = self.next_page.val().get_bits::<14>(0) << 2;
        }
        self.frames_ahead.next = self.stored.val().next_slot.get_bits::<5>(7)
            - self.s4.q.val().progress.due.sfn.get_bits::<5>(0);
        self.s5.d.next.next_due.sfn = self.frames_ahead.val().get_bits::<10>(0);
        self.s5.d.next.next_due.slot = self.stored.val().next_slot.get_bits::<7>(0);

        comment!("Clock 6: is it sent? A guard between MsgA's hops counts as its symbols.");
        self.s6.d.next = self.s5.q.val();
        self.s6.d.next.lost = (self.s5.q.val().cancelled
            & ((self.s5.q.val().symbols
                << self.block_fields.val().shared.resource_blocks.hop_gap)
                | self.s5.q.val().symbols
                | !(bits::<14>(0x3fff) << self.block_fields.val().shared.resource_blocks.hop_gap)))
            .any()
            | self.s5.q.val().ended
            | (self.purpose.val() != Purpose::List);
        self.s6.d.next.next_due.sfn =
            self.s5.q.val().progress.due.sfn + self.s5.q.val().next_due.sfn;
        self.s6.d.next.next_window = self.s5.q.val().progress.window
            + (bits::<10>(1)
                << bits_from::<1>(
                    self.block_fields
                        .val()
                        .shared
                        .resource_blocks
                        .intra_slot_frequency_hopping,
                ));
        self.s6.d.next.named =
            self.s5.q.val().named & self.s5.q.val().turn.valid & self.s5.q.val().progress.in_use;
        self.s6.d.next.started = self.s5.q.val().started
            & self.block_fields.val().shared.source.configured
            & (self.block_fields.val().harq.harq_process_id == self.command.val().harq);
        self.block_fields6.d.next = self.block_fields.val();
        self.visit.next = self.s6.q.val();
        self.visited_block.next = self.block_fields6.q.val();
    }
}
