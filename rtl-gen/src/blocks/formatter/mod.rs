//! Turns a report into an output record: the size in bytes, and the DM-RS symbols.

mod dmrs_symbols;
mod record;

use self::dmrs_symbols::DmrsSymbols;
use self::record::RecordFields;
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
    /// The record has no more than its source.
    bare3: DFF<Bit>,
    size3: DFF<Size>,
    valid4: DFF<Bit>,
    last4: DFF<Bit>,
    given: Signal<Local, Report>,
    sizes: Rom<SizeRow, 10>,
    dmrs: DmrsSymbols,
    fields: RecordFields,
}

impl Formatter {
    pub fn new() -> Self {
        build! {
            sizes: Rom::new("size_table: the bytes and code blocks of each quantized N_info", size_row),
            dmrs: DmrsSymbols::new(),
            ..clock, type_a_position_3, listing, report, not_filed, answers, refusal, valid, beat, s1,
            s2, s3, bare3, size3, valid4, last4, given, fields
        }
    }
}

impl Logic for Formatter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module formatter: turns a report into an output record");
        dff_setup!(self, clock, s1, s2, s3, bare3, size3, valid4, last4);
        clock!(self, clock, sizes, dmrs, fields);

        comment!("Clocks 1 and 2: read the tables.");
        self.dmrs.type_a_position_3.next = self.type_a_position_3.val();
        self.dmrs.shared.next = self.report.val().shared;
        self.dmrs.transmission.next = self.report.val().occasion.transmission;
        self.sizes.read_enable.next = true;
        self.sizes.read_address.next = self.report.val().size.row;
        self.s1.d.next = self.report.val();
        self.s2.d.next = self.s1.q.val();

        comment!("Clock 3: the base graph [212 6.2.2], and the last word on refusal.");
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

        comment!("Clock 4: the record.");
        self.fields.listing.next = self.listing.val();
        self.fields.report.next = self.given.val();
        self.fields.bare.next = self.bare3.q.val();
        self.fields.size.next = self.size3.q.val();
        self.fields.dmrs_symbols.next = self.dmrs.symbols.val();
        self.valid4.d.next = self.given.val().valid;
        self.last4.d.next =
            self.given.val().grant_last & (self.given.val().occasion.last | self.listing.val());
        self.valid.next = self.valid4.q.val();
        self.beat.next.record = self.fields.record.val();
        self.beat.next.last = self.last4.q.val();
    }
}
