//! The PUSCH core in rust-hdl, its register and record layouts, and its Verilog printer.

mod blocks;
pub mod bundle;
pub mod hdl;
pub mod host;
pub mod layout;
mod parameters;

pub use blocks::Core;
pub use parameters::{ParameterError, Parameters};
pub mod verilog;
