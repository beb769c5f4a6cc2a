//! `pusch tbs`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ValueHint, value_parser};
use pusch_model::{McsTable, TbsInput};
use pusch_report::tbs;
use pusch_scenario::{Source, key, sheet};

use crate::output::{self, Format};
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
    /// x_overhead, layers and, optionally, slots and qm (1 selects pi/2-BPSK); - is standard input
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
        let (format, out) = (
            |usual| self.format.unwrap_or(usual).into(),
            output::stdout(),
        );
        let outcome = match &self.batch {
            Some(path) => tbs::batch(&Source::open(path)?, format(Format::Csv), out, output::note)?,
            None => tbs::one(&self.one.input(), format(Format::Table), out, output::note)?,
        };
        Ok(outcome.into())
    }
}

impl One {
    fn input(&self) -> TbsInput {
        let mut input = TbsInput::default();
        input.mcs_table = self.mcs_table;
        input.mcs = self.mcs.unwrap_or_default();
        input.pi2_bpsk = self.pi2_bpsk;
        input.prbs = self.prb.unwrap_or_default();
        input.symbols = self.symbols.unwrap_or_default();
        input.dmrs_re_per_prb = self.dmrs_re;
        input.x_overhead = self.x_overhead;
        input.layers = self.layers;
        input.slots = self.slots;
        input
    }
}
