//! The pseudo-random sequence [211 5.2.1].

/// The bits that are dropped before c(0).
const N_C: u32 = 1600;
/// The most bits that one step of the registers can make.
const STRIDE: u32 = 28;

/// The two shift registers, each with its oldest bit lowest.
pub(super) struct Gold {
    x1: u32,
    x2: u32,
    /// The index of their oldest bits.
    index: u32,
}

impl Gold {
    pub const fn new(c_init: u32) -> Self {
        Self {
            x1: 1,
            x2: c_init,
            index: 0,
        }
    }

    /// c(n) to c(n + 30), the first lowest. `n` never falls from one call to the next.
    pub fn bits_from(&mut self, n: u32) -> u32 {
        while self.index < N_C + n {
            let count = (N_C + n - self.index).min(STRIDE);
            let shift = |x: u32, new: u32| x >> count | (new & ((1 << count) - 1)) << (31 - count);
            let (x1, x2) = (self.x1, self.x2);
            self.x1 = shift(x1, x1 >> 3 ^ x1);
            self.x2 = shift(x2, x2 >> 3 ^ x2 >> 2 ^ x2 >> 1 ^ x2);
            self.index += count;
        }
        self.x1 ^ self.x2
    }
}
