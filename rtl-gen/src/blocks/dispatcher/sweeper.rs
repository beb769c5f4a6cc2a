//! Goes through every transport block in flight, to list a slot or to apply an event.

use super::filer::Freed;
use super::store::{Facts, Filed, Progress, Update};
use crate::Parameters;
use crate::blocks::items::{Report, SlotNumber};
use crate::blocks::parts::{build, constant};
use crate::layout::*;
use pusch_hdl::prelude::*;

codes! {
    /// What a sweep is for.
    pub(super) enum Errand: 3 {
        /// Free every entry and page, after reset.
        FreeAll = 0,
        /// List the occasions of the slot.
        List = 1,
        /// Drop the occasions of a slot whose tick was skipped.
        Skip = 2,
        EndBundle = 3,
        TimingAdvance = 4,
        Release = 5,
        /// Drop the occasions before the coming slot, after the clock has been set.
        DropPassed = 6,
    }
}

record! {
    /// One look at one entry.
    struct Turn {
        valid: Bit,
        /// The output has no room, so the entry only goes round again.
        waits: Bit,
        entry: Bits<12>,
    }

    struct Visit {
        turn: Turn,
        progress: Progress,
        /// Its next occasion is in the slot.
        due: Bit,
        /// That slot is before the coming one.
        passed: Bit,
        /// It is the UE's that the command names.
        named: Bit,
        /// Its next occasion is used up by this visit.
        consumes: Bit,
        filed: Filed,
        /// The occasion's symbols, of which cancelled ones are then picked out.
        symbols: Bits<14>,
        cancelled: Bits<14>,
        ended: Bit,
        /// The occasion is not sent.
        lost: Bit,
        /// The bundle has started by the symbol that the command names.
        started: Bit,
        next_due: SlotNumber,
        next_place: Bits<14>,
        /// The next occasion is in another slot.
        leaves_slot: Bit,
        next_window: Bits<10>,
    }
}

/// Looks at one entry a clock. An entry with another occasion to handle goes round again, eight
/// clocks later and ahead of the rest, so nothing here ever stalls.
#[derive(LogicBlock)]
pub(super) struct Sweeper {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    /// These three stay as they are while it is busy.
    pub errand: Signal<In, Errand>,
    pub command: Signal<In, CommandRecord>,
    pub now: Signal<In, SlotNumber>,
    pub busy: Signal<Out, Bit>,
    pub room: Signal<In, Bit>,
    pub progress_entry: Signal<Out, Bits<10>>,
    pub progress: Signal<In, Progress>,
    pub facts_entry: Signal<Out, Bits<10>>,
    pub facts: Signal<In, Facts>,
    pub place: Signal<Out, Bits<14>>,
    pub filed: Signal<In, Filed>,
    pub next_page: Signal<In, Bits<12>>,
    /// The symbols cancelled for the UE of `progress`, two clocks after it.
    pub cancelled: Signal<In, Bits<14>>,
    pub change: Signal<Out, Update>,
    pub freed: Signal<Out, Freed>,
    pub report: Signal<Out, Report>,
    /// An occasion goes unlisted.
    pub drops: Signal<Out, Bit>,
    last_entry: Constant<Bits<12>>,
    last_page: Constant<Bits<12>>,
    scanning: DFF<Bit>,
    cursor: DFF<Bits<12>>,
    roomy: DFF<Bit>,
    /// One bit for each clock: a turn is there.
    under_way: DFF<Bits<10>>,
    s0: DFF<Turn>,
    s3: DFF<Visit>,
    s4: DFF<Visit>,
    s5: DFF<Visit>,
    s6: DFF<Visit>,
    facts6: DFF<Facts>,
    change7: DFF<Update>,
    freed7: DFF<Freed>,
    report7: DFF<Report>,
    drops7: DFF<Bit>,
    again7: DFF<Turn>,
    frames_ahead: Signal<Local, Bits<5>>,
    visit: Signal<Local, Visit>,
    nominal_opens: Signal<Local, Bit>,
    opens: Signal<Local, Bit>,
    unbundled: Signal<Local, Bit>,
    s2: Delay<Turn>,
}

impl Sweeper {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            last_entry: constant(parameters.grants - 1),
            last_page: constant(parameters.occasions / 4 - 1),
            s2: Delay::new(2),
            ..clock, rst, start, errand, command, now, busy, room, progress_entry, progress,
            facts_entry, facts, place, filed, next_page, cancelled, change, freed, report, drops,
            scanning, cursor, roomy, under_way, s0, s3, s4, s5, s6, facts6, change7, freed7, report7, drops7,
            again7, frames_ahead, visit, nominal_opens, opens, unbundled
        }
    }
}

impl Logic for Sweeper {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sweeper: goes through the transport blocks in flight");
        dff_setup!(
            self, clock, scanning, cursor, roomy, under_way, s0, s3, s4, s5, s6
        );
        dff_setup!(
            self, clock, facts6, change7, freed7, report7, drops7, again7
        );
        clock!(self, clock, s2);

