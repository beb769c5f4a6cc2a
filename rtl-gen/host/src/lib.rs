//! The host's side of the PUSCH core: its registers and records, the register image that a cell
//! and its UEs become, and what the core must answer. It needs neither the blocks nor a simulator.

pub mod host;
pub mod layout;
mod parameters;
pub mod predictor;

pub use parameters::{ParameterError, Parameters};
