//! The steps of one cell with the dispatcher on.

use pusch_model::{
    Bundle, Cell, Command, Dispatcher, Grant, Input, Pusch, SlotReport, SlotTime,
    SubcarrierSpacing, Ue,
};
use pusch_rtl::Parameters;
use pusch_rtl::hdl::Record;
use pusch_rtl::host;
use pusch_rtl::layout::{CommandRecord, OccasionRecord, Register, Source};

use super::Error;
use super::script::{Script, Step};
use crate::bench::Words;
use crate::scoreboard::ledger::{Key, Ledger};
use crate::{Prediction, SlotTally};
use pusch_host::predictor::{
    self,
    limits::{self, is_activation_or_release},
};

/// A cell's steps, up to its last whole slot.
pub(super) struct Run {
    pub steps: Vec<Step>,
    pub slots: u64,
    /// The slot before which it was cut short.
    pub may_be_full: Option<SlotTime>,
}

pub(super) fn run(
    parameters: &Parameters,
    cell: &Cell,
    ues: &[Ue],
    slots: impl Iterator<Item = SlotReport>,
) -> Result<Run, Error> {
    if !parameters.dispatcher {
        return Err(crate::Error::NoDispatcher.into());
    }
    let mut host = SlotScript {
        script: Script::new(parameters, cell)?,
        scs: Dispatcher::tick_scs(cell, ues),
        now: SlotTime::default(),
        ledger: Ledger::new(parameters),
        refused_starts: Vec::new(),
        tally: SlotTally::default(),
    };
    let capacity = parameters.dispatcher_capacity();
    host.script.read(Register::DispatcherCapacity, capacity);
    // The steps up to the latest tick, and the tally then.
    let (mut whole, mut tally, mut may_be_full) = (0, host.tally, None);
    for slot in slots {
        host.now = slot.time;
        if whole == 0 {
            host.start(ues)?;
        }
        match host.slot(&slot) {
            Ok(()) => (whole, tally) = (host.script.steps.len(), host.tally),
            Err(Error::MayBeFull(time)) => {
                may_be_full = Some(time);
                break;
            }
            Err(error) => return Err(error),
        }
    }

    let mut script = host.script;
    script.steps.truncate(whole);
    if let Some(tick) = script.steps.pop() {
        // After a tick the core makes the bundles of the next slot, which the model has not seen.
        script
            .steps
            .extend([Step::Settle, Step::WindDown, tick, Step::Settle]);
        script.read(Register::Sent, tally.sent as u32);
        script.read(Register::Cancelled, tally.cancelled as u32);
        script.read(Register::Dropped, tally.dropped as u32);
        script.read(Register::SkippedTicks, 0);
        script.read(Register::BadCommands, 0);
    }
    Ok(Run {
        steps: script.steps,
        slots: tally.slots,
        may_be_full,
    })
}

struct SlotScript {
    script: Script,
    scs: SubcarrierSpacing,
    /// The slot of the coming tick.
    now: SlotTime,
    ledger: Ledger,
    /// The model gives each of these as a refused bundle too; the core only answers the start.
    refused_starts: Vec<(u16, u8)>,
    tally: SlotTally,
}

impl SlotScript {
    fn start(&mut self, ues: &[Ue]) -> Result<(), Error> {
        let start = host::start_record(self.now, self.scs);
        let start = start.ok_or(crate::Error::TickSpacing(self.scs.khz()))?;
        let indices = ues.iter().map(|ue| self.script.configure(ue));
        let indices = indices.collect::<Result<Vec<_>, _>>()?;
        self.script.settle();
        self.send(&start, Vec::new());
        for (ue, indices) in ues.iter().zip(indices) {
            self.start_type1(ue.rnti, &indices);
        }
        Ok(())
    }

    fn start_type1(&mut self, rnti: u16, indices: &[u8]) {
        let refused = self
            .script
            .start_type1(rnti, indices, self.now, Some(self.scs));
        self.refused_starts.extend(refused);
    }

