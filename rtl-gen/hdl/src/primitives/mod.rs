//! The only blocks that hold state: the register, the delay line and the memories. All but the
//! first have their Verilog written out by hand.
//!
//! None has a reset. A primitive's `Constant` fields are its module's parameters.

mod delay;
mod ram;
mod register;
mod rom;
mod table;

pub use delay::Delay;
pub use ram::Ram;
pub use register::DFF;
pub use rom::Rom;
pub use table::Table;

use rust_hdl_core::prelude::{Bits, BlackBox, Constant, Synth, ToBits, Verilog};

/// A module for the printer. `title` is `name: what it does`, and `text` is everything between
/// the module's name and `endmodule`.
fn module(title: &str, text: impl Into<String>) -> Verilog {
    Verilog::Blackbox(BlackBox {
        name: title.to_owned(),
        code: text.into(),
    })
}

/// An integer parameter of a primitive's module.
type Parameter = Constant<Bits<32>>;

fn parameter(value: usize) -> Parameter {
    Constant::new(value.to_bits())
}

/// A value as a sized Verilog number.
fn number(value: impl Synth) -> String {
    format!("{:x}", value.verilog())
}
