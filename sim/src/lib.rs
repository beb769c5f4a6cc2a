//! Co-simulation of the PUSCH core against the golden model.

pub mod engine;
