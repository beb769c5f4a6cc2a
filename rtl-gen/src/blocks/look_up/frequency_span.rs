//! What the frequency domain field spans [214 6.1.2.2, 6.1.2.3; 213 8.3].

use super::Class;
use super::classifier::Classed;
use super::contexts::Stored;
use crate::layout::{AllocationType, CellSettings, FormatFrequency, GrantRecord, SearchSpace};
use pusch_hdl::prelude::*;

/// The format's own settings, unless a configured grant's or the initial bandwidth part's apply. It
/// has no register.
#[derive(LogicBlock, Default)]
pub(super) struct FrequencySpan {
    pub own: Signal<In, Classed>,
    pub stored: Signal<In, Stored>,
    pub cell_wide: Signal<In, CellSettings>,
    pub frequency: Signal<Out, FormatFrequency>,
    grant: Signal<Local, GrantRecord>,
    kind: Signal<Local, Class>,
}

impl Logic for FrequencySpan {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frequency_span: what the frequency domain field spans");
        self.grant.next = self.own.val().listed.request.grant;
        self.kind.next = self.own.val().class;

        self.frequency.next = self.stored.val().frequency;
        if self.kind.val().configured & self.kind.val().full {
            self.frequency.next.groups = self.stored.val().configuration.groups;
        }
        if self.kind.val().type1 {
            self.frequency.next.units = self.stored.val().bwp.size;
            self.frequency.next.riv_bits = self.stored.val().bwp.riv_bits;
            self.frequency.next.unit_log2 = 0.into();
        } else if self.kind.val().rar
            | self.kind.val().msga
            | (self.grant.val().search_space != SearchSpace::Ue)
        {
            self.frequency.next.groups.allocation_type = AllocationType::Type1;
            self.frequency.next.units = self.cell_wide.val().initial_size;
            self.frequency.next.riv_bits = self.cell_wide.val().initial_riv_bits;
            self.frequency.next.unit_log2 = 0.into();
        }
    }
}
