//! `pusch timeline`.

use std::path::{Path, PathBuf};

use pusch_report::Timelines;

use crate::input::{GrantArgs, RangeArgs, ScenarioArgs};
use crate::{Result, Status, files, output};

/// Draw grants, or a range of slots, symbol by symbol
#[derive(clap::Args)]
#[command(
    mut_arg("from", |from| from.conflicts_with("grant")),
    after_help = "\
Examples:
  pusch timeline examples/type-b.yaml
  pusch timeline examples/dmrs-bundling.yaml --grant 0 --svg windows.svg
  pusch timeline examples/configured-grant-type1.yaml --from 0.0 --to 0.19"
)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    grants: GrantArgs,
    #[command(flatten)]
    range: RangeArgs,
    /// Write a picture here in place of the text; - is standard output
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    svg: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let file = self.svg.as_deref().filter(|path| *path != Path::new("-"));
        files::keep_apart(self.scenario.paths(), file.map(|path| ("--svg", path)))?;
        let scenario = self.scenario.read()?;
        let timelines = match self.range.ends() {
            Some(range) => Timelines::of_slots(&scenario, range, output::note)?,
            None => Timelines::of_grants(&scenario, &self.grants.grant, output::note)?,
        };
        match file {
            Some(path) => files::write(path, timelines.to_svg())?,
            None if self.svg.is_some() => _ = super::print(timelines.to_svg())?,
            None => timelines.write_text(output::width(), output::coloured_stdout())?,
        }
        Ok(timelines.outcome().into())
    }
}
