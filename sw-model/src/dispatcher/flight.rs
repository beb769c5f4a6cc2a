//! A resolved PUSCH that still has occasions to come, and what run-time events do to it.

use std::collections::VecDeque;

use super::clock::{Clock, at_or_after};
use super::reception::Prepared;
use super::standing::Standing;
use crate::numerology::symbol_mask;
use crate::result::Outcome;
use crate::{
    Block, Channel, Command, Occasion, Omission, SlotTime, SubcarrierSpacing, Transmission,
};

/// Where a flight comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A grant, with the caller's number for it.
    Grant { id: usize, by_dci: bool },
    /// A period of the configured grant with this index, and the bundle's serial number.
    Configured { index: u8, bundle: u64 },
}

/// An occasion that the configuration lets through. One of a PUCCH is kept in any case, since
/// overlaps are resolved first [213 9].
#[derive(Clone, Copy, Debug)]
pub(super) struct Due {
    pub tick: u64,
    /// Its slot in its own numerology, on the clock's count.
    pub slot: u64,
    pub occasion: Occasion,
    /// The symbols since the occasion before, if that one is in the same window; else 0.
    pub bundled_gap: u8,
    /// Whether a DCI has caused an event in that gap.
    pub after_event: bool,
    nominal_window: u16,
}

impl Due {
    /// An occasion in or after `first_slot`, with no bundling window.
    pub fn new(occasion: Occasion, first_slot: u64, scs: SubcarrierSpacing, clock: &Clock) -> Self {
        let count = SlotTime::new(occasion.sfn, occasion.slot).count(scs);
        let slot = at_or_after(first_slot, count, scs);
        Self {
            tick: clock.tick_of(slot, scs),
            slot,
            occasion,
            bundled_gap: 0,
            after_event: false,
            nominal_window: 0,
        }
    }

    pub fn symbols(&self, block: &Block) -> u16 {
        symbol_mask(self.occasion.start, self.occasion.length + block.hop_gap)
    }
}

/// A PUSCH in flight.
#[derive(Clone, Debug)]
pub(super) struct Flight {
    pub rnti: u16,
    pub origin: Origin,
    pub block: Block,
    pub standing: Standing,
    /// The first occasion that the configuration lets through.
    pub first: Option<Due>,
    /// The slot and symbol from which a DFI has made the repetitions needless.
    pub acknowledged_from: Option<(u64, u8)>,
    /// The tick and symbol from which the bundle has ended.
    ended_from: Option<(u64, u8)>,
    /// The symbols that commands cancel in the coming tick.
    cancelled: u16,
    pub due: VecDeque<Due>,
    begun: bool,
    windows: ActualWindows,
    /// What its receiver parameters need, if they are asked for.
    pub prepared: Option<Box<Prepared>>,
}

impl Flight {
    /// The flight of an accepted entry whose first occasion is in `first_slot`.
    pub fn new(
        rnti: u16,
        origin: Origin,
        entry: &Outcome,
        standing: Standing,
        first_slot: u64,
        clock: &Clock,
    ) -> Self {
        let (grid, scs) = (standing.grid, standing.grid.scs);
        let is_pucch = entry.pusch.block.channel == Channel::Pucch;
        let mut previous_end = 0;
        let sent = entry
            .pusch
            .occasions
            .iter()
            .enumerate()
            .filter(|(_, occasion)| is_pucch || occasion.omitted.is_none());
        let due: VecDeque<_> = sent
            .map(|(i, &occasion)| {
                let due = Due::new(occasion, first_slot, scs, clock);
                let nominal_window = entry.nominal_windows.get(i).copied().unwrap_or(0);
                let start = grid.symbol(due.slot, occasion.start);
                let is_bundled = occasion.window.is_some() && !occasion.window_first;
                let bundled_gap = if is_bundled { start - previous_end } else { 0 };
                previous_end = start + i64::from(occasion.length);
                Due {
                    bundled_gap: bundled_gap as u8,
                    nominal_window,
                    ..due
                }
            })
            .collect();
        Self {
            rnti,
            origin,
            block: entry.pusch.block,
            standing,
            first: due.front().copied(),
            acknowledged_from: None,
            ended_from: None,
            cancelled: 0,
            due,
            begun: false,
            prepared: None,
            windows: ActualWindows {
                restarts: standing.restarts,
                ..ActualWindows::default()
            },
        }
    }

    pub fn is_over(&self) -> bool {
        self.due.is_empty()
    }

    /// Whether this is a configured bundle of this UE and HARQ process.
    pub fn is_bundle_of(&self, rnti: u16, harq: u8) -> bool {
        matches!(self.origin, Origin::Configured { .. })
            && self.rnti == rnti
            && self.block.harq == Some(harq)
    }

    pub fn has_ended(&self) -> bool {
        self.ended_from.is_some()
    }

