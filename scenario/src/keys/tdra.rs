//! Time domain resource allocation lists.

use pusch_model::{MappingType, TdraAllocation, TdraRow, ranges};

use super::unused;
use crate::mapping::{Codec, Fields, int, list, numbered, record, words};

pub(super) fn mapping_type() -> impl Codec<MappingType> {
    words(&[("typeA", MappingType::A), ("typeB", MappingType::B)])
}

/// The `pusch-ConfigCommon` of an initial bandwidth part.
pub(super) fn of_cell(fields: &mut Fields, rows: &mut Vec<TdraRow>, group_hopping: &mut bool) {
    let mut both = (std::mem::take(rows), *group_hopping);
    fields.field("pusch-ConfigCommon", &mut both, pusch_config_common());
    (*rows, *group_hopping) = both;
}

/// `PUSCH-ConfigCommon`: its list, and whether DM-RS hops by group.
pub(super) fn pusch_config_common() -> impl Codec<(Vec<TdraRow>, bool)> {
    record(
        "PUSCH-ConfigCommon",
        |fields, (rows, group_hopping): &mut (Vec<TdraRow>, bool)| {
            fields.for_receiver(|fields| {
                fields.field(
                    "groupHoppingEnabledTransformPrecoding",
                    group_hopping,
                    super::enabled(),
                );
            });
            fields.unused(unused::PUSCH_CONFIG_COMMON);
            fields.field("pusch-TimeDomainAllocationList", rows, release15_list());
        },
    )
}

/// `PUSCH-TimeDomainResourceAllocationList`.
pub(super) fn release15_list() -> impl Codec<Vec<TdraRow>> {
    let row = record(
        "PUSCH-TimeDomainResourceAllocation",
        |fields, (k2, allocation): &mut (Option<u8>, TdraAllocation)| {
            fields.optional("k2", k2, int(ranges::K2));
            fields.optional("mappingType", &mut allocation.mapping_type, mapping_type());
            fields.optional(
                "startSymbolAndLength",
                &mut allocation.sliv,
                int(ranges::SLIV),
            );
        },
    );
    let row = row.convert(
        |(k2, allocation)| TdraRow::new(k2, allocation),
        |row| (row.k2, row.allocations.first().copied().unwrap_or_default()),
    );
    list(row, 0..=ranges::MOST_BASIC_ROWS)
}

/// `PUSCH-TimeDomainResourceAllocationList-r16`. A row's only allocation may stand beside `k2`.
pub(super) fn release16_list() -> impl Codec<Vec<TdraRow>> {
    let row = record(
        "PUSCH-TimeDomainResourceAllocation-r16",
        |fields, row: &mut TdraRow| {
            fields.optional("k2", &mut row.k2, int(ranges::K2));
            let mut beside = TdraAllocation::default();
            allocation(fields, &mut beside);
            fields.field(
                "puschAllocationList",
                &mut row.allocations,
                list(
                    record("PUSCH-Allocation", allocation),
                    1..=ranges::MOST_ALLOCATIONS,
                ),
            );
            match (
                beside != TdraAllocation::default(),
                row.allocations.is_empty(),
            ) {
                (true, true) => row.allocations.push(beside),
                (true, false) => fields.fail(
                    "puschAllocationList",
                    "has a field of an allocation beside it; move that inside",
                ),
                (false, _) => _ = fields.require("puschAllocationList"),
            }
        },
    );
    list(row, 0..=ranges::MOST_ROWS)
}

fn allocation(fields: &mut Fields, allocation: &mut TdraAllocation) {
    fields.optional("mappingType", &mut allocation.mapping_type, mapping_type());
    fields.optional(
        "startSymbolAndLength",
        &mut allocation.sliv,
        int(ranges::SLIV),
    );
    fields.optional(
        "startSymbol",
        &mut allocation.start_symbol,
        int(ranges::SYMBOL),
    );
    fields.optional("length", &mut allocation.length, int(ranges::LENGTH));
    let mut extended = allocation
        .repetitions
        .take_if(|count| !ranges::REPETITIONS.contains(count));
    fields.optional(
        "numberOfRepetitions",
        &mut allocation.repetitions,
        numbered("n", ranges::REPETITIONS_EXT),
    );
    fields.optional(
        "numberOfRepetitionsExt",
        &mut extended,
        numbered("n", ranges::REPETITIONS_EXT),
    );
    allocation.repetitions = extended.or(allocation.repetitions);
    fields.optional(
        "numberOfSlotsTBoMS",
        &mut allocation.slots_tboms,
        numbered("n", ranges::SLOTS_TBOMS),
    );
    fields.optional(
        "extendedK2",
        &mut allocation.extended_k2,
        int(ranges::EXTENDED_K2),
    );
}
