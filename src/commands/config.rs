//! `pusch config`.

use crate::input::RrcArgs;
use crate::{Result, Status};

/// Print the cell and UEs of a scenario, read from RRC dumps
#[derive(clap::Args)]
#[command(
    mut_arg("rrc", |rrc| rrc.required(true).num_args(1..)),
    after_help = "\
Examples:
  pusch config --rrc examples/rrc/gnb.log
  pusch config --rrc mib.hex sib1.txt setup.json --format json

The forms that are read are listed in docs/rrc.md."
)]
pub struct Args {
    #[command(flatten)]
    dumps: RrcArgs,
    /// How to print them
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Yaml,
    Json,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let dumps = self.dumps.read()?;
        let tree = dumps.tree();
        super::print(match self.format {
            Format::Yaml => tree.to_yaml(),
            Format::Json => tree.to_json(),
        })?;
        dumps
            .notes()
            .iter()
            .for_each(|remark| note!("note: {remark}"));
        let ues = tree.get("ues").map_or(&[][..], |ues| ues.items());
        if ues.iter().any(|ue| ue.get("rnti").is_none()) {
            note!(
                "note: the dumps give the UE no RNTI; add `rnti` to it, or give the dumps to a scenario with --rrc"
            );
        }
        // It is printed all the same, so that it can be mended by hand.
        dumps.check()?;
        Ok(Status::Fine)
    }
}
