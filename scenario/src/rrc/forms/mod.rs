//! One parser for each form in which RRC is saved. Each gives a document tree.

mod braces;
pub(super) mod codec;
mod cursor;
pub(super) mod hex;
mod log;
pub(super) mod oai;
pub(super) mod srsran;
mod tshark;
mod wireshark;
mod xer;

use crate::document::Node;
use crate::{Result, Source};

/// The key that marks each value which Wireshark had not finished when it gave up on a frame.
pub(super) const MALFORMED: &str = "[malformed]";

/// How a form writes an ENUMERATED value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Enumerations {
    Names,
    Indices,
}

/// One top-level value of a file, which may hold several messages or none.
pub(super) struct Dump {
    pub tree: Node,
    /// The C-RNTI that the log or the frame gives it.
    pub rnti: Option<u16>,
    pub enumerations: Enumerations,
}

/// What takes each [`Dump`] as it is parsed.
pub(super) type Sink<'a> = dyn FnMut(Dump) -> Result<()> + 'a;

/// Hands `each` the values of a log in any of the text forms.
pub(super) fn read_log(source: &Source, each: &mut Sink) -> Result<()> {
    log::read(source.at_line(0), source.text(), each)
}

/// A number in decimal or, after `0x`, in hexadecimal.
pub(super) fn integer_of(text: &str) -> Option<i128> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u64::from_str_radix(digits, 16).ok().map(i128::from),
        None => text.parse().ok(),
    }
}

fn rnti_of(text: &str) -> Option<u16> {
    integer_of(text)?.try_into().ok()
}
