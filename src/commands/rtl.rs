//! `pusch rtl`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use pusch_model::SlotTime;
use pusch_rtl::bundle;
use pusch_scenario::{Scenario, Source};

use super::vectors;
use crate::input::ParameterArgs;
use crate::{Result, Status, output};

/// The scenario of the vectors that come with a bundle.
const SELF_TEST: &str = include_str!("../../integration/self-test.yaml");

/// Write the core's Verilog, with its file list, constraints, headers and testbench
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pusch rtl --out rtl
  pusch rtl --out rtl --ues 16 --no-dispatcher --registers rtl/registers.md")]
pub struct Args {
    /// The folder to write to; it is created if need be
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
    /// Also write this core's page of ports, registers and records, in Markdown
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    registers: Option<PathBuf>,
    #[command(flatten)]
    parameters: ParameterArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let parameters = self.parameters.get()?;
        let files = bundle::files(&parameters)?;
        for file in &files {
            write(&self.out.join(&file.path), &file.text)?;
        }
        let scenario = Scenario::read(&Source::new("the self-test", SELF_TEST))?;
        let range = (SlotTime::new(1023, 4), SlotTime::new(0, 9));
        vectors::of_scenario(
            &parameters,
            &scenario,
            parameters.dispatcher.then_some(range),
        )?
        .write(&self.out.join("test/vectors"))?;
        if let Some(path) = &self.registers {
            write(path, &bundle::register_page(&parameters))?;
        }
        let is_module = |path: &str| path.ends_with(".v") && !path.contains('/');
        let modules = files.iter().filter(|file| is_module(&file.path)).count();
        note!(
            "{}, listed in {}; the top is pusch_core",
            output::count(modules, "module"),
            self.out.join("pusch_core.f").display()
        );
        Ok(Status::Fine)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(path, text))
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
