//! The lines of `resolve` in JSON Lines and CSV.

use std::io::{self, Write};

use pusch_model::{Channel, Error, Occasion, Pusch};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use super::fields::{grant_fields, nulls};
use super::{Field, Value, channels, occasion_fields};

/// A line of `resolve` in JSON Lines: one transport block, with its occasions.
pub fn json_result(
    out: &mut impl Write,
    index: usize,
    rnti: u16,
    result: Result<&Pusch, &Error>,
) -> io::Result<()> {
    let mut json = serde_json::Serializer::new(&mut *out);
    let mut line = json.serialize_map(None)?;
    match result {
        Ok(pusch) => {
            grant_fields(index, rnti, Some(&pusch.block))
                .filter(|(name, _)| channels::applies(pusch.block.channel, name))
                .try_for_each(|(name, value)| line.serialize_entry(name, &value))?;
            line.serialize_entry("occasions", &Occasions(pusch))?;
        }
        Err(error) => {
            line.serialize_entry("grant", &index)?;
            line.serialize_entry("rnti", &rnti)?;
            let error = json!({"code": error.code.name(), "message": error.to_string()});
            line.serialize_entry("error", &error)?;
        }
    }
    line.end()?;
    out.write_all(b"\n")
}

/// The list `occasions`.
struct Occasions<'a>(&'a Pusch);

impl Serialize for Occasions<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let (channel, occasions) = (self.0.block.channel, self.0.occasions.iter());
        json.collect_seq(occasions.map(|occasion| Listed(channel, occasion)))
    }
}

/// One of that list, with the fields of its channel.
struct Listed<'a>(Channel, &'a Occasion);

impl Serialize for Listed<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let fields = occasion_fields(self.1).into_iter();
        json.collect_map(fields.filter(|(name, _)| channels::applies(self.0, name)))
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
