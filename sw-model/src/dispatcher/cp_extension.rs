//! The cyclic prefix extension of configured grants on shared spectrum [214 6.1.2.3; 211 5.3.1].

use std::collections::BTreeMap;

use super::clock::Clock;
use crate::slot_maps::{Grid, MILLISECOND, Span};
use crate::{Block, Bwp, CpExtension, Occasion, Resolver, SlotTime, Transmission};

/// Δ_i in µs [211 Table 5.3.1-2]. Index 6 has no extension.
const DELTA_US: [i64; 6] = [16, 25, 34, 43, 52, 61];

/// Who holds the channel.
#[derive(Clone, Debug, Default)]
pub(super) struct ChannelAccess {
    /// The channel occupancies of the gNB that have not ended.
    occupancies: Vec<Span>,
    /// When each UE's latest configured transmission ends.
    ends: BTreeMap<u16, i64>,
}

impl ChannelAccess {
    /// Notes an occupancy of the gNB that starts in the coming tick.
    pub fn occupy(&mut self, clock: &Clock, first_symbol: u8, symbols: u16) {
        let grid = Grid::normal(clock.scs());
        let now = grid.symbol(clock.now(), 0);
        self.occupancies.retain(|span| span.end > grid.start(now));
        (self.occupancies).push(grid.span(now + i64::from(first_symbol), symbols.into()));
    }

    /// Gives the first of each UE's contiguous configured transmissions its extension. `listed` is
    /// the coming tick's list.
    pub fn extend_prefixes(
        &mut self,
        resolver: &Resolver,
        clock: &Clock,
        listed: &mut [Transmission],
    ) {
        let cell = resolver.cell();
        if !cell.shared_spectrum || cell.is_fr2() {
            return;
        }
        let mut sent: Vec<_> = (listed.iter_mut())
            .filter(|own| own.occasion.omitted.is_none())
            .filter_map(|own| Some((own.configured_grant?, resolver.context(own.rnti)?, own)))
            .collect();
        sent.sort_by_key(|(_, _, own)| own.occasion.slot);
        for (index, context, own) in sent {
            let (grid, occasion) = (Grid::of(&context.bwp), &own.occasion);
            let count = SlotTime::new(occasion.sfn, occasion.slot).count(grid.scs);
            let first = grid.symbol(clock.nearest(count, grid.scs), occasion.start);
            let span = grid.span(first, occasion.length.into());
            let continues = self.ends.insert(own.rnti, span.end) == Some(span.start);
            let Some(config) = (context.configured_grant(index))
                .filter(|_| !continues && context.ue.idle_periods.is_none())
            else {
                continue;
            };
            let offsets = &config.starting_offsets;
            let (full, partial) = if (self.occupancies.iter()).any(|own| own.contains(&span.start))
            {
                (&offsets.full_inside, offsets.partial_inside)
            } else {
                (&offsets.full_outside, offsets.partial_outside)
            };
            let chosen = if fills_rb_set(&context.bwp, &own.block, occasion) {
                let symbol = grid.symbol(count.into(), occasion.start);
                (draw(cell.seed, own.rnti, symbol).checked_rem(full.len() as u64))
                    .map(|place| full[place as usize])
            } else {
                partial
            };
            own.cp_extension = chosen.map(|index| extension(grid, first, index));
        }
    }
}

/// T_ext: the 2^µ symbols before the symbol `first`, less Δ_i.
fn extension(grid: Grid, first: i64, index: u8) -> CpExtension {
    let before = grid.start(first) - grid.start(first - (1 << grid.scs.mu()));
    let before = (before * 1_000_000 + MILLISECOND / 2) / MILLISECOND;
    let nanoseconds = (DELTA_US.get(usize::from(index))).map_or(0, |delta| before - 1000 * delta);
    CpExtension {
        index,
        nanoseconds: nanoseconds as u32,
    }
}

/// Whether the allocation has every PRB of an RB set.
fn fills_rb_set(bwp: &Bwp, block: &Block, occasion: &Occasion) -> bool {
    if let Some(interlaces) = block.interlaces {
        return interlaces.count_ones() == 10 >> bwp.scs.mu();
    }
    let has = |prb: u16| match block.rbgs {
        Some(rbgs) => {
            let group = |prb: u16| (bwp.start + prb) / u16::from(rbgs.size);
            rbgs.bitmap >> (group(bwp.size - 1) - group(prb)) & 1 == 1
        }
        None => (occasion.prb_start..occasion.prb_start + occasion.prb_count).contains(&prb),
    };
    let fills = |&(start, size): &(u16, u16)| (start..start + size).all(has);
    fills(&(0, bwp.size)) || bwp.rb_sets.iter().any(fills)
}

/// The UE's random choice for one symbol: the output function of SplitMix64. It has no state, so a
/// slot's result does not depend on the range that is listed, or on other UEs.
fn draw(seed: u32, rnti: u16, symbol: i64) -> u64 {
    let mix = |state: u64, input: u64| {
        let z = (state ^ input).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    };
    [seed.into(), rnti.into(), symbol as u64]
        .into_iter()
        .fold(0, mix)
}

/// A stored scenario's seed must give the same draws in every release.
#[test]
fn a_draw_is_three_steps_of_splitmix64() {
    // From a separate SplitMix64, whose first output for state 0 is the known 0xe220a8397b1dcdaf.
    assert_eq!(draw(1, 0x4601, 140), 0x3243_fde8_9a95_1302);
}
