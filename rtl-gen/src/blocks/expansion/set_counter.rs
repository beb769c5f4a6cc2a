//! Makes each run an occasion, and numbers the occasions of each SRS resource set [214 6.1.2.1].

use super::segmenter::Run;
use super::sequencer::Sequenced;
use crate::blocks::items::Alternation;
use crate::layout::{Hopping, Omission};
use pusch_hdl::prelude::*;

record! {
    pub(super) struct Numbering {
        item: Sequenced,
        /// The transport block's first occasion.
        opening: Bit,
        first_of_set: Bit,
        /// The set is not that of the opening.
        other_set: Bit,
        as_long_as_opening: Bit,
        /// n, counted for each set.
        count: Bits<5>,
        /// floor(n / N) mod 4.
        rv_place: Bits<2>,
        /// n mod N is 0.
        aligned: Bit,
    }
}

/// Two clocks from a run to its numbered occasion.
#[derive(LogicBlock, Default)]
pub(super) struct SetCounter {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Run>,
    pub numbered: Signal<Out, Numbering>,
    s1: DFF<Sequenced>,
    s2: DFF<Numbering>,
    /// One bit for each set: it has had an occasion.
    seen: DFF<Bits<2>>,
    first_count: DFF<Bits<5>>,
    second_count: DFF<Bits<5>>,
    opening_set: DFF<Bit>,
    opening_length: DFF<Bits<4>>,
    restarts: Signal<Local, Bit>,
    set1: Signal<Local, Bits<1>>,
}

impl Logic for SetCounter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module set_counter: makes each run an occasion, and numbers those of each SRS resource set"
        );
        dff_setup!(self, clock, s1, s2, seen, first_count, second_count);
        dff_setup!(self, clock, opening_set, opening_length);

        comment!("Clock 1: what follows from the run and its nominal repetition alone.");
        self.restarts.next = self.run.val().first
            | (self.run.val().rules.candidates & !self.run.val().nominal.any());
        self.s1.d.next = bits_zero::<Sequenced>(0);
        self.s1.d.next.run = self.run.val();
        self.s1.d.next.restarts = self.restarts.val();
        self.s1.d.next.occasion.present = self.run.val().valid & self.run.val().present;
        self.s1.d.next.occasion.slot = self.run.val().slot.number;
        self.s1.d.next.occasion.transmission.nominal = self.run.val().nominal;
        self.s1.d.next.occasion.transmission.start_symbol_index = self.run.val().first_symbol;
        self.s1.d.next.occasion.transmission.nr_of_symbols = self.run.val().last_symbol
            - self.run.val().first_symbol
            - self.run.val().rules.hop_gap.get_bits::<4>(0)
            + 1;
        self.s1.d.next.occasion.omitted = self.run.val().omitted;
        if self.run.val().rules.recurrence & self.run.val().cut {
            self.s1.d.next.occasion.omitted = Omission::Segmented;
        } else if (self.run.val().first_symbol == self.run.val().last_symbol)
            & !self.run.val().rules.single_symbols
        {
            self.s1.d.next.occasion.omitted = Omission::SingleSymbol;
        }
        self.s1.d.next.occasion.transmission.second_srs_resource_set =
            self.run.val().rules.second_set_leads
                ^ ((self.run.val().rules.alternation == Alternation::Cyclic)
                    & self.run.val().nominal.get_bit(0))
                ^ ((self.run.val().rules.alternation == Alternation::Sequential)
                    & self.run.val().nominal.get_bit(1));
        self.s1.d.next.occasion.second_hop = ((self.run.val().rules.hopping == Hopping::InterSlot)
            & self.run.val().slot.second_hop)
            | ((self.run.val().rules.hopping == Hopping::InterRepetition)
                & self.run.val().nominal.get_bit(0));

        comment!(
            "Clock 2: count the occasions of each set, omitted ones too. The counts clear one clock ahead."
        );
        self.set1.next = bits_from::<1>(
            self.s1
                .q
                .val()
                .occasion
                .transmission
                .second_srs_resource_set,
        );
        self.s2.d.next = bits_zero::<Numbering>(0);
        self.s2.d.next.item = self.s1.q.val();
        self.s2.d.next.opening = !self.seen.q.val().any();
        self.s2.d.next.first_of_set = !self.seen.q.val().get_bit(self.set1.val().index());
        self.s2.d.next.other_set =
            self.seen.q.val().any() & (self.set1.val().any() != self.opening_set.q.val());
        self.s2.d.next.as_long_as_opening =
            self.s1.q.val().occasion.transmission.nr_of_symbols == self.opening_length.q.val();
        self.s2.d.next.count = self.first_count.q.val();
        if self.set1.val().any() {
            self.s2.d.next.count = self.second_count.q.val();
        }
        if !self.seen.q.val().any() {
            self.opening_set.d.next = self.set1.val().any();
            self.opening_length.d.next = self.s1.q.val().occasion.transmission.nr_of_symbols;
        }
        if self.restarts.val() & self.run.val().valid {
            self.seen.d.next = 0.into();
            self.first_count.d.next = 0.into();
            self.second_count.d.next = 0.into();
        } else if self.s1.q.val().occasion.present {
            self.seen.d.next = self.seen.q.val() | (bits::<2>(1) << self.set1.val());
            self.first_count.d.next = self.first_count.q.val() + !self.set1.val().any();
            self.second_count.d.next = self.second_count.q.val() + self.set1.val().any();
        }
        self.numbered.next = self.s2.q.val();
    }
}
