//! Compares the list that answers a tick.

use pusch_model::{SlotTime, Transmission};
use pusch_rtl::hdl::Record;
use pusch_rtl::host;
use pusch_rtl::layout::{OccasionRecord, Source};

use super::compare;
use crate::bench::{Beat, Words};
use crate::report::Origin;
use crate::{Difference, Mismatch};

/// What the model lists in one slot.
pub(super) struct List {
    pub time: SlotTime,
    /// How many slots have been ticked, this one included.
    pub number: usize,
    pub entries: Vec<(Source, Transmission)>,
}

/// Blocks come in any order, so records are compared in this one.
fn order(record: &OccasionRecord) -> impl Ord + use<> {
    let mut words = record.to_words();
    words[0] = 0;
    (
        record.source.to_words(),
        record.transmission.start_symbol_index.index(),
        words,
    )
}

impl List {
    /// The first way in which the core's packet differs from the list and its closing mark.
    pub fn compare(&self, packet: &[Beat]) -> Option<Mismatch> {
        let mismatch = |differences, source: Option<Source>| {
            let entry = self
                .entries
                .iter()
                .find(|(other, _)| Some(other.ue) == source.map(|s| s.ue));
            let origin = Origin {
                rnti: entry.map(|(_, transmission)| transmission.rnti),
                inputs: self.number,
            };
            let place = match source {
                Some(Source { tag, ue, .. }) => {
                    format!(
                        "slot {}, context {}, tag {}",
                        self.time,
                        ue.index(),
                        tag.index()
                    )
                }
                None => format!("slot {}", self.time),
            };
            Some(Mismatch::new(place, differences, origin))
        };
        let (mark, listed) = packet.split_last()?;
        let tick = host::tick_record(self.time);
        let expected_mark = OccasionRecord {
            sfn: tick.sfn,
            slot: tick.slot,
            ..OccasionRecord::default()
        };
        if mark.words != expected_mark.to_words() {
            return mismatch(
                compare::differences(&expected_mark.to_words(), &mark.words),
                None,
            );
        }

        let encode = |(source, transmission): &_| host::encode_transmission(*source, transmission);
        let mut model: Vec<OccasionRecord> = self.entries.iter().map(encode).collect();
        let decode = |beat: &Beat| (OccasionRecord::from_words(&beat.words), beat.words);
        let mut hardware: Vec<(OccasionRecord, Words)> = listed.iter().map(decode).collect();
        let start = |record: &OccasionRecord| record.transmission.start_symbol_index.index();
        for (index, (later, _)) in hardware
            .iter()
            .enumerate()
            .filter(|(_, r)| !r.0.source.configured)
        {
            let is_after = |(other, _): &(OccasionRecord, _)| {
                other.source == later.source && start(other) > start(later)
            };
            if hardware[..index].iter().any(is_after) {
                let difference = Difference::new("order of a block's occasions", "rising", "not");
                return mismatch(vec![difference], Some(later.source));
            }
        }

        model.sort_by_cached_key(order);
        hardware.sort_by_cached_key(|(record, _)| order(record));
        let words = |index| {
            (
                model.get(index).map(Record::to_words),
                hardware.get(index).map(|h: &(_, Words)| h.1),
            )
        };
        let index = (0..model.len().max(hardware.len()))
            .find(|&index: &usize| words(index).0 != words(index).1)?;
        let sources = [
            model.get(index).map(|r| r.source),
            hardware.get(index).map(|h| h.0.source),
        ];
        for source in sources.into_iter().flatten() {
            let in_model = model
                .iter()
                .filter(|record| record.source == source)
                .count();
            let in_hardware = hardware
                .iter()
                .filter(|(record, _)| record.source == source)
                .count();
            if in_model != in_hardware {
                let difference = Difference::new("occasions listed", in_model, in_hardware);
                return mismatch(vec![difference], Some(source));
            }
        }
        mismatch(
            compare::differences(&words(index).0?, &words(index).1?),
            sources[0],
        )
    }

    /// The core's packet as transmissions, in the model's order.
    pub fn decode(&self, packet: &[Beat]) -> Vec<Transmission> {
        let records = packet
            .iter()
            .map(|beat| OccasionRecord::from_words(&beat.words));
        let mut listed: Vec<(usize, Transmission)> = Vec::new();
        for record in records.filter(|record| record.has_occasion) {
            let mut transmission = host::decode_transmission(&record);
            let same_source = || {
                self.entries
                    .iter()
                    .enumerate()
                    .filter(|(_, e)| e.0 == record.source)
            };
            let twin = same_source().find(|(_, entry)| entry.1.occasion == transmission.occasion);
            let twin = twin.or_else(|| same_source().next());
            // Only the host knows the names behind a context and a tag, and the CP extension.
            if let Some((_, (_, named))) = twin {
                (transmission.rnti, transmission.grant) = (named.rnti, named.grant);
                transmission.configured_grant = named.configured_grant;
                transmission.bundle = named.bundle;
                transmission.cp_extension = named.cp_extension;
            }
            listed.push((twin.map_or(usize::MAX, |(place, _)| place), transmission));
        }
        listed.sort_by_key(|&(place, _)| place);
        listed
            .into_iter()
            .map(|(_, transmission)| transmission)
            .collect()
    }
}
