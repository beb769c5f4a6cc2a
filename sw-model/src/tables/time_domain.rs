//! The default time domain allocation, and times that depend on the numerology.

use crate::MappingType::{self, A, B};

/// A row of default table A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DefaultRow {
    /// The mapping type.
    pub mapping_type: MappingType,
    /// K2 less j.
    pub k2_above_j: u8,
    /// S.
    pub start: u8,
    /// L with the normal cyclic prefix.
    pub length: u8,
    /// L with the extended cyclic prefix.
    pub length_extended_cp: u8,
}

const fn row(
    mapping_type: MappingType,
    k2_above_j: u8,
    start: u8,
    length: u8,
    length_extended_cp: u8,
) -> DefaultRow {
    DefaultRow {
        mapping_type,
        k2_above_j,
        start,
        length,
        length_extended_cp,
    }
}

/// Default table A [214 Tables 6.1.2.1.1-2, -3].
pub const DEFAULT_TDRA_A: [DefaultRow; 16] = [
    row(A, 0, 0, 14, 8),
    row(A, 0, 0, 12, 12),
    row(A, 0, 0, 10, 10),
    row(B, 0, 2, 10, 10),
    row(B, 0, 4, 10, 4),
    row(B, 0, 4, 8, 8),
    row(B, 0, 4, 6, 6),
    row(A, 1, 0, 14, 8),
    row(A, 1, 0, 12, 12),
    row(A, 1, 0, 10, 10),
    row(A, 2, 0, 14, 6),
    row(A, 2, 0, 12, 12),
    row(A, 2, 0, 10, 10),
    row(B, 0, 8, 6, 4),
    row(A, 3, 0, 14, 8),
    row(A, 3, 0, 10, 10),
];

/// j by µ [214 Table 6.1.2.1.1-4]. No PUSCH has µ = 4.
pub const J: [u8; 7] = [1, 1, 2, 3, 0, 11, 21];

/// Δ, the further delay of a RAR grant, by µ [214 Table 6.1.2.1.1-5].
pub const DELTA: [u8; 7] = [2, 3, 4, 6, 0, 24, 48];

/// N1 with additional DM-RS, for processing capability 1, by µ [214 Table 5.3-1; 213 8.3].
pub const N1: [u16; 7] = [14, 13, 20, 24, 0, 96, 192];

/// N2 for processing capability 1, by µ [214 Table 6.4-1].
pub const N2: [u16; 7] = [10, 12, 23, 36, 0, 144, 288];
