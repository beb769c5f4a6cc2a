//! The checks that concern a whole grant.

use super::classifier::Classed;
use super::contexts::Stored;
use super::{Class, GrantChecks};
use crate::layout::{GrantRecord, RntiType};
use pusch_hdl::prelude::*;

/// It has no register.
#[derive(LogicBlock, Default)]
pub(super) struct GrantChecker {
    pub own: Signal<In, Classed>,
    pub stored: Signal<In, Stored>,
    pub no_row: Signal<In, Bit>,
    pub checks: Signal<Out, GrantChecks>,
    grant: Signal<Local, GrantRecord>,
    kind: Signal<Local, Class>,
}

impl Logic for GrantChecker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module grant_checker: the checks that concern a whole grant");
        self.grant.next = self.own.val().listed.request.grant;
        self.kind.next = self.own.val().class;

        self.checks.next.invalid_tdra_row = self.no_row.val();
        self.checks.next.unknown_ue = !self.own.val().listed.known
            | !(self.own.val().listed.connected | self.kind.val().msg3 | self.kind.val().msga);
        self.checks.next.unsupported_numerology = self.stored.val().bwp.unsupported_numerology;
        self.checks.next.unsupported_interlace = self.stored.val().bwp.interlaced;
        self.checks.next.invalid_rnti_type = self.own.val().invalid_rnti_type
            | (!self.kind.val().rar
                & !self.kind.val().msga
                & (self.grant.val().rnti_type == RntiType::McsC)
                & !self.stored.val().format.has_mcs_c_rnti);
        self.checks.next.invalid_configured_grant = self.kind.val().configured
            & (!self.grant.val().has_configuration
                | (self.stored.val().configuration.type1 != self.kind.val().type1)
                | self.grant.val().rv.any());
        self.checks.next.invalid_msga = self.kind.val().msga
            & (!self.stored.val().random_access.msga_time.present
                | (self.grant.val().msga_slot.get_bits::<3>(0)
                    >= self.stored.val().random_access.msga_time.slots)
                | (self.grant.val().msga_time
                    >= self.stored.val().random_access.msga_time.occasions_per_slot)
                | (self.grant.val().msga_frequency.get_bits::<4>(0)
                    >= self.stored.val().random_access.msga_frequency.occasions));
    }
}
