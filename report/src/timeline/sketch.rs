//! Sorts what is sent into slots, and fills in the slots between.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use pusch_model::{Block, Cell, Channel, Occasion, SlotMaps, SlotTime, TypeB, Ue};

use super::{Bar, Burst, Placed, Slot, Symbol, Timeline};
use crate::Result;
use crate::output::prbs;

/// A longer run of slots with nothing in them is cut to its ends.
const LONGEST_EMPTY_RUN: u32 = 8;

/// The slots in which something happens, each with its invalid symbols, in order across the SFN wrap.
pub(super) struct Sketch<'a> {
    stage: &'a Stage<'a>,
    /// The slot from which the keys count.
    first: u32,
    slots: BTreeMap<u32, (Slot, u16)>,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(stage: &'a Stage<'a>, first: u32) -> Self {
        Self {
            stage,
            first,
            slots: BTreeMap::new(),
        }
    }

    pub(super) fn time(&self, count: u32) -> SlotTime {
        SlotTime::from_count(count.into(), self.stage.bwp().scs)
    }

    /// The slot at `time`, in which the symbols `invalid` are now marked too.
    pub(super) fn slot(&mut self, time: SlotTime, invalid: u16) -> &mut Slot {
        let scs = self.stage.bwp().scs;
        let wrap = scs.slots_per_wrap();
        let position = (time.count(scs) + wrap - self.first % wrap) % wrap;
        let (slot, marked) = self.slots.entry(position).or_default();
        *marked |= invalid;
        slot
    }

    pub(super) fn add_nominals(&mut self, type_b: &TypeB) {
        let bwp = self.stage.bwp();
        let (per_slot, first) = (bwp.symbols_per_slot(), type_b.slot.count(bwp.scs));
        for offset in 0..u16::from(type_b.repetitions) * u16::from(type_b.length) {
            let symbol = u16::from(type_b.start) + offset;
            let time = self.time(first + u32::from(symbol / u16::from(per_slot)));
            let bars = &mut self.slot(time, type_b.invalid_symbols(time)).nominals;
            let number = offset / u16::from(type_b.length);
            match bars.last_mut() {
                Some(bar) if bar.number == number => bar.length += 1,
                _ => bars.push(Bar {
                    start: (symbol % u16::from(per_slot)) as u8,
                    length: 1,
                    number,
                }),
            }
        }
    }

    /// Adds the occasions, and gives the names of their lanes.
    fn add_occasions(&mut self, placed: &[Placed]) -> Vec<String> {
        let lane_of =
            |placed: &Placed, hop: &Occasion| Reverse((hop.prb_start, prbs(&placed.block, hop)));
        let all = || {
            placed
                .iter()
                .flat_map(|placed| hops(placed).map(move |hop| (placed, hop)))
        };
        let lanes: BTreeSet<_> = all()
            .map(|(placed, (hop, _))| lane_of(placed, &hop))
            .collect();
        let lanes = Vec::from_iter(lanes);
        for (placed, (hop, rv)) in all() {
            let (start, length) = (hop.start, hop.length);
            let slot = self.slot(SlotTime::new(hop.sfn, hop.slot), placed.invalid);
            slot.bursts.push(Burst {
                start,
                length,
                lane: lanes.binary_search(&lane_of(placed, &hop)).unwrap_or(0),
                dmrs: hop.dmrs,
                rv,
                omitted: hop.omitted.is_some(),
            });
            slot.windows.extend(hop.window.map(|number| Bar {
                start,
                length,
                number,
            }));
        }
        let name = |Reverse((_, prbs)): Reverse<(u16, String)>| match prbs.as_str() {
            "" => "PDSCH".to_owned(),
            _ => format!("PRB {prbs}"),
        };
        lanes.into_iter().map(name).collect()
    }

    /// Adds the occasions, the empty slots between, and what the cell does with each symbol.
    pub(super) fn finish(mut self, title: String, placed: &[Placed]) -> Result<Timeline> {
        let lanes = self.add_occasions(placed);
        let busy: Vec<u32> = self.slots.keys().copied().collect();
        for pair in busy.windows(2) {
            let (first, last) = (pair[0] + 1, pair[1] - 1);
            if pair[1] - first > LONGEST_EMPTY_RUN {
                self.slots.entry(first).or_default();
                self.slots.entry(last).or_default().0.after_gap = true;
            } else {
                (first..=last).for_each(|empty| _ = self.slots.entry(empty).or_default());
            }
        }
        let maps = SlotMaps::new(self.stage.cell, self.stage.ue)?;
        let slots = std::mem::take(&mut self.slots).into_iter();
        let slots = slots.map(|(position, (slot, invalid))| {
            let time = self.time(self.first + position);
            Slot {
                time,
                symbols: self.stage.symbols(&maps, time, invalid),
                ..slot
            }
        });
        Ok(Timeline {
            title,
            lanes,
            slots: slots.collect(),
        })
    }
}

/// Where a timeline is drawn: a UE's bandwidth part, or the initial one.
pub struct Stage<'a> {
    cell: &'a Cell,
    ue: Option<&'a Ue>,
    /// Whether, in paired spectrum, it is the downlink carrier.
    downlink: bool,
}

impl<'a> Stage<'a> {
    /// The stage of a block, from its [`Block::carrier`].
    pub fn new(cell: &'a Cell, ue: Option<&'a Ue>, block: &Block) -> Self {
        let downlink = block.channel == Channel::Pdsch && !cell.is_unpaired();
        Self { cell, ue, downlink }
    }

    pub fn bwp(&self) -> &pusch_model::Bwp {
        self.ue
            .map_or(&self.cell.initial_uplink_bwp, |ue| ue.active_bwp(self.cell))
    }

    fn symbols(&self, maps: &SlotMaps, time: SlotTime, invalid: u16) -> Vec<Symbol> {
        let masks = maps.at(time.count(self.bwp().scs));
        let unpaired = self.cell.is_unpaired();
        let hears_ssb = unpaired || self.ue.is_some_and(|ue| ue.half_duplex);
        let symbol = |index: u8| {
            let is_in = |mask: u16| mask >> index & 1 == 1;
            match () {
                () if hears_ssb && is_in(masks.ssb) => Symbol::Ssb,
                () if is_in(masks.downlink) || self.downlink => Symbol::Downlink,
                () if is_in(invalid) => Symbol::Invalid,
                () if is_in(masks.uplink) || !unpaired => Symbol::Uplink,
                () => Symbol::Flexible,
            }
        };
        (0..self.bwp().symbols_per_slot()).map(symbol).collect()
    }
}

/// An occasion as one part, or as its two hops [214 6.3.1]; the first has the RV.
fn hops(placed: &Placed) -> impl Iterator<Item = (Occasion, Option<u8>)> + use<> {
    let mut first = placed.occasion;
    let second = first.hop2_prb_start.take().map(|prb_start| {
        let mut second = first;
        first.length /= 2;
        second.start += first.length + placed.block.hop_gap;
        second.length -= first.length;
        second.prb_start = prb_start;
        second.window = first.window.map(|window| window + 1);
        (second, None)
    });
    let rv = (placed.block.channel != Channel::Pucch).then_some(first.rv);
    [(first, rv)].into_iter().chain(second)
}
