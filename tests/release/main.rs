//! What was written against release 0.1.0, or stored by it, still works. docs/compatibility.md
//! describes these guards; `release.mk` runs those in C and Verilog.

mod command;
#[path = "../common/mod.rs"]
mod common;
mod image;
mod rust;
