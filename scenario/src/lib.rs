//! Reads scenarios and RRC dumps into the golden model's types.

pub mod document;
mod error;
pub mod key;
mod text;

pub use error::{Error, Location, Result};
pub use text::{MAX_INPUT_BYTES, Source};
