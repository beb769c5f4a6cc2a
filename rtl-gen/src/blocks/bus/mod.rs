//! The host's side of the core: AXI4-Lite, the registers, and the erasing of stored state.

mod axi_lite;
mod housekeeping;
mod registers;

pub(crate) use axi_lite::AxiLite;
pub(crate) use housekeeping::Housekeeping;
pub(crate) use registers::{DispatcherState, Events, Registers};
