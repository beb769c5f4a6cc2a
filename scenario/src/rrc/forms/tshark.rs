//! The frames of `tshark -T json`, with or without `--no-duplicate-keys`.

use std::collections::HashSet;

use super::wireshark::content_of_item;
use super::{Enumerations, MALFORMED, Sink, hand_over};
use crate::Result;
use crate::document::{Node, Value};
use crate::rrc::identity::Names;

/// The protocols whose fields show that JSON is tshark's.
const PROTOCOLS: [&str; 4] = ["nr-rrc.", "f1ap.", "pdcp-nr.", "_ws."];

/// The entries that follow a layer which tshark could not finish.
const STOPS: [&str; 3] = ["_ws.malformed", "_ws.short", "_ws.unreassembled"];

/// Whether a tree has tshark's keys, such as `nr-rrc.k2`.
pub(super) fn is_frame(node: &Node) -> bool {
    let is_field = |name: &str| PROTOCOLS.iter().any(|start| name.starts_with(start));
    node.items().iter().any(is_frame)
        || node
            .entries()
            .iter()
            .any(|(name, inner)| is_field(name) || is_frame(inner))
}

/// Hands over the frame with the names and nesting of the ASN.1.
pub(super) fn read(mut frame: Node, each: &mut Sink) -> Result<()> {
    simplify(&mut frame);
    hand_over(frame, Names::default(), Enumerations::Indices, each).map(drop)
}

fn simplify(node: &mut Node) {
    match &mut node.value {
        Value::Scalar(text) if text.is_empty() => node.value = Value::Null,
        Value::List(items) => items.iter_mut().for_each(simplify),
        Value::Map(entries) => node.value = fields(std::mem::take(entries)),
        _ => {}
    }
}

/// Marks the values that hold the last field of `node`.
fn mark_unfinished(node: &mut Node) {
    match &mut node.value {
        Value::List(items) => items.last_mut().into_iter().for_each(mark_unfinished),
        Value::Map(entries) => {
            entries
                .last_mut()
                .into_iter()
                .for_each(|(_, last)| mark_unfinished(last));
            entries.push((
                MALFORMED.to_owned(),
                Node::new(node.location.clone(), Value::Null),
            ));
        }
        _ => {}
    }
}

/// A CHOICE, a list or a container comes twice: as `x`, a summary, and as `x_tree`.
fn fields(mut entries: Vec<(String, Node)>) -> Value {
    let expanded: HashSet<String> = entries
        .iter()
        .filter_map(|(name, _)| Some(name.strip_suffix("_tree")?.to_owned()))
        .collect();
    entries.retain(|(name, _)| {
        !(name.starts_with("per.") || name.ends_with("_raw") || expanded.contains(name))
    });
    for at in 1..entries.len() {
        if STOPS.contains(&entries[at].0.as_str()) {
            mark_unfinished(&mut entries[at - 1].1);
        }
    }
    for (name, inner) in &mut entries {
        simplify(inner);
        let field = name.rsplit('.').next().unwrap_or_default();
        *name = field
            .trim_end_matches("_tree")
            .trim_end_matches("_element")
            .to_owned();
    }
    if !entries.is_empty() && entries.iter().all(|(name, _)| name.starts_with("Item ")) {
        // Some tools sort keys as text, which puts `Item 10` before `Item 2`.
        entries.sort_by_key(|(name, _)| {
            name["Item ".len()..]
                .split(':')
                .next()
                .and_then(|index| index.parse::<u32>().ok())
        });
        return Value::List(
            entries
                .into_iter()
                .map(|(_, item)| content_of_item(item))
                .collect(),
        );
    }
    Value::Map(entries)
}
