//! A tree as YAML or JSON text.

use std::fmt::Write;

use super::{Node, Value};

/// A map or list that is no wider than this is printed on one line.
const LINE_WIDTH: usize = 110;

impl Node {
    /// The tree as a YAML document.
    pub fn to_yaml(&self) -> String {
        let mut out = String::new();
        yaml_block(&mut out, self, 0);
        out
    }

    /// The tree as a JSON document.
    pub fn to_json(&self) -> String {
        let mut out = String::new();
        json_block(&mut out, self, 0);
        out + "\n"
    }
}

/// Whether `text` is a boolean or a number that no reader would round or take for octal.
fn is_literal(text: &str) -> bool {
    let is_plain = |number: f64| {
        number.abs() <= f64::from(u32::MAX)
            && number.to_string() == text.strip_suffix(".0").unwrap_or(text)
    };
    matches!(text, "true" | "false") || text.parse().is_ok_and(is_plain)
}

fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    // JSON lets DEL and the C1 controls stand, but YAML, which must read this too, does not.
    let escaped = |found: &regex::Captures| {
        let code = found[0].chars().next().map_or(0, u32::from);
        format!("\\u{code:04x}")
    };
    pattern!(r"[\x7f-\x9f]")
        .replace_all(&json, escaped)
        .into_owned()
}

fn yaml_string(text: &str) -> String {
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
        && !["null", "yes", "no", "on", "off", "true", "false"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word));
    if is_word {
        text.to_owned()
    } else {
        json_string(text)
    }
}

fn flow(node: &Node, string: fn(&str) -> String) -> String {
    match &node.value {
        Value::Null => "null".to_owned(),
        Value::Scalar(text) if !node.quoted && is_literal(text) => text.clone(),
        Value::Scalar(text) => string(text),
        Value::List(items) => {
            let items: Vec<_> = items.iter().map(|item| flow(item, string)).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Map(entries) => {
            let entry =
                |(key, value): &(String, Node)| format!("{}: {}", string(key), flow(value, string));
            format!(
                "{{{}}}",
                entries.iter().map(entry).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

/// The node on one line, if it fits after `indent` columns or cannot be split.
fn one_line(node: &Node, indent: usize, string: fn(&str) -> String) -> Option<String> {
    let line = flow(node, string);
    let can_split = !node.entries().is_empty() || !node.items().is_empty();
    (!can_split || indent + line.len() <= LINE_WIDTH).then_some(line)
}

/// Writes from the cursor, which is at column `indent`, to the end of the node's last line.
fn yaml_block(out: &mut String, node: &Node, indent: usize) {
    let items = node.items().iter().map(|item| (None, item));
    let entries = node
        .entries()
        .iter()
        .map(|(key, value)| (Some(yaml_string(key)), value));
    let mut margin = None;
    for (key, value) in items.chain(entries) {
        let lead = key.as_ref().map_or("-".to_owned(), |key| format!("{key}:"));
        _ = write!(out, "{:1$}{lead}", "", margin.replace(indent).unwrap_or(0));
        if let Some(line) = one_line(value, indent + lead.len() + 1, yaml_string) {
            _ = writeln!(out, " {line}");
            continue;
        }
        match key {
            Some(_) => _ = write!(out, "\n{:1$}", "", indent + 2),
            None => out.push(' '),
        }
        yaml_block(out, value, indent + 2);
    }
    if margin.is_none() {
        _ = writeln!(out, "{}", flow(node, yaml_string));
    }
}

fn json_block(out: &mut String, node: &Node, indent: usize) {
    if let Some(line) = one_line(node, indent, json_string) {
        return out.push_str(&line);
    }
    let (open, close) = if node.items().is_empty() {
        ('{', '}')
    } else {
        ('[', ']')
    };
    let items = node.items().iter().map(|item| (String::new(), item));
    let entries = node
        .entries()
        .iter()
        .map(|(key, value)| (json_string(key) + ": ", value));
    let mut separator = open;
    for (lead, value) in items.chain(entries) {
        _ = write!(out, "{separator}\n{:1$}{lead}", "", indent + 2);
        json_block(out, value, indent + 2);
        separator = ',';
    }
    _ = write!(out, "\n{:1$}{close}", "", indent);
}

#[cfg(test)]
mod tests {
    use crate::Source;
    use crate::document::parse;

    #[test]
    fn what_is_printed_reads_back() {
        let row =
            "{bits: 0010, odd: \"a: \\\"b\\\"\\n\", word: \"null\", none: null, empty: [], n: -3}";
        let text = format!("a: {{b: [{row}, [{row}, {row}], {{c: {row}, d: {row}}}]}}\ne: {{}}");
        let tree = parse(&Source::new("f", text)).unwrap();
        for printed in [tree.to_yaml(), tree.to_json()] {
            assert!(printed.contains("\"0010\""), "{printed}");
            assert_eq!(parse(&Source::new("f", printed)).unwrap(), tree);
        }
    }
}
