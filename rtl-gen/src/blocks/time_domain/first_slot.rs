//! K2, and the slot Ks in which a PUSCH starts [214 6.1.2.1; 213 8.1A, 8.3].

use pusch_model::tables::{DELTA, J};

use super::symbols::Span;
use crate::blocks::items::SlotNumber;
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{build, number};
use crate::layout::ReportOffsets;
use pusch_hdl::prelude::*;

record! {
    /// [214 Tables 6.1.2.1.1-4, -5]
    struct Delays {
        j: Bits<2>,
        delta: Bits<3>,
    }

    struct Frames {
        frames: Bits<5>,
        subframes: Bits<4>,
    }

    pub(super) struct SlotChecks {
        invalid_slot: Bit,
        invalid_multi_pusch: Bit,
        invalid_csi: Bit,
        k2_too_small: Bit,
        invalid_koffset: Bit,
    }

    struct Sum {
        checks: SlotChecks,
        numerology: Bits<2>,
        /// The numerology that the grant's slot counts in.
        given_numerology: Bits<2>,
        sfn: Bits<10>,
        /// The slots from the start of `sfn`, as far as they are added up.
        slots: Bits<10>,
        offset_frames: Bits<10>,
        offset_slots: Bits<7>,
        /// The delta of a RAR, or the slot of a MsgA occasion.
        delta: Bits<3>,
        k2: Bits<8>,
        minimum_k2: Bits<7>,
        /// The PUSCH goes straight after the one before it in the row.
        follows: Bit,
        no_block: Bit,
        /// K2 comes from the CSI reports.
        by_reports: Bit,
        reports: ReportOffsets,
    }

    /// A count of slots, in the parts that make up a slot number.
    struct Split {
        numerology: Bits<2>,
        sfn: Bits<10>,
        subframes: Bits<8>,
        frames: Frames,
        slot_in_subframe: Bits<3>,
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
    s1: DFF<Sum>,
    s2: DFF<Sum>,
    s3: DFF<Sum>,
    s4: DFF<Sum>,
    s5: DFF<Sum>,
    s6: DFF<Split>,
    s7: DFF<Split>,
    s8: DFF<SlotNumber>,
    previous_valid: DFF<Bit>,
    previous_fills_slot: DFF<Bit>,
    previous_end: DFF<Bits<4>>,
    triggered: Signal<Local, Bits<4>>,
    delays: Table<Delays, 2>,
    frames: Table<Frames, 8>,
}

impl FirstSlot {
    pub fn new() -> Self {
        build! {
            delays: Table::new("k2_delays", |mu| Delays { j: number(J[mu]), delta: number(DELTA[mu]) }),
            frames: Table::new("frames", |n| Frames { frames: number(n / 10), subframes: number(n % 10) }),
            ..clock, pusch, row, checks, slot, s1, s2, s3, s4, s5, s6, s7, s8, previous_valid,
            previous_fills_slot, previous_end, triggered
        }
    }
}

impl Logic for FirstSlot {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module first_slot: K2, and the slot Ks in which a PUSCH starts");
        dff_setup!(self, clock, s1, s2, s3, s4, s5, s6, s7, s8);
        dff_setup!(
            self,
            clock,
            previous_valid,
            previous_fills_slot,
            previous_end
        );

