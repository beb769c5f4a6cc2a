//! Why there is no report.

use std::{fmt, io};

use pusch_model::ConfigError;

/// The result of making a report.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no report. A grant that is refused is a result, not an error.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be used.
    Input(pusch_scenario::Error),
    /// The model does not take the scenario, or the range of slots.
    Config(ConfigError),
    /// The scenario lacks what was asked for, or that is too large.
    Request(String),
    /// The writer failed.
    Write(io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(cause) => cause.fmt(f),
            Self::Config(cause) => cause.fmt(f),
            Self::Request(message) => message.fmt(f),
            Self::Write(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<pusch_scenario::Error> for Error {
    fn from(cause: pusch_scenario::Error) -> Self {
        Self::Input(cause)
    }
}

impl From<ConfigError> for Error {
    fn from(cause: ConfigError) -> Self {
        Self::Config(cause)
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Write(cause)
    }
}
