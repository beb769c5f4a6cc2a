//! The steps of one cell, in the order in which a host takes them.

use pusch_model::{Cell, SlotTime, SubcarrierSpacing, Ue};
use pusch_rtl::Parameters;
use pusch_rtl::hdl::Record;
use pusch_rtl::host::{HostError, Write};
use pusch_rtl::layout::{IDENTITY, OccasionRecord, Refusal, Register, VERSION};

use crate::bench::Words;
use crate::{Prediction, Predictor, stimulus};
use pusch_host::predictor;

/// One thing that the host does, with what the core owes for it.
#[derive(Clone, Debug)]
pub(super) enum Step {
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

/// A host that notes its steps. It lets the core settle before every write.
pub(super) struct Script {
    pub predictor: Predictor,
    pub steps: Vec<Step>,
    /// What the counters `Answered` and `Refused` hold.
    answered: u32,
    refused: u32,
    /// A start was refused, which the core does once for each PUSCH of its row.
    counts_unknown: bool,
}

impl Script {
    /// Resets the core, checks that it is the one that the vectors are for, and writes the cell.
    pub fn new(parameters: &Parameters, cell: &Cell) -> Result<Self, HostError> {
        const MAJOR: u32 = 0xffff_0000;
        let (predictor, writes) = Predictor::new(parameters, cell)?;
        let mut script = Self {
            predictor,
            steps: vec![Step::Reset],
            answered: 0,
            refused: 0,
            counts_unknown: false,
        };
        script.read(Register::Identity, IDENTITY);
        script.steps.push(Step::Read {
            register: Register::Version,
            mask: MAJOR,
            value: VERSION & MAJOR,
        });
        script.read(Register::ResolverCapacity, parameters.resolver_capacity());
        script.write(writes);
        Ok(script)
    }

    /// A run with the dispatcher off.
    pub fn of_grants(
        parameters: &Parameters,
        cell: &Cell,
        ues: &[Ue],
        inputs: impl Iterator<Item = stimulus::Step>,
    ) -> Result<Vec<Step>, HostError> {
        let mut script = Self::new(parameters, cell)?;
        let ues = ues
            .iter()
            .map(|ue| stimulus::Step::Configure(Box::new(ue.clone())));
        let mut tag = 0_u16;
        for input in ues.chain(inputs) {
            match input {
                stimulus::Step::Grant(grant) if grant.is_model_only() => tag = tag.wrapping_add(1),
                stimulus::Step::Grant(grant) => {
                    let prediction = script.predictor.grant(&grant, tag)?;
                    script.grant(&prediction);
                    tag = tag.wrapping_add(1);
                }
                stimulus::Step::Configure(ue) => {
                    let indices = script.configure(&ue)?;
                    script.start_type1(ue.rnti, &indices, SlotTime::default(), None);
                }
                stimulus::Step::Release(rnti) => {
                    let writes = script.predictor.release(rnti);
                    script.write(writes);
                }
            }
        }
        script.settle();
        if !script.counts_unknown {
            script.read(Register::Answered, script.answered);
            script.read(Register::Refused, script.refused);
        }
        Ok(script.steps)
    }

    /// Writes a UE, and returns the Type 1 configured grants to start.
    pub fn configure(&mut self, ue: &Ue) -> Result<Vec<u8>, HostError> {
        let update = self.predictor.configure(ue)?;
        self.write(update.writes);
        Ok(update.type1_starts)
    }

    /// Starts Type 1 configured grants, each with its index as its tag, and returns those refused.
    pub fn start_type1(
        &mut self,
        rnti: u16,
        indices: &[u8],
        now: SlotTime,
        ticks: Option<SubcarrierSpacing>,
    ) -> Vec<(u16, u8)> {
        let mut refused = Vec::new();
        for &index in indices {
            let start = self
                .predictor
                .start_type1((rnti, index), now, ticks, index.into());
            if let Some(start) = start {
                self.grant(&start);
                refused.extend(start.refusal.map(|_| (rnti, index)));
            }
        }
        refused
    }

    pub fn grant(&mut self, prediction: &Prediction) {
        let refusal = prediction.refusal.map_or(0, |error| error.code.number());
        let open = [OccasionRecord {
            refusal: Refusal::from_code(refusal.into()),
            source: predictor::source(&prediction.grant, 0),
            block_last: true,
            ..OccasionRecord::default()
        }];
        let is_open = prediction.answer.is_empty();
        self.counts_unknown |= is_open && refusal != 0;
        let answer = if is_open {
            &open[..]
        } else {
            &prediction.answer
        };
        for record in answer {
            self.answered += u32::from(record.block_last);
            self.refused += u32::from(record.refusal != Refusal::None);
        }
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

    pub fn read(&mut self, register: Register, value: u32) {
        self.steps.push(Step::Read {
            register,
            mask: u32::MAX,
            value,
        });
    }

    pub fn settle(&mut self) {
        self.steps.push(Step::Settle);
    }
}
