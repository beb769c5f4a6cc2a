//! `pusch tbs`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ValueHint, value_parser};
use pusch_model::{McsTable, Size, TbsInput};
use pusch_scenario::sheet::{self, Row, Sheet};
use pusch_scenario::{Source, key};

use crate::output::{self, Format, Value};
use crate::{Result, Status};

const X_OVERHEADS: [u8; 4] = [0, 6, 12, 18];
const SLOT_COUNTS: [u8; 4] = [1, 2, 4, 8];
/// The resource elements of a PRB in one slot.
const RE_PER_PRB: u8 = 168;

/// Compute one transport block size, or one for each row of a CSV file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pusch tbs --mcs 9 --prb 24 --symbols 14
  pusch tbs --mcs-table qam256 --mcs 27 --prb 273 --symbols 14 --dmrs-re 24 --layers 4
  pusch tbs --batch sizes.csv")]
pub struct Args {
    /// A CSV file with the columns mcs_table, mcs, n_prb, n_symbols, n_dmrs_re_per_prb,
    /// x_overhead, layers and, optionally, qm (1 selects pi/2-BPSK); - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "One")]
    batch: Option<PathBuf>,
    #[command(flatten)]
    one: One,
    /// How to print [default: the size alone; csv for --batch]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
}

#[derive(clap::Args)]
struct One {
    /// The MCS index
    #[arg(long, required_unless_present = "batch", value_parser = value_parser!(u8).range(0..=31))]
    mcs: Option<u8>,
    /// The PRBs allocated
    #[arg(long, alias = "n-prb", required_unless_present = "batch", value_parser = value_parser!(u16).range(1..=275))]
    prb: Option<u16>,
    /// The symbols allocated, DM-RS included
    #[arg(long, alias = "n-symbols", required_unless_present = "batch", value_parser = value_parser!(u8).range(1..=14))]
    symbols: Option<u8>,
    /// The MCS table
    #[arg(long, alias = "table", default_value = "qam64", ignore_case = true,
        value_parser = PossibleValuesParser::new(McsTable::ALL.map(McsTable::name)).map(|name| mcs_table(&name).unwrap_or_default()))]
    mcs_table: McsTable,
    /// DM-RS resource elements in a PRB, CDM groups without data included
    #[arg(long, alias = "n-dmrs-re-per-prb", default_value_t = 12, value_parser = value_parser!(u8).range(0..=i64::from(RE_PER_PRB)))]
    dmrs_re: u8,
    /// xOverhead
    #[arg(long, default_value = "0", value_parser = among(&X_OVERHEADS))]
    x_overhead: u8,
    /// The layers
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..=4))]
    layers: u8,
    /// The slots of TB processing over multiple slots
    #[arg(long, default_value = "1", value_parser = among(&SLOT_COUNTS))]
    slots: u8,
    /// tp-pi2BPSK is configured
    #[arg(long)]
    pi2_bpsk: bool,
}

fn among(values: &'static [u8]) -> impl Fn(&str) -> std::result::Result<u8, String> + Clone {
    move |text| {
        let value = values
            .iter()
            .find(|&&value| sheet::integer(text) == Some(value.into()));
        value.copied().ok_or_else(|| format!("one of {values:?}"))
    }
}

fn mcs_table(name: &str) -> Option<McsTable> {
    McsTable::ALL
        .into_iter()
        .find(|table| key::same(table.name(), name))
}

impl Args {
    pub fn run(self) -> Result<Status> {
        match &self.batch {
            Some(path) => batch(path, self.format.unwrap_or(Format::Csv)),
            None => single(&self.one, self.format.unwrap_or(Format::Table)),
        }
    }
}

const NEEDED: [&str; 7] = [
    "mcs_table",
    "mcs",
    "n_prb",
    "n_symbols",
    "n_dmrs_re_per_prb",
    "x_overhead",
    "layers",
];

/// The modulation order, and the code rate times 2048.
fn modulation(input: &TbsInput) -> (u8, Option<u16>) {
    input.mcs_table.rows()[usize::from(input.mcs)].get(input.pi2_bpsk)
}

fn columns(input: &TbsInput, with_qm: bool, size: Option<Size>) -> Vec<(&'static str, Value)> {
    let given: [Value; 7] = [
        input.mcs_table.name().into(),
        input.mcs.into(),
        input.prbs.into(),
        input.symbols.into(),
        input.dmrs_re_per_prb.into(),
        input.x_overhead.into(),
        input.layers.into(),
    ];
    let qm = with_qm.then(|| ("qm", modulation(input).0.into()));
    NEEDED
        .into_iter()
        .zip(given)
        .chain(qm)
        .chain(output::size_fields(size))
        .collect()
}

