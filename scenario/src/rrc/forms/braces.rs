//! The forms that nest with braces: JSON, ASN.1 value notation and libconfig.
//!
//! One grammar covers them, and srsRAN's `{ { ... } }`, which no JSON library reads. An element is
//! a chain of names that ends in a value, so `a b : 1` and `"a": {"b": 1}` give the same tree.

use super::cursor::Cursor;
use crate::Result;
use crate::document::{Node, Value};
use crate::error::quote;

/// Which punctuation and comments a text has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// JSON and ASN.1 value notation.
    Message,
    /// libconfig, which adds `=`, `;`, parentheses and `#` comments.
    Settings,
}

/// Parses the group that opens at the cursor, and leaves the cursor after it.
pub(super) fn message(cursor: &mut Cursor) -> Result<Node> {
    let dialect = Dialect::Message;
    Parser { cursor, dialect }.group(0)
}

/// Parses a whole libconfig file.
pub(super) fn settings(cursor: &mut Cursor) -> Result<Node> {
    let dialect = Dialect::Settings;
    let mut root = cursor.node(0)?;
    root.value = Parser { cursor, dialect }.elements(None, &root, 0)?;
    Ok(root)
}

struct Parser<'a, 'b> {
    cursor: &'a mut Cursor<'b>,
    dialect: Dialect,
}

impl Parser<'_, '_> {
    /// The next character that is neither space nor comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.cursor.take_while(char::is_whitespace);
            let rest = self.cursor.rest();
            let is_settings = self.dialect == Dialect::Settings;
            if rest.starts_with("/*") {
                self.cursor.take_through("*/");
            } else if rest.starts_with("//") || is_settings && rest.starts_with(['#', '@']) {
                self.cursor.take_through("\n");
            } else if rest.starts_with("--") {
                // An ASN.1 comment ends at the next pair of hyphens or with its line.
                self.cursor.advance(2);
                let mut previous = ' ';
                self.cursor.take_while(|next| {
                    next != '\n' && (std::mem::replace(&mut previous, next), next) != ('-', '-')
                });
                self.cursor.eat("-");
            } else {
                return rest.chars().next();
            }
        }
    }

    fn closer_of(&self, opener: Option<char>) -> Option<char> {
        match opener? {
            '{' => Some('}'),
            '[' => Some(']'),
            '(' if self.dialect == Dialect::Settings => Some(')'),
            _ => None,
        }
    }

    fn group(&mut self, depth: usize) -> Result<Node> {
        let opener = self.peek();
        let mut node = self.cursor.node(depth)?;
        let closer = self.closer_of(opener).ok_or_else(|| self.unexpected())?;
        self.cursor.advance(1);
        node.value = self.elements(Some(closer), &node, depth)?;
        Ok(node)
    }

    /// A list if no element has a name, and otherwise a map.
    fn elements(&mut self, closer: Option<char>, group: &Node, depth: usize) -> Result<Value> {
        let mut entries = Vec::new();
        loop {
            match self.peek() {
                next if next == closer => break,
                None => return Err(group.error("what opens here is never closed")),
                Some(',') => self.cursor.advance(1),
                Some(';') if self.dialect == Dialect::Settings => self.cursor.advance(1),
                Some(_) => entries.push(self.element(depth + 1, true)?),
            }
        }
        self.cursor.advance(closer.map_or(0, char::len_utf8));
        let is_list = match entries[..] {
            [] => closer != Some('}'),
            _ => entries.iter().all(|(name, _)| name.is_empty()),
        };
        Ok(match is_list {
            true => Value::List(entries.into_iter().map(|(_, item)| item).collect()),
            false => Value::Map(entries),
        })
    }

    /// A value and its name, which is empty if it has none.
    fn element(&mut self, depth: usize, is_first: bool) -> Result<(String, Node)> {
        let next = self.peek();
        if self.closer_of(next).is_some() {
            return Ok((String::new(), self.group(depth)?));
        }
        let mut node = self.cursor.node(depth)?;
        let word = self.word()?;
        let line = self.cursor.line();
        let has_value = match self.peek() {
            Some(':') => self.cursor.eat(":"),
            Some('=') if self.dialect == Dialect::Settings => self.cursor.eat("="),
            None | Some(',' | ';' | '}' | ']' | ')') => false,
            // Where commas are left out, a line ends its element.
            next => {
                is_first && next != Some('"')
                    || self.cursor.line() == line
                    || self.closer_of(next).is_some()
            }
        };
        if !has_value {
            if !matches!(word.as_str(), "null" | "NULL") {
                node.value = Value::Scalar(word);
            }
            return Ok((String::new(), node));
        }
        let (name, inner) = self.element(depth + 1, false)?;
        node.value = match name.as_str() {
            "" | "CONTAINING" => inner.value,
            _ => Value::Map(vec![(name, inner)]),
        };
        Ok((word, node))
    }

    /// A name, a number, a string, or the digits of `'0110'B` or `'5C'H`.
    fn word(&mut self) -> Result<String> {
        if self.cursor.eat("\"") {
            let mut is_escaped = false;
            let text = self.cursor.take_while(|next| {
                let goes_on = next != '\n' && (next != '"' || is_escaped);
                is_escaped = next == '\\' && !is_escaped;
                goes_on
            });
            return match self.cursor.eat("\"") {
                true => Ok(text.to_owned()),
                false => Err(self.cursor.error("a string is not closed on its line")),
            };
        }
        if self.cursor.eat("'") {
            let digits = self
                .cursor
                .take_while(|next| next.is_ascii_hexdigit() || next.is_whitespace());
            return match ["'B", "'H", "'b", "'h"]
                .iter()
                .any(|end| self.cursor.eat(end))
            {
                true => Ok(digits.split_whitespace().collect()),
                false => Err(self.unexpected()),
            };
        }
        let is_part = |next: char| next.is_ascii_alphanumeric() || "-_.+".contains(next);
        match self.cursor.take_while(is_part) {
            "" => Err(self.unexpected()),
            word => Ok(word.to_owned()),
        }
    }

    fn unexpected(&self) -> crate::Error {
        let found: String = self
            .cursor
            .rest()
            .chars()
            .take(20)
            .take_while(|&c| c != '\n')
            .collect();
        self.cursor.error(match found.as_str() {
            "" => "a value is missing here".to_owned(),
            found => format!("found {}, expected a name or a value", quote(found)),
        })
    }
}
