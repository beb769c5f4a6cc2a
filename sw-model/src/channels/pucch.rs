//! The repetitions of one PUCCH [213 9.2.6].

use super::own_slot;
use crate::numerology::symbol_mask;
use crate::prepared::{Context, Duplex};
use crate::result::Outcome;
use crate::stages::{Windows, all_omitted, uses_second_set};
use crate::trace::Trace;
use crate::{Block, Channel, Error, Grant, MappingPattern, Occasion, Pucch, SlotTime};

const STAGE: &str = "pucch";

/// Fills a clear entry with the slots or sub-slots that are counted.
pub(super) fn resolve(
    context: &Context,
    grant: &Grant,
    entry: &mut Outcome,
    trace: &mut impl Trace,
) -> Result<(), Error> {
    let (pucch, config, scs) = (&grant.pucch, &context.ue.pucch_config, context.bwp.scs);
    let units = Units::new(context, pucch, own_slot(grant, scs)?, trace)?;
    let repetitions = repetitions(pucch, trace);
    let hopping = Hopping::of(context, pucch, repetitions, trace)?;
    let pattern = config.mapping_pattern.or(Some(MappingPattern::Sequential));
    let mut windows = (config.bundling.enabled && repetitions > 1)
        .then(|| Windows::new(context, config.bundling.window_length, None, trace));
    let defers = repetitions > 1 && context.duplex == Duplex::Unpaired;
    // Every map recurs within this many, so if none of them counts, none ever will.
    let longest_wait = context.maps.slots().len() as u32 * units.per_slot;

    let mut counted = 0;
    for distance in 0.. {
        let (slot, start) = units.at(distance);
        let (time, last) = (
            SlotTime::from_count(slot.into(), scs),
            start + pucch.length - 1,
        );
        let symbols = symbol_mask(start, pucch.length);
        let omitted = context.omission(slot, symbols, !pucch.by_dci());
        if let Some(reason) = omitted.filter(|_| defers) {
            require!(
                counted > 0 || distance < longest_wait,
                NoAvailableSlot,
                "the PUCCH's {} symbols from symbol {} meet downlink or SS/PBCH symbols in every slot",
                pucch.length,
                pucch.start
            );
            let reason = reason.name();
            step!(
                trace,
                "213 9.2.6",
                "slot {time}, symbols {start} to {last}: not counted ({reason})"
            );
            continue;
        }
        let omitted = omitted.or_else(|| context.omission_by_other_cell(slot, symbols));
        let second_hop = hopping.second_prb(distance);
        let mut occasion = Occasion {
            sfn: time.sfn,
            slot: time.slot,
            start,
            length: pucch.length,
            nominal: counted,
            prb_start: second_hop.unwrap_or(pucch.prb_start),
            prb_count: pucch.prb_count.into(),
            hop2_prb_start: hopping.within_slot(),
            omitted,
            spatial_setting: Some(u8::from(
                pucch.two_spatial_settings && uses_second_set(counted, repetitions, pattern),
            )),
            ..Occasion::default()
        };
        step!(
            trace,
            "213 9.2.6",
            "slot {time}, symbols {start} to {last}: {}",
            omitted.map_or(
                format!("sent from PRB {}", occasion.prb_start),
                |reason| format!("omitted but counted ({})", reason.name())
            )
        );
        if let Some(windows) = &mut windows {
            let nominal = windows.assign(slot, second_hop.is_some(), &mut occasion, trace);
            entry.nominal_windows.push(nominal);
        }
        entry.pusch.occasions.push(occasion);
        counted += 1;
        if counted == repetitions {
            break;
        }
    }
    all_omitted(&entry.pusch.occasions, &mut entry.pusch.warnings);
    entry.pusch.block = Block {
        channel: Channel::Pucch,
        supplementary_uplink: grant.supplementary_uplink,
        uci: Some(pucch.uci),
        repetitions,
        ..Block::default()
    };
    Ok(())
}

/// The resource's own number if a DCI picked the resource, and else that of its format.
fn repetitions(pucch: &Pucch, trace: &mut impl Trace) -> u8 {
    let (count, field) = match pucch.resource_slots.filter(|_| pucch.by_dci()) {
        Some(count) => (count, "pucch-RepetitionNrofSlots"),
        None => (pucch.format_slots, "nrofSlots"),
    };
    step!(trace, "213 9.2.6", "{field} gives {count} slot(s)");
    count
}

/// The slots that a PUCCH counts in, which are sub-slots with `subslotLengthForPUCCH`.
struct Units {
    length: u8,
    per_slot: u32,
    /// The one that is indicated, counted from frame 0.
    first: u32,
    /// The PUCCH's first symbol in each.
    start: u8,
}

