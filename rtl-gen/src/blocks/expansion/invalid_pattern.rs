//! A UE's `invalidSymbolPattern`, as it applies to one slot [214 6.1.2.1].

use super::walker::Step;
use crate::Parameters;
use crate::blocks::parts::{ConfigTable, TableWrite, build, number};
use crate::layout::{InvalidSymbols, Region};
use pusch_hdl::prelude::*;

/// Three advancing clocks from a step to the word of the pattern that holds its slot.
#[derive(LogicBlock)]
pub(super) struct InvalidPattern {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, TableWrite>,
    pub advance: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    /// The context, one clock after `step`.
    pub ue1: Signal<In, Bits<9>>,
    pub word: Signal<Out, InvalidSymbols>,
    /// The slot's bit in the word.
    pub place: Signal<Out, Bits<4>>,
    /// The slots since a frame whose SFN is a multiple of 4, modulo 80.
    cycle1: DFF<Bits<7>>,
    pattern_bit2: DFF<Bits<4>>,
    pattern_bit3: DFF<Bits<4>>,
    patterns: ConfigTable<InvalidSymbols>,
    frame_starts: Table<Bits<7>, 4>,
}

impl InvalidPattern {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            patterns: ConfigTable::new(Region::InvalidSymbols, parameters),
            frame_starts: Table::new("frame_starts: the first slot of a frame, modulo 80", |index| number(((index % 4 * 10) << (index / 4)) % 80)),
            ..clock, write, advance, step, ue1, word, place, cycle1, pattern_bit2, pattern_bit3
        }
    }
}

impl Logic for InvalidPattern {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module invalid_pattern: reads the invalid symbol pattern for a slot");
        dff_setup!(self, clock, cycle1, pattern_bit2, pattern_bit3);
        clock!(self, clock, patterns);

        self.frame_starts.index.next =
            (self.step.val().plan.rules.slots.numerology.get_bits::<4>(0) << 2)
                | (self.step.val().slot.sfn.get_bits::<4>(0) & 3);
        if self.advance.val() {
            self.cycle1.d.next = self.frame_starts.value.val() + self.step.val().slot.slot;
            self.pattern_bit2.d.next = self.cycle1.q.val().get_bits::<4>(1);
            self.pattern_bit3.d.next = self.pattern_bit2.q.val();
        }

        self.patterns.write.next = self.write.val();
        self.patterns.enable.next = self.advance.val();
        self.patterns.index.next = (self.ue1.val().get_bits::<16>(0) << 3)
            | (self.cycle1.q.val().get_bits::<16>(5) << 1)
            | (self.cycle1.q.val().get_bits::<16>(0) & 1);
        self.word.next = self.patterns.word.val();
        self.place.next = self.pattern_bit3.q.val();
    }
}
