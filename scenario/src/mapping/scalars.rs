//! Numbers, enumerations and flags.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde_json::{Value as Json, json};

use super::{Codec, Notation, Shape, notation};
use crate::document::Node;
use crate::key;

/// A whole number in decimal, hexadecimal (`0x`) or binary (`0b`). `9.0` is 9, and `010` is 10.
pub(crate) fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'b' | b'B', ..] => 2,
        _ => {
            // Three zeros would as likely be thousands.
            let whole = text.strip_suffix(".0").or_else(|| text.strip_suffix(".00"));
            return whole.unwrap_or(text).parse().ok();
        }
    };
    u32::from_str_radix(&text[2..].replace('_', ""), radix)
        .ok()
        .map(i64::from)
}

/// A truth value, as YAML, RRC and spreadsheets spell it.
pub(crate) fn truth(text: &str) -> Option<bool> {
    let is_any = |words: [&str; 5]| {
        words
            .iter()
            .any(|word| text.trim().eq_ignore_ascii_case(word))
    };
    if is_any(["true", "1", "enabled", "on", "yes"]) {
        Some(true)
    } else {
        is_any(["false", "0", "disabled", "off", "no"]).then_some(false)
    }
}

/// `a, b or c`.
pub(crate) fn one_of(names: impl IntoIterator<Item = impl Display>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// An INTEGER.
pub(crate) fn int<T: Copy + Into<i64> + TryFrom<i64>>(range: RangeInclusive<T>) -> impl Codec<T> {
    let (low, high) = ((*range.start()).into(), (*range.end()).into());
    notation(
        move |node| {
            let number = node
                .as_str()
                .and_then(integer)
                .filter(|number| (low..=high).contains(number));
            number
                .and_then(|number| T::try_from(number).ok())
                .ok_or_else(|| node.expected(format_args!("a whole number from {low} to {high}")))
        },
        |&value| Node::scalar(value.into()),
        move || json!({"type": ["integer", "string"], "minimum": low, "maximum": high, "pattern": "^(0[xb])?[0-9A-Fa-f_]+$"}),
    )
}

/// An ENUMERATED of words. A value is written as the first word that it has.
pub(crate) fn words<T: Copy + PartialEq>(table: &'static [(&'static str, T)]) -> impl Codec<T> {
    let names = || table.iter().map(|(name, _)| *name);
    notation(
        move |node| {
            let text = node.as_str().unwrap_or_default();
            let exact = table.iter().find(|(name, _)| *name == text);
            let entry = exact.or_else(|| table.iter().find(|(name, _)| key::same(name, text)));
            entry
                .map(|&(_, value)| value)
                .ok_or_else(|| node.expected(one_of(names())))
        },
        |value| {
            let entry = table.iter().find(|(_, named)| named == value);
            Node::scalar(entry.map_or("invalid", |(name, _)| name))
        },
        move || json!({"enum": names().collect::<Vec<_>>()}),
    )
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> &'a str {
    let text = key::without_release(text.trim());
    match text.split_at_checked(prefix.len()) {
        Some((head, rest)) if head.eq_ignore_ascii_case(prefix) => rest,
        _ => text,
    }
}

/// An ENUMERATED of numbers such as `n4` or `pos2`, for which the plain number does too.
pub(crate) fn numbered<T>(prefix: &'static str, values: &'static [T]) -> impl Codec<T>
where
    T: Copy + Into<i64>,
{
    let name = move |&value: &T| format!("{prefix}{}", value.into());
    notation(
        move |node| {
            let number = node
                .as_str()
                .and_then(|text| integer(without_prefix(text, prefix)));
            let value = values.iter().find(|&&value| Some(value.into()) == number);
            value
                .copied()
                .ok_or_else(|| node.expected(one_of(values.iter().map(name))))
        },
        move |value| Node::scalar(name(value)),
        move || {
            let numbers = values.iter().map(|&value| json!(value.into()));
            json!({"enum": values.iter().map(|value| json!(name(value))).chain(numbers).collect::<Json>()})
        },
    )
}

/// An ENUMERATED of numbers that `name` spells, such as `two`, for which the plain number does too.
pub(crate) fn named(name: fn(u8) -> String, values: &'static [u8]) -> impl Codec<u8> {
    let spellings = move || {
        let names = values.iter().map(move |&value| (name(value), value));
        names.chain(values.iter().map(|&value| (value.to_string(), value)))
    };
    notation(
        move |node| {
            let text = node.as_str().unwrap_or_default();
            let found = spellings().find(|(spelling, _)| key::same(spelling, text));
            let allowed = || one_of(spellings().map(|(spelling, _)| spelling));
            found
                .map(|(_, value)| value)
                .ok_or_else(|| node.expected(allowed()))
        },
        move |&value| {
            Node::scalar(if values.contains(&value) {
                name(value)
            } else {
                value.to_string()
            })
        },
        move || json!({"enum": spellings().map(|(spelling, _)| spelling).collect::<Json>()}),
    )
}

/// An ENUMERATED of durations such as `ms2p5`, or plainly 2.5, held in microseconds.
pub(crate) fn millis(micros: &'static [u16]) -> impl Codec<u16> {
    let in_millis = |&micros: &u16| f64::from(micros) / 1000.0;
    let name = move |micros: &u16| format!("ms{}", in_millis(micros)).replace('.', "p");
    notation(
        move |node| {
            let text = without_prefix(node.as_str().unwrap_or_default(), "ms").to_ascii_lowercase();
            let number = text.replace("dot", ".").replace('p', ".").parse().ok();
            let value = micros.iter().find(|value| Some(in_millis(value)) == number);
            value
                .copied()
                .ok_or_else(|| node.expected(one_of(micros.iter().map(name))))
        },
        move |value| Node::scalar(name(value)),
        move || {
            let spellings = |value| {
                [
                    json!(name(value)),
                    json!(name(value).replace('p', "dot")),
                    json!(in_millis(value)),
                ]
            };
            let mut allowed: Vec<Json> = micros.iter().flat_map(spellings).collect();
            allowed.dedup();
            json!({"enum": allowed})
        },
    )
}

/// A field that is set or not. It is written as `set` or `clear`; any truth value reads.
pub(crate) fn flag(set: &'static str, clear: &'static str) -> impl Codec<bool> {
    Notation {
        read: move |node: &Node| {
            let text = node.as_str().unwrap_or_default();
            let named = [(set, true), (clear, false)]
                .into_iter()
                .find(|(name, _)| key::same(name, text));
            let value = named.map(|(_, value)| value).or_else(|| truth(text));
            value.ok_or_else(|| node.expected(format_args!("{set} or {clear}")))
        },
        write: move |&value: &bool| Node::scalar(if value { set } else { clear }),
        schema: move || {
            let named = [set, clear]
                .into_iter()
                .filter(|name| name.len() > 1 && name.parse::<bool>().is_err());
            json!({"enum": named.map(Json::from).chain([json!(true), json!(false), json!(1), json!(0)]).collect::<Json>()})
        },
        shape: Shape::Flag,
    }
}
