//! The words of one context, and the tables that contexts share.

use std::ops::Range;

use pusch_model::{Bwp, CaSlotOffset, Cell, SlotMaps, SubcarrierSpacing, TdraRow, Ue};

use super::configured::ConfiguredRows;
use super::lists::{self, ReportLists};
use super::pool::Pool;
use super::slot_maps::MapTables;
use super::words::{Image, Write, fit, riv_bits, word};
use super::{HostError, Update, configured, formats};
use crate::Parameters;
use crate::layout::{BandwidthPart, Lists, Refusal, Region, SlotSettings, Timing};

/// The lists in `CommonAllocations`. Number 0 stands for no list.
const COMMON_LISTS: Range<usize> = 1..64;

/// The rows that are handed out to contexts.
#[derive(Clone, Debug)]
pub(super) struct Shared {
    allocations: usize,
    maps: MapTables,
    common_lists: Pool,
    pub configured: ConfiguredRows,
    /// The word that enables a context for Msg3.
    msg3_lists: Lists,
}

impl Shared {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            allocations: parameters.allocations,
            maps: MapTables::new(parameters),
            common_lists: Pool::new(COMMON_LISTS),
            configured: ConfiguredRows::new(parameters.configured_grants),
            msg3_lists: Lists::default(),
        }
    }

    /// Frees the rows of a UE's context, and gives the writes that stop its configured grants.
    pub fn release(&mut self, context: usize) -> Vec<Write> {
        self.maps.release(context);
        self.common_lists.release(context);
        let mut stops = Image::default();
        self.configured.stop_all_but(&mut stops, context, |_| false);
        stops.into_writes()
    }

    /// Writes the contexts for Msg3, which are all alike.
    pub fn write_msg3(
        &mut self,
        image: &mut Image,
        maps @ (cell, _): (&Cell, &SlotMaps),
        contexts: Range<usize>,
    ) -> Result<(), HostError> {
        let user = contexts.start;
        let mut settings = SlotSettings::default();
        if unsupported(cell, None) == Refusal::None {
            settings = self.slot_settings(image, user, maps, None)?;
        }
        self.msg3_lists = Lists {
            enabled: true,
            common_list: fit(self.common_list(image, user, &cell.common_tdra_list)?),
            ..Lists::default()
        };
        for context in contexts {
            image.set(Region::BandwidthParts, context, bandwidth_part(cell, None));
            image.set(Region::SlotSettings, context, settings);
            image.set(Region::Lists, context, self.msg3_lists);
        }
        Ok(())
    }

    pub fn enable_msg3(&self, context: usize) -> Write {
        Write::new(Region::Lists, context, word(self.msg3_lists))
    }

    /// Writes a UE's context, in place of its `earlier` configuration.
    pub fn write_ue(
        &mut self,
        maps @ (cell, _): (&Cell, &SlotMaps),
        ue: &Ue,
        earlier: Option<&Ue>,
        context: usize,
        reports: &ReportLists,
    ) -> Result<Update, HostError> {
        let mut writes = Image::default();
        let image = &mut writes;
        image.set(Region::Lists, context, Lists::default());
        image.set(
            Region::BandwidthParts,
            context,
            bandwidth_part(cell, Some(ue)),
        );
        self.maps.release(context);
        self.common_lists.release(context);

        let kept = |index| configured::is_unchanged(cell, ue, earlier, index);
        self.configured.stop_all_but(image, context, kept);
        let mut lists = Lists::default();
        let mut type1_starts = Vec::new();
        if unsupported(cell, Some(ue)) == Refusal::None {
            let settings = self.slot_settings(image, context, maps, Some(ue))?;
            image.set(Region::SlotSettings, context, settings);
            image.set(Region::Timing, context, timing(cell, ue));
            formats::write(image, cell, ue, context);
            reports.write(image, context);
            lists = lists::write_own(image, ue, context, self.allocations)?;
            let common = ue
                .common_tdra_list
                .as_ref()
                .unwrap_or(&cell.common_tdra_list);
            lists.common_list = fit(self.common_list(image, context, common)?);

            let mut profile = settings.tdd_profile;
            if configured::may_use_type_b(ue) {
                profile = fit(self.maps.tdd_profile(image, context, maps, true)?);
            }
            type1_starts = self.configured.write(image, cell, ue, context, profile)?;
        }
        lists.enabled = true;
        lists.connected = true;
        image.set(Region::Lists, context, lists);
        Ok(Update {
            writes: writes.into_writes(),
            type1_starts,
        })
    }

    fn common_list(
        &mut self,
        image: &mut Image,
        context: usize,
        list: &[TdraRow],
    ) -> Result<usize, HostError> {
        if list.is_empty() {
            return Ok(0);
        }
        let words = lists::common_words(list);
        let claim = self.common_lists.claim(context, &words, 1).ok_or_else(|| {
            let problem = format!("there can be {} different lists", COMMON_LISTS.len());
            HostError::limit("pusch-ConfigCommon", problem)
        })?;
        if claim.is_new {
            for (row, word) in words.into_iter().enumerate() {
                image.set_word(
                    Region::CommonAllocations,
                    words.len() * claim.place + row,
                    word,
                );
            }
        }
        Ok(claim.place)
    }

    fn slot_settings(
        &mut self,
        image: &mut Image,
        context: usize,
        maps: (&Cell, &SlotMaps),
        ue: Option<&Ue>,
    ) -> Result<SlotSettings, HostError> {
        let unpaired = maps.0.is_unpaired();
        Ok(SlotSettings {
            tdd_profile: fit(self.maps.tdd_profile(image, context, maps, false)?),
            ssb_map_offset: fit(self.maps.ssb_view(image, context, maps, ue)?),
            unpaired,
            ..ue.map(|ue| ue_settings(ue, unpaired)).unwrap_or_default()
        })
    }
}

