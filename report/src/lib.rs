//! Prints, draws and compares the golden model's results.

#![allow(missing_docs)]

/// Prints a line on standard error. A closed standard error is no reason to stop.
macro_rules! note {
    ($($argument:tt)*) => {{
        use std::io::Write as _;
        _ = writeln!(std::io::stderr(), $($argument)*);
    }};
}

pub mod compare;
pub mod output;
pub mod timeline;

/// An error is unusable input, or output that cannot be written.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// How a command ended. The discriminant is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    Refused = 1,
    Unusable = 2,
    Different = 3,
}
