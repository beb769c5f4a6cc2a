//! The 20 ms map of the TDD configuration, and the 160 ms map of the SS/PBCH blocks.

use super::walker::Step;
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant};
use crate::layout::{Region, SsbSlot, TddSlot};
use pusch_hdl::prelude::*;

/// Two advancing clocks from a step to the words of its slot.
#[derive(LogicBlock)]
pub(super) struct MapTables {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub advance: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    pub tdd_slot: Signal<Out, TddSlot>,
    pub ssb_slot: Signal<Out, SsbSlot>,
    row_log2: Constant<Bits<4>>,
    tdd: ConfigTable<TddSlot>,
    ssb: ConfigTable<SsbSlot>,
}

impl MapTables {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            row_log2: constant(clog2(parameters.ssb_map_slots)),
            tdd: ConfigTable::new(Region::TddMap, parameters),
            ssb: ConfigTable::new(Region::SsbMap, parameters),
            ..clock, write, advance, step, tdd_slot, ssb_slot
        }
    }
}

impl Logic for MapTables {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module map_tables: reads the TDD map and the SS/PBCH block map for a slot");
        clock!(self, clock, tdd, ssb);

        self.tdd.write.next = self.write.val();
        self.tdd.enable.next = self.advance.val();
        self.tdd.index.next = (self
            .step
            .val()
            .plan
            .rules
            .slots
            .tdd_profile
            .get_bits::<16>(0)
            << 8)
            | (bits_pack::<17>(self.step.val().slot).get_bits::<16>(0) & 0xff);
        self.ssb.write.next = self.write.val();
        self.ssb.enable.next = self.advance.val();
        self.ssb.index.next = ((self.step.val().slot.sfn.get_bits::<16>(0) & 15)
            << self.row_log2.val())
            | ((self.step.val().plan.rules.slots.ssb_map_offset
                + self.step.val().slot.slot.get_bits::<9>(0))
            .get_bits::<16>(0)
                & !(bits::<16>(0xffff) << self.row_log2.val()));
        self.tdd_slot.next = self.tdd.word.val();
        self.ssb_slot.next = self.ssb.word.val();
    }
}
