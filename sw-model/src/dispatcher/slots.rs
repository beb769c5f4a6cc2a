//! Runs a dispatcher over lists of grants and events.

use std::collections::BTreeMap;

use super::Dispatcher;
use crate::validate::{self, within};
use crate::{
    Cell, ConfigError, Event, EventKind, Grant, GrantKind, SlotReport, SlotTime, SubcarrierSpacing,
    Ue,
};

/// The iterator of [`slots`].
#[derive(Clone, Debug)]
pub struct Slots {
    dispatcher: Dispatcher,
    scs: SubcarrierSpacing,
    remaining: u32,
    /// The grants not yet given, with their indices, by frame. Which tick holds one depends on its
    /// UE's numerology at the time.
    grants: BTreeMap<u16, Vec<(usize, Grant)>>,
    events: BTreeMap<SlotTime, Vec<(usize, EventKind)>>,
}

/// Runs a [`Dispatcher`] from `from` to `to`, both included; the range may wrap past SFN 1023.
///
/// Each grant and event takes effect in its own slot. There the events come first, in the order
/// given, and then the grants, whose ids are their indices. A PUCCH is given as early as
/// [`Dispatcher::grant`] asks.
///
/// # Errors
/// The first field at fault, under `cell`, `ues[i]`, `grants[i]`, `events[i]`, `from` or `to`.
pub fn slots(
    cell: &Cell,
    ues: &[Ue],
    grants: &[Grant],
    events: &[Event],
    from: SlotTime,
    to: SlotTime,
) -> Result<Slots, ConfigError> {
    let dispatcher = Dispatcher::start(cell, ues, from)?;
    let scs = Dispatcher::tick_scs(cell, ues);
    within("to", validate::slot_time(to, scs))?;
    let remaining =
        (to.count(scs) + scs.slots_per_wrap() - from.count(scs)) % scs.slots_per_wrap() + 1;
    let mut slots = Slots {
        dispatcher,
        scs,
        remaining,
        grants: BTreeMap::new(),
        events: BTreeMap::new(),
    };
    for (i, grant) in grants.iter().enumerate() {
        within(format_args!("grants[{i}]"), grant.validate())?;
        slots.grants.entry(grant.sfn).or_default().push((i, *grant));
    }
    for (i, event) in events.iter().enumerate() {
        let checked = validate::slot_time(event.time, scs).and_then(|()| event.kind.validate(cell));
        within(format_args!("events[{i}]"), checked)?;
        slots
            .events
            .entry(event.time)
            .or_default()
            .push((i, event.kind.clone()));
    }
    Ok(slots)
}

impl Slots {
    /// As [`Dispatcher::at_one_numerology`], before the first slot.
    #[must_use]
    pub fn at_one_numerology(self) -> Self {
        Self {
            dispatcher: self.dispatcher.at_one_numerology(),
            ..self
        }
    }

    /// As [`Dispatcher::with_receiver`], before the first slot.
    ///
    /// # Errors
    /// The first field that only receiver parameters need and that is missing or at fault, under
    /// `cell`, `ues[i]` or `events[i]`.
    pub fn with_receiver(self) -> Result<Self, ConfigError> {
        let dispatcher = self.dispatcher.with_receiver()?;
        for (i, event) in self.events.values().flatten() {
            if let EventKind::Configure(ue) = event {
                within(format_args!("events[{i}]"), ue.validate_for_receiver())?;
            }
        }
        Ok(Self { dispatcher, ..self })
    }

    /// The indices of the grants not given so far: after the last slot, those outside the range.
    pub fn unused_grants(&self) -> Vec<usize> {
        indices(&self.grants)
    }

    /// The indices of the events not given so far: after the last slot, those outside the range.
    pub fn unused_events(&self) -> Vec<usize> {
        indices(&self.events)
    }
}

fn indices<K, T>(waiting: &BTreeMap<K, Vec<(usize, T)>>) -> Vec<usize> {
    let mut indices: Vec<_> = waiting
        .values()
        .flatten()
        .map(|(index, _)| *index)
        .collect();
    indices.sort_unstable();
    indices
}

impl Iterator for Slots {
    type Item = SlotReport;

    fn next(&mut self) -> Option<SlotReport> {
        self.remaining = self.remaining.checked_sub(1)?;
        let (dispatcher, tick_scs) = (&mut self.dispatcher, self.scs);
        let time = dispatcher.now();
        for (_, event) in self.events.remove(&time).unwrap_or_default() {
            let taken = dispatcher.event(&event);
            debug_assert!(taken.is_ok(), "`slots` has validated every event");
        }
        let has_two_uplinks = dispatcher.resolver().cell().supplementary_uplink.is_some();
        let pucch_lead = u32::from(has_two_uplinks) * dispatcher.clock.look_ahead() as u32;
        for frames_ahead in 0..=u16::from(has_two_uplinks) {
            let Some(grants) = self.grants.get_mut(&((time.sfn + frames_ahead) % 1024)) else {
                continue;
            };
            grants.retain(|(id, grant)| {
                // A slot number that the frame lacks is given in its last slot, to be refused there.
                let own = dispatcher.resolver().grant_scs(grant);
                let slot = u32::from(grant.slot).min(own.slots_per_frame() - 1);
                let tick = ((slot << tick_scs.mu()) >> own.mu())
                    + u32::from(frames_ahead) * tick_scs.slots_per_frame();
                let lead = u32::from(grant.kind == GrantKind::Pucch) * pucch_lead;
                let due = (tick.checked_sub(time.slot.into())).is_some_and(|ahead| ahead <= lead);
                if due {
                    dispatcher.grant(*id, grant);
                }
                !due
            });
        }
        Some(dispatcher.tick())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining as usize, Some(self.remaining as usize))
    }
}
