//! The symbols, first slot and repetitions of each PUSCH [214 6.1.2.1].

mod first_slot;
mod repetition;

pub(crate) use first_slot::ca_slot_shift;

use super::request::Request;
use crate::numerology::symbol_mask;
use crate::prepared::Allocation;
use crate::trace::Trace;
use crate::{Error, ErrorCode, MappingType, MsgAResource, RepetitionType, RntiType, encode_sliv};

const STAGE: &str = "time_domain";

/// Where a PUSCH starts, and how often it is sent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbols<'a> {
    /// What its row fixes.
    pub allocation: &'a Allocation,
    /// Its place in its row.
    pub index: u8,
    /// M, the PUSCHs in its row.
    pub count: u8,
    pub mapping_type: MappingType,
    /// S.
    pub start: u8,
    /// L.
    pub length: u8,
    /// The symbols between the hops of a MsgA.
    pub hop_gap: u8,
    /// Ks, counted from the latest frame 0.
    pub slot: u32,
    /// How many slots after the grant's own that is, in real time.
    pub delay: u32,
    /// K.
    pub repetitions: u8,
    /// N.
    pub slots_per_block: u8,
    /// Whether `invalidSymbolPattern` applies.
    pub pattern_applies: bool,
}

impl Symbols<'_> {
    /// The symbols that repetition Type A takes in each slot.
    #[inline]
    pub fn mask(&self) -> u16 {
        symbol_mask(self.start, self.length + self.hop_gap)
    }

    /// This PUSCH's bit of a field that has one for each PUSCH of the row [214 6.1.4].
    #[inline]
    pub fn own_bit(&self, field: u8) -> bool {
        field >> (self.count - 1 - self.index) & 1 == 1
    }
}

/// The row that the grant picks: an allocation for each of its PUSCHs [214 6.1.2.1.1].
#[inline(always)]
pub(super) fn row<'a>(
    request: &Request<'a>,
    trace: &mut impl Trace,
) -> Result<&'a [Allocation], Error> {
    let list = &request.scheme.list;
    let (name, why) = (list.name, list.why);
    let index = if request.msga.is_some_and(|resource| resource.sliv.is_some()) {
        step!(trace, "214 6.1.2.1", "{name} {why}");
        0
    } else {
        let index = (request.msga).map_or(request.grant.tdra, |own| own.time_domain_allocation - 1);
        step!(
            trace,
            "214 6.1.2.1.1",
            "value {index} is row {} of {name}: {why}",
            index + 1
        );
        index
    };
    list.row(index).ok_or_else(|| {
        refusal!(
            InvalidTdraRow,
            "tdra is {}; the list in force has values 0 to {}",
            index,
            list.rows() - 1
        )
    })
}

/// The stage, for one PUSCH of the grant's row.
#[inline(always)]
pub(super) fn time_domain<'a>(
    request: &Request,
    row: &'a [Allocation],
    index: usize,
    trace: &mut impl Trace,
) -> Result<Symbols<'a>, Error> {
    let (allocation, count) = (&row[index], row.len() as u8);
    let &Allocation {
        mapping_type,
        mut start,
        length,
        hop_gap,
        k2,
        ..
    } = allocation;
    if count > 1 {
        step!(trace, "214 6.1.2.1", "PUSCH {index} of a row of {count}");
    }
    allocation.check(ErrorCode::InvalidSliv)?;
    step!(trace, "214 6.1.2.1", "{}", describe(request, allocation));
    allocation.check(ErrorCode::InvalidSymbols)?;
    if let Some(resource) = request.msga {
        start = msga_occasion(request, resource, allocation, trace)?;
    }
    if count > 1 {
        check_multi_pusch(request)?;
        allocation.check(ErrorCode::InvalidMultiPusch)?;
    }

    let (slot, delay) = first_slot::first_slot(request, k2, trace)?;
    let (repetitions, slots_per_block) = repetition::counts(request, allocation, trace);
    let mut symbols = Symbols {
        allocation,
        index: index as u8,
        count,
        mapping_type,
        start,
        length,
        hop_gap,
        slot,
        delay,
        repetitions,
        slots_per_block,
        pattern_applies: false,
    };
    repetition::check(request, &symbols)?;
    if request.repetition_type == RepetitionType::B {
        symbols.pattern_applies = pattern_applies(request, trace)?;
    }
    let per_slot = u32::from(request.context.symbols_per_slot);
    if let (Some(config), Some(period)) = (request.configured, request.period)
        && config.period_symbols < per_slot
    {
        symbols.start = (period.first_symbol % per_slot) as u8;
    }
    Ok(symbols)
}

