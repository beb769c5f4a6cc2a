//! The fields of an output record. Those that do not apply are zero.

use crate::blocks::items::Report;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// One clock from a report to its record.
#[derive(LogicBlock, Default)]
pub(super) struct RecordFields {
    pub clock: Signal<In, Clock>,
    /// The report is the dispatcher's.
    pub listing: Signal<In, Bit>,
    pub report: Signal<In, Report>,
    /// The record has no more than its source.
    pub bare: Signal<In, Bit>,
    pub size: Signal<In, Size>,
    pub dmrs_symbols: Signal<In, Bits<14>>,
    pub record: Signal<Out, OccasionRecord>,
    s1: DFF<OccasionRecord>,
    blocks: Signal<Local, ResourceBlocks>,
}

impl Logic for RecordFields {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module record_fields: fills the fields of an output record that apply");
        dff_setup!(self, clock, s1);
        self.blocks.next = self.report.val().shared.resource_blocks;

        comment!("What every record has.");
        self.s1.d.next = bits_zero::<OccasionRecord>(0);
        self.s1.d.next.refusal = self.report.val().refusal;
        self.s1.d.next.release = self.report.val().release;
        self.s1.d.next.stale_tick = self.report.val().stale_tick;
        if self.report.val().has_block {
            self.s1.d.next.source = self.report.val().shared.source;
            self.s1.d.next.block_last = self.report.val().occasion.last;
            self.s1.d.next.block_first = self.report.val().first & self.listing.val();
        }
        if self.listing.val() | (!self.bare.val() & self.report.val().occasion.present) {
            self.s1.d.next.sfn = self.report.val().occasion.slot.sfn;
            self.s1.d.next.slot = self.report.val().occasion.slot.slot;
        }

        comment!("What a transport block has, and what only an occasion has.");
        if !self.bare.val() {
            self.s1.d.next.modulation = self.report.val().shared.modulation;
            self.s1.d.next.ports = self.report.val().shared.ports;
            self.s1.d.next.repetition = self.report.val().shared.repetition;
            self.s1.d.next.resource_blocks = self.blocks.val();
            self.s1.d.next.harq = self.report.val().harq;
            if !self.report.val().occasion.present {
                self.s1.d.next.resource_blocks.rb_size = 0.into();
                self.s1.d.next.resource_blocks.intra_slot_frequency_hopping = false;
            }
            if self.report.val().has_size {
                self.s1.d.next.size = self.size.val();
            }
            if self.report.val().occasion.present {
                self.s1.d.next.has_occasion = true;
                self.s1.d.next.omitted = self.report.val().occasion.omitted;
                self.s1.d.next.transmission = self.report.val().occasion.transmission;
                self.s1.d.next.window = self.report.val().occasion.window;
                self.s1.d.next.rb_start = self.report.val().shared.first_hop;
                if self.report.val().occasion.second_hop {
                    self.s1.d.next.rb_start = self.report.val().shared.second_hop;
                }
                if self.blocks.val().intra_slot_frequency_hopping {
                    self.s1.d.next.second_hop_rb_start = self.report.val().shared.second_hop;
                }
                if (self.report.val().occasion.omitted == Omission::None) | self.listing.val() {
                    self.s1.d.next.ul_dmrs_symb_pos = self.dmrs_symbols.val();
                }
            }
        }
        self.record.next = self.s1.q.val();
    }
}
