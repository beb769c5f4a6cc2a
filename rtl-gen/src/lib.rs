//! The PUSCH core in rust-hdl, its register and record layouts, and its Verilog printer.

pub mod hdl;