    /// The occasions of the coming tick.
    pub fn due_at(&self, now: u64) -> impl Iterator<Item = &Due> {
        self.due.iter().take_while(move |due| due.tick == now)
    }

    /// Why an occasion of the coming tick is not sent.
    pub fn omission(&self, due: &Due) -> Option<Omission> {
        let start = (due.tick, due.occasion.start);
        if self.ended_from.is_some_and(|from| start >= from) {
            return Some(Omission::Ended);
        }
        let is_cancelled = due.symbols(&self.block) & self.cancelled != 0;
        (due.occasion.omitted).or(is_cancelled.then_some(Omission::Cancelled))
    }

    /// Notes an event that ends the bundling window before the next occasion.
    pub fn interrupt(&mut self) {
        self.windows.event = true;
    }

    /// Lists the occasions of the tick.
    pub fn tick(&mut self, now: u64, list: &mut Vec<Transmission>) {
        while let Some(due) = self.due.pop_front_if(|due| due.tick == now) {
            let mut occasion = due.occasion;
            occasion.omitted = self.omission(&due);
            self.windows.event |= due.after_event;
            self.windows.renumber(due.nominal_window, &mut occasion);
            let (grant, configured_grant, bundle) = match self.origin {
                Origin::Grant { id, .. } => (Some(id), None, None),
                Origin::Configured { index, bundle } => (None, Some(index), Some(bundle)),
            };
            list.push(Transmission {
                rnti: self.rnti,
                grant,
                configured_grant,
                bundle,
                block: self.block,
                occasion,
                bundle_first: !self.begun,
                bundle_last: self.due.is_empty(),
                window_last: occasion.window.is_some()
                    && self
                        .due
                        .front()
                        .is_none_or(|next| next.occasion.window_first),
                cp_extension: None,
            });
            self.begun = true;
        }
    }

    /// Notes the commands of the coming tick that are for this UE.
    pub fn obey(&mut self, now: u64, commands: &[Given]) {
        let own = self.rnti;
        let on_normal_uplink =
            self.block.channel != Channel::Pdsch && !self.block.supplementary_uplink;
        self.cancelled = 0;
        for given in commands.iter().filter(|given| given.command.rnti() == own) {
            match given.command {
                Command::Cancel { symbols, .. } if on_normal_uplink => self.cancelled |= symbols,
                Command::TimingAdvance { .. } => self.interrupt(),
                Command::EndBundle { rnti, harq, symbol } => {
                    let from = (now, symbol);
                    let begun = self
                        .first
                        .is_some_and(|first| (first.tick, first.occasion.start) <= from);
                    let came_before = matches!(
                        self.origin,
                        Origin::Configured { bundle, .. } if bundle < given.bundles
                    );
                    if begun && came_before && self.is_bundle_of(rnti, harq) {
                        self.ended_from =
                            Some(self.ended_from.map_or(from, |earlier| earlier.min(from)));
                    }
                }
                Command::Cancel { .. } | Command::Release { .. } => {}
            }
        }
    }
}

/// A command for the coming tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Given {
    pub command: Command,
    /// The bundles resolved before it. It ends none of those that a later activation starts.
    pub bundles: u64,
    /// Whether it is among the inputs yet.
    pub is_logged: bool,
}

/// The actual bundling windows, as events that a DCI or MAC CE causes leave them [214 6.1.7].
#[derive(Clone, Copy, Debug, Default)]
struct ActualWindows {
    /// `pusch-WindowRestart`, with the capability for it.
    restarts: bool,
    /// Whether there was such an event since the last transmission.
    event: bool,
    /// Whether an event has left the rest of the nominal window unbundled.
    stopped: bool,
    /// The nominal window of the last transmission.
    nominal: Option<u16>,
    /// The window that opened last.
    latest: Option<u16>,
}

impl ActualWindows {
    /// Replaces the window that the configuration gave the next occasion.
    fn renumber(&mut self, nominal: u16, occasion: &mut Occasion) {
        if occasion.window.is_none() {
            return;
        }
        let mut opens = false;
        if occasion.omitted.is_some() {
            self.event = true;
        } else {
            let event = std::mem::take(&mut self.event);
            let first_of_nominal = self.nominal.replace(nominal) != Some(nominal);
            self.stopped = !first_of_nominal && (self.stopped || (event && !self.restarts));
            opens = !self.stopped && (first_of_nominal || event || occasion.window_first);
        }
        if opens {
            let step = 1 + u16::from(occasion.hop2_prb_start.is_some());
            self.latest = Some(self.latest.map_or(0, |latest| latest + step));
        }
        occasion.window = self
            .latest
            .filter(|_| occasion.omitted.is_none() && !self.stopped);
        occasion.window_first = opens;
    }
}
