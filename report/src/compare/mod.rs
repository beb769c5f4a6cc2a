//! Pairs a user's results with the model's, and finds where they differ.

mod cells;
mod theirs;

pub use theirs::Theirs;

use std::collections::BTreeMap;

use pusch_model::{
    Channel, Error, ErrorCode, Grant, Occasion, Pusch, Resolver, SlotReport, SlotTime, Transmission,
};
use pusch_scenario::sheet::{integer, truth};
use pusch_scenario::{Location, Result, key};

use self::cells::Cells;
use self::theirs::{Entry, occasion_names};
use crate::output::{Field, Value, channels, count, csv_row, occasion_fields, transmission_fields};

/// One result of the model.
struct Ours {
    grant: usize,
    rnti: u16,
    result: std::result::Result<Pusch, Error>,
}

impl Ours {
    /// Every occasion, or only those that are sent.
    fn occasions(&self, with_omitted: bool) -> Vec<&Occasion> {
        let all = self.result.iter().flat_map(|pusch| &pusch.occasions);
        all.filter(|occasion| with_omitted || occasion.omitted.is_none())
            .collect()
    }

    fn name(&self) -> String {
        match &self.result {
            Ok(pusch) if pusch.block.pusch > 0 => {
                format!("grant {}, PUSCH {}", self.grant, pusch.block.pusch)
            }
            _ => format!("grant {}", self.grant),
        }
    }
}

pub struct Comparison {
    /// The first differences, as lines.
    pub first: Vec<String>,
    pub differences: usize,
    /// How many values were compared.
    pub values: usize,
    limit: usize,
    partial: bool,
    occasion_names: Vec<&'static str>,
}

/// The entries by their numbers in the columns `keys`; `None` if the first entry lacks one.
fn grouped<const N: usize>(
    entries: &mut Vec<Entry>,
    keys: [&str; N],
) -> Result<Option<BTreeMap<[i64; N], Vec<Entry>>>> {
    if entries
        .first()
        .is_none_or(|first| keys.iter().any(|key| first.text(key).is_none()))
    {
        return Ok(None);
    }
    let mut groups: BTreeMap<_, Vec<Entry>> = BTreeMap::new();
    for entry in entries.drain(..) {
        let mut numbers = [0; N];
        for (number, key) in numbers.iter_mut().zip(keys) {
            let text = entry.text(key).unwrap_or_default();
            let not_a_number = || {
                entry
                    .location
                    .error(format!("found {}, expected a whole number", shown(text)))
                    .in_key(key)
            };
            *number = integer(text).ok_or_else(not_a_number)?;
        }
        groups.entry(numbers).or_default().push(entry);
    }
    Ok(Some(groups))
}

impl Comparison {
    pub fn new(limit: usize, partial: bool) -> Self {
        Self {
            first: Vec::new(),
            differences: 0,
            values: 0,
            limit,
            partial,
            occasion_names: occasion_names(),
        }
    }

    fn differ(&mut self, location: Option<&Location>, what: impl FnOnce() -> String) {
        self.differences += 1;
        if self.first.len() < self.limit {
            self.first.push(
                location
                    .cloned()
                    .unwrap_or_default()
                    .error(what())
                    .to_string(),
            );
        }
    }

    /// Compares results of `resolve`: by `grant` where the entries have it, else in order.
    pub fn grants(
        &mut self,
        mut resolver: Resolver,
        grants: &[Grant],
        mut theirs: Vec<Entry>,
    ) -> Result<()> {
        let mut resolve = |(index, grant): (usize, &Grant)| -> Vec<Ours> {
            let results = resolver.resolve(grant).to_vec().into_iter();
            results
                .map(|result| Ours {
                    grant: index,
                    rnti: grant.rnti,
                    result,
                })
                .collect()
        };
        let Some(mut groups) = grouped(&mut theirs, ["grant"])? else {
            return self.group(
                &grants
                    .iter()
                    .enumerate()
                    .flat_map(resolve)
                    .collect::<Vec<_>>(),
                &theirs,
            );
        };
        for (index, grant) in grants.iter().enumerate() {
            self.group(
                &resolve((index, grant)),
                &groups.remove(&[index as i64]).unwrap_or_default(),
            )?;
        }
        for ([index], entries) in groups {
            let have = count(grants.len(), "grant");
            self.differ(Some(&entries[0].location), || {
                format!("grant {index}: the scenario has {have}, counted from 0")
            });
        }
        Ok(())
    }

