//! Compares results of `slots`.

use std::collections::BTreeMap;

use pusch_model::{Reception, SlotReport, SlotTime, Transmission};
use pusch_scenario::sheet::integer;
use pusch_scenario::{Result, key};

use super::theirs::{TheirLine, grouped};
use super::{Comparer, TIME};
use crate::output::{receiver, transmission_fields};

/// A transmission, with any receiver parameters.
type Sent = (Transmission, Option<Box<Reception>>);

impl Comparer<'_> {
    /// Pairs the entries by `sfn` and `slot` where the entries have them, else in order.
    pub(super) fn slots(
        &mut self,
        reports: impl Iterator<Item = SlotReport>,
        mut theirs: Vec<TheirLine>,
    ) -> Result<()> {
        let sent = reports.flat_map(|report| -> Vec<Sent> {
            let all = receiver::sent(&report);
            all.map(|(sent, own)| (*sent, own.is_some().then(|| Box::new(*own))))
                .collect()
        });
        let Some(mut groups) = grouped(&mut theirs, TIME)? else {
            return self.transmissions(sent, &theirs, self.options.partial);
        };
        let time = |(sent, _): &Sent| [sent.occasion.sfn, sent.occasion.slot].map(i64::from);
        // Of the slots that the entries do not mention, only as much is kept as can be named.
        let (mut slots, mut missing) = (Vec::new(), 0);
        for sent in sent {
            if groups.contains_key(&time(&sent)) {
                slots.push(sent);
            } else if !self.options.partial {
                missing += 1;
                slots.extend((missing <= self.options.limit).then_some(sent));
            }
        }
        self.found.differences += missing.saturating_sub(self.options.limit);
        // A slot number comes up at two different times if the channels differ in numerology.
        let mut first_seen = BTreeMap::new();
        slots.sort_by_cached_key(|sent| {
            let next = first_seen.len();
            *first_seen.entry(time(sent)).or_insert(next)
        });
        for ours in slots.chunk_by_mut(|sent, next| time(sent) == time(next)) {
            let mut entries = groups.remove(&time(&ours[0])).unwrap_or_default();
            // Within a slot, channels and UEs may come in any order.
            if entries.iter().all(|entry| entry.text("channel").is_some()) {
                ours.sort_by_key(|(sent, _)| sent.block.channel.name());
                entries.sort_by_key(|entry| entry.text("channel").map(key::normalise));
            }
            if entries.iter().all(|entry| entry.text("rnti").is_some()) {
                ours.sort_by_key(|(sent, _)| sent.rnti);
                entries.sort_by_key(|entry| entry.text("rnti").and_then(integer));
            }
            self.transmissions(ours.iter().cloned(), &entries, false)?;
        }
        groups
            .values()
            .try_for_each(|entries| self.transmissions([], entries, false))
    }

    /// Compares transmissions and entries in order.
    fn transmissions(
        &mut self,
        ours: impl IntoIterator<Item = Sent>,
        theirs: &[TheirLine],
        may_stop_short: bool,
    ) -> Result<()> {
        let mut theirs = theirs.iter();
        for (sent, reception) in ours {
            let name = || {
                let time = SlotTime::new(sent.occasion.sfn, sent.occasion.slot);
                format!("slot {time}, RNTI {:#06x}", sent.rnti)
            };
            if let Some(entry) = theirs.next() {
                let own = receiver::of_transmission(&sent, reception.as_deref().unwrap_or(&None));
                let parameters = receiver::columns(self.has_receiver, own);
                let fields = Vec::from_iter(transmission_fields(&sent).chain(parameters));
                self.cells(&fields, &entry.cells, &entry.location, name)?;
            } else if !may_stop_short {
                self.differ(None, || {
                    let (name, start) = (name(), sent.occasion.start);
                    format!("{name}: the transmission from symbol {start} is missing from yours")
                });
            }
        }
        for entry in theirs {
            self.differ(Some(&entry.location), || {
                "the model has no such transmission".to_owned()
            });
        }
        Ok(())
    }
}
