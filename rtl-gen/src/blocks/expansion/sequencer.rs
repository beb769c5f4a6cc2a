//! What depends on an occasion's place in its bundle: the SRS resource set, the redundancy version,
//! the CSI report and whether a transport block may start [214 6.1.2.1, 6.1.2.3].

use super::segmenter::Run;
use crate::blocks::dmrs_positions::fits_double_symbol;
use crate::blocks::items::{Alternation, Fault, Occasion, Starts};
use crate::blocks::parts::build;
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// A run that has become an occasion.
    pub(super) struct Sequenced {
        run: Run,
        occasion: Occasion,
        fault: Fault,
        /// The first item of a transport block.
        restarts: Bit,
        /// A block may start here only if another occasion follows.
        starts_unless_last: Bit,
    }

    struct Numbering {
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

/// Five clocks from a run to its occasion.
#[derive(LogicBlock)]
pub(super) struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub run: Signal<In, Run>,
    pub sequenced: Signal<Out, Sequenced>,
    s1: DFF<Sequenced>,
    s2: DFF<Numbering>,
    s3: DFF<Numbering>,
    s4: DFF<Numbering>,
    s5: DFF<Sequenced>,
    /// One bit for each set: it has had an occasion.
    seen: DFF<Bits<2>>,
    /// One bit for each set: it has had RV 0.
    seen_rv0: DFF<Bits<2>>,
    first_count: DFF<Bits<5>>,
    second_count: DFF<Bits<5>>,
    opening_set: DFF<Bit>,
    opening_length: DFF<Bits<4>>,
    restarts: Signal<Local, Bit>,
    set1: Signal<Local, Bits<1>>,
    set4: Signal<Local, Bits<1>>,
    item: Signal<Local, Sequenced>,
    sent: Signal<Local, Bit>,
    rv: Signal<Local, Bits<2>>,
    rv0: Signal<Local, Bit>,
    late: Signal<Local, Bit>,
    fits_double_symbol: Table<Bit, 4>,
}

impl Sequencer {
    pub fn new() -> Self {
        build! {
            fits_double_symbol: Table::new("fits_double_symbol: the lengths that can have double-symbol DM-RS", fits_double_symbol),
            ..clock, run, sequenced, s1, s2, s3, s4, s5, seen, seen_rv0, first_count, second_count,
            opening_set, opening_length, restarts, set1, set4, item, sent, rv, rv0, late
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sequencer: what depends on the place of an occasion in its bundle");
        dff_setup!(
            self,
            clock,
            s1,
            s2,
            s3,
            s4,
            s5,
            seen,
            seen_rv0,
            first_count,
            second_count
        );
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

        comment!("Clock 3: the CSI report, and what makes the whole grant invalid.");
        self.item.next = self.s2.q.val().item;
        self.sent.next =
            self.item.val().occasion.present & (self.item.val().occasion.omitted == Omission::None);
        self.fits_double_symbol.index.next = self.item.val().occasion.transmission.nr_of_symbols;
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.rv_place =
            (self.s2.q.val().count >> self.item.val().run.rules.slots_log2).get_bits::<2>(0);
        self.s3.d.next.aligned = !(self.s2.q.val().count
            & !(bits::<5>(31) << self.item.val().run.rules.slots_log2))
            .any();
        self.s3.d.next.item.occasion.transmission.csi = self.item.val().run.rules.csi
            & self.sent.val()
            & (self.s2.q.val().opening
                | (self.s2.q.val().first_of_set
                    & self.item.val().run.rules.csi_on_both_sets
                    & (self.item.val().run.rules.no_block | self.s2.q.val().as_long_as_opening)));
        if self.item.val().run.no_available_slot {
            self.s3.d.next.item.fault = Fault::NoAvailableSlot;
        } else if (self.item.val().run.rules.no_block
            & !self.item.val().run.rules.recurrence
            & self.item.val().run.cut)
            | (self.item.val().run.rules.type_b
                & self.item.val().run.rules.csi
                & !self.item.val().run.rules.no_block
                & self.item.val().occasion.present
                & self.s2.q.val().opening
                & (self.item.val().occasion.transmission.nr_of_symbols == 1))
        {
            self.s3.d.next.item.fault = Fault::InvalidCsiRepetition;
        } else if self.item.val().run.rules.type_b
            & self.item.val().run.rules.double_symbol
            & self.sent.val()
            & !self.fits_double_symbol.value.val()
        {
            self.s3.d.next.item.fault = Fault::RepetitionWithoutDmrs;
        }

        comment!("Clock 4: the redundancy version [214 Tables 6.1.2.1-2, -3].");
        self.rv.next = (self.s3.q.val().item.run.rules.rv_pattern
            >> (self.s3.q.val().rv_place.get_bits::<3>(0) << 1))
            .get_bits::<2>(0);
        if self.s3.q.val().other_set {
            self.rv.next = self.rv.val() + self.s3.q.val().item.run.rules.rv_offset;
        }
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.item.occasion.transmission.rv_index = self.rv.val();

        comment!(
            "Clock 5: where a block may start. From K = 8, not in the last repetition; two sets spare only the last occasion."
        );
        self.set4.next = bits_from::<1>(
            self.s4
                .q
                .val()
                .item
                .occasion
                .transmission
                .second_srs_resource_set,
        );
        self.rv0.next = self.s4.q.val().item.occasion.present
            & !self.s4.q.val().item.occasion.transmission.rv_index.any();
        self.late.next = (self.s4.q.val().item.run.rules.last_repetition >= 7)
            & !self.s4.q.val().item.run.rules.slots_log2.any();
        self.s5.d.next = self.s4.q.val().item;
        match self.s4.q.val().item.run.rules.starts {
            Starts::Nowhere => self.s5.d.next.occasion.transmission.may_start = false,
            Starts::FirstRv0OfEachSet => {
                self.s5.d.next.occasion.transmission.may_start =
                    self.rv0.val() & !self.seen_rv0.q.val().get_bit(self.set4.val().index())
            }
            Starts::EveryRv0 => {
                self.s5.d.next.occasion.transmission.may_start =
                    self.rv0.val() & self.s4.q.val().aligned
            }
            Starts::Anywhere => {
                if self.s4.q.val().item.run.rules.type_b
                    & (self.s4.q.val().item.run.rules.alternation != Alternation::None)
                {
                    self.s5.d.next.occasion.transmission.may_start = true;
                    self.s5.d.next.starts_unless_last = self.late.val() & !self.s4.q.val().opening;
                } else {
                    self.s5.d.next.occasion.transmission.may_start = self.s4.q.val().aligned
                        & !(self.late.val()
                            & (self.s4.q.val().item.run.nominal
                                == self.s4.q.val().item.run.rules.last_repetition));
                }
            }
        }
        if self.s4.q.val().opening {
            self.s5.d.next.occasion.transmission.may_start = true;
        }
        if self.s3.q.val().item.restarts & self.s3.q.val().item.run.valid {
            self.seen_rv0.d.next = 0.into();
        } else if self.rv0.val() {
            self.seen_rv0.d.next = self.seen_rv0.q.val() | (bits::<2>(1) << self.set4.val());
        }
        self.sequenced.next = self.s5.q.val();
    }
}
