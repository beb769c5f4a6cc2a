//! `pusch cosim --garbage`.

use std::num::{NonZeroU64, NonZeroUsize};

use pusch_sim::{Garbage, Options};

use crate::output::count;
use crate::{Result, Status};

pub fn run(runs: NonZeroU64, threads: Option<NonZeroUsize>, options: &Options) -> Result<Status> {
    let mut garbage = Garbage::new(runs.get());
    garbage.threads = threads.unwrap_or(garbage.threads);
    let report = garbage.run(options)?;
    for (seed, problem) in &report.failures {
        note!("seed {seed}, {problem}");
    }
    note!(
        "{} garbage inputs, {} packets, {} records of bystanders compared, {} crowded out; the longest run took {} clocks",
        report.garbage,
        report.packets,
        report.compared,
        count(report.crowded_out as usize, "bystander"),
        report.longest_run
    );
    note!(
        "{} engine: {} of {} failed",
        options.engine.name(),
        report.failures.len(),
        count(runs.get() as usize, "run")
    );
    Ok(match report.failures.is_empty() {
        true => Status::Fine,
        false => Status::Different,
    })
}
