//! How often a PUSCH is repeated, and over how many slots [214 6.1.2.1, 6.1.2.3].

use super::{STAGE, Symbols};
use crate::prepared::Allocation;
use crate::stages::request::Request;
use crate::trace::Trace;
use crate::{ConfiguredGrant, Error, MappingType, RepetitionType};

/// K and N: those of the row, unless the grant has no transport block or repeats a Msg3.
#[inline(always)]
pub(super) fn counts(
    request: &Request,
    allocation: &Allocation,
    trace: &mut impl Trace,
) -> (u8, u8) {
    let slots = if request.has_block {
        allocation.slots_per_block
    } else {
        1
    };
    let (repetitions, why) = if !request.has_block {
        (
            1 + request.srs_indicator / 2,
            "CSI with no transport block goes once to each SRS resource set",
        )
    } else if request.repeats_msg3() {
        let codepoint = if request.is_rar() {
            request.grant.mcs >> 2 & 3
        } else {
            request.grant.mcs >> 3
        };
        (
            request.cell.msg3_repetitions[usize::from(codepoint)],
            "the top 2 bits of the MCS field index numberOfMsg3-RepetitionsList",
        )
    } else {
        allocation.repetitions
    };
    step!(trace, "214 6.1.2.1", "K = {repetitions}: {why}");
    if slots > 1 {
        step!(
            trace,
            "214 6.1.2.1",
            "numberOfSlotsTBoMS spreads each transport block over N = {slots} slots"
        );
    }
    (repetitions, slots)
}

/// The limits on K, N and the SRS resource sets.
#[inline(always)]
pub(super) fn check(request: &Request, symbols: &Symbols) -> Result<(), Error> {
    let (k, n) = (symbols.repetitions, symbols.slots_per_block);
    require!(
        u32::from(n) * u32::from(k) <= 32,
        InvalidRepetition,
        "N is {} and K is {}; N·K may be up to 32",
        n,
        k
    );
    let indicator = request.srs_indicator;
    if indicator != 0 {
        // RRC has p0-PUSCH-Alpha2 only with two sets, of whichever format.
        require!(
            request.format.two_srs_resource_sets || request.type1().is_some(),
            InvalidRepetition,
            "srs_resource_set is {}; with one SRS resource set it must be 0",
            indicator
        );
        require!(
            indicator < 2 || n == 1,
            InvalidRepetition,
            "a block over {} slots cannot alternate between SRS resource sets",
            n
        );
        require!(
            indicator < 2 || k <= 2 || request.mapping_pattern().is_some(),
            InvalidRepetition,
            "{} repetitions over two SRS resource sets need a mappingPattern",
            k
        );
    }
    request
        .configured
        .map_or(Ok(()), |config| check_fits_period(request, config, symbols))
}

/// A configured bundle may not last longer than its period.
fn check_fits_period(
    request: &Request,
    config: &ConfiguredGrant,
    symbols: &Symbols,
) -> Result<(), Error> {
    let period = config.period_symbols;
    let period_slots = period / u32::from(request.context.symbols_per_slot);
    let (k, n, length) = (
        u32::from(symbols.repetitions),
        u32::from(symbols.slots_per_block),
        u32::from(symbols.length),
    );
    let type_b = request.repetition_type == RepetitionType::B;
    if config.slots.is_some() || config.puschs_in_slot.is_some() {
        require!(
            !type_b && n == 1 && !request.ue().pusch_config.available_slot_counting,
            InvalidRepetition,
            "cg-nrofSlots and cg-nrofPUSCH-InSlot exclude repetition Type B, numberOfSlotsTBoMS and availableSlotCounting"
        );
        let slots = u32::from(config.slots.unwrap_or(1));
        require!(
            slots <= period_slots,
            InvalidRepetition,
            "cg-nrofSlots is {}; the period has {} whole slot(s)",
            slots,
            period_slots
        );
    } else if type_b {
        require!(
            k * length <= period,
            InvalidRepetition,
            "{} repetition(s) of {} symbols do not fit a period of {}",
            k,
            length,
            period
        );
    } else if period_slots == 0 {
        require!(
            n * k == 1 && length <= period && symbols.mapping_type == MappingType::B,
            InvalidRepetition,
            "N·K is {} and L is {}; a period of {} symbols needs one PUSCH of mapping type B that fits it",
            n * k,
            length,
            period
        );
    } else {
        require!(
            n * k <= period_slots,
            InvalidRepetition,
            "the bundle takes {} slots; the period has {}",
            n * k,
            period_slots
        );
    }
    Ok(())
}
