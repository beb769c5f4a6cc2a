//! The DM-RS position tables [211 6.4.1.1.3], joined into the one that the core's ROMs hold.

use pusch_model::tables::{DMRS_DOUBLE, DMRS_HOPPING, DMRS_SINGLE};

use super::parts::number;
use pusch_hdl::prelude::*;

record! {
    /// What the positions depend on.
    pub(crate) struct PositionKey {
        length: Bits<4>,
        additional_position: Bits<2>,
        mapping_type_b: Bit,
        type_a_position_3: Bit,
        double_symbol: Bit,
        intra_slot_hopping: Bit,
    }

    /// DM-RS symbols, counted from the start of their hop. Both are empty where the standard has no entry.
    pub(crate) struct Positions {
        first_hop: Bits<12>,
        second_hop: Bits<5>,
    }
}

/// The positions for a packed [`PositionKey`].
pub(crate) fn positions(key: usize) -> Positions {
    let (first_hop, second_hop) = by_hop(PositionKey::from_words(&[key as u32])).unwrap_or((0, 0));
    Positions {
        first_hop: number(first_hop),
        second_hop: number(second_hop),
    }
}

/// The number of DM-RS symbols for a packed [`PositionKey`], or 0 where the standard has no entry.
pub(crate) fn symbol_count(key: usize) -> Bits<3> {
    let positions = positions(key);
    let (first, second) = (positions.first_hop.to_u16(), positions.second_hop.to_u16());
    (first.count_ones() + second.count_ones()).to_bits()
}

/// Whether double-symbol DM-RS of mapping type B fits this many symbols.
pub(crate) fn fits_double_symbol(length: usize) -> bool {
    DMRS_DOUBLE[1]
        .get(length)
        .is_some_and(|row| row[0].is_some())
}

fn by_hop(key: PositionKey) -> Option<(u16, u16)> {
    let (length, additional) = (key.length.index(), key.additional_position.index());
    let mapping = usize::from(key.mapping_type_b);
    let late_l0 = !key.mapping_type_b && key.type_a_position_3;
    let l0: u16 = if key.mapping_type_b {
        1
    } else {
        4 << u8::from(late_l0)
    };
    if key.intra_slot_hopping {
        let column = &DMRS_HOPPING[2 * mapping + usize::from(late_l0)];
        let first = column[length / 2][additional.min(1)][0];
        let second = column.get(length - length / 2)?[additional.min(1)][1];
        (first != 0 && second != 0 && !key.double_symbol).then_some((first, second))
    } else if key.double_symbol {
        let starts = l0 | (*DMRS_DOUBLE[mapping].get(length)?.get(additional)?)?;
        (!late_l0 || length != 4).then_some((starts | starts << 1, 0))
    } else {
        let others = DMRS_SINGLE[mapping].get(length)?[additional]?;
        (!late_l0 || additional != 3).then_some((l0 | others, 0))
    }
}
