//! `pusch explain`.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use pusch_model::{Error, Grant, Pusch, Step};
use pusch_scenario::kind_name;

use crate::input::{GrantArgs, ScenarioArgs};
use crate::output::{self, table};
use crate::timeline::{Timeline, terminal};
use crate::{Result, Status};

const HEADING: Style = Style::new().bold();
const CLAUSE: Style = Style::new().dimmed();
const WARNING: Style = AnsiColor::Yellow.on_default();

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
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.scenario.read()?;
        let mut out = output::coloured_stdout();
        let (mut status, mut drew) = (Status::Fine, false);
        self.grants.for_each(&scenario, |resolver, index, grant| {
            let (steps, resolution) = resolver.explain(grant);
            let results = resolution.to_vec();
            write_steps(&mut out, index, grant, &steps)?;
            write_results(&mut out, index, grant, &results)?;
            if results.iter().any(|result| result.is_err()) {
                status = Status::Refused;
            }
            let accepted: Vec<Pusch> = results.into_iter().flatten().collect();
            if let Some(timeline) = Timeline::of_grant(resolver, index, grant, &accepted)? {
                terminal::draw(&mut out, &timeline)?;
                drew = true;
            }
            Ok(())
        })?;
        if drew {
            terminal::legend(&mut out)?;
        }
        out.flush()?;
        Ok(status)
    }
}

fn write_steps(
    out: &mut impl Write,
    index: usize,
    grant: &Grant,
    steps: &[Step],
) -> io::Result<()> {
    let (kind, rnti, sfn, slot) = (kind_name(grant.kind), grant.rnti, grant.sfn, grant.slot);
    writeln!(
        out,
        "{HEADING}grant {index}: {kind} for RNTI {rnti:#06x} in slot {sfn}.{slot}{HEADING:#}"
    )?;
    for stage in steps.chunk_by(|step, next| step.stage == next.stage) {
        writeln!(
            out,
            "\n{HEADING}{}{HEADING:#}",
            stage[0].stage.replace('_', " ")
        )?;
        for step in stage {
            writeln!(out, "  {}  {CLAUSE}[{}]{CLAUSE:#}", step.text, step.clause)?;
        }
    }
    writeln!(out)
}

fn write_results(
    out: &mut impl Write,
    index: usize,
    grant: &Grant,
    results: &[std::result::Result<Pusch, Error>],
) -> io::Result<()> {
    if results.iter().any(|result| result.is_ok()) {
        table::header(out)?;
    }
    for result in results {
        table::result(out, index, grant.rnti, result.as_ref())?;
    }
    for warning in results.iter().flatten().flat_map(|pusch| &pusch.warnings) {
        writeln!(
            out,
            "{WARNING}warning{WARNING:#}: {}: {warning}",
            warning.code.name()
        )?;
    }
    writeln!(out)
}