    /// Compares entries and results in order. Omitted occasions may be listed or left out.
    fn group(&mut self, ours: &[Ours], theirs: &[Entry]) -> Result<()> {
        let is_row_for_each_occasion = theirs
            .iter()
            .flat_map(|entry| entry.cells.names())
            .any(|name| self.occasion_names.contains(name));
        let rows = |with_omitted: bool| -> Vec<(&Ours, Option<(usize, &Occasion)>)> {
            let mut rows = Vec::new();
            for result in ours {
                let occasions = if is_row_for_each_occasion {
                    result.occasions(with_omitted)
                } else {
                    Vec::new()
                };
                rows.extend(occasions.is_empty().then_some((result, None)));
                rows.extend(
                    occasions
                        .into_iter()
                        .enumerate()
                        .map(|occasion| (result, Some(occasion))),
                );
            }
            rows
        };
        let all = rows(true);
        let says_omitted = theirs.iter().any(|entry| entry.text("omitted").is_some());
        let rows = if says_omitted || all.len() == theirs.len() {
            all
        } else {
            rows(false)
        };
        for (&(result, occasion), entry) in rows.iter().zip(theirs) {
            self.result(result, occasion, entry)?;
        }
        // Nothing need be said of a result that sends nothing.
        let missing = rows
            .iter()
            .skip(theirs.len())
            .filter(|(result, _)| !result.occasions(false).is_empty());
        for (result, occasion) in missing
            .filter(|_| !self.partial || (is_row_for_each_occasion && ours.len() == 1))
            .collect::<Vec<_>>()
        {
            let location = theirs.last().map(|entry| &entry.location);
            self.differ(location, || {
                format!("{}: is missing from yours", place(result, *occasion))
            });
        }
        for entry in theirs.iter().skip(rows.len()) {
            let last = ours.last().map_or("the scenario".to_owned(), Ours::name);
            self.differ(Some(&entry.location), || {
                format!("{last}: the model has nothing more")
            });
        }
        Ok(())
    }

    fn result(
        &mut self,
        ours: &Ours,
        occasion: Option<(usize, &Occasion)>,
        entry: &Entry,
    ) -> Result<()> {
        let location = Some(&entry.location);
        let their_error = entry
            .text("error")
            .filter(|text| !text.is_empty() && truth(text) != Some(false));
        match (&ours.result, their_error) {
            (Ok(_), None) => {}
            (Ok(_), Some(code)) => {
                self.differ(location, || {
                    format!(
                        "{}: yours is refused ({}), but the model accepts it",
                        ours.name(),
                        shown(code)
                    )
                });
                return Ok(());
            }
            (Err(error), _) => {
                let has_values = entry
                    .cells
                    .iter()
                    .any(|(name, text)| !IDENTITY.contains(&name) && !text.is_empty())
                    || entry
                        .occasions
                        .as_ref()
                        .is_some_and(|listed| !listed.is_empty());
                // A code that is not one of ours stands for any.
                let is_other = |text| {
                    ErrorCode::ALL
                        .iter()
                        .any(|&code| code != error.code && key::same(code.name(), text))
                };
                self.values += 1;
                if their_error.map_or(has_values, is_other) {
                    self.differ(location, || {
                        format!(
                            "{}: the model refuses it with {}: {error}",
                            ours.name(),
                            error.code.name()
                        )
                    });
                }
                return Ok(());
            }
        }
        let fields: Vec<Field> = csv_row(
            ours.grant,
            ours.rnti,
            Some(ours.result.as_ref()),
            occasion.map(|(_, occasion)| occasion),
        )
        .collect();
        self.cells(&fields, &entry.cells, &entry.location, || {
            place(ours, occasion)
        })?;

        let Some(listed) = &entry.occasions else {
            return Ok(());
        };
        let channel = ours
            .result
            .as_ref()
            .map_or(Channel::Pusch, |own| own.block.channel);
        let says_omitted = listed.iter().any(|cells| cells.text("omitted").is_some());
        let occasions = ours.occasions(says_omitted || listed.len() == ours.occasions(true).len());
        if listed.len() != occasions.len() {
            self.differ(location, || {
                format!(
                    "{}: occasions: yours {}, model {}",
                    ours.name(),
                    listed.len(),
                    occasions.len()
                )
            });
        }
        for ((index, occasion), cells) in occasions.into_iter().enumerate().zip(listed) {
            let fields: Vec<Field> = occasion_fields(occasion)
                .map(|field| channels::or_null(channel, field))
                .into_iter()
                .chain(fields.iter().cloned())
                .collect();
            self.cells(&fields, cells, &entry.location, || {
                place(ours, Some((index, occasion)))
            })?;
        }
        Ok(())
    }

