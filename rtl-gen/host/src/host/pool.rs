//! Table rows that contexts with equal contents share.

use std::ops::Range;
use std::sync::Arc;

/// Hands out runs of places in one table, one run for each distinct content.
#[derive(Clone, Debug)]
pub(super) struct Pool {
    places: Range<usize>,
    /// By rising place. One with no user stays until its place is needed.
    entries: Vec<SharedWords>,
}

#[derive(Clone, Debug)]
struct SharedWords {
    places: Range<usize>,
    words: Arc<[u32]>,
    users: Vec<usize>,
}

/// Where a content lies.
pub(super) struct Claim {
    pub place: usize,
    /// The core does not hold the content yet.
    pub is_new: bool,
}

impl Pool {
    pub fn new(places: Range<usize>) -> Self {
        Self {
            places,
            entries: Vec::new(),
        }
    }

    /// Finds `words` or `length` free places for them, on behalf of a context.
    pub fn claim(&mut self, user: usize, words: &[u32], length: usize) -> Option<Claim> {
        if let Some(entry) = self.entries.iter_mut().find(|entry| *entry.words == *words) {
            entry.users.push(user);
            return Some(Claim {
                place: entry.places.start,
                is_new: false,
            });
        }
        let mut place = self.places.start;
        for entry in self.entries.iter().filter(|entry| !entry.users.is_empty()) {
            if entry.places.start >= place + length {
                break;
            }
            place = entry.places.end;
        }
        let places = place..place + length;
        if places.end > self.places.end {
            return None;
        }
        self.entries
            .retain(|entry| entry.places.end <= place || entry.places.start >= places.end);
        let at = self
            .entries
            .partition_point(|entry| entry.places.start < place);
        let entry = SharedWords {
            places,
            words: words.into(),
            users: vec![user],
        };
        self.entries.insert(at, entry);
        Some(Claim {
            place,
            is_new: true,
        })
    }

    /// Gives up all that a context has claimed.
    pub fn release(&mut self, user: usize) {
        for entry in &mut self.entries {
            entry.users.retain(|&other| other != user);
        }
    }
}
