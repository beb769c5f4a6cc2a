//! The bins of a run over slots.

use pusch_host::predictor::{SlotPredictor, Step, Tick};
use pusch_model::{
    Command, ConfiguredGrant, ErrorCode, Input, Omission, RepetitionType, SlotReport, SlotTime,
    Transmission, Ue,
};
use pusch_rtl::host::Host;

use super::{Axis, Coverage, Group, words};

/// Something that happened in a slot, and was compared.
enum SlotSample<'a> {
    /// An occasion in a list, and its UE.
    Listed(&'a Transmission, Option<&'a Ue>),
    /// A list of so many occasions.
    Slot {
        occasions: usize,
        wraps: bool,
    },
    Refused {
        code: ErrorCode,
        bundle: bool,
    },
    Commanded {
        command: Command,
        derived: bool,
        dropped: u64,
    },
    /// A UE is rewritten, and whether it has anything in flight.
    Configure {
        in_flight: bool,
    },
}

use SlotSample::*;

impl SlotSample<'_> {
    fn listed(&self) -> Option<&Transmission> {
        match self {
            Listed(transmission, _) => Some(transmission),
            _ => None,
        }
    }

    fn is(&self, test: impl Fn(&Transmission) -> bool) -> bool {
        self.listed().is_some_and(test)
    }

    fn configuration(&self) -> Option<&ConfiguredGrant> {
        let Listed(transmission, Some(ue)) = self else {
            return None;
        };
        let mut configurations = ue.configured_grants.iter();
        configurations.find(|grant| Some(grant.index) == transmission.configured_grant)
    }

    fn configured(&self, test: impl Fn(&ConfiguredGrant) -> bool) -> bool {
        self.configuration().is_some_and(test)
    }
}

type Flag = fn(&SlotSample) -> bool;
type Value = fn(&SlotSample) -> Option<usize>;

#[rustfmt::skip]
const FLAGS: &[(&str, Flag)] = &[
    ("slot: empty", |s| matches!(s, Slot { occasions: 0, .. })),
    ("slot: 64 occasions or more", |s| matches!(s, Slot { occasions: 64.., .. })),
    ("slot: busy at the SFN wrap", |s| matches!(s, Slot { occasions: 1.., wraps: true })),
    ("refusal: table_full", |s| matches!(s, Refused { code: ErrorCode::TableFull, bundle: false })),
    ("refusal: table_full, of a bundle", |s| matches!(s, Refused { code: ErrorCode::TableFull, bundle: true })),
    ("refusal: too_late", |s| matches!(s, Refused { code: ErrorCode::TooLate, .. })),
    ("refusal: other_numerology", |s| matches!(s, Refused { code: ErrorCode::OtherNumerology, .. })),
    ("refusal: of a bundle, by the standard", |s| matches!(s, Refused { code, bundle: true } if *code < ErrorCode::InvalidField)),
    ("command: timing advance", |s| matches!(s, Commanded { command: Command::TimingAdvance { .. }, .. })),
    ("command: end of a bundle, from a DFI or a grant", |s| matches!(s, Commanded { command: Command::EndBundle { .. }, derived: true, .. })),
    ("command: release with occasions in flight", |s| matches!(s, Commanded { dropped: 1.., .. })),
    ("reconfiguration with occasions in flight", |s| matches!(s, Configure { in_flight: true })),
    ("grant: a later PUSCH of a row", |s| s.is(|t| t.block.pusch > 0)),
    ("grant: Msg3 with no UE", |s| matches!(s, Listed(_, None))),
    ("configured grant: two SRS resource sets", |s| s.configuration().is_some() && s.is(|t| t.occasion.srs_resource_set == 1)),
    ("configured grant: a later start", |s| s.configuration().is_some() && s.is(|t| t.occasion.may_start && t.occasion.nominal > 0)),
    ("configured grant: cg-nrofSlots", |s| s.configured(|c| c.slots > Some(1))),
    ("configured grant: cg-nrofPUSCH-InSlot", |s| s.configured(|c| c.puschs_in_slot > Some(1))),
    ("configured grant: harq-ProcID-Offset2", |s| s.configured(|c| c.harq_offset > 0)),
    ("window: closed", |s| s.is(|t| t.window_last && !t.occasion.window_first)),
    ("window: none after an event", |s| matches!(s, Listed(t, Some(ue)) if ue.pusch_config.bundling.enabled && t.block.repetitions > 1 && t.occasion.omitted.is_none() && t.occasion.window.is_none())),
    ("window: opened later in a bundle", |s| s.is(|t| t.occasion.window_first && t.occasion.window > Some(0))),
];

