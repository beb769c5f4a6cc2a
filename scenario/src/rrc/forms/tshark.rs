//! The frames of `tshark -T json`, with or without `--no-duplicate-keys`.

use std::collections::HashSet;

use super::wireshark::content_of_item;
use super::{Dump, Enumerations, MALFORMED, rnti_of};
use crate::document::{Node, Value};

/// Whether a tree has tshark's keys, such as `nr-rrc.k2`.
pub(super) fn is_frame(node: &Node) -> bool {
    node.items().iter().any(is_frame)
        || node
            .entries()
            .iter()
            .any(|(name, inner)| name.starts_with("nr-rrc.") || is_frame(inner))
}

/// The frame with the names and nesting of the ASN.1.
pub(super) fn dump(mut tree: Node) -> Dump {
    let mut rnti = None;
    simplify(&mut tree, &mut rnti);
    Dump {
        tree,
        rnti,
        enumerations: Enumerations::Indices,
    }
}

fn simplify(node: &mut Node, rnti: &mut Option<u16>) {
    match &mut node.value {
        Value::Scalar(text) if text.is_empty() => node.value = Value::Null,
        Value::List(items) => items.iter_mut().for_each(|item| simplify(item, rnti)),
        Value::Map(entries) => node.value = fields(std::mem::take(entries), rnti),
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
fn fields(mut entries: Vec<(String, Node)>, rnti: &mut Option<u16>) -> Value {
    let expanded: HashSet<String> = entries
        .iter()
        .filter_map(|(name, _)| Some(name.strip_suffix("_tree")?.to_owned()))
        .collect();
    entries.retain(|(name, _)| {
        !(name.starts_with("per.") || name.ends_with("_raw") || expanded.contains(name))
    });
    if let Some(at @ 1..) = entries.iter().position(|(name, _)| name == "_ws.malformed") {
        mark_unfinished(&mut entries[at - 1].1);
    }
    for (name, inner) in &mut entries {
        if matches!(name.as_str(), "mac-nr.rnti" | "f1ap.C_RNTI") {
            *rnti = inner.as_str().and_then(rnti_of);
        }
        simplify(inner, rnti);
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
