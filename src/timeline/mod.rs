//! Slots and symbols with what is sent in them, laid out once for the terminal and for SVG.

pub mod svg;
pub mod terminal;

use std::collections::BTreeSet;

use pusch_model::{
    Block, Cell, Grant, GrantKind, Occasion, Omission, Pusch, RepetitionType, Resolver, SlotMaps,
    SlotTime, Ue,
};

use crate::Result;
use crate::output::{count, prbs};

/// A longer run of slots with nothing in them is cut to its ends.
const LONGEST_EMPTY_RUN: u32 = 8;

/// What the cell does with a symbol.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Downlink,
    Flexible,
    Uplink,
    Ssb,
}

#[derive(Clone, Copy)]
struct Symbol {
    used_for: Use,
    /// Whether repetition Type B must avoid it, though it is neither downlink nor an SS/PBCH block.
    invalid: bool,
}

/// An occasion, or one hop of it.
struct Burst {
    start: u8,
    length: u8,
    /// The index in [`Timeline::lanes`].
    lane: usize,
    dmrs: u16,
    /// `None` for a second hop.
    rv: Option<u8>,
    window: Option<u16>,
    omitted: Option<Omission>,
}

struct Slot {
    /// The slot's name, with what else happens in it.
    label: String,
    symbols: Vec<Symbol>,
    bursts: Vec<Burst>,
}

pub struct Timeline {
    title: String,
    /// The PRB ranges in use, the highest first.
    lanes: Vec<String>,
    slots: Vec<Slot>,
}

/// An occasion with its transport block.
pub type Placed = (Block, Occasion);

/// Where a timeline is drawn: a UE's bandwidth part, or the initial one.
pub struct Stage<'a> {
    pub cell: &'a Cell,
    pub ue: Option<&'a Ue>,
}

impl Timeline {
    /// The timeline of a grant, from its own slot to its last occasion. `None` if it has no occasion.
    pub fn of_grant(
        resolver: &Resolver,
        index: usize,
        grant: &Grant,
        accepted: &[Pusch],
    ) -> Result<Option<Self>> {
        let stage = Stage {
            cell: resolver.cell(),
            ue: resolver.ue(grant.rnti),
        };
        let placed: Vec<Placed> = accepted
            .iter()
            .flat_map(|pusch| {
                pusch
                    .occasions
                    .iter()
                    .map(|&occasion| (pusch.block, occasion))
            })
            .collect();
        let Some((block, _)) = placed.first() else {
            return Ok(None);
        };
        let scs = stage.bwp().scs;
        let (carrier, carrier_scs) = match grant.kind {
            GrantKind::Rar | GrantKind::FallbackRar => ("RAR", scs),
            GrantKind::MsgA => ("PRACH", scs),
            _ if grant.recurrence => ("", scs),
            _ => ("DCI", stage.cell.pdcch_scs.unwrap_or(scs)),
        };
        let origin =
            SlotTime::new(grant.sfn, grant.slot).count(carrier_scs) << scs.mu() >> carrier_scs.mu();
        let title = format!(
            "grant {index}, RNTI {:#06x}: {}",
            grant.rnti,
            summary(block, accepted.len())
        );
        let invalid = |_| 0;
        Self::new(title, &stage, (origin, carrier), &placed, invalid).map(Some)
    }

    /// The timeline of these occasions, from the slot `from` on.
    pub fn of_range(
        title: String,
        stage: &Stage,
        from: SlotTime,
        placed: &[Placed],
    ) -> Result<Self> {
        Self::new(
            title,
            stage,
            (from.count(stage.bwp().scs), ""),
            placed,
            |_| 0,
        )
    }

