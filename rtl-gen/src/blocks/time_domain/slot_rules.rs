//! The rules by which the walk judges each slot [214 6.1.2.1].

use crate::blocks::items::SlotRules;
use crate::blocks::look_up::Pusch;
use pusch_hdl::prelude::*;

/// One clock from a PUSCH to the rules, but for what depends on K.
#[derive(LogicBlock, Default)]
pub(super) struct SlotRuleChoice {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// N is above 1. It comes with the PUSCH.
    pub several_slots: Signal<In, Bit>,
    pub rules: Signal<Out, SlotRules>,
    /// Slots that are not available may be skipped, given more than one repetition.
    pub may_skip: Signal<Out, Bit>,
    pub invalid_symbol_pattern: Signal<Out, Bit>,
    s1: DFF<SlotRules>,
    may_skip1: DFF<Bit>,
    invalid_pattern1: DFF<Bit>,
}

impl Logic for SlotRuleChoice {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module slot_rules: picks the rules by which the walk judges each slot");
        dff_setup!(self, clock, s1, may_skip1, invalid_pattern1);

        comment!("Where the slot maps are, and which slots are skipped.");
        self.s1.d.next = bits_zero::<SlotRules>(0);
        self.s1.d.next.ue = self.pusch.val().grant.ue;
        self.s1.d.next.numerology = self.pusch.val().bwp.numerology;
        self.s1.d.next.tdd_profile = self.pusch.val().slots.tdd_profile;
        self.s1.d.next.ssb_map_offset = self.pusch.val().slots.ssb_map_offset;
        self.s1.d.next.configured = self.pusch.val().class.configured;
        self.s1.d.next.period = self.pusch.val().period.slots;
        self.s1.d.next.msg3 = self.pusch.val().class.msg3;
        self.s1.d.next.overrides_ssb =
            self.pusch.val().class.msga & !self.pusch.val().slots.unpaired;
        self.s1.d.next.unpaired = self.pusch.val().slots.unpaired;
        self.s1.d.next.skips = self.several_slots.val()
            | (self.pusch.val().class.msg3_repetition & self.pusch.val().slots.unpaired);
        self.may_skip1.d.next = self.pusch.val().format.available_slot_counting
            & !self.pusch.val().repetition_type_b
            & (self.pusch.val().class.full | self.pusch.val().class.configured);

        comment!("Repetition Type B may have a pattern of invalid symbols.");
        self.invalid_pattern1.d.next = false;
        if self.pusch.val().repetition_type_b
            & (self.pusch.val().class.type1
                | !self.pusch.val().format.has_pattern_indicator
                | self.pusch.val().grant.invalid_symbol_pattern)
        {
            self.s1.d.next.uses_pattern = true;
            self.invalid_pattern1.d.next = self.pusch.val().format.unusable_pattern;
        }

        comment!(
            "The hopping interval and the nominal window of DM-RS bundling [214 6.1.7, 6.3.1]."
        );
        self.s1.d.next.hopping_interval = 1.into();
        if self.pusch.val().slots.bundling & !self.pusch.val().class.msg3 {
            self.s1.d.next.hopping_interval = self.pusch.val().slots.hopping_interval;
        }
        self.s1.d.next.window_length = self.pusch.val().slots.window_length;

        self.rules.next = self.s1.q.val();
        self.may_skip.next = self.may_skip1.q.val();
        self.invalid_symbol_pattern.next = self.invalid_pattern1.q.val();
    }
}
