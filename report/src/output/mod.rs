//! Prints results, the model's or the hardware's, in the format that was asked for.

pub mod channels;
mod fields;
pub mod table;
mod value;

pub use fields::{Field, grant_fields, nulls, occasion_fields, size_fields, transmission_fields};
pub use table::{aligned, prbs};
pub use value::{Value, csv_line, json_line, members};

use std::collections::BTreeMap;
use std::io::{self, BufWriter, StdoutLock, Write};

use pusch_model::{
    Bundle, Channel, CollisionCause, Error, Input, Occasion, Pusch, SlotReport, Transmission,
    WarningCode,
};

use self::value::{csv_header, open_json, separated};
use crate::Status;

/// After this many warnings or collisions of one kind, the rest are only counted.
const WARNINGS_SHOWN: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Columns, for people
    #[default]
    Table,
    /// JSON Lines
    Jsonl,
    /// Comma-separated values, with a header
    Csv,
}

/// Standard output, buffered. It must be flushed.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// As [`stdout`], but it drops colours in a pipe and under `NO_COLOR`.
pub fn coloured_stdout() -> BufWriter<anstream::Stdout> {
    BufWriter::new(anstream::stdout())
}

/// Says on standard error that a grant was refused.
pub fn report_refusal(index: usize, error: &Error) -> Status {
    note!("refused: grant {index}: {}: {error}", error.code.name());
    Status::Refused
}

/// Says on standard error what was refused in a slot, and tells whether anything was.
pub fn report_refusals(report: &SlotReport) -> Status {
    let mut status = Status::Fine;
    for input in &report.inputs {
        let Input::Grant { id, results, .. } = input else {
            continue;
        };
        for error in results.iter().filter_map(|result| result.as_ref().err()) {
            status = report_refusal(*id, error);
        }
    }
    for Bundle {
        rnti,
        configured_grant,
        time,
        result,
        ..
    } in &report.bundles
    {
        let Err(error) = result else { continue };
        note!(
            "refused: configured grant {configured_grant} of {rnti:#06x} at {time}: {}: {error}",
            error.code.name()
        );
        status = Status::Refused;
    }
    status
}

/// `1 grant` or `2 grants`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Prints results on standard output, and warnings and a summary on standard error.
pub struct Printer {
    out: BufWriter<StdoutLock<'static>>,
    format: Format,
    grants: usize,
    sent: usize,
    refused: usize,
    warnings: BTreeMap<WarningCode, usize>,
    collisions: BTreeMap<CollisionCause, usize>,
}

impl Printer {
    /// A printer for [`grant`](Self::grant), as `pusch resolve` uses.
    pub fn for_grants(format: impl Into<Format>) -> io::Result<Self> {
        Self::new(format.into(), csv_row(0, 0, None, None))
    }

    /// A printer for [`slot`](Self::slot), as `pusch slots` uses.
    pub fn for_slots(format: impl Into<Format>) -> io::Result<Self> {
        Self::new(format.into(), transmission_fields(&Transmission::default()))
    }

    fn new(format: Format, row: impl Iterator<Item = Field>) -> io::Result<Self> {
        let mut out = stdout();
        match format {
            Format::Table => table::header(&mut out)?,
            Format::Csv => csv_header(&mut out, row)?,
            Format::Jsonl => {}
        }
        Ok(Self {
            out,
            format,
            grants: 0,
            sent: 0,
            refused: 0,
            warnings: BTreeMap::new(),
            collisions: BTreeMap::new(),
        })
    }

