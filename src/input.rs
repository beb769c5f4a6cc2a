//! The arguments that name a scenario and a range of slots.

use std::path::PathBuf;

use clap::ValueHint;
use pusch_model::SlotTime;
use pusch_scenario::document::Node;
use pusch_scenario::{Scenario, Source};

use crate::Result;

/// A scenario file, and the RRC dumps beneath it.
#[derive(clap::Args)]
pub struct ScenarioArgs {
    /// The scenario, in YAML or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub scenario: PathBuf,
    /// An RRC dump that gives the cell and UEs; repeatable, and the scenario's own keys win
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub rrc: Vec<PathBuf>,
}

impl ScenarioArgs {
    pub fn read(&self) -> Result<Scenario> {
        let base = rrc_tree(&self.rrc)?;
        Ok(Scenario::read_over(
            &Source::open(&self.scenario)?,
            base.as_ref(),
        )?)
    }
}

/// The `cell` and `ues` that these dumps give, if there are any.
fn rrc_tree(paths: &[PathBuf]) -> Result<Option<Node>> {
    match paths {
        [] => Ok(None),
        _ => Err("this build does not read RRC dumps".into()),
    }
}

/// A range of slots that a command may be given.
#[derive(clap::Args)]
pub struct RangeArgs {
    /// The first slot
    #[arg(long, value_name = "SFN.SLOT", value_parser = slot_time, requires = "to")]
    pub from: Option<SlotTime>,
    /// The last slot; it may lie past the SFN wrap
    #[arg(long, value_name = "SFN.SLOT", value_parser = slot_time, requires = "from")]
    pub to: Option<SlotTime>,
}

impl RangeArgs {
    /// Both ends, if they were given.
    pub fn ends(&self) -> Option<(SlotTime, SlotTime)> {
        self.from.zip(self.to)
    }
}

/// Parses `SFN.SLOT`. Whether the frame has that slot depends on the scenario.
fn slot_time(text: &str) -> std::result::Result<SlotTime, &'static str> {
    let time = text
        .trim()
        .split_once('.')
        .and_then(|(sfn, slot)| Some(SlotTime::new(sfn.parse().ok()?, slot.parse().ok()?)));
    time.filter(|time| time.sfn < 1024)
        .ok_or("expected SFN.SLOT with an SFN from 0 to 1023, such as 100.3")
}
