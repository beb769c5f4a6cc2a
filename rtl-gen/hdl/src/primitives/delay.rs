//! A chain of flip-flops.

use std::collections::VecDeque;

use super::module;
use crate::prelude::*;

/// Gives back its input a fixed number of clocks later. It never stalls.
#[derive(LogicBlock)]
pub struct Delay<T: Synth> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The value to delay.
    pub d: Signal<In, T>,
    /// The delayed value.
    pub q: Signal<Out, T>,
    width: Parameter,
    clocks: Parameter,
    /// Every stage but the last, which is `q`; the oldest first.
    _stages: VecDeque<T>,
}

impl<T: Synth> Delay<T> {
    /// A delay of `clocks`, which must be at least 1.
    pub fn new(clocks: usize) -> Self {
        assert!(clocks >= 1, "a delay of no clocks is a wire");
        Self {
            clock: Signal::default(),
            d: Signal::default(),
            q: Signal::default(),
            width: Parameter::width_of("d"),
            clocks: Parameter::integer(clocks),
            _stages: vec![T::default(); clocks - 1].into(),
        }
    }
}

impl<T: Synth> Logic for Delay<T> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self._stages.push_back(self.d.val());
            self.q.next = self._stages.pop_front().unwrap_or_default();
        }
    }

    fn hdl(&self) -> ast::Verilog {
        module("delay: gives back its input CLOCKS clocks later", TEXT)
    }
}

const TEXT: &str = "\
(
  input  wire             clock,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);

  genvar i;
  generate
    for (i = 0; i < CLOCKS; i = i + 1) begin : stage
      reg [WIDTH-1:0] value;
      if (i == 0) begin : first
        always @(posedge clock) value <= d;
      end else begin : later
        always @(posedge clock) value <= stage[i-1].value;
      end
    end
  endgenerate

  assign q = stage[CLOCKS-1].value;
";
