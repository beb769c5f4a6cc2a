//! Lists and records.

use std::ops::RangeInclusive;

use serde_json::{Value as Json, json};

use super::{Codec, Definitions, Fields, Notes, Shape};
use crate::Result;
use crate::document::{Node, Value};

/// A SEQUENCE OF.
pub(crate) fn list<T>(item: impl Codec<T>, length: RangeInclusive<usize>) -> impl Codec<Vec<T>> {
    List { item, length }
}

struct List<C> {
    item: C,
    length: RangeInclusive<usize>,
}

impl<T, C: Codec<T>> Codec<Vec<T>> for List<C> {
    fn read(&self, node: &Node) -> Result<Vec<T>> {
        self.read_noting(node, &mut Notes::new())
    }

    fn read_noting(&self, node: &Node, notes: &mut Notes) -> Result<Vec<T>> {
        match &node.value {
            Value::List(items) if self.length.contains(&items.len()) => items
                .iter()
                .enumerate()
                .map(|(index, item)| {
                    let before = notes.len();
                    let read = self.item.read_noting(item, notes);
                    super::extend_paths(&mut notes[before..], |fault| fault.in_item(index));
                    read.map_err(|error| error.in_item(index))
                })
                .collect(),
            _ => Err(match (self.length.start(), self.length.end()) {
                (0, &usize::MAX) => node.expected("a list"),
                (0, most) => node.expected(format_args!("a list of up to {most}")),
                (least, most) if least == most => node.expected(format_args!("a list of {most}")),
                (least, most) => node.expected(format_args!("a list of {least} to {most}")),
            }),
        }
    }

    fn write(&self, items: &Vec<T>) -> Node {
        Value::List(items.iter().map(|item| self.item.write(item)).collect()).into()
    }

    fn schema(&self, definitions: &mut Definitions) -> Json {
        // As an object or a string, a list is in a `setup` wrapper or is `release`.
        let mut schema = json!({
            "type": ["array", "object", "string", "null"],
            "items": self.item.schema(definitions),
            "propertyNames": {"enum": ["setup", "release"]},
            "pattern": "^release$",
        });
        if *self.length.start() > 0 {
            schema["minItems"] = json!(self.length.start());
        }
        if *self.length.end() < usize::MAX {
            schema["maxItems"] = json!(self.length.end());
        }
        schema
    }

    fn shape(&self) -> Shape {
        Shape::List
    }
}

/// A SEQUENCE or CHOICE called `name`, whose keys `declare` names. Absent keys keep `T::default()`.
pub(crate) fn record<T: Clone + Default>(
    name: &'static str,
    declare: impl Fn(&mut Fields, &mut T),
) -> impl Codec<T> {
    Record { name, declare }
}

struct Record<F> {
    name: &'static str,
    declare: F,
}

impl<T: Clone + Default, F: Fn(&mut Fields, &mut T)> Codec<T> for Record<F> {
    fn read(&self, node: &Node) -> Result<T> {
        self.read_noting(node, &mut Notes::new())
    }

    fn read_noting(&self, node: &Node, notes: &mut Notes) -> Result<T> {
        let mut value = T::default();
        Fields::read(self.name, node, notes, |fields| {
            (self.declare)(fields, &mut value)
        })?;
        Ok(value)
    }

    fn write(&self, value: &T) -> Node {
        Fields::write(
            |fields| (self.declare)(fields, &mut value.clone()),
            |fields| (self.declare)(fields, &mut T::default()),
        )
    }

    fn schema(&self, definitions: &mut Definitions) -> Json {
        Fields::describe(self.name, definitions, |fields| {
            (self.declare)(fields, &mut T::default())
        })
    }

    fn shape(&self) -> Shape {
        Shape::Record
    }
}
