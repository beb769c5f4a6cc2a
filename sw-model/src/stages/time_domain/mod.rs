//! The symbols, first slot and repetitions of each PUSCH [214 6.1.2.1].

mod first_slot;
mod repetition;
mod row;

pub(crate) use first_slot::ca_slot_shift;

use super::request::Request;
use crate::numerology::symbol_mask;
use crate::trace::Trace;
use crate::{
    Error, MappingType, MsgAResource, RepetitionType, RntiType, SubcarrierSpacing, TdraAllocation,
    decode_sliv,
};
use row::Row;

const STAGE: &str = "time_domain";

/// Where a PUSCH starts, and how often it is sent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbols {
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

impl Symbols {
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

/// Places the PUSCHs of a row, one after the other.
pub(super) struct Placer<'a> {
    request: &'a Request<'a>,
    row: Row<'a>,
    /// K2 of the PUSCH before.
    k2: u8,
    /// S + L of the PUSCH before, if it had valid symbols.
    previous_end: Option<u8>,
}

impl<'a> Placer<'a> {
    /// Finds the grant's row.
    #[inline(always)]
    pub fn new(request: &'a Request<'a>, trace: &mut impl Trace) -> Result<Self, Error> {
        let row = row::row(request, trace)?;
        Ok(Self {
            request,
            k2: row.k2,
            row,
            previous_end: None,
        })
    }

    /// M, the PUSCHs in the row.
    #[inline]
    pub fn count(&self) -> u8 {
        self.row.count()
    }

    /// S of the row's first PUSCH, valid or not.
    pub fn first_start(&self) -> Option<u8> {
        let (_, start, _) =
            start_and_length(self.request, &self.row.allocation(0), &mut ()).ok()?;
        Some(start)
    }

    /// The stage, for each PUSCH of the row in turn.
    #[inline(always)]
    pub fn place(&mut self, index: usize, trace: &mut impl Trace) -> Result<Symbols, Error> {
        let (request, count) = (self.request, self.count());
        let allocation = self.row.allocation(index);
        let per_slot = request.context.symbols_per_slot;
        if count > 1 {
            step!(trace, "214 6.1.2.1", "PUSCH {index} of a row of {count}");
        }
        let follows = self
            .previous_end
            .take()
            .filter(|_| allocation.extended_k2.is_none());
        let previous_k2 = self.k2;
        self.k2 = allocation
            .extended_k2
            .unwrap_or(self.k2 + u8::from(follows == Some(per_slot)));

        let (mapping_type, mut start, length) = start_and_length(request, &allocation, trace)?;
        check_symbols(request, mapping_type, start, length)?;
        let mut hop_gap = 0;
        if let Some(resource) = request.msga {
            (start, hop_gap) =
                msga_occasion(request, resource, mapping_type, start, length, trace)?;
        }
        self.previous_end = Some(start + length);
        if count > 1 {
            check_multi_pusch(request, start, follows.map(|end| end % per_slot))?;
            require!(
                index == 0
                    || self.k2 != previous_k2
                    || request.context.bwp.scs < SubcarrierSpacing::KHz480,
                InvalidMultiPusch,
                "the PUSCH has K2 = {}, as the one before; at 480 and 960 kHz a slot holds one",
                self.k2
            );
        }

        let (slot, delay) = first_slot::first_slot(request, self.k2, trace)?;
        let (repetitions, slots_per_block) = repetition::counts(request, &allocation, count, trace);
        let mut symbols = Symbols {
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
        if let (Some(config), Some(period)) = (request.configured, request.period)
            && config.period_symbols < per_slot.into()
        {
            symbols.start = (period.first_symbol % u32::from(per_slot)) as u8;
        }
        Ok(symbols)
    }
}

/// The mapping type, S and L of an allocation.
#[inline(always)]
fn start_and_length(
    request: &Request,
    allocation: &TdraAllocation,
    trace: &mut impl Trace,
) -> Result<(MappingType, u8, u8), Error> {
    if request.repetition_type == RepetitionType::B {
        let config = &request.ue().pusch_config;
        require!(
            [&config.dci0_1, &config.dci0_2]
                .iter()
                .any(|format| format.repetition_type == RepetitionType::B),
            InvalidSliv,
            "a Type 1 grant of repetition Type B needs DCI 0_1 or 0_2 to be set to pusch-RepTypeB"
        );
        let (Some(start), Some(length)) = (allocation.start_symbol, allocation.length) else {
            return Err(refusal!(
                InvalidSliv,
                "repetition Type B needs a row with startSymbol and length"
            ));
        };
        step!(
            trace,
            "214 6.1.2.1",
            "repetition Type B: S = {start}, L = {length}, mapping type B"
        );
        return Ok((MappingType::B, start, length));
    }
    let (Some(mapping_type), Some(sliv)) = (allocation.mapping_type, allocation.sliv) else {
        return Err(refusal!(
            InvalidSliv,
            "repetition Type A needs a row with mappingType and startSymbolAndLength"
        ));
    };
    let Some((start, length)) = decode_sliv(sliv) else {
        return Err(refusal!(
            InvalidSliv,
            "startSymbolAndLength is {}; only 0 to 104 stand for a start and a length",
            sliv
        ));
    };
    step!(
        trace,
        "214 6.1.2.1",
        "SLIV {sliv} gives S = {start}, L = {length}; mapping type {mapping_type:?}"
    );
    Ok((mapping_type, start, length))
}

/// The valid combinations of S and L [214 Table 6.1.2.1-1].
#[inline(always)]
fn check_symbols(
    request: &Request,
    mapping_type: MappingType,
    start: u8,
    length: u8,
) -> Result<(), Error> {
    let per_slot = request.context.symbols_per_slot;
    if request.repetition_type == RepetitionType::B {
        require!(
            start < per_slot && length <= per_slot,
            InvalidSymbols,
            "S is {} and L is {}; a slot has {} symbols",
            start,
            length,
            per_slot
        );
        return Ok(());
    }
    require!(
        mapping_type == MappingType::B || (start == 0 && length >= 4),
        InvalidSymbols,
        "S is {} and L is {}; mapping type A needs S = 0 and L of 4 or more",
        start,
        length
    );
    let in_slot = request
        .configured
        .and_then(|config| config.puschs_in_slot)
        .unwrap_or(1);
    require!(
        start + in_slot * length <= per_slot,
        InvalidSymbols,
        "{} PUSCH(s) of {} symbols from symbol {} do not fit a slot of {}",
        in_slot,
        length,
        start,
        per_slot
    );
    Ok(())
}

/// The first symbol of a MsgA occasion, and the gap between its hops [213 8.1A].
fn msga_occasion(
    request: &Request,
    resource: &MsgAResource,
    mapping_type: MappingType,
    first: u8,
    length: u8,
    trace: &mut impl Trace,
) -> Result<(u8, u8), Error> {
    let (time, per_slot) = (
        request.grant.msga_occasion.time,
        request.context.symbols_per_slot,
    );
    let hop_gap = if resource.intra_slot_hopping && !request.is_interlaced() {
        resource.guard_period
    } else {
        0
    };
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
    Ok((start, hop_gap))
}

/// The rules for a row of several PUSCHs. One with no `extendedK2` has an `expected` start.
fn check_multi_pusch(request: &Request, start: u8, expected: Option<u8>) -> Result<(), Error> {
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
    let expected = expected.unwrap_or(start);
    require!(
        start == expected,
        InvalidMultiPusch,
        "the PUSCH starts at symbol {}; without extendedK2 it must follow the one before, at {}",
        start,
        expected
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
