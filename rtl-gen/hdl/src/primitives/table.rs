//! A look-up table in logic.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{module, number, title};
use crate::prelude::*;

/// A function of `A` bits, with no register.
#[derive(LogicBlock)]
pub struct Table<T: Synth, const A: usize> {
    /// The entry to look up.
    pub index: Signal<In, Bits<A>>,
    /// Its value, in the same clock.
    pub value: Signal<Out, T>,
    _title: String,
    _values: Vec<T>,
}

impl<T: Synth, const A: usize> Table<T, A> {
    /// A table that gives `value(index)` for every index. `title` is `name: what it holds`.
    pub fn new(title: &str, value: impl FnMut(usize) -> T) -> Self {
        Self {
            index: Signal::default(),
            value: Signal::default(),
            _title: title.to_owned(),
            _values: (0..1 << A).map(value).collect(),
        }
    }
}

impl<T: Synth, const A: usize> Logic for Table<T, A> {
    fn update(&mut self) {
        self.value.next = self._values[self.index.val().index()];
    }

    fn hdl(&self) -> ast::Verilog {
        let arms = case_arms(A, self._values.iter().copied().map(number));
        let (top, index_top) = (T::BITS - 1, A - 1);
        let text = format!(
            r#"(
  input  wire [{index_top}:0] index,
  output reg  [{top}:0] value
);

  always @* begin
    (* rom_style = "logic" *)
    case (index)
{arms}    endcase
  end
"#
        );
        module(&title(&self._title, "a look-up table"), text)
    }
}

/// One arm for each distinct value, with the commonest as the default.
fn case_arms(index_width: usize, values: impl Iterator<Item = String>) -> String {
    let mut indexes_of: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, value) in values.enumerate() {
        indexes_of.entry(value).or_default().push(index);
    }
    let mut arms: Vec<_> = indexes_of.into_iter().collect();
    arms.sort_by_key(|(_, indexes)| (indexes.len(), Reverse(indexes[0])));
    let commonest = arms.pop().map(|(value, _)| value).unwrap_or_default();
    arms.sort_by_key(|(_, indexes)| indexes[0]);

    let mut text = String::new();
    for (value, indexes) in arms {
        let label = |index| format!("{index_width}'d{index}");
        let labels: Vec<_> = indexes.iter().map(label).collect();
        let lines: Vec<_> = labels.chunks(8).map(|line| line.join(", ")).collect();
        text += &format!("      {}: value = {value};\n", lines.join(",\n      "));
    }
    text + &format!("      default: value = {commonest};\n")
}