static SOURCE: Axis<Value> = Axis {
    name: "source",
    values: || words("dynamic type1 type2"),
    of: |s| match s.listed()?.configured_grant {
        None => Some(0),
        Some(_) => s
            .configuration()
            .map(|c| 2 - usize::from(c.rrc_grant.is_some())),
    },
};

static SCHEME: Axis<Value> = Axis {
    name: "scheme",
    values: || words("single type_a tboms type_b"),
    of: |s| {
        s.listed().map(|t| match t.block.repetition_type {
            RepetitionType::B => 3,
            RepetitionType::A if t.block.slots_per_block > 1 => 2,
            RepetitionType::A => usize::from(t.block.repetitions > 1),
        })
    },
};

static FATE: Axis<Value> = Axis {
    name: "fate",
    values: || words("sent cancelled ended"),
    of: |s| {
        let fates = [None, Some(Omission::Cancelled), Some(Omission::Ended)];
        s.listed()
            .and_then(|t| fates.iter().position(|&fate| fate == t.occasion.omitted))
    },
};

static PERIOD: Axis<Value> = Axis {
    name: "period",
    values: || words("2_symbols half_a_slot one_slot longer"),
    of: |s| {
        s.configuration()
            .map(|c| [2, 7, 14].iter().filter(|&&p| c.period_symbols > p).count())
    },
};

static RV_SEQUENCE: Axis<Value> = Axis {
    name: "repK-RV",
    values: || words("0231 0303 0000"),
    of: |s| Some(s.configuration()?.rep_k_rv? as usize),
};

#[rustfmt::skip]
static GROUPS: &[Group<Value>] = &[
    Group { axes: &[&SOURCE, &SCHEME], impossible: &[&["type1", "tboms"]] },
    Group { axes: &[&SOURCE, &FATE], impossible: &[&["dynamic", "ended"]] },
    Group { axes: &[&SOURCE, &PERIOD], impossible: &[&["dynamic"]] },
    Group { axes: &[&SCHEME, &FATE], impossible: &[] },
    Group { axes: &[&SCHEME, &RV_SEQUENCE], impossible: &[] },
];

impl Coverage {
    pub(crate) fn of_slots() -> Self {
        Self::new(FLAGS, GROUPS)
    }

    /// Samples a slot's events, before the `predictor` has seen it.
    pub(crate) fn sample_inputs(&mut self, slot: &SlotReport, predictor: &SlotPredictor) {
        for input in &slot.inputs {
            match *input {
                Input::Configure(ref ue) => self.sample_slot(&Configure {
                    in_flight: predictor.in_flight(ue.rnti) > 0,
                }),
                Input::Command { command, derived } => self.sample_slot(&Commanded {
                    command,
                    derived,
                    dropped: match command {
                        Command::Release { rnti } => predictor.in_flight(rnti),
                        _ => 0,
                    },
                }),
                _ => {}
            }
        }
    }

    /// Samples a slot's refusals and its list.
    pub(crate) fn sample_answers(&mut self, steps: &[Step], tick: &Tick, host: &Host) {
        for step in steps {
            let (refusal, bundle) = match step {
                Step::Grant {
                    id: Some(_),
                    prediction,
                    ..
                } => (prediction.refusal, false),
                Step::RefusedBundle(bundle) => (Some(bundle.refusal), true),
                _ => continue,
            };
            if let Some(code) = refusal.map(|error| error.code) {
                self.sample_slot(&Refused { code, bundle });
            }
        }
        for (_, transmission) in &tick.entries {
            self.sample_slot(&Listed(transmission, host.ue(transmission.rnti)));
        }
        self.sample_slot(&Slot {
            occasions: tick.entries.len(),
            wraps: tick.time == SlotTime::default(),
        });
    }

    fn sample_slot(&mut self, sample: &SlotSample) {
        let flags = FLAGS.iter().map(|(_, flag)| flag(sample));
        self.count(flags, GROUPS, |value| value(sample));
    }
}
