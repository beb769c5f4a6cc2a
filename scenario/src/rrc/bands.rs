//! Duplex modes of the operating bands (TS 38.104 Tables 5.2-1 and 5.2-2).

pub(super) fn is_unpaired(band: i64) -> bool {
    matches!(band, 34 | 38..=41 | 46..=48 | 50 | 51 | 53 | 54 | 77..=79 | 90 | 96 | 101 | 102 | 104 | 257..=263)
}
