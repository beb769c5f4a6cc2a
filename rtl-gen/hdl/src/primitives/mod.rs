//! The only blocks that hold state: the register, the delay line and the memories. All but the
//! first have their Verilog written out by hand.
//!
//! None has a reset.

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

use rust_hdl_core::prelude::{BlackBox, Synth, Verilog};

/// A module for the printer. `title` is `name: what it does`, and `text` is everything between
/// the module's parameters and `endmodule`.
fn module(title: &str, text: impl Into<String>) -> Verilog {
    Verilog::Blackbox(BlackBox {
        name: title.to_owned(),
        code: text.into(),
    })
}

/// The title of a table or a ROM. One that only has a name says what kind of module it is.
fn title(given: &str, kind: &str) -> String {
    match given.contains(':') {
        true => format!("{given} ({kind})"),
        false => format!("{given}: {kind}"),
    }
}

/// A value as a sized Verilog number.
fn number(value: impl Synth) -> String {
    format!("{:x}", value.verilog())
}
