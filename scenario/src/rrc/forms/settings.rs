//! Looks up the keys of a gNB's configuration file, and accounts for those that nobody asked for.

use pusch_model::ranges;

use super::integer_of;
use crate::document::{Node, Value};
use crate::error::quote;
use crate::mapping::{integer, one_of, truth};
use crate::rrc::notes::Notes;
use crate::rrc::tree::Tree;
use crate::{Error, Location, Result, key};

/// Keys are named by paths, whose steps are joined by dots.
pub(super) struct Keys<'a> {
    /// The maps to look in, the strongest first.
    layers: Vec<&'a Node>,
    /// Where a default is said to be.
    place: Location,
    asked: Vec<String>,
    /// Each default that was taken, after its key.
    assumed: Vec<String>,
    /// The key, the RRC field and the line of each value that was copied.
    copied: Vec<(String, String, Location)>,
}

impl<'a> Keys<'a> {
    pub fn new(layers: Vec<&'a Node>, place: &Location) -> Self {
        Self {
            layers,
            place: place.clone(),
            asked: Vec::new(),
            assumed: Vec::new(),
            copied: Vec::new(),
        }
    }

    /// Every value at `path`, the strongest first. Of a key that is there twice, the later is stronger.
    fn all(&self, path: &str) -> Vec<&'a Node> {
        let steps = path.split('.').filter(|step| !step.is_empty());
        steps.fold(self.layers.clone(), |nodes, step| {
            match step.parse::<usize>() {
                Ok(index) => nodes
                    .iter()
                    .filter_map(|list| list.items().get(index))
                    .collect(),
                Err(_) => nodes
                    .into_iter()
                    .flat_map(|node| named(node, step))
                    .collect(),
            }
        })
    }

    pub fn get(&mut self, path: &str) -> Option<&'a Node> {
        self.asked.push(path.to_owned());
        self.all(path).first().copied()
    }

    /// The number at `path`, and a node that spells it plainly. A unit, a band's `n` or libconfig's
    /// `L` may stand beside it.
    pub fn number(&mut self, path: &str) -> Result<Option<(i128, Node)>> {
        let Some(node) = self.get(path) else {
            return Ok(None);
        };
        let digits = node
            .as_str()
            .unwrap_or_default()
            .trim_matches(|next| "nkMHzL ".contains(next));
        let number = integer_of(digits).or_else(|| integer(digits).map(i128::from));
        let number = number.filter(|number| number.unsigned_abs() <= u64::MAX.into());
        let number = number.ok_or_else(|| node.expected("a whole number").in_key(path))?;
        Ok(Some((number, node.with(number))))
    }

    pub fn number_or(&mut self, path: &str, default: i128) -> Result<(i128, Node)> {
        Ok(self
            .number(path)?
            .unwrap_or_else(|| (default, self.assume(path, default))))
    }

    /// Takes `value` for a key that the file lacks.
    pub fn assume(&mut self, path: &str, value: impl ToString) -> Node {
        let value = value.to_string();
        let assumption = format!("{path} {value}");
        if !self.assumed.contains(&assumption) {
            self.assumed.push(assumption);
        }
        Node::new(self.place.clone(), Value::Scalar(value))
    }

    /// The number at `path`, which must be one of `allowed`, after the `prefix` that RRC gives it.
    pub fn numbered(&mut self, path: &str, prefix: &str, allowed: &[u8]) -> Result<Option<Node>> {
        let Some((number, node)) = self.number(path)? else {
            return Ok(None);
        };
        if !allowed.iter().any(|&value| i128::from(value) == number) {
            return Err(node.expected(one_of(allowed)).in_key(path));
        }
        Ok(Some(node.with(format!("{prefix}{number}"))))
    }

    /// A number of HARQ processes, unless it is the one that RRC says by leaving the field out.
    pub fn harq_processes(&mut self, path: &str, is_downlink: bool) -> Result<Option<Node>> {
        let (allowed, unsaid) = match is_downlink {
            true => (ranges::PDSCH_HARQ_PROCESSES, "n8"),
            false => (ranges::PUSCH_HARQ_PROCESSES, "n16"),
        };
        let count = self.numbered(path, "n", allowed)?;
        Ok(count.filter(|count| count.as_str() != Some(unsaid)))
    }

    pub fn is_on(&mut self, path: &str) -> Result<bool> {
        self.get(path).map_or(Ok(false), |node| {
            let value = node.as_str().and_then(truth);
            value.ok_or_else(|| node.expected("true or false").in_key(path))
        })
    }

    /// Puts the number at `path`, or else `default`, into `tree` as the RRC field `field`.
    pub fn copy(
        &mut self,
        path: &str,
        default: Option<i128>,
        tree: &mut Node,
        field: &str,
    ) -> Result<()> {
        let number = match default {
            Some(default) => Some(self.number_or(path, default)?),
            None => self.number(path)?,
        };
        if let Some((_, node)) = number {
            self.copied.push((
                path.to_owned(),
                last_step(field).to_owned(),
                node.location.clone(),
            ));
            tree.set(field, node);
        }
        Ok(())
    }

    /// An error in a field that was [copied](Self::copy), under the key that the file has for it.
    pub fn with_key(&self, error: Error) -> Error {
        let source = self.copied.iter().find(|(_, field, place)| {
            place == error.location() && key::same(field, last_step(error.field()))
        });
        match source {
            Some((path, _, place)) => place.error(error.message()).in_key(path),
            None => error,
        }
    }

    /// Notes each key of `section` that was not asked for and is not among the `unread`.
    pub fn note_unknown(&self, section: &str, unread: &str, notes: &mut Notes) {
        let depth = section.split('.').filter(|step| !step.is_empty()).count();
        let asked = self.asked.iter().filter(|path| path.starts_with(section));
        let asked: Vec<_> = asked
            .filter_map(|path| path.split('.').nth(depth))
            .collect();
        for map in self.all(section) {
            for (index, (name, node)) in map.entries().iter().enumerate() {
                let is_read = asked.iter().any(|step| key::same(step, name));
                let is_replaced = || {
                    map.entries()[index + 1..]
                        .iter()
                        .any(|(later, value)| key::same(later, name) && value != node)
                };
                let remark = match is_read {
                    true if node.as_str().is_some() && is_replaced() => {
                        "is given again, and the later value is read"
                    }
                    false if key::among(unread, name).is_none() => {
                        "is not a key that we know, and is not read"
                    }
                    _ => continue,
                };
                notes.add(&node.location, format!("{} {remark}", quote(name)));
            }
        }
    }

    pub fn note_defaults(&self, stack: &str, notes: &mut Notes) {
        if !self.assumed.is_empty() {
            let defaults = self.assumed.join(", ");
            notes.add(
                &self.place,
                format!("{stack}'s defaults are assumed, and vary with its version: {defaults}"),
            );
        }
    }
}

/// The values of `name` in a map, or in the only map of a list, the last first.
pub(super) fn named<'a>(parent: &'a Node, name: &str) -> Vec<&'a Node> {
    let entries = parent
        .items()
        .first()
        .unwrap_or(parent)
        .entries()
        .iter()
        .rev();
    entries
        .filter(|(key, _)| key::same(key, name))
        .map(|(_, node)| node)
        .collect()
}

fn last_step(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}
