//! A run with the dispatcher off: each grant is answered on its own.

use std::collections::VecDeque;

use pusch_model::{Cell, ErrorCode, Grant, Pusch, Resolver, SlotTime, Ue};

use super::{Scoreboard, decode, limits, with_messages};
use crate::coverage::{Coverage, GrantSample};
use crate::options::Stop;
use crate::report::Origin;
use crate::{Error, Options, Report};

type Results = Vec<Result<Pusch, pusch_model::Error>>;

/// Feeds grants and reconfigurations to the model and the core, with many grants under way.
pub(crate) struct GrantRun<'a> {
    board: Scoreboard,
    model: Resolver,
    /// The UEs whose writes are under way, with their Type 1 configured grants. Other UEs run on.
    rewriting: Vec<(u16, Vec<u8>)>,
    /// Gets the hardware's results, with the grant's number.
    pub listener: Option<&'a mut dyn FnMut(usize, Results)>,
    /// The model's results for the grants under way, while there is a listener.
    model_results: VecDeque<Results>,
    /// The grants so far that concern the model alone, and the results of those not yet passed on.
    model_only: (usize, VecDeque<(usize, Results)>),
    pub coverage: Option<&'a mut Coverage>,
}

impl GrantRun<'_> {
    pub fn new(cell: &Cell, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            board: Scoreboard::new(cell, options)?,
            model: Resolver::new(cell, &[])?,
            rewriting: Vec::new(),
            listener: None,
            model_results: VecDeque::new(),
            model_only: Default::default(),
            coverage: None,
        })
    }

    /// Configures the UEs, lets `feed` give the rest of the input, and waits for every answer.
    pub fn run(
        mut self,
        ues: &[Ue],
        feed: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<Report, Error> {
        let end = (|| {
            ues.iter().try_for_each(|ue| self.configure(ue))?;
            self.finish_rewriting()?;
            self.board.bench.settle()?;
            self.board.start_counting();
            feed(&mut self)?;
            self.finish_rewriting()?;
            self.wait_for(|_| true)?;
            self.pass_on_model_only(usize::MAX);
            self.board.bench.settle()?;
            Ok(self.board.check_counters(&[], self.origin(None))?)
        })();
        let last = self.origin(None);
        self.board.close(end, last)
    }

    /// Rewrites a UE once its own grants are answered.
    pub fn configure(&mut self, ue: &Ue) -> Result<(), Stop> {
        self.quiesce(ue.rnti)?;
        self.rewriting.push((ue.rnti, self.board.configure(ue)?));
        self.model.configure(ue)?;
        Ok(())
    }

    pub fn release(&mut self, rnti: u16) -> Result<(), Stop> {
        self.quiesce(rnti)?;
        self.model.release(rnti);
        let writes = self.board.host.release(rnti);
        self.board.bench.write(writes);
        self.finish_rewriting()
    }

    pub fn grant(&mut self, grant: &Grant) -> Result<(), Stop> {
        if grant.is_model_only() {
            let (id, results) = (self.origin(None).inputs, self.model.resolve(grant));
            self.model_only.0 += 1;
            self.model_only.1.push_back((id, results.to_vec()));
            return Ok(());
        }
        let is_writing = self.board.bench.is_writing();
        if self
            .rewriting
            .iter()
            .any(|(rnti, _)| *rnti == grant.rnti || !is_writing)
        {
            self.finish_rewriting()?;
        }
        let id = self.origin(None).inputs;
        let origin = Origin {
            rnti: Some(grant.rnti),
            inputs: id + 1,
        };
        let record = self.board.record(id, grant)?;
        let mut results = [Err(ErrorCode::UnknownUe); 8];
        let mut resolution = None;
        let count = if let Some(code) = limits::unsupported(&self.board.host, grant) {
            results[0] = Err(code);
            1
        } else {
            let model = resolution.insert(self.model.resolve(grant)).iter();
            let count = model.len();
            for (place, result) in results.iter_mut().zip(model) {
                *place = self
                    .board
                    .limits
                    .within_hardware((grant, &record), result.map_err(|e| e.code));
            }
            count
        };
        if self.listener.is_some() {
            self.model_results
                .push_back(resolution.map(|r| r.to_vec()).unwrap_or_default());
        }
        let results = &results[..count];
        if let Some(coverage) = &mut self.coverage {
            for &result in results {
                coverage.sample_grant(&GrantSample::new(&self.board.host, grant, result, count));
            }
        }
        self.board
            .send(&record, Some(id), origin, results.iter().copied())?;
        self.collect()
    }

    fn origin(&self, rnti: Option<u16>) -> Origin {
        let inputs = self.board.report.grants as usize + self.model_only.0;
        Origin { rnti, inputs }
    }

    /// Gives the listener the model's results for the grants before `id` that the core never saw.
    fn pass_on_model_only(&mut self, id: usize) {
        while let Some((own, results)) = self.model_only.1.pop_front_if(|(own, _)| *own < id) {
            if let Some(listener) = &mut self.listener {
                listener(own, results);
            }
        }
    }

    /// Waits until nothing of one RNTI is under way.
    fn quiesce(&mut self, rnti: u16) -> Result<(), Stop> {
        if self.rewriting.iter().any(|(other, _)| *other == rnti) {
            self.finish_rewriting()?;
        }
        self.wait_for(|origin| origin.rnti == Some(rnti))
    }

    /// Waits for the writes, and then lets the core learn the sizes of Type 1 configured grants.
    fn finish_rewriting(&mut self) -> Result<(), Stop> {
        self.board.bench.flush_writes()?;
        for (rnti, indices) in std::mem::take(&mut self.rewriting) {
            let inputs = self.origin(None).inputs;
            self.board
                .start_type1(rnti, &indices, SlotTime::default(), inputs)?;
        }
        Ok(())
    }

    /// Runs until the grants that `wanted` picks have been answered.
    fn wait_for(&mut self, wanted: impl Fn(&Origin) -> bool) -> Result<(), Stop> {
        let latest = self
            .board
            .owed
            .iter()
            .rposition(|owed| wanted(&owed.origin));
        let answers = latest.map_or(0, |place| place + 1);
        let waited =
            (self.board.bench).run_until("an answer", |bench| bench.occasions.packets >= answers);
        self.collect()?;
        Ok(waited?)
    }

    /// Checks the answers that have come.
    fn collect(&mut self) -> Result<(), Stop> {
        loop {
            let before = (self.board.refused, self.board.report.occasions);
            if !self.board.next_packet() {
                return Ok(());
            }
            let Some(id) = self.board.check_packet()? else {
                self.board.report.occasions = before.1;
                continue;
            };
            self.board.report.refused += self.board.refused - before.0;
            self.pass_on_model_only(id);
            if let Some(listener) = &mut self.listener {
                let model = self.model_results.pop_front().unwrap_or_default();
                listener(id, with_messages(decode(&self.board.packet), model));
            }
        }
    }
}
