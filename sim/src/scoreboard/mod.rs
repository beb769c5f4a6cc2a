//! Gives model and hardware the same input, and compares every bit of every record.

mod compare;
mod grants;
pub(crate) mod ledger;
mod lists;
mod slots;

use std::collections::VecDeque;

use pusch_model::{Cell, ErrorCode, Grant, Pusch, SlotTime, Ue};
use pusch_rtl::hdl::Record;
use pusch_rtl::host::{self, Host};
use pusch_rtl::layout::{GrantRecord, OccasionRecord, Refusal, Register, Source};

use crate::bench::{Beat, Bench, Fault, Words};
use crate::options::Stop;
use crate::report::Origin;
use crate::{Difference, Error, Mismatch, Options, Report};
pub(crate) use grants::GrantRun;
use pusch_host::predictor::limits::{self, Limits};
pub(crate) use slots::SlotRun;

/// What both kinds of run share: the core with its host, and the answers that it owes on the
/// occasion stream.
pub(crate) struct Scoreboard {
    pub bench: Bench,
    pub host: Host,
    pub report: Report,
    /// One entry for each grant that is not yet answered, and all their records in a row.
    owed: VecDeque<Owed>,
    expected: VecDeque<Words>,
    /// The answer that is being looked at.
    packet: Vec<Beat>,
    limits: Limits,
    /// The transport blocks answered on the occasion stream, and those among them refused.
    answered: u64,
    refused: u64,
    /// The clock from which cycles are counted, and the one in which the first grant was taken.
    started_at: Option<u64>,
    first_taken_at: Option<u64>,
}

/// A grant whose answer is to come.
#[derive(Clone, Copy)]
struct Owed {
    /// The caller's number for it. `None` for the start of a Type 1 configured grant.
    id: Option<usize>,
    origin: Origin,
    records: usize,
}

impl Scoreboard {
    pub fn new(cell: &Cell, options: &Options) -> Result<Self, Error> {
        let (host, writes) = Host::new(&options.parameters, cell)?;
        let mut bench = options.bench()?;
        bench.write(writes);
        Ok(Self {
            bench,
            host,
            report: Report::default(),
            owed: VecDeque::new(),
            expected: VecDeque::new(),
            packet: Vec::new(),
            limits: Limits::new(&options.parameters),
            answered: 0,
            refused: 0,
            started_at: None,
            first_taken_at: None,
        })
    }

    /// Queues a UE's writes, and returns the Type 1 configured grants to start after them.
    fn configure(&mut self, ue: &Ue) -> Result<Vec<u8>, Error> {
        let update = self.limits.configure(&mut self.host, ue)?;
        self.bench.write(update.writes);
        Ok(update.type1_starts)
    }

    /// A grant's record, with the low bits of `id` as its tag.
    fn record(&mut self, id: usize, grant: &Grant) -> Result<GrantRecord, Error> {
        Ok(self.limits.record(&mut self.host, grant, id as u16)?)
    }

