//! Moves an entry on to its next occasion, or has it take note of an event.

use super::{Purpose, Turn, Visit};
use crate::Parameters;
use crate::blocks::dispatcher::filer::Freed;
use crate::blocks::dispatcher::store::Update;
use crate::blocks::parts::{build, constant};
use crate::layout::CommandRecord;
use pusch_hdl::prelude::*;

/// Clock 7 of a visit.
#[derive(LogicBlock)]
pub(super) struct Updater {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub purpose: Signal<In, Purpose>,
    pub command: Signal<In, CommandRecord>,
    pub visit: Signal<In, Visit>,
    /// Nothing has been sent yet in the occasion's nominal window.
    pub nominal_opens: Signal<In, Bit>,
    /// The occasion opens a DM-RS bundling window.
    pub opens: Signal<In, Bit>,
    /// It lies in none.
    pub unbundled: Signal<In, Bit>,
    pub change: Signal<Out, Update>,
    pub freed: Signal<Out, Freed>,
    /// The entry, if it needs another visit.
    pub again: Signal<Out, Turn>,
    last_entry: Constant<Bits<12>>,
    last_page: Constant<Bits<12>>,
    change7: DFF<Update>,
    freed7: DFF<Freed>,
    again7: DFF<Turn>,
}

impl Updater {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            last_entry: constant(parameters.grants - 1),
            last_page: constant(parameters.occasions / 4 - 1),
            ..clock, rst, purpose, command, visit, nominal_opens, opens, unbundled, change, freed,
            again, change7, freed7, again7
        }
    }
}

impl Logic for Updater {
    #[hdl_gen]
    fn update(&mut self) {
        comment!(
            "module updater: moves an entry on to its next occasion, or has it take note of an event"
        );
        dff_setup!(self, clock, change7, freed7, again7);

        self.change7.d.next.writes = self.visit.val().consumes;
        self.change7.d.next.entry = self.visit.val().turn.entry.get_bits::<10>(0);
        self.change7.d.next.progress = self.visit.val().progress;
        self.freed7.d.next.frees_entry = self.visit.val().consumes & self.visit.val().stored.last;
        self.freed7.d.next.entry = self.visit.val().turn.entry.get_bits::<10>(0);
        self.freed7.d.next.frees_page = self.visit.val().consumes
            & (self.visit.val().stored.last
                | self.visit.val().progress.place.get_bits::<2>(0).all());
        self.freed7.d.next.page = self.visit.val().progress.place.get_bits::<12>(2);
        self.again7.d.next = self.visit.val().turn;
        self.again7.d.next.valid = (self.visit.val().turn.valid & self.visit.val().turn.waits)
            | (self.visit.val().consumes
                & !self.visit.val().stored.last
                & (!self.visit.val().leaves_slot
                    | (self.purpose.val() == Purpose::Release)
                    | (self.purpose.val() == Purpose::DropPassed)));
        match self.purpose.val() {
            Purpose::FreeAll => {
                self.change7.d.next.writes = self.visit.val().turn.valid;
                self.change7.d.next.progress.in_use = false;
                self.freed7.d.next.frees_entry = self.visit.val().turn.valid
                    & !(self.visit.val().turn.entry & !self.last_entry.val()).any();
                self.freed7.d.next.frees_page = self.visit.val().turn.valid
                    & !(self.visit.val().turn.entry & !self.last_page.val()).any();
                self.freed7.d.next.page = self.visit.val().turn.entry;
            }
            Purpose::TimingAdvance => {
                self.change7.d.next.writes = self.visit.val().named;
                self.change7.d.next.progress.disturbed = true;
            }
            Purpose::EndBundle => {
                self.change7.d.next.writes = self.visit.val().named & self.visit.val().started;
                self.change7.d.next.progress.ending = true;
                if !self.visit.val().due {
                    self.change7.d.next.progress.end_symbol = 0.into();
                } else if !self.visit.val().progress.ending
                    | (self.command.val().symbol < self.visit.val().progress.end_symbol)
                {
                    self.change7.d.next.progress.end_symbol = self.command.val().symbol;
                }
            }
            _ => {
                self.change7.d.next.progress.in_use = !self.visit.val().stored.last;
                self.change7.d.next.progress.due = self.visit.val().next_due;
                self.change7.d.next.progress.place = self.visit.val().next_place;
                self.change7.d.next.progress.begun = true;
                if self.visit.val().leaves_slot {
                    self.change7.d.next.progress.end_symbol = 0.into();
                }
                self.change7.d.next.progress.disturbed = self.visit.val().lost;
                self.change7.d.next.progress.nominal_pending =
                    self.visit.val().lost & self.nominal_opens.val();
                if !self.visit.val().lost {
                    self.change7.d.next.progress.unbundled = self.unbundled.val();
                    if self.opens.val() {
                        self.change7.d.next.progress.window = self.visit.val().next_window;
                    }
                }
            }
        }
        self.change.next = self.change7.q.val();
        self.freed.next = self.freed7.q.val();
        self.again.next = self.again7.q.val();

        if self.rst.val() {
            self.again7.d.next.valid = false;
        }
    }
}
