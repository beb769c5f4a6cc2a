//! What the tests beside the free-running stages share.

use pusch_hdl::Bench;
use pusch_hdl::prelude::*;

/// Gives `value` to an input for one clock, and zeros after it, for `clocks` in all. So a result
/// that is read a clock early or late is not that of `value`.
pub(super) fn pulse<B: Block, T: Synth>(
    bench: &mut Bench<B>,
    input: fn(&mut B) -> &mut Signal<In, T>,
    value: T,
    clocks: usize,
) {
    input(bench).next = value;
    bench.tick();
    input(bench).next = T::default();
    bench.run(clocks - 1);
}
