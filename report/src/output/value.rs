//! A field's value, and lines of values in JSON and CSV.

use std::fmt;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::Field;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Truth(bool),
    Number(u64),
    /// One of our own names, which needs no escaping.
    Name(&'static str),
    /// The numbers of a mask's set bits.
    Set(u16),
    List(Vec<u32>),
    Text(String),
}

macro_rules! from_number {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::Number(number as u64)
            }
        }
    )*};
}
from_number!(u8, u16, u32, usize);

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Truth(truth)
    }
}

impl From<&'static str> for Value {
    fn from(name: &'static str) -> Self {
        Self::Name(name)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// The numbers of the set bits, rising.
pub fn members(mask: u16) -> impl Iterator<Item = u8> {
    (0..16).filter(move |bit| mask >> bit & 1 == 1)
}

impl fmt::Display for Value {
    /// As in a CSV cell, but with no quotes.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.pad(""),
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => f.pad(name),
            Self::Set(mask) => f.pad(
                &members(*mask)
                    .map(|bit| bit.to_string())
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
            Self::List(numbers) => {
                f.pad(&Vec::from_iter(numbers.iter().map(u32::to_string)).join(" "))
            }
            Self::Text(text) => f.pad(text),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => json.serialize_none(),
            Self::Truth(truth) => json.serialize_bool(*truth),
            Self::Number(number) => json.serialize_u64(*number),
            Self::Name(name) => json.serialize_str(name),
            Self::Set(mask) => json.collect_seq(members(*mask)),
            Self::List(numbers) => json.collect_seq(numbers),
            Self::Text(text) => json.serialize_str(text),
        }
    }
}

impl Value {
    /// The `csv` crate takes a third more instructions for a row (docs/architecture.md), and cannot
    /// quote the messages alone.
    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Null => Ok(()),
            Self::Truth(truth) => out.write_all(if *truth { b"true" } else { b"false" }),
            Self::Number(number) => out.write_all(itoa::Buffer::new().format(*number).as_bytes()),
            Self::Name(name) => out.write_all(name.as_bytes()),
            Self::Text(text) => write!(out, "\"{}\"", text.replace('"', "\"\"")),
            Self::Set(_) | Self::List(_) => write!(out, "{self}"),
        }
    }
}

pub fn json_line(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    serde_json::Serializer::new(&mut *out).collect_map(fields)?;
    out.write_all(b"\n")
}

pub fn csv_line(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    let mut separator: &[u8] = b"";
    fields.into_iter().try_for_each(|(_, value)| {
        out.write_all(std::mem::replace(&mut separator, b","))?;
        value.write_csv(out)
    })?;
    out.write_all(b"\n")
}

/// The CSV header of lines that have these fields.
pub fn csv_header(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    csv_line(
        out,
        fields
            .into_iter()
            .map(|(name, _)| (name, Value::Name(name))),
    )
}
