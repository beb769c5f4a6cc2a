//! `pusch resolve`.

use pusch_model::Resolver;

use crate::input::ScenarioArgs;
use crate::output::{Format, Printer};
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
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.scenario.read()?;
        if !scenario.events.is_empty() {
            note!("note: each grant is resolved on its own; events take effect in `pusch slots`");
        }
        let mut resolver = Resolver::new(&scenario.cell, &scenario.ues)?;
        let mut printer = Printer::for_grants(self.format)?;
        for (index, grant) in scenario.grants.iter().enumerate() {
            printer.grant(index, grant.rnti, resolver.resolve(grant).iter())?;
        }
        Ok(printer.finish()?)
    }
}
