//! How results are printed.

pub use pusch_report::output::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Columns, for people
    #[default]
    Table,
    /// JSON Lines
    Jsonl,
    /// Comma-separated values, with a header
    Csv,
}

impl From<Format> for pusch_report::output::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Table => Self::Table,
            Format::Jsonl => Self::Jsonl,
            Format::Csv => Self::Csv,
        }
    }
}
