//! How often a transport block is sent, and by which rules [214 6.1.2.1, 6.1.2.3].

use super::period_fit::PeriodFit;
use super::sequence_rules::SequenceRuleChoice;
use super::slot_rules::SlotRuleChoice;
use crate::blocks::items::{Alternation, WalkRules};
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{build, number};
use crate::layout::*;
use pusch_hdl::prelude::*;

/// The values of `numberOfRepetitions` by their code in an [`Allocation`].
const REPETITIONS: [u8; 13] = [0, 1, 2, 3, 4, 7, 8, 12, 16, 20, 24, 28, 32];

record! {
    /// The rules of a PUSCH's walk, and how long it is.
    pub(super) struct Repeated {
        rules: WalkRules,
        /// The occasions to count, or the nominal repetitions.
        count: Bits<9>,
        invalid_repetition: Bit,
        invalid_symbol_pattern: Bit,
    }

    /// What clock 1 finds, beside the rules.
    struct Counts {
        repetition: Repetition,
        two_sets: Bit,
        puschs_in_slot: Bits<3>,
        invalid_repetition: Bit,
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
    s1: DFF<Counts>,
    s2: DFF<Repeated>,
    s3: DFF<Repeated>,
    two_sets: Signal<Local, Bit>,
    slots_log2: Signal<Local, Bits<2>>,
    rules1: Signal<Local, WalkRules>,
    row_repetitions: Table<Bits<6>, 4>,
    slots: SlotRuleChoice,
    sequence: SequenceRuleChoice,
    fit: PeriodFit,
}

impl RepetitionRules {
    pub fn new() -> Self {
        let decode = |code: usize| number(*REPETITIONS.get(code).unwrap_or(&0));
        build! {
            row_repetitions: Table::new("number_of_repetitions: K, by its code in a row", decode),
            sequence: SequenceRuleChoice::new(),
            ..clock, pusch, length, repetition, repeated, s1, s2, s3, two_sets, slots_log2, rules1,
            slots, fit
        }
    }
}

impl Logic for RepetitionRules {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module repetition: how often a transport block is sent, and by which rules");
        dff_setup!(self, clock, s1, s2, s3);
        clock!(self, clock, slots, sequence, fit);

        comment!("Clock 1: N and K.");
        self.two_sets.next = self.pusch.val().grant.srs_resource_set.get_bit(1);
        self.slots_log2.next = self.pusch.val().allocation.slots_per_block_log2;
        if self.pusch.val().repetition_type_b | self.pusch.val().class.no_block {
            self.slots_log2.next = 0.into();
        }
        self.s1.d.next.repetition.slots_per_block_log2 = self.slots_log2.val();
        self.row_repetitions.index.next = self.pusch.val().allocation.repetitions;
        if self.pusch.val().class.no_block {
            self.s1.d.next.repetition.repetitions =
                bits::<6>(1) << bits_from::<1>(self.two_sets.val());
        } else if self.pusch.val().allocation.repetitions.any() {
            self.s1.d.next.repetition.repetitions = self.row_repetitions.value.val();
        } else if self.pusch.val().class.configured {
            self.s1.d.next.repetition.repetitions = self.pusch.val().repetition.repetitions;
        } else if self.pusch.val().class.full
            & !self.pusch.val().repetition_type_b
            & !self.pusch.val().allocation.slots_per_block_log2.any()
        {
            self.s1.d.next.repetition.repetitions =
                bits::<6>(1) << self.pusch.val().format.aggregation_log2;
        } else {
            self.s1.d.next.repetition.repetitions =
                self.pusch.val().msg3_repetitions.get_bits::<6>(0);
        }
        self.s1.d.next.repetition.mapping_type_b = self.pusch.val().mapping_type_b;
        self.s1.d.next.repetition.repetition_type_b = self.pusch.val().repetition_type_b;
        self.s1.d.next.repetition.ue_selects =
            self.pusch.val().class.configured & self.pusch.val().period.ue_selects;
        self.s1.d.next.two_sets = self.two_sets.val();
        self.s1.d.next.puschs_in_slot = 0.into();
        if self.pusch.val().class.configured {
            self.s1.d.next.puschs_in_slot = self.pusch.val().repetition.puschs_in_slot;
        }
        self.s1.d.next.invalid_repetition = self.pusch.val().grant.srs_resource_set.any()
            & !self.pusch.val().format.two_srs_resource_sets
            & !self.pusch.val().class.type1;
        self.repetition.next = self.s1.q.val().repetition;

        comment!("Beside them, the rules of the walk.");
        self.slots.pusch.next = self.pusch.val();
        self.slots.several_slots.next = self.slots_log2.val().any();
        self.sequence.pusch.next = self.pusch.val();
        self.rules1.next.slots = self.slots.rules.val();
        self.rules1.next.sequence = self.sequence.rules.val();
        self.rules1.next.sequence.slots_log2 = self.repetition.val().slots_per_block_log2;
        self.rules1.next.puschs_in_slot = self.s1.q.val().puschs_in_slot;

        comment!("Clock 2: what depends on K. Two repetitions always alternate between the sets.");
        self.s2.d.next.rules = self.rules1.val();
        self.s2.d.next.invalid_repetition = self.s1.q.val().invalid_repetition;
        self.s2.d.next.invalid_symbol_pattern = self.slots.invalid_symbol_pattern.val();
        self.s2.d.next.rules.sequence.last_repetition =
            self.repetition.val().repetitions.get_bits::<5>(0) - 1;
        self.s2.d.next.rules.sequence.single_symbols = self.length.val() == 1;
        self.s2.d.next.count = self.repetition.val().repetitions.get_bits::<9>(0)
            << self.rules1.val().sequence.slots_log2;
        if self.slots.may_skip.val() & (self.repetition.val().repetitions != 1) {
            self.s2.d.next.rules.slots.skips = true;
        }
        if self.s1.q.val().two_sets {
            self.s2.d.next.rules.sequence.alternation = Alternation::Cyclic;
            if self.rules1.val().sequence.slots_log2.any() {
                self.s2.d.next.invalid_repetition = true;
            }
            if self.repetition.val().repetitions > 2 {
                if self.sequence.mapping_pattern.val() == MappingPattern::Sequential {
                    self.s2.d.next.rules.sequence.alternation = Alternation::Sequential;
                }
                if self.sequence.mapping_pattern.val() == MappingPattern::Absent {
                    self.s2.d.next.invalid_repetition = true;
                }
            }
        }

        comment!("Clocks 3 and 4: N * K is 1 to 32, and a configured bundle fits its period.");
        self.s3.d.next = self.s2.q.val();
        if !self.s2.q.val().count.any() | (self.s2.q.val().count > 32) {
            self.s3.d.next.invalid_repetition = true;
        }
        self.fit.pusch.next = self.pusch.val();
        self.fit.length.next = self.length.val();
        self.fit.repetitions.next = self.repetition.val().repetitions;
        self.fit.rules.next = self.rules1.val();
        self.fit.counted.next = self.s3.q.val();
        self.repeated.next = self.fit.repeated.val();
    }
}
