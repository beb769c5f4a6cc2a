//! What a scenario remembers of its file: its notes, and the line of each value.

use std::fmt;
use std::sync::Arc;

use super::fault::ConfigFault;
use crate::document::Node;
use crate::{Error, Location};

/// It has no part in a scenario's value, so any two are equal.
#[derive(Clone, Default)]
pub(super) struct Origin {
    /// The file's tree, without its grants.
    pub(super) root: Arc<Node>,
    pub(super) file: Location,
    pub(super) grant_lines: Arc<[u32]>,
    pub(super) notes: Vec<Error>,
}

impl Origin {
    /// The error for a fault whose path starts at the top of the file.
    pub(super) fn locate(&self, fault: ConfigFault) -> Error {
        let mut steps = fault.field.split(['.', '[', ']']);
        let (part, index) = (steps.next().unwrap_or_default(), steps.next());
        let grant_line = index
            .filter(|_| part == "grants")
            .and_then(|index| self.grant_lines.get(index.parse::<usize>().ok()?));
        let place = match grant_line {
            Some(&line) => self.file.at_line(line as usize),
            None if self.root.get(part).is_some() => return fault.located_in(&self.root),
            None => Location::default(),
        };
        place.error(fault.problem).in_key(&fault.field)
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
