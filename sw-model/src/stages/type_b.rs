//! Repetition Type B before it is cut, for those who draw it.

use super::expansion::valid_symbols;
use super::request::Request;
use super::time_domain;
use crate::numerology::symbol_mask;
use crate::prepared::{Context, positions};
use crate::{Block, Cell, MappingType, RepetitionType, SlotTime, SubcarrierSpacing};

/// Where a grant's nominal repetitions lie, and the symbols that cut them [214 6.1.2.1].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypeB {
    /// The slot in which the first nominal repetition starts.
    pub slot: SlotTime,
    /// S, its first symbol.
    pub start: u8,
    /// L, the symbols of each. They follow one another with no gap.
    pub length: u8,
    /// K, the nominal repetitions.
    pub repetitions: u8,
    scs: SubcarrierSpacing,
    /// The invalid symbols of each slot of 160 ms, after which all their causes recur.
    invalid: Vec<u16>,
}

impl TypeB {
    /// The symbols of a slot that no actual repetition may take, as a mask.
    pub fn invalid_symbols(&self, slot: SlotTime) -> u16 {
        self.invalid[slot.count(self.scs) as usize % self.invalid.len()]
    }

    pub(crate) fn of(request: &Request) -> Option<Self> {
        if request.repetition_type != RepetitionType::B {
            return None;
        }
        let symbols = time_domain::of_first_pusch(request).ok()?;
        let context = request.context;
        let all = symbol_mask(0, context.symbols_per_slot);
        let invalid =
            |slot| all ^ valid_symbols(request, symbols.pattern_applies, slot, all, &mut ());
        Some(Self {
            slot: request.time(symbols.slot),
            start: symbols.start,
            length: symbols.length,
            repetitions: symbols.repetitions,
            scs: context.bwp.scs,
            invalid: (0..context.maps.slots().len() as u32)
                .map(invalid)
                .collect(),
        })
    }

    pub(crate) fn of_type1(cell: &Cell, context: &Context, index: u8) -> Option<Self> {
        super::with_type1(cell, context, index, |request| Ok(Self::of(request)))?.ok()?
    }
}

/// L and the DM-RS symbols of an uncut repetition, if the block has repetition Type B.
pub(crate) fn nominal_repetition(request: &Request, block: &Block) -> Option<(u8, u16)> {
    if block.repetition_type != RepetitionType::B {
        return None;
    }
    let length = request.scheme.list.row(request.grant.tdra)?.first()?.length;
    let additional = request.scheme.dmrs[1].0.additional_position;
    let dmrs = positions(MappingType::B, 0, length, additional, block.dmrs_length)?;
    Some((length, dmrs))
}
