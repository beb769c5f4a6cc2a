//! The `pusch` command.

/// Prints a line on standard error. A closed standard error is no reason to stop.
macro_rules! note {
    ($($argument:tt)*) => {{
        use std::io::Write as _;
        _ = writeln!(std::io::stderr(), $($argument)*);
    }};
}

mod commands;
mod input;
mod output;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use pusch_report::{Result, Status, compare, timeline};

/// Resolves 5G NR uplink grants in a golden model and in Verilog, and compares the two.
#[derive(Parser)]
#[command(
    name = "pusch",
    version,
    arg_required_else_help = true,
    after_help = "\
Examples:
  pusch resolve examples/type-b.yaml
  pusch explain examples/type-b.yaml --grant 0
  pusch tbs --mcs 9 --prb 24 --symbols 14

Exit status: 0 fine, 1 a grant was refused, 2 unusable input, 3 results differ."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let status = Cli::parse().command.run().unwrap_or_else(|error| {
        if error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        {
            return Status::Fine;
        }
        note!("error: {error}");
        Status::Unusable
    });
    ExitCode::from(status as u8)
}
