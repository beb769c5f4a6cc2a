//! Frequency hopping [214 6.3.1, 6.3.2; 213 8.3].

use super::{Prbs, STAGE};
use crate::prepared::Duplex;
use crate::stages::request::Request;
use crate::stages::time_domain::Symbols;
use crate::trace::Trace;
use crate::{Error, HoppingMode, RepetitionType};

/// When a PUSCH changes between its two sets of PRBs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hopping {
    None,
    /// After half of its symbols, rounded down.
    IntraSlot,
    /// Every so many slots of a frame.
    InterSlot(u8),
    /// With each nominal repetition.
    InterRepetition,
}

impl Hopping {
    /// Whether an occasion starts on the second hop, from its slot's number in the frame.
    #[inline]
    pub fn is_second(self, slot: u16, nominal: u8) -> bool {
        match self {
            Self::None | Self::IntraSlot => false,
            Self::InterSlot(interval) => slot / u16::from(interval) % 2 == 1,
            Self::InterRepetition => nominal % 2 == 1,
        }
    }
}

/// Gives `prbs` its mode and second hop. Msg3 hops within the initial bandwidth part's size, from
/// PRB `shift`.
pub(super) fn hop(
    request: &Request,
    symbols: &Symbols,
    shift: u16,
    index: u8,
    prbs: &mut Prbs,
    trace: &mut impl Trace,
) -> Result<(), Error> {
    let active = request.context.bwp.size;
    let (size, mode, offset) = if request.is_random_access() {
        let size = if request.msga.is_some() {
            active
        } else {
            request.cell.initial_uplink_bwp.size
        };
        let mode = if symbols.repetitions > 1 {
            Hopping::InterSlot(1)
        } else {
            Hopping::IntraSlot
        };
        (size, mode, random_access_offset(size, index)?)
    } else {
        (
            active,
            configured_mode(request)?,
            configured_offset(request, index)?,
        )
    };
    require!(
        mode != Hopping::IntraSlot || symbols.length > 1,
        InvalidHopping,
        "intra-slot hopping needs 2 symbols or more, and L is 1"
    );
    let second = shift + (prbs.start - shift + offset) % size;
    let (end, top) = (second + prbs.count, active.min(shift + size));
    require!(
        end <= top,
        InvalidHopping,
        "the second hop is PRBs {} to {}; the highest PRB is {}",
        second,
        end - 1,
        top - 1
    );
    (prbs.hopping, prbs.second_start) = (mode, second);
    step!(
        trace,
        "214 6.3",
        "hopping {}: offset {index} is {offset} PRBs modulo {size}, so the second hop starts at PRB {second}",
        match mode {
            Hopping::InterSlot(interval) => format!("every {interval} slot(s) of the frame"),
            Hopping::InterRepetition => "with each nominal repetition".into(),
            Hopping::None | Hopping::IntraSlot =>
                format!("within the slot, after {} symbols", symbols.length / 2),
        }
    );
    Ok(())
}

/// The offset of Msg3 and MsgA, made positive [213 Table 8.3-1].
fn random_access_offset(size: u16, index: u8) -> Result<u16, Error> {
    let highest = if size < 50 { 1 } else { 2 };
    require!(
        index <= highest,
        InvalidHopping,
        "the hopping bits are {}; with {} PRBs they may be 0 to {}",
        index,
        size,
        highest
    );
    Ok([size / 2, size / 4, size - size / 4][usize::from(index)])
}

fn configured_offset(request: &Request, index: u8) -> Result<u16, Error> {
    if let Some(rrc) = request.type1() {
        return rrc.hopping_offset.ok_or_else(|| {
            refusal!(
                InvalidHopping,
                "frequencyHoppingPUSCH-RepTypeB needs frequencyHoppingOffset"
            )
        });
    }
    let offsets = &request.format.hopping_offsets;
    let missing = || {
        refusal!(
            InvalidHopping,
            "the hopping bits are {}, but frequencyHoppingOffsetLists has {} offset(s)",
            index,
            offsets.len()
        )
    };
    offsets.get(usize::from(index)).copied().ok_or_else(missing)
}

fn configured_mode(request: &Request) -> Result<Hopping, Error> {
    let mode = match request.repetition_type {
        RepetitionType::A => request
            .configured
            .map_or(request.format.hopping_type_a, |config| config.hopping),
        RepetitionType::B => request
            .type1()
            .map_or(request.format.hopping_type_b, |rrc| rrc.hopping_type_b),
    };
    match (request.repetition_type, mode) {
        (_, Some(HoppingMode::InterSlot)) => interval(request).map(Hopping::InterSlot),
        (RepetitionType::A, Some(HoppingMode::IntraSlot)) => Ok(Hopping::IntraSlot),
        (RepetitionType::B, Some(HoppingMode::InterRepetition)) => Ok(Hopping::InterRepetition),
        (RepetitionType::A, _) => Err(refusal!(
            InvalidHopping,
            "hopping with repetition Type A needs intraSlot or interSlot to be configured"
        )),
        (RepetitionType::B, _) => Err(refusal!(
            InvalidHopping,
            "hopping with repetition Type B needs interRepetition or interSlot to be configured"
        )),
    }
}

/// The slots between two inter-slot hops: more than one under DM-RS bundling.
fn interval(request: &Request) -> Result<u8, Error> {
    let bundling = &request.ue().pusch_config.bundling;
    if !bundling.enabled {
        return Ok(1);
    }
    if let Some(interval @ (6 | 8 | 12 | 14 | 16)) = bundling.hopping_interval {
        require!(
            request.context.duplex != Duplex::Unpaired,
            InvalidHopping,
            "pusch-FrequencyHoppingInterval is {}; unpaired spectrum allows 2, 4, 5, 10 and 20",
            interval
        );
    }
    bundling.slots_between_hops().ok_or_else(|| {
        refusal!(InvalidHopping, "inter-slot hopping with DM-RS bundling needs pusch-FrequencyHoppingInterval or pusch-TimeDomainWindowLength")
    })
}
