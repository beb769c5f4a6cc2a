//! JSON as a user wrote it: objects keep their order, and a key that is there twice.

use std::fmt;

use pusch_scenario::{Location, Result, Source};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

pub enum Json {
    /// A string, number, truth value or null, as the text that a CSV cell would have.
    Cell(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// Whether the text is JSON rather than CSV.
pub fn is_json(text: &str) -> bool {
    let opens = |line: &str| {
        let list = line.strip_prefix('[').map(str::trim_start);
        line.starts_with('{')
            || list.is_some_and(|rest| matches!(rest, "" | "]") || rest.starts_with('{'))
    };
    let lines = text.lines().map(str::trim);
    lines
        .filter(|line| !line.is_empty() && !is_comment(line))
        .take(10)
        .any(opens)
}

fn is_comment(line: &str) -> bool {
    ["#", "//"]
        .iter()
        .any(|mark| line.trim_start().starts_with(mark))
}

/// Python writes a missing number as `NaN`, which JSON lacks. It becomes an empty string.
fn without_nan(text: String) -> String {
    if !text.contains("NaN") {
        return text;
    }
    let (mut plain, mut in_string) = (String::with_capacity(text.len()), false);
    for part in text.split_inclusive('"') {
        if in_string {
            let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\');
            in_string = backslashes.count() % 2 == 1;
            plain += part;
        } else {
            in_string = true;
            plain += &part.replace("NaN", "\"\" ");
        }
    }
    plain
}

/// Hands `take` each value of JSON Lines, or each item of a list.
pub fn for_each(source: &Source, mut take: impl FnMut(Json, Location) -> Result<()>) -> Result<()> {
    let lines = source.text().split_inclusive('\n');
    let text: String = lines
        .map(|line| if is_comment(line) { "\n" } else { line })
        .collect();
    let text = without_nan(text);
    let mut values = serde_json::Deserializer::from_str(&text).into_iter();
    let (mut line, mut counted) = (1, 0);
    loop {
        let start = text.len() - text[values.byte_offset()..].trim_start().len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        match values.next() {
            None => return Ok(()),
            Some(Err(cause)) => {
                let location = source.at_line(cause.line());
                return Err(location.error(format!("not valid JSON: {cause}")));
            }
            Some(Ok(Json::List(items))) => {
                (items.into_iter()).try_for_each(|item| take(item, source.at_line(line)))?
            }
            Some(Ok(value)) => take(value, source.at_line(line))?,
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Any)
    }
}

struct Any;

macro_rules! visit_cells {
    ($($method:ident: $kind:ty),*) => {$(
        fn $method<E>(self, value: $kind) -> Result<Json, E> {
            Ok(Json::Cell(value.to_string()))
        }
    )*};
}

impl<'de> Visitor<'de> for Any {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_cells!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Cell(String::new()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Cell(text.trim().to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Json, A::Error> {
        let members = std::iter::from_fn(|| members.next_entry().transpose());
        members.collect::<Result<_, _>>().map(Json::Object)
    }
}
