//! Reads a user's results, in JSON Lines or CSV.

use std::collections::BTreeSet;
use std::rc::Rc;

use pusch_model::{Occasion, Transmission};
use pusch_scenario::sheet::Sheet;
use pusch_scenario::{Location, Result, Source, key};
use serde_json::Value as Json;

use super::cells::Cells;
use crate::output::{Field, csv_row, occasion_fields, transmission_fields};

/// A line or a row.
pub struct Entry {
    pub location: Location,
    pub cells: Cells,
    /// The list `occasions`, if it has one.
    pub occasions: Option<Vec<Cells>>,
}

impl Entry {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.cells.text(name)
    }
}

/// Reads entries, and remembers the fields that it does not know.
pub struct Theirs {
    known: Vec<&'static str>,
    passed_over: BTreeSet<String>,
    /// The fields of the latest result, and of the latest occasion.
    latest: [Rc<[&'static str]>; 2],
}

fn names(fields: impl IntoIterator<Item = Field>) -> Vec<&'static str> {
    fields.into_iter().map(|(name, _)| name).collect()
}

/// The names of an occasion's fields.
pub fn occasion_names() -> Vec<&'static str> {
    names(occasion_fields(&Occasion::default()))
}

impl Theirs {
    /// Results with the fields of `pusch resolve`.
    pub fn of_grants(source: &Source) -> Result<Vec<Entry>> {
        Self::read(source, names(csv_row(0, 0, None, None)))
    }

    /// Results with the fields of `pusch slots`.
    pub fn of_slots(source: &Source) -> Result<Vec<Entry>> {
        Self::read(source, names(transmission_fields(&Transmission::default())))
    }

    fn read(source: &Source, known: Vec<&'static str>) -> Result<Vec<Entry>> {
        let mut theirs = Self {
            known,
            passed_over: BTreeSet::new(),
            latest: Default::default(),
        };
        let is_json = source
            .text()
            .lines()
            .take(10)
            .any(|line| line.trim_start().starts_with('{') || line.trim() == "[")
            || source.text().trim_start().starts_with("[{");
        let entries = if is_json {
            theirs.json(source)?
        } else {
            theirs.csv(source)?
        };
        if !theirs.passed_over.is_empty() {
            let names: Vec<String> = theirs
                .passed_over
                .iter()
                .take(20)
                .map(|name| format!("{name:.40}").escape_debug().to_string())
                .collect();
            note!(
                "note: not compared, since results have no such fields: {}",
                names.join(", ")
            );
        }
        Ok(entries)
    }

    /// Notes a field that results do not have. One that is a slip of the pen is an error.
    fn pass_over(&mut self, name: &str, location: &Location) -> Result<()> {
        // Short names such as `ta` and `k2` lie near ours by chance.
        const SHORTEST_SLIP: usize = 5;
        if !self.passed_over.insert(name.to_owned()) || name.len() < SHORTEST_SLIP {
            return Ok(());
        }
        let near = key::closest(name, self.known.iter().copied().chain(["occasions"]));
        match near.filter(|near| near.len().abs_diff(name.len()) <= 1) {
            Some(near) => Err(location.error(format!(
                "unknown field `{}`; did you mean `{near}`?",
                name.escape_debug()
            ))),
            None => Ok(()),
        }
    }

    fn csv(&mut self, source: &Source) -> Result<Vec<Entry>> {
        let sheet = Sheet::new(source, &self.known)?;
        sheet
            .other_columns()
            .iter()
            .try_for_each(|name| self.pass_over(name, sheet.header()))?;
        sheet
            .map(|row| {
                row.map(|row| Entry {
                    location: row.location,
                    cells: Cells::new(&row.cells, &mut self.latest[0]),
                    occasions: None,
                })
            })
            .collect()
    }

    fn json(&mut self, source: &Source) -> Result<Vec<Entry>> {
        let is_comment = |line: &str| {
            ["#", "//"]
                .iter()
                .any(|mark| line.trim_start().starts_with(mark))
        };
        let lines = source.text().split_inclusive('\n');
        let text: String = lines
            .map(|line| if is_comment(line) { "\n" } else { line })
            .collect();
        let mut values = serde_json::Deserializer::from_str(&text).into_iter::<Json>();
        let (mut entries, mut line, mut counted) = (Vec::new(), 1, 0);
        loop {
            let start = text.len() - text[values.byte_offset()..].trim_start().len();
            line += text[counted..start].matches('\n').count();
            counted = start;
            let location = source.at_line(line);
            match values.next() {
                None => return Ok(entries),
                Some(Err(cause)) => {
                    return Err(source
                        .at_line(cause.line())
                        .error(format!("not valid JSON: {cause}")));
                }
                Some(Ok(Json::Array(items))) => {
                    for item in &items {
                        entries.push(self.entry(item, &location)?);
                    }
                }
                Some(Ok(value)) => entries.push(self.entry(&value, &location)?),
            }
        }
    }

    fn entry(&mut self, value: &Json, location: &Location) -> Result<Entry> {
        let listed = value
            .as_object()
            .into_iter()
            .flatten()
            .find(|(name, _)| key::same(name, "occasions"));
        let occasions = match listed {
            Some((_, Json::Array(items))) => Some(
                items
                    .iter()
                    .map(|item| self.cells(item, location, true))
                    .collect::<Result<_>>()?,
            ),
            Some((_, Json::Null)) | None => None,
            Some(_) => return Err(location.error("must be a list").in_key("occasions")),
        };
        Ok(Entry {
            location: location.clone(),
            cells: self.cells(value, location, false)?,
            occasions,
        })
    }

    fn cells(&mut self, value: &Json, location: &Location, is_occasion: bool) -> Result<Cells> {
        let members = value
            .as_object()
            .ok_or_else(|| location.error("a result or an occasion must be a JSON object"))?;
        let mut cells = Vec::new();
        for (name, value) in members {
            let exact = self.known.iter().find(|known| *known == name);
            match exact.or_else(|| self.known.iter().find(|known| key::same(known, name))) {
                Some(&known) => cells.push((known, cell_text(value))),
                None if key::same(name, "occasions") => {}
                None => self.pass_over(name, location)?,
            }
        }
        Ok(Cells::new(
            &cells,
            &mut self.latest[usize::from(is_occasion)],
        ))
    }
}

fn cell_text(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => text.trim().to_owned(),
        Json::Array(items) => items.iter().map(cell_text).collect::<Vec<_>>().join(" "),
        // An `error`, with or without its code.
        Json::Object(members) => members.get("code").map_or("true".to_owned(), cell_text),
        Json::Bool(_) | Json::Number(_) => value.to_string(),
    }
}
