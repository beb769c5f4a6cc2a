//! The values of the released tables and lists.

use std::fmt::Debug;

use pusch_model::tables::*;
use pusch_model::{ErrorCode, Omission, SubcarrierSpacing, WarningCode};
use pusch_rtl::layout::Region;

/// The 32-bit FNV-1a hash of a value as `Debug` prints it.
fn fingerprint(value: &dyn Debug) -> u32 {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{value:?}").bytes().fold(0x811c_9dc5, step)
}

macro_rules! assert_fingerprints {
    ($($value:expr => $released:literal,)+) => {
        $(assert_eq!(fingerprint(&$value), $released, "{} has changed", stringify!($value));)+
    };
}

#[test]
fn tables_keep_their_values() {
    assert_fingerprints! {
        DEFAULT_TDRA_A => 0xd6b0_026c,
        DELTA => 0x1394_43d2,
        DMRS_DOUBLE => 0xf7c1_a93a,
        DMRS_HOPPING => 0x09ac_ec77,
        DMRS_SINGLE => 0xde40_97b8,
        J => 0x267a_8d1d,
        MCS_TABLES => 0xf3ce_6fc2,
        N1 => 0x84bd_2015,
        N2 => 0x9e52_5728,
        PORTS_TRANSFORM_PRECODED => 0x3468_dabc,
        PORTS_TYPE1 => 0xc418_a46e,
        PORTS_TYPE2 => 0xbd7a_062a,
        SMALL_TBS => 0xb061_a433,
        McsTable::ALL => 0x2834_b24b,
        SubcarrierSpacing::ALL => 0x57b0_a0db,
    }
}

/// These lists may grow, so only the released codes are looked for.
#[test]
fn lists_keep_their_variants() {
    macro_rules! assert_listed {
        ($type:ident: $($codes:expr),+) => {
            for code in [$($codes),+].into_iter().flatten() {
                let is_listed = $type::ALL.iter().any(|&variant| variant as u64 == code);
                assert!(is_listed, "{}::ALL lacks {code}", stringify!($type));
            }
        };
    }
    assert_listed!(ErrorCode: 1..=28, 48..=52, 64..=68);
    assert_listed!(Omission: 1..=6, 64..=64);
    assert_listed!(WarningCode: 1..=6);
    assert_listed!(Region: 1..=8, 16..=26, 32..=34);
}
