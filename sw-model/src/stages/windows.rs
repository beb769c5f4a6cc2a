//! The time domain windows of DM-RS bundling [214 6.1.7].

use crate::numerology::symbol_mask;
use crate::prepared::{Context, Duplex};
use crate::trace::Trace;
use crate::{Occasion, Omission};

const STAGE: &str = "windows";

/// Where a transmission that was sent ended.
#[derive(Clone, Copy)]
struct Sent {
    slot: u32,
    end: u8,
    second_hop: bool,
    /// The SRS resource set of a PUSCH, and the spatial setting of a PUCCH.
    beam: (u8, Option<u8>),
    nominal_window: u16,
    window: u16,
}

/// Gives each occasion of one transmission its nominal and actual window, in time order.
pub(crate) struct Windows<'a> {
    context: &'a Context,
    /// The slots in a nominal window.
    length: u32,
    /// Whether a nominal window starts at a counted slot, and not straight after the one before.
    from_counted_slots: bool,
    /// The first slot of the current nominal window, once it is known.
    nominal_start: Option<u32>,
    nominal_window: u16,
    /// Whether an occasion was dropped since the last one that was sent.
    dropped: bool,
    previous: Option<Sent>,
}

impl<'a> Windows<'a> {
    /// Windows of the `configured` length, within the UE's capability. They run back to back from
    /// `first_slot`, or with `None` each starts at a counted slot.
    ///
    /// The standard also caps the default length at the transmission's duration, which changes no
    /// window.
    pub fn new(
        context: &'a Context,
        configured: Option<u8>,
        first_slot: Option<u32>,
        trace: &mut impl Trace,
    ) -> Self {
        let longest = if context.duplex == Duplex::Unpaired {
            16
        } else {
            32
        };
        let capability = context
            .ue
            .capabilities
            .max_bundling_duration
            .unwrap_or(longest);
        let length = configured.map_or(capability, |length| length.min(capability));
        let from_counted_slots = first_slot.is_none();
        step!(
            trace,
            "214 6.1.7",
            "DM-RS bundling: a nominal window lasts up to {length} slots, from {}",
            if from_counted_slots {
                "a counted slot"
            } else {
                "the end of the one before"
            }
        );
        Self {
            context,
            length: length.into(),
            from_counted_slots,
            nominal_start: first_slot,
            nominal_window: 0,
            dropped: false,
            previous: None,
        }
    }

    /// Ends the nominal window's run of occasions early, as a new transport block does.
    pub fn new_block(&mut self) {
        self.nominal_window += 1;
    }

    /// Sets the actual window of the next occasion, which is in `slot`. The result is a number
    /// that changes with the nominal window.
    pub fn assign(
        &mut self,
        slot: u32,
        second_hop: bool,
        occasion: &mut Occasion,
        trace: &mut impl Trace,
    ) -> u16 {
        let start = self.nominal_start.get_or_insert(slot);
        if slot >= *start + self.length {
            *start = if self.from_counted_slots {
                slot
            } else {
                slot - (slot - *start) % self.length
            };
            self.nominal_window += 1;
        }
        if let Some(omission) = occasion.omitted {
            self.dropped |= matches!(omission, Omission::Downlink | Omission::Ssb);
            return self.nominal_window;
        }
        let (window, event) = match self.previous {
            None => (0, Some("it is the first transmission")),
            Some(previous) if occasion.hop2_prb_start.is_some() => {
                (previous.window + 2, Some("each hop is a window"))
            }
            Some(previous) => {
                let event = self.event(previous, slot, second_hop, occasion);
                (previous.window + u16::from(event.is_some()), event)
            }
        };
        if let Some(why) = event {
            step!(
                trace,
                "214 6.1.7",
                "window {window} opens at symbol {} of slot {}.{}: {why}",
                occasion.start,
                occasion.sfn,
                occasion.slot
            );
        }
        (occasion.window, occasion.window_first) = (Some(window), event.is_some());
        self.previous = Some(Sent {
            slot,
            end: occasion.start + occasion.length,
            second_hop,
            beam: (occasion.srs_resource_set, occasion.spatial_setting),
            nominal_window: self.nominal_window,
            window,
        });
        self.dropped = false;
        self.nominal_window
    }

    /// What breaks power consistency and phase continuity between two transmissions.
    fn event(
        &self,
        previous: Sent,
        slot: u32,
        second_hop: bool,
        occasion: &Occasion,
    ) -> Option<&'static str> {
        let per_slot = u32::from(self.context.symbols_per_slot);
        let gap =
            (slot - previous.slot) * per_slot + u32::from(occasion.start) - u32::from(previous.end);
        Some(if previous.nominal_window != self.nominal_window {
            "a nominal window or transport block begins"
        } else if self.dropped {
            "an occasion before it was dropped"
        } else if previous.second_hop != second_hop {
            "the frequency hops"
        } else if previous.beam.0 != occasion.srs_resource_set {
            "the SRS resource set changes"
        } else if previous.beam.1 != occasion.spatial_setting {
            "the spatial setting changes"
        } else if gap >= per_slot {
            "the gap before it is a slot or more"
        } else if gap > 0 && !self.context.ue.capabilities.bundling_non_back_to_back {
            "the UE bundles only back to back"
        } else if self.receives_in_gap(previous, gap as u8) {
            "the gap before it has downlink or SS/PBCH symbols"
        } else {
            return None;
        })
    }

    /// Whether the UE receives in a gap of less than a slot.
    fn receives_in_gap(&self, previous: Sent, gap: u8) -> bool {
        let received = |slot| {
            let masks = self.context.maps.at(slot);
            u32::from(masks.downlink | self.context.ssb(masks, false))
        };
        let two_slots =
            received(previous.slot) | received(previous.slot + 1) << self.context.symbols_per_slot;
        two_slots >> previous.end & u32::from(symbol_mask(0, gap)) != 0
    }
}
