//! What a core must answer, worked out by the model with no simulator.

#[doc(hidden)]
pub mod limits;

use crate::Parameters;
use crate::host::{self, Host, HostError, Update, Write};
use crate::layout::{GrantRecord, OccasionRecord, Source};
use pusch_model::{Cell, ErrorCode, Grant, Pusch, Resolver, SlotTime, SubcarrierSpacing, Ue};

use limits::Limits;

/// A [`Host`] with the model beside it, for a core whose dispatcher is off.
#[derive(Debug)]
pub struct Predictor {
    #[doc(hidden)]
    pub host: Host,
    #[doc(hidden)]
    pub model: Resolver,
    limits: Limits,
}

/// A grant's record, and the core's answer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prediction {
    /// What goes on the grant stream.
    pub grant: GrantRecord,
    /// The packet on the occasion stream.
    pub answer: Vec<OccasionRecord>,
    /// The first refusal in it.
    pub refusal: Option<pusch_model::Error>,
}

impl Predictor {
    /// As [`Host::new`].
    pub fn new(parameters: &Parameters, cell: &Cell) -> Result<(Self, Vec<Write>), HostError> {
        let (host, writes) = Host::new(parameters, cell)?;
        let predictor = Self {
            host,
            model: Resolver::new(cell, &[])?,
            limits: Limits::new(parameters),
        };
        Ok((predictor, writes))
    }

    /// The host, as the calls so far have left it.
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// As [`Host::configure`].
    pub fn configure(&mut self, ue: &Ue) -> Result<Update, HostError> {
        let update = self.limits.configure(&mut self.host, ue)?;
        self.model.configure(ue)?;
        Ok(update)
    }

    /// As [`Host::release`].
    pub fn release(&mut self, rnti: u16) -> Vec<Write> {
        self.model.release(rnti);
        self.host.release(rnti)
    }

    /// Resolves a grant.
    pub fn grant(&mut self, grant: &Grant, tag: u16) -> Result<Prediction, HostError> {
        let record = self.limits.record(&mut self.host, grant, tag)?;
        if let Some(code) = limits::unsupported(&self.host, grant) {
            return Ok(Prediction::new(record, &[Err(code.into())]));
        }
        let model = self.model.resolve(grant).iter();
        Ok(Prediction::new(
            record,
            &within(&mut self.limits, (grant, &record), model),
        ))
    }

    /// A grant's record, and what the core makes of the results that a dispatcher gave it.
    #[doc(hidden)]
    pub fn dispatched<'a>(
        &mut self,
        grant: &Grant,
        tag: u16,
        model: &'a [Result<Pusch, pusch_model::Error>],
    ) -> Result<(GrantRecord, Results<'a>), HostError> {
        let record = self.limits.record(&mut self.host, grant, tag)?;
        let results = match limits::unsupported(&self.host, grant) {
            Some(code) => vec![Err(code.into())],
            None => within(
                &mut self.limits,
                (grant, &record),
                model.iter().map(Result::as_ref),
            ),
        };
        Ok((record, results))
    }

    /// As [`Host::start_type1`]. `ticks` is the numerology of the dispatcher, if it runs.
    ///
    /// The model tells only whether a start is refused, and why, so the `answer` is empty.
    pub fn start_type1(
        &mut self,
        (rnti, index): (u16, u8),
        now: SlotTime,
        ticks: Option<SubcarrierSpacing>,
        tag: u16,
    ) -> Option<Prediction> {
        let record = self.host.start_type1(rnti, index, now, tag)?;
        let scs = self.host.ue(rnti)?.active_bwp(self.host.cell()).scs;
        let other_numerology = ticks.is_some_and(|ticks| ticks != scs);
        let refusal = (limits::unsupported_ue(&self.host, rnti).map(Into::into))
            .or(self.model.type1_refusal(rnti, index))
            .or(other_numerology.then(|| ErrorCode::OtherNumerology.into()));
        if refusal.is_some() {
            self.host.note_refused_start(rnti, index);
        }
        Some(Prediction {
            grant: record,
            answer: Vec::new(),
            refusal,
        })
    }
}

/// The result of each PUSCH of one grant.
type Results<'a> = Vec<Result<&'a Pusch, pusch_model::Error>>;

/// The model's results as the core gives them.
fn within<'a>(
    limits: &mut Limits,
    grant: (&Grant, &GrantRecord),
    model: impl Iterator<Item = Result<&'a Pusch, &'a pusch_model::Error>>,
) -> Results<'a> {
    let limit = |result: Result<_, &pusch_model::Error>| {
        let within = limits.within_hardware(grant, result.map_err(|error| error.code));
        within.map_err(|code| match result {
            Err(error) if error.code == code => *error,
            _ => code.into(),
        })
    };
    model.map(limit).collect()
}

impl Prediction {
    #[doc(hidden)]
    pub fn new(grant: GrantRecord, results: &[Result<&Pusch, pusch_model::Error>]) -> Self {
        let records = (0..).zip(results).flat_map(|(pusch, result)| {
            host::encode_result(source(&grant, pusch), result.map_err(|error| error.code))
        });
        Self {
            grant,
            answer: records.collect(),
            refusal: results.iter().find_map(|result| result.err()),
        }
    }
}

/// Whose the records of one PUSCH of a grant are.
#[doc(hidden)]
pub fn source(grant: &GrantRecord, pusch: u8) -> Source {
    Source {
        tag: grant.tag,
        ue: grant.ue,
        pusch: u64::from(pusch).into(),
        configured: false,
    }
}
