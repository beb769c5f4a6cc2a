//! Time that does not wrap, and the ticks in which the slots of any numerology fall.

use crate::{SlotTime, SubcarrierSpacing};

/// How far apart two slots can start and still bear on each other: a slot of 15 kHz and a switching
/// gap, rounded up.
const LOOK_AHEAD_MS: u64 = 2;

/// The coming tick, counted from a frame 0 that lies at least one SFN wrap back.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    now: u64,
    scs: SubcarrierSpacing,
}

impl Clock {
    pub fn new(first: SlotTime, scs: SubcarrierSpacing) -> Self {
        Self {
            now: (scs.slots_per_wrap() + first.count(scs)).into(),
            scs,
        }
    }

    pub fn scs(&self) -> SubcarrierSpacing {
        self.scs
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn time(&self) -> SlotTime {
        SlotTime::from_count(self.now, self.scs)
    }

    pub fn advance(&mut self) {
        self.now += 1;
    }

    /// The ticks in [`LOOK_AHEAD_MS`].
    pub fn look_ahead(&self) -> u64 {
        LOOK_AHEAD_MS << self.scs.mu()
    }

    /// The slot of `scs` in which the coming tick starts.
    pub fn slot_in(&self, scs: SubcarrierSpacing) -> u64 {
        (self.now << scs.mu()) >> self.scs.mu()
    }

    /// The tick that holds the start of a slot of `scs`.
    pub fn tick_of(&self, slot: u64, scs: SubcarrierSpacing) -> u64 {
        (slot << self.scs.mu()) >> scs.mu()
    }

    /// Of the slots of `scs` that are `count` after a frame 0, the nearest to now.
    pub fn nearest(&self, count: u32, scs: SubcarrierSpacing) -> u64 {
        at_or_after(
            self.slot_in(scs) - u64::from(scs.slots_per_wrap() / 2),
            count,
            scs,
        )
    }
}

/// The first slot from `earliest` that is `count` after a frame 0.
pub(super) fn at_or_after(earliest: u64, count: u32, scs: SubcarrierSpacing) -> u64 {
    let wrap = u64::from(scs.slots_per_wrap());
    earliest + (u64::from(count) + wrap - earliest % wrap) % wrap
}
