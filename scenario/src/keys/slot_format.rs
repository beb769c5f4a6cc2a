//! TDD patterns, idle periods and the other cells of half-duplex carrier aggregation.

use pusch_model::{
    HalfDuplexCa, IdlePeriods, PeriodicSymbols, TddCommon, TddPattern, TddSlot, ranges,
};

use super::{ssb, subcarrier_spacing};
use crate::document::{Node, Value};
use crate::key;
use crate::mapping::{Codec, int, list, millis, notation, record, symbol_set};

pub(super) fn tdd_common() -> impl Codec<TddCommon> {
    record("TDD-UL-DL-ConfigCommon", |fields, tdd: &mut TddCommon| {
        fields.required(
            "referenceSubcarrierSpacing",
            &mut tdd.reference_scs,
            subcarrier_spacing(),
        );
        fields.required("pattern1", &mut tdd.pattern1, pattern());
        fields.optional("pattern2", &mut tdd.pattern2, pattern());
    })
}

fn pattern() -> impl Codec<TddPattern> {
    record("TDD-UL-DL-Pattern", |fields, pattern: &mut TddPattern| {
        let periods = millis(ranges::TDD_PERIOD_US);
        fields.required(
            "dl-UL-TransmissionPeriodicity",
            &mut pattern.period_us,
            periods,
        );
        fields.field(
            "nrofDownlinkSlots",
            &mut pattern.downlink_slots,
            int(0..=320),
        );
        fields.field(
            "nrofDownlinkSymbols",
            &mut pattern.downlink_symbols,
            int(ranges::TDD_SYMBOLS),
        );
        fields.field("nrofUplinkSlots", &mut pattern.uplink_slots, int(0..=320));
        fields.field(
            "nrofUplinkSymbols",
            &mut pattern.uplink_symbols,
            int(ranges::TDD_SYMBOLS),
        );
    })
}

pub(super) fn tdd_dedicated() -> impl Codec<Vec<TddSlot>> {
    let slot = || {
        record("TDD-UL-DL-SlotConfig", |fields, slot: &mut TddSlot| {
            let mut symbols = (slot.downlink_symbols, slot.uplink_symbols);
            fields.required("slotIndex", &mut slot.slot_index, int(0..=319));
            fields.required("symbols", &mut symbols, slot_symbols());
            (slot.downlink_symbols, slot.uplink_symbols) = symbols;
        })
    };
    record(
        "TDD-UL-DL-ConfigDedicated",
        move |fields, slots: &mut Vec<TddSlot>| {
            fields.unused("slotSpecificConfigurationsToReleaseList");
            fields.field(
                "slotSpecificConfigurationsToAddModList",
                slots,
                list(slot(), 0..=320),
            );
        },
    )
}

/// The CHOICE `symbols`, as the numbers of downlink and uplink symbols.
fn slot_symbols() -> impl Codec<(u8, u8)> {
    const WHOLE_SLOTS: [(&str, (u8, u8)); 2] = [("allDownlink", (14, 0)), ("allUplink", (0, 14))];
    let explicit = || {
        record(
            "explicit symbols",
            |fields, (downlink, uplink): &mut (u8, u8)| {
                fields
                    .field("nrofDownlinkSymbols", downlink, int(ranges::TDD_SYMBOLS))
                    .field("nrofUplinkSymbols", uplink, int(ranges::TDD_SYMBOLS));
            },
        )
    };
    notation(
        move |node| {
            let (choice, inner) = match node.entries() {
                [(choice, inner)] => (
                    choice.as_str(),
                    Some(inner).filter(|inner| inner.value != Value::Null),
                ),
                _ => (node.as_str().unwrap_or_default(), None),
            };
            match (
                WHOLE_SLOTS.iter().find(|(name, _)| key::same(name, choice)),
                inner,
            ) {
                (Some(&(_, symbols)), None) => Ok(symbols),
                (None, _) if key::same(choice, "explicit") => inner.map_or(Ok((0, 0)), |inner| {
                    explicit().read(inner).map_err(|error| error.in_key(choice))
                }),
                _ => {
                    Err(node
                        .expected("one of allDownlink: null, allUplink: null and explicit: {...}"))
                }
            }
        },
        move |symbols| {
            let entry = match WHOLE_SLOTS.iter().find(|(_, whole)| whole == symbols) {
                Some((name, _)) => (name.to_string(), Node::default()),
                None => ("explicit".to_owned(), explicit().write(symbols)),
            };
            Value::Map(vec![entry]).into()
        },
        || serde_json::json!({"type": ["object", "string"], "propertyNames": {"enum": ["allDownlink", "allUplink", "explicit"]}}),
    )
}

fn idle_period() -> impl Codec<u16> {
    millis(ranges::IDLE_PERIOD_US)
}

pub(super) fn idle_periods() -> impl Codec<IdlePeriods> {
    record(
        "SemiStaticChannelAccessConfig",
        |fields, idle: &mut IdlePeriods| {
            fields.required("period", &mut idle.period_us, idle_period());
        },
    )
}

pub(super) fn ue_idle_periods() -> impl Codec<IdlePeriods> {
    record(
        "SemiStaticChannelAccessConfigUE",
        |fields, idle: &mut IdlePeriods| {
            fields.required("periodUE", &mut idle.period_us, idle_period());
            fields.field("offsetUE", &mut idle.offset_symbols, int(0..=8959));
        },
    )
}

pub(super) fn half_duplex_ca() -> impl Codec<HalfDuplexCa> {
    let reception = || {
        record("a reception", |fields, reception: &mut PeriodicSymbols| {
            fields.required("period_slots", &mut reception.period_slots, int(1..=10240));
            fields.field("offset_slots", &mut reception.offset_slots, int(0..=10239));
            fields.required("symbols", &mut reception.symbols, symbol_set());
        })
    };
    record("half_duplex_ca", move |fields, ca: &mut HalfDuplexCa| {
        fields.wrappers(&["reference_cell"]);
        fields
            .field(
                "other_cells",
                &mut ca.other_cell_ssbs,
                list(ssb::other_blocks(None), 0..=ranges::MOST_OTHER_CELLS),
            )
            .about("The SS/PBCH blocks of each cell that the UE cannot receive while it sends.");
        fields.inside("reference_cell", |fields| {
            fields.optional(
                "tdd-UL-DL-ConfigurationCommon",
                &mut ca.reference_tdd,
                tdd_common(),
            );
            fields.field(
                "tdd-UL-DL-ConfigurationDedicated",
                &mut ca.reference_tdd_dedicated,
                tdd_dedicated(),
            );
            fields
                .field(
                    "receptions",
                    &mut ca.reference_receptions,
                    list(reception(), 0..=ranges::MOST_RECEPTIONS),
                )
                .about("The PDCCH, PDSCH and CSI-RS that RRC configures on the reference cell.");
        });
    })
}
