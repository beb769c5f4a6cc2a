//! What a row of the list fixes for each of its PUSCHs: symbols, K2, repetitions and DM-RS [214 6.1.2.1].

use super::Reasoned;
use super::dmrs::{self, Positions};
use super::settings::{Settings, Source};
use crate::tables::J;
use crate::{
    Error, ErrorCode, MappingType, RepetitionType, SubcarrierSpacing, TdraAllocation, TdraRow,
    decode_sliv,
};

/// One PUSCH of a row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allocation {
    pub mapping_type: MappingType,
    /// S.
    pub start: u8,
    /// L.
    pub length: u8,
    /// The symbols between the hops of a MsgA.
    pub hop_gap: u8,
    pub k2: u8,
    /// With one front-load symbol, with two, and with intra-slot hopping.
    pub dmrs: [Positions; 3],
    /// K of a transport block, unless it is a Msg3 that is repeated.
    pub repetitions: Reasoned<u8>,
    /// N.
    pub slots_per_block: u8,
    /// The first thing wrong with it. The fields that its rule would have given are then zero.
    refusal: Option<Box<Error>>,
}

impl Allocation {
    /// Refuses the PUSCH if its fault has this code. A grant gets the first code that applies, so
    /// the stage asks for each at its turn.
    #[inline(always)]
    pub fn check(&self, code: ErrorCode) -> Result<(), Error> {
        match &self.refusal {
            Some(refusal) if refusal.code == code => Err(**refusal),
            _ => Ok(()),
        }
    }
}

/// The PUSCHs of a row, each placed after the one before.
pub(super) fn allocations(settings: &Settings, row: &TdraRow) -> impl Iterator<Item = Allocation> {
    let bwp = settings.bwp();
    let (per_slot, several) = (bwp.symbols_per_slot(), row.allocations.len() > 1);
    let mut k2 = row.k2.unwrap_or(J[usize::from(bwp.scs.mu())]);
    let hopping_msga =
        (settings.msga).filter(|own| own.intra_slot_hopping && !settings.is_interlaced());
    let hop_gap = hopping_msga.map_or(0, |resource| resource.guard_period);
    // S + L of the PUSCH before, if it had valid symbols.
    let mut previous_end = None;
    (row.allocations.iter().enumerate()).map(move |(index, given)| {
        let follows = previous_end.take().filter(|_| given.extended_k2.is_none());
        let previous_k2 = (index > 0).then_some(k2);
        k2 = (given.extended_k2).unwrap_or(k2 + u8::from(follows == Some(per_slot)));
        let (repetitions, slots_per_block) = counts(settings, given, several);
        let mut own = Allocation {
            hop_gap,
            k2,
            repetitions,
            slots_per_block,
            ..Allocation::default()
        };
        let checked = start_and_length(settings, given).and_then(|symbols| {
            (own.mapping_type, own.start, own.length) = symbols;
            check_symbols(settings, &own)?;
            own.dmrs = dmrs::of_allocation(settings, &own);
            previous_end = Some(own.start + own.length);
            check_succession(
                settings,
                &own,
                follows.map(|end| end % per_slot),
                previous_k2,
            )
        });
        own.refusal = checked.err().map(Box::new);
        own
    })
}

/// The mapping type, S and L of an allocation.
fn start_and_length(
    settings: &Settings,
    allocation: &TdraAllocation,
) -> Result<(MappingType, u8, u8), Error> {
    if settings.repetition_type() == RepetitionType::B {
        let config = &settings.ue.pusch_config;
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
    Ok((mapping_type, start, length))
}

/// The valid combinations of S and L [214 Table 6.1.2.1-1].
fn check_symbols(settings: &Settings, allocation: &Allocation) -> Result<(), Error> {
    let (start, length) = (allocation.start, allocation.length);
    let per_slot = settings.bwp().symbols_per_slot();
    if settings.repetition_type() == RepetitionType::B {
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
        allocation.mapping_type == MappingType::B || (start == 0 && length >= 4),
        InvalidSymbols,
        "S is {} and L is {}; mapping type A needs S = 0 and L of 4 or more",
        start,
        length
    );
    let in_slot = settings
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

/// How a PUSCH follows the one before in its row. With no `extendedK2` it has an `expected` start.
fn check_succession(
    settings: &Settings,
    allocation: &Allocation,
    expected: Option<u8>,
    previous_k2: Option<u8>,
) -> Result<(), Error> {
    let expected = expected.unwrap_or(allocation.start);
    require!(
        allocation.start == expected,
        InvalidMultiPusch,
        "the PUSCH starts at symbol {}; without extendedK2 it must follow the one before, at {}",
        allocation.start,
        expected
    );
    require!(
        previous_k2 != Some(allocation.k2) || settings.bwp().scs < SubcarrierSpacing::KHz480,
        InvalidMultiPusch,
        "the PUSCH has K2 = {}, as the one before; at 480 and 960 kHz a slot holds one",
        allocation.k2
    );
    Ok(())
}

/// K and N of a transport block, in a row of one PUSCH or of `several` [214 6.1.2.1, 6.1.2.3].
fn counts(settings: &Settings, allocation: &TdraAllocation, several: bool) -> (Reasoned<u8>, u8) {
    let config = &settings.ue.pusch_config;
    let type_a = settings.repetition_type() == RepetitionType::A;
    let slots = allocation.slots_tboms.filter(|_| type_a).unwrap_or(1);
    let aggregates = || match settings.source {
        Source::Dci0_1 => {
            (config.multi_pusch_tdra_list.iter()).all(|row| row.allocations.len() == 1)
        }
        source => source == Source::Dci0_2,
    };
    let factor = (config.aggregation_factor).filter(|_| type_a && slots == 1 && aggregates());
    let repetitions = if several {
        (1, "the row has several PUSCHs")
    } else if let Some(repetitions) = allocation.repetitions {
        (repetitions, "the row's numberOfRepetitions")
    } else if let Some(config) = settings.configured {
        (config.rep_k, "repK")
    } else if let Some(factor) = factor {
        (factor, "pusch-AggregationFactor")
    } else {
        (1, "no repetition applies")
    };
    (repetitions, slots)
}
