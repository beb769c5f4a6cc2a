//! What `cosim` and `vectors` share: the part of a scenario that goes to the core.

use pusch_model::Slots;
use pusch_scenario::Scenario;

use crate::Result;
use crate::input::RangeArgs;
use crate::output::{self, note_model_only};

/// The slots of the range, if one is given. Refuses a scenario that gives the core nothing, and says
/// what of it the core never sees; grants for the model alone get this `treatment`.
pub(super) fn slots(
    scenario: &Scenario,
    range: &RangeArgs,
    treatment: &str,
) -> Result<Option<Slots>> {
    let slots = range.ends().map(|(from, to)| scenario.slots(from, to));
    let slots = slots.transpose().map_err(|error| scenario.locate(error))?;
    pusch_sim::require_work(&scenario.ues, &scenario.grants, slots.as_ref())?;
    note_model_only(&scenario.grants, treatment);
    if let Some((mut slots, range)) = slots.clone().zip(range.ends()) {
        slots.by_ref().for_each(drop);
        pusch_report::outside(&slots, range).for_each(output::note);
    } else if !scenario.events.is_empty() {
        note!("note: each grant is resolved on its own; events take effect with --from and --to");
    }
    Ok(slots)
}
