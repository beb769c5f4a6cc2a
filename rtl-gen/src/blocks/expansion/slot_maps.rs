//! What the slot maps say about a step's symbols [213 11.1, 17.2; 214 6.1.2.1].

use super::walker::Step;
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, constant, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// A step, and what its symbols meet.
    pub(super) struct Mapped {
        step: Step,
        /// Its symbols in the slot before.
        head: Bits<14>,
        /// Its symbols in its own slot.
        tail: Bits<14>,
        /// The symbols of the slot that repetition Type B may not use, but for the pattern's.
        invalid: Bits<14>,
        /// The invalid symbol pattern.
        pattern: InvalidSymbols,
        /// This slot's bit in it.
        pattern_bit: Bits<4>,
        receiving: Bits<14>,
        meets_downlink: Bit,
        meets_common_downlink: Bit,
        /// An SS/PBCH block keeps the slot from being available.
        ssb_skips: Bit,
        /// An SS/PBCH block keeps the occasion from being sent.
        ssb_omits: Bit,
        second_hop: Bit,
    }
}

/// Three advancing clocks from a step to what it meets.
#[derive(LogicBlock)]
pub(super) struct SlotMaps {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub advance: Signal<In, Bit>,
    /// Drop the steps that are under way: the walker made them in vain.
    pub enough: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    /// The step that `mapped` will hold next.
    pub upcoming: Signal<Out, Step>,
    pub mapped: Signal<Out, Mapped>,
    row_log2: Constant<Bits<4>>,
    s1: DFF<Step>,
    s2: DFF<Step>,
    s3: DFF<Mapped>,
    /// The slots since a frame whose SFN is a multiple of 4, modulo 80.
    cycle1: DFF<Bits<7>>,
    pattern_bit2: DFF<Bits<4>>,
    pattern_bit3: DFF<Bits<4>>,
    reciprocal1: DFF<Bits<13>>,
    quotient2: DFF<Bits<20>>,
    head2: DFF<Bits<14>>,
    tail2: DFF<Bits<14>>,
    /// All ones if a symbol that is only `guarded` skips the slot, and if it omits the occasion.
    guard_skips2: DFF<Bits<14>>,
    guard_omits2: DFF<Bits<14>>,
    from_start: Signal<Local, Bits<14>>,
    before_end: Signal<Local, Bits<14>>,
    tdd: ConfigTable<TddSlot>,
    ssb: ConfigTable<SsbSlot>,
    patterns: ConfigTable<InvalidSymbols>,
    frame_starts: Table<Bits<7>, 4>,
    reciprocals: Table<Bits<13>, 6>,
}

impl SlotMaps {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            row_log2: constant(clog2(parameters.ssb_map_slots)),
            tdd: ConfigTable::new(Region::TddMap, parameters),
            ssb: ConfigTable::new(Region::SsbMap, parameters),
            patterns: ConfigTable::new(Region::InvalidSymbols, parameters),
            frame_starts: Table::new("frame_starts: the first slot of a frame, modulo 80", |index| number(((index % 4 * 10) << (index / 4)) % 80)),
            reciprocals: Table::new("reciprocals: 4096 over a hopping interval, rounded up", |slots| match slots {
                1..=32 => number(4096_usize.div_ceil(slots)),
                _ => bits(0),
            }),
            ..clock, write, advance, enough, step, upcoming, mapped, s1, s2, s3, cycle1, pattern_bit2,
            pattern_bit3, reciprocal1, quotient2, head2, tail2, guard_skips2, guard_omits2,
            from_start, before_end
        }
    }
}

impl Logic for SlotMaps {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_maps: what the slot maps say about the symbols of a step");
        dff_setup!(self, clock, s1, s2, s3, cycle1, pattern_bit2, pattern_bit3);
        dff_setup!(self, clock, reciprocal1, quotient2, head2, tail2);
        dff_setup!(self, clock, guard_skips2, guard_omits2);
        clock!(self, clock, tdd, ssb, patterns);

        comment!("The 20 ms and the 160 ms map are here at clock 2, and the pattern at clock 3.");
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
        self.patterns.write.next = self.write.val();
        self.patterns.enable.next = self.advance.val();
        self.patterns.index.next = (self.s1.q.val().plan.rules.slots.ue.get_bits::<16>(0) << 3)
            | (self.cycle1.q.val().get_bits::<16>(5) << 1)
            | (self.cycle1.q.val().get_bits::<16>(0) & 1);

