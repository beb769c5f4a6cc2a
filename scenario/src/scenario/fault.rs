//! Finds the line of a fault that the model reports by its field.

use pusch_model::ConfigError;

use crate::Error;
use crate::document::Node;

/// A fault in a field, whose line is yet to be found.
pub(super) struct ConfigFault {
    pub(super) field: String,
    pub(super) problem: String,
}

impl From<ConfigError> for ConfigFault {
    fn from(error: ConfigError) -> Self {
        Self::new(error.field, error.problem)
    }
}

impl ConfigFault {
    pub(super) fn new(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self {
            field: field.into(),
            problem: problem.into(),
        }
    }

    /// The error, at the line of as much of the field's path as `node` has.
    pub(super) fn located_in(self, mut node: &Node) -> Error {
        fn beneath<'a>(node: &'a Node, key: &str) -> Option<&'a Node> {
            node.get(key).or_else(|| {
                node.entries()
                    .iter()
                    .find_map(|(_, inner)| beneath(inner, key))
            })
        }
        for step in self
            .field
            .split(['.', '[', ']'])
            .filter(|step| !step.is_empty())
        {
            let next = step.parse().map_or_else(
                |_| {
                    // The model has one list where a UE has two keys.
                    let list = || beneath(node, &format!("{step}ToAddModList"));
                    beneath(node, step).or_else(list)
                },
                |index: usize| match node.entries() {
                    [(_, list)] => list.items().get(index),
                    _ => node.items().get(index),
                },
            );
            node = next.unwrap_or(node);
        }
        node.error(self.problem).in_key(&self.field)
    }
}
