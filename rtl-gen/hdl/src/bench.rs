//! Runs one block in rust-hdl's simulator, for a test beside its source.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::{Block, Clock, In, Signal, simulate};

/// More passes than any block without a combinational loop needs in order to settle.
const PASSES: usize = 200;

/// A block with a clock to drive. It dereferences to the block: set an input by its `next`, and
/// read an output by its `val()`. Registers start at zero.
///
/// ```
/// use pusch_hdl::Bench;
/// use pusch_hdl::prelude::*;
///
/// let mut delay = Bench::new(Delay::<Bits<8>>::new(3), |delay| &mut delay.clock);
/// delay.d.next = 42.into();
/// assert_eq!(delay.run_until(10, |delay| delay.q.val() == 42), 3);
///
/// delay.d.next = 7.into();
/// delay.run(2);
/// assert_eq!(delay.q.val(), 42);
/// delay.tick();
/// assert_eq!(delay.q.val(), 7);
/// ```
pub struct Bench<B> {
    block: B,
    clock: fn(&mut B) -> &mut Signal<In, Clock>,
}

impl<B: Block> Bench<B> {
    /// A bench for `block`, whose clock input `clock` picks.
    pub fn new(mut block: B, clock: fn(&mut B) -> &mut Signal<In, Clock>) -> Self {
        settle(&mut block);
        Self { block, clock }
    }

    /// Lets the outputs follow the inputs, with no clock edge.
    pub fn settle(&mut self) {
        settle(&mut self.block);
    }

    /// One rising edge, which sees the inputs as they are set. The outputs are those after it.
    pub fn tick(&mut self) {
        for level in [false, true] {
            (self.clock)(&mut self.block).next = level.into();
            self.settle();
        }
    }

    /// Several clocks with the same inputs.
    pub fn run(&mut self, clocks: usize) {
        (0..clocks).for_each(|_| self.tick());
    }

    /// Runs until `is_done`, and gives the clocks that this took: 0 if it holds already.
    ///
    /// # Panics
    ///
    /// If it does not hold within `limit` clocks.
    #[track_caller]
    pub fn run_until(&mut self, limit: usize, mut is_done: impl FnMut(&B) -> bool) -> usize {
        self.settle();
        let mut clocks = 0;
        while !is_done(&self.block) {
            assert!(clocks < limit, "still waiting after {limit} clocks");
            self.tick();
            clocks += 1;
        }
        clocks
    }
}

/// Lets a block's outputs follow its inputs. A block without a clock needs no more than this.
///
/// # Panics
///
/// If they never come to rest, as in a combinational loop.
pub fn settle(block: &mut impl Block) {
    assert!(simulate(block, PASSES), "the block does not settle");
}

impl<B> Deref for Bench<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Bench<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}
