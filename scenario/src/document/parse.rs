//! YAML, and JSON as a subset of it, into a tree.

use std::borrow::Cow;
use std::collections::HashMap;

use granit_parser::{Event, Parser, ScalarStyle, StrInput};

use super::{Node, Value};
use crate::{Location, Result, Source, key};

/// The deepest nesting of maps and lists. An RRC message inside F1AP, from tshark, has about 60.
pub const MAX_DEPTH: usize = 200;

/// How many values anchors and aliases may copy, beyond one for each byte of the input.
pub const MAX_ALIAS_NODES: usize = 1_000_000;

/// Parses one YAML or JSON document. An empty one is [`Value::Null`].
pub fn parse(source: &Source) -> Result<Node> {
    Builder::new(source, &with_yaml_comments(source), None).document()
}

/// As [`parse`], but hands each item of the top-level list `list` to `each` and leaves it empty.
pub(crate) fn parse_streaming(
    source: &Source,
    list: &str,
    each: &mut dyn FnMut(Node) -> Result<()>,
) -> Result<Node> {
    Builder::new(source, &with_yaml_comments(source), Some((list, each))).document()
}

/// The text with each `//` comment line, as editors allow them in JSON, made one of YAML.
fn with_yaml_comments(source: &Source) -> Cow<'_, str> {
    match source.text() {
        text if text.contains("//") => pattern!(r"(?m)^([ \t]*)//").replace_all(text, "$1#"),
        text => text.into(),
    }
}

type Sink<'a> = (&'a str, &'a mut dyn FnMut(Node) -> Result<()>);

struct Builder<'a> {
    source: &'a Source,
    parser: Parser<'a, StrInput<'a>>,
    anchors: HashMap<usize, Node>,
    copies_left: usize,
    sink: Option<Sink<'a>>,
}

impl<'a> Builder<'a> {
    fn new(source: &'a Source, text: &'a str, sink: Option<Sink<'a>>) -> Self {
        Self {
            source,
            parser: Parser::new_from_str(text),
            anchors: HashMap::new(),
            copies_left: MAX_ALIAS_NODES + source.text().len(),
            sink,
        }
    }

