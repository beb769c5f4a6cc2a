//! A read-only memory in block RAM.

use super::{module, number, title};
use crate::prelude::*;

/// A ROM of 2^`A` words. A read takes two enabled clocks, as in [`Ram`].
#[derive(LogicBlock)]
pub struct Rom<T: Synth, const A: usize> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Advances both read registers.
    pub read_enable: Signal<In, Bit>,
    /// The word to read.
    pub read_address: Signal<In, Bits<A>>,
    /// Its value, two enabled clocks later.
    pub read_data: Signal<Out, T>,
    _title: String,
    _words: Vec<T>,
    _word_read: T,
}

impl<T: Synth, const A: usize> Rom<T, A> {
    /// A ROM that holds `word(address)` at every address. `title` is `name: what it holds`.
    pub fn new(title: &str, word: impl FnMut(usize) -> T) -> Self {
        Self {
            clock: Signal::default(),
            read_enable: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            _title: title.to_owned(),
            _words: (0..1 << A).map(word).collect(),
            _word_read: T::default(),
        }
    }
}

impl<T: Synth, const A: usize> Logic for Rom<T, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() && self.read_enable.val() {
            self.read_data.next = self._word_read;
            self._word_read = self._words[self.read_address.val().index()];
        }
    }

    fn hdl(&self) -> ast::Verilog {
        let assign =
            |(address, word): (usize, &T)| format!("words[{address}] = {};", number(*word));
        let assignments: Vec<_> = self._words.iter().enumerate().map(assign).collect();
        let lines: Vec<_> = assignments.chunks(4).map(|line| line.join(" ")).collect();
        let contents = lines.join("\n    ");
        let (top, address_top, last) = (T::BITS - 1, A - 1, self._words.len() - 1);
        let text = format!(
            r#"(
  input  wire clock,
  input  wire read_enable,
  input  wire [{address_top}:0] read_address,
  output reg  [{top}:0] read_data
);

  (* rom_style = "block" *)
  reg [{top}:0] words [0:{last}];
  reg [{top}:0] word_read;

  always @(posedge clock) begin
    if (read_enable) begin
      word_read <= words[read_address];
      read_data <= word_read;
    end
  end

  initial begin
    {contents}
  end
"#
        );
        module(
            &title(&self._title, "a ROM, whose reads take two enabled clocks"),
            text,
        )
    }
}
