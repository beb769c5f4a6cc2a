//! The first slot and the symbols of one PDSCH [214 5.1.2.1].

use super::{Request, STAGE};
use crate::stages::ca_slot_shift;
use crate::trace::Trace;
use crate::{Error, GrantKind, MappingType, PdschAllocation, decode_sliv};

/// Where a PDSCH starts.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Ks, counted from a frame 0 before the DCI.
    pub slot: u32,
    /// The first symbol, from the start of the slot.
    pub start: u8,
    /// L.
    pub length: u8,
}

pub(super) fn place(
    request: &Request,
    allocation: &PdschAllocation,
    trace: &mut impl Trace,
) -> Result<Place, Error> {
    let PdschAllocation {
        k0,
        mapping_type,
        sliv,
        ..
    } = *allocation;
    let Some((start, length)) = decode_sliv(sliv) else {
        return Err(refusal!(
            InvalidSliv,
            "startSymbolAndLength is {}; only 0 to 104 stand for a start and a length",
            sliv
        ));
    };
    step!(
        trace,
        "214 5.1.2.1",
        "K0 = {k0}; SLIV {sliv} gives S = {start}, L = {length}; mapping type {mapping_type:?}"
    );
    check_symbols(request, mapping_type, start, length)?;
    let start = reference_symbol(request, allocation, trace) + start;
    let per_slot = if request.has_extended_cp() { 12 } else { 14 };
    require!(
        start + length <= per_slot,
        InvalidSymbols,
        "{} symbols from symbol {} do not fit a slot of {}",
        length,
        start,
        per_slot
    );

    let (ue, scs, pdcch_scs) = (&request.context.ue, request.scs, request.context.pdcch_scs);
    let n = (request.slot << scs.mu()) >> pdcch_scs.mu();
    let delay = i32::from(k0) + ca_slot_shift(ue.pdcch_ca_slot_offset, ue.ca_slot_offset, scs);
    let slot = (scs.slots_per_wrap() + n).saturating_add_signed(delay);
    step!(
        trace,
        "214 5.1.2.1",
        "the DCI is in downlink slot {}, so Ks is {}",
        request.time(n),
        request.time(slot)
    );
    if k0 == 0 && scs == pdcch_scs {
        check_pdcch(request, mapping_type, start)?;
    }
    Ok(Place {
        slot,
        start,
        length,
    })
}

/// The valid S and L [214 Table 5.1.2.1-1]. The limits on their sum imply the rest.
fn check_symbols(
    request: &Request,
    mapping_type: MappingType,
    start: u8,
    length: u8,
) -> Result<(), Error> {
    let position = request.cell.dmrs_type_a_position;
    match mapping_type {
        MappingType::A => require!(
            start <= position && length >= 3,
            InvalidSymbols,
            "S is {} and L is {}; mapping type A needs S of up to dmrs-TypeA-Position, {}, and L of 3 or more",
            start,
            length,
            position
        ),
        MappingType::B if request.has_extended_cp() => require!(
            matches!(length, 2 | 4 | 6),
            InvalidSymbols,
            "L is {}; mapping type B with the extended cyclic prefix needs 2, 4 or 6",
            length
        ),
        MappingType::B => require!(
            (2..=13).contains(&length),
            InvalidSymbols,
            "L is {}; mapping type B needs 2 to 13",
            length
        ),
    }
    Ok(())
}

/// S0, the symbol that S counts from.
fn reference_symbol(request: &Request, allocation: &PdschAllocation, trace: &mut impl Trace) -> u8 {
    if request.grant.kind != GrantKind::Dci1_2
        || !request.config().reference_of_sliv_dci1_2
        || (allocation.k0, allocation.mapping_type) != (0, MappingType::B)
    {
        return 0;
    }
    let (first, _) = request.grant.pdcch_symbols();
    step!(
        trace,
        "214 5.1.2.1",
        "referenceOfSLIVDCI-1-2: S counts from the PDCCH's first symbol, {first}"
    );
    first
}

/// Where the PDCCH may lie in the PDSCH's own slot.
fn check_pdcch(request: &Request, mapping_type: MappingType, start: u8) -> Result<(), Error> {
    let (first, last) = request.grant.pdcch_symbols();
    match mapping_type {
        MappingType::A => require!(
            last < 3,
            InvalidPdcch,
            "the PDCCH ends at symbol {}; mapping type A in the same slot needs it within symbols 0 to 2",
            last
        ),
        MappingType::B => require!(
            first <= start,
            InvalidPdcch,
            "the PDCCH starts at symbol {}; mapping type B in the same slot needs it no later than the PDSCH, at {}",
            first,
            start
        ),
    }
    Ok(())
}
