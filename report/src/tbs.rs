//! Transport block sizes on their own: one, or one for each row of a CSV file.

use std::io::{self, Write};

use pusch_model::{McsTable, Size, TbsInput};
use pusch_scenario::sheet::{self, Row, Sheet};
use pusch_scenario::{Source, key};

use crate::columns::{Unknown, is_blank, misspelt};
use crate::note::refusal;
use crate::output::{Field, Value, aligned, csv_header, csv_line, json_line, size_fields};
use crate::{Format, Level, Note, Outcome, Result, count};

/// The columns that a batch must have.
const NEEDED: [&str; 7] = [
    "mcs_table",
    "mcs",
    "n_prb",
    "n_symbols",
    "n_dmrs_re_per_prb",
    "x_overhead",
    "layers",
];

/// The columns that bear on the size, and have a default.
const OPTIONAL: [&str; 3] = ["qm", "slots", "pi2_bpsk"];

/// The columns that follow from the others, and are checked against them.
const DERIVED: [&str; 5] = ["qm", "rate_x2048", "tbs", "base_graph", "code_blocks"];

/// A part of a name that shows which optional column it stands for.
const HINTS: [(&str, &str); 4] = [
    ("slots", "slots"),
    ("nslot", "slots"),
    ("tboms", "slots"),
    ("bpsk", "pi2_bpsk"),
];

/// Prints one size. As a [`Format::Table`] that is the number alone, and a note says where it
/// comes from.
pub fn one(
    input: &TbsInput,
    format: Format,
    mut out: impl Write,
    mut notes: impl FnMut(Note),
) -> Result<Outcome> {
    let size = match pusch_model::tbs(input) {
        Ok(size) => size,
        Err(error) => {
            notes(Level::Refusal.note(format!("{}: {error}", error.code.name())));
            return Ok(Outcome::Refused);
        }
    };
    if format != Format::Table {
        print(out, format, &["qm"], &[(*input, Some(size))])?;
        return Ok(Outcome::Fine);
    }
    writeln!(out, "{}", size.tbs)?;
    out.flush()?;
    let (qm, rate_x2048) = modulation(input);
    notes(Level::Caption.note(format!(
        "bits, from {} with Qm {qm}, rate {}/1024 and {} DM-RS REs a PRB; base graph {}, {}",
        input.mcs_table.name(),
        f32::from(rate_x2048.unwrap_or(0)) / 2.0,
        input.dmrs_re_per_prb,
        size.base_graph,
        count(size.code_blocks.into(), "code block"),
    )));
    Ok(Outcome::Fine)
}

/// Prints each row of a CSV file with its size. Nothing is printed if a row cannot be read, or if
/// there is none. docs/commands.md lists the columns.
pub fn batch(
    source: &Source,
    format: Format,
    out: impl Write,
    mut notes: impl FnMut(Note),
) -> Result<Outcome> {
    let sheet = Sheet::new(source, &[&NEEDED[..], &OPTIONAL, &DERIVED].concat())?;
    NEEDED.iter().try_for_each(|name| sheet.require(name))?;
    let (given, absent): (Vec<_>, Vec<_>) = OPTIONAL.iter().partition(|name| sheet.has(name));
    let unknown = unknown_columns(&sheet, &absent)?;
    if let Some(note) = unknown.note("not read, since a batch has no such columns") {
        notes(note);
    }
    let (mut results, mut outcome) = (Vec::new(), Outcome::Fine);
    for row in sheet {
        let row = row?;
        let input = read(&row)?;
        let size = pusch_model::tbs(&input).inspect_err(|error| {
            let line = row.location.line().unwrap_or_default();
            notes(refusal(format_args!("{}:{line}", source.name()), error));
            outcome = Outcome::Refused;
        });
        contradictions(&row, &input, size.ok()).for_each(&mut notes);
        results.push((input, size.ok()));
    }
    if results.is_empty() {
        let error = source.at_line(0).error("has no row beneath its header");
        return Err(error.into());
    }
    print(out, format, &given, &results)?;
    Ok(outcome)
}

/// The columns to pass over. It is an error if one seems to stand for a column that is `absent`,
/// whose default would then be taken.
fn unknown_columns(sheet: &Sheet, absent: &[&str]) -> Result<Unknown> {
    let mut unknown = Unknown::default();
    for name in sheet.other_columns() {
        let plain = key::normalise(name);
        let is_meant =
            |(part, meant): &&(&str, &str)| plain.contains(part) && absent.contains(meant);
        if let Some((_, meant)) = HINTS.iter().find(is_meant) {
            return Err(misspelt(name, meant, sheet.header()).into());
        }
        unknown.add(name, absent, sheet.header())?;
    }
    Ok(unknown)
}

