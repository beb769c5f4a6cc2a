//! Whether the repetitions of a configured grant fit its period [214 6.1.2.3].

use super::repetition::Repeated;
use crate::blocks::items::WalkRules;
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::Product;
use pusch_hdl::prelude::*;

record! {
    /// What a bundle is measured by, and against.
    struct Period {
        available_slot_counting: Bit,
        mapping_type_b: Bit,
        length: Bits<4>,
        /// `cg-nrofSlots`.
        candidate_slots: Bits<6>,
        /// The period is under a slot.
        short_period: Bit,
        /// The period in symbols, if it is under 64 slots.
        period_symbols: Bits<10>,
    }
}

/// Four clocks from a PUSCH to its checked repetitions.
#[derive(LogicBlock, Default)]
pub(super) struct PeriodFit {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<In, Bits<4>>,
    /// K, at clock 1.
    pub repetitions: Signal<In, Bits<6>>,
    /// At clock 1.
    pub rules: Signal<In, WalkRules>,
    /// At clock 3.
    pub counted: Signal<In, Repeated>,
    pub repeated: Signal<Out, Repeated>,
    s1: DFF<Period>,
    s2: DFF<Period>,
    s3: DFF<Period>,
    s4: DFF<Repeated>,
    multiplicand2: DFF<Bits<6>>,
    multiplier2: DFF<Bits<4>>,
    /// K * L for repetition Type B, or the candidates of `cg-nrofSlots`.
    product3: DFF<Bits<10>>,
    rules3: Signal<Local, WalkRules>,
    period: Signal<Local, Bits<10>>,
    unfit: Signal<Local, Bit>,
    multiply: Product<10>,
}

impl Logic for PeriodFit {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module period_fit: checks that a configured bundle fits its period");
        dff_setup!(self, clock, s1, s2, s3, s4);
        dff_setup!(self, clock, multiplicand2, multiplier2, product3);

        comment!("Clock 1: the period.");
        self.s1.d.next = bits_zero::<Period>(0);
        self.s1.d.next.available_slot_counting = self.pusch.val().format.available_slot_counting;
        self.s1.d.next.mapping_type_b = self.pusch.val().mapping_type_b;
        self.s1.d.next.candidate_slots = self.pusch.val().repetition.slots;
        self.s1.d.next.short_period = self.pusch.val().period.symbols.any();
        self.s1.d.next.period_symbols = self.pusch.val().period.symbols.get_bits::<10>(0);

        comment!("Clock 2: the factors of the bundle's size, and 14 or 12 symbols for each slot.");
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.length = self.length.val();
        self.multiplicand2.d.next = self.s1.q.val().candidate_slots;
        self.multiplier2.d.next = self.rules.val().puschs_in_slot.get_bits::<4>(0);
        if self.rules.val().sequence.type_b {
            self.multiplicand2.d.next = self.repetitions.val();
            self.multiplier2.d.next = self.length.val();
        }
        self.period.next = self.rules.val().slots.period.get_bits::<10>(0) & 63;
        if !self.s1.q.val().short_period {
            self.s2.d.next.period_symbols = (self.period.val() << 4)
                - ((self.period.val() << 1)
                    << bits_from::<1>(self.rules.val().sequence.extended_cp));
        }

        comment!("Clock 3: the product.");
        self.multiply.wide.next = self.multiplicand2.q.val().get_bits::<10>(0);
        self.multiply.narrow.next = self.multiplier2.q.val();
        self.s3.d.next = self.s2.q.val();
        self.product3.d.next = self.multiply.product.val();

        comment!("Clock 4: a configured bundle must fit its period, as any does in 64 slots.");
        self.rules3.next = self.counted.val().rules;
        self.s4.d.next = self.counted.val();
        if self.rules3.val().sequence.candidates {
            self.s4.d.next.count = self.product3.q.val().get_bits::<9>(0);
            self.unfit.next =
                self.s3.q.val().candidate_slots > self.rules3.val().slots.period.get_bits::<6>(0);
            if self.rules3.val().sequence.type_b
                | self.rules3.val().sequence.slots_log2.any()
                | self.s3.q.val().available_slot_counting
                | !self.s3.q.val().candidate_slots.any()
            {
                self.s4.d.next.invalid_repetition = true;
            }
        } else if self.rules3.val().sequence.type_b {
            self.unfit.next = self.product3.q.val() > self.s3.q.val().period_symbols;
        } else if self.s3.q.val().short_period {
            self.unfit.next = (self.counted.val().count != 1)
                | !self.s3.q.val().mapping_type_b
                | (self.s3.q.val().length > self.s3.q.val().period_symbols.get_bits::<4>(0));
        } else {
            self.unfit.next = self.counted.val().count.get_bits::<6>(0)
                > self.rules3.val().slots.period.get_bits::<6>(0);
        }
        if self.rules3.val().slots.configured
            & self.unfit.val()
            & !self.rules3.val().slots.period.get_bits::<7>(6).any()
        {
            self.s4.d.next.invalid_repetition = true;
        }
        self.repeated.next = self.s4.q.val();
    }
}
