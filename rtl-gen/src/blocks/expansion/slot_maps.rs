//! What the slot maps say about a step's symbols [213 11.1, 17.2; 214 6.1.2.1].

use super::invalid_pattern::InvalidPattern;
use super::map_tables::MapTables;
use super::slot_hop::SlotHop;
use super::walker::Step;
use crate::Parameters;
use crate::blocks::parts::{TableWrite, build};
use crate::layout::InvalidSymbols;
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
    s1: DFF<Step>,
    s2: DFF<Step>,
    s3: DFF<Mapped>,
    head2: DFF<Bits<14>>,
    tail2: DFF<Bits<14>>,
    /// All ones if a symbol that is only `guarded` skips the slot, and if it omits the occasion.
    guard_skips2: DFF<Bits<14>>,
    guard_omits2: DFF<Bits<14>>,
    from_start: Signal<Local, Bits<14>>,
    before_end: Signal<Local, Bits<14>>,
    maps: MapTables,
    pattern: InvalidPattern,
    hop: SlotHop,
}

impl SlotMaps {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            maps: MapTables::new(parameters),
            pattern: InvalidPattern::new(parameters),
            hop: SlotHop::new(),
            ..clock, write, advance, enough, step, upcoming, mapped, s1, s2, s3, head2, tail2,
            guard_skips2, guard_omits2, from_start, before_end
        }
    }
}

impl Logic for SlotMaps {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_maps: what the slot maps say about the symbols of a step");
        dff_setup!(self, clock, s1, s2, s3, head2, tail2, guard_skips2);
        dff_setup!(self, clock, guard_omits2);
        clock!(self, clock, maps, pattern, hop);

        comment!("The 20 ms and the 160 ms map are here at clock 2, and the pattern at clock 3.");
        self.maps.write.next = self.write.val();
        self.maps.advance.next = self.advance.val();
        self.maps.step.next = self.step.val();
        self.pattern.write.next = self.write.val();
        self.pattern.advance.next = self.advance.val();
        self.pattern.step.next = self.step.val();
        self.pattern.ue1.next = self.s1.q.val().plan.rules.slots.ue;

        self.hop.advance.next = self.advance.val();
        self.hop.interval.next = self.step.val().plan.rules.slots.hopping_interval;
        self.hop.slot1.next = self.s1.q.val().slot.slot;
        self.from_start.next = bits::<14>(0x3fff) << self.s1.q.val().start;
        self.before_end.next = !(bits::<14>(0x3fff) << self.s1.q.val().end);

        if self.advance.val() {
            comment!("Clock 1.");
            self.s1.d.next = self.step.val();
            self.s1.d.next.valid = self.step.val().valid & !self.enough.val();

            comment!("Clock 2: the symbols.");
            self.s2.d.next = self.s1.q.val();
            self.s2.d.next.valid = self.s1.q.val().valid & !self.enough.val();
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

            comment!("Clock 3: what they meet.");
            self.s3.d.next = bits_zero::<Mapped>(0);
            self.s3.d.next.step = self.s2.q.val();
            self.s3.d.next.step.valid = self.s2.q.val().valid & !self.enough.val();
            self.s3.d.next.head = self.head2.q.val();
            self.s3.d.next.tail = self.tail2.q.val();
            self.s3.d.next.invalid = self.maps.tdd_slot.val().downlink
                | self.maps.tdd_slot.val().mark
                | self.maps.ssb_slot.val().guarded
                | self.maps.ssb_slot.val().mark;
            self.s3.d.next.receiving = self.maps.tdd_slot.val().downlink
                | (self.maps.ssb_slot.val().guarded & self.maps.ssb_slot.val().mark);
            self.s3.d.next.meets_downlink =
                (self.tail2.q.val() & self.maps.tdd_slot.val().downlink).any();
            self.s3.d.next.meets_common_downlink = (self.tail2.q.val()
                & self.maps.tdd_slot.val().downlink
                & self.maps.tdd_slot.val().mark)
                .any();
            self.s3.d.next.ssb_skips = (self.tail2.q.val()
                & self.maps.ssb_slot.val().guarded
                & (self.maps.ssb_slot.val().mark | self.guard_skips2.q.val()))
            .any();
            self.s3.d.next.ssb_omits = (self.tail2.q.val()
                & self.maps.ssb_slot.val().guarded
                & (self.maps.ssb_slot.val().mark | self.guard_omits2.q.val()))
            .any();
            self.s3.d.next.second_hop = self.hop.second_hop.val();
        }

        self.upcoming.next = self.s2.q.val();
        self.mapped.next = self.s3.q.val();
        self.mapped.next.pattern = self.pattern.word.val();
        self.mapped.next.pattern_bit = self.pattern.place.val();
    }
}
