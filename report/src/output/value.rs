//! A field's value, and lines of values in JSON and CSV.

use std::fmt;
use std::io::{self, Write};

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
            Self::Text(text) => f.pad(text),
        }
    }
}

impl Value {
    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Null => out.write_all(b"null"),
            Self::Name(name) => [b"\"", name.as_bytes(), b"\""]
                .iter()
                .try_for_each(|part| out.write_all(part)),
            Self::Text(text) => Ok(serde_json::to_writer(out, text)?),
            Self::Set(mask) => {
                out.write_all(b"[")?;
                separated(out, b",", members(*mask), |out, bit| {
                    Self::from(bit).write_csv(out)
                })?;
                out.write_all(b"]")
            }
            Self::Truth(_) | Self::Number(_) => self.write_csv(out),
        }
    }

    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Null => Ok(()),
            Self::Truth(truth) => out.write_all(if *truth { b"true" } else { b"false" }),
            Self::Number(number) => out.write_all(itoa::Buffer::new().format(*number).as_bytes()),
            Self::Name(name) => out.write_all(name.as_bytes()),
            Self::Text(text) => write!(out, "\"{}\"", text.replace('"', "\"\"")),
            Self::Set(_) => write!(out, "{self}"),
        }
    }
}

/// Writes each item with `write`, and `separator` between them.
pub fn separated<W: Write, T>(
    out: &mut W,
    separator: &[u8],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        if index > 0 {
            out.write_all(separator)?;
        }
        write(out, item)
    })
}

/// Opens a JSON object and writes these members.
pub fn open_json(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    out.write_all(b"{")?;
    separated(out, b",", fields, |out, (name, value)| {
        Value::Name(name).write_json(out)?;
        out.write_all(b":")?;
        value.write_json(out)
    })
}

pub fn json_line(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    open_json(out, fields)?;
    out.write_all(b"}\n")
}

pub fn csv_line(out: &mut impl Write, fields: impl IntoIterator<Item = Field>) -> io::Result<()> {
    separated(out, b",", fields, |out, (_, value)| value.write_csv(out))?;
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
