//! What the core's counters must hold.

use crate::layout::{OccasionRecord, Refusal, Register};

/// The counters of the occasion stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    answered: u32,
    refused: u32,
    table_full: u32,
    too_late: u32,
}

impl Counters {
    /// Counts a record of that stream.
    pub fn count(&mut self, record: &OccasionRecord) {
        for (counter, counts) in [
            (&mut self.answered, record.block_last),
            (&mut self.refused, record.refusal != Refusal::None),
            (&mut self.table_full, record.refusal == Refusal::TableFull),
            (&mut self.too_late, record.refusal == Refusal::TooLate),
        ] {
            *counter = counter.wrapping_add(counts.into());
        }
    }

    /// What the resolver's two counters read.
    pub fn of_resolver(&self) -> [(Register, u32); 2] {
        [
            (Register::Answered, self.answered),
            (Register::Refused, self.refused),
        ]
    }

    /// What the dispatcher's two counters of refusals read.
    pub fn of_dispatcher(&self) -> [(Register, u32); 2] {
        [
            (Register::TableFull, self.table_full),
            (Register::TooLate, self.too_late),
        ]
    }
}

/// What became of the occasions in a run over slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlotTally {
    /// The slots listed.
    pub slots: u64,
    /// The occasions listed as sent.
    pub sent: u64,
    /// Those listed as cancelled or ended.
    pub cancelled: u64,
    /// Those of dynamic grants that the configuration omits.
    pub omitted: u64,
    /// Those that were in flight when their UE was released.
    pub dropped: u64,
    /// Those that lie after the last slot.
    pub in_flight: u64,
}

impl SlotTally {
    /// What the dispatcher's counters of occasions and commands read after such a run.
    pub fn registers(&self) -> [(Register, u32); 5] {
        [
            (Register::Sent, self.sent as u32),
            (Register::Cancelled, self.cancelled as u32),
            (Register::Dropped, self.dropped as u32),
            (Register::SkippedTicks, 0),
            (Register::BadCommands, 0),
        ]
    }
}
