//! The rules by which the walk describes each occasion [214 6.1.2.1, 6.1.2.3].

use crate::blocks::items::{SequenceRules, Starts};
use crate::blocks::look_up::Pusch;
use crate::blocks::parts::{build, number};
use crate::layout::{MappingPattern, RvSequence};
use pusch_hdl::prelude::*;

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

/// One clock from a PUSCH to the rules, but for what depends on K, N and L.
#[derive(LogicBlock)]
pub(super) struct SequenceRuleChoice {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    pub rules: Signal<Out, SequenceRules>,
    pub mapping_pattern: Signal<Out, MappingPattern>,
    s1: DFF<SequenceRules>,
    mapping_pattern1: DFF<MappingPattern>,
    two_sets: Signal<Local, Bit>,
    rv_patterns: Table<Bits<8>, 3>,
}

impl SequenceRuleChoice {
    pub fn new() -> Self {
        build! {
            rv_patterns: Table::new("rv_patterns: the redundancy versions of four repetitions", rv_pattern),
            ..clock, pusch, rules, mapping_pattern, s1, mapping_pattern1, two_sets
        }
    }
}

impl Logic for SequenceRuleChoice {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module sequence_rules: picks the rules by which the walk describes each occasion"
        );
        dff_setup!(self, clock, s1, mapping_pattern1);
        self.two_sets.next = self.pusch.val().grant.srs_resource_set.get_bit(1);

        comment!("Hopping, and DM-RS bundling [214 6.1.7, 6.3.1].");
        self.s1.d.next = bits_zero::<SequenceRules>(0);
        self.s1.d.next.hopping = self.pusch.val().hopping;
        self.s1.d.next.bundling = self.pusch.val().slots.bundling
            & (self.pusch.val().class.full | self.pusch.val().class.configured);
        self.s1.d.next.back_to_back_only = self.pusch.val().slots.back_to_back_only;

        comment!("Redundancy versions, SRS resource sets and CSI.");
        self.rv_patterns.index.next = self.pusch.val().grant.rv.get_bits::<3>(0) & 3;
        self.mapping_pattern1.d.next = self.pusch.val().format.waveform.mapping_pattern;
        self.s1.d.next.rv_offset = self.pusch.val().format.waveform.rv_offset;
        if self.pusch.val().class.configured {
            self.rv_patterns.index.next =
                bits_pack::<3>(self.pusch.val().configuration.rv_sequence) | 4;
            self.mapping_pattern1.d.next = self.pusch.val().configuration.waveform.mapping_pattern;
            self.s1.d.next.rv_offset = self.pusch.val().configuration.waveform.rv_offset;
            self.s1.d.next.candidates = self.pusch.val().repetition.puschs_in_slot.any();
            comment!("Where a transport block may start [214 6.1.2.3.1 to 6.1.2.3.3].");
            if !self.pusch.val().configuration.starts_at_first_only {
                match self.pusch.val().configuration.rv_sequence {
                    RvSequence::S0231 => {
                        if self.two_sets.val() {
                            self.s1.d.next.starts = Starts::FirstRv0OfEachSet;
                        }
                    }
                    RvSequence::S0303 => self.s1.d.next.starts = Starts::EveryRv0,
                    _ => self.s1.d.next.starts = Starts::Anywhere,
                }
            }
        }
        self.s1.d.next.rv_pattern = self.rv_patterns.value.val();
        self.s1.d.next.second_set_leads = self.pusch.val().grant.srs_resource_set.get_bit(0);
        self.s1.d.next.csi = self.pusch.val().class.csi;
        self.s1.d.next.csi_on_both_sets = self.pusch.val().grant.csi_multiplexing;
        self.s1.d.next.no_block = self.pusch.val().class.no_block;
        self.s1.d.next.recurrence = self.pusch.val().class.recurrence;
        self.s1.d.next.type_b = self.pusch.val().repetition_type_b;
        self.s1.d.next.extended_cp = self.pusch.val().bwp.extended_cp;

        self.rules.next = self.s1.q.val();
        self.mapping_pattern.next = self.mapping_pattern1.q.val();
    }
}
