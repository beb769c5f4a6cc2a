//! `pusch rtl`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use pusch_rtl::{Core, verilog};

use crate::input::ParameterArgs;
use crate::{Result, Status, output};

const FILE_LIST: &str = "pusch_core.f";

/// Write the core's Verilog, and pusch_core.f, which lists its files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pusch rtl --out rtl
  pusch rtl --out rtl --ues 16 --no-dispatcher")]
pub struct Args {
    /// The folder to write to; it is created if need be
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
    #[command(flatten)]
    parameters: ParameterArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let modules = verilog::emit(&Core::new(&self.parameters.get()?))?;
        fs::create_dir_all(&self.out)
            .map_err(|error| format!("cannot create {}: {error}", self.out.display()))?;
        for module in &modules {
            write(&self.out.join(module.file_name()), &module.text)?;
        }
        let list = self.out.join(FILE_LIST);
        write(&list, &verilog::file_list(&modules))?;
        let count = output::count(modules.len(), "module");
        note!(
            "{count}, listed in {}; the top is pusch_core",
            list.display()
        );
        Ok(Status::Fine)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text)
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
