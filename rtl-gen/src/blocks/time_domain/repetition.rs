//! How often a transport block is sent, and by which rules [214 6.1.2.1, 6.1.2.3].

use crate::blocks::items::{Alternation, Starts, WalkRules};
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{Product, build, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

/// The values of `numberOfRepetitions` by their code in an [`Allocation`].
const REPETITIONS: [u8; 13] = [0, 1, 2, 3, 4, 7, 8, 12, 16, 20, 24, 28, 32];

/// The redundancy versions of four repetitions, the first in the low bits. The index is a DCI's RV
/// [214 Table 6.1.2.1-2], or 4 plus an [`RvSequence`] [214 6.1.2.3.1].
fn rv_pattern(index: usize) -> Bits<8> {
    const PATTERNS: [[u8; 4]; 8] = [
        [0, 2, 3, 1],
        [1, 0, 2, 3],
        [2, 3, 1, 0],
        [3, 1, 0, 2],
        [0, 0, 0, 0],
        [0, 2, 3, 1],
        [0, 3, 0, 3],
        [0, 0, 0, 0],
    ];
    let [first, second, third, fourth] = PATTERNS[index];
    number(first | second << 2 | third << 4 | fourth << 6)
}

record! {
    /// The rules of a PUSCH's walk, and how long it is.
    pub(super) struct Repeated {
        rules: WalkRules,
        /// The occasions to count, or the nominal repetitions.
        count: Bits<9>,
        invalid_repetition: Bit,
        invalid_symbol_pattern: Bit,
    }

    struct Counting {
        repeated: Repeated,
        /// K.
        repetitions: Bits<6>,
        two_sets: Bit,
        mapping_pattern: MappingPattern,
        /// Slots that are not available may be skipped, given more than one repetition.
        may_skip: Bit,
        available_slot_counting: Bit,
        mapping_type_b: Bit,
        length: Bits<4>,
        candidate_slots: Bits<6>,
        /// The period is under a slot.
        short_period: Bit,
        /// The period in symbols, if it is under 64 slots.
        period_symbols: Bits<10>,
        multiplicand: Bits<6>,
        multiplier: Bits<4>,
        /// K * L for repetition Type B, or the candidates of `cg-nrofSlots`.
        product: Bits<10>,
    }
}

/// Four clocks from look-up to the rules of its walk.
#[derive(LogicBlock)]
pub(super) struct RepetitionRules {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// L, at clock 1.
    pub length: Signal<In, Bits<4>>,
    /// At clock 1.
    pub repetition: Signal<Out, Repetition>,
    pub repeated: Signal<Out, Repeated>,
    s1: DFF<Counting>,
    s2: DFF<Counting>,
    s3: DFF<Counting>,
    s4: DFF<Repeated>,
    ue_selects: DFF<Bit>,
    two_sets: Signal<Local, Bit>,
    slots_log2: Signal<Local, Bits<2>>,
    rules1: Signal<Local, WalkRules>,
    rules3: Signal<Local, WalkRules>,
    period: Signal<Local, Bits<10>>,
    unfit: Signal<Local, Bit>,
    row_repetitions: Table<Bits<6>, 4>,
    rv_patterns: Table<Bits<8>, 3>,
    product: Product<10>,
}

impl RepetitionRules {
    pub fn new() -> Self {
        build! {
            row_repetitions: Table::new("repetitions", |code| number(*REPETITIONS.get(code).unwrap_or(&0))),
            rv_patterns: Table::new("rv_patterns", rv_pattern),
            ..clock, pusch, length, repetition, repeated, s1, s2, s3, s4, ue_selects, two_sets,
            slots_log2, rules1, rules3, period, unfit, product
        }
    }
}

impl Logic for RepetitionRules {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module repetition: how often a transport block is sent, and by which rules");
        dff_setup!(self, clock, s1, s2, s3, s4, ue_selects);

        comment!("Clock 1: N and K.");
        self.s1.d.next = bits_zero::<Counting>(0);
        self.two_sets.next = self.pusch.val().grant.srs_resource_set.get_bit(1);
        self.slots_log2.next = self.pusch.val().allocation.slots_per_block_log2;
        if self.pusch.val().repetition_type_b | self.pusch.val().class.no_block {
            self.slots_log2.next = 0.into();
        }
        self.s1.d.next.repeated.rules.sequence.slots_log2 = self.slots_log2.val();
        self.row_repetitions.index.next = self.pusch.val().allocation.repetitions;
        if self.pusch.val().class.no_block {
            self.s1.d.next.repetitions = bits::<6>(1) << bits_from::<1>(self.two_sets.val());
        } else if self.pusch.val().allocation.repetitions.any() {
            self.s1.d.next.repetitions = self.row_repetitions.value.val();
        } else if self.pusch.val().class.configured {
            self.s1.d.next.repetitions = self.pusch.val().repetition.repetitions;
        } else if self.pusch.val().class.full
            & !self.pusch.val().repetition_type_b
            & !self.pusch.val().allocation.slots_per_block_log2.any()
        {
            self.s1.d.next.repetitions = bits::<6>(1) << self.pusch.val().format.aggregation_log2;
        } else {
            self.s1.d.next.repetitions = self.pusch.val().msg3_repetitions.get_bits::<6>(0);
        }

        comment!("Where the slot maps are, and which slots are skipped.");
        self.s1.d.next.repeated.rules.slots.ue = self.pusch.val().grant.ue;
        self.s1.d.next.repeated.rules.slots.numerology = self.pusch.val().bwp.numerology;
        self.s1.d.next.repeated.rules.slots.tdd_profile = self.pusch.val().slots.tdd_profile;
        self.s1.d.next.repeated.rules.slots.ssb_map_offset = self.pusch.val().slots.ssb_map_offset;
        self.s1.d.next.repeated.rules.slots.configured = self.pusch.val().class.configured;
        self.s1.d.next.repeated.rules.slots.period = self.pusch.val().period.slots;
        self.s1.d.next.repeated.rules.slots.msg3 = self.pusch.val().class.msg3;
        self.s1.d.next.repeated.rules.slots.overrides_ssb =
            self.pusch.val().class.msga & !self.pusch.val().slots.unpaired;
        self.s1.d.next.repeated.rules.slots.unpaired = self.pusch.val().slots.unpaired;
        self.s1.d.next.repeated.rules.slots.skips = self.slots_log2.val().any()
            | (self.pusch.val().class.msg3_repetition & self.pusch.val().slots.unpaired);
        self.s1.d.next.available_slot_counting = self.pusch.val().format.available_slot_counting;
        self.s1.d.next.may_skip = self.pusch.val().format.available_slot_counting
            & !self.pusch.val().repetition_type_b
            & (self.pusch.val().class.full | self.pusch.val().class.configured);
        if self.pusch.val().repetition_type_b
            & (self.pusch.val().class.type1
                | !self.pusch.val().format.has_pattern_indicator
                | self.pusch.val().grant.invalid_symbol_pattern)
        {
            self.s1.d.next.repeated.rules.slots.uses_pattern = true;
            self.s1.d.next.repeated.invalid_symbol_pattern =
                self.pusch.val().format.unusable_pattern;
        }

        comment!("Hopping, and DM-RS bundling [214 6.1.7, 6.3.1].");
        self.s1.d.next.repeated.rules.sequence.hopping = self.pusch.val().hopping;
        self.s1.d.next.repeated.rules.slots.hopping_interval = 1.into();
        if self.pusch.val().slots.bundling & !self.pusch.val().class.msg3 {
            self.s1.d.next.repeated.rules.slots.hopping_interval =
                self.pusch.val().slots.hopping_interval;
        }
        self.s1.d.next.repeated.rules.slots.window_length = self.pusch.val().slots.window_length;
        self.s1.d.next.repeated.rules.sequence.bundling = self.pusch.val().slots.bundling
            & (self.pusch.val().class.full | self.pusch.val().class.configured);
        self.s1.d.next.repeated.rules.sequence.back_to_back_only =
            self.pusch.val().slots.back_to_back_only;

        comment!("Redundancy versions, SRS resource sets and CSI.");
        self.rv_patterns.index.next = self.pusch.val().grant.rv.get_bits::<3>(0) & 3;
        self.s1.d.next.mapping_pattern = self.pusch.val().format.waveform.mapping_pattern;
        self.s1.d.next.repeated.rules.sequence.rv_offset =
            self.pusch.val().format.waveform.rv_offset;
        if self.pusch.val().class.configured {
            self.rv_patterns.index.next =
                bits_pack::<3>(self.pusch.val().configuration.rv_sequence) | 4;
            self.s1.d.next.mapping_pattern =
                self.pusch.val().configuration.waveform.mapping_pattern;
            self.s1.d.next.repeated.rules.sequence.rv_offset =
                self.pusch.val().configuration.waveform.rv_offset;
            self.s1.d.next.repeated.rules.sequence.candidates =
                self.pusch.val().repetition.puschs_in_slot.any();
            self.s1.d.next.repeated.rules.puschs_in_slot =
                self.pusch.val().repetition.puschs_in_slot;
            comment!("Where a transport block may start [214 6.1.2.3.1 to 6.1.2.3.3].");
            if !self.pusch.val().configuration.starts_at_first_only {
                match self.pusch.val().configuration.rv_sequence {
                    RvSequence::S0231 => {
                        if self.two_sets.val() {
                            self.s1.d.next.repeated.rules.sequence.starts =
                                Starts::FirstRv0OfEachSet;
                        }
                    }
                    RvSequence::S0303 => {
                        self.s1.d.next.repeated.rules.sequence.starts = Starts::EveryRv0
                    }
                    _ => self.s1.d.next.repeated.rules.sequence.starts = Starts::Anywhere,
                }
            }
        }
        self.s1.d.next.repeated.rules.sequence.rv_pattern = self.rv_patterns.value.val();
        self.s1.d.next.two_sets = self.two_sets.val();
        self.s1.d.next.repeated.rules.sequence.second_set_leads =
            self.pusch.val().grant.srs_resource_set.get_bit(0);
        self.s1.d.next.repeated.invalid_repetition = self.pusch.val().grant.srs_resource_set.any()
            & !self.pusch.val().format.two_srs_resource_sets
            & !self.pusch.val().class.type1;
        self.s1.d.next.repeated.rules.sequence.csi = self.pusch.val().class.csi;
        self.s1.d.next.repeated.rules.sequence.csi_on_both_sets =
            self.pusch.val().grant.csi_multiplexing;
        self.s1.d.next.repeated.rules.sequence.no_block = self.pusch.val().class.no_block;
        self.s1.d.next.repeated.rules.sequence.recurrence = self.pusch.val().class.recurrence;
        self.s1.d.next.repeated.rules.sequence.type_b = self.pusch.val().repetition_type_b;
        self.s1.d.next.repeated.rules.sequence.extended_cp = self.pusch.val().bwp.extended_cp;
        self.s1.d.next.mapping_type_b = self.pusch.val().mapping_type_b;
        self.s1.d.next.candidate_slots = self.pusch.val().repetition.slots;
        self.s1.d.next.short_period = self.pusch.val().period.symbols.any();
        self.s1.d.next.period_symbols = self.pusch.val().period.symbols.get_bits::<10>(0);
        self.ue_selects.d.next =
            self.pusch.val().class.configured & self.pusch.val().period.ue_selects;

        self.rules1.next = self.s1.q.val().repeated.rules;
        self.repetition.next.mapping_type_b = self.s1.q.val().mapping_type_b;
        self.repetition.next.repetition_type_b = self.rules1.val().sequence.type_b;
        self.repetition.next.slots_per_block_log2 = self.rules1.val().sequence.slots_log2;
        self.repetition.next.repetitions = self.s1.q.val().repetitions;
        self.repetition.next.ue_selects = self.ue_selects.q.val();

        comment!("Clock 2: what depends on K. Two repetitions always alternate between the sets.");
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.length = self.length.val();
        self.s2.d.next.repeated.rules.sequence.last_repetition =
            self.s1.q.val().repetitions.get_bits::<5>(0) - 1;
        self.s2.d.next.repeated.rules.sequence.single_symbols = self.length.val() == 1;
        self.s2.d.next.repeated.count =
            self.s1.q.val().repetitions.get_bits::<9>(0) << self.rules1.val().sequence.slots_log2;
        if self.s1.q.val().may_skip & (self.s1.q.val().repetitions != 1) {
            self.s2.d.next.repeated.rules.slots.skips = true;
        }
        if self.s1.q.val().two_sets {
            self.s2.d.next.repeated.rules.sequence.alternation = Alternation::Cyclic;
            if self.rules1.val().sequence.slots_log2.any() {
                self.s2.d.next.repeated.invalid_repetition = true;
            }
            if self.s1.q.val().repetitions > 2 {
                if self.s1.q.val().mapping_pattern == MappingPattern::Sequential {
                    self.s2.d.next.repeated.rules.sequence.alternation = Alternation::Sequential;
                }
                if self.s1.q.val().mapping_pattern == MappingPattern::Absent {
                    self.s2.d.next.repeated.invalid_repetition = true;
                }
            }
        }
        self.s2.d.next.multiplicand = self.s1.q.val().candidate_slots;
        self.s2.d.next.multiplier = self.rules1.val().puschs_in_slot.get_bits::<4>(0);
        if self.rules1.val().sequence.type_b {
            self.s2.d.next.multiplicand = self.s1.q.val().repetitions;
            self.s2.d.next.multiplier = self.length.val();
        }
        self.period.next = self.rules1.val().slots.period.get_bits::<10>(0) & 63;
        if !self.s1.q.val().short_period {
            self.s2.d.next.period_symbols = (self.period.val() << 4)
                - ((self.period.val() << 1)
                    << bits_from::<1>(self.rules1.val().sequence.extended_cp));
        }

        comment!("Clock 3: the product.");
        self.product.wide.next = self.s2.q.val().multiplicand.get_bits::<10>(0);
        self.product.narrow.next = self.s2.q.val().multiplier;
        self.s3.d.next = self.s2.q.val();
        self.s3.d.next.product = self.product.product.val();
        if !self.s2.q.val().repeated.count.any() | (self.s2.q.val().repeated.count > 32) {
            self.s3.d.next.repeated.invalid_repetition = true;
        }

        comment!("Clock 4: a configured bundle must fit its period, as any does in 64 slots.");
        self.rules3.next = self.s3.q.val().repeated.rules;
        self.s4.d.next = self.s3.q.val().repeated;
        if self.rules3.val().sequence.candidates {
            self.s4.d.next.count = self.s3.q.val().product.get_bits::<9>(0);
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
            self.unfit.next = self.s3.q.val().product > self.s3.q.val().period_symbols;
        } else if self.s3.q.val().short_period {
            self.unfit.next = (self.s3.q.val().repeated.count != 1)
                | !self.s3.q.val().mapping_type_b
                | (self.s3.q.val().length > self.s3.q.val().period_symbols.get_bits::<4>(0));
        } else {
            self.unfit.next = self.s3.q.val().repeated.count.get_bits::<6>(0)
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
