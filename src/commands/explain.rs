//! `pusch explain`.

use crate::input::{GrantArgs, ReceiverArgs, ScenarioArgs};
use crate::{Result, Status, output};

/// Show how a grant is resolved, step by step, with the values and the clauses
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pusch explain examples/type-b.yaml
  pusch explain grants.yaml --rrc gnb.log --grant 3")]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    grants: GrantArgs,
    #[command(flatten)]
    receiver: ReceiverArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.receiver.apply(self.scenario.read()?)?;
        let (out, width) = (output::coloured_stdout(), output::width());
        let grants = &self.grants.grant;
        Ok(pusch_report::explain(&scenario, grants, width, out, output::note)?.into())
    }
}