/// The stage for the first PUSCH of the grant's row, with no explanation.
pub(super) fn of_first_pusch<'a>(request: &Request<'a>) -> Result<Symbols<'a>, Error> {
    time_domain(request, row(request, &mut ())?, 0, &mut ())
}

/// Where S and L come from, in words.
fn describe(request: &Request, allocation: &Allocation) -> String {
    let &Allocation {
        mapping_type,
        start,
        length,
        ..
    } = allocation;
    match (request.repetition_type, encode_sliv(start, length)) {
        (RepetitionType::A, Some(sliv)) => {
            format!("SLIV {sliv} gives S = {start}, L = {length}; mapping type {mapping_type:?}")
        }
        _ => format!("repetition Type B: S = {start}, L = {length}, mapping type B"),
    }
}

/// The first symbol of a MsgA occasion [213 8.1A].
fn msga_occasion(
    request: &Request,
    resource: &MsgAResource,
    allocation: &Allocation,
    trace: &mut impl Trace,
) -> Result<u8, Error> {
    let &Allocation {
        mapping_type,
        start: first,
        length,
        hop_gap,
        ..
    } = allocation;
    let (time, per_slot) = (
        request.grant.msga_occasion.time,
        request.context.symbols_per_slot,
    );
    let start = first + time * (length + hop_gap + resource.guard_period);
    let end = start + length + hop_gap;
    require!(
        end <= per_slot,
        InvalidSymbols,
        "MsgA occasion {} takes symbols {} to {}; a slot has {}",
        time,
        start,
        end - 1,
        per_slot
    );
    require!(
        mapping_type == MappingType::B || start == 0,
        InvalidSymbols,
        "MsgA occasion {} starts at symbol {}; mapping type A needs 0",
        time,
        start
    );
    step!(
        trace,
        "213 8.1A",
        "occasion {time} of the slot starts at symbol {start}, with a guard period of {}",
        resource.guard_period
    );
    Ok(start)
}

/// The grants that cannot have a row of several PUSCHs.
fn check_multi_pusch(request: &Request) -> Result<(), Error> {
    require!(
        request.grant.rnti_type != RntiType::Cs,
        InvalidMultiPusch,
        "CS-RNTI needs a row of one PUSCH"
    );
    require!(
        request.has_block,
        InvalidMultiPusch,
        "CSI with no transport block needs a row of one PUSCH"
    );
    Ok(())
}

/// Whether `invalidSymbolPattern` applies to a grant of repetition Type B.
fn pattern_applies(request: &Request, trace: &mut impl Trace) -> Result<bool, Error> {
    let slots = request.context.pattern.len();
    if slots == 0 {
        return Ok(false);
    }
    if request.format.invalid_symbol_pattern_indicator && !request.grant.invalid_symbol_pattern {
        step!(
            trace,
            "214 6.1.2.1",
            "invalidSymbolPattern does not apply: the DCI's indicator is 0"
        );
        return Ok(false);
    }
    let in_40_ms = 40usize << request.context.bwp.scs.mu();
    require!(
        in_40_ms.is_multiple_of(slots),
        InvalidSymbolPattern,
        "invalidSymbolPattern lasts {} slots; that must divide {}, the slots in 40 ms",
        slots,
        in_40_ms
    );
    step!(
        trace,
        "214 6.1.2.1",
        "invalidSymbolPattern applies, and recurs every {slots} slot(s)"
    );
    Ok(true)
}
