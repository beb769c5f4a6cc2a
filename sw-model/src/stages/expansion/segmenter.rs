//! Repetition Type B: nominal repetitions, cut into actual ones [214 6.1.2.1].

use super::{Emitter, Place, STAGE};
use crate::numerology::{Symbols, runs, symbol_mask};
use crate::prepared::Duplex;
use crate::stages::Plan;
use crate::stages::request::Request;
use crate::trace::Trace;
use crate::{Error, Omission};

/// Those of the `wanted` symbols of a slot that are valid.
#[inline(always)]
pub(in crate::stages) fn valid_symbols(
    request: &Request,
    pattern_applies: bool,
    slot: u32,
    wanted: u16,
    trace: &mut impl Trace,
) -> u16 {
    let context = request.context;
    let masks = context.maps.at(slot);
    let when = |applies: bool, mask: u16| if applies { mask } else { 0 };
    let unpaired = context.duplex == Duplex::Unpaired;
    let later_bundle = request
        .period
        .is_some_and(|period| !period.follows_activation);
    let pattern = if pattern_applies {
        context.pattern[slot as usize % context.pattern.len()]
    } else {
        0
    };
    let causes = [
        (masks.downlink, "downlink"),
        (context.ssb(masks, true), "an SS/PBCH block or its guard"),
        (when(unpaired, masks.coreset0), "CORESET 0"),
        (masks.switching, "numberOfInvalidSymbolsForDL-UL-Switching"),
        (masks.idle, "an idle period"),
        (pattern, "invalidSymbolPattern"),
        (
            when(unpaired, masks.other_cells),
            "an SS/PBCH block of another cell",
        ),
        (
            when(later_bundle, masks.reference_cell),
            "a reception on the reference cell",
        ),
    ];
    let mut valid = wanted;
    for (mask, cause) in causes {
        if valid & mask != 0 {
            step!(
                trace,
                "214 6.1.2.1",
                "slot {}: symbol(s) {} are invalid: {cause}",
                request.time(slot),
                Symbols(valid & mask)
            );
        }
        valid &= !mask;
    }
    valid
}

/// Cuts each nominal repetition at the slot boundary and around the invalid symbols.
#[inline(never)]
pub(super) fn segment(emitter: &mut Emitter, trace: &mut impl Trace) -> Result<(), Error> {
    let plan = emitter.plan;
    let (request, symbols) = (plan.request, plan.symbols);
    let (per_slot, length) = (request.context.symbols_per_slot, symbols.length);
    let (mut slot, mut start) = (symbols.slot, symbols.start);
    let pattern = symbols.pattern_applies;
    for nominal in 0..symbols.repetitions {
        let before_boundary = length.min(per_slot - start);
        step!(
            trace,
            "214 6.1.2.1",
            "nominal repetition {nominal} starts at symbol {start} of slot {}{}",
            request.time(slot),
            if before_boundary < length {
                ", and the slot's end cuts it"
            } else {
                ""
            }
        );
        let head = valid_symbols(
            request,
            pattern,
            slot,
            symbol_mask(start, before_boundary),
            trace,
        );
        let tail = match length - before_boundary {
            0 => 0,
            rest => valid_symbols(request, pattern, slot + 1, symbol_mask(0, rest), trace),
        };
        let cut = head.count_ones() < length.into();
        require!(
            !cut || request.has_block || request.is_recurrence(),
            InvalidCsiRepetition,
            "nominal repetition {} is cut by a slot boundary or invalid symbols; CSI with no transport block needs it whole",
            nominal
        );
        for (slot, valid) in [(slot, head), (slot + 1, tail)] {
            for (start, length) in runs(valid) {
                let first = emitter.entry.pusch.occasions.is_empty();
                let dmrs = actual_repetition(plan, length, first, cut)?;
                emitter.emit(
                    Place {
                        slot,
                        start,
                        length,
                        nominal,
                        dmrs,
                    },
                    trace,
                );
            }
        }
        start += length;
        if start >= per_slot {
            (slot, start) = (slot + 1, start - per_slot);
        }
    }
    super::sequencer::close_type_b(plan, &mut emitter.entry.pusch.occasions);
    Ok(())
}

/// The DM-RS of an actual repetition, or why it is omitted.
#[inline(always)]
fn actual_repetition(
    plan: &Plan,
    length: u8,
    first: bool,
    cut: bool,
) -> Result<Result<u16, Omission>, Error> {
    let request = plan.request;
    require!(
        !(first && length == 1 && request.has_block && request.csi_reports != 0),
        InvalidCsiRepetition,
        "the first actual repetition has one symbol; it needs 2 or more to carry CSI beside a transport block"
    );
    if cut && !request.has_block {
        return Ok(Err(Omission::Segmented));
    }
    if length == 1 && plan.symbols.length > 1 {
        return Ok(Err(Omission::SingleSymbol));
    }
    let missing = || {
        refusal!(
            RepetitionWithoutDmrs,
            "an actual repetition has {} symbols; double-symbol DM-RS needs 5 or more",
            length
        )
    };
    plan.dmrs
        .of_actual_repetition(length)
        .map(Ok)
        .ok_or_else(missing)
}
