//! The offset of the second hop [214 6.3.1; 213 8.3].

use crate::Parameters;
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{ConfigTable, TableWrite, build};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// Where the second hop lies from the first.
    pub(super) struct Hop {
        enabled: Bit,
        invalid: Bit,
        offset: Bits<9>,
        /// The PRBs that the hop's start wraps around.
        modulus: Bits<9>,
    }

    /// A hop whose offset is still to be found.
    struct Choice {
        hop: Hop,
        row: Bits<16>,
        /// The offset is a fraction of the modulus.
        random_access: Bit,
        /// The offset, or for MsgA its index, comes from RRC.
        given: Bit,
        index: Bits<2>,
    }
}

/// Six clocks from look-up to its hop.
#[derive(LogicBlock)]
pub(super) struct HopOffsets {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub pusch: Signal<In, Pusch>,
    /// The field's hopping bits, at clock 3.
    pub index: Signal<In, Bits<2>>,
    /// L, at clock 1.
    pub length: Signal<In, Bits<4>>,
    pub hop: Signal<Out, Hop>,
    s1: DFF<Choice>,
    s2: DFF<Choice>,
    s3: DFF<Choice>,
    s4: DFF<Choice>,
    s5: DFF<Choice>,
    s6: DFF<Hop>,
    intra_slot: DFF<Bit>,
    modulus: Signal<Local, Bits<9>>,
    offsets: ConfigTable<HopOffset>,
}

impl HopOffsets {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            offsets: ConfigTable::new(Region::HopOffsets, parameters),
            ..clock, write, pusch, index, length, hop, s1, s2, s3, s4, s5, s6, intra_slot, modulus
        }
    }
}

impl Logic for HopOffsets {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module hop_offsets: the offset of the second frequency hop");
        dff_setup!(self, clock, s1, s2, s3, s4, s5, s6, intra_slot);
        clock!(self, clock, offsets);

        comment!("Clock 1: hopping needs a mode, and under DM-RS bundling an interval.");
        self.s1.d.next = bits_zero::<Choice>(0);
        self.s1.d.next.hop.enabled = self.pusch.val().grant.hopping;
        self.s1.d.next.hop.invalid = (self.pusch.val().hopping == Hopping::None)
            | ((self.pusch.val().hopping == Hopping::InterSlot)
                & self.pusch.val().slots.bundling
                & !self.pusch.val().class.msg3
                & !self.pusch.val().slots.hopping_interval.any())
            | (self.pusch.val().class.type1 & !self.pusch.val().repetition.hop_offset.present);
        self.s1.d.next.hop.offset = self.pusch.val().repetition.hop_offset.offset;
        self.s1.d.next.hop.modulus = self.pusch.val().bwp.size;
        if self.pusch.val().class.msg3 {
            self.s1.d.next.hop.modulus = self.pusch.val().cell.initial_size;
        }
        self.s1.d.next.row = (self.pusch.val().grant.ue.get_bits::<16>(0) << 3)
            | (bits_from::<16>(self.pusch.val().grant.kind == GrantKind::Dci02) << 2);
        self.s1.d.next.random_access = self.pusch.val().class.msg3 | self.pusch.val().class.msga;
        self.s1.d.next.given = self.pusch.val().class.type1 | self.pusch.val().class.msga;
        self.s1.d.next.index = self.pusch.val().msga_frequency.hopping_bits;
        self.intra_slot.d.next = self.pusch.val().hopping == Hopping::IntraSlot;

        comment!("Clock 2: one symbol cannot be split in two.");
        self.s2.d.next = self.s1.q.val();
        if self.intra_slot.q.val() & (self.length.val() == 1) {
            self.s2.d.next.hop.invalid = true;
        }
        self.s3.d.next = self.s2.q.val();

        comment!("Clocks 4 and 5: read the UE's list, or take a fraction [213 Table 8.3-1].");
        self.offsets.write.next = self.write.val();
        self.offsets.enable.next = true;
        self.offsets.index.next = self.s3.q.val().row | self.index.val().get_bits::<16>(0);
        self.s4.d.next = self.s3.q.val();
        if !self.s3.q.val().given {
            self.s4.d.next.index = self.index.val();
        }
        self.modulus.next = self.s4.q.val().hop.modulus;
        self.s5.d.next = self.s4.q.val();
        if self.s4.q.val().random_access {
            match self.s4.q.val().index.index() {
                0 => self.s5.d.next.hop.offset = self.modulus.val() >> 1,
                1 => self.s5.d.next.hop.offset = self.modulus.val() >> 2,
                _ => {
                    self.s5.d.next.hop.offset = self.modulus.val() - (self.modulus.val() >> 2);
                    if self.s4.q.val().index.get_bit(0) | (self.modulus.val() < 50) {
                        self.s5.d.next.hop.invalid = true;
                    }
                }
            }
        }

        comment!("Clock 6: the list's entry is here.");
        self.s6.d.next = self.s5.q.val().hop;
        if !self.s5.q.val().random_access & !self.s5.q.val().given {
            self.s6.d.next.offset = self.offsets.word.val().offset;
            self.s6.d.next.invalid = self.s5.q.val().hop.invalid | !self.offsets.word.val().present;
        }
        self.hop.next = self.s6.q.val();
    }
}
