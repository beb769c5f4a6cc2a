//! The default time domain allocations of PDSCH [214 5.1.2.1.1].

use crate::MappingType::{self, A, B};

/// A row of a default table.
#[derive(Clone, Copy)]
pub(crate) struct PdschRow {
    pub mapping_type: MappingType,
    pub k0: u8,
    /// S and L, with `dmrs-TypeA-Position` 2 and with 3.
    pub symbols: [(u8, u8); 2],
    /// Whether SIB1 may use it.
    pub for_sib1: bool,
}

/// Sixteen rows, of which `None` is a reserved one.
pub(crate) type PdschTable = [Option<PdschRow>; 16];

const fn by_position(
    mapping_type: MappingType,
    pos2: (u8, u8),
    pos3: (u8, u8),
) -> Option<PdschRow> {
    Some(PdschRow {
        mapping_type,
        k0: 0,
        symbols: [pos2, pos3],
        for_sib1: true,
    })
}

const fn row(mapping_type: MappingType, start: u8, length: u8) -> Option<PdschRow> {
    by_position(mapping_type, (start, length), (start, length))
}

const fn next_slot(row: Option<PdschRow>) -> Option<PdschRow> {
    Some(PdschRow {
        k0: 1,
        ..row.unwrap()
    })
}

const fn not_sib1(row: Option<PdschRow>) -> Option<PdschRow> {
    Some(PdschRow {
        for_sib1: false,
        ..row.unwrap()
    })
}

/// [214 Table 5.1.2.1.1-2].
pub(crate) const PDSCH_DEFAULT_A: PdschTable = [
    by_position(A, (2, 12), (3, 11)),
    by_position(A, (2, 10), (3, 9)),
    by_position(A, (2, 9), (3, 8)),
    by_position(A, (2, 7), (3, 6)),
    by_position(A, (2, 5), (3, 4)),
    by_position(B, (9, 4), (10, 4)),
    by_position(B, (4, 4), (6, 4)),
    row(B, 5, 7),
    row(B, 5, 2),
    row(B, 9, 2),
    row(B, 12, 2),
    row(A, 1, 13),
    row(A, 1, 6),
    row(A, 2, 4),
    row(B, 4, 7),
    row(B, 8, 4),
];

/// The same on shared spectrum in FR1, where row 9 differs.
pub(crate) const PDSCH_DEFAULT_A_SHARED: PdschTable = {
    let mut table = PDSCH_DEFAULT_A;
    table[8] = row(B, 6, 7);
    table
};

/// [214 Table 5.1.2.1.1-3].
pub(crate) const PDSCH_DEFAULT_A_EXTENDED_CP: PdschTable = [
    by_position(A, (2, 6), (3, 5)),
    by_position(A, (2, 10), (3, 9)),
    by_position(A, (2, 9), (3, 8)),
    by_position(A, (2, 7), (3, 6)),
    by_position(A, (2, 5), (3, 4)),
    by_position(B, (6, 4), (8, 2)),
    by_position(B, (4, 4), (6, 4)),
    row(B, 5, 6),
    row(B, 5, 2),
    row(B, 9, 2),
    row(B, 10, 2),
    row(A, 1, 11),
    row(A, 1, 6),
    row(A, 2, 4),
    row(B, 4, 6),
    row(B, 8, 4),
];

/// [214 Table 5.1.2.1.1-4].
pub(crate) const PDSCH_DEFAULT_B: PdschTable = [
    row(B, 2, 2),
    row(B, 4, 2),
    row(B, 6, 2),
    row(B, 8, 2),
    row(B, 10, 2),
    next_slot(row(B, 2, 2)),
    next_slot(row(B, 4, 2)),
    row(B, 2, 4),
    row(B, 4, 4),
    row(B, 6, 4),
    row(B, 8, 4),
    not_sib1(row(B, 10, 4)),
    not_sib1(row(B, 2, 7)),
    not_sib1(by_position(A, (2, 12), (3, 11))),
    next_slot(row(B, 2, 4)),
    None,
];

/// [214 Table 5.1.2.1.1-5].
pub(crate) const PDSCH_DEFAULT_C: PdschTable = [
    not_sib1(row(B, 2, 2)),
    row(B, 4, 2),
    row(B, 6, 2),
    row(B, 8, 2),
    row(B, 10, 2),
    None,
    None,
    row(B, 2, 4),
    row(B, 4, 4),
    row(B, 6, 4),
    row(B, 8, 4),
    row(B, 10, 4),
    not_sib1(row(B, 2, 7)),
    not_sib1(by_position(A, (2, 12), (3, 11))),
    not_sib1(row(A, 0, 6)),
    not_sib1(row(A, 2, 6)),
];

/// The same with SS/PBCH blocks of case F or G, which have a row 6.
pub(crate) const PDSCH_DEFAULT_C_CASES_F_G: PdschTable = {
    let mut table = PDSCH_DEFAULT_C;
    table[5] = row(B, 11, 2);
    table
};
