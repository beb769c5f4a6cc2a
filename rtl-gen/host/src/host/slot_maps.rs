//! The per-slot symbol masks: TDD profiles of 20 ms, and views of the 160 ms SS/PBCH block map.

use pusch_model::{Cell, SlotMaps, SlotMasks, Ue};

use super::HostError;
use super::pool::Pool;
use super::words::{Image, fit, word};
use crate::Parameters;
use crate::layout::{Region, SsbSlot, TddSlot};

/// The frames in the long map.
const FRAMES: usize = 16;

/// The maps in the core, and who uses them.
#[derive(Clone, Debug)]
pub(super) struct MapTables {
    parameters: Parameters,
    profiles: Pool,
    views: Pool,
}

impl MapTables {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            parameters: *parameters,
            profiles: Pool::new(0..parameters.tdd_profiles),
            views: Pool::new(0..parameters.ssb_map_slots),
        }
    }

    pub fn release(&mut self, context: usize) {
        self.profiles.release(context);
        self.views.release(context);
    }

    /// The profile in `TddMap`. That of a configured grant's later bundles also marks the symbols
    /// of the reference cell in half-duplex carrier aggregation [214 6.1.2.1].
    pub fn tdd_profile(
        &mut self,
        image: &mut Image,
        context: usize,
        (cell, maps): (&Cell, &SlotMaps),
        with_reference_cell: bool,
    ) -> Result<usize, HostError> {
        let slots_per_frame = maps.slots().len() / FRAMES;
        let slot_word = |masks: &SlotMasks| tdd_word(cell, masks, with_reference_cell);
        let (first, rest) = maps.slots().split_at(2 * slots_per_frame);
        let words: Vec<u32> = first.iter().map(slot_word).collect();
        let mut repeats = rest.iter().zip(words.iter().cycle());
        if with_reference_cell && repeats.any(|(masks, &word)| slot_word(masks) != word) {
            return Err(HostError::limit(
                "half_duplex_ca.reference_cell",
                "its receptions must repeat every 20 ms under a configured grant of repetition Type B",
            ));
        }
        let full = HostError::parameter(
            "different TDD profiles",
            "tdd_profiles",
            self.parameters.tdd_profiles,
        );
        let claim = self.profiles.claim(context, &words, 1).ok_or(full)?;
        if claim.is_new {
            write_frames(image, Region::TddMap, &words, slots_per_frame, |frame| {
                256 * claim.place + 128 * frame
            });
        }
        Ok(claim.place)
    }

    /// The offset of the view in `SsbMap`.
    pub fn ssb_view(
        &mut self,
        image: &mut Image,
        context: usize,
        (cell, maps): (&Cell, &SlotMaps),
        ue: Option<&Ue>,
    ) -> Result<usize, HostError> {
        let half_duplex = ue.is_some_and(|ue| ue.half_duplex);
        let slot_word = |masks| ssb_word(cell, half_duplex, masks);
        let words: Vec<u32> = maps.slots().iter().map(slot_word).collect();
        let (slots_per_frame, row) = (words.len() / FRAMES, self.parameters.ssb_map_slots);
        let full = HostError::parameter("views of the SS/PBCH blocks", "ssb_map_slots", row);
        let claim = self
            .views
            .claim(context, &words, slots_per_frame)
            .ok_or(full)?;
        if claim.is_new {
            write_frames(image, Region::SsbMap, &words, slots_per_frame, |frame| {
                row * frame + claim.place
            });
        }
        Ok(claim.place)
    }
}

fn write_frames(
    image: &mut Image,
    region: Region,
    words: &[u32],
    slots_per_frame: usize,
    frame_start: impl Fn(usize) -> usize,
) {
    for (frame, slots) in words.chunks(slots_per_frame).enumerate() {
        for (slot, &word) in slots.iter().enumerate() {
            image.set_word(region, frame_start(frame) + slot, word);
        }
    }
}

fn tdd_word(cell: &Cell, masks: &SlotMasks, with_reference_cell: bool) -> u32 {
    let mut invalid = masks.idle;
    if cell.is_unpaired() {
        invalid |= masks.switching;
    }
    if with_reference_cell {
        invalid |= masks.reference_cell;
    }
    word(TddSlot {
        downlink: fit(masks.downlink),
        mark: fit(masks.common_downlink | invalid & !masks.downlink),
    })
}

fn ssb_word(cell: &Cell, half_duplex: bool, masks: &SlotMasks) -> u32 {
    let (blocks, guarded, coreset0) = match (cell.is_unpaired(), half_duplex) {
        (true, _) => (masks.ssb, masks.ssb | masks.other_cells, masks.coreset0),
        (false, true) => (masks.ssb, masks.ssb_guard, 0),
        (false, false) => (0, 0, 0),
    };
    word(SsbSlot {
        guarded: fit(guarded),
        mark: fit(blocks | coreset0 & !guarded),
    })
}
