//! Turns a report into an output record: the size in bytes, and the DM-RS symbols.

use super::dmrs_positions::{PositionKey, Positions, positions};
use super::items::Report;
use super::parts::build;
use super::size_table::{SizeRow, size_row};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// One transfer of an output stream.
    pub(crate) struct Beat {
        record: OccasionRecord,
        last: Bit,
    }

    /// The symbols from which the DM-RS positions of each hop count.
    struct Origins {
        first_hop: Bits<4>,
        second_hop: Bits<4>,
    }
}

/// Four clocks from a report to its beat. The resolver and the dispatcher take turns to use it.
#[derive(LogicBlock)]
pub(crate) struct Formatter {
    pub clock: Signal<In, Clock>,
    pub type_a_position_3: Signal<In, Bit>,
    /// The reports are the dispatcher's. It changes only while none is inside.
    pub listing: Signal<In, Bit>,
    pub report: Signal<In, Report>,
    /// The dispatcher's refusal of the transport block, at clock 2.
    pub not_filed: Signal<In, Refusal>,
    /// The first record of a transport block is about to leave, with `refusal`.
    pub answers: Signal<Out, Bit>,
    pub refusal: Signal<Out, Refusal>,
    pub valid: Signal<Out, Bit>,
    pub beat: Signal<Out, Beat>,
    s1: DFF<Report>,
    s2: DFF<Report>,
    s3: DFF<Report>,
    origins1: DFF<Origins>,
    origins2: DFF<Origins>,
    /// The record has no more than its source.
    bare3: DFF<Bit>,
    size3: DFF<Size>,
    dmrs3: DFF<Bits<14>>,
    valid4: DFF<Bit>,
    beat4: DFF<Beat>,
    key: Signal<Local, PositionKey>,
    given: Signal<Local, Report>,
    sizes: Rom<SizeRow, 10>,
    positions: Rom<Positions, 10>,
}

impl Formatter {
    pub fn new() -> Self {
        build! {
            sizes: Rom::new("size_table", size_row),
            positions: Rom::new("dmrs_positions", positions),
            ..clock, type_a_position_3, listing, report, not_filed, answers, refusal, valid, beat, s1,
            s2, s3, origins1, origins2, bare3, size3, dmrs3, valid4, beat4, key, given
        }
    }
}

