//! Reads scenarios, RRC dumps and tables into the golden model's types, and writes scenarios.
//!
//! Open a [`Source`], then give it to [`Scenario::read`]. Every [`Error`] names the file, the line
//! and the field.

#![warn(missing_docs)]

pub mod document;
mod error;
pub mod key;
mod keys;
mod mapping;
pub mod rrc;
mod scenario;
pub mod sheet;
mod text;

pub use error::{Error, Location, Result};
pub use scenario::{Scenario, kind_name};
pub use text::{MAX_INPUT_BYTES, Source};
