//! Register writes, and the numbers that go into them.

use crate::layout::Region;
use pusch_hdl::prelude::*;

/// One AXI4-Lite write, with all four byte strobes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    /// The byte address.
    pub address: u32,
    /// The data.
    pub word: u32,
}

impl Write {
    pub(super) fn new(region: Region, index: usize, word: u32) -> Self {
        Self {
            address: region.address(index),
            word,
        }
    }
}

/// Writes in the making.
#[derive(Default)]
pub(super) struct Image(Vec<Write>);

impl Image {
    pub fn set<R: Record>(&mut self, region: Region, index: usize, record: R) {
        debug_assert_eq!(region.layout().name, R::NAME);
        self.set_word(region, index, word(record));
    }

    pub fn set_word(&mut self, region: Region, index: usize, word: u32) {
        self.0.push(Write::new(region, index, word));
    }

    pub fn into_writes(self) -> Vec<Write> {
        self.0
    }
}

/// A table's record as its one bus word.
pub(super) fn word(record: impl Record) -> u32 {
    record.to_words().as_ref()[0]
}

/// A number in `N` bits, or all ones if it does not fit.
#[inline]
pub(super) fn fit<const N: usize>(value: impl TryInto<u64>) -> Bits<N> {
    let ones = (1 << N) - 1;
    value
        .try_into()
        .map_or(ones, |value| value.min(ones))
        .into()
}

/// The logarithm of a power of two; 0 for 0.
pub(super) fn log2<const N: usize>(value: impl Into<u32>) -> Bits<N> {
    fit(value.into().checked_ilog2().unwrap_or(0))
}

/// The bits of a resource indication value over `units` [212 7.3.1.1.1].
pub(super) fn riv_bits(units: u16) -> Bits<5> {
    let units = u32::from(units);
    log2((units * (units + 1) / 2).next_power_of_two())
}
