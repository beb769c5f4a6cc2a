//! The released items of `pusch-sim`.

use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};

use pusch_model as model;
use pusch_rtl as rtl;
use pusch_sim::vectors::{FORMAT, Totals, Vectors};
use pusch_sim::{
    Case, Coverage, Difference, EngineError, EngineKind, Error, Mismatch, Options, Prediction,
    Predictor, Random, Report, SlotTally,
};

use super::{Auto, Data, Plain};

implements! { Case: Data, Default }
fields! { Case =>
    cell: model::Cell, ues: Vec<model::Ue>, grants: Vec<model::Grant>, events: Vec<model::Event>,
    slots: Option<(model::SlotTime, model::SlotTime)>,
}

implements! { Coverage: Data, Default, Display }
fn coverage_bins(this: &Coverage) -> impl Iterator<Item = (&str, u64)> {
    Coverage::bins(this)
}
fn coverage_empty_bins(this: &Coverage) -> impl Iterator<Item = &str> {
    Coverage::empty_bins(this)
}

implements! { Difference: Data }
fields! { Difference => field: String, model: String, hardware: String }

implements! { EngineError:
    Send, Sync, Unpin, Debug, std::error::Error, Display, From<rtl::ParameterError>,
}
cases! { EngineError =>
    NotBuiltIn, Parameters(a: rtl::ParameterError), NotDefaultCore,
    Waveform { path: PathBuf, source: std::io::Error }, Unsettled { clock: u64 },
}

implements! { EngineKind: Plain }
variants! { EngineKind => Native = 0, Verilator = 1 }
functions! { EngineKind => name(EngineKind) -> &'static str; is_built_in(EngineKind) -> bool; }

implements! { Error:
    Send, Sync, Unpin, Debug, std::error::Error, Display, From<EngineError>,
    From<rtl::host::HostError>, From<model::ConfigError>,
}
cases! { Error =>
    Engine(a: EngineError), Host(a: rtl::host::HostError), NoDispatcher, TickSpacing(a: u16),
    SharedContext(a: u16),
}

implements! { Mismatch: Data, Default, Display }
fields! { Mismatch => place: String, differences: Vec<Difference>, case: Case, reproduces: bool }

implements! { Options: Auto, Clone, Debug, Default }
fields! { Options =>
    engine: EngineKind, parameters: rtl::Parameters, seed: u64, stalls: bool, vcd: Option<PathBuf>,
}

implements! { Prediction: Data }
fields! { Prediction =>
    grant: rtl::layout::GrantRecord, answer: Vec<rtl::layout::OccasionRecord>,
    refusal: Option<model::Error>,
}

implements! { Predictor: Auto, Debug }
functions! { Predictor =>
    new(&rtl::Parameters, &model::Cell) -> Result<(Predictor, Vec<rtl::host::Write>), rtl::host::HostError>;
    host(&Predictor) -> &rtl::host::Host;
    configure(&mut Predictor, &model::Ue) -> Result<rtl::host::Update, rtl::host::HostError>;
    release(&mut Predictor, u16) -> Vec<rtl::host::Write>;
    grant(&mut Predictor, &model::Grant, u16) -> Result<Prediction, rtl::host::HostError>;
    start_type1(&mut Predictor, (u16, u8), model::SlotTime, Option<model::SubcarrierSpacing>, u16) -> Option<Prediction>;
}

implements! { Random: Data, Copy }
fields! { Random =>
    count: u64, slots: bool, per_cell: std::num::NonZeroU64, shard: u64,
    shards: std::num::NonZeroU64, threads: std::num::NonZeroUsize, fail_fast: bool,
}
functions! { Random => grants(u64) -> Random; slots(u64) -> Random; }
fn random_run(
    this: &Random,
    options: &Options,
    progress: impl FnMut(&Report),
) -> Result<(Report, Coverage), Error> {
    Random::run(this, options, progress)
}

implements! { Report: Data, Default }
fields! { Report =>
    grants: u64, refused: u64, occasions: u64, mismatches: u64, first_mismatches: Vec<Mismatch>,
    cycles: u64, latency_cycles: Option<u64>, slots: Option<SlotTally>,
}

implements! { SlotTally: Plain }
fields! { SlotTally =>
    slots: u64, sent: u64, cancelled: u64, omitted: u64, dropped: u64, in_flight: u64,
}

implements! { pusch_sim::vectors::Error:
    Send, Sync, Unpin, Debug, std::error::Error, Display, From<Error>, From<rtl::host::HostError>,
}
cases! { pusch_sim::vectors::Error =>
    Input(a: Error), MayBeFull(a: model::SlotTime), Write { path: PathBuf, source: std::io::Error },
}

implements! { Totals: Plain }
fields! { Totals => steps: usize, occasions: usize, bundles: usize, slots: usize }

implements! { Vectors: Auto, Clone, Debug }
functions! { Vectors =>
    of_grants(&rtl::Parameters, &model::Cell, &[model::Ue], &[model::Grant]) -> Result<Vectors, pusch_sim::vectors::Error>;
    of_slots(&rtl::Parameters, &model::Cell, &[model::Ue], model::Slots) -> Result<Vectors, pusch_sim::vectors::Error>;
    random(&rtl::Parameters, &Random, u64) -> Result<Vectors, pusch_sim::vectors::Error>;
    write(&Vectors, &Path) -> Result<Totals, pusch_sim::vectors::Error>;
}

constants! { FORMAT: u32 = 1 }
fn pusch_sim_resolve(
    cell: &model::Cell,
    ues: &[model::Ue],
    grants: &[model::Grant],
    options: &Options,
    results: impl FnMut(usize, Vec<Result<model::Pusch, model::Error>>),
) -> Result<Report, Error> {
    pusch_sim::resolve(cell, ues, grants, options, results)
}
fn pusch_sim_slots(
    cell: &model::Cell,
    ues: &[model::Ue],
    slots: model::Slots,
    options: &Options,
    listed: impl FnMut(model::SlotReport),
) -> Result<Report, Error> {
    pusch_sim::slots(cell, ues, slots, options, listed)
}
