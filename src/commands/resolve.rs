//! `pusch resolve`.

use crate::input::{ReceiverArgs, ScenarioArgs};
use crate::output::{self, Format};
use crate::{Result, Status};

/// Resolve each grant with the golden model
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pusch resolve examples/type-b.yaml
  pusch resolve grants.yaml --rrc sib1.txt --rrc setup.txt --format jsonl")]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    receiver: ReceiverArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.receiver.apply(self.scenario.read()?)?;
        let (format, out) = (self.format.into(), output::stdout());
        let summary = pusch_report::resolve(&scenario, format, out, output::note)?;
        Ok(output::summarize(summary))
    }
}
