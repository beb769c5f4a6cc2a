//! Where symbols lie in time, so that numerologies can be laid over each other [211 4.1, 5.3.1].

use crate::numerology::symbol_mask;
use crate::{Bwp, SubcarrierSpacing};

/// A time interval in units of Tc, from the start of frame 0.
pub(crate) type Span = std::ops::Range<i64>;

/// One millisecond in Tc.
pub(crate) const MILLISECOND: i64 = 480 * 4096;

/// A normal symbol at 15 kHz, with its cyclic prefix.
const NORMAL_SYMBOL: i64 = (2048 + 144) * 64;

/// An extended symbol at 15 kHz, with its cyclic prefix.
const EXTENDED_SYMBOL: i64 = (2048 + 512) * 64;

/// How much longer the first normal symbol of each half millisecond is.
const LONGER_PREFIX: i64 = 16 * 64;

/// A time in Tc. It is exact for multiples of 25 µs.
pub(crate) fn microseconds(us: u16) -> i64 {
    i64::from(us) * MILLISECOND / 1000
}

/// The symbols of one numerology and cyclic prefix, numbered from the start of frame 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub scs: SubcarrierSpacing,
    symbols_per_slot: u8,
}

impl Grid {
    pub fn of(bwp: &Bwp) -> Self {
        Self {
            scs: bwp.scs,
            symbols_per_slot: bwp.symbols_per_slot(),
        }
    }

    pub fn new(scs: SubcarrierSpacing, extended_cp: bool) -> Self {
        Self {
            scs,
            symbols_per_slot: if extended_cp { 12 } else { 14 },
        }
    }

    pub fn normal(scs: SubcarrierSpacing) -> Self {
        Self {
            scs,
            symbols_per_slot: 14,
        }
    }

    pub fn whole_slot(self) -> u16 {
        symbol_mask(0, self.symbols_per_slot)
    }

    /// The symbols in half a millisecond, their length, and how much longer the first is.
    fn half_millisecond(self) -> (i64, i64, i64) {
        let mu = self.scs.mu();
        match self.symbols_per_slot {
            14 => (7 << mu, NORMAL_SYMBOL >> mu, LONGER_PREFIX),
            _ => (6 << mu, EXTENDED_SYMBOL >> mu, 0),
        }
    }

    /// When a symbol starts.
    pub fn start(self, symbol: i64) -> i64 {
        let (count, length, longer) = self.half_millisecond();
        let (halves, rest) = (symbol.div_euclid(count), symbol.rem_euclid(count));
        halves * (MILLISECOND / 2) + rest * length + if rest > 0 { longer } else { 0 }
    }

    /// The time that `count` symbols from `first` take.
    pub fn span(self, first: i64, count: i64) -> Span {
        self.start(first)..self.start(first + count)
    }

    /// The number of a slot's symbol.
    pub fn symbol(self, slot: u64, symbol: u8) -> i64 {
        slot as i64 * i64::from(self.symbols_per_slot) + i64::from(symbol)
    }

    /// The time that `length` symbols of a slot take, from `start`.
    pub fn span_in(self, slot: u64, start: u8, length: u8) -> Span {
        self.span(self.symbol(slot, start), length.into())
    }

    /// The symbol that holds an instant.
    fn symbol_at(self, time: i64) -> i64 {
        let (count, length, longer) = self.half_millisecond();
        let (halves, rest) = (
            time.div_euclid(MILLISECOND / 2),
            time.rem_euclid(MILLISECOND / 2),
        );
        halves * count + (rest - longer).max(0) / length
    }

    /// Each slot that a span overlaps, with the mask of the symbols that it overlaps.
    pub fn overlapped(self, span: Span) -> impl Iterator<Item = (i64, u16)> {
        let per_slot = i64::from(self.symbols_per_slot);
        let (first, last) = (self.symbol_at(span.start), self.symbol_at(span.end - 1));
        (first.div_euclid(per_slot)..=last.div_euclid(per_slot)).map(move |slot| {
            let start = (first - slot * per_slot).max(0);
            let end = (last + 1 - slot * per_slot).min(per_slot);
            (slot, symbol_mask(start as u8, (end - start) as u8))
        })
    }
}

/// The time of `count` normal symbols, as processing times count them [214 6.4].
pub(crate) fn nominal_symbols(count: u16, scs: SubcarrierSpacing) -> i64 {
    i64::from(count) * (NORMAL_SYMBOL >> scs.mu())
}