    /// Prints the results of the scenario's grant `index`: one, or one for each PUSCH of its row.
    pub fn grant<'a>(
        &mut self,
        index: usize,
        rnti: u16,
        results: impl IntoIterator<Item = Result<&'a Pusch, &'a Error>>,
    ) -> io::Result<()> {
        self.grants += 1;
        for result in results {
            self.tally(index, result);
            let occasions = result.map_or(&[][..], |pusch| &pusch.occasions);
            self.sent += occasions
                .iter()
                .filter(|occasion| occasion.omitted.is_none())
                .count();
            let out = &mut self.out;
            match self.format {
                Format::Table => table::result(out, index, rnti, result)?,
                Format::Jsonl => json_result(out, index, rnti, result)?,
                Format::Csv if occasions.is_empty() => {
                    csv_line(out, csv_row(index, rnti, Some(result), None))?
                }
                Format::Csv => {
                    let mut rows = occasions
                        .iter()
                        .map(|occasion| csv_row(index, rnti, Some(result), Some(occasion)));
                    rows.try_for_each(|row| csv_line(out, row))?;
                }
            }
        }
        Ok(())
    }

    /// Prints the transmissions that take place in a slot, and reports what was refused in it.
    pub fn slot(&mut self, report: &SlotReport) -> io::Result<()> {
        report_refusals(report);
        self.refused += report
            .bundles
            .iter()
            .filter(|bundle| bundle.result.is_err())
            .count();
        for input in &report.inputs {
            if let Input::Grant { id, results, .. } = input {
                self.grants += 1;
                results
                    .iter()
                    .for_each(|result| self.tally(*id, result.as_ref()));
            }
        }
        for collision in &report.collisions {
            let seen = self.collisions.entry(collision.cause).or_default();
            *seen += 1;
            if *seen <= WARNINGS_SHOWN {
                note!("note: {}", channels::describe(collision));
            }
        }
        for sent in report
            .transmissions
            .iter()
            .filter(|listed| listed.occasion.omitted.is_none())
        {
            self.sent += 1;
            match self.format {
                Format::Table => table::transmission(&mut self.out, sent)?,
                Format::Jsonl => json_line(&mut self.out, transmission_fields(sent))?,
                Format::Csv => csv_line(&mut self.out, transmission_fields(sent))?,
            }
        }
        Ok(())
    }

    fn tally(&mut self, index: usize, result: Result<&Pusch, &Error>) {
        self.refused += usize::from(result.is_err());
        for warning in result.iter().flat_map(|pusch| &pusch.warnings) {
            let seen = self.warnings.entry(warning.code).or_default();
            *seen += 1;
            if *seen <= WARNINGS_SHOWN {
                note!("warning: grant {index}: {}: {warning}", warning.code.name());
            }
        }
    }

    /// Flushes the results, prints the summary, and tells whether anything was refused.
    pub fn finish(mut self) -> io::Result<Status> {
        self.out.flush()?;
        for (code, seen) in self
            .warnings
            .iter()
            .filter(|(_, seen)| **seen > WARNINGS_SHOWN)
        {
            note!(
                "warning: {} more of {}: {}",
                seen - WARNINGS_SHOWN,
                code.name(),
                code.summary()
            );
        }
        for (cause, &seen) in &self.collisions {
            if seen > WARNINGS_SHOWN {
                let more = count(seen - WARNINGS_SHOWN, "more time");
                note!("note: {more}, an occasion {}", cause.summary());
            }
        }
        note!(
            "{}, {} sent, {} refused",
            count(self.grants, "grant"),
            count(self.sent, "occasion"),
            self.refused
        );
        Ok(if self.refused == 0 {
            Status::Fine
        } else {
            Status::Refused
        })
    }
}

fn json_result(
    out: &mut impl Write,
    index: usize,
    rnti: u16,
    result: Result<&Pusch, &Error>,
) -> io::Result<()> {
    match result {
        Ok(pusch) => {
            let applies = |(name, _): &Field| channels::applies(pusch.block.channel, name);
            open_json(
                out,
                grant_fields(index, rnti, Some(&pusch.block)).filter(applies),
            )?;
            out.write_all(b",\"occasions\":[")?;
            separated(out, b",", &pusch.occasions, |out, occasion| {
                open_json(out, occasion_fields(occasion).into_iter().filter(applies))?;
                out.write_all(b"}")
            })?;
            out.write_all(b"]}\n")
        }
        Err(error) => {
            open_json(out, [("grant", index.into()), ("rnti", rnti.into())])?;
            out.write_all(b",\"error\":")?;
            open_json(
                out,
                [
                    ("code", error.code.name().into()),
                    ("message", Value::Text(error.to_string())),
                ],
            )?;
            out.write_all(b"}}\n")
        }
    }
}

/// A row of `resolve` in CSV: one occasion, with its grant's fields.
pub fn csv_row(
    index: usize,
    rnti: u16,
    result: Option<Result<&Pusch, &Error>>,
    occasion: Option<&Occasion>,
) -> impl Iterator<Item = Field> + use<> {
    let error = result.and_then(Result::err);
    let refusal = [
        ("error", error.map(|error| error.code.name()).into()),
        (
            "message",
            error.map_or(Value::Null, |error| Value::Text(error.to_string())),
        ),
    ];
    let occasion = occasion.map_or_else(
        || nulls(occasion_fields(&Occasion::default())),
        occasion_fields,
    );
    let block = result.and_then(Result::ok).map(|pusch| &pusch.block);
    let channel = block.map_or(Channel::Pusch, |block| block.channel);
    grant_fields(index, rnti, block)
        .chain(occasion)
        .map(move |field| channels::or_null(channel, field))
        .chain(refusal)
}
