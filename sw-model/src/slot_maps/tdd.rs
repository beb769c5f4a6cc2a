//! The semi-static TDD configuration [213 11.1].

use super::timeline::{Grid, Span};
use crate::{SubcarrierSpacing, TddCommon, TddPattern, TddSlot};

/// The direction of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Downlink,
    Flexible,
    Uplink,
}

/// The direction of each reference symbol in one period of the patterns.
pub(crate) struct Directions {
    grid: Grid,
    pub symbols: Vec<Direction>,
}

impl TddPattern {
    /// The reference slots in the pattern, rounded down.
    pub(crate) fn slots(&self, reference: SubcarrierSpacing) -> usize {
        (usize::from(self.period_us) << reference.mu()) / 1000
    }

    /// The downlink symbols at the pattern's start and the uplink symbols at its end.
    pub(crate) fn symbols(&self) -> (usize, usize) {
        let count = |slots: u16, symbols: u8| 14 * usize::from(slots) + usize::from(symbols);
        (
            count(self.downlink_slots, self.downlink_symbols),
            count(self.uplink_slots, self.uplink_symbols),
        )
    }
}

/// Lays out a valid common configuration, and the dedicated slots over it.
pub(crate) fn directions(common: &TddCommon, dedicated: &[TddSlot]) -> Directions {
    fn direct(symbols: &mut [Direction], (downlink, uplink): (usize, usize)) {
        let first_uplink = symbols.len() - uplink;
        symbols[..downlink].fill(Direction::Downlink);
        symbols[first_uplink..].fill(Direction::Uplink);
    }

    let mut symbols = Vec::new();
    for pattern in [&common.pattern1].into_iter().chain(&common.pattern2) {
        let start = symbols.len();
        symbols.resize(
            start + 14 * pattern.slots(common.reference_scs),
            Direction::Flexible,
        );
        direct(&mut symbols[start..], pattern.symbols());
    }
    for slot in dedicated {
        let counts = (slot.downlink_symbols.into(), slot.uplink_symbols.into());
        direct(
            &mut symbols[14 * usize::from(slot.slot_index)..][..14],
            counts,
        );
    }
    Directions {
        grid: Grid::normal(common.reference_scs),
        symbols,
    }
}

impl Directions {
    /// The time after which the symbols, and the places of the longer cyclic prefixes, recur.
    pub(super) fn period(&self) -> i64 {
        self.grid.start(self.recurring().count() as i64)
    }

    /// The patterns over 20 ms. A single period need not be a whole number of half milliseconds.
    fn recurring(&self) -> impl Iterator<Item = Direction> {
        self.symbols
            .iter()
            .copied()
            .cycle()
            .take((20 * 14) << self.grid.scs.mu())
    }

    /// The first symbol and the length of each run of symbols that pass `test`.
    fn runs(&self, test: impl Fn(Direction) -> bool) -> Vec<(i64, i64)> {
        let mut runs: Vec<(i64, i64)> = Vec::new();
        for (symbol, _) in (0..)
            .zip(self.recurring())
            .filter(|(_, direction)| test(*direction))
        {
            match runs.last_mut() {
                Some((first, length)) if *first + *length == symbol => *length += 1,
                _ => runs.push((symbol, 1)),
            }
        }
        runs
    }

    /// The times that have another direction than this.
    pub(super) fn spans_without(&self, direction: Direction) -> impl Iterator<Item = Span> {
        let runs = self.runs(|other| other != direction);
        runs.into_iter()
            .map(|(first, length)| self.grid.span(first, length))
    }

    /// The `count` reference symbols after each run of downlink symbols [214 6.1.2.1].
    pub(super) fn switching_gaps(&self, count: u8) -> impl Iterator<Item = Span> {
        let runs = self.runs(|direction| count > 0 && direction == Direction::Downlink);
        runs.into_iter()
            .map(|(first, length)| first + length)
            .filter(|&end| self.symbols[end as usize % self.symbols.len()] != Direction::Downlink)
            .map(move |end| self.grid.span(end, count.into()))
    }
}
