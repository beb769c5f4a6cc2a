//! The transport blocks that the dispatcher must be holding.

use std::collections::HashMap;

use pusch_model::{Pusch, RepetitionType, Transmission};
use pusch_rtl::Parameters;
use pusch_rtl::layout::{Occupancy, Source};

/// The occasions in one page of the dispatcher's table.
const PAGE: usize = 4;

/// Names one result of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// A grant's number, and the place in its row.
    Grant(usize, u8),
    Bundle(u64),
}

impl Key {
    fn of(transmission: &Transmission) -> Option<Self> {
        let grant = transmission
            .grant
            .map(|id| Self::Grant(id, transmission.block.pusch));
        grant.or(transmission.bundle.map(Self::Bundle))
    }
}

struct Entry {
    rnti: u16,
    source: Source,
    pages: usize,
    /// The occasions that are still to be listed.
    left: usize,
}

/// What is in flight. An entry goes with its last occasion.
pub(crate) struct Ledger {
    entries: HashMap<Key, Entry>,
    /// The pages that the entries took when they were filed.
    pages: usize,
    most_entries: usize,
    most_pages: usize,
}

/// The free pages that the dispatcher asks for, before it knows how many it will fill.
pub(super) fn pages_asked(pusch: &Pusch) -> usize {
    let block = &pusch.block;
    let repetitions = usize::from(block.repetitions);
    let bound = match block.repetition_type {
        RepetitionType::A => repetitions * usize::from(block.slots_per_block),
        RepetitionType::B => 6 * repetitions,
    };
    bound.max(pusch.occasions.len()).div_ceil(PAGE)
}

/// The occasions that the configuration lets through.
pub(super) fn listed(pusch: &Pusch) -> usize {
    pusch
        .occasions
        .iter()
        .filter(|occasion| occasion.omitted.is_none())
        .count()
}

/// Takes a result's room out of `room`, if the dispatcher admits it.
pub(super) fn admit(room: &mut Occupancy, pusch: &Pusch) -> bool {
    let (grants, pages) = (room.free_grants.index(), room.free_pages.index());
    let is_admitted = grants > 0 && pages >= pages_asked(pusch);
    if is_admitted && listed(pusch) > 0 {
        room.free_grants = (grants as u64 - 1).into();
        room.free_pages = ((pages - listed(pusch).div_ceil(PAGE)) as u64).into();
    }
    is_admitted
}

impl Ledger {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            entries: HashMap::new(),
            pages: 0,
            most_entries: parameters.grants,
            most_pages: parameters.occasions / PAGE,
        }
    }

    pub fn file(&mut self, key: Key, rnti: u16, source: Source, pusch: &Pusch) {
        let left = listed(pusch);
        if left > 0 {
            let pages = left.div_ceil(PAGE);
            self.pages += pages;
            self.entries.insert(
                key,
                Entry {
                    rnti,
                    source,
                    pages,
                    left,
                },
            );
        }
    }

    /// Takes one occasion off its entry, and returns whose it is. `None` if the core refused it.
    pub fn list(&mut self, transmission: &Transmission) -> Option<Source> {
        let key = Key::of(transmission)?;
        let entry = self.entries.get_mut(&key)?;
        let source = entry.source;
        entry.left -= 1;
        if entry.left == 0 {
            self.pages -= entry.pages;
            self.entries.remove(&key);
        }
        Some(source)
    }

    /// Removes the entries of an RNTI, and returns how many occasions they had left.
    pub fn release(&mut self, rnti: u16) -> u64 {
        let mut dropped = 0;
        for (_, entry) in self.entries.extract_if(|_, entry| entry.rnti == rnti) {
            self.pages -= entry.pages;
            dropped += entry.left as u64;
        }
        dropped
    }

    pub fn holds(&self, rnti: u16) -> bool {
        self.entries.values().any(|entry| entry.rnti == rnti)
    }

    /// Whether the RNTI's entries, and no others, lie in the contexts that it `owns`.
    pub fn is_addressable(&self, rnti: u16, owns: impl Fn(usize) -> bool) -> bool {
        (self.entries.values()).all(|entry| (entry.rnti == rnti) == owns(entry.source.ue.index()))
    }

    /// The occasions that are still to be listed.
    pub fn left(&self) -> u64 {
        self.entries.values().map(|entry| entry.left as u64).sum()
    }

    /// Whether all these results are sure to be admitted.
    pub fn has_room<'a>(&self, results: impl Iterator<Item = &'a Pusch>) -> bool {
        let taken = (self.entries.len(), self.pages);
        let (entries, pages) = results.fold(taken, |(e, p), pusch| (e + 1, p + pages_asked(pusch)));
        entries <= self.most_entries && pages <= self.most_pages
    }

    /// Whether the core's `Occupancy` is that of these entries. A page may be free again once
    /// its occasions have been listed.
    pub fn agrees_with(&self, occupancy: Occupancy) -> bool {
        let fewest: usize = self
            .entries
            .values()
            .map(|entry| entry.left.div_ceil(PAGE))
            .sum();
        let used = self.most_pages.wrapping_sub(occupancy.free_pages.index());
        occupancy.free_grants.index() + self.entries.len() == self.most_entries
            && (fewest..=self.pages).contains(&used)
    }

    /// The `Occupancy` of a core that frees pages with their entry.
    pub fn describe(&self) -> String {
        let free_grants = self.most_entries as i64 - self.entries.len() as i64;
        format!(
            "{free_grants} grants and {} pages free",
            self.most_pages as i64 - self.pages as i64
        )
    }
}
