//! Finds the messages among the other lines of a log.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::{Dump, Enumerations, Sink, braces, rnti_of, tshark, wireshark, xer};
use crate::document::{Node, Value};
use crate::{Location, Result};

/// `text` without what loggers put before each line. The indentation after it stays.
fn without_prefixes(text: &str) -> Cow<'_, str> {
    pattern!(
        r#"(?mx) ^ (?: (?:
            \ ? \w{1,5} \.? \ +\d+ \ \d\d:\d\d:[\d.]+ (?: \ \S+ \ \S+\[\d+\]: )?  # syslog
          | \d{4}-\d\d-\d\d (?: T[\d:.,]+ (?: Z | [+-][\d:]+ )? )?  # date
          | \d\d:\d\d:\d\d [\d.,]* | \d+\.\d{3,}                 # time
          | (?: \[ (?: [^\[\]{}",:\n] | :\w )+ \] )+             # [RRC] [D]
          | [\w.-]+ \ +\|                                        # docker compose
          | >+                                                   # a quotation
        ) (?: [\ \t] | $ ) )+"#
    )
    .replace_all(text, "")
}

/// Whether text that names these fields is worth reading, and an error if it is damaged.
fn is_of_interest(text: &str) -> bool {
    pattern!(
        r"(?ix) cellGroup | CellConfig | uplinkConfig | pusch.Config | TypeA.Position
        | ntn.Config | rrcSetup | mib.message | sib1.message"
    )
    .is_match(text)
}

/// Whether a tag may open a message or a part of one. Logs have `<CTRL-C>` and the like in prose.
fn is_message_tag(tag: &str) -> bool {
    pattern!(
        r"(?x) ^< (?: [A-Z-]+-Message | F1AP-PDU | (?: RRC | rrc )[RS][a-z]\w+ | MIB | mib | SIB1 | SIB19-r17
        | [\w-]* (?: CellGroup | CellConfig | uplinkConfig | (?: PUSCH | pusch )-Config ) \w* ) >"
    )
    .is_match(tag)
}

/// Hands each message to `each`, in order.
pub(super) fn read(file: Location, text: &str, each: &mut Sink) -> Result<()> {
    let text = without_prefixes(text);
    let mut cursor = Cursor::new(file, &text);
    let mut gap = cursor.clone();
    while let Some(opener) = pattern!(r"\{|<[A-Za-z][\w-]*>").find(cursor.rest()) {
        cursor.advance(opener.start());
        let start = cursor.clone();
        let is_xer = opener.as_str() != "{";
        if is_xer && !is_message_tag(opener.as_str()) {
            cursor.advance(1);
            continue;
        }
        let parsed = if is_xer {
            xer::message(&mut cursor)
        } else {
            braces::message(&mut cursor)
        };
        let before = gap.up_to(&start);
        let header = header_of(before.rest());
        match parsed {
            Err(error) if cursor.is_over_limit() => return Err(error),
            _ if !is_of_interest(start.up_to(&cursor).rest()) && !names_a_fragment(header) => {}
            Ok(tree) => {
                read_gap(before, each)?;
                gap = cursor.clone();
                each(dump(tree, header))?;
            }
            Err(error) => {
                return Err(error.location().error(format!(
                    "{}; the message that starts on line {} is cut short or damaged",
                    error.message(),
                    start.line()
                )));
            }
        }
    }
    read_gap(gap, each)
}

/// Wireshark's text has no brackets, so it lies between the messages of other forms.
fn read_gap(gap: Cursor, each: &mut Sink) -> Result<()> {
    if wireshark::is_in(gap.rest()) {
        wireshark::read(gap, each)?;
    }
    Ok(())
}

/// The end of the last line that has words on it.
fn header_of(before: &str) -> &str {
    const LONGEST: usize = 300;
    let tail = &before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST))..];
    let tail = tail.trim_end_matches(|last: char| last.is_whitespace() || last == '[');
    tail.rsplit('\n').next().unwrap_or_default()
}

/// The name before the brace in `pusch-Config setup : {` or `value PUSCH-Config ::= {`.
fn label_of(header: &str) -> Option<&str> {
    let label = pattern!(r#"([\w-]+)"?\s*(?::|::=|\ssetup\s*:)?$"#).captures(header)?;
    Some(label.get(1)?.as_str())
}

fn names_a_fragment(header: &str) -> bool {
    label_of(header).is_some_and(crate::rrc::messages::is_fragment)
}

fn dump(mut tree: Node, header: &str) -> Dump {
    if tshark::is_frame(&tree) {
        return tshark::dump(tree);
    }
    if let Some(label) = label_of(header) {
        tree = Node::new(
            tree.location.clone(),
            Value::Map(vec![(label.to_owned(), tree)]),
        );
    }
    // Without its `0x`, nothing tells a decimal RNTI from a hexadecimal one.
    let rnti = pattern!(r"(?i)(?:^|[^\w-])(?:t?c[-_]?)?rnti[=: ]+(0x[0-9a-f]+)")
        .captures(header)
        .and_then(|found| rnti_of(&found[1]));
    Dump {
        tree,
        rnti,
        enumerations: Enumerations::Names,
    }
}