fn single(one: &One, format: Format) -> Result<Status> {
    let mut input = TbsInput::default();
    input.mcs_table = one.mcs_table;
    input.mcs = one.mcs.unwrap_or_default();
    input.pi2_bpsk = one.pi2_bpsk;
    input.prbs = one.prb.unwrap_or_default();
    input.symbols = one.symbols.unwrap_or_default();
    input.dmrs_re_per_prb = one.dmrs_re;
    input.x_overhead = one.x_overhead;
    input.layers = one.layers;
    input.slots = one.slots;
    let size = match pusch_model::tbs(&input) {
        Ok(size) => size,
        Err(error) => {
            note!("refused: {}: {error}", error.code.name());
            return Ok(Status::Refused);
        }
    };
    if format != Format::Table {
        return print_rows(format, true, &[(input, Some(size))]);
    }
    writeln!(std::io::stdout(), "{}", size.tbs)?;
    let (qm, rate_x2048) = modulation(&input);
    note!(
        "bits, from {} with Qm {qm}, rate {}/1024 and {} DM-RS REs a PRB; base graph {}, {}",
        input.mcs_table.name(),
        f32::from(rate_x2048.unwrap_or(0)) / 2.0,
        input.dmrs_re_per_prb,
        size.base_graph,
        output::count(size.code_blocks.into(), "code block"),
    );
    Ok(Status::Fine)
}

fn read_row(row: &Row) -> pusch_scenario::Result<TbsInput> {
    let mut input = TbsInput::default();
    let tables = || format!("one of {}", McsTable::ALL.map(McsTable::name).join(", "));
    input.mcs_table =
        mcs_table(row.text("mcs_table")).ok_or_else(|| row.expected("mcs_table", tables()))?;
    input.mcs = row.number("mcs", 0..=31)?;
    input.prbs = row.number("n_prb", 1..=275)?;
    input.symbols = row.number("n_symbols", 1..=14)?;
    input.dmrs_re_per_prb = row.number("n_dmrs_re_per_prb", 0..=RE_PER_PRB)?;
    let overhead = row.text("x_overhead").trim_start_matches("xoh");
    input.x_overhead =
        among(&X_OVERHEADS)(overhead).map_err(|allowed| row.expected("x_overhead", allowed))?;
    input.layers = row.number("layers", 1..=4)?;
    if !row.text("qm").is_empty() {
        let qm = row.number("qm", 1..=8)?;
        input.pi2_bpsk = qm == 1;
        if qm != modulation(&input).0 {
            note!(
                "warning: {}",
                row.expected(
                    "qm",
                    format_args!(
                        "{}, which the table gives and which is used",
                        modulation(&input).0
                    )
                )
            );
        }
    }
    Ok(input)
}

fn batch(path: &Path, format: Format) -> Result<Status> {
    let source = Source::open(path)?;
    let sheet = Sheet::new(&source, &[&NEEDED[..], &["qm"]].concat())?;
    NEEDED.iter().try_for_each(|name| sheet.require(name))?;
    let with_qm = sheet.has("qm");
    let mut status = Status::Fine;
    // Every row is read first, so that a bad file prints nothing.
    let mut results = Vec::new();
    for row in sheet {
        let row = row?;
        let input = read_row(&row)?;
        let size = pusch_model::tbs(&input).inspect_err(|error| {
            note!(
                "refused: {}",
                row.location
                    .error(format!("{}: {error}", error.code.name()))
            );
            status = Status::Refused;
        });
        results.push((input, size.ok()));
    }
    if results.is_empty() {
        note!(
            "warning: {}",
            source.at_line(0).error("has no row beneath its header")
        );
    }
    print_rows(format, with_qm, &results)?;
    Ok(status)
}

fn print_rows(
    format: Format,
    with_qm: bool,
    results: &[(TbsInput, Option<Size>)],
) -> Result<Status> {
    let mut out = output::stdout();
    let names: Vec<&str> = columns(&TbsInput::default(), with_qm, None)
        .iter()
        .map(|(name, _)| *name)
        .collect();
    match format {
        Format::Csv => writeln!(out, "{}", names.join(","))?,
        Format::Table => writeln!(
            out,
            "{}",
            output::aligned(names.iter().map(|name| (*name, name)))
        )?,
        Format::Jsonl => {}
    }
    for (input, size) in results {
        let fields = columns(input, with_qm, *size);
        match format {
            Format::Csv => output::csv_line(&mut out, fields)?,
            Format::Jsonl => output::json_line(&mut out, fields)?,
            Format::Table => writeln!(out, "{}", output::aligned(fields.into_iter()))?,
        }
    }
    out.flush()?;
    Ok(Status::Fine)
}
