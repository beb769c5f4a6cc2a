//! Wireshark's packet details, as exported to plain text or printed by `tshark -V`.

use super::cursor::Cursor;
use super::{Enumerations, Found, MALFORMED, Sink, hand_over};
use crate::Result;
use crate::document::{Node, Value};
use crate::rrc::identity::Names;

/// The lines that follow a layer which Wireshark could not finish.
const STOPS: [&str; 4] = [
    "[Malformed Packet",
    "[Packet size limited",
    "[Unreassembled Packet",
    "[Dissector bug",
];

/// Values, and a field that RRC always sends after their uplink parts. With no brackets, nothing
/// else shows that this text is whole.
const LATE_FIELDS: [(&str, &str); 3] = [
    ("spCellConfigDedicated", "tag-Id"),
    ("spCellConfigCommon", "ss-PBCH-BlockPower"),
    ("servingCellConfigCommon", "ss-PBCH-BlockPower"),
];

const CUT_SHORT: &str = "this value lacks a field that RRC always sends near its end (`tag-Id`, \
    `ss-PBCH-BlockPower`); if the text is cut short, what it lacks is taken as not configured";

/// A line, with the lines indented under it so far.
struct Open<'a> {
    indent: usize,
    name: &'a str,
    summary: &'a str,
    node: Node,
    children: Vec<(String, Node)>,
}

/// Whether `text` has a line in Wireshark's style, such as `mappingType: typeA (0)`.
pub(super) fn is_in(text: &str) -> bool {
    pattern!(r"(?m)^[ \t]+[\w-]+: [\w-]+ \(\d+\)[ \t]*$").is_match(text)
}

/// Hands each protocol layer to `each`.
pub(super) fn read(mut cursor: Cursor, each: &mut Sink) -> Result<()> {
    let mut open: Vec<Open> = Vec::new();
    // Those of the frame's latest layer, which the layers inside it share.
    let mut names = Names::default();
    loop {
        let mut start = cursor.clone();
        let line = cursor.take_through("\n");
        let text = line.trim();
        if text.is_empty() && !line.is_empty() {
            continue;
        }
        if STOPS.iter().any(|stop| text.starts_with(stop)) {
            let mark = (MALFORMED.to_owned(), start.node(0)?);
            open.iter_mut()
                .for_each(|unfinished| unfinished.children.push(mark.clone()));
        }
        let indent = indent_of(line);
        while let Some(done) = open.pop_if(|last| last.indent >= indent) {
            let lacks = |field| !done.children.iter().any(|(name, _)| name == field);
            if LATE_FIELDS
                .iter()
                .any(|&(value, field)| done.name == value && lacks(field))
            {
                each(Found::Loss(done.node.location.clone(), CUT_SHORT))?;
            }
            let entry = close(done);
            match open.last_mut() {
                Some(parent) => parent.children.push(entry),
                None => {
                    let tree = Node::new(entry.1.location.clone(), Value::Map(vec![entry]));
                    names = hand_over(tree, names, Enumerations::Names, each)?;
                }
            }
        }
        if line.is_empty() {
            return Ok(());
        }
        let (name, summary) = split(text);
        if name.starts_with("Frame ") {
            names = Names::default();
        }
        let mut node = cursor.node(open.len())?;
        node.location = start.node(0)?.location;
        open.push(Open {
            indent,
            name,
            summary,
            node,
            children: Vec::new(),
        });
    }
}

fn indent_of(line: &str) -> usize {
    const TAB: usize = 4;
    let blanks = line.chars().take_while(|next| matches!(next, ' ' | '\t'));
    blanks
        .map(|blank| if blank == '\t' { TAB } else { 1 })
        .sum()
}

/// A field's name and what follows its colon, less the picture of its bits.
fn split(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(['0', '1', '.', ' ', '=']);
    let (name, summary) = text.split_once(':').unwrap_or((text, ""));
    let name = name.trim_end_matches("[truncated]").trim_end_matches("[…]");
    (
        name.trim_start_matches("[truncated]").trim(),
        summary.trim(),
    )
}

fn close(line: Open) -> (String, Node) {
    let Open {
        name,
        summary,
        mut node,
        mut children,
        ..
    } = line;
    let count = summary
        .strip_suffix(" items")
        .or(summary.strip_suffix(" item"));
    node.value = if let Some(count) = count.and_then(|count| count.parse::<usize>().ok()) {
        children.retain(|(name, _)| name.starts_with("Item "));
        match children.len() {
            shown if shown < count => {
                // What is shown may hold a message, so it stays, under a name that is no field's.
                let mark = Node::new(
                    node.location.clone(),
                    Value::Scalar(format!("{shown} of {count} items")),
                );
                children.push((String::new(), mark));
                Value::Map(children)
            }
            _ => Value::List(
                children
                    .into_iter()
                    .map(|(_, item)| content_of_item(item))
                    .collect(),
            ),
        }
    } else if summary.is_empty() || children.iter().any(holds_fields) {
        Value::Map(children)
    } else {
        scalar(summary)
    };
    (name.to_owned(), node)
}

/// Whether a line is a field, or a layer such as `PDCP-NR (SN=1)` with fields somewhere under it.
/// The others are Wireshark's own, such as `[Expert Info]` or `Choice Index`.
fn holds_fields((name, node): &(String, Node)) -> bool {
    let is_field = !name.contains(' ') || name.starts_with("Item ") || name.contains("RRC");
    !name.starts_with('[') && (is_field || node.entries().iter().any(holds_fields))
}

/// `Item 0` holds one line, which bears the name of the item's type.
pub(super) fn content_of_item(mut item: Node) -> Node {
    let content = match &mut item.value {
        Value::Map(entries) => entries
            .iter()
            .rposition(|(name, _)| !name.starts_with('['))
            .map(|at| entries.swap_remove(at).1),
        _ => None,
    };
    content.unwrap_or(item)
}

/// The value in `kHz30 (1)`, `24 PRBs`, `-140dBm (-70)` or `80 [bit length 8, ...]`.
fn scalar(summary: &str) -> Value {
    let first = summary.split(' ').next().unwrap_or_default();
    let coded = summary
        .strip_suffix(')')
        .and_then(|text| text.rsplit_once(" ("));
    match coded {
        Some((shown, number)) if !pattern!(r"^[a-z][\w-]*$").is_match(shown) => {
            Value::Scalar(number.to_owned())
        }
        _ if first == "NULL" => Value::Null,
        _ => Value::Scalar(first.to_owned()),
    }
}
