//! The antenna ports field [212 7.3.1.1.2].
//!
//! Each list is the table for `maxLength` 2, by field value. The table for `maxLength` 1 is its
//! rows with one front-load symbol, which come first. Values past the end are reserved.

use super::mask;

/// What one value of the antenna ports field means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortsRow {
    /// The CDM groups without data.
    pub cdm_groups: u8,
    /// The front-load symbols.
    pub front_load_symbols: u8,
    /// The DM-RS ports: bit `p` is port `p`.
    pub ports: u16,
}

const fn row(cdm_groups: u8, front_load_symbols: u8, ports: &[u8]) -> PortsRow {
    PortsRow {
        cdm_groups,
        front_load_symbols,
        ports: mask(ports),
    }
}

/// With transform precoding [212 Tables 7.3.1.1.2-6, -7]. In Tables -6A and -7A, port p becomes
/// port p - p mod 2 with n_SCID = p mod 2. Rows with two front-load symbols need `maxLength` 2.
#[rustfmt::skip]
pub const PORTS_TRANSFORM_PRECODED: &[PortsRow] = &[
    row(2, 1, &[0]), row(2, 1, &[1]), row(2, 1, &[2]), row(2, 1, &[3]),
    row(2, 2, &[0]), row(2, 2, &[1]), row(2, 2, &[2]), row(2, 2, &[3]),
    row(2, 2, &[4]), row(2, 2, &[5]), row(2, 2, &[6]), row(2, 2, &[7]),
];

/// DM-RS type 1, by rank less one [212 Tables 7.3.1.1.2-8 to -15].
#[rustfmt::skip]
pub const PORTS_TYPE1: [&[PortsRow]; 4] = [
    &[
        row(1, 1, &[0]), row(1, 1, &[1]), row(2, 1, &[0]), row(2, 1, &[1]),
        row(2, 1, &[2]), row(2, 1, &[3]), row(2, 2, &[0]), row(2, 2, &[1]),
        row(2, 2, &[2]), row(2, 2, &[3]), row(2, 2, &[4]), row(2, 2, &[5]),
        row(2, 2, &[6]), row(2, 2, &[7]),
    ],
    &[
        row(1, 1, &[0, 1]), row(2, 1, &[0, 1]), row(2, 1, &[2, 3]), row(2, 1, &[0, 2]),
        row(2, 2, &[0, 1]), row(2, 2, &[2, 3]), row(2, 2, &[4, 5]), row(2, 2, &[6, 7]),
        row(2, 2, &[0, 4]), row(2, 2, &[2, 6]),
    ],
    &[
        row(2, 1, &[0, 1, 2]), row(2, 2, &[0, 1, 4]), row(2, 2, &[2, 3, 6]),
    ],
    &[
        row(2, 1, &[0, 1, 2, 3]), row(2, 2, &[0, 1, 4, 5]), row(2, 2, &[2, 3, 6, 7]),
        row(2, 2, &[0, 2, 4, 6]),
    ],
];

/// DM-RS type 2, by rank less one [212 Tables 7.3.1.1.2-16 to -23].
#[rustfmt::skip]
pub const PORTS_TYPE2: [&[PortsRow]; 4] = [
    &[
        row(1, 1, &[0]), row(1, 1, &[1]), row(2, 1, &[0]), row(2, 1, &[1]),
        row(2, 1, &[2]), row(2, 1, &[3]), row(3, 1, &[0]), row(3, 1, &[1]),
        row(3, 1, &[2]), row(3, 1, &[3]), row(3, 1, &[4]), row(3, 1, &[5]),
        row(3, 2, &[0]), row(3, 2, &[1]), row(3, 2, &[2]), row(3, 2, &[3]),
        row(3, 2, &[4]), row(3, 2, &[5]), row(3, 2, &[6]), row(3, 2, &[7]),
        row(3, 2, &[8]), row(3, 2, &[9]), row(3, 2, &[10]), row(3, 2, &[11]),
        row(1, 2, &[0]), row(1, 2, &[1]), row(1, 2, &[6]), row(1, 2, &[7]),
    ],
    &[
        row(1, 1, &[0, 1]), row(2, 1, &[0, 1]), row(2, 1, &[2, 3]), row(3, 1, &[0, 1]),
        row(3, 1, &[2, 3]), row(3, 1, &[4, 5]), row(2, 1, &[0, 2]), row(3, 2, &[0, 1]),
        row(3, 2, &[2, 3]), row(3, 2, &[4, 5]), row(3, 2, &[6, 7]), row(3, 2, &[8, 9]),
        row(3, 2, &[10, 11]), row(1, 2, &[0, 1]), row(1, 2, &[6, 7]), row(2, 2, &[0, 1]),
        row(2, 2, &[2, 3]), row(2, 2, &[6, 7]), row(2, 2, &[8, 9]),
    ],
    &[
        row(2, 1, &[0, 1, 2]), row(3, 1, &[0, 1, 2]), row(3, 1, &[3, 4, 5]),
        row(3, 2, &[0, 1, 6]), row(3, 2, &[2, 3, 8]), row(3, 2, &[4, 5, 10]),
    ],
    &[
        row(2, 1, &[0, 1, 2, 3]), row(3, 1, &[0, 1, 2, 3]), row(3, 2, &[0, 1, 6, 7]),
        row(3, 2, &[2, 3, 8, 9]), row(3, 2, &[4, 5, 10, 11]),
    ],
];
