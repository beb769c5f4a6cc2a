//! A memory with one write port and one read port.

use super::module;
use crate::prelude::*;

/// A simple dual-port RAM whose words start as zero.
///
/// A read takes two enabled clocks: one for the array and one for the output register. Only the
/// address bits that the depth needs are used. Past the depth a write changes no word, and a read
/// gives zero in simulation and any value in gates. So does a read of the word being written: the
/// design must use neither.
#[derive(LogicBlock)]
pub struct Ram<T: Synth, const A: usize> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Writes a word at this clock.
    pub write_enable: Signal<In, Bit>,
    /// The word to write.
    pub write_address: Signal<In, Bits<A>>,
    /// Its new value.
    pub write_data: Signal<In, T>,
    /// Reads the array at this clock.
    pub read_enable: Signal<In, Bit>,
    /// Moves the word last read into the output register.
    pub output_enable: Signal<In, Bit>,
    /// The word to read.
    pub read_address: Signal<In, Bits<A>>,
    /// Its value, two enabled clocks later.
    pub read_data: Signal<Out, T>,
    width: Parameter,
    address_width: Parameter,
    /// The number of words.
    pub depth: Parameter,
    /// What synthesis is asked to build it from: `block` or `distributed`.
    pub style: Parameter,
    _words: Vec<T>,
    _word_read: T,
}

impl<T: Synth, const A: usize> Ram<T, A> {
    /// A block RAM of `depth` words, from 1 to 2^`A`.
    pub fn new(depth: usize) -> Self {
        assert!(
            (1..=1 << A).contains(&depth),
            "{A} address bits cannot serve a RAM of {depth} words"
        );
        Self {
            clock: Signal::default(),
            write_enable: Signal::default(),
            write_address: Signal::default(),
            write_data: Signal::default(),
            read_enable: Signal::default(),
            output_enable: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            width: Parameter::width_of("write_data"),
            address_width: Parameter::width_of("write_address"),
            depth: Parameter::integer(depth),
            style: Parameter::text("block"),
            _words: vec![T::default(); depth],
            _word_read: T::default(),
        }
    }

    /// The same, built from LUTs.
    pub fn distributed(depth: usize) -> Self {
        Self {
            style: Parameter::text("distributed"),
            ..Self::new(depth)
        }
    }

    fn index(&self, address: Bits<A>) -> usize {
        address.index() & (self._words.len().max(2).next_power_of_two() - 1)
    }
}

impl<T: Synth, const A: usize> Logic for Ram<T, A> {
    fn update(&mut self) {
        if !self.clock.pos_edge() {
            return;
        }
        if self.output_enable.val() {
            self.read_data.next = self._word_read;
        }
        if self.read_enable.val() {
            let index = self.index(self.read_address.val());
            self._word_read = self._words.get(index).copied().unwrap_or_default();
        }
        if self.write_enable.val() {
            let index = self.index(self.write_address.val());
            if let Some(word) = self._words.get_mut(index) {
                *word = self.write_data.val();
            }
        }
    }

    fn hdl(&self) -> ast::Verilog {
        module(
            "ram: a simple dual-port RAM, whose reads take two enabled clocks",
            TEXT,
        )
    }
}

const TEXT: &str = r#"(
  input  wire                     clock,
  input  wire                     write_enable,
  input  wire [ADDRESS_WIDTH-1:0] write_address,
  input  wire [WIDTH-1:0]         write_data,
  input  wire                     read_enable,
  input  wire                     output_enable,
  input  wire [ADDRESS_WIDTH-1:0] read_address,
  output reg  [WIDTH-1:0]         read_data
);

  localparam INDEX_WIDTH = DEPTH > 1 ? $clog2(DEPTH) : 1;

  // The design never uses a word that it read while writing it.
  (* ram_style = STYLE, no_rw_check *)
  reg [WIDTH-1:0] words [0:DEPTH-1];
  reg [WIDTH-1:0] word_read;

  wire [INDEX_WIDTH-1:0] write_index = write_address[INDEX_WIDTH-1:0];
  wire [INDEX_WIDTH-1:0] read_index  = read_address[INDEX_WIDTH-1:0];
  wire unused = &{1'b0, write_address, read_address, STYLE};

  // In pieces, since the time that Yosys takes over one loop grows with the square of its length.
  genvar first;
  generate
    for (first = 0; first < DEPTH; first = first + 128) begin : clear
      integer i;
      initial for (i = first; i < first + 128 && i < DEPTH; i = i + 1) words[i] = {WIDTH{1'b0}};
    end
  endgenerate

  always @(posedge clock) begin
    if (write_enable) words[write_index] <= write_data;
    if (output_enable) read_data <= word_read;
    if (read_enable) begin
      word_read <= words[read_index];
`ifndef SYNTHESIS
      // Nor does it use a word past the end, where simulators would differ.
      if ({1'b0, read_index} >= DEPTH[INDEX_WIDTH:0]) word_read <= {WIDTH{1'b0}};
`endif
    end
  end
"#;
