//! `pusch compare`.

use std::io::Write;
use std::path::{Path, PathBuf};

use pusch_model::Resolver;
use pusch_scenario::Source;

use crate::compare::{Comparison, Theirs};
use crate::input::{RangeArgs, ScenarioArgs};
use crate::output::{self, count};
use crate::{Result, Status};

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
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        if self.results == Path::new("-") && self.scenario.scenario == self.results {
            return Err("standard input can be the scenario or the results, not both".into());
        }
        let scenario = self.scenario.read()?;
        let source = Source::open(&self.results)?;
        let mut comparison = Comparison::new(self.limit, self.partial);
        match self.range.ends() {
            Some((from, to)) => comparison.slots(
                super::slots::reports(&scenario, from, to)?,
                Theirs::of_slots(&source)?,
            )?,
            None => {
                let resolver = Resolver::new(&scenario.cell, &scenario.ues)?;
                comparison.grants(resolver, &scenario.grants, Theirs::of_grants(&source)?)?;
            }
        }
        if comparison.values == 0 && comparison.differences == 0 {
            return Err(source.at_line(0).error("has no value to compare").into());
        }
        let mut out = output::stdout();
        comparison
            .first
            .iter()
            .try_for_each(|difference| writeln!(out, "{difference}"))?;
        out.flush()?;
        note!(
            "{} compared, {}",
            count(comparison.values, "value"),
            count(comparison.differences, "difference")
        );
        Ok(if comparison.differences == 0 {
            Status::Fine
        } else {
            Status::Different
        })
    }
}
