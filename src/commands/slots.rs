//! `pusch slots`.

use pusch_model::{SlotReport, SlotTime};
use pusch_scenario::Scenario;

use crate::input::{RangeArgs, ScenarioArgs};
use crate::output::{Format, Printer, count};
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
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.scenario.read()?;
        let (from, to) = self.range.ends().unwrap_or_default();
        let reports = reports(&scenario, from, to)?;
        let mut printer = Printer::for_slots(self.format)?;
        for report in reports {
            printer.slot(&report)?;
        }
        Ok(printer.finish()?)
    }
}

/// What the model lists in each slot from `from` to `to`. At the end it says what lay outside them.
pub fn reports(
    scenario: &Scenario,
    from: SlotTime,
    to: SlotTime,
) -> Result<impl Iterator<Item = SlotReport> + use<>> {
    let mut slots = scenario.slots(from, to)?;
    let reports = std::iter::from_fn(move || {
        let report = slots.next();
        if report.is_none() {
            for (unused, noun) in [
                (slots.unused_grants(), "grant"),
                (slots.unused_events(), "event"),
            ] {
                if let Some(first) = unused.first() {
                    note!(
                        "note: {} outside {from} to {to} had no effect; the first is {noun} {first}",
                        count(unused.len(), noun)
                    );
                }
            }
        }
        report
    });
    Ok(reports.fuse())
}
