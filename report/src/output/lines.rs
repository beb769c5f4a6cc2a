//! The lines of `resolve` in JSON Lines and CSV.

use std::io::{self, Write};

use pusch_model::{Channel, Error, Occasion, Pusch};

use super::fields::{grant_fields, nulls};
use super::value::{open_json, separated};
use super::{Field, Value, channels, occasion_fields};

/// A line of `resolve` in JSON Lines: one transport block, with its occasions.
pub fn json_result(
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