impl Units {
    fn new(
        context: &Context,
        pucch: &Pucch,
        slot: u32,
        trace: &mut impl Trace,
    ) -> Result<Self, Error> {
        let configured = context.ue.pucch_config.subslot_length;
        let length = configured.unwrap_or(context.symbols_per_slot);
        let per_slot = context.symbols_per_slot / length;
        let start = configured.map_or(pucch.start, |length| pucch.start % length);
        require!(
            pucch.length != 3,
            InvalidSymbols,
            "nrofSymbols is 3; a PUCCH has 1, 2, or 4 to 14"
        );
        require!(
            start + pucch.length <= length,
            InvalidSymbols,
            "{} symbols from symbol {} do not fit the PUCCH's slot or sub-slot of {}",
            pucch.length,
            start,
            length
        );
        let subslot = pucch.subslot.unwrap_or(pucch.start / length);
        require!(
            subslot < per_slot,
            InvalidPucch,
            "the PUCCH is in sub-slot {}; this UE's slots have 0 to {}",
            subslot,
            per_slot - 1
        );
        if configured.is_some() {
            step!(
                trace,
                "213 9.2.6",
                "sub-slots of {length} symbols count as slots, from sub-slot {subslot}; the PUCCH starts at symbol {start} of each"
            );
        }
        Ok(Self {
            length,
            per_slot: per_slot.into(),
            first: slot * u32::from(per_slot) + u32::from(subslot),
            start,
        })
    }

    /// The slot and first symbol of the PUCCH, `distance` after the one that is indicated.
    fn at(&self, distance: u32) -> (u32, u8) {
        let unit = self.first + distance;
        let subslot = (unit % self.per_slot) as u8;
        (unit / self.per_slot, subslot * self.length + self.start)
    }
}

/// When a PUCCH goes to `secondHopPRB`.
#[derive(Clone, Copy)]
enum Hopping {
    None,
    IntraSlot { prb: u16 },
    InterSlot { prb: u16, interval: u8 },
}

impl Hopping {
    fn of(
        context: &Context,
        pucch: &Pucch,
        repetitions: u8,
        trace: &mut impl Trace,
    ) -> Result<Self, Error> {
        let fitting = |first: u16| {
            let end = first + u16::from(pucch.prb_count);
            require!(
                end <= context.bwp.size,
                InvalidPucch,
                "the PUCCH has PRBs {} to {}; the highest PRB is {}",
                first,
                end - 1,
                context.bwp.size - 1
            );
            Ok(first)
        };
        fitting(pucch.prb_start)?;
        let inter_slot = pucch.inter_slot_hopping && repetitions > 1;
        if !inter_slot && !pucch.intra_slot_hopping {
            return Ok(Self::None);
        }
        let Some(prb) = pucch.second_hop_prb.map(fitting).transpose()? else {
            return Err(refusal!(
                InvalidHopping,
                "a PUCCH that hops needs secondHopPRB"
            ));
        };
        if pucch.intra_slot_hopping {
            require!(
                !inter_slot,
                InvalidHopping,
                "a repeated PUCCH may have interslotFrequencyHopping or intraSlotFrequencyHopping, not both"
            );
            require!(
                pucch.length > 1,
                InvalidHopping,
                "intra-slot hopping needs 2 symbols or more, and nrofSymbols is 1"
            );
            step!(
                trace,
                "213 9.2.6",
                "in each slot it hops to PRB {prb} after {} symbol(s)",
                pucch.length / 2
            );
            return Ok(Self::IntraSlot { prb });
        }
        let Some(interval) = context.ue.pucch_config.bundling.slots_between_hops() else {
            return Err(refusal!(
                InvalidHopping,
                "inter-slot hopping with DM-RS bundling needs pucch-FrequencyHoppingInterval or pucch-TimeDomainWindowLength"
            ));
        };
        step!(
            trace,
            "213 9.2.6",
            "it hops to PRB {prb} and back every {interval} slot(s) from the one indicated, sent or not"
        );
        Ok(Self::InterSlot { prb, interval })
    }

    /// `secondHopPRB`, if the PUCCH starts there `distance` slots after the one that is indicated.
    fn second_prb(self, distance: u32) -> Option<u16> {
        match self {
            Self::InterSlot { prb, interval } if distance / u32::from(interval) % 2 == 1 => {
                Some(prb)
            }
            _ => None,
        }
    }

    fn within_slot(self) -> Option<u16> {
        match self {
            Self::IntraSlot { prb } => Some(prb),
            _ => None,
        }
    }
}