    fn new(
        title: String,
        stage: &Stage,
        origin: (u32, &str),
        placed: &[Placed],
        invalid: impl Fn(SlotTime) -> u16,
    ) -> Result<Self> {
        let (scs, maps) = (stage.bwp().scs, SlotMaps::new(stage.cell, stage.ue)?);
        let hops: Vec<_> = placed
            .iter()
            .flat_map(|(block, occasion)| hops(block, occasion))
            .collect();
        let lanes: BTreeSet<_> = hops
            .iter()
            .map(|(block, hop, _)| (hop.prb_start, prbs(block, hop)))
            .collect();
        let lanes: Vec<String> = lanes
            .into_iter()
            .rev()
            .map(|(_, name)| format!("PRB {name}"))
            .collect();

        // Slots count from the origin, across the SFN wrap. A slot offset may put an occasion just before it.
        let wrap = scs.slots_per_wrap();
        let first = origin.0 + wrap - LONGEST_EMPTY_RUN * 8;
        let after_first = |count: u32| (count + 2 * wrap - first) % wrap;
        let position = |hop: &Occasion| after_first(SlotTime::new(hop.sfn, hop.slot).count(scs));
        let mut bursts = std::collections::BTreeMap::from([(after_first(origin.0), Vec::new())]);
        for (block, hop, rv) in &hops {
            let lane = lanes
                .iter()
                .position(|lane| *lane == format!("PRB {}", prbs(block, hop)))
                .unwrap_or(0);
            let Occasion {
                start,
                length,
                dmrs,
                window,
                omitted,
                ..
            } = *hop;
            bursts.entry(position(hop)).or_default().push(Burst {
                start,
                length,
                lane,
                dmrs,
                rv: *rv,
                window,
                omitted,
            });
        }

        let mut slots = Vec::new();
        let mut next = 0;
        for (busy, bursts) in bursts {
            let empty = if slots.is_empty() {
                busy..busy
            } else {
                next..busy
            };
            let is_cut = empty.len() as u32 > LONGEST_EMPTY_RUN;
            let shown =
                empty.filter(|&position| !is_cut || position == next || position + 1 == busy);
            let mut bursts = Some(bursts);
            for position in shown.chain([busy]) {
                let time = SlotTime::from_count((first + position).into(), scs);
                let label = match () {
                    () if position == after_first(origin.0) => format!("{time} {}", origin.1),
                    () if is_cut && position + 1 == busy => format!("... {time}"),
                    () => time.to_string(),
                };
                let symbols = stage.symbols(&maps, time, invalid(time));
                slots.push(Slot {
                    label,
                    symbols,
                    bursts: bursts.take_if(|_| position == busy).unwrap_or_default(),
                });
            }
            next = busy + 1;
        }
        Ok(Self {
            title,
            lanes,
            slots,
        })
    }

    fn has_windows(&self) -> bool {
        self.slots
            .iter()
            .flat_map(|slot| &slot.bursts)
            .any(|burst| burst.window.is_some())
    }
}

impl Stage<'_> {
    fn bwp(&self) -> &pusch_model::Bwp {
        self.ue
            .map_or(&self.cell.initial_uplink_bwp, |ue| ue.active_bwp(self.cell))
    }

    fn symbols(&self, maps: &SlotMaps, time: SlotTime, invalid: u16) -> Vec<Symbol> {
        let masks = maps.at(time.count(self.bwp().scs));
        let unpaired = self.cell.is_unpaired();
        let hears_ssb = unpaired || self.ue.is_some_and(|ue| ue.half_duplex);
        let symbol = |index: u8| {
            let is_in = |mask: u16| mask >> index & 1 == 1;
            let used_for = match () {
                () if hears_ssb && is_in(masks.ssb) => Use::Ssb,
                () if is_in(masks.downlink) => Use::Downlink,
                () if is_in(masks.uplink) || !unpaired => Use::Uplink,
                () => Use::Flexible,
            };
            Symbol {
                used_for,
                invalid: is_in(invalid) && matches!(used_for, Use::Flexible | Use::Uplink),
            }
        };
        (0..self.bwp().symbols_per_slot()).map(symbol).collect()
    }
}

/// An occasion as one part, or as its two hops [214 6.3.1]; the first has the RV.
fn hops<'a>(block: &'a Block, occasion: &Occasion) -> Vec<(&'a Block, Occasion, Option<u8>)> {
    let mut first = *occasion;
    let Some(second_prb) = first.hop2_prb_start.take() else {
        return vec![(block, first, Some(first.rv))];
    };
    let mut second = first;
    first.length /= 2;
    second.start += first.length + block.hop_gap;
    second.length -= first.length;
    second.prb_start = second_prb;
    second.window = first.window.map(|window| window + 1);
    vec![(block, first, Some(first.rv)), (block, second, None)]
}

fn summary(block: &Block, blocks: usize) -> String {
    let scheme = match (
        block.repetition_type,
        block.slots_per_block,
        block.repetitions,
    ) {
        _ if blocks > 1 => return count(blocks, "transport block"),
        (RepetitionType::B, _, repetitions) => format!(
            "repetition Type B, {}",
            count(repetitions.into(), "nominal repetition")
        ),
        (_, slots @ 2.., repetitions) => format!(
            "one block over {slots} slots, {}",
            count(repetitions.into(), "repetition")
        ),
        (_, _, repetitions @ 2..) => format!("repetition Type A, {repetitions} repetitions"),
        _ => "one slot".to_owned(),
    };
    block
        .size
        .map_or(format!("{scheme}, no transport block"), |size| {
            format!("{scheme}, {} bits", size.tbs)
        })
}
