//! Shorthand for random choices.

use std::ops::RangeInclusive;

use fastrand::Rng;

pub(crate) trait Draw {
    /// True `percent` times in 100.
    fn chance(&mut self, percent: u8) -> bool;

    /// One of some values, each as likely.
    fn pick<T: Copy>(&mut self, values: &[T]) -> T;

    /// One of some values, each as likely as its weight.
    fn weighted<T: Copy>(&mut self, values: &[(u32, T)]) -> T;

    /// A number in a range, with extra weight on its ends.
    fn edgy(&mut self, range: RangeInclusive<u16>) -> u16;

    /// One of some values `percent` times in 100, else none.
    fn maybe_pick<T: Copy>(&mut self, percent: u8, values: &[T]) -> Option<T> {
        self.chance(percent).then(|| self.pick(values))
    }

    /// A list whose length is drawn from a range.
    fn list<T>(
        &mut self,
        length: RangeInclusive<u16>,
        mut item: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.edgy(length)).map(|_| item(self)).collect()
    }
}

impl Draw for Rng {
    fn chance(&mut self, percent: u8) -> bool {
        self.u8(..100) < percent
    }

    fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.u32(..values.len() as u32) as usize]
    }

    fn weighted<T: Copy>(&mut self, values: &[(u32, T)]) -> T {
        let mut rest = self.u32(..values.iter().map(|(weight, _)| weight).sum::<u32>());
        let mut index = 0;
        while rest >= values[index].0 {
            rest -= values[index].0;
            index += 1;
        }
        values[index].1
    }

    fn edgy(&mut self, range: RangeInclusive<u16>) -> u16 {
        match self.u8(..8) {
            0 => *range.start(),
            1 => *range.end(),
            _ => self.u16(range),
        }
    }
}
