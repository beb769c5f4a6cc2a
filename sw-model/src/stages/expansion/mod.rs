//! From a plan to its occasions [214 6.1.2.1, 6.1.2.3].

mod segmenter;
mod sequencer;
mod walker;

pub(crate) use sequencer::{rv_cycle, uses_second_set};

use super::Plan;
use super::frequency::Hopping;
use super::request::Request;
use super::windows::Windows;
use crate::numerology::Symbols;
use crate::prepared::Duplex;
use crate::result::Outcome;
use crate::trace::Trace;
use crate::{Error, Occasion, Omission, RepetitionType};
pub(super) use segmenter::valid_symbols;
use sequencer::Sequencer;

const STAGE: &str = "expansion";

/// The stage: fills the entry's occasions.
#[inline(always)]
pub(super) fn expansion(
    plan: &Plan,
    entry: &mut Outcome,
    trace: &mut impl Trace,
) -> Result<(), Error> {
    let (request, symbols) = (plan.request, plan.symbols);
    let config = &request.ue().pusch_config;
    let mut emitter = Emitter {
        plan,
        sequencer: Sequencer::new(plan),
        windows: None,
        entry,
    };
    if config.bundling.enabled && (request.is_non_fallback() || request.configured.is_some()) {
        let counted = request.repetition_type == RepetitionType::A
            && (config.available_slot_counting || symbols.slots_per_block > 1);
        let first_slot = (!counted).then_some(symbols.slot);
        emitter.windows = Some(Windows::new(
            request.context,
            config.bundling.window_length,
            first_slot,
            trace,
        ));
    }
    match request.repetition_type {
        RepetitionType::A => walker::walk(&mut emitter, trace),
        RepetitionType::B => segmenter::segment(&mut emitter, trace),
    }
}

/// Why the configuration keeps a PUSCH off these symbols of a slot [213 11.1, 17.2].
#[inline]
pub(super) fn omission(request: &Request, slot: u32, symbols: u16) -> Option<Omission> {
    // A half-duplex UE may send MsgA over a block, so the network must listen for it.
    if request.msga.is_some() && request.context.duplex == Duplex::Half {
        return None;
    }
    let has_no_dci = request.configured.is_some() || request.is_recurrence();
    (request.context.omission(slot, symbols, has_no_dci))
        .or_else(|| request.context.omission_by_other_cell(slot, symbols))
}

/// An occasion's place in time, as the walker or the segmenter finds it.
#[derive(Clone, Copy)]
struct Place {
    slot: u32,
    start: u8,
    length: u8,
    nominal: u8,
    /// The DM-RS symbols, counted from `start`, or why the occasion is omitted.
    dmrs: Result<u16, Omission>,
}

/// Completes each occasion and adds it to the result.
struct Emitter<'a> {
    plan: &'a Plan<'a>,
    sequencer: Sequencer,
    windows: Option<Windows<'a>>,
    entry: &'a mut Outcome,
}

impl Emitter<'_> {
    /// Starts another transport block within the same result.
    fn new_block(&mut self) {
        self.sequencer = Sequencer::new(self.plan);
        if let Some(windows) = &mut self.windows {
            windows.new_block();
        }
    }

    #[inline(always)]
    fn emit(&mut self, place: Place, trace: &mut impl Trace) {
        let Place {
            slot,
            start,
            length,
            nominal,
            dmrs,
        } = place;
        let (time, prbs) = (self.plan.request.time(slot), &self.plan.prbs);
        let second_hop = prbs.hopping.is_second(time.slot, nominal);
        let turn = self.sequencer.next(self.plan, nominal, length);
        let mut occasion = Occasion {
            sfn: time.sfn,
            slot: time.slot,
            start,
            length,
            nominal,
            rv: turn.rv,
            prb_start: if second_hop {
                prbs.second_start
            } else {
                prbs.start
            },
            prb_count: prbs.count,
            hop2_prb_start: (prbs.hopping == Hopping::IntraSlot).then_some(prbs.second_start),
            dmrs: dmrs.map_or(0, |positions| positions << start),
            window: None,
            window_first: false,
            omitted: dmrs.err(),
            srs_resource_set: turn.srs_resource_set,
            csi: turn.csi && dmrs.is_ok(),
            may_start: turn.may_start,
            spatial_setting: None,
        };
        step!(
            trace,
            "214 6.1.2.1",
            "slot {time}, symbols {start} to {}, RV {}: {}",
            start + length - 1,
            turn.rv,
            fate(&occasion)
        );
        if let Some(windows) = &mut self.windows {
            self.entry
                .nominal_windows
                .push(windows.assign(slot, second_hop, &mut occasion, trace));
        }
        self.entry.pusch.occasions.push(occasion);
    }
}

/// What becomes of an occasion, in words.
fn fate(occasion: &Occasion) -> String {
    let why = match occasion.omitted {
        None => {
            let csi = if occasion.csi {
                ", with the CSI report"
            } else {
                ""
            };
            return format!(
                "sent from PRB {} with DM-RS on {}{csi}",
                occasion.prb_start,
                Symbols(occasion.dmrs)
            );
        }
        Some(Omission::Downlink) => "it meets downlink symbols",
        Some(Omission::Ssb) => "it meets an SS/PBCH block or its guard",
        Some(Omission::SingleSymbol) => "it is a single symbol",
        Some(Omission::Segmented) => "its nominal repetition is cut",
        Some(other) => other.name(),
    };
    format!("omitted but counted, because {why}")
}