        comment!("Clock 0: an entry that comes round again, or else the next one.");
        self.roomy.d.next = self.room.val();
        self.s0.d.next = self.again7.q.val();
        self.s0.d.next.waits = !self.roomy.q.val();
        if self.start.val() {
            self.scanning.d.next = true;
            self.cursor.d.next = 0.into();
        } else if !self.again7.q.val().valid & self.scanning.q.val() & self.roomy.q.val() {
            self.s0.d.next.valid = true;
            self.s0.d.next.entry = self.cursor.q.val();
            self.cursor.d.next = self.cursor.q.val() + 1;
            if self.errand.val() == Errand::FreeAll {
                self.scanning.d.next =
                    self.cursor.q.val() != (self.last_entry.val() | self.last_page.val());
            } else {
                self.scanning.d.next = self.cursor.q.val() != self.last_entry.val();
            }
        }
        self.under_way.d.next = (self.under_way.q.val() << 1)
            | bits_from::<10>(self.scanning.q.val() | self.again7.q.val().valid);
        self.busy.next = self.scanning.q.val() | self.under_way.q.val().any();
        self.progress_entry.next = self.s0.q.val().entry.get_bits::<10>(0);
        self.s2.d.next = self.s0.q.val();

        comment!("Clocks 3 and 4: does the errand concern it? Meanwhile read its next occasion.");
        self.place.next = self.progress.val().place;
        self.s3.d.next = bits_zero::<Visit>(0);
        self.s3.d.next.turn = self.s2.q.val();
        self.s3.d.next.progress = self.progress.val();
        self.s3.d.next.due = self.progress.val().due == self.now.val();
        self.s3.d.next.named = self.progress.val().ue == self.command.val().ue;
        self.facts_entry.next = self.s3.q.val().turn.entry.get_bits::<10>(0);
        self.s4.d.next = self.s3.q.val();
        self.s4.d.next.consumes = self.s3.q.val().turn.valid
            & !self.s3.q.val().turn.waits
            & self.s3.q.val().progress.in_use
            & ((self.s3.q.val().due
                & ((self.errand.val() == Errand::List) | (self.errand.val() == Errand::Skip)))
                | (self.s3.q.val().named & (self.errand.val() == Errand::Release)));
        self.s4.d.next.passed = (bits_pack::<17>(self.s3.q.val().progress.due)
            - bits_pack::<17>(self.now.val()))
        .get_bit(16);

        comment!("Clock 5: the occasion is here. Where is the one after it?");
        self.s5.d.next = self.s4.q.val();
        if self.errand.val() == Errand::DropPassed {
            self.s5.d.next.consumes = self.s4.q.val().turn.valid
                & !self.s4.q.val().turn.waits
                & self.s4.q.val().progress.in_use
                & self.s4.q.val().passed;
        }
        self.s5.d.next.filed = self.filed.val();
        self.s5.d.next.symbols =
            !(bits::<14>(0x3fff) << self.filed.val().transmission.nr_of_symbols);
        self.s5.d.next.cancelled =
            self.cancelled.val() >> self.filed.val().transmission.start_symbol_index;
        self.s5.d.next.ended = self.s4.q.val().progress.ending
            & (self.filed.val().transmission.start_symbol_index
                >= self.s4.q.val().progress.end_symbol);
        self.s5.d.next.started = self.s4.q.val().progress.begun
            | (self.s4.q.val().due
                & (self.filed.val().transmission.start_symbol_index <= self.command.val().symbol));
        self.s5.d.next.leaves_slot = self.filed.val().next_slot
            != bits_pack::<17>(self.s4.q.val().progress.due).get_bits::<12>(0);
        self.s5.d.next.next_place = (self.s4.q.val().progress.place & 0x3ffc)
            | (self.s4.q.val().progress.place.get_bits::<2>(0) + 1).get_bits::<14>(0);
        if self.s4.q.val().progress.place.get_bits::<2>(0).all() {
            self.s5.d.next.next_place = self.next_page.val().get_bits::<14>(0) << 2;
        }
        self.frames_ahead.next = self.filed.val().next_slot.get_bits::<5>(7)
            - self.s4.q.val().progress.due.sfn.get_bits::<5>(0);
        self.s5.d.next.next_due.sfn = self.frames_ahead.val().get_bits::<10>(0);
        self.s5.d.next.next_due.slot = self.filed.val().next_slot.get_bits::<7>(0);

        comment!("Clock 6: is it sent? A guard between MsgA's hops counts as its symbols.");
        self.s6.d.next = self.s5.q.val();
        self.s6.d.next.lost = (self.s5.q.val().cancelled
            & ((self.s5.q.val().symbols << self.facts.val().shared.resource_blocks.hop_gap)
                | self.s5.q.val().symbols
                | !(bits::<14>(0x3fff) << self.facts.val().shared.resource_blocks.hop_gap)))
            .any()
            | self.s5.q.val().ended
            | (self.errand.val() != Errand::List);
        self.s6.d.next.next_due.sfn =
            self.s5.q.val().progress.due.sfn + self.s5.q.val().next_due.sfn;
        self.s6.d.next.next_window = self.s5.q.val().progress.window
            + (bits::<10>(1)
                << bits_from::<1>(
                    self.facts
                        .val()
                        .shared
                        .resource_blocks
                        .intra_slot_frequency_hopping,
                ));
        self.s6.d.next.named =
            self.s5.q.val().named & self.s5.q.val().turn.valid & self.s5.q.val().progress.in_use;
        self.s6.d.next.started = self.s5.q.val().started
            & self.facts.val().shared.source.configured
            & (self.facts.val().harq.harq_process_id == self.command.val().harq);
        self.facts6.d.next = self.facts.val();

