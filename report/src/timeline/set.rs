//! The timelines of one picture, and the limits on its size.

use std::io::{self, Write};

use pusch_model::SlotTime;
use pusch_scenario::Scenario;

use super::{Timeline, range, svg, terminal};
use crate::note::refusal;
use crate::run::for_each_chosen;
use crate::{Error, Level, Note, Outcome, Result};

/// The most occasions in a picture. They are counted as they come, so that a refusal is quick.
const MOST_OCCASIONS: usize = 50_000;
/// The most slots in a picture, each counted once for the cell and once for each range of PRBs.
const MOST_SLOT_ROWS: usize = 200_000;

/// Slots and symbols with what is sent in them, to draw as text or as SVG.
///
/// One that would be too large to draw is an [`Error::Request`] that names the limit.
pub struct Timelines {
    timelines: Vec<Timeline>,
    pub(super) outcome: Outcome,
    occasions: usize,
    slot_rows: usize,
}

impl Timelines {
    /// A timeline for each grant, from its own slot to its last occasion.
    ///
    /// `grants` are indices in the scenario. With none, the first 20 are drawn.
    pub fn of_grants(
        scenario: &Scenario,
        grants: &[usize],
        mut notes: impl FnMut(Note),
    ) -> Result<Self> {
        let mut drawn = Self::empty();
        let left_out = for_each_chosen(scenario, grants, |resolver, index, grant| {
            let mut accepted = Vec::new();
            for result in resolver.resolve(grant).iter() {
                match result {
                    Ok(pusch) => {
                        drawn.count_occasions(pusch.occasions.len())?;
                        accepted.push(pusch.clone());
                    }
                    Err(error) => {
                        drawn.outcome = Outcome::Refused;
                        notes(refusal(format_args!("grant {index}"), error));
                    }
                }
            }
            let timeline = Timeline::of_grant(resolver, index, grant, &accepted)?;
            timeline.map_or(Ok(()), |timeline| drawn.push(timeline))
        })?;
        left_out.into_iter().for_each(&mut notes);
        Ok(drawn.finish(notes))
    }

    /// What [`slots`](crate::slots) lists: a timeline for each UE's grants on each channel, and one
    /// for each of its configured grants.
    pub fn of_slots(
        scenario: &Scenario,
        range: (SlotTime, SlotTime),
        mut notes: impl FnMut(Note),
    ) -> Result<Self> {
        let mut drawn = Self::empty();
        range::draw(&mut drawn, scenario, range, &mut notes)?;
        Ok(drawn.finish(notes))
    }

    /// Whether a grant was refused, and so is not drawn.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes a letter for each symbol, folded to `width` columns. The text has ANSI colours.
    pub fn write_text(&self, width: usize, mut out: impl Write) -> io::Result<()> {
        for timeline in &self.timelines {
            terminal::draw(&mut out, timeline, width)?;
        }
        if !self.timelines.is_empty() {
            terminal::legend(&mut out)?;
        }
        out.flush()
    }

    /// One picture, which follows the reader's light or dark theme.
    pub fn to_svg(&self) -> String {
        svg::draw(&self.timelines)
    }

    fn empty() -> Self {
        Self {
            timelines: Vec::new(),
            outcome: Outcome::Fine,
            occasions: 0,
            slot_rows: 0,
        }
    }

    pub(super) fn count_occasions(&mut self, occasions: usize) -> Result<()> {
        self.occasions += occasions;
        within(self.occasions, MOST_OCCASIONS, "occasions")
    }

    pub(super) fn push(&mut self, timeline: Timeline) -> Result<()> {
        self.slot_rows += timeline.slots.len() * (1 + timeline.lanes.len());
        self.timelines.push(timeline);
        within(self.slot_rows, MOST_SLOT_ROWS, "slots over all its rows")
    }

    fn finish(self, mut notes: impl FnMut(Note)) -> Self {
        if self.timelines.is_empty() {
            notes(Level::Remark.note("there is no occasion to draw"));
        }
        self
    }
}

fn within(number: usize, limit: usize, what: &str) -> Result<()> {
    if number <= limit {
        return Ok(());
    }
    Err(Error::Request(format!(
        "the timeline would pass the limit of {limit} {what}; draw fewer slots or grants, or list them with `pusch slots`"
    )))
}
