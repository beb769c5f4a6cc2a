//! The terms whose sum is the slot Ks [214 6.1.2.1; 213 8.1A, 8.3].

use pusch_model::tables::{DELTA, J};

use super::first_slot::SlotChecks;
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{build, number};
use pusch_hdl::prelude::*;

record! {
    /// [214 Tables 6.1.2.1.1-4, -5]
    struct Delays {
        j: Bits<2>,
        delta: Bits<3>,
    }

    /// The terms of Ks, as far as they are added up.
    pub(super) struct Sum {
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
    }
}

/// One clock from a PUSCH to the terms.
#[derive(LogicBlock)]
pub(super) struct SlotTerms {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    pub terms: Signal<Out, Sum>,
    s1: DFF<Sum>,
    delays: Table<Delays, 2>,
}

impl SlotTerms {
    pub fn new() -> Self {
        let delays = |mu: usize| Delays {
            j: number(J[mu]),
            delta: number(DELTA[mu]),
        };
        build! {
            delays: Table::new("k2_delays: j and a RAR's delta, by numerology", delays),
            ..clock, pusch, terms, s1
        }
    }
}

impl Logic for SlotTerms {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_terms: K2 and the offsets that apply to a PUSCH");
        dff_setup!(self, clock, s1);

        comment!("An absent k2 is j, or means that the PUSCH follows.");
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
        self.terms.next = self.s1.q.val();
    }
}