    /// Sends a grant, and notes the results that it must get.
    fn send<'a>(
        &mut self,
        record: &GrantRecord,
        id: Option<usize>,
        origin: Origin,
        results: impl IntoIterator<Item = Result<&'a Pusch, ErrorCode>>,
    ) -> Result<(), Fault> {
        let before = self.expected.len();
        for (pusch, result) in (0..).zip(results) {
            let source = Source {
                tag: record.tag,
                ue: record.ue,
                pusch: pusch.into(),
                configured: false,
            };
            let records = host::encode_result(source, result);
            self.expected
                .extend(records.map(|record| record.to_words()));
        }
        let records = self.expected.len() - before;
        self.owed.push_back(Owed {
            id,
            origin,
            records,
        });
        self.report.grants += u64::from(id.is_some());
        self.bench.send_grant(record)?;
        if id.is_some() && self.first_taken_at.is_none() {
            self.bench.flush_streams()?;
            self.first_taken_at = Some(self.bench.taken_at);
        }
        Ok(())
    }

    /// Starts some Type 1 configured grants of a UE. The tag of each is its index.
    fn start_type1(
        &mut self,
        rnti: u16,
        indices: &[u8],
        now: SlotTime,
        inputs: usize,
    ) -> Result<(), Fault> {
        for &index in indices {
            if let Some(record) = self.host.start_type1(rnti, index, now, index.into()) {
                self.send(
                    &record,
                    None,
                    Origin {
                        rnti: Some(rnti),
                        inputs,
                    },
                    [],
                )?;
            }
        }
        Ok(())
    }

    /// Marks the end of the configuration.
    fn start_counting(&mut self) {
        self.started_at = Some(self.bench.clock);
    }

    /// Takes the next whole answer from the occasion stream into `packet`, and counts it.
    fn next_packet(&mut self) -> bool {
        let has_packet = self.bench.occasions.pop_packet(&mut self.packet);
        for beat in self.packet.iter().filter(|_| has_packet) {
            let head = OccasionRecord::from_words(&beat.words[..1]);
            self.answered += u64::from(head.block_last);
            self.refused += u64::from(head.refusal != Refusal::None);
            self.report.occasions += u64::from(head.has_occasion);
        }
        has_packet
    }

    /// Compares `packet` with what the oldest grant is owed, and returns that grant's number.
    fn check_packet(&mut self) -> Result<Option<usize>, Fault> {
        let owed = (self.owed.pop_front()).ok_or_else(|| {
            Fault("the occasion stream gave an answer that no grant is owed".into())
        })?;
        let expected = self.expected.drain(..owed.records);
        let Some(id) = owed.id else {
            let answer = OccasionRecord::from_words(&self.packet[0].words);
            if let Some(rnti) = owed.origin.rnti.filter(|_| answer.refusal != Refusal::None) {
                self.host
                    .note_refused_start(rnti, answer.source.tag.index() as u8);
            }
            return Ok(None);
        };
        if let (None, Some(taken_at)) = (self.report.latency_cycles, self.first_taken_at) {
            self.report.latency_cycles = Some(self.packet[0].offered_at.saturating_sub(taken_at));
        }
        let mut pairs = expected.zip(&self.packet).enumerate();
        let wrong = pairs.find(|(_, (expected, beat))| *expected != beat.words);
        let (place, differences) = match wrong {
            Some((index, (expected, beat))) => (
                format!("grant {id}, record {index}"),
                compare::differences(&expected, &beat.words),
            ),
            None if owed.records == self.packet.len() => return Ok(Some(id)),
            None => (
                format!("grant {id}"),
                vec![Difference::new(
                    "records up to tlast",
                    owed.records,
                    self.packet.len(),
                )],
            ),
        };
        self.report
            .note(Mismatch::new(place, differences, owed.origin));
        Ok(Some(id))
    }

    /// Compares the core's counters with what went over its streams.
    fn check_counters(&mut self, others: &[(Register, u64)], origin: Origin) -> Result<(), Fault> {
        let own = [
            (Register::Answered, self.answered),
            (Register::Refused, self.refused),
        ];
        for &(register, expected) in own.iter().chain(others) {
            let read = self.bench.read(register)?;
            if read != expected as u32 {
                let difference = Difference::new(format!("{register:?}"), expected as u32, read);
                self.report.note(Mismatch::new(
                    "the end of the run".into(),
                    vec![difference],
                    origin,
                ));
            }
        }
        if !self.bench.occasions.is_empty() || !self.bench.slots.is_empty() {
            return Err(Fault("records came after the last answer".into()));
        }
        Ok(())
    }

    /// Closes the run. A fault of the core is a mismatch, blamed on the oldest unanswered grant.
    fn close(mut self, end: Result<(), Stop>, last: Origin) -> Result<Report, Error> {
        match end {
            Ok(()) => {}
            Err(Stop::Error(error)) => return Err(error),
            Err(Stop::Fault(Fault(problem))) => {
                let origin = self.owed.front().map_or(last, |owed| owed.origin);
                let place = format!("clock {}: {problem}", self.bench.clock);
                self.report.note(Mismatch::new(place, Vec::new(), origin));
            }
        }
        self.bench.finish()?;
        if let Some(started_at) = self.started_at {
            let last_taken = self.bench.occasions.taken_at.max(self.bench.slots.taken_at);
            self.report.cycles = (last_taken + 1).saturating_sub(started_at);
        }
        Ok(self.report)
    }
}

/// The hardware's results in one answer, one for each transport block.
fn decode(packet: &[Beat]) -> Vec<Result<Pusch, ErrorCode>> {
    let records: Vec<_> = packet
        .iter()
        .map(|beat| OccasionRecord::from_words(&beat.words))
        .collect();
    let blocks = records.split_inclusive(|record| record.block_last);
    blocks.map(host::decode_result).collect()
}

/// The hardware's results, with the words that only the model has: its warnings, and its message
/// for the same refusal.
fn with_messages(
    hardware: Vec<Result<Pusch, ErrorCode>>,
    model: Vec<Result<Pusch, pusch_model::Error>>,
) -> Vec<Result<Pusch, pusch_model::Error>> {
    let mut model = model.into_iter();
    let annotate = |hardware| match (hardware, model.next()) {
        (Ok::<Pusch, _>(mut pusch), Some(Ok(model))) => {
            pusch.warnings = model.warnings;
            Ok(pusch)
        }
        (Err(code), Some(Err(error))) if error.code == code => Err(error),
        (hardware, _) => hardware.map_err(Into::into),
    };
    hardware.into_iter().map(annotate).collect()
}
