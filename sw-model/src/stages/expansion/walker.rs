//! The slots of repetition Type A and of TB processing over multiple slots [214 6.1.2.1].

use super::{Emitter, Place, STAGE, omission};
use crate::numerology::Symbols;
use crate::prepared::Duplex;
use crate::stages::Plan;
use crate::trace::Trace;
use crate::{ConfiguredGrant, Error};

/// Which slots count toward N·K.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counting {
    Every,
    /// Those free of downlink symbols and SS/PBCH blocks.
    Available,
    /// The same, by the common TDD configuration alone.
    Msg3,
}

impl Counting {
    #[inline(always)]
    fn of(plan: &Plan) -> Self {
        let (request, symbols) = (plan.request, plan.symbols);
        if request.repeats_msg3() {
            if request.context.duplex == Duplex::Unpaired {
                Self::Msg3
            } else {
                Self::Every
            }
        } else if symbols.slots_per_block > 1
            || (symbols.repetitions > 1 && request.ue().pusch_config.available_slot_counting)
        {
            Self::Available
        } else {
            Self::Every
        }
    }

    /// Whether a slot is counted.
    #[inline(always)]
    fn counts(self, plan: &Plan, slot: u32, trace: &mut impl Trace) -> bool {
        if self == Self::Every {
            return true;
        }
        let (context, own) = (plan.request.context, plan.symbols.mask());
        let masks = context.maps.at(slot);
        let downlink = own
            & if self == Self::Msg3 {
                masks.common_downlink
            } else {
                masks.downlink
            };
        let ssb = own & context.ssb(masks, true);
        if downlink != 0 {
            step!(
                trace,
                "214 6.1.2.1",
                "slot {} is not counted: symbol(s) {} are downlink",
                plan.request.time(slot),
                Symbols(downlink)
            );
        } else if ssb != 0 {
            step!(
                trace,
                "214 6.1.2.1",
                "slot {} is not counted: symbol(s) {} meet an SS/PBCH block or its guard",
                plan.request.time(slot),
                Symbols(ssb)
            );
        }
        downlink | ssb == 0
    }
}

/// Walks from Ks until N·K slots are counted, or a configured grant's period ends.
#[inline(always)]
pub(super) fn walk(emitter: &mut Emitter, trace: &mut impl Trace) -> Result<(), Error> {
    let plan = emitter.plan;
    let (request, symbols) = (plan.request, plan.symbols);
    let per_slot = request.context.symbols_per_slot;
    let mut end = u32::MAX;
    if let Some(config) = request.configured {
        if config.slots.is_some() || config.puschs_in_slot.is_some() {
            candidates(emitter, config, trace);
            return Ok(());
        }
        // A period under a slot can start too late in it to leave L symbols [214 6.1.2.3.1].
        let fits = symbols.start + symbols.length <= per_slot;
        end = symbols.slot
            + if fits {
                config.period_symbols.div_ceil(per_slot.into())
            } else {
                0
            };
    }
    let (counting, total) = (
        Counting::of(plan),
        symbols.repetitions * symbols.slots_per_block,
    );
    // Every map recurs within this many slots, so if none of them counts, none ever will.
    let longest_wait = request.context.maps.slots().len() as u32;
    let (mut slot, mut counted) = (symbols.slot, 0);
    while counted < total && slot < end {
        if counting.counts(plan, slot, trace) {
            emit(emitter, slot, symbols.start, counted, trace);
            counted += 1;
        } else if counted == 0 && slot + 1 - symbols.slot == longest_wait {
            require!(
                request.configured.is_some(),
                NoAvailableSlot,
                "symbols {} to {} meet downlink or SS/PBCH symbols in every slot",
                symbols.start,
                symbols.start + symbols.length - 1
            );
            break;
        }
        slot += 1;
    }
    if counted < total {
        step!(
            trace,
            "214 6.1.2.3.1",
            "the period ends after {counted} of {total} occasions"
        );
    }
    Ok(())
}

/// The candidates of `cg-nrofSlots` and `cg-nrofPUSCH-InSlot`, K to a block [214 6.1.2.3].
#[inline(never)]
fn candidates(emitter: &mut Emitter, config: &ConfiguredGrant, trace: &mut impl Trace) {
    let symbols = emitter.plan.symbols;
    let slots = symbols.slot..symbols.slot + u32::from(config.slots.unwrap_or(1));
    let places = slots
        .flat_map(|slot| (0..config.puschs_in_slot.unwrap_or(1)).map(move |index| (slot, index)));
    for ((slot, index), nominal) in places.zip((0..symbols.repetitions).cycle()) {
        if nominal == 0 {
            emitter.new_block();
        }
        emit(
            emitter,
            slot,
            symbols.start + index * symbols.length,
            nominal,
            trace,
        );
    }
}

/// Adds a counted occasion, which may still be omitted.
#[inline(always)]
fn emit(emitter: &mut Emitter, slot: u32, start: u8, nominal: u8, trace: &mut impl Trace) {
    let Plan {
        request,
        symbols,
        dmrs,
        ..
    } = emitter.plan;
    let omitted = omission(request, slot, symbols.mask() << (start - symbols.start));
    let dmrs = omitted.map_or(Ok(dmrs.positions), Err);
    emitter.emit(
        Place {
            slot,
            start,
            length: symbols.length,
            nominal,
            dmrs,
        },
        trace,
    );
}
