//! `pusch compare`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use pusch_report::CompareOptions;
use pusch_scenario::Source;

use crate::input::{RangeArgs, ReceiverArgs, ScenarioArgs};
use crate::{Result, Status, output};

/// Check your own results against the model's
#[derive(clap::Args)]
#[command(after_help = "\
RESULTS has any of the fields that `resolve` prints (with --from and --to, that `slots` prints).
The exit status is 0 when all agree and 3 when any differ.

Examples:
  pusch compare scenario.yaml mine.csv
  my-scheduler | pusch compare scenario.yaml - --from 0.0 --to 9.19")]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Your results, in JSON Lines or CSV; - is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    results: PathBuf,
    #[command(flatten)]
    range: RangeArgs,
    /// Pass over the grants or slots that RESULTS does not mention
    #[arg(long)]
    partial: bool,
    /// How many differences to name
    #[arg(long, value_name = "N", default_value_t = CompareOptions::default().limit)]
    limit: usize,
    #[command(flatten)]
    receiver: ReceiverArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        if self.results == Path::new("-") && self.scenario.scenario == self.results {
            return Err("standard input can be the scenario or the results, not both".into());
        }
        let scenario = self.receiver.apply(self.scenario.read()?)?;
        let source = Source::open(&self.results)?;
        let mut options = CompareOptions::default();
        options.range = self.range.ends();
        options.partial = self.partial;
        options.limit = self.limit;
        let comparison = pusch_report::compare(&scenario, &source, &options, output::note)?;
        let mut out = output::stdout();
        let printed = (comparison.first.iter()).try_for_each(|line| writeln!(out, "{line}"));
        match printed.and_then(|()| out.flush()) {
            // A closed pipe hides no difference.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(error.into()),
            _ => note!("{comparison}"),
        }
        Ok(comparison.outcome().into())
    }
}
