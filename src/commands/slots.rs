//! `pusch slots`.

use crate::input::{RangeArgs, ReceiverArgs, ScenarioArgs};
use crate::output::{self, Format};
use crate::{Result, Status};

/// List what is transmitted in each slot, configured grants too
#[derive(clap::Args)]
#[command(
    mut_arg("from", |from| from.required(true)),
    mut_arg("to", |to| to.required(true)),
    after_help = "\
Examples:
  pusch slots examples/configured-grant-type1.yaml --from 0.0 --to 1.19
  pusch slots scenario.yaml --from 1023.0 --to 0.19 --format csv"
)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    range: RangeArgs,
    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    receiver: ReceiverArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.receiver.apply(self.scenario.read()?)?;
        let range = self.range.ends().unwrap_or_default();
        let (format, out) = (self.format.into(), output::stdout());
        let summary = pusch_report::slots(&scenario, range, format, out, output::note)?;
        Ok(output::summarize(summary))
    }
}
