//! The PUSCH core in rust-hdl, its register and record layouts, and its Verilog printer.

mod blocks;
pub mod bundle;
pub mod hdl;
pub mod host;
pub mod layout;
mod parameters;
// This and `Core` serve the co-simulator, and are no part of the interface.
#[doc(hidden)]
pub mod verilog;

#[doc(hidden)]
pub use blocks::Core;
pub use parameters::{ParameterError, Parameters};
pub use verilog::Error as VerilogError;
