//! CSV as spreadsheets save it: any usual separator, with titles, comments and empty rows.

use std::collections::{BTreeSet, HashSet};

use crate::error::quote;
use crate::{Error, Location, Result, Source, key, mapping};

/// The header must be among this many first lines.
pub const MAX_TITLE_LINES: usize = 100;

const SEPARATORS: [u8; 4] = *b",;\t|";

/// The rows beneath a header. Columns that the caller does not know are passed over.
pub struct Sheet<'a> {
    header: Location,
    /// The text from the header on.
    body: &'a str,
    reader: csv::Reader<&'a [u8]>,
    record: csv::StringRecord,
    /// For each column of the file, the name that the caller knows it by.
    columns: Vec<Option<&'static str>>,
    others: Vec<String>,
}

/// One row: the name and the trimmed text of each known column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The row's line.
    pub location: Location,
    /// The cells, in the file's order.
    pub cells: Vec<(&'static str, String)>,
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// A cell without the padding, quotes and marks that keep a spreadsheet from changing it.
fn cleaned(cell: &str) -> &str {
    let cell = cell.trim();
    let quoted = cell
        .trim_start_matches('=')
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    quoted.unwrap_or(cell).trim_matches('\'').trim()
}

/// Whether a cell is a spreadsheet's `#N/A`, `#DIV/0!` or `####`, which starts no comment.
fn is_error(cell: &str) -> bool {
    pattern!(r"^#(?:[A-Z/0]+[!?]|N/[AVD]|#{3,})$").is_match(cell)
}

fn known_as(cell: &str, known: &[&'static str]) -> Option<&'static str> {
    known
        .iter()
        .copied()
        .find(|name| key::same(name, cleaned(cell).trim_start_matches('#')))
}

impl<'a> Sheet<'a> {
    /// Finds the header: the line, and the separator, that give the most `known` column names.
    pub fn new(source: &'a Source, known: &[&'static str]) -> Result<Self> {
        const LONGEST_HEADER: usize = 1 << 16;
        if source.text().trim().is_empty() {
            return Err(source.at_line(0).error("is empty: no header and no row"));
        }
        let (mut best, mut most, mut offset) = (None, 0, 0);
        // The first line that would pass for a header, were there no better one.
        let mut first_header = None;
        let lines = source.text().split_inclusive('\n');
        for (number, line) in (1..).zip(lines.take(MAX_TITLE_LINES)) {
            for separator in SEPARATORS
                .into_iter()
                .filter(|_| line.len() <= LONGEST_HEADER)
            {
                let cells = reader(line, separator)
                    .into_records()
                    .next()
                    .and_then(|cells| cells.ok())
                    .unwrap_or_default();
                let count = cells
                    .iter()
                    .filter_map(|cell| known_as(cell, known))
                    .count();
                if count > most {
                    (best, most) = (Some((number, offset, separator)), count);
                }
                if count >= 2 && 2 * count > cells.len() && !line.trim_start().starts_with('#') {
                    first_header.get_or_insert(number);
                }
            }
            offset += line.len();
        }
        let Some((line, offset, separator)) = best else {
            return Err(source.at_line(0).error(format!(
                "has no header in its first {MAX_TITLE_LINES} lines: a row that names columns among {}",
                known.join(", ")
            )));
        };
        if let Some(first) = first_header.filter(|&first| first < line) {
            return Err(source.at_line(line).error(format!(
                "this header follows another, in line {first}; give each table a file of its own"
            )));
        }
        let mut sheet = Self {
            header: source.at_line(line),
            body: &source.text()[offset..],
            reader: reader(&source.text()[offset..], separator),
            record: csv::StringRecord::new(),
            columns: Vec::new(),
            others: Vec::new(),
        };
        sheet.advance()?;
        let (header, mut seen) = (sheet.record.clone(), HashSet::new());
        for cell in &header {
            let (known, text) = (known_as(cell, known), cleaned(cell));
            let name = known.unwrap_or(text);
            if !name.is_empty() && !seen.insert(key::normalise(name)) {
                let problem = format!("the column {} is there twice", quote(name));
                return Err(sheet.header.error(problem));
            }
            if known.is_none() && !text.is_empty() {
                sheet.others.push(text.to_owned());
            }
            sheet.columns.push(known);
        }
        if header.iter().any(|name| cleaned(name).is_empty()) {
            // Spreadsheets save empty columns, which are not worth a word.
            let mut filled = BTreeSet::new();
            for row in reader(sheet.body, separator).into_records().flatten() {
                let cells = row.iter().zip(&header).enumerate();
                let is_lost = |(cell, name)| !cleaned(cell).is_empty() && cleaned(name).is_empty();
                filled.extend(cells.filter_map(|(index, pair)| is_lost(pair).then_some(index + 1)));
            }
            let named = |number| format!("unnamed column {number}");
            sheet.others.extend(filled.into_iter().map(named));
        }
        Ok(sheet)
    }

    /// Whether the file has the known column `name`.
    pub fn has(&self, name: &str) -> bool {
        self.columns.iter().flatten().any(|&column| column == name)
    }

    /// The names of the columns that are passed over.
    pub fn other_columns(&self) -> &[String] {
        &self.others
    }

    /// The header's line.
    pub fn header(&self) -> &Location {
        &self.header
    }

    /// Fails unless the file has the column `name`.
    pub fn require(&self, name: &str) -> Result<()> {
        if self.has(name) {
            return Ok(());
        }
        let near = key::closest(name, self.others.iter().map(String::as_str));
        let hint = near
            .map(|near| format!("; is {} meant to be it?", quote(near)))
            .unwrap_or_default();
        Err(self
            .header
            .error(format!("the column `{name}` is missing{hint}")))
    }

    fn advance(&mut self) -> Result<bool> {
        self.reader
            .read_record(&mut self.record)
            .map_err(|cause| self.header.error(format!("not valid CSV: {cause}")))
    }

    fn next_row(&mut self) -> Result<Option<Row>> {
        while self.advance()? {
            let cells = || self.record.iter().map(cleaned);
            let repeats_header = cells()
                .zip(&self.columns)
                .all(|(cell, name)| name.is_none_or(|name| key::same(name, cell)));
            let is_comment = cells().next().is_some_and(|cell| {
                cell.starts_with('#') && (self.record.len() < self.columns.len() || !is_error(cell))
            });
            if is_comment
                || cells().all(str::is_empty)
                || (repeats_header && self.record.len() == self.columns.len())
            {
                continue;
            }
            // The reader stands after the row's line end, unless the file has none.
            let position = self.reader.position();
            let has_line_end =
                self.body.as_bytes().get(position.byte() as usize - 1) == Some(&b'\n');
            let line = position.line() as usize - usize::from(has_line_end);
            let location = self
                .header
                .at_line(self.header.line().unwrap_or(1) - 1 + line);
            if cells()
                .skip(self.columns.len())
                .any(|cell| !cell.is_empty())
            {
                let counts = format!(
                    "{} cells, but the header has {}",
                    self.record.len(),
                    self.columns.len()
                );
                return Err(location.error(format!(
                    "this row has {counts}; is there a separator inside a number?"
                )));
            }
            let named = self
                .columns
                .iter()
                .zip(cells().chain(std::iter::repeat("")));
            let cells = named
                .filter_map(|(name, cell)| Some(((*name)?, cell.to_owned())))
                .collect();
            return Ok(Some(Row { location, cells }));
        }
        Ok(None)
    }
}

impl Iterator for Sheet<'_> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}

impl Row {
    /// The text in the column `name`; empty if there is no such column.
    pub fn text(&self, name: &str) -> &str {
        self.cells
            .iter()
            .find(|(column, _)| *column == name)
            .map_or("", |(_, text)| text)
    }

    /// The whole number in the column `name`, which must be within `range`.
    pub fn number<T>(&self, name: &str, range: std::ops::RangeInclusive<T>) -> Result<T>
    where
        T: TryFrom<i64> + PartialOrd + std::fmt::Display,
    {
        let number = integer(self.text(name)).and_then(|number| T::try_from(number).ok());
        let allowed = || format!("a whole number from {} to {}", range.start(), range.end());
        number
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.expected(name, allowed()))
    }

    /// An error that shows the cell in the column `name` and says what is `allowed` there.
    pub fn expected(&self, name: &str, allowed: impl std::fmt::Display) -> Error {
        let found = Some(self.text(name))
            .filter(|text| !text.is_empty())
            .map_or("nothing".to_owned(), quote);
        self.location
            .error(format!("found {found}, expected {allowed}"))
            .in_key(name)
    }
}

/// A whole number as a cell may hold it: `12`, `0x0c`, `12.0`, `12,00` or `1.2e+01`. `1,480` and
/// `1.000` are none, since their marks may part thousands.
pub fn integer(text: &str) -> Option<i64> {
    mapping::integer(text).or_else(|| {
        let text = text.trim();
        let is_float = pattern!(r"^-?[0-9]+(?:[.,](?:0|00|0{4,})|(?:[.,][0-9]+)?[eE][+-]?[0-9]+)$");
        let number: f64 = is_float
            .find(text)?
            .as_str()
            .replace(',', ".")
            .parse()
            .ok()?;
        (number.fract() == 0.0 && number.abs() <= u32::MAX.into()).then_some(number as i64)
    })
}

/// A truth value as a cell may hold it: `true`, `TRUE`, `1`, `yes` and their opposites.
pub fn truth(text: &str) -> Option<bool> {
    mapping::truth(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Result<Vec<(usize, u8, u8)>> {
        let source = Source::new("f", text);
        let sheet = Sheet::new(&source, &["n_prb", "mcs"])?;
        sheet.require("n_prb")?;
        let read = |row: Row| {
            Ok((
                row.location.line().unwrap(),
                row.number("n_prb", 1..=99)?,
                row.number("mcs", 0..=31)?,
            ))
        };
        sheet.map(|row| read(row?)).collect()
    }

    #[test]
    fn titles_separators_and_empty_rows_are_passed_over() {
        let saved = "sep=;\nmcs;\n\n\"N PRB\";note; MCS \n;;\n24;\"a;b\";9,0\n\n\n0x10;;3";
        assert_eq!(rows(saved).unwrap(), [(6, 24, 9), (9, 16, 3)]);
    }

    #[test]
    fn a_number_may_be_saved_as_a_float_if_it_is_whole() {
        for saved in [
            "24,0",
            "24.000000",
            "2.4E+01",
            "2,40E+01",
            "2.400000000000000000e+01",
        ] {
            assert_eq!(integer(saved), Some(24), "{saved}");
        }
        for saved in ["24.000", "24,5", "2.45e1", "1e99", "inf", "e1"] {
            assert_eq!(integer(saved), None, "{saved}");
        }
    }

    #[test]
    fn a_spreadsheets_error_is_no_comment() {
        assert_eq!(rows("n_prb,mcs\n#1,2\n# a, b\n3,4").unwrap(), [(4, 3, 4)]);
        for cell in ["#DIV/0!", "#N/A", "#NAME?", "#####"] {
            let message = rows(&format!("n_prb,mcs\n{cell},2"))
                .unwrap_err()
                .to_string();
            assert!(
                message.starts_with(&format!("f:2: n_prb: found `{cell}`")),
                "{message}"
            );
        }
    }

    #[test]
    fn faults_name_their_line_and_column() {
        let message = |text| rows(text).unwrap_err().to_string();
        assert_eq!(
            message("n_prb,mcs\n1,2\n1,32\n"),
            "f:3: mcs: found `32`, expected a whole number from 0 to 31"
        );
        assert!(message("n_prb,mcs\n1,2,3\n").contains("3 cells, but the header has 2"));
        assert!(message("n_pbr,mcs\n").contains("is `n_pbr` meant to be it?"));
        assert!(message("mcs,n_prb,MCS\n").contains("twice"));
        assert!(message("1,2\n").contains("no header"));
    }
}
