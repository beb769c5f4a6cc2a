//! What a step loses to the slot maps [213 11.1, 17.2].

use super::slot_maps::Mapped;
use super::walker::Step;
use crate::layout::Omission;
use pusch_hdl::prelude::*;

/// Repetition Type B loses symbols, and any other occasion is omitted whole. It has no register.
#[derive(LogicBlock, Default)]
pub(super) struct LostSymbols {
    pub mapped: Signal<In, Mapped>,
    /// The symbols of the slot that may not be used.
    pub invalid: Signal<Out, Bits<14>>,
    pub omitted: Signal<Out, Omission>,
    step: Signal<Local, Step>,
}

impl Logic for LostSymbols {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lost_symbols: what a step loses to the slot maps");
        self.step.next = self.mapped.val().step;
        self.invalid.next = 0.into();
        self.omitted.next = Omission::None;
        if self.step.val().plan.rules.sequence.type_b {
            self.invalid.next = self.mapped.val().invalid;
            if self.step.val().plan.rules.slots.uses_pattern
                & self
                    .mapped
                    .val()
                    .pattern
                    .slots
                    .get_bit(self.mapped.val().pattern_bit.index())
            {
                self.invalid.next = self.mapped.val().invalid | self.mapped.val().pattern.symbols;
            }
        } else if self.mapped.val().meets_downlink {
            self.omitted.next = Omission::Downlink;
        } else if self.mapped.val().ssb_omits & !self.step.val().plan.rules.slots.overrides_ssb {
            self.omitted.next = Omission::Ssb;
        }
    }
}