    fn slot(&mut self, slot: &SlotReport) -> Result<(), Error> {
        let mut bundles = slot.bundles.iter().peekable();
        for done in 0..=slot.inputs.len() {
            while let Some(bundle) = bundles.next_if(|bundle| bundle.after_inputs <= done) {
                self.bundle(bundle)?;
            }
            match slot.inputs.get(done) {
                Some(Input::Grant { grant, .. }) if grant.is_model_only() => {}
                Some(Input::Grant { id, grant, results }) => self.grant(*id, grant, results)?,
                Some(Input::Configure(ue)) => {
                    let indices = self.script.configure(ue)?;
                    self.start_type1(ue.rnti, &indices);
                }
                Some(&Input::Command { command, .. }) => self.command(command),
                _ => {}
            }
        }
        for record in self.script.predictor.host.collisions(&slot.collisions) {
            self.send(&record, Vec::new());
        }

        let mut list = Vec::new();
        for transmission in &slot.transmissions {
            if let Some(source) = self.ledger.list(transmission) {
                list.push(host::encode_transmission(source, transmission).to_words());
                match transmission.occasion.omitted {
                    None => self.tally.sent += 1,
                    Some(_) => self.tally.cancelled += 1,
                }
            }
        }
        let tick = host::tick_record(slot.time);
        let mark = OccasionRecord {
            sfn: tick.sfn,
            slot: tick.slot,
            ..OccasionRecord::default()
        };
        list.push(mark.to_words());
        self.send(&tick, list);
        self.tally.slots += 1;
        Ok(())
    }

    fn send(&mut self, record: &CommandRecord, list: Vec<Words>) {
        let record = record.to_words();
        self.script.steps.push(Step::Command { record, list });
    }

    fn command(&mut self, command: Command) {
        if let Command::Release { rnti } = command {
            self.tally.dropped += self.ledger.release(rnti);
            self.script.predictor.model.release(rnti);
        }
        for (record, write) in self.script.predictor.host.command(&command) {
            self.send(&record, Vec::new());
            self.script.write(write);
        }
    }

    fn grant(
        &mut self,
        id: usize,
        grant: &Grant,
        model: &[Result<Pusch, pusch_model::Error>],
    ) -> Result<(), Error> {
        let (record, results) = self.script.predictor.dispatched(grant, id as u16, model)?;
        if !is_activation_or_release(grant) {
            for pusch in results.iter().flatten() {
                let place = pusch.block.pusch;
                let source = predictor::source(&record, place);
                self.file(Key::Grant(id, place), grant.rnti, source, pusch)?;
            }
        }
        self.script.grant(&Prediction::new(record, &results));
        Ok(())
    }

    fn bundle(&mut self, bundle: &Bundle) -> Result<(), Error> {
        let (rnti, index) = (bundle.rnti, bundle.configured_grant);
        let host = &self.script.predictor.host;
        let source = Source {
            tag: u64::from(bundle.activation.map_or(index.into(), |id| id as u16)).into(),
            ue: (host.context(rnti).unwrap_or(0) as u64).into(),
            pusch: 0.into(),
            configured: true,
        };
        let start = self
            .refused_starts
            .iter()
            .position(|&start| start == (rnti, index));
        if let Some(place) = start {
            self.refused_starts.swap_remove(place);
        } else if limits::unsupported_ue(host, rnti).is_none() {
            match &bundle.result {
                Ok(pusch) => self.file(Key::Bundle(bundle.id), rnti, source, pusch)?,
                Err(error) => {
                    let records = host::encode_result(source, Err(error.code));
                    let steps = records.map(|record| Step::RefusedBundle(record.to_words()));
                    self.script.steps.extend(steps);
                }
            }
        }
        Ok(())
    }

    fn file(&mut self, key: Key, rnti: u16, source: Source, pusch: &Pusch) -> Result<(), Error> {
        if !self.ledger.has_room([pusch].into_iter()) {
            return Err(Error::MayBeFull(self.now));
        }
        self.ledger.file(key, rnti, source, pusch);
        Ok(())
    }
}
