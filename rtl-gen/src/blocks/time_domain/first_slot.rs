//! K2, and the slot Ks in which a PUSCH starts [214 6.1.2.1; 213 8.1A, 8.3].

use super::frame_carry::FrameCarry;
use super::report_offset::ReportOffset;
use super::slot_terms::{SlotTerms, Sum};
use super::symbols::Span;
use crate::blocks::items::SlotNumber;
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::build;
use pusch_hdl::prelude::*;

record! {
    /// The checks that fail.
    pub(super) struct SlotChecks {
        invalid_slot: Bit,
        invalid_multi_pusch: Bit,
        invalid_csi: Bit,
        k2_too_small: Bit,
        invalid_koffset: Bit,
    }
}

/// Eight clocks from look-up to Ks.
#[derive(LogicBlock)]
pub(super) struct FirstSlot {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// At clock 3.
    pub row: Signal<In, Span>,
    /// At clock 5.
    pub checks: Signal<Out, SlotChecks>,
    pub slot: Signal<Out, SlotNumber>,
    s2: DFF<Sum>,
    s3: DFF<Sum>,
    s4: DFF<Sum>,
    s5: DFF<Sum>,
    previous_valid: DFF<Bit>,
    previous_fills_slot: DFF<Bit>,
    previous_end: DFF<Bits<4>>,
    given: SlotTerms,
    reports: ReportOffset,
    carry: FrameCarry,
}

impl FirstSlot {
    pub fn new() -> Self {
        build! {
            given: SlotTerms::new(),
            carry: FrameCarry::new(),
            ..clock, pusch, row, checks, slot, s2, s3, s4, s5, previous_valid, previous_fills_slot,
            previous_end, reports
        }
    }
}

impl Logic for FirstSlot {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module first_slot: K2, and the slot Ks in which a PUSCH starts");
        dff_setup!(self, clock, s2, s3, s4, s5, previous_valid);
        dff_setup!(self, clock, previous_fills_slot, previous_end);
        clock!(self, clock, given, reports, carry);

        comment!("Clock 1: the terms of the sum.");
        self.given.pusch.next = self.pusch.val();
        self.reports.offsets.next = self.pusch.val().reports;
        self.reports.triggered.next = self.pusch.val().grant.csi_reports;

        comment!("Clocks 2 and 3: floor(n * 2^mu_PUSCH / 2^mu_PDCCH), and the offsets.");
        self.s2.d.next = self.given.terms.val();
        self.s2.d.next.checks.invalid_slot =
            (self.given.terms.val().slots >> self.given.terms.val().given_numerology) >= 10;
        self.s2.d.next.slots = (self.given.terms.val().slots << self.given.terms.val().numerology)
            >> self.given.terms.val().given_numerology;
        self.s2.d.next.sfn = self.given.terms.val().sfn + self.given.terms.val().offset_frames;
        self.s2.d.next.offset_slots =
            self.given.terms.val().offset_slots + self.given.terms.val().delta.get_bits::<7>(0);
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.slots =
            (self.s2.q.val().slots & 127) + self.s2.q.val().offset_slots.get_bits::<10>(0);

        comment!(
            "Clock 4: K2. A row's PUSCHs come back to back, so the one before is one clock ahead."
        );
        self.s4.d.next = self.s3.q.val();
        if self.s3.q.val().no_block & self.reports.largest.val().all() {
            self.s4.d.next.checks.invalid_csi = true;
        }
        if self.s3.q.val().by_reports {
            self.s4.d.next.k2 = self.reports.largest.val().get_bits::<8>(0);
        } else if self.s3.q.val().follows {
            self.s4.d.next.k2 = self.s4.q.val().k2
                + (self.previous_valid.q.val() & self.previous_fills_slot.q.val());
            if self.previous_valid.q.val() & (self.row.val().start != self.previous_end.q.val()) {
                self.s4.d.next.checks.invalid_multi_pusch = true;
            }
        }
        self.previous_valid.d.next = !self.row.val().invalid_sliv & !self.row.val().invalid_symbols;
        self.previous_fills_slot.d.next = false;
        self.previous_end.d.next = self.row.val().end.get_bits::<4>(0);
        if self.row.val().end.get_bits::<4>(0) == self.row.val().slot_symbols {
            self.previous_fills_slot.d.next = true;
            self.previous_end.d.next = 0.into();
        }

        comment!("Clock 5: the sum, and minimumSchedulingOffsetK2.");
        self.s5.d.next = self.s4.q.val();
        self.s5.d.next.slots = self.s4.q.val().slots + self.s4.q.val().k2.get_bits::<10>(0);
        self.s5.d.next.checks.k2_too_small =
            self.s4.q.val().k2 < self.s4.q.val().minimum_k2.get_bits::<8>(0);
        self.checks.next = self.s5.q.val().checks;

        comment!("Clocks 6 to 8: the sum as a slot number.");
        self.carry.numerology.next = self.s5.q.val().numerology;
        self.carry.sfn.next = self.s5.q.val().sfn;
        self.carry.slots.next = self.s5.q.val().slots;
        self.slot.next = self.carry.slot.val();
    }
}
