//! Goes through every transport block in flight, to list a slot or to apply an event.

mod inspector;
mod lister;
mod scanner;
mod updater;

use self::inspector::Inspector;
use self::lister::Lister;
use self::scanner::Scanner;
use self::updater::Updater;
use super::filer::Freed;
use super::store::{BlockFields, Progress, READ_CLOCKS, StoredOccasion, Update};
use crate::Parameters;
use crate::blocks::items::{Report, SlotNumber};
use crate::blocks::parts::build;
use crate::layout::CommandRecord;
use pusch_hdl::prelude::*;

codes! {
    /// What a sweep is for.
    pub(super) enum Purpose: 3 {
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
        stored: StoredOccasion,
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
    pub purpose: Signal<In, Purpose>,
    pub command: Signal<In, CommandRecord>,
    pub now: Signal<In, SlotNumber>,
    pub busy: Signal<Out, Bit>,
    pub room: Signal<In, Bit>,
    pub progress_entry: Signal<Out, Bits<10>>,
    pub progress: Signal<In, Progress>,
    pub block_entry: Signal<Out, Bits<10>>,
    pub block_fields: Signal<In, BlockFields>,
    pub place: Signal<Out, Bits<14>>,
    pub stored: Signal<In, StoredOccasion>,
    pub next_page: Signal<In, Bits<12>>,
    /// The symbols cancelled for the UE of `progress`, two clocks after it.
    pub cancelled: Signal<In, Bits<14>>,
    pub change: Signal<Out, Update>,
    pub freed: Signal<Out, Freed>,
    pub report: Signal<Out, Report>,
    /// An occasion goes unlisted.
    pub drops: Signal<Out, Bit>,
    visit: Signal<Local, Visit>,
    nominal_opens: Signal<Local, Bit>,
    opens: Signal<Local, Bit>,
    unbundled: Signal<Local, Bit>,
    scanner: Scanner,
    s2: Delay<Turn>,
    inspector: Inspector,
    lister: Lister,
    updater: Updater,
}

impl Sweeper {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            scanner: Scanner::new(parameters),
            s2: Delay::new(READ_CLOCKS),
            updater: Updater::new(parameters),
            ..clock, rst, start, purpose, command, now, busy, room, progress_entry, progress,
            block_entry, block_fields, place, stored, next_page, cancelled, change, freed, report,
            drops, visit, nominal_opens, opens, unbundled, inspector, lister
        }
    }
}

impl Logic for Sweeper {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sweeper: goes through the transport blocks in flight");
        clock!(self, clock, scanner, s2, inspector, lister, updater);

        comment!("Clocks 0 to 2: pick an entry, and read its progress.");
        self.scanner.rst.next = self.rst.val();
        self.scanner.start.next = self.start.val();
        self.scanner.purpose.next = self.purpose.val();
        self.scanner.room.next = self.room.val();
        self.scanner.again.next = self.updater.again.val();
        self.busy.next = self.scanner.busy.val();
        self.progress_entry.next = self.scanner.turn.val().entry.get_bits::<10>(0);
        self.s2.d.next = self.scanner.turn.val();

        comment!("Clocks 3 to 6: read the rest of it.");
        self.inspector.purpose.next = self.purpose.val();
        self.inspector.command.next = self.command.val();
        self.inspector.now.next = self.now.val();
        self.inspector.turn.next = self.s2.q.val();
        self.inspector.progress.next = self.progress.val();
        self.inspector.block_fields.next = self.block_fields.val();
        self.inspector.stored.next = self.stored.val();
        self.inspector.next_page.next = self.next_page.val();
        self.inspector.cancelled.next = self.cancelled.val();
        self.block_entry.next = self.inspector.block_entry.val();
        self.place.next = self.inspector.place.val();

        comment!(
            "Clock 7: after a run-time event a window opens only with pusch-WindowRestart [214 6.1.7]."
        );
        self.visit.next = self.inspector.visit.val();
        self.nominal_opens.next = self.visit.val().progress.nominal_pending
            | self.visit.val().stored.opens_nominal_window;
        self.unbundled.next = !self.nominal_opens.val()
            & (self.visit.val().progress.unbundled
                | (self.visit.val().progress.disturbed
                    & !self.visit.val().progress.window_restart));
        self.opens.next = !self.unbundled.val()
            & (self.nominal_opens.val()
                | self.visit.val().progress.disturbed
                | self.visit.val().stored.opens_window);

        self.lister.purpose.next = self.purpose.val();
        self.lister.visit.next = self.visit.val();
        self.lister.block_fields.next = self.inspector.visited_block.val();
        self.lister.opens.next = self.opens.val();
        self.lister.unbundled.next = self.unbundled.val();
        self.report.next = self.lister.report.val();
        self.drops.next = self.lister.drops.val();

        self.updater.rst.next = self.rst.val();
        self.updater.purpose.next = self.purpose.val();
        self.updater.command.next = self.command.val();
        self.updater.visit.next = self.visit.val();
        self.updater.nominal_opens.next = self.nominal_opens.val();
        self.updater.opens.next = self.opens.val();
        self.updater.unbundled.next = self.unbundled.val();
        self.change.next = self.updater.change.val();
        self.freed.next = self.updater.freed.val();
    }
}
