//! A run with the dispatcher on: the core must list each slot as the model does.

use std::collections::VecDeque;

use pusch_model::{
    Bundle, Cell, Command, Dispatcher, ErrorCode, Grant, Input, Pusch, SlotReport, SlotTime,
    SubcarrierSpacing, Transmission, Ue,
};
use pusch_rtl::hdl::Record;
use pusch_rtl::host;
use pusch_rtl::layout::{OccasionRecord, Occupancy, Refusal, Register, Source};

use super::ledger::{self, Key, Ledger};
use super::lists::List;
use super::{Scoreboard, decode, limits, with_messages};
use crate::bench::{Fault, Words};
use crate::coverage::{Coverage, SlotSample};
use crate::options::Stop;
use crate::report::Origin;
use crate::{Difference, Error, Mismatch, Options, Report, SlotTally};

/// The ticks that may be under way at once, so that input overlaps the lists.
const TICKS_AHEAD: usize = 3;

/// The slots after which the core is left to settle, and its tables are checked.
const SLOTS_BETWEEN_AUDITS: u64 = 64;

/// Feeds the core what the model's dispatcher was given, slot by slot.
pub(crate) struct SlotRun<'a> {
    board: Scoreboard,
    scs: SubcarrierSpacing,
    ledger: Ledger,
    tally: SlotTally,
    /// The ticks whose list has not been checked, each with the model's report for a listener.
    ticks: VecDeque<(List, Option<SlotReport>)>,
    /// The refusals of bundles that the model gives, and those that the core has given. They come
    /// in any order, and pairs are struck off.
    refusals_due: Vec<Words>,
    refusals_given: Vec<Words>,
    /// The refusals on the occasion stream with these two codes.
    table_full: u64,
    too_late: u64,
    /// Gets each slot with the hardware's results in it.
    pub listener: Option<&'a mut dyn FnMut(SlotReport)>,
    /// The hardware's answers to the grants, while there is a listener.
    answers: VecDeque<Vec<Result<Pusch, ErrorCode>>>,
    pub coverage: Option<&'a mut Coverage>,
}

