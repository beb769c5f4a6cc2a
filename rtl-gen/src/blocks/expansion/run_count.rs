//! The number of runs of symbols in a slot.

use crate::blocks::parts::{build, population_count};
use pusch_hdl::prelude::*;

/// No two runs start on neighbouring symbols, so counting pairs of symbols counts runs. It has no
/// register.
#[derive(LogicBlock)]
pub(super) struct RunCount {
    /// The first symbol of each run.
    pub starts: Signal<In, Bits<14>>,
    pub runs: Signal<Out, Bits<3>>,
    pairs: Signal<Local, Bits<7>>,
    ones: Table<Bits<3>, 7>,
}

impl RunCount {
    pub fn new() -> Self {
        build! {
            ones: population_count(),
            ..starts, runs, pairs
        }
    }
}

impl Logic for RunCount {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module run_count: the number of runs of symbols in a slot");
        self.pairs.next = 0.into();
        for i in 0..7 {
            self.pairs.next = self
                .pairs
                .val()
                .replace_bit(i, self.starts.val().get_bits::<2>(2 * i).any());
        }
        self.ones.index.next = self.pairs.val();
        self.runs.next = self.ones.value.val();
    }
}
