//! Why a configuration cannot be written.

use pusch_model::ConfigError;

use crate::ParameterError;

/// Why the host refuses a configuration or a grant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HostError {
    /// No core has these parameters.
    #[error(transparent)]
    Parameters(#[from] ParameterError),
    /// A field is outside its range.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// A core generated with a larger parameter would hold it.
    #[error("the core has no room for more {what}: raise the parameter `{parameter}` from {value}")]
    #[non_exhaustive]
    Capacity {
        /// What there is too much of.
        what: &'static str,
        /// The field of [`Parameters`](crate::Parameters) to raise.
        parameter: &'static str,
        /// Its value.
        value: usize,
    },
    /// No core holds it.
    #[error("{field}: {problem}, which is a fixed limit of the core")]
    #[non_exhaustive]
    Limit {
        /// The RRC field.
        field: &'static str,
        /// The value, and the limit.
        problem: String,
    },
}

impl HostError {
    pub(super) fn parameter(what: &'static str, parameter: &'static str, value: usize) -> Self {
        Self::Capacity {
            what,
            parameter,
            value,
        }
    }

    pub(crate) fn limit(field: &'static str, problem: impl Into<String>) -> Self {
        Self::Limit {
            field,
            problem: problem.into(),
        }
    }

    /// Whether the input is legal, and only too much for this hardware.
    pub fn is_beyond_hardware(&self) -> bool {
        matches!(self, Self::Capacity { .. } | Self::Limit { .. })
    }
}
