//! DM-RS positions [211 6.4.1.1.3].

use super::mask;

/// The DM-RS symbols besides l0, as a mask. `None`: the standard has no such entry.
pub type Positions = Option<u16>;

/// An entry of a table.
const fn at(positions: &[u8]) -> Positions {
    Some(mask(positions))
}

/// l0 alone.
const L0: Positions = at(&[]);

/// Single-symbol DM-RS [211 Table 6.4.1.1.3-3], by mapping type, duration l_d and
/// `dmrs-AdditionalPosition`. With mapping type A, `pos3` needs l0 = 2.
#[rustfmt::skip]
pub const DMRS_SINGLE: [[[Positions; 4]; 15]; 2] = [
    [
        [None, None, None, None], // 0
        [None, None, None, None], // 1
        [None, None, None, None], // 2
        [None, None, None, None], // 3
        [L0, L0, L0, L0], // 4
        [L0, L0, L0, L0], // 5
        [L0, L0, L0, L0], // 6
        [L0, L0, L0, L0], // 7
        [L0, at(&[7]), at(&[7]), at(&[7])], // 8
        [L0, at(&[7]), at(&[7]), at(&[7])], // 9
        [L0, at(&[9]), at(&[6, 9]), at(&[6, 9])], // 10
        [L0, at(&[9]), at(&[6, 9]), at(&[6, 9])], // 11
        [L0, at(&[9]), at(&[6, 9]), at(&[5, 8, 11])], // 12
        [L0, at(&[11]), at(&[7, 11]), at(&[5, 8, 11])], // 13
        [L0, at(&[11]), at(&[7, 11]), at(&[5, 8, 11])], // 14
    ],
    [
        [None, None, None, None], // 0
        [L0, L0, L0, L0], // 1
        [L0, L0, L0, L0], // 2
        [L0, L0, L0, L0], // 3
        [L0, L0, L0, L0], // 4
        [L0, at(&[4]), at(&[4]), at(&[4])], // 5
        [L0, at(&[4]), at(&[4]), at(&[4])], // 6
        [L0, at(&[4]), at(&[4]), at(&[4])], // 7
        [L0, at(&[6]), at(&[3, 6]), at(&[3, 6])], // 8
        [L0, at(&[6]), at(&[3, 6]), at(&[3, 6])], // 9
        [L0, at(&[8]), at(&[4, 8]), at(&[3, 6, 9])], // 10
        [L0, at(&[8]), at(&[4, 8]), at(&[3, 6, 9])], // 11
        [L0, at(&[10]), at(&[5, 10]), at(&[3, 6, 9])], // 12
        [L0, at(&[10]), at(&[5, 10]), at(&[3, 6, 9])], // 13
        [L0, at(&[10]), at(&[5, 10]), at(&[3, 6, 9])], // 14
    ],
];

/// Double-symbol DM-RS [211 Table 6.4.1.1.3-4], by mapping type, duration l_d and
/// `dmrs-AdditionalPosition` 0 or 1. Each position, and l0, takes the next symbol too. With
/// mapping type A, l_d = 4 needs l0 = 2.
#[rustfmt::skip]
pub const DMRS_DOUBLE: [[[Positions; 2]; 15]; 2] = [
    [
        [None, None], // 0
        [None, None], // 1
        [None, None], // 2
        [None, None], // 3
        [L0, L0], // 4
        [L0, L0], // 5
        [L0, L0], // 6
        [L0, L0], // 7
        [L0, L0], // 8
        [L0, L0], // 9
        [L0, at(&[8])], // 10
        [L0, at(&[8])], // 11
        [L0, at(&[8])], // 12
        [L0, at(&[10])], // 13
        [L0, at(&[10])], // 14
    ],
    [
        [None, None], // 0
        [None, None], // 1
        [None, None], // 2
        [None, None], // 3
        [None, None], // 4
        [L0, L0], // 5
        [L0, L0], // 6
        [L0, L0], // 7
        [L0, at(&[5])], // 8
        [L0, at(&[5])], // 9
        [L0, at(&[7])], // 10
        [L0, at(&[7])], // 11
        [L0, at(&[9])], // 12
        [L0, at(&[9])], // 13
        [L0, at(&[9])], // 14
    ],
];

/// DM-RS with intra-slot hopping [211 Table 6.4.1.1.3-6]: every position from the hop's start, as a
/// mask, or 0 where the standard has no entry.
///
/// The indices are the column (mapping type A with l0 = 2, A with l0 = 3, B), the hop's duration,
/// `dmrs-AdditionalPosition` (0, or 1 for any other) and the hop.
#[rustfmt::skip]
pub const DMRS_HOPPING: [[[[u16; 2]; 2]; 8]; 3] = [
    [
        [[0, 0], [0, 0]], // 0
        [[0, 0], [0, 0]], // 1
        [[0, 0], [0, 0]], // 2
        [[0, 0], [0, 0]], // 3
        [[mask(&[2]), mask(&[0])], [mask(&[2]), mask(&[0])]], // 4
        [[mask(&[2]), mask(&[0])], [mask(&[2]), mask(&[0, 4])]], // 5
        [[mask(&[2]), mask(&[0])], [mask(&[2]), mask(&[0, 4])]], // 6
        [[mask(&[2]), mask(&[0])], [mask(&[2, 6]), mask(&[0, 4])]], // 7
    ],
    [
        [[0, 0], [0, 0]], // 0
        [[0, 0], [0, 0]], // 1
        [[0, 0], [0, 0]], // 2
        [[0, 0], [0, 0]], // 3
        [[mask(&[3]), mask(&[0])], [mask(&[3]), mask(&[0])]], // 4
        [[mask(&[3]), mask(&[0])], [mask(&[3]), mask(&[0, 4])]], // 5
        [[mask(&[3]), mask(&[0])], [mask(&[3]), mask(&[0, 4])]], // 6
        [[mask(&[3]), mask(&[0])], [mask(&[3]), mask(&[0, 4])]], // 7
    ],
    [
        [[0, 0], [0, 0]], // 0
        [[mask(&[0]), mask(&[0])], [mask(&[0]), mask(&[0])]], // 1
        [[mask(&[0]), mask(&[0])], [mask(&[0]), mask(&[0])]], // 2
        [[mask(&[0]), mask(&[0])], [mask(&[0]), mask(&[0])]], // 3
        [[mask(&[0]), mask(&[0])], [mask(&[0]), mask(&[0])]], // 4
        [[mask(&[0]), mask(&[0])], [mask(&[0, 4]), mask(&[0, 4])]], // 5
        [[mask(&[0]), mask(&[0])], [mask(&[0, 4]), mask(&[0, 4])]], // 6
        [[mask(&[0]), mask(&[0])], [mask(&[0, 4]), mask(&[0, 4])]], // 7
    ],
];
