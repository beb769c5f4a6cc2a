//! Pairs the refusals of configured bundles, which come in any order.

use pusch_rtl::hdl::Record;
use pusch_rtl::layout::{OccasionRecord, Refusal};

use super::compare;
use crate::Difference;
use crate::bench::Words;

/// The records that the predictor has asked for, and those that the core has given.
#[derive(Default)]
pub(super) struct RefusedBundles {
    pub due: Vec<Words>,
    pub given: Vec<Words>,
}

impl RefusedBundles {
    /// Strikes all off, once the core has settled. Returns the context of the first that has no
    /// twin, and how it differs.
    pub fn strike_off(&mut self) -> Option<(usize, Vec<Difference>)> {
        let Self { mut due, mut given } = std::mem::take(self);
        due.retain(|words| {
            let twin = given.iter().position(|other| other == words);
            twin.map(|place| given.swap_remove(place)).is_none()
        });
        let odd = OccasionRecord::from_words(due.first().or(given.first())?);
        let accepted = OccasionRecord {
            refusal: Refusal::None,
            ..OccasionRecord::default()
        };
        let [due, given] = [due, given].map(|records| {
            let is_its = |words: &Words| OccasionRecord::from_words(words).source == odd.source;
            (records.into_iter().find(is_its)).unwrap_or(accepted.to_words())
        });
        Some((odd.source.ue.index(), compare::records(&due, &given)))
    }
}