impl SlotRun<'_> {
    pub fn new(cell: &Cell, ues: &[Ue], options: &Options) -> Result<Self, Error> {
        if !options.parameters.dispatcher {
            return Err(Error::NoDispatcher);
        }
        Ok(Self {
            board: Scoreboard::new(cell, options)?,
            scs: Dispatcher::tick_scs(cell, ues),
            ledger: Ledger::new(&options.parameters),
            tally: SlotTally::default(),
            ticks: VecDeque::new(),
            refusals_due: Vec::new(),
            refusals_given: Vec::new(),
            table_full: 0,
            too_late: 0,
            listener: None,
            answers: VecDeque::new(),
            coverage: None,
        })
    }

    pub fn run(
        mut self,
        ues: &[Ue],
        slots: impl Iterator<Item = SlotReport>,
    ) -> Result<Report, Error> {
        let end = self.run_to_end(ues, slots);
        let last = self.origin(None);
        self.board.report.slots = Some(self.tally);
        self.board.report.occasions = self.tally.sent + self.tally.cancelled;
        self.board.close(end, last)
    }

    fn run_to_end(
        &mut self,
        ues: &[Ue],
        slots: impl Iterator<Item = SlotReport>,
    ) -> Result<(), Stop> {
        let mut slots = slots.peekable();
        let Some(first) = slots.peek().map(|slot| slot.time) else {
            return Ok(());
        };
        let start =
            host::start_record(first, self.scs).ok_or(Error::TickSpacing(self.scs.khz()))?;
        let starts: Vec<_> = ues
            .iter()
            .map(|ue| self.board.configure(ue))
            .collect::<Result<_, _>>()?;
        self.board.bench.settle()?;
        self.board.start_counting();
        self.board.bench.send_command(&start)?;
        for (ue, indices) in ues.iter().zip(starts) {
            self.board.start_type1(ue.rnti, &indices, first, 1)?;
        }
        while let Some(slot) = slots.next() {
            self.slot(slot, slots.peek().is_none())?;
        }
        // The bundles of the slot after the last are neither the model's nor counted here.
        let refused = self.board.report.refused;
        self.settle()?;
        self.board.report.refused = refused;
        self.tally.in_flight = self.ledger.left();
        let counters = [
            (Register::TableFull, self.table_full),
            (Register::TooLate, self.too_late),
            (Register::Sent, self.tally.sent),
            (Register::Cancelled, self.tally.cancelled),
            (Register::Dropped, self.tally.dropped),
            (Register::SkippedTicks, 0),
            (Register::BadCommands, 0),
        ];
        Ok(self.board.check_counters(&counters, self.origin(None))?)
    }

    fn origin(&self, rnti: Option<u16>) -> Origin {
        let inputs = self.tally.slots as usize + 1;
        Origin { rnti, inputs }
    }

    fn sample(&mut self, sample: SlotSample) {
        if let Some(coverage) = &mut self.coverage {
            coverage.sample_slot(&sample);
        }
    }

    fn slot(&mut self, mut slot: SlotReport, is_last: bool) -> Result<(), Stop> {
        let mut bundles = &mut slot.bundles[..];
        for done in 0..=slot.inputs.len() {
            let made;
            (made, bundles) =
                bundles.split_at_mut(bundles.partition_point(|b| b.after_inputs <= done));
            self.bundles(made)?;
            match slot.inputs.get(done) {
                Some(Input::Grant { grant, .. }) if grant.is_model_only() => {}
                Some(Input::Grant { id, grant, results }) => self.grant(*id, grant, results)?,
                Some(Input::Configure(ue)) => self.configure(ue, slot.time)?,
                Some(&Input::Command { command, derived }) => self.command(command, derived)?,
                _ => {}
            }
        }
        for record in self.board.host.collisions(&slot.collisions) {
            self.board.bench.send_command(&record)?;
        }
        if is_last || self.tally.slots.is_multiple_of(SLOTS_BETWEEN_AUDITS) {
            self.audit()?;
        }

        let mut entries = Vec::with_capacity(slot.transmissions.len());
        for transmission in &slot.transmissions {
            let Some(source) = self.ledger.list(transmission) else {
                continue;
            };
            entries.push((source, *transmission));
            match transmission.occasion.omitted {
                None => self.tally.sent += 1,
                Some(_) => self.tally.cancelled += 1,
            }
            if let Some(coverage) = &mut self.coverage {
                coverage.sample_slot(&SlotSample::Listed(
                    transmission,
                    self.board.host.ue(transmission.rnti),
                ));
            }
        }
        let (time, occasions) = (slot.time, entries.len());
        self.sample(SlotSample::Slot {
            occasions,
            wraps: time == SlotTime::default(),
        });
        self.tally.slots += 1;
        let list = List {
            time,
            number: self.tally.slots as usize,
            entries,
        };
        self.ticks
            .push_back((list, self.listener.is_some().then_some(slot)));
        self.board.bench.send_command(&host::tick_record(time))?;
        let lists = self.ticks.len().saturating_sub(TICKS_AHEAD);
        self.board
            .bench
            .run_until("a slot's list", |bench| bench.slots.packets >= lists)?;
        Ok(self.collect()?)
    }

    fn configure(&mut self, ue: &Ue, now: SlotTime) -> Result<(), Stop> {
        self.sample(SlotSample::Configure {
            in_flight: self.ledger.holds(ue.rnti),
        });
        self.settle()?;
        let indices = self.board.configure(ue)?;
        self.board.bench.flush_writes()?;
        let inputs = self.origin(None).inputs;
        Ok(self.board.start_type1(ue.rnti, &indices, now, inputs)?)
    }

    fn command(&mut self, command: Command, derived: bool) -> Result<(), Stop> {
        let rnti = command.rnti();
        let owns = |context| self.board.host.owner(context) == Some(rnti);
        if !self.ledger.is_addressable(rnti, owns) {
            return Err(Error::SharedContext(rnti).into());
        }
        let is_release = matches!(command, Command::Release { .. });
        let dropped = if is_release {
            self.ledger.release(rnti)
        } else {
            0
        };
        self.tally.dropped += dropped;
        self.sample(SlotSample::Commanded {
            command,
            derived,
            dropped,
        });
        for (record, write) in self.board.host.command(&command) {
            self.board.bench.send_command(&record)?;
            if write.is_some() {
                self.settle()?;
                self.board.bench.write(write);
                self.board.bench.flush_writes()?;
            }
        }
        Ok(())
    }

    fn grant(
        &mut self,
        id: usize,
        grant: &Grant,
        model: &[Result<Pusch, pusch_model::Error>],
    ) -> Result<(), Stop> {
        let record = self.board.record(id, grant)?;
        let mut results: Vec<_> = match limits::unsupported(&self.board.host, grant) {
            Some(code) => vec![Err(code)],
            None => (model.iter())
                .map(|result| {
                    self.board
                        .limits
                        .within_hardware((grant, &record), result.as_ref().map_err(|e| e.code))
                })
                .collect(),
        };
        let is_filed = !limits::is_activation_or_release(grant);
        let mut room = None;
        if is_filed && !self.ledger.has_room(results.iter().flatten().copied()) {
            room = Some(self.audit()?);
        }
        for result in &mut results {
            match *result {
                Ok(pusch)
                    if is_filed
                        && room
                            .as_mut()
                            .is_some_and(|room| !ledger::admit(room, pusch)) =>
                {
                    *result = Err(ErrorCode::TableFull);
                }
                Ok(pusch) if is_filed => {
                    let (tag, ue, place) = (record.tag, record.ue, pusch.block.pusch);
                    let source = Source {
                        tag,
                        ue,
                        pusch: u64::from(place).into(),
                        configured: false,
                    };
                    self.ledger
                        .file(Key::Grant(id, place), grant.rnti, source, pusch);
                    self.tally.omitted += (pusch.occasions.len() - ledger::listed(pusch)) as u64;
                }
                _ => {}
            }
            if let Err(code) = *result {
                self.sample(SlotSample::Refused {
                    code,
                    bundle: false,
                });
            }
        }
        self.board
            .send(&record, Some(id), self.origin(Some(grant.rnti)), results)?;
        Ok(self.collect()?)
    }

    /// Notes the bundles that the core makes in one go. Those that it has no room for, or that
    /// are beyond it, become refusals.
    fn bundles(&mut self, bundles: &mut [Bundle]) -> Result<(), Stop> {
        let may_be_full = !self
            .ledger
            .has_room(bundles.iter().flat_map(|bundle| &bundle.result));
        if may_be_full {
            self.settle()?;
        }
        let mut fewest_pages_refused = None;
        // The refusals of one configured grant look alike, and are those of its last bundles.
        for bundle in bundles.iter_mut().rev() {
            let (rnti, index) = (bundle.rnti, bundle.configured_grant);
            let source = Source {
                tag: u64::from(bundle.activation.map_or(index.into(), |id| id as u16)).into(),
                ue: (self.board.host.context(rnti).unwrap_or(0) as u64).into(),
                pusch: 0.into(),
                configured: true,
            };
            let refusal =
                |code| host::encode_result(source, Err(code)).map(|record| record.to_words());
            if let Some(code) = limits::unsupported_ue(&self.board.host, rnti) {
                bundle.result = Err(code.into());
                self.board.report.refused += 1;
                continue;
            }
            match &bundle.result {
                Err(error) => self.refusals_due.extend(refusal(error.code)),
                Ok(pusch)
                    if may_be_full
                        && refusal(ErrorCode::TableFull).any(|words| self.strike_off(&words)) =>
                {
                    let pages = ledger::pages_asked(pusch);
                    fewest_pages_refused =
                        Some(fewest_pages_refused.map_or(pages, |least| pages.min(least)));
                    bundle.result = Err(ErrorCode::TableFull.into());
                }
                Ok(pusch) => self
                    .ledger
                    .file(Key::Bundle(bundle.id), rnti, source, pusch),
            }
            if let Err(error) = bundle.result {
                self.sample(SlotSample::Refused {
                    code: error.code,
                    bundle: true,
                });
            }
        }
        // Which bundles find room depends on the core's order, but none may be refused needlessly.
        if let Some(pages) = fewest_pages_refused {
            let room = self.audit()?;
            if room.free_grants.any() && room.free_pages.index() >= pages {
                self.note(
                    Difference::new("refusal of a bundle", "none", "50 (TableFull)"),
                    None,
                );
            }
        }
        Ok(())
    }

    /// Removes a refusal that the core has given, if it has.
    fn strike_off(&mut self, words: &Words) -> bool {
        let place = self.refusals_given.iter().position(|given| given == words);
        place
            .map(|place| self.refusals_given.swap_remove(place))
            .is_some()
    }

    fn note(&mut self, difference: Difference, context: Option<usize>) {
        let rnti = context.and_then(|context| self.board.host.owner(context));
        let place = format!("slot {} of the run", self.tally.slots);
        self.board
            .report
            .note(Mismatch::new(place, vec![difference], self.origin(rnti)));
    }

    /// Runs until the core has answered everything.
    fn settle(&mut self) -> Result<(), Fault> {
        self.board.bench.settle()?;
        self.collect()?;
        if self.ticks.is_empty() && self.board.owed.is_empty() {
            return Ok(());
        }
        Err(Fault(
            "Status.busy is 0, and a grant or tick has no answer".into(),
        ))
    }

    /// Settles the core, and checks the refused bundles and the room that is left.
    fn audit(&mut self) -> Result<Occupancy, Fault> {
        self.settle()?;
        let mut due = std::mem::take(&mut self.refusals_due);
        due.retain(|words| !self.strike_off(words));
        let unmatched = [due.first(), self.refusals_given.first()];
        let [due, given] =
            unmatched.map(|words| words.map(|words| OccasionRecord::from_words(words)));
        if let Some(record) = due.or(given) {
            let code = |other: Option<OccasionRecord>| {
                let same = other.filter(|other| other.source == record.source);
                format!("{:?}", same.map_or(Refusal::None, |other| other.refusal))
            };
            self.note(
                Difference::new("refusal", code(due), code(given)),
                Some(record.source.ue.index()),
            );
            self.refusals_given.clear();
        }
        let room = Occupancy::from_words(&[self.board.bench.read(Register::Occupancy)?]);
        if !self.ledger.agrees_with(room) {
            let read = format!(
                "{} grants and {} pages free",
                room.free_grants.index(),
                room.free_pages.index()
            );
            self.note(
                Difference::new("Occupancy", self.ledger.describe(), read),
                None,
            );
        }
        Ok(room)
    }

    /// Checks the answers and the lists that have come.
    fn collect(&mut self) -> Result<(), Fault> {
        while self.board.next_packet() {
            let packet = &self.board.packet;
            let heads = packet
                .iter()
                .map(|beat| OccasionRecord::from_words(&beat.words[..2]));
            let (mut refused, mut is_bundle) = (0, false);
            for head in heads {
                self.table_full += u64::from(head.refusal == Refusal::TableFull);
                self.too_late += u64::from(head.refusal == Refusal::TooLate);
                refused += u64::from(head.refusal != Refusal::None);
                is_bundle = head.source.configured;
            }
            if is_bundle {
                self.refusals_given
                    .extend(packet.iter().map(|beat| beat.words));
            } else if self.board.check_packet()?.is_none() {
                // The model gives a refused Type 1 start as a refused bundle.
                let mut answer = OccasionRecord::from_words(&self.board.packet[0].words);
                answer.source.configured = true;
                self.refusals_given
                    .extend((refused > 0).then(|| answer.to_words()));
            } else if self.listener.is_some() {
                self.answers.push_back(decode(&self.board.packet));
            }
            self.board.report.refused += refused;
        }
        // A list waits for the answers to the grants before its tick.
        let answered = self
            .board
            .owed
            .front()
            .map_or(usize::MAX, |owed| owed.origin.inputs);
        let packet = &mut self.board.packet;
        while self
            .ticks
            .front()
            .is_none_or(|(list, _)| list.number < answered)
            && self.board.bench.slots.pop_packet(packet)
        {
            let (list, slot) = (self.ticks.pop_front()).ok_or_else(|| {
                Fault("the slot stream gave a list that no tick asked for".into())
            })?;
            if let Some(mismatch) = list.compare(packet) {
                self.board.report.note(mismatch);
            }
            if let (Some(listener), Some(mut slot)) = (&mut self.listener, slot) {
                for input in &mut slot.inputs {
                    if let Input::Grant { grant, results, .. } = input
                        && !grant.is_model_only()
                    {
                        let hardware = self.answers.pop_front().unwrap_or_default();
                        *results = with_messages(hardware, std::mem::take(results));
                    }
                }
                slot.transmissions.retain(|own| own.block.is_model_only());
                slot.transmissions.extend(list.decode(packet));
                slot.transmissions.sort_by_key(Transmission::order);
                listener(slot);
            }
        }
        Ok(())
    }
}
