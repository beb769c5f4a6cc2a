//! Small operations on trees whose keys have one spelling.

use crate::document::{Node, Value};

/// Paths, typed values and edits. Keys are compared exactly, so `repK` is not `repK-v1710`.
pub(super) trait Tree {
    /// The node at `path`, whose keys are joined by dots.
    fn at(&self, path: &str) -> Option<&Node>;
    /// The text of the scalar at `path`.
    fn text(&self, path: &str) -> Option<&str>;
    /// The number at `path`.
    fn number(&self, path: &str) -> Option<i64>;
    /// The items of the list at `path`; none if it is absent.
    fn list(&self, path: &str) -> &[Node];
    /// Puts `value`, if there is one, at `path`, making the maps on the way.
    fn set(&mut self, path: &str, value: impl Into<Option<Node>>);
    /// Takes an entry out of a map.
    fn take(&mut self, name: &str) -> Option<Node>;
    /// A scalar at this node's line.
    fn with(&self, text: impl ToString) -> Node;
}

impl Tree for Node {
    fn at(&self, path: &str) -> Option<&Node> {
        path.split('.').try_fold(self, |node, name| {
            node.entries()
                .iter()
                .find(|(key, _)| key == name)
                .map(|(_, inner)| inner)
        })
    }

    fn text(&self, path: &str) -> Option<&str> {
        self.at(path)?.as_str()
    }

    fn number(&self, path: &str) -> Option<i64> {
        self.text(path)?.parse().ok()
    }

    fn list(&self, path: &str) -> &[Node] {
        self.at(path).map_or(&[], Node::items)
    }

    fn set(&mut self, path: &str, value: impl Into<Option<Node>>) {
        let Some(value) = value.into() else { return };
        if self.entries().is_empty() {
            *self = Node::new(value.location.clone(), Value::Map(Vec::new()));
        }
        let Value::Map(entries) = &mut self.value else {
            return;
        };
        let (name, rest) = path.split_once('.').unwrap_or((path, ""));
        let index = entries
            .iter()
            .position(|(key, _)| key == name)
            .unwrap_or_else(|| {
                entries.push((name.to_owned(), Node::default()));
                entries.len() - 1
            });
        match rest {
            "" => entries[index].1 = value,
            _ => entries[index].1.set(rest, value),
        }
    }

    fn take(&mut self, name: &str) -> Option<Node> {
        let Value::Map(entries) = &mut self.value else {
            return None;
        };
        let index = entries.iter().position(|(key, _)| key == name)?;
        Some(entries.remove(index).1)
    }

    fn with(&self, text: impl ToString) -> Node {
        Node::new(self.location.clone(), Value::Scalar(text.to_string()))
    }
}

/// A map with no entry.
pub(super) fn empty_map() -> Node {
    Value::Map(Vec::new()).into()
}

/// A bit string at the line of `like`. It is printed in quotes, whatever its digits.
pub(super) fn bit_string(bits: String, like: &Node) -> Node {
    let mut node = Node::string(bits);
    node.location = like.location.clone();
    node
}

/// A list at the line of its first item; `None` if there is none.
pub(super) fn list_of(items: Vec<Node>) -> Option<Node> {
    Some(Node::new(
        items.first()?.location.clone(),
        Value::List(items),
    ))
}

/// Puts every value of `top` into `base`, map by map.
pub(super) fn lay_over(base: &mut Node, top: &Node) {
    let (Value::Map(entries), Value::Map(more)) = (&mut base.value, &top.value) else {
        return base.clone_from(top);
    };
    for (name, value) in more {
        match entries.iter_mut().find(|(key, _)| key == name) {
            Some((_, inner)) => lay_over(inner, value),
            None => entries.push((name.clone(), value.clone())),
        }
    }
}