/// DM-RS bundling [214 6.1.7, 6.3.1], and the number of HARQ processes.
fn ue_settings(ue: &Ue, unpaired: bool) -> SlotSettings {
    let (bundling, capabilities) = (&ue.pusch_config.bundling, &ue.capabilities);
    let largest_window = if unpaired { 16 } else { 32 };
    let ue_limit = capabilities.max_bundling_duration.unwrap_or(largest_window);
    let interval = match bundling.hopping_interval {
        Some(6 | 8 | 12 | 14 | 16) if unpaired => None,
        interval => interval.or(bundling.window_length),
    };
    SlotSettings {
        bundling: bundling.enabled,
        window_length: fit(bundling.window_length.unwrap_or(ue_limit).min(ue_limit)),
        window_restart: bundling.window_restart && capabilities.bundling_restart,
        back_to_back_only: !capabilities.bundling_non_back_to_back,
        hopping_interval: fit(interval.unwrap_or(0)),
        harq_processes_32: ue.harq_processes == 32,
        ..SlotSettings::default()
    }
}

/// The code that every grant of a context gets, if the hardware does not do its configuration.
pub(super) fn unsupported(cell: &Cell, ue: Option<&Ue>) -> Refusal {
    match bandwidth_part(cell, ue) {
        part if part.unsupported_numerology => Refusal::UnsupportedNumerology,
        part if part.interlaced => Refusal::UnsupportedInterlace,
        _ => Refusal::None,
    }
}

fn bandwidth_part(cell: &Cell, ue: Option<&Ue>) -> BandwidthPart {
    let initial = &cell.initial_uplink_bwp;
    let bwp = ue.map_or(initial, |ue| ue.active_bwp(cell));
    let pdcch_scs = cell.pdcch_scs.unwrap_or(bwp.scs);
    BandwidthPart {
        size: fit(bwp.size),
        numerology: fit(bwp.scs.mu()),
        extended_cp: bwp.extended_cp,
        pdcch_numerology: fit(pdcch_scs.mu()),
        riv_bits: riv_bits(bwp.size),
        msg3_first_prb: fit(msg3_first_prb(initial, bwp)),
        unsupported_numerology: bwp.scs.max(pdcch_scs) > SubcarrierSpacing::KHz120,
        interlaced: cell.use_interlace || ue.is_some_and(|ue| ue.use_interlace),
        overhead: fit(ue.map_or(0, |ue| ue.x_overhead / 6)),
    }
}

/// Msg3 counts from the initial bandwidth part if the active one holds it [213 8.3].
fn msg3_first_prb(initial: &Bwp, active: &Bwp) -> u16 {
    let holds = (active.scs, active.extended_cp) == (initial.scs, initial.extended_cp)
        && active.start <= initial.start
        && initial.start + initial.size <= active.start + active.size;
    if holds {
        initial.start - active.start
    } else {
        0
    }
}

/// The `ca-SlotOffset` term of Ks if either cell has one, else the Koffset term [214 6.1.2.1].
fn timing(cell: &Cell, ue: &Ue) -> Timing {
    let scs = ue.active_bwp(cell).scs;
    let slots_at_120_khz = |offset: Option<CaSlotOffset>| {
        offset.map_or(0, |offset| i32::from(offset.slots) << (3 - offset.scs.mu()))
    };
    let (offset, invalid_koffset) = if ue.ca_slot_offset.or(ue.pdcch_ca_slot_offset).is_some() {
        let gap = slots_at_120_khz(ue.pdcch_ca_slot_offset) - slots_at_120_khz(ue.ca_slot_offset);
        (gap >> (3 - scs.mu()), false)
    } else {
        let koffset = i32::from(cell.cell_specific_koffset) - i32::from(ue.differential_koffset);
        (koffset << scs.mu(), koffset < 0)
    };
    let slots_per_frame = scs.slots_per_frame() as i32;
    let minimum_k2 = |index| fit(*ue.pusch_config.minimum_k2.get(index).unwrap_or(&0));
    Timing {
        offset_frames: fit(offset.div_euclid(slots_per_frame).rem_euclid(1024)),
        offset_slots: fit(offset.rem_euclid(slots_per_frame)),
        invalid_koffset,
        first_minimum_k2: minimum_k2(0_usize),
        second_minimum_k2: minimum_k2(1),
    }
}