impl Logic for Formatter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module formatter: turns a report into an output record");
        dff_setup!(
            self, clock, s1, s2, s3, origins1, origins2, bare3, size3, dmrs3, valid4, beat4
        );
        clock!(self, clock, sizes, positions);

        comment!(
            "Clocks 1 and 2: read the tables. Each actual repetition has the DM-RS of its own length."
        );
        self.key.next.length = self.report.val().occasion.transmission.nr_of_symbols;
        self.key.next.additional_position = self.report.val().shared.additional_position;
        self.key.next.mapping_type_b = self.report.val().shared.repetition.mapping_type_b;
        self.key.next.type_a_position_3 = self.type_a_position_3.val();
        self.key.next.double_symbol = self.report.val().shared.ports.double_symbol;
        self.key.next.intra_slot_hopping = self
            .report
            .val()
            .shared
            .resource_blocks
            .intra_slot_frequency_hopping;
        self.positions.read_enable.next = true;
        self.positions.read_address.next = bits_pack::<10>(self.key.val());
        self.sizes.read_enable.next = true;
        self.sizes.read_address.next = self.report.val().size.row;
        self.s1.d.next = self.report.val();
        self.s2.d.next = self.s1.q.val();

        comment!("Mapping type A starts at symbol 0, so both types count from the first symbol.");
        self.origins1.d.next.first_hop = self.report.val().occasion.transmission.start_symbol_index;
        self.origins1.d.next.second_hop = self
            .report
            .val()
            .shared
            .resource_blocks
            .hop_gap
            .get_bits::<4>(0)
            + (self.key.val().length >> 1);
        self.origins2.d.next.first_hop = self.origins1.q.val().first_hop;
        self.origins2.d.next.second_hop =
            self.origins1.q.val().first_hop + self.origins1.q.val().second_hop;

        comment!(
            "Clock 3: the DM-RS symbols, the base graph [212 6.2.2], and the last word on refusal."
        );
        self.dmrs3.d.next = (self.positions.read_data.val().first_hop.get_bits::<14>(0)
            << self.origins2.q.val().first_hop)
            | (self.positions.read_data.val().second_hop.get_bits::<14>(0)
                << self.origins2.q.val().second_hop);
        self.size3.d.next.tb_size = self.sizes.read_data.val().bytes;
        self.size3.d.next.num_cb = self.sizes.read_data.val().code_blocks;
        self.size3.d.next.ldpc_base_graph = 2.into();
        if self.sizes.read_data.val().uses_graph_1
            | (self.sizes.read_data.val().may_use_graph_1 & self.s2.q.val().size.high_rate)
        {
            self.size3.d.next.ldpc_base_graph = 1.into();
        }
        self.s3.d.next = self.s2.q.val();
        self.bare3.d.next = self.s2.q.val().release | !self.s2.q.val().has_block;
        if (self.s2.q.val().refusal != Refusal::None) | (self.not_filed.val() != Refusal::None) {
            comment!("A refused transport block gives one record.");
            self.bare3.d.next = true;
            self.s3.d.next.valid = self.s2.q.val().valid & self.s2.q.val().first;
            self.s3.d.next.occasion.last = true;
            if self.s2.q.val().refusal == Refusal::None {
                self.s3.d.next.refusal = self.not_filed.val();
            }
        } else if self.s2.q.val().shared.source.configured & !self.listing.val() {
            comment!("The host did not ask for a configured bundle, and hears of it in its slots.");
            self.s3.d.next.valid = false;
        }
        self.given.next = self.s3.q.val();
        self.answers.next = self.given.val().valid & self.given.val().first & !self.listing.val();
        self.refusal.next = self.given.val().refusal;

        comment!("Clock 4: the record. Fields that do not apply are zero.");
        self.valid4.d.next = self.given.val().valid;
        self.beat4.d.next = bits_zero::<Beat>(0);
        self.beat4.d.next.last =
            self.given.val().grant_last & (self.given.val().occasion.last | self.listing.val());
        self.beat4.d.next.record.refusal = self.given.val().refusal;
        self.beat4.d.next.record.release = self.given.val().release;
        self.beat4.d.next.record.stale_tick = self.given.val().stale_tick;
        if self.given.val().has_block {
            self.beat4.d.next.record.source = self.given.val().shared.source;
            self.beat4.d.next.record.block_last = self.given.val().occasion.last;
            self.beat4.d.next.record.block_first = self.given.val().first & self.listing.val();
        }
        if self.listing.val() | (!self.bare3.q.val() & self.given.val().occasion.present) {
            self.beat4.d.next.record.sfn = self.given.val().occasion.slot.sfn;
            self.beat4.d.next.record.slot = self.given.val().occasion.slot.slot;
        }
        if !self.bare3.q.val() {
            self.beat4.d.next.record.modulation = self.given.val().shared.modulation;
            self.beat4.d.next.record.ports = self.given.val().shared.ports;
            self.beat4.d.next.record.repetition = self.given.val().shared.repetition;
            self.beat4.d.next.record.resource_blocks = self.given.val().shared.resource_blocks;
            self.beat4.d.next.record.harq = self.given.val().harq;
            if !self.given.val().occasion.present {
                self.beat4.d.next.record.resource_blocks.rb_size = 0.into();
                self.beat4
                    .d
                    .next
                    .record
                    .resource_blocks
                    .intra_slot_frequency_hopping = false;
            }
            if self.given.val().has_size {
                self.beat4.d.next.record.size = self.size3.q.val();
            }
            if self.given.val().occasion.present {
                self.beat4.d.next.record.has_occasion = true;
                self.beat4.d.next.record.omitted = self.given.val().occasion.omitted;
                self.beat4.d.next.record.transmission = self.given.val().occasion.transmission;
                self.beat4.d.next.record.window = self.given.val().occasion.window;
                self.beat4.d.next.record.rb_start = self.given.val().shared.first_hop;
                if self.given.val().occasion.second_hop {
                    self.beat4.d.next.record.rb_start = self.given.val().shared.second_hop;
                }
                if self
                    .given
                    .val()
                    .shared
                    .resource_blocks
                    .intra_slot_frequency_hopping
                {
                    self.beat4.d.next.record.second_hop_rb_start =
                        self.given.val().shared.second_hop;
                }
                if (self.given.val().occasion.omitted == Omission::None) | self.listing.val() {
                    self.beat4.d.next.record.ul_dmrs_symb_pos = self.dmrs3.q.val();
                }
            }
        }
        self.valid.next = self.valid4.q.val();
        self.beat.next = self.beat4.q.val();
    }
}
