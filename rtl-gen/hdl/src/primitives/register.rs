//! The flip-flop.

use rust_hdl_core::prelude::{Probe, TimingInfo};

use crate::prelude::*;

/// A register with no reset, which the printer makes a `reg` of its parent.
///
/// It has the ports of rust-hdl's own. That one compares `d` and `q` with their last values in
/// every pass of the simulator, which for a pipeline of records is most of the work; this one
/// does nothing between clock edges. So a waveform shows `d` as the last edge found it.
#[derive(Default)]
pub struct DFF<T: Synth> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The value after the next rising edge.
    pub d: Signal<In, T>,
    /// The present value.
    pub q: Signal<Out, T>,
}

impl<T: Synth> Logic for DFF<T> {
    fn update(&mut self) {
        self.q.next = self.d.next;
        self.d.update_all();
        self.q.update_all();
    }

    fn timing(&self) -> Vec<TimingInfo> {
        vec![TimingInfo {
            name: "dff".to_owned(),
            clock: "clock".to_owned(),
            inputs: vec!["d".to_owned()],
            outputs: vec!["q".to_owned()],
        }]
    }
}

impl<T: Synth> Block for DFF<T> {
    fn connect_all(&mut self) {
        self.q.connect();
    }

    /// The parent has just set `clock` and `d` from values that the edge has not yet touched,
    /// since a clock goes down the hierarchy at least as fast as any data.
    #[inline]
    fn update_all(&mut self) {
        self.clock.update_all();
        if self.clock.pos_edge() {
            self.update();
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.clock.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.clock.accept("clock", probe);
        self.d.accept("d", probe);
        self.q.accept("q", probe);
        probe.visit_end_scope(name, self);
    }
}
