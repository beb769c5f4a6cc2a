//! The tree that every input form is parsed into, and that scenarios are written from.

mod parse;
mod print;

pub(crate) use parse::parse_streaming;
pub use parse::{MAX_ALIAS_NODES, MAX_DEPTH, parse};

use crate::error::quote;
use crate::{Error, Location, key};

/// A value, and where it was read. Nodes are equal when their values are.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The line on which the value starts; for a map's value, the line of its key.
    pub location: Location,
    /// The value.
    pub value: Value,
    /// Whether a scalar is printed in quotes even if it looks like a number.
    quoted: bool,
}

/// What a [`Node`] holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `null`, or nothing.
    #[default]
    Null,
    /// A number, a word or a string, as it was written: `0010` keeps its zeros.
    Scalar(String),
    /// A sequence.
    List(Vec<Node>),
    /// Keys as they were written, in order, repeats included.
    Map(Vec<(String, Node)>),
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        Self::new(Location::default(), value)
    }
}

impl From<&serde_json::Value> for Node {
    fn from(json: &serde_json::Value) -> Self {
        use serde_json::Value as Json;
        match json {
            Json::Null => Self::default(),
            Json::String(text) => Self::string(text),
            Json::Bool(_) | Json::Number(_) => Self::scalar(json),
            Json::Array(items) => Value::List(items.iter().map(Self::from).collect()).into(),
            Json::Object(keys) => Value::Map(
                keys.iter()
                    .map(|(key, value)| (key.clone(), value.into()))
                    .collect(),
            )
            .into(),
        }
    }
}

impl Node {
    /// A value read at `location`.
    pub fn new(location: Location, value: Value) -> Self {
        Self {
            location,
            value,
            quoted: false,
        }
    }

    /// A scalar that comes from no file.
    pub fn scalar(text: impl ToString) -> Self {
        Value::Scalar(text.to_string()).into()
    }

    /// A scalar that is printed as a string whatever it looks like, as a bit string must be.
    pub fn string(text: impl ToString) -> Self {
        Self {
            quoted: true,
            ..Self::scalar(text)
        }
    }

    /// The text of a scalar.
    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list; none for anything else.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            _ => &[],
        }
    }

    /// The entries of a map; none for anything else.
    pub fn entries(&self) -> &[(String, Node)] {
        match &self.value {
            Value::Map(entries) => entries,
            _ => &[],
        }
    }

    /// The first value whose key is the [same](key::same) as `name`, out of its `setup` wrapper.
    pub fn get(&self, name: &str) -> Option<&Node> {
        let (_, node) = self
            .entries()
            .iter()
            .find(|(key, _)| key::same(key, name))?;
        Some(node.without_setup())
    }

    /// What the `setup` arm of a SetupRelease holds, or else this node.
    pub fn without_setup(&self) -> &Node {
        match self.entries() {
            [(key, inner)] if key::same(key, "setup") => inner,
            _ => self,
        }
    }

    /// Whether this is the `release` arm of a SetupRelease.
    pub fn is_release(&self) -> bool {
        match self.entries() {
            [(key, inner)] => key::same(key, "release") && inner.value == Value::Null,
            _ => self
                .as_str()
                .is_some_and(|text| text.eq_ignore_ascii_case("release")),
        }
    }

    /// An error at this node's line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.location.error(message)
    }

    /// An error that shows this value and says what is `allowed` in its place.
    pub fn expected(&self, allowed: impl std::fmt::Display) -> Error {
        let found = match &self.value {
            Value::Null => "nothing".to_owned(),
            Value::Scalar(text) => quote(text),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Map(_) => "a map".to_owned(),
        };
        self.error(format!("found {found}, expected {allowed}"))
    }
}