        comment!(
            "Clock 1: the terms of the sum. An absent k2 is j, or means that the PUSCH follows."
        );
        self.delays.index.next = self.pusch.val().bwp.numerology;
        self.s1.d.next = bits_zero::<Sum>(0);
        self.s1.d.next.numerology = self.pusch.val().bwp.numerology;
        self.s1.d.next.given_numerology = self.pusch.val().bwp.numerology;
        self.s1.d.next.sfn = self.pusch.val().grant.sfn;
        self.s1.d.next.slots = self.pusch.val().grant.slot.get_bits::<10>(0);
        self.s1.d.next.checks.invalid_multi_pusch = self.pusch.val().class.several
            & (self.pusch.val().class.cs | self.pusch.val().class.no_block);
        self.s1.d.next.checks.invalid_csi = self.pusch.val().class.no_block
            & (!self.pusch.val().grant.csi_reports.any()
                | self.pusch.val().grant.tdra.get_bits::<2>(4).any());
        self.s1.d.next.no_block = self.pusch.val().class.no_block;
        if self.pusch.val().class.msga {
            self.s1.d.next.offset_slots = self.pusch.val().msga_time.slot_offset.get_bits::<7>(0);
            self.s1.d.next.delta = self.pusch.val().grant.msga_slot.get_bits::<3>(0);
        } else if !self.pusch.val().class.direct {
            self.s1.d.next.k2 = self.pusch.val().allocation.k2;
            if self.pusch.val().allocation.k2.all() {
                self.s1.d.next.k2 = (self.delays.value.val().j.get_bits::<3>(0)
                    + self.pusch.val().k2_above_j.get_bits::<3>(0))
                .get_bits::<8>(0);
                self.s1.d.next.follows = self.pusch.val().index_in_row.any();
            }
            if self.pusch.val().class.rar {
                self.s1.d.next.delta = self.delays.value.val().delta;
            } else {
                self.s1.d.next.given_numerology = self.pusch.val().bwp.pdcch_numerology;
            }
            if self.pusch.val().class.msg3 {
                self.s1.d.next.offset_frames =
                    self.pusch.val().cell.koffset_frames.get_bits::<10>(0);
                self.s1.d.next.offset_slots =
                    self.pusch.val().cell.koffset_subframes.get_bits::<7>(0)
                        << self.pusch.val().bwp.numerology;
                self.s1.d.next.checks.invalid_koffset = self.pusch.val().cell.invalid_koffset;
            } else {
                self.s1.d.next.offset_frames = self.pusch.val().timing.offset_frames;
                self.s1.d.next.offset_slots = self.pusch.val().timing.offset_slots;
                self.s1.d.next.checks.invalid_koffset = self.pusch.val().timing.invalid_koffset;
                self.s1.d.next.minimum_k2 = self.pusch.val().timing.first_minimum_k2;
                if self.pusch.val().grant.minimum_k2_index {
                    self.s1.d.next.minimum_k2 = self.pusch.val().timing.second_minimum_k2;
                }
            }
            self.s1.d.next.by_reports = self.pusch.val().class.no_block;
        }
        self.triggered.next = self.pusch.val().grant.csi_reports;
        if self.triggered.val().get_bit(0) {
            self.s1.d.next.reports.list0 = self.pusch.val().reports.list0;
        }
        if self.triggered.val().get_bit(1) {
            self.s1.d.next.reports.list1 = self.pusch.val().reports.list1;
        }
        if self.triggered.val().get_bit(2) {
            self.s1.d.next.reports.list2 = self.pusch.val().reports.list2;
        }
        if self.triggered.val().get_bit(3) {
            self.s1.d.next.reports.list3 = self.pusch.val().reports.list3;
        }

        comment!(
            "Clocks 2 and 3: floor(n * 2^mu_PUSCH / 2^mu_PDCCH), and the largest report offset."
        );
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.checks.invalid_slot =
            (self.s1.q.val().slots >> self.s1.q.val().given_numerology) >= 10;
        self.s2.d.next.slots = (self.s1.q.val().slots << self.s1.q.val().numerology)
            >> self.s1.q.val().given_numerology;
        self.s2.d.next.sfn = self.s1.q.val().sfn + self.s1.q.val().offset_frames;
        self.s2.d.next.offset_slots =
            self.s1.q.val().offset_slots + self.s1.q.val().delta.get_bits::<7>(0);
        if self.s1.q.val().reports.list1 > self.s1.q.val().reports.list0 {
            self.s2.d.next.reports.list0 = self.s1.q.val().reports.list1;
        }
        if self.s1.q.val().reports.list3 > self.s1.q.val().reports.list2 {
            self.s2.d.next.reports.list2 = self.s1.q.val().reports.list3;
        }
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.slots =
            (self.s2.q.val().slots & 127) + self.s2.q.val().offset_slots.get_bits::<10>(0);
        if self.s2.q.val().reports.list2 > self.s2.q.val().reports.list0 {
            self.s3.d.next.reports.list0 = self.s2.q.val().reports.list2;
        }

        comment!(
            "Clock 4: K2. A row's PUSCHs come back to back, so the one before is one clock ahead."
        );
        self.s4.d.next = self.s3.q.val();
        if self.s3.q.val().no_block & self.s3.q.val().reports.list0.all() {
            self.s4.d.next.checks.invalid_csi = true;
        }
        if self.s3.q.val().by_reports {
            self.s4.d.next.k2 = self.s3.q.val().reports.list0.get_bits::<8>(0);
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

        comment!("Clocks 6 to 8: carry whole frames into the SFN, which wraps by itself.");
        self.s6.d.next.numerology = self.s5.q.val().numerology;
        self.s6.d.next.sfn = self.s5.q.val().sfn;
        self.s6.d.next.frames = bits_zero::<Frames>(0);
        self.s6.d.next.subframes =
            (self.s5.q.val().slots >> self.s5.q.val().numerology).get_bits::<8>(0);
        self.s6.d.next.slot_in_subframe =
            self.s5.q.val().slots.get_bits::<3>(0) & !(bits::<3>(7) << self.s5.q.val().numerology);
        self.frames.index.next = self.s6.q.val().subframes;
        self.s7.d.next = self.s6.q.val();
        self.s7.d.next.frames = self.frames.value.val();
        self.s8.d.next.sfn = self.s7.q.val().sfn + self.s7.q.val().frames.frames.get_bits::<10>(0);
        self.s8.d.next.slot = (self.s7.q.val().frames.subframes.get_bits::<7>(0)
            << self.s7.q.val().numerology)
            | self.s7.q.val().slot_in_subframe.get_bits::<7>(0);
        self.slot.next = self.s8.q.val();
    }
}
