//! Which fields each channel has, and how the table shows those that are not PUSCH.

use pusch_model::{Block, Channel, Collision, Occasion};

use super::{Field, Value, members};

/// The fields of every channel.
const SHARED: &[&str] = &[
    "grant",
    "rnti",
    "channel",
    "repetitions",
    "sfn",
    "slot",
    "start",
    "length",
    "nominal",
    "omitted",
];

const PUCCH: &[&str] = &[
    "supplementary_uplink",
    "uci",
    "prb_start",
    "prb_count",
    "hop2_prb_start",
    "window",
    "window_first",
    "spatial_setting",
];

const PDSCH: &[&str] = &["pdsch", "harq", "ndi", "mapping_type", "rv"];

/// Whether a channel has the field called `name`.
pub fn applies(channel: Channel, name: &str) -> bool {
    match channel {
        Channel::Pucch => SHARED.contains(&name) || PUCCH.contains(&name),
        Channel::Pdsch => SHARED.contains(&name) || PDSCH.contains(&name),
        _ => !matches!(name, "pdsch" | "uci" | "spatial_setting"),
    }
}

/// The field, with no value unless the channel has it.
pub fn or_null(channel: Channel, (name, value): Field) -> Field {
    if applies(channel, name) {
        (name, value)
    } else {
        (name, Value::Null)
    }
}

/// The channel in words: `PUCCH`, or `PUSCH on SUL`.
pub fn title(channel: Channel, supplementary_uplink: bool) -> String {
    let uplink = if supplementary_uplink { " on SUL" } else { "" };
    channel.name().to_uppercase() + uplink
}

/// What sets an occasion apart from one of a PUSCH on the normal uplink.
pub(super) fn notes(block: &Block, occasion: &Occasion) -> [Option<String>; 2] {
    [
        block.supplementary_uplink.then(|| "SUL".to_owned()),
        (occasion.spatial_setting == Some(1)).then(|| "second spatial setting".to_owned()),
    ]
}

/// A collision, as a sentence.
pub(super) fn describe(collision: &Collision) -> String {
    let source = (collision.grant).map_or("a configured grant".to_owned(), |index| {
        format!("grant {index}")
    });
    let symbols = || members(collision.symbols);
    format!(
        "slot {}, RNTI {:#06x}, symbols {}: the {} of {source} {}",
        collision.time,
        collision.rnti,
        super::table::span(
            symbols().next().unwrap_or(0).into(),
            symbols().count() as u16
        ),
        title(collision.channel, collision.supplementary_uplink),
        collision.cause.summary()
    )
}