        self.frame_starts.index.next =
            (self.step.val().plan.rules.slots.numerology.get_bits::<4>(0) << 2)
                | (self.step.val().slot.sfn.get_bits::<4>(0) & 3);
        self.reciprocals.index.next = self.step.val().plan.rules.slots.hopping_interval;
        self.from_start.next = bits::<14>(0x3fff) << self.s1.q.val().start;
        self.before_end.next = !(bits::<14>(0x3fff) << self.s1.q.val().end);

        if self.advance.val() {
            comment!("Clock 1.");
            self.s1.d.next = self.step.val();
            self.s1.d.next.valid = self.step.val().valid & !self.enough.val();
            self.cycle1.d.next = self.frame_starts.value.val() + self.step.val().slot.slot;
            self.reciprocal1.d.next = self.reciprocals.value.val();

            comment!(
                "Clock 2: the symbols. Times 4096 / N rounded up, a slot number is divided exactly by N."
            );
            self.s2.d.next = self.s1.q.val();
            self.s2.d.next.valid = self.s1.q.val().valid & !self.enough.val();
            self.pattern_bit2.d.next = self.cycle1.q.val().get_bits::<4>(1);
            self.quotient2.d.next =
                bits_mul::<20, 13>(self.reciprocal1.q.val()) * self.s1.q.val().slot.slot;
            self.head2.d.next = 0.into();
            self.tail2.d.next = self.from_start.val() & self.before_end.val();
            if self.s1.q.val().idle {
                self.tail2.d.next = 0.into();
            } else if self.s1.q.val().straddles {
                self.head2.d.next = self.from_start.val();
                if self.s1.q.val().plan.rules.sequence.extended_cp {
                    self.head2.d.next = self.from_start.val() & 0xfff;
                }
                self.tail2.d.next = self.before_end.val();
            }
            comment!(
                "Another cell's block only omits. A half-duplex guard skips, and omits what no DCI schedules."
            );
            self.guard_skips2.d.next = 0x3fff.into();
            self.guard_omits2.d.next = 0x3fff.into();
            if self.s1.q.val().plan.rules.slots.unpaired {
                self.guard_skips2.d.next = 0.into();
            } else if !self.s1.q.val().plan.rules.slots.configured
                & !self.s1.q.val().plan.rules.sequence.recurrence
            {
                self.guard_omits2.d.next = 0.into();
            }

            comment!("Clock 3: what they meet. The hop is floor(slot / N) mod 2 [214 6.3.1].");
            self.s3.d.next = bits_zero::<Mapped>(0);
            self.s3.d.next.step = self.s2.q.val();
            self.s3.d.next.step.valid = self.s2.q.val().valid & !self.enough.val();
            self.s3.d.next.head = self.head2.q.val();
            self.s3.d.next.tail = self.tail2.q.val();
            self.s3.d.next.invalid = self.tdd.word.val().downlink
                | self.tdd.word.val().mark
                | self.ssb.word.val().guarded
                | self.ssb.word.val().mark;
            self.s3.d.next.receiving = self.tdd.word.val().downlink
                | (self.ssb.word.val().guarded & self.ssb.word.val().mark);
            self.s3.d.next.meets_downlink =
                (self.tail2.q.val() & self.tdd.word.val().downlink).any();
            self.s3.d.next.meets_common_downlink =
                (self.tail2.q.val() & self.tdd.word.val().downlink & self.tdd.word.val().mark)
                    .any();
            self.s3.d.next.ssb_skips = (self.tail2.q.val()
                & self.ssb.word.val().guarded
                & (self.ssb.word.val().mark | self.guard_skips2.q.val()))
            .any();
            self.s3.d.next.ssb_omits = (self.tail2.q.val()
                & self.ssb.word.val().guarded
                & (self.ssb.word.val().mark | self.guard_omits2.q.val()))
            .any();
            self.s3.d.next.second_hop = self.quotient2.q.val().get_bit(12);
            self.pattern_bit3.d.next = self.pattern_bit2.q.val();
        }

        self.upcoming.next = self.s2.q.val();
        self.mapped.next = self.s3.q.val();
        self.mapped.next.pattern = self.patterns.word.val();
        self.mapped.next.pattern_bit = self.pattern_bit3.q.val();
    }
}
