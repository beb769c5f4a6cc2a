//! The ranges of TDD patterns, SS/PBCH bursts and idle periods.

use super::{Checked, cell::data_scs, distinct, each, holds, one_of, range, within};
use crate::slot_maps::{Direction, directions};
use crate::{
    Bwp, HalfDuplexCa, IdlePeriods, Ssb, SsbCase, SubcarrierSpacing, TddCommon, TddPattern,
    TddSlot, ranges,
};

const PERIOD: &str = "dl-UL-TransmissionPeriodicity";

pub(super) fn tdd(tdd: &TddCommon) -> Checked {
    data_scs("referenceSubcarrierSpacing", tdd.reference_scs)?;
    within("pattern1", pattern(&tdd.pattern1, tdd.reference_scs))?;
    within(
        "pattern2",
        tdd.pattern2
            .map_or(Ok(()), |second| pattern(&second, tdd.reference_scs)),
    )?;
    let total = tdd.pattern1.period_us + tdd.pattern2.map_or(0, |second| second.period_us);
    holds(
        20_000 % total == 0,
        PERIOD,
        format_args!("is {total} µs in all; it must divide 20 ms"),
    )
}

fn pattern(pattern: &TddPattern, reference: SubcarrierSpacing) -> Checked {
    let period = pattern.period_us;
    one_of(PERIOD, period, ranges::TDD_PERIOD_US)?;
    holds(
        (u32::from(period) << reference.mu()).is_multiple_of(1000),
        PERIOD,
        format_args!(
            "is {period} µs; it must be a whole number of slots at {} kHz",
            reference.khz()
        ),
    )?;
    range(
        "nrofDownlinkSymbols",
        pattern.downlink_symbols,
        ranges::TDD_SYMBOLS,
    )?;
    range(
        "nrofUplinkSymbols",
        pattern.uplink_symbols,
        ranges::TDD_SYMBOLS,
    )?;
    let ((downlink, uplink), symbols) = (pattern.symbols(), 14 * pattern.slots(reference));
    holds(
        downlink + uplink <= symbols,
        "",
        format_args!(
            "has {downlink} downlink and {uplink} uplink symbols; its period holds {symbols}"
        ),
    )
}

/// The dedicated slots may change flexible symbols only [213 11.1].
pub(super) fn dedicated(slots: &[TddSlot], common: Option<&TddCommon>) -> Checked {
    const FIELD: &str = "tdd-UL-DL-ConfigurationDedicated";
    let Some(common) = common.filter(|_| !slots.is_empty()) else {
        return holds(
            slots.is_empty(),
            FIELD,
            "needs tdd-UL-DL-ConfigurationCommon",
        );
    };
    let symbols = directions(common, &[]).symbols;
    distinct(FIELD, "slotIndex", slots, |slot| slot.slot_index)?;
    each(FIELD, slots, symbols.len() / 14, |slot| {
        let index = usize::from(slot.slot_index);
        range("slotIndex", index, 0..=symbols.len() / 14 - 1)?;
        range("nrofDownlinkSymbols", slot.downlink_symbols, 0..=14)?;
        range(
            "nrofUplinkSymbols",
            slot.uplink_symbols,
            0..=14 - slot.downlink_symbols,
        )?;
        let common = &symbols[14 * index..][..14];
        holds(
            !common[..slot.downlink_symbols.into()].contains(&Direction::Uplink)
                && !common[14 - usize::from(slot.uplink_symbols)..].contains(&Direction::Downlink),
            "symbols",
            format_args!(
                "contradict the common pattern in slot {index}; only flexible symbols may change"
            ),
        )
    })
}

pub(super) fn ssb(burst: &Ssb) -> Checked {
    let highest = if burst.case < SsbCase::D { 7 } else { 63 };
    let last = burst.positions.checked_ilog2().unwrap_or(0);
    holds(
        last <= highest,
        "ssb-PositionsInBurst",
        format_args!(
            "has block {last}; case {:?} has blocks 0 to {highest}",
            burst.case
        ),
    )?;
    one_of(
        "ssb-periodicityServingCell",
        burst.period_ms,
        ranges::SSB_PERIOD_MS,
    )?;
    holds(
        burst.offset_ms.is_multiple_of(5) && burst.offset_ms < burst.period_ms,
        "ssb-TimeOffset",
        format_args!(
            "is {} ms; allowed: a multiple of 5 below the period",
            burst.offset_ms
        ),
    )?;
    let (fr1, fr2) = ranges::SSB_POSITION_QCL.split_at(4);
    match burst.case {
        SsbCase::A | SsbCase::C => one_of("ssb-PositionQCL", burst.position_qcl, fr1)?,
        SsbCase::D | SsbCase::F | SsbCase::G => one_of("ssb-PositionQCL", burst.position_qcl, fr2)?,
        SsbCase::B | SsbCase::E => {
            holds(
                burst.position_qcl.is_none(),
                "ssb-PositionQCL",
                "is not allowed with cases B and E",
            )?;
        }
    }
    range(
        "discoveryBurstWindowLength",
        burst.discovery_window_us,
        125..=5000,
    )
}

pub(super) fn idle(idle: IdlePeriods, bwp: &Bwp) -> Checked {
    one_of("period", idle.period_us, ranges::IDLE_PERIOD_US)?;
    let symbols =
        ((u32::from(idle.period_us) * u32::from(bwp.symbols_per_slot())) << bwp.scs.mu()) / 1000;
    range("offsetUE", u32::from(idle.offset_symbols), 0..=symbols - 1)
}

pub(super) fn half_duplex_ca(aggregation: &HalfDuplexCa, bwp: &Bwp) -> Checked {
    each(
        "other_cells",
        &aggregation.other_cell_ssbs,
        ranges::MOST_OTHER_CELLS,
        ssb,
    )?;
    let common = aggregation.reference_tdd.as_ref();
    within(
        "reference_cell.tdd-UL-DL-ConfigurationCommon",
        common.map_or(Ok(()), tdd),
    )?;
    within(
        "reference_cell",
        dedicated(&aggregation.reference_tdd_dedicated, common),
    )?;
    each(
        "reference_cell.receptions",
        &aggregation.reference_receptions,
        ranges::MOST_RECEPTIONS,
        |reception| {
            let (period, slots) = (reception.period_slots, 160u16 << bwp.scs.mu());
            holds(
                slots.is_multiple_of(period),
                "period_slots",
                format_args!("is {period}; it must divide {slots}, the slots in 160 ms"),
            )?;
            range("offset_slots", reception.offset_slots, 0..=period - 1)?;
            range(
                "symbols",
                reception.symbols.checked_ilog2().map(|last| last as u8),
                ranges::SYMBOL,
            )
        },
    )
}