fn read(row: &Row) -> pusch_scenario::Result<TbsInput> {
    /// The resource elements of a PRB in one slot.
    const RE_PER_PRB: u8 = 168;
    let among = |name, text, values: [u8; 4]| {
        let is_given = |&value: &u8| sheet::integer(text) == Some(value.into());
        let allowed = || row.expected(name, format_args!("one of {values:?}"));
        values.into_iter().find(is_given).ok_or_else(allowed)
    };
    let given = |name| Some(row.text(name)).filter(|text| !is_blank(text));
    let is_table = |table: &McsTable| key::same(table.name(), row.text("mcs_table"));

    let mut input = TbsInput::default();
    input.mcs_table = McsTable::ALL.into_iter().find(is_table).ok_or_else(|| {
        let tables = McsTable::ALL.map(McsTable::name).join(", ");
        row.expected("mcs_table", format_args!("one of {tables}"))
    })?;
    input.mcs = row.number("mcs", 0..=31)?;
    input.prbs = row.number("n_prb", 1..=275)?;
    input.symbols = row.number("n_symbols", 1..=14)?;
    input.dmrs_re_per_prb = row.number("n_dmrs_re_per_prb", 0..=RE_PER_PRB)?;
    let overhead = row.text("x_overhead").trim_start_matches("xoh");
    input.x_overhead = among("x_overhead", overhead, [0, 6, 12, 18])?;
    input.layers = row.number("layers", 1..=4)?;
    if let Some(slots) = given("slots") {
        input.slots = among("slots", slots.trim_start_matches('n'), [1, 2, 4, 8])?;
    }
    if given("qm").is_some() {
        input.pi2_bpsk = row.number::<u8>("qm", 1..=8)? == 1;
    }
    if let Some(text) = given("pi2_bpsk") {
        let allowed = || row.expected("pi2_bpsk", "true or false");
        input.pi2_bpsk = sheet::truth(text).ok_or_else(allowed)?;
    }
    Ok(input)
}

/// Warns of each derived column whose value is not the one that the others give.
fn contradictions(row: &Row, input: &TbsInput, size: Option<Size>) -> impl Iterator<Item = Note> {
    let (qm, rate_x2048) = modulation(input);
    let of_mcs = [("qm", qm.into()), ("rate_x2048", rate_x2048.into())];
    let fields = of_mcs.map(|field| (field, true)).into_iter();
    let fields = fields.chain(size_fields(size).map(|field| (field, false)));
    fields.filter_map(move |((name, ours), is_of_mcs): (Field, bool)| {
        let (Value::Number(ours), text) = (ours, row.text(name)) else {
            return None;
        };
        if is_blank(text) || sheet::integer(text) == Some(ours as i64) {
            return None;
        }
        let (mcs, table) = (input.mcs, input.mcs_table.name());
        let reason = match is_of_mcs {
            true => format!("{ours}, which MCS {mcs} of {table} has and which is used"),
            false => format!("{ours}, which the other columns give"),
        };
        Some(Level::Warning.note(row.expected(name, reason)))
    })
}

/// The modulation order, and the code rate times 2048.
fn modulation(input: &TbsInput) -> (u8, Option<u16>) {
    input.mcs_table.rows()[usize::from(input.mcs)].get(input.pi2_bpsk)
}

/// A row as it is printed, with the optional columns that are `shown`.
fn fields(input: &TbsInput, shown: &[&str], size: Option<Size>) -> impl Iterator<Item = Field> {
    let needed: [Value; 7] = [
        input.mcs_table.name().into(),
        input.mcs.into(),
        input.prbs.into(),
        input.symbols.into(),
        input.dmrs_re_per_prb.into(),
        input.x_overhead.into(),
        input.layers.into(),
    ];
    let optional: [Value; 3] = [
        modulation(input).0.into(),
        input.slots.into(),
        input.pi2_bpsk.into(),
    ];
    let optional = OPTIONAL.into_iter().zip(optional);
    (NEEDED.into_iter().zip(needed))
        .chain(optional.filter(|(name, _)| shown.contains(name)))
        .chain(size_fields(size))
}

fn print(
    mut out: impl Write,
    format: Format,
    shown: &[&str],
    results: &[(TbsInput, Option<Size>)],
) -> io::Result<()> {
    let any = TbsInput::default();
    let titles = fields(&any, shown, None);
    match format {
        Format::Csv => csv_header(&mut out, titles)?,
        Format::Table => writeln!(out, "{}", aligned(titles.map(|(name, _)| (name, name))))?,
        Format::Jsonl => {}
    }
    for (input, size) in results {
        let fields = fields(input, shown, *size);
        match format {
            Format::Csv => csv_line(&mut out, fields)?,
            Format::Jsonl => json_line(&mut out, fields)?,
            Format::Table => writeln!(out, "{}", aligned(fields))?,
        }
    }
    out.flush()
}
