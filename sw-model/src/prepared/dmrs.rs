//! The DM-RS configuration in force, and its positions in each row [214 6.2.2; 211 6.4.1.1.3].

use super::Reasoned;
use super::row::Allocation;
use super::settings::Settings;
use crate::tables::{DMRS_DOUBLE, DMRS_HOPPING, DMRS_SINGLE};
use crate::{DmrsConfig, DmrsType, MappingType};

pub(super) fn config(settings: &Settings, mapping_type: MappingType) -> Reasoned<DmrsConfig> {
    match (settings.configured, settings.msga, mapping_type) {
        (Some(config), ..) => (config.dmrs, "cg-DMRS-Configuration"),
        (_, Some(resource), _) => (
            DmrsConfig::new(
                DmrsType::Type1,
                resource.dmrs_additional_position,
                resource.dmrs_length,
            ),
            "msgA-DMRS-Config",
        ),
        _ if !settings.source.is_non_fallback() => (
            DmrsConfig::default(),
            "the fixed setting of DCI 0_0 and Msg3",
        ),
        (.., MappingType::A) => (
            settings.format().dmrs_mapping_a,
            "dmrs-UplinkForPUSCH-MappingTypeA",
        ),
        (.., MappingType::B) => (
            settings.format().dmrs_mapping_b,
            "dmrs-UplinkForPUSCH-MappingTypeB",
        ),
    }
}

/// The DM-RS symbols of an uncut repetition, counted from its first symbol. There are none where
/// the standard's tables have no entry.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Positions {
    pub mask: u16,
    pub count: u8,
}

/// The positions with one front-load symbol, with two, and with intra-slot hopping.
pub(super) fn of_allocation(settings: &Settings, allocation: &Allocation) -> [Positions; 3] {
    let (mapping_type, l0) = (allocation.mapping_type, settings.cell.dmrs_type_a_position);
    let additional = config(settings, mapping_type).0.additional_position;
    let whole = |front_load| positions(mapping_type, l0, allocation.length, additional, front_load);
    [
        whole(1),
        whole(2),
        hopping_positions(allocation, l0, additional),
    ]
    .map(|mask| {
        let mask = mask.unwrap_or(0);
        Positions {
            mask,
            count: mask.count_ones() as u8,
        }
    })
}

/// The positions without intra-slot hopping [211 Tables 6.4.1.1.3-3, -4]. Mapping type A starts at
/// symbol 0, so for both types the duration is L and the positions count from the first symbol.
#[inline(always)]
pub(crate) fn positions(
    mapping_type: MappingType,
    type_a_position: u8,
    length: u8,
    additional: u8,
    front_load_symbols: u8,
) -> Option<u16> {
    let l0 = if mapping_type == MappingType::A {
        type_a_position
    } else {
        0
    };
    let (table, duration) = (mapping_type as usize, usize::from(length));
    if front_load_symbols == 1 {
        let others = DMRS_SINGLE[table][duration][usize::from(additional)]?;
        (l0 < 3 || additional < 3).then_some(others | 1 << l0)
    } else {
        let firsts = (*DMRS_DOUBLE[table][duration].get(usize::from(additional))?)? | 1 << l0;
        (l0 < 3 || length > 4).then_some(firsts | firsts << 1)
    }
}

/// The positions with intra-slot hopping [211 Table 6.4.1.1.3-6].
fn hopping_positions(allocation: &Allocation, type_a_position: u8, additional: u8) -> Option<u16> {
    let column = if allocation.mapping_type == MappingType::A {
        type_a_position - 2
    } else {
        2
    };
    let of_hop = |hop: usize, duration: u8| {
        let mask = DMRS_HOPPING[usize::from(column)][usize::from(duration)]
            [usize::from(additional > 0)][hop];
        (mask != 0).then_some(mask)
    };
    let first = allocation.length / 2;
    Some(of_hop(0, first)? | of_hop(1, allocation.length - first)? << (first + allocation.hop_gap))
}
