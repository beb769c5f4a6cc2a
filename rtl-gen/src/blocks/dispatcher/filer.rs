//! Admits transport blocks, and files the occasions that are to be sent.

use super::admission::{Admission, Admitted};
use super::store::{Progress, StoredOccasion, Writes};
use crate::Parameters;
use crate::blocks::items::{Report, SlotNumber};
use crate::blocks::parts::{Fifo, build, constant};
use crate::layout::{Occupancy, Refusal};
use pusch_hdl::prelude::*;

record! {
    /// What is given back at one clock.
    pub(super) struct Freed {
        frees_entry: Bit,
        entry: Bits<10>,
        frees_page: Bit,
        page: Bits<12>,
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
    s3: DFF<Writes>,
    /// The last occasion to send waits here until the next is known.
    held: DFF<StoredOccasion>,
    held_place: DFF<Bits<14>>,
    holding: DFF<Bit>,
    given: Signal<Local, Report>,
    files: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
    place: Signal<Local, Bits<14>>,
    decided: Signal<Local, Admitted>,
    entries: Fifo<Bits<10>, 11>,
    pages: Fifo<Bits<12>, 13>,
    admission: Admission,
}

impl Filer {
    pub fn new(parameters: &Parameters) -> Self {
        let pages = parameters.occasions / 4;
        build! {
            entry_mask: constant(parameters.grants - 1),
            page_mask: constant(pages - 1),
            entries: Fifo::new(Ram::distributed(parameters.grants)),
            pages: Fifo::new(Ram::new(pages)),
            ..clock, rst, running, numerology, now, report, not_filed, freed, writes, occupancy, s3,
            held, held_place, holding, given, files, closes, place, decided, admission
        }
    }
}

impl Logic for Filer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module filer: admits transport blocks, and files the occasions to send");
        dff_setup!(self, clock, s3, held, held_place, holding);
        clock!(self, clock, entries, pages, admission);

        self.admission.rst.next = self.rst.val();
        self.admission.running.next = self.running.val();
        self.admission.numerology.next = self.numerology.val();
        self.admission.now.next = self.now.val();
        self.admission.report.next = self.report.val();
        self.admission.freed.next = self.freed.val();
        self.not_filed.next = self.admission.not_filed.val();
        self.occupancy.next = self.admission.occupancy.val();
        self.decided.next = self.admission.decided.val();

        comment!("The free lists.");
        self.given.next = self.decided.val().report;
        self.files.next = self.decided.val().sends;
        self.entries.rst.next = self.rst.val();
        self.entries.push.next = self.freed.val().frees_entry;
        self.entries.tail.next = self.freed.val().entry & self.entry_mask.val();
        self.entries.tentative.next = false;
        self.entries.retract.next = false;
        self.entries.pop.next = self.files.val() & self.decided.val().opens;
        self.pages.rst.next = self.rst.val();
        self.pages.push.next = self.freed.val().frees_page;
        self.pages.tail.next = self.freed.val().page & self.page_mask.val();
        self.pages.tentative.next = false;
        self.pages.retract.next = false;
        self.pages.pop.next = self.files.val() & self.decided.val().turns_page;

        comment!("Clock 3: the first occasion to send opens an entry.");
        self.place.next = self.pages.head.val().get_bits::<14>(0) << 2;
        if !self.decided.val().turns_page {
            self.place.next = (self.held_place.q.val() & 0x3ffc)
                | (self.held_place.q.val().get_bits::<2>(0) + 1).get_bits::<14>(0);
        }
        self.s3.d.next.opens = self.files.val() & self.decided.val().opens;
        self.s3.d.next.entry = self.entries.head.val();
        self.s3.d.next.block_fields.shared = self.given.val().shared;
        self.s3.d.next.block_fields.harq = self.given.val().harq;
        self.s3.d.next.block_fields.has_size = self.given.val().has_size;
        self.s3.d.next.block_fields.size = self.given.val().size;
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
            self.files.val() & self.decided.val().turns_page & !self.decided.val().opens;
        self.s3.d.next.page = self.held_place.q.val().get_bits::<12>(2);
        self.s3.d.next.next_page = self.pages.head.val();

        comment!("The held occasion is written once the next is known, or that there is none.");
        self.closes.next = self.given.val().valid & self.given.val().occasion.last;
        self.s3.d.next.files =
            self.holding.q.val() & (self.held.q.val().last | self.files.val() | self.closes.val());
        self.s3.d.next.place = self.held_place.q.val();
        self.s3.d.next.stored = self.held.q.val();
        self.s3.d.next.stored.last = self.held.q.val().last | !self.files.val();
        self.s3.d.next.stored.closes_window =
            self.held.q.val().last | !self.files.val() | self.given.val().occasion.window.first;
        self.s3.d.next.stored.next_slot =
            bits_pack::<17>(self.given.val().occasion.slot).get_bits::<12>(0);
        if self.files.val() {
            self.holding.d.next = true;
            self.held_place.d.next = self.place.val();
            self.held.d.next = bits_zero::<StoredOccasion>(0);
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
            self.holding.d.next = false;
        }
    }
}
