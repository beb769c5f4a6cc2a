//! Whether the dispatcher takes a transport block.

use super::filer::Freed;
use crate::blocks::items::{Report, SlotNumber};
use crate::layout::{Occupancy, Omission, Refusal};
use pusch_hdl::prelude::*;

record! {
    pub(super) struct Admitted {
        report: Report,
        /// The report is of an accepted transport block that the dispatcher must file.
        wanted: Bit,
        other_numerology: Bit,
        late: Bit,
        /// It has an occasion to send.
        sends: Bit,
        /// That is the first to send.
        opens: Bit,
        /// It is the first in its page.
        turns_page: Bit,
    }
}

/// Two clocks from a report to whether its occasion is filed. A transport block is taken or refused
/// whole, at its first report.
#[derive(LogicBlock, Default)]
pub(super) struct Admission {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub numerology: Signal<In, Bits<2>>,
    pub now: Signal<In, SlotNumber>,
    pub report: Signal<In, Report>,
    /// At clock 2.
    pub not_filed: Signal<Out, Refusal>,
    pub freed: Signal<In, Freed>,
    pub occupancy: Signal<Out, Occupancy>,
    pub decided: Signal<Out, Admitted>,
    s1: DFF<Admitted>,
    s2: DFF<Admitted>,
    refusal: DFF<Refusal>,
    free_entries: DFF<Bits<11>>,
    free_pages: DFF<Bits<13>>,
    any_sent: DFF<Bit>,
    sent_in_page: DFF<Bits<2>>,
    sends: Signal<Local, Bit>,
    ahead: Signal<Local, Bits<17>>,
    fits: Signal<Local, Bit>,
    admitted: Signal<Local, Bit>,
}

impl Logic for Admission {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module admission: takes or refuses each transport block, and counts the room that is left"
        );
        dff_setup!(self, clock, s1, s2, refusal, free_entries, free_pages);
        dff_setup!(self, clock, any_sent, sent_in_page);

        comment!("Clock 1: half of the SFN cycle lies ahead, and half has passed.");
        self.sends.next = self.report.val().valid
            & self.report.val().occasion.present
            & (self.report.val().occasion.omitted == Omission::None);
        self.ahead.next =
            bits_pack::<17>(self.report.val().occasion.slot) - bits_pack::<17>(self.now.val());
        self.s1.d.next.report = self.report.val();
        self.s1.d.next.wanted = self.running.val()
            & (self.report.val().refusal == Refusal::None)
            & !self.report.val().release;
        self.s1.d.next.other_numerology =
            self.report.val().dispatch.numerology != self.numerology.val();
        self.s1.d.next.late = self.report.val().occasion.present & self.ahead.val().get_bit(16);
        self.s1.d.next.sends = self.sends.val() & !self.report.val().dispatch.activation;
        self.s1.d.next.opens = !self.any_sent.q.val();
        self.s1.d.next.turns_page = !self.sent_in_page.q.val().any();
        if self.report.val().valid & self.report.val().occasion.last {
            self.any_sent.d.next = false;
            self.sent_in_page.d.next = 0.into();
        } else if self.sends.val() {
            self.any_sent.d.next = true;
            self.sent_in_page.d.next = self.sent_in_page.q.val() + 1;
        }

        comment!(
            "Clock 2: admission. An activation files nothing: its bundles come back as requests."
        );
        self.fits.next = self.free_entries.q.val().any()
            & (self.free_pages.q.val().get_bits::<6>(7).any()
                | (self.free_pages.q.val().get_bits::<7>(0)
                    >= self.s1.q.val().report.dispatch.pages));
        self.admitted.next = self.s1.q.val().wanted & (self.refusal.q.val() == Refusal::None);
        if self.s1.q.val().report.first {
            self.admitted.next = self.s1.q.val().wanted
                & !self.s1.q.val().other_numerology
                & !self.s1.q.val().late
                & self.fits.val();
        }
        if self.s1.q.val().report.valid & self.s1.q.val().report.first {
            self.refusal.d.next = Refusal::None;
            if self.s1.q.val().wanted & self.s1.q.val().other_numerology {
                self.refusal.d.next = Refusal::OtherNumerology;
            } else if self.s1.q.val().wanted & !self.s1.q.val().report.dispatch.activation {
                if self.s1.q.val().late {
                    self.refusal.d.next = Refusal::TooLate;
                } else if !self.fits.val() {
                    self.refusal.d.next = Refusal::TableFull;
                }
            }
        }
        self.not_filed.next = self.refusal.q.val();
        self.s2.d.next = self.s1.q.val();
        self.s2.d.next.sends = self.s1.q.val().sends & self.admitted.val();

        comment!(
            "Nothing is given back while reports come, so each count moves one way at a time."
        );
        if self.freed.val().frees_entry
            | (self.s1.q.val().sends & self.s1.q.val().opens & self.admitted.val())
        {
            self.free_entries.d.next = self.free_entries.q.val() - 1
                + (bits_from::<11>(self.freed.val().frees_entry) << 1);
        }
        if self.freed.val().frees_page
            | (self.s1.q.val().sends & self.s1.q.val().turns_page & self.admitted.val())
        {
            self.free_pages.d.next =
                self.free_pages.q.val() - 1 + (bits_from::<13>(self.freed.val().frees_page) << 1);
        }
        self.occupancy.next.free_grants = self.free_entries.q.val().get_bits::<16>(0);
        self.occupancy.next.free_pages = self.free_pages.q.val().get_bits::<16>(0);
        self.decided.next = self.s2.q.val();

        if self.rst.val() {
            self.refusal.d.next = Refusal::None;
            self.free_entries.d.next = 0.into();
            self.free_pages.d.next = 0.into();
            self.any_sent.d.next = false;
            self.sent_in_page.d.next = 0.into();
        }
    }
}
