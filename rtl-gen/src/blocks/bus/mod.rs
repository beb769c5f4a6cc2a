//! The host's side of the core: AXI4-Lite, the registers, and the erasing of stored state.

mod axi_lite;
mod housekeeping;
mod registers;
mod rewrite_guard;
mod write_check;

pub(crate) use axi_lite::AxiLite;
pub(crate) use housekeeping::Housekeeping;
pub(crate) use registers::{DispatcherState, Events, Registers};
pub(crate) use rewrite_guard::RewriteGuard;
