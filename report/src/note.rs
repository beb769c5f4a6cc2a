//! What a report says beside its results, and how it ends.

use std::fmt;

use pusch_model::{Error, Input, SlotReport};

/// What a report found. Of two outcomes, the greater is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Nothing is wrong, though there may be warnings.
    Fine,
    /// The model refused something.
    Refused,
    /// A user's results differ from the model's.
    Different,
}

/// How much a [`Note`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// It goes on from the results, and prints with no word before it.
    Caption,
    /// It helps to read the results.
    Remark,
    /// There is a result, but the input is likely wrong.
    Warning,
    /// The model refused something, which the results do not show.
    Refusal,
}

/// One line beside the results. It prints as `warning: grant 0: ...`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// How much it matters.
    pub level: Level,
    /// What it says, without the level.
    pub text: String,
}

impl Level {
    pub(crate) fn note(self, text: impl ToString) -> Note {
        Note {
            level: self,
            text: text.to_string(),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Caption => "",
            Level::Remark => "note: ",
            Level::Warning => "warning: ",
            Level::Refusal => "refused: ",
        };
        write!(f, "{level}{}", self.text)
    }
}

/// Says that `what` was refused.
pub(crate) fn refusal(what: impl fmt::Display, error: &Error) -> Note {
    Level::Refusal.note(format!("{what}: {}: {error}", error.code.name()))
}

/// Says what was refused in a slot: grants, then bundles of configured grants.
pub(crate) fn refusals(report: &SlotReport) -> Vec<Note> {
    let mut notes = Vec::new();
    for input in &report.inputs {
        if let Input::Grant { id, results, .. } = input {
            let errors = results.iter().filter_map(|result| result.as_ref().err());
            notes.extend(errors.map(|error| refusal(format_args!("grant {id}"), error)));
        }
    }
    for bundle in &report.bundles {
        if let Err(error) = &bundle.result {
            let (index, rnti, time) = (bundle.configured_grant, bundle.rnti, bundle.time);
            let what = format_args!("configured grant {index} of {rnti:#06x} at {time}");
            notes.push(refusal(what, error));
        }
    }
    notes
}