        comment!(
            "Clock 7: after a run-time event a window opens only with pusch-WindowRestart [214 6.1.7]."
        );
        self.visit.next = self.s6.q.val();
        self.nominal_opens.next =
            self.visit.val().progress.nominal_pending | self.visit.val().filed.opens_nominal_window;
        self.unbundled.next = !self.nominal_opens.val()
            & (self.visit.val().progress.unbundled
                | (self.visit.val().progress.disturbed
                    & !self.visit.val().progress.window_restart));
        self.opens.next = !self.unbundled.val()
            & (self.nominal_opens.val()
                | self.visit.val().progress.disturbed
                | self.visit.val().filed.opens_window);

        self.report7.d.next = bits_zero::<Report>(0);
        self.report7.d.next.valid = self.visit.val().consumes & (self.errand.val() == Errand::List);
        self.report7.d.next.first = !self.visit.val().progress.begun;
        self.report7.d.next.has_block = true;
        self.report7.d.next.shared = self.facts6.q.val().shared;
        self.report7.d.next.harq = self.facts6.q.val().harq;
        self.report7.d.next.has_size = self.facts6.q.val().has_size;
        self.report7.d.next.size = self.facts6.q.val().size;
        self.report7.d.next.occasion.present = true;
        self.report7.d.next.occasion.last = self.visit.val().filed.last;
        self.report7.d.next.occasion.transmission = self.visit.val().filed.transmission;
        self.report7.d.next.occasion.second_hop = self.visit.val().filed.second_hop;
        if self.visit.val().ended {
            self.report7.d.next.occasion.omitted = Omission::Ended;
        } else if self.visit.val().lost {
            self.report7.d.next.occasion.omitted = Omission::Cancelled;
        } else if self.visit.val().progress.bundling & !self.unbundled.val() {
            self.report7.d.next.occasion.window.bundled = true;
            self.report7.d.next.occasion.window.first = self.opens.val();
            self.report7.d.next.occasion.window.last = self.visit.val().filed.closes_window;
            self.report7.d.next.occasion.window.number = self.visit.val().progress.window;
            if self.opens.val() {
                self.report7.d.next.occasion.window.number = self.visit.val().next_window;
            }
        }
        self.drops7.d.next = self.visit.val().consumes & (self.errand.val() != Errand::List);

        comment!("The entry moves on to its next occasion, or takes note of the event.");
        self.change7.d.next.writes = self.visit.val().consumes;
        self.change7.d.next.entry = self.visit.val().turn.entry.get_bits::<10>(0);
        self.change7.d.next.progress = self.visit.val().progress;
        self.freed7.d.next.frees_entry = self.visit.val().consumes & self.visit.val().filed.last;
        self.freed7.d.next.entry = self.visit.val().turn.entry.get_bits::<10>(0);
        self.freed7.d.next.frees_page = self.visit.val().consumes
            & (self.visit.val().filed.last
                | self.visit.val().progress.place.get_bits::<2>(0).all());
        self.freed7.d.next.page = self.visit.val().progress.place.get_bits::<12>(2);
        self.again7.d.next = self.visit.val().turn;
        self.again7.d.next.valid = (self.visit.val().turn.valid & self.visit.val().turn.waits)
            | (self.visit.val().consumes
                & !self.visit.val().filed.last
                & (!self.visit.val().leaves_slot
                    | (self.errand.val() == Errand::Release)
                    | (self.errand.val() == Errand::DropPassed)));
        match self.errand.val() {
            Errand::FreeAll => {
                self.change7.d.next.writes = self.visit.val().turn.valid;
                self.change7.d.next.progress.in_use = false;
                self.freed7.d.next.frees_entry = self.visit.val().turn.valid
                    & !(self.visit.val().turn.entry & !self.last_entry.val()).any();
                self.freed7.d.next.frees_page = self.visit.val().turn.valid
                    & !(self.visit.val().turn.entry & !self.last_page.val()).any();
                self.freed7.d.next.page = self.visit.val().turn.entry;
            }
            Errand::TimingAdvance => {
                self.change7.d.next.writes = self.visit.val().named;
                self.change7.d.next.progress.disturbed = true;
            }
            Errand::EndBundle => {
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
                self.change7.d.next.progress.in_use = !self.visit.val().filed.last;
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
        self.report.next = self.report7.q.val();
        self.drops.next = self.drops7.q.val();

        if self.rst.val() {
            self.scanning.d.next = false;
            self.again7.d.next.valid = false;
        }
    }
}
