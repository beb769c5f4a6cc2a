//! Which refusal a PUSCH gets, of those that are known before its frequency domain.

use super::first_slot::SlotChecks;
use super::repetition::Repeated;
use super::symbols::Span;
use crate::blocks::items::Outcome;
use crate::blocks::latencies::TIME_CHECKS;
use crate::blocks::look_up::{GrantChecks, Pusch};
use crate::blocks::parts::build;
use crate::layout::Refusal;
use pusch_hdl::prelude::*;

record! {
    /// What the outcome needs of the PUSCH.
    struct Origin {
        valid: Bit,
        first: Bit,
        last: Bit,
        /// The start of a Type 1 configured grant, which has no PUSCH of its own.
        starts_type1: Bit,
        checks: GrantChecks,
    }

    /// The first failed check in each of three groups.
    struct Findings {
        origin: Origin,
        release: Bit,
        /// Of those that a release must pass too.
        addressing: Refusal,
        /// Of the others that concern the whole grant.
        row: Refusal,
        /// Of those that concern this PUSCH.
        pusch: Refusal,
    }
}

/// Seven clocks from a PUSCH to its outcome. All other inputs come at clock 5.
#[derive(LogicBlock)]
pub(super) struct TimeChecks {
    pub clock: Signal<In, Clock>,
    pub pusch: Signal<In, Pusch>,
    /// The grant has the fields of a release.
    pub releases: Signal<In, Bit>,
    pub slot_checks: Signal<In, SlotChecks>,
    pub placed: Signal<In, Span>,
    pub repeated: Signal<In, Repeated>,
    /// The grant starts a Type 1 configured grant, at clock 6.
    pub starts_type1: Signal<Out, Bit>,
    /// Without `most_occasions`.
    pub outcome: Signal<Out, Outcome>,
    s6: DFF<Findings>,
    s7: DFF<Outcome>,
    /// The row's first PUSCH has answered for the whole grant.
    grant_settled: DFF<Bit>,
    settles_grant: Signal<Local, Bit>,
    checks: Signal<Local, GrantChecks>,
    origin: Delay<Origin>,
}

impl TimeChecks {
    pub fn new() -> Self {
        build! {
            origin: Delay::new(TIME_CHECKS),
            ..clock, pusch, releases, slot_checks, placed, repeated, starts_type1, outcome, s6, s7,
            grant_settled, settles_grant, checks
        }
    }
}

impl Logic for TimeChecks {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module time_checks: picks the first check that a PUSCH or its grant fails");
        dff_setup!(self, clock, s6, s7, grant_settled);
        clock!(self, clock, origin);

        self.origin.d.next.valid = self.pusch.val().valid;
        self.origin.d.next.first = !self.pusch.val().index_in_row.any();
        self.origin.d.next.last = self.pusch.val().last;
        self.origin.d.next.starts_type1 =
            self.pusch.val().class.type1 & !self.pusch.val().class.bundle;
        self.origin.d.next.checks = self.pusch.val().checks;

        comment!("Clock 6: of the checks that fail, the first counts.");
        self.checks.next = self.origin.q.val().checks;
        self.s6.d.next = bits_zero::<Findings>(0);
        self.s6.d.next.origin = self.origin.q.val();
        self.s6.d.next.release = self.releases.val();
        if self.checks.val().unknown_ue {
            self.s6.d.next.addressing = Refusal::UnknownUe;
        } else if self.checks.val().unsupported_numerology {
            self.s6.d.next.addressing = Refusal::UnsupportedNumerology;
        } else if self.checks.val().unsupported_interlace {
            self.s6.d.next.addressing = Refusal::UnsupportedInterlace;
        } else if self.checks.val().invalid_rnti_type {
            self.s6.d.next.addressing = Refusal::InvalidRntiType;
        } else if self.slot_checks.val().invalid_slot {
            self.s6.d.next.addressing = Refusal::InvalidSlot;
        } else if self.checks.val().invalid_configured_grant {
            self.s6.d.next.addressing = Refusal::InvalidConfiguredGrant;
        }
        if self.checks.val().invalid_msga {
            self.s6.d.next.row = Refusal::InvalidMsga;
        } else if self.checks.val().invalid_tdra_row {
            self.s6.d.next.row = Refusal::InvalidTdraRow;
        }
        if self.placed.val().invalid_sliv {
            self.s6.d.next.pusch = Refusal::InvalidSliv;
        } else if self.placed.val().invalid_symbols {
            self.s6.d.next.pusch = Refusal::InvalidSymbols;
        } else if self.slot_checks.val().invalid_multi_pusch {
            self.s6.d.next.pusch = Refusal::InvalidMultiPusch;
        } else if self.slot_checks.val().invalid_csi {
            self.s6.d.next.pusch = Refusal::InvalidCsi;
        } else if self.slot_checks.val().k2_too_small {
            self.s6.d.next.pusch = Refusal::K2TooSmall;
        } else if self.slot_checks.val().invalid_koffset {
            self.s6.d.next.pusch = Refusal::InvalidKoffset;
        } else if self.repeated.val().invalid_repetition {
            self.s6.d.next.pusch = Refusal::InvalidRepetition;
        } else if self.repeated.val().invalid_symbol_pattern {
            self.s6.d.next.pusch = Refusal::InvalidSymbolPattern;
        }
        self.starts_type1.next = self.s6.q.val().origin.starts_type1;

        comment!(
            "Clock 7: the first PUSCH alone says if the grant has one answer, for a table may change under a row."
        );
        self.settles_grant.next = (self.s6.q.val().addressing != Refusal::None)
            | self.s6.q.val().release
            | (self.s6.q.val().row != Refusal::None);
        self.s7.d.next = bits_zero::<Outcome>(0);
        self.s7.d.next.valid = self.s6.q.val().origin.valid & !self.grant_settled.q.val();
        self.s7.d.next.last = self.s6.q.val().origin.last;
        if self.s6.q.val().origin.first {
            self.grant_settled.d.next = self.settles_grant.val();
            self.s7.d.next.valid = self.s6.q.val().origin.valid;
            self.s7.d.next.last = self.s6.q.val().origin.last | self.settles_grant.val();
        }
        if self.s6.q.val().addressing != Refusal::None {
            self.s7.d.next.refusal = self.s6.q.val().addressing;
        } else if self.s6.q.val().release {
            self.s7.d.next.release = true;
        } else if self.s6.q.val().row != Refusal::None {
            self.s7.d.next.refusal = self.s6.q.val().row;
        } else {
            self.s7.d.next.refusal = self.s6.q.val().pusch;
        }
        self.outcome.next = self.s7.q.val();
    }
}