    fn next(&mut self) -> Result<(Event<'a>, Location)> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, self.source.at_line(span.start.line()))),
            // The scanner looks ahead, and so may meet a limit of its own first.
            Some(Err(cause)) if cause.info().contains("recursion limit") => {
                Err(too_deep(&self.source.at_line(cause.marker().line())))
            }
            Some(Err(cause)) => Err(self
                .source
                .at_line(cause.marker().line())
                .error(format!("not valid YAML or JSON: {}", cause.info()))),
            None => Err(self
                .source
                .at_line(0)
                .error("ends in the middle of a value")),
        }
    }

    fn document(mut self) -> Result<Node> {
        let mut root = Node::new(self.source.at_line(0), Value::Null);
        loop {
            match self.next()? {
                (Event::StreamEnd { .. }, _) => return Ok(root),
                (event, at) if event.is_node() => {
                    let node = self.node(event, at, 0, false)?;
                    if root.value == Value::Null {
                        root = node;
                    } else if node.value != Value::Null {
                        return Err(node.error("a second document starts here; a file holds one"));
                    }
                }
                _ => {}
            }
        }
    }

    fn node(&mut self, event: Event<'a>, at: Location, depth: usize, stream: bool) -> Result<Node> {
        if depth > MAX_DEPTH {
            return Err(too_deep(&at));
        }
        let anchor = event.anchor_id();
        let value = match event {
            Event::Alias { anchor_id, .. } => return self.alias(anchor_id, at, depth),
            Event::SequenceStart { .. } => self.list(depth, stream && anchor.is_none())?,
            Event::MappingStart { .. } => self.map(depth)?,
            _ => match event.scalar() {
                Some(("" | "~" | "null" | "Null" | "NULL", ScalarStyle::Plain { .. })) => {
                    Value::Null
                }
                Some((text, _)) => Value::Scalar(text.to_owned()),
                None => return Err(at.error("a value is missing here")),
            },
        };
        let node = Node::new(at, value);
        if let Some(anchor) = anchor {
            charge(&mut self.copies_left, &node, depth, &node.location)?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn alias(&mut self, anchor: usize, at: Location, depth: usize) -> Result<Node> {
        let Some(node) = self.anchors.get(&anchor) else {
            return Err(at.error("this alias is inside the value that it names"));
        };
        charge(&mut self.copies_left, node, depth, &at)?;
        Ok(Node::new(at, node.value.clone()))
    }

    fn list(&mut self, depth: usize, stream: bool) -> Result<Value> {
        let mut items = Vec::new();
        loop {
            let (event, at) = self.next()?;
            if matches!(event, Event::SequenceEnd { .. }) {
                return Ok(Value::List(items));
            }
            let item = self.node(event, at, depth + 1, false)?;
            match &mut self.sink {
                Some((_, each)) if stream => each(item)?,
                _ => items.push(item),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Value> {
        let mut entries: Vec<(String, Node)> = Vec::new();
        let mut merged = Vec::new();
        loop {
            let (event, key_at) = self.next()?;
            if matches!(event, Event::MappingEnd { .. }) {
                break;
            }
            let Some((key, _)) = event.scalar() else {
                return Err(key_at.error("a key must be a name, not a list, a map or an alias"));
            };
            let key = key.to_owned();
            let stream = depth == 0
                && self
                    .sink
                    .as_ref()
                    .is_some_and(|(list, _)| key::same(list, &key));
            let (event, _) = self.next()?;
            let node = self.node(event, key_at, depth + 1, stream)?;
            match node.value {
                Value::List(maps) if key == "<<" => merged.extend(maps),
                _ if key == "<<" => merged.push(node),
                _ => entries.push((key, node)),
            }
        }
        if !merged.is_empty() {
            merge(&mut entries, merged)?;
        }
        Ok(Value::Map(entries))
    }
}

/// YAML's merge key: adds the entries of `maps` whose keys are not yet there.
fn merge(entries: &mut Vec<(String, Node)>, maps: Vec<Node>) -> Result<()> {
    let mut present: std::collections::HashSet<String> =
        entries.iter().map(|(key, _)| key::normalise(key)).collect();
    for map in maps {
        let Value::Map(more) = map.value else {
            return Err(map.expected("a map, or a list of maps").in_key("<<"));
        };
        let first_new = entries.len();
        entries.extend(
            more.into_iter()
                .filter(|(key, _)| !present.contains(&key::normalise(key))),
        );
        present.extend(
            entries[first_new..]
                .iter()
                .map(|(key, _)| key::normalise(key)),
        );
    }
    Ok(())
}

/// Takes a copy of `node` out of the budget, long text by its length.
fn charge(budget: &mut usize, node: &Node, depth: usize, at: &Location) -> Result<()> {
    const BYTES_FOR_A_NODE: usize = 64;
    if depth > MAX_DEPTH {
        return Err(too_deep(at));
    }
    let keys: usize = node.entries().iter().map(|(key, _)| key.len()).sum();
    let cost = 1 + (keys + node.as_str().map_or(0, str::len)) / BYTES_FOR_A_NODE;
    *budget = budget.checked_sub(cost).ok_or_else(|| {
        at.error(format!(
            "aliases expand to more than the limit of {MAX_ALIAS_NODES} values"
        ))
    })?;
    let values = node.entries().iter().map(|(_, value)| value);
    node.items()
        .iter()
        .chain(values)
        .try_for_each(|child| charge(budget, child, depth + 1, at))
}

fn too_deep(at: &Location) -> crate::Error {
    at.error(format!(
        "nested deeper than the limit of {MAX_DEPTH} levels"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(text: &str) -> Result<Node> {
        parse(&Source::new("f", text))
    }

    #[test]
    fn scalars_keep_their_text_and_their_line() {
        let root = tree("a: 1\nb-r16:\n  setup: {bits: 0010}\nc:\n").unwrap();
        let bits = root.get("B").unwrap().get("bits").unwrap();
        assert_eq!(
            (bits.as_str(), bits.location.line()),
            (Some("0010"), Some(3))
        );
        assert_eq!(root.get("c").unwrap().value, Value::Null);
    }

    #[test]
    fn json_is_read_however_it_is_spaced() {
        let yaml = tree("a: [1, null]\nb: {c: x/y}").unwrap();
        assert_eq!(tree(r#"{"a":[1,null],"b":{"c":"x\/y"}}"#).unwrap(), yaml);
        assert_eq!(
            tree("{\n\t\"a\":\t[1,\n\t\tnull],\n\t\"b\" : {\"c\":\"x/y\"}\n}").unwrap(),
            yaml
        );
    }

    #[test]
    fn json_may_have_comment_lines() {
        let commented = tree("// one\n{\n  // two: 2\n  \"a\": \"x//y\"\n}");
        assert_eq!(commented.unwrap(), tree("a: x//y").unwrap());
    }

    #[test]
    fn a_map_wins_over_what_it_merges() {
        let root = tree("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}").unwrap();
        assert_eq!(root.get("b").unwrap(), &tree("{y: 3, x: 1}").unwrap());
    }

    #[test]
    fn limits_are_named() {
        for depth in [MAX_DEPTH + 2, 100_000] {
            let error = tree(&("[".repeat(depth) + &"]".repeat(depth))).unwrap_err();
            assert!(error.message().contains("deeper than the limit"), "{error}");
        }
        let mut doubling = "a0: &a0 [1, 1]\n".to_owned();
        for level in 1..40 {
            doubling += &format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1);
        }
        assert!(
            tree(&doubling)
                .unwrap_err()
                .message()
                .contains("aliases expand")
        );
        assert!(
            tree("&a [*a]")
                .unwrap_err()
                .message()
                .contains("inside the value")
        );
        assert!(
            tree("a: 1\n---\nb: 2")
                .unwrap_err()
                .to_string()
                .starts_with("f:3: a second")
        );
    }

    #[test]
    fn a_streamed_list_is_not_kept() {
        let mut seen = Vec::new();
        let source = Source::new("f", "grants: [1, 2]\nother: [3]");
        let root = parse_streaming(&source, "grants", &mut |item| {
            seen.push(item);
            Ok(())
        });
        assert_eq!(root.unwrap(), tree("grants: []\nother: [3]").unwrap());
        assert_eq!(seen, [Node::scalar(1), Node::scalar(2)]);
    }
}