    /// Compares results of `slots`: by `sfn` and `slot` where the entries have them, else in order.
    pub fn slots(
        &mut self,
        reports: impl Iterator<Item = SlotReport>,
        mut theirs: Vec<Entry>,
    ) -> Result<()> {
        let sent = reports
            .flat_map(|report| report.transmissions)
            .filter(|listed| listed.occasion.omitted.is_none());
        let Some(mut groups) = grouped(&mut theirs, ["sfn", "slot"])? else {
            return self.transmissions(&sent.collect::<Vec<_>>(), &theirs, self.partial);
        };
        let mut slots: Vec<Transmission> = sent.collect();
        let time = |sent: &Transmission| [sent.occasion.sfn, sent.occasion.slot].map(i64::from);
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
                ours.sort_by_key(|sent| sent.block.channel.name());
                entries.sort_by_key(|entry| entry.text("channel").map(key::normalise));
            }
            if entries.iter().all(|entry| entry.text("rnti").is_some()) {
                ours.sort_by_key(|sent| sent.rnti);
                entries.sort_by_key(|entry| entry.text("rnti").and_then(integer));
            }
            self.transmissions(ours, &entries, self.partial && entries.is_empty())?;
        }
        groups
            .values()
            .try_for_each(|entries| self.transmissions(&[], entries, false))
    }

    fn transmissions(
        &mut self,
        ours: &[Transmission],
        theirs: &[Entry],
        may_stop_short: bool,
    ) -> Result<()> {
        let name = |sent: &Transmission| {
            format!(
                "slot {}, RNTI {:#06x}",
                SlotTime::new(sent.occasion.sfn, sent.occasion.slot),
                sent.rnti
            )
        };
        for (sent, entry) in ours.iter().zip(theirs) {
            self.cells(
                &transmission_fields(sent).collect::<Vec<_>>(),
                &entry.cells,
                &entry.location,
                || name(sent),
            )?;
        }
        for sent in ours.iter().skip(theirs.len()).filter(|_| !may_stop_short) {
            self.differ(None, || {
                format!(
                    "{}: the transmission from symbol {} is missing from yours",
                    name(sent),
                    sent.occasion.start
                )
            });
        }
        for entry in theirs.iter().skip(ours.len()) {
            self.differ(Some(&entry.location), || {
                "the model has no such transmission".to_owned()
            });
        }
        Ok(())
    }

    fn cells(
        &mut self,
        ours: &[Field],
        theirs: &Cells,
        location: &Location,
        place: impl Fn() -> String,
    ) -> Result<()> {
        for (name, text) in theirs
            .iter()
            .filter(|(name, _)| !matches!(*name, "error" | "message"))
        {
            let Some((_, value)) = ours.iter().find(|(ours, _)| *ours == name) else {
                continue;
            };
            self.values += usize::from(name != "grant");
            let agrees = agrees(name, value, text).map_err(|allowed| {
                location
                    .error(format!("found {}, expected {allowed}", shown(text)))
                    .in_key(name)
            })?;
            if !agrees {
                self.differ(Some(location), || {
                    format!(
                        "{}: {name}: yours {}, model {}",
                        place(),
                        shown(text),
                        shown(&value.to_string())
                    )
                });
            }
        }
        Ok(())
    }
}

/// The fields that a refused grant has too.
const IDENTITY: [&str; 5] = ["grant", "rnti", "pusch", "error", "message"];

fn place(ours: &Ours, occasion: Option<(usize, &Occasion)>) -> String {
    ours.name()
        + &occasion
            .map(|(index, _)| format!(", occasion {index}"))
            .unwrap_or_default()
}

fn shown(text: &str) -> String {
    if text.is_empty() {
        "none".to_owned()
    } else {
        format!("`{}`", format!("{text:.60}").escape_debug())
    }
}

/// Whether `text` means `value`. An error says what a text of this field must be.
fn agrees(name: &str, value: &Value, text: &str) -> std::result::Result<bool, &'static str> {
    if ["", "null", "none", "nan", "na", "n/a", "-", "[]"]
        .iter()
        .any(|nothing| text.eq_ignore_ascii_case(nothing))
    {
        return Ok(matches!(value, Value::Null | Value::Set(0)));
    }
    Ok(match value {
        _ if name == "omitted" && truth(text).is_some() => {
            truth(text) == Some(*value != Value::Null)
        }
        Value::Null => false,
        Value::Truth(ours) => truth(text).ok_or("true or false")? == *ours,
        Value::Number(ours) => {
            let as_bit = truth(text).filter(|_| name == "ndi").map(i64::from);
            u64::try_from(
                as_bit
                    .or(integer(text))
                    .ok_or("a whole number, with no separators")?,
            ) == Ok(*ours)
        }
        Value::Name(ours) => key::same(ours, text),
        Value::Text(ours) => ours == text,
        Value::Set(ours) => {
            let parts = text
                .split([' ', ',', ';', '|', '[', ']'])
                .filter(|part| !part.is_empty());
            let members =
                integer(text).map_or_else(|| parts.map(integer).collect(), |only| vec![Some(only)]);
            let mut mask = 0;
            for member in members {
                mask |= 1
                    << member
                        .filter(|member| (0..16).contains(member))
                        .ok_or("numbers from 0 to 15, such as `2 11`")?;
            }
            mask == *ours
        }
    })
}
