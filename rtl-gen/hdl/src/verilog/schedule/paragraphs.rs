//! A block's statements as its source lays them out: under comments.

use std::collections::BTreeSet;
use std::slice;

use crate::verilog::nets::NetId;
use crate::verilog::statement::{Statement, project, writes};

/// A top-level comment and the statements up to the next one.
#[derive(Default)]
pub(super) struct Paragraph {
    pub comment: Option<String>,
    pub code: Vec<Statement>,
}

impl Paragraph {
    /// Whether the statement under the comment first assigns one of these nets. The comment is
    /// printed once, with that assignment.
    pub fn is_about(&self, nets: &BTreeSet<NetId>) -> bool {
        let first = writes(&self.code).into_iter().next();
        self.comment.is_some() && first.is_some_and(|part| nets.contains(&part.net))
    }

    /// The statements that assign any of these nets, each with its place.
    pub fn assigning(&self, nets: &BTreeSet<NetId>) -> impl Iterator<Item = (usize, &Statement)> {
        self.code.iter().enumerate().filter(|(_, statement)| {
            let targets = writes(slice::from_ref(statement));
            targets.iter().any(|part| nets.contains(&part.net))
        })
    }

    /// Whether it gives these nets more than a constant to start from.
    fn works_on(&self, nets: &BTreeSet<NetId>) -> bool {
        self.assigning(nets).any(|(_, statement)| {
            !matches!(statement, Statement::Assign(_, value) if value.constant().is_some())
        })
    }
}

/// The first paragraph has no comment, and may have no code.
pub(super) fn split(code: &[Statement]) -> Vec<Paragraph> {
    let (mut paragraphs, mut open) = (Vec::new(), Paragraph::default());
    for statement in code {
        match statement {
            Statement::Comment(text) => {
                paragraphs.push(std::mem::take(&mut open));
                open.comment = Some(text.clone());
            }
            _ => open.code.push(statement.clone()),
        }
    }
    paragraphs.push(open);
    paragraphs
}

/// The paragraph in which the process of these nets is printed: the first that is about them or
/// does their real work, or else the first that gives them a constant.
pub(super) fn home(paragraphs: &[Paragraph], nets: &BTreeSet<NetId>) -> usize {
    let first = |test: &dyn Fn(&Paragraph) -> bool| paragraphs.iter().position(test);
    first(&|paragraph| paragraph.is_about(nets) || paragraph.works_on(nets))
        .or_else(|| first(&|paragraph| paragraph.assigning(nets).next().is_some()))
        .unwrap_or(0)
}

/// The statements that drive these nets. What comes from a paragraph after their home is set
/// apart, under its comment if that is about them.
pub(super) fn body(
    paragraphs: &[Paragraph],
    home: usize,
    nets: &BTreeSet<NetId>,
) -> Vec<Statement> {
    let mut body = Vec::new();
    for (index, paragraph) in paragraphs.iter().enumerate() {
        let code = project(&paragraph.code, &|net| nets.contains(&net));
        if index > home && !code.is_empty() {
            if !body.is_empty() {
                body.push(Statement::Gap);
            }
            let comment = paragraph
                .comment
                .clone()
                .filter(|_| paragraph.is_about(nets));
            body.extend(comment.map(Statement::Comment));
        }
        body.extend(super::idle_arms::remove(code));
    }
    body
}
