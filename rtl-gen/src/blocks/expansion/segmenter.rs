//! Cuts each step into runs of valid symbols: the actual repetitions of Type B [214 6.1.2.1]. Any
//! other occasion has no invalid symbol, and passes as one run.

use super::SlotAttributes;
use super::counter::Counted;
use super::run_count::RunCount;
use crate::blocks::items::SequenceRules;
use crate::blocks::parts::build;
use crate::layout::Omission;
use pusch_hdl::prelude::*;

record! {
    /// A run of symbols. A step that has none passes as one that is not `present`.
    pub(super) struct Run {
        valid: Bit,
        /// The plan's first item.
        first: Bit,
        /// The plan's last item.
        last: Bit,
        present: Bit,
        no_available_slot: Bit,
        /// The nominal repetition is not one actual repetition.
        cut: Bit,
        first_symbol: Bits<4>,
        last_symbol: Bits<4>,
        omitted: Omission,
        nominal: Bits<5>,
        slot: SlotAttributes,
        rules: SequenceRules,
    }

    /// The runs that a step has in one slot.
    struct Part {
        /// The valid symbols; from clock 2, the first of each run.
        starts: Bits<14>,
        /// The last symbol of each run.
        ends: Bits<14>,
        runs: Bits<3>,
    }

    struct Cutting {
        run: Run,
        head: Part,
        tail: Part,
        head_slot: SlotAttributes,
    }
}

/// Five clocks from a step to its first run; the others follow, one a clock.
///
/// The runs are counted ahead, so that `advance`, which stalls everything before, is a register.
#[derive(LogicBlock)]
pub(super) struct Segmenter {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// More steps may be started.
    pub room: Signal<In, Bit>,
    pub counted: Signal<In, Counted>,
    pub advance: Signal<Out, Bit>,
    pub run: Signal<Out, Run>,
    s1: DFF<Cutting>,
    s2: DFF<Cutting>,
    s3: DFF<Cutting>,
    /// The step that is being counted out. Its `head` is the part that the next run is in.
    s4: DFF<Cutting>,
    s5: DFF<Run>,
    previous_invalid: DFF<Bits<14>>,
    in_head: DFF<Bit>,
    /// Another run follows this one.
    more: DFF<Bit>,
    advancing: DFF<Bit>,
    more_next: Signal<Local, Bit>,
    part: Signal<Local, Part>,
    head_count: RunCount,
    tail_count: RunCount,
}

impl Segmenter {
    pub fn new() -> Self {
        build! {
            head_count: RunCount::new(),
            tail_count: RunCount::new(),
            ..clock, rst, room, counted, advance, run, s1, s2, s3, s4, s5, previous_invalid,
            in_head, more, advancing, more_next, part
        }
    }
}

