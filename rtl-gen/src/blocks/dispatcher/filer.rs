//! Admits transport blocks, and files the occasions that are to be sent.

use super::store::{Filed, Progress, Writes};
use crate::Parameters;
use crate::blocks::items::{Report, SlotNumber};
use crate::blocks::parts::{Fifo, build, constant};
use crate::layout::*;
use pusch_hdl::prelude::*;

record! {
    /// What is given back at one clock.
    pub(super) struct Freed {
        frees_entry: Bit,
        entry: Bits<10>,
        frees_page: Bit,
        page: Bits<12>,
    }

    struct Judging {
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

/// Takes one report a clock. A transport block is admitted or refused whole, at its first report.
#[derive(LogicBlock)]
pub(super) struct Filer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub numerology: Signal<In, Bits<2>>,
    pub now: Signal<In, SlotNumber>,
    pub report: Signal<In, Report>,
    /// At clock 2.
    pub not_filed: Signal<Out, Refusal>,
    pub freed: Signal<In, Freed>,
    pub writes: Signal<Out, Writes>,
    pub occupancy: Signal<Out, Occupancy>,
    entry_mask: Constant<Bits<10>>,
    page_mask: Constant<Bits<12>>,
    s1: DFF<Judging>,
    s2: DFF<Judging>,
    s3: DFF<Writes>,
    refusal: DFF<Refusal>,
    free_entries: DFF<Bits<11>>,
    free_pages: DFF<Bits<13>>,
    any_sent: DFF<Bit>,
    sent_in_page: DFF<Bits<2>>,
    /// The last occasion to send waits here until the next is known.
    held: DFF<Filed>,
    held_place: DFF<Bits<14>>,
    holding: DFF<Bit>,
    sends: Signal<Local, Bit>,
    ahead: Signal<Local, Bits<17>>,
    fits: Signal<Local, Bit>,
    admitted: Signal<Local, Bit>,
    given: Signal<Local, Report>,
    files: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
    place: Signal<Local, Bits<14>>,
    entries: Fifo<Bits<10>, 11>,
    pages: Fifo<Bits<12>, 13>,
}

impl Filer {
    pub fn new(parameters: &Parameters) -> Self {
        let pages = parameters.occasions / 4;
        build! {
            entry_mask: constant(parameters.grants - 1),
            page_mask: constant(pages - 1),
            entries: Fifo::new(Ram::distributed(parameters.grants)),
            pages: Fifo::new(Ram::new(pages)),
            ..clock, rst, running, numerology, now, report, not_filed, freed, writes, occupancy, s1,
            s2, s3, refusal, free_entries, free_pages, any_sent, sent_in_page, held, held_place,
            holding, sends, ahead, fits, admitted, given, files, closes, place
        }
    }
}

impl Logic for Filer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module filer: admits transport blocks, and files the occasions to send");
        dff_setup!(
            self,
            clock,
            s1,
            s2,
            s3,
            refusal,
            free_entries,
            free_pages,
            any_sent,
            sent_in_page
        );
        dff_setup!(self, clock, held, held_place, holding);
        clock!(self, clock, entries, pages);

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

        comment!("The free lists.");
        self.given.next = self.s2.q.val().report;
        self.files.next = self.s2.q.val().sends;
        self.entries.rst.next = self.rst.val();
        self.entries.push.next = self.freed.val().frees_entry;
        self.entries.tail.next = self.freed.val().entry & self.entry_mask.val();
        self.entries.tentative.next = false;
        self.entries.retract.next = false;
        self.entries.pop.next = self.files.val() & self.s2.q.val().opens;
        self.pages.rst.next = self.rst.val();
        self.pages.push.next = self.freed.val().frees_page;
        self.pages.tail.next = self.freed.val().page & self.page_mask.val();
        self.pages.tentative.next = false;
        self.pages.retract.next = false;
        self.pages.pop.next = self.files.val() & self.s2.q.val().turns_page;

        comment!("Clock 3: the first occasion to send opens an entry.");
        self.place.next = self.pages.head.val().get_bits::<14>(0) << 2;
        if !self.s2.q.val().turns_page {
            self.place.next = (self.held_place.q.val() & 0x3ffc)
                | (self.held_place.q.val().get_bits::<2>(0) + 1).get_bits::<14>(0);
        }
        self.s3.d.next.opens = self.files.val() & self.s2.q.val().opens;
        self.s3.d.next.entry = self.entries.head.val();
        self.s3.d.next.facts.shared = self.given.val().shared;
        self.s3.d.next.facts.harq = self.given.val().harq;
        self.s3.d.next.facts.has_size = self.given.val().has_size;
        self.s3.d.next.facts.size = self.given.val().size;
        self.s3.d.next.progress = bits_zero::<Progress>(0);
        self.s3.d.next.progress.in_use = true;
        self.s3.d.next.progress.ue = self.given.val().shared.source.ue;
        self.s3.d.next.progress.due = self.given.val().occasion.slot;
        self.s3.d.next.progress.place = self.pages.head.val().get_bits::<14>(0) << 2;
        self.s3.d.next.progress.bundling = self.given.val().occasion.window.bundled;
        self.s3.d.next.progress.window_restart = self.given.val().dispatch.window_restart;
        comment!("One step before window 0.");
        self.s3.d.next.progress.window = !bits_from::<10>(
            self.given
                .val()
                .shared
                .resource_blocks
                .intra_slot_frequency_hopping,
        );
        self.s3.d.next.links =
            self.files.val() & self.s2.q.val().turns_page & !self.s2.q.val().opens;
        self.s3.d.next.page = self.held_place.q.val().get_bits::<12>(2);
        self.s3.d.next.next_page = self.pages.head.val();

        comment!("The held occasion is written once the next is known, or that there is none.");
        self.closes.next = self.given.val().valid & self.given.val().occasion.last;
        self.s3.d.next.files =
            self.holding.q.val() & (self.held.q.val().last | self.files.val() | self.closes.val());
        self.s3.d.next.place = self.held_place.q.val();
        self.s3.d.next.filed = self.held.q.val();
        self.s3.d.next.filed.last = self.held.q.val().last | !self.files.val();
        self.s3.d.next.filed.closes_window =
            self.held.q.val().last | !self.files.val() | self.given.val().occasion.window.first;
        self.s3.d.next.filed.next_slot =
            bits_pack::<17>(self.given.val().occasion.slot).get_bits::<12>(0);
        if self.files.val() {
            self.holding.d.next = true;
            self.held_place.d.next = self.place.val();
            self.held.d.next = bits_zero::<Filed>(0);
            self.held.d.next.transmission = self.given.val().occasion.transmission;
            self.held.d.next.second_hop = self.given.val().occasion.second_hop;
            self.held.d.next.opens_window = self.given.val().occasion.window.first;
            self.held.d.next.opens_nominal_window = self.given.val().occasion.opens_nominal_window;
            self.held.d.next.last = self.given.val().occasion.last;
        } else if self.held.q.val().last | self.closes.val() {
            self.holding.d.next = false;
        }
        self.writes.next = self.s3.q.val();

        if self.rst.val() {
            self.refusal.d.next = Refusal::None;
            self.free_entries.d.next = 0.into();
            self.free_pages.d.next = 0.into();
            self.any_sent.d.next = false;
            self.sent_in_page.d.next = 0.into();
            self.holding.d.next = false;
        }
    }
}
