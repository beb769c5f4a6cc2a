//! The XML encoding rules (X.693), as asn1c prints them into a log.
//!
//! Other threads write their lines between the tags, so this is not XML, and text beside an
//! element's children is passed over.

use super::cursor::Cursor;
use crate::Result;
use crate::document::{Node, Value};

enum Tag<'a> {
    Open(&'a str),
    Empty(&'a str),
    Close(&'a str),
}

/// Parses the element that opens at the cursor into a map of one entry.
pub(super) fn message(cursor: &mut Cursor) -> Result<Node> {
    let mut root = cursor.node(0)?;
    if let Some(Tag::Open(name)) = tag(cursor) {
        root.value = Value::Map(vec![(name.to_owned(), element(cursor, name, 1)?)]);
    }
    Ok(root)
}

/// Takes the `<` at the cursor, and the tag that it starts, if any.
fn tag<'a>(cursor: &mut Cursor<'a>) -> Option<Tag<'a>> {
    cursor.eat("<");
    let is_close = cursor.eat("/");
    let name = cursor.take_while(|next| next.is_ascii_alphanumeric() || matches!(next, '-' | '_'));
    cursor.take_while(|next| next == ' ');
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        None
    } else if cursor.eat("/>") {
        Some(Tag::Empty(name))
    } else if is_close {
        cursor.eat(">").then_some(Tag::Close(name))
    } else {
        cursor.eat(">").then_some(Tag::Open(name))
    }
}

fn element(cursor: &mut Cursor, name: &str, depth: usize) -> Result<Node> {
    let mut node = cursor.node(depth)?;
    let text = cursor.take_while(|next| next != '<').trim();
    let mut children = Vec::new();
    loop {
        if cursor.rest().is_empty() {
            return Err(node.error(format!("<{name}> is never closed")));
        }
        match tag(cursor) {
            Some(Tag::Close(closed)) if closed == name => break,
            Some(Tag::Close(closed)) => {
                return Err(cursor.error(format!("found </{closed}>, expected </{name}>")));
            }
            Some(Tag::Open(child)) => {
                children.push((child.to_owned(), element(cursor, child, depth + 1)?));
            }
            Some(Tag::Empty(child)) => children.push((child.to_owned(), cursor.node(depth + 1)?)),
            None => {}
        }
        cursor.take_while(|next| next != '<');
    }
    if !children.is_empty() {
        node.value = Value::Map(children);
    } else if !text.is_empty() {
        node.value = Value::Scalar(text.to_owned());
    }
    Ok(node)
}