impl Logic for Segmenter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module segmenter: cuts nominal repetitions into actual ones");
        dff_setup!(self, clock, s1, s2, s3, s4, s5, previous_invalid, in_head);
        dff_setup!(self, clock, more, advancing);

        self.head_count.starts.next = self.s2.q.val().head.starts;
        self.tail_count.starts.next = self.s2.q.val().tail.starts;
        self.part.next = self.s4.q.val().head;
        self.more_next.next = false;
        if self.advancing.q.val() {
            comment!("Clock 1: the valid symbols. The head lies in the slot of the step before.");
            self.previous_invalid.d.next = self.counted.val().invalid;
            self.s1.d.next = bits_zero::<Cutting>(0);
            self.s1.d.next.run.valid = self.counted.val().valid;
            self.s1.d.next.run.first = self.counted.val().first;
            self.s1.d.next.run.last = self.counted.val().last;
            self.s1.d.next.run.no_available_slot = self.counted.val().no_available_slot;
            self.s1.d.next.run.cut = self.counted.val().head.any()
                | (self.counted.val().tail & self.counted.val().invalid).any();
            self.s1.d.next.run.omitted = self.counted.val().omitted;
            self.s1.d.next.run.nominal = self.counted.val().nominal;
            self.s1.d.next.run.slot = self.counted.val().slot;
            self.s1.d.next.run.rules = self.counted.val().rules;
            self.s1.d.next.head_slot = self.s1.q.val().run.slot;
            self.s1.d.next.head.starts = self.counted.val().head & !self.previous_invalid.q.val();
            self.s1.d.next.tail.starts = self.counted.val().tail & !self.counted.val().invalid;

            comment!("Clock 2: where runs start and end.");
            self.s2.d.next = self.s1.q.val();
            self.s2.d.next.head.starts =
                self.s1.q.val().head.starts & !(self.s1.q.val().head.starts << 1);
            self.s2.d.next.head.ends =
                self.s1.q.val().head.starts & !(self.s1.q.val().head.starts >> 1);
            self.s2.d.next.tail.starts =
                self.s1.q.val().tail.starts & !(self.s1.q.val().tail.starts << 1);
            self.s2.d.next.tail.ends =
                self.s1.q.val().tail.starts & !(self.s1.q.val().tail.starts >> 1);

            comment!("Clock 3: how many there are.");
            self.s3.d.next = self.s2.q.val();
            self.s3.d.next.head.runs = self.head_count.runs.val();
            self.s3.d.next.tail.runs = self.tail_count.runs.val();

            comment!("Clock 4: start with the head, if it has a run.");
            self.s4.d.next = self.s3.q.val();
            self.s4.d.next.run.present =
                self.s3.q.val().head.runs.any() | self.s3.q.val().tail.runs.any();
            self.in_head.d.next = self.s3.q.val().head.runs.any();
            if self.s3.q.val().head.runs.any() {
                self.more_next.next = self.s3.q.val().run.valid
                    & ((self.s3.q.val().head.runs != 1) | self.s3.q.val().tail.runs.any());
            } else {
                self.s4.d.next.head = self.s3.q.val().tail;
                self.more_next.next =
                    self.s3.q.val().run.valid & self.s3.q.val().tail.runs.get_bits::<2>(1).any();
            }
        } else if self.more.q.val() {
            comment!("Drop the lowest run, or go on to the tail.");
            self.s4.d.next.run.first = false;
            if self.part.val().runs == 1 {
                self.s4.d.next.head = self.s4.q.val().tail;
                self.in_head.d.next = false;
                self.more_next.next = self.s4.q.val().tail.runs != 1;
            } else {
                self.s4.d.next.head.starts = self.part.val().starts & (self.part.val().starts - 1);
                self.s4.d.next.head.ends = self.part.val().ends & (self.part.val().ends - 1);
                self.s4.d.next.head.runs = self.part.val().runs - 1;
                self.more_next.next = (self.part.val().runs != 2)
                    | (self.in_head.q.val() & self.s4.q.val().tail.runs.any());
            }
        } else {
            self.s4.d.next.run.valid = false;
        }
        self.more.d.next = self.more_next.val();
        self.advancing.d.next = self.room.val() & !self.more_next.val();
        self.advance.next = self.advancing.q.val();

        comment!("Clock 5: find first set.");
        self.s5.d.next = self.s4.q.val().run;
        self.s5.d.next.last = self.s4.q.val().run.last & !self.more.q.val();
        if self.in_head.q.val() {
            self.s5.d.next.slot = self.s4.q.val().head_slot;
        }
        for i in 0..14 {
            if self.part.val().starts.get_bit(13 - i) {
                self.s5.d.next.first_symbol = (13 - i).to_bits();
            }
            if self.part.val().ends.get_bit(13 - i) {
                self.s5.d.next.last_symbol = (13 - i).to_bits();
            }
        }
        self.run.next = self.s5.q.val();

        if self.rst.val() {
            self.more.d.next = false;
            self.advancing.d.next = true;
        }
    }
}
