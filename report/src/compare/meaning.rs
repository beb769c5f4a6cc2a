//! What a user's text means.

use pusch_scenario::key;
use pusch_scenario::sheet::{integer, truth};

use crate::columns::is_blank;
use crate::output::Value;

/// What the field `error` says of a grant.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict<'a> {
    Unspoken,
    Accepted,
    /// With this code.
    Refused(&'a str),
}

impl<'a> Verdict<'a> {
    pub fn of(text: &'a str) -> Self {
        let is_fine = |word: &&str| key::same(word, text);
        if truth(text) == Some(false)
            || ["none", "ok", "success", "no error", "accepted"]
                .iter()
                .any(is_fine)
        {
            Self::Accepted
        } else if is_blank(text) {
            Self::Unspoken
        } else {
            Self::Refused(text)
        }
    }
}

/// Whether `text` means `value`. An error says what a text of this field must be.
pub fn agrees(name: &str, value: &Value, text: &str) -> Result<bool, &'static str> {
    if is_blank(text) {
        return Ok(matches!(value, Value::Null | Value::Set(0)));
    }
    let parts = text
        .split([' ', ',', ';', '|', '[', ']'])
        .filter(|part| !part.is_empty());
    Ok(match value {
        _ if name == "omitted" && truth(text).is_some() => {
            truth(text) == Some(*value != Value::Null)
        }
        Value::Null => false,
        Value::Truth(ours) => truth(text).ok_or("true or false")? == *ours,
        Value::Number(ours) => {
            let as_bit = truth(text).filter(|_| name == "ndi").map(i64::from);
            u64::try_from(
                as_bit
                    .or(integer(text))
                    .ok_or("a whole number, with no separators")?,
            ) == Ok(*ours)
        }
        Value::Name(ours) => key::same(ours, text),
        Value::Text(ours) => ours == text,
        Value::List(ours) => {
            let theirs: Option<Vec<_>> = parts.map(integer).collect();
            let theirs = theirs.ok_or("whole numbers, such as `2 11`")?;
            theirs
                .into_iter()
                .eq(ours.iter().map(|&own| i64::from(own)))
        }
        Value::Set(ours) => {
            let members =
                integer(text).map_or_else(|| parts.map(integer).collect(), |only| vec![Some(only)]);
            let mut mask = 0;
            for member in members {
                mask |= 1
                    << member
                        .filter(|member| (0..16).contains(member))
                        .ok_or("numbers from 0 to 15, such as `2 11`")?;
            }
            mask == *ours
        }
    })
}
