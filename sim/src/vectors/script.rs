//! The steps of one cell, in the order in which a host takes them.

use pusch_host::predictor::Counters;
use pusch_model::{Cell, SlotTime, Ue};
use pusch_rtl::Parameters;
use pusch_rtl::hdl::Record;
use pusch_rtl::host::{HostError, Write};
use pusch_rtl::layout::{IDENTITY, OccasionRecord, Register, VERSION};

use crate::bench::Words;
use crate::{Limit, Limits, Options, Prediction, Predictor, stimulus};

/// One thing that the host does, with what the core owes for it.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Reset,
    Write(Write),
    Read {
        register: Register,
        mask: u32,
        value: u32,
    },
    Grant {
        record: [u32; 6],
        answer: Vec<Words>,
        /// The answer is one record, with only the source and refusal of the packet's first.
        is_open: bool,
    },
    Command {
        record: [u32; 2],
        list: Vec<Words>,
    },
    /// Wait until `Status.busy` is 0.
    Settle,
    /// Stop checking the refused bundles.
    WindDown,
    /// No step of the host's: by now the core has refused a bundle.
    RefusedBundle(Words),
}

impl Step {
    pub fn write(&self) -> Option<Write> {
        match self {
            Self::Write(write) => Some(*write),
            _ => None,
        }
    }
}

/// The steps of a host that lets the core settle before every write.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    pub limits: Limits,
    counters: Counters,
}

impl Script {
    /// Resets the core, checks that it is the one that the vectors are for, and writes the cell.
    pub fn new(parameters: &Parameters, cell: Vec<Write>) -> Self {
        const MAJOR: u32 = 0xffff_0000;
        let mut script = Self::default();
        script.steps.push(Step::Reset);
        script.read([(Register::Identity, IDENTITY)]);
        script.steps.push(Step::Read {
            register: Register::Version,
            mask: MAJOR,
            value: VERSION & MAJOR,
        });
        script.read([(Register::ResolverCapacity, parameters.resolver_capacity())]);
        script.write(cell);
        script
    }

    /// A run with the dispatcher off.
    pub fn of_grants(
        parameters: &Parameters,
        cell: &Cell,
        ues: &[Ue],
        inputs: impl Iterator<Item = stimulus::Step>,
    ) -> Result<Self, HostError> {
        let (mut predictor, writes) =
            Predictor::new(&Options::without_dispatcher(*parameters), cell)?;
        let mut script = Self::new(parameters, writes);
        let ues = ues
            .iter()
            .map(|ue| stimulus::Step::Configure(Box::new(ue.clone())));
        let mut tag = 0_u16;
        for input in ues.chain(inputs) {
            match input {
                stimulus::Step::Grant(grant) => {
                    if grant.is_model_only() {
                        predictor.pass_over(&grant);
                        script.limits.count(Limit::ModelOnly);
                    } else {
                        script.grant(&predictor.grant(&grant, tag)?);
                    }
                    tag = tag.wrapping_add(1);
                }
                stimulus::Step::Configure(ue) => {
                    let update = predictor.configure(&ue)?;
                    script.write(update.writes);
                    for index in update.type1_starts {
                        let (now, tag) = (SlotTime::default(), index.into());
                        let start = predictor.start_type1((ue.rnti, index), now, None, tag);
                        start.iter().for_each(|start| script.grant(start));
                    }
                }
                stimulus::Step::Release(rnti) => script.write(predictor.release(rnti)),
            }
        }
        script.settle();
        script.read(script.counters.of_resolver());
        Ok(script)
    }

    /// Adds the script of a later cell.
    pub fn append(&mut self, later: Self) {
        self.steps.extend(later.steps);
        self.limits.add(&later.limits);
    }

    /// Format 1 leaves the answer to a Type 1 start open.
    pub fn grant(&mut self, prediction: &Prediction) {
        (prediction.answer.iter()).for_each(|record| self.counters.count(record));
        if let Some(limited) = &prediction.limited {
            self.limits.count(limited.limit);
        }
        let is_open = prediction.grant.starts_type1;
        let open = prediction.answer.first().map(|first| OccasionRecord {
            refusal: first.refusal,
            source: first.source,
            block_last: true,
            ..OccasionRecord::default()
        });
        let answer = match is_open {
            true => open.as_slice(),
            false => &prediction.answer,
        };
        self.steps.push(Step::Grant {
            record: prediction.grant.to_words(),
            answer: answer.iter().map(Record::to_words).collect(),
            is_open,
        });
    }

    pub fn write(&mut self, writes: impl IntoIterator<Item = Write>) {
        for write in writes {
            if !matches!(self.steps.last(), Some(Step::Write(_))) {
                self.settle();
            }
            self.steps.push(Step::Write(write));
        }
    }

    pub fn read(&mut self, registers: impl IntoIterator<Item = (Register, u32)>) {
        let step = |(register, value)| Step::Read {
            register,
            mask: u32::MAX,
            value,
        };
        self.steps.extend(registers.into_iter().map(step));
    }

    pub fn settle(&mut self) {
        self.steps.push(Step::Settle);
    }
}
