//! Statements, once loops are unrolled.

use num_bigint::BigUint;

use super::expression::Expression;
use super::nets::{NetId, Part};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Comment(String),
    Assign(Part, Expression),
    /// An `if` or a `match`. The last arm, and no other, has no label.
    Branch(Expression, Vec<Arm>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Arm {
    pub label: Option<Expression>,
    pub body: Vec<Statement>,
}

impl Arm {
    /// Whether it is taken for this value, if no arm before it was.
    pub fn takes(&self, value: &BigUint) -> bool {
        self.label
            .as_ref()
            .is_none_or(|label| label.constant().as_ref() == Some(value))
    }
}

/// Every part that the statements assign, in order.
pub(super) fn writes(code: &[Statement]) -> Vec<Part> {
    let of = |statement: &Statement| match statement {
        Statement::Comment(_) => Vec::new(),
        Statement::Assign(target, _) => vec![*target],
        Statement::Branch(_, arms) => arms.iter().flat_map(|arm| writes(&arm.body)).collect(),
    };
    code.iter().flat_map(of).collect()
}

/// Every part that the statements read.
pub(super) fn reads(code: &[Statement]) -> Vec<Part> {
    let of = |statement: &Statement| match statement {
        Statement::Comment(_) => Vec::new(),
        Statement::Assign(_, value) => value.reads(),
        Statement::Branch(test, arms) => {
            let inside = arms.iter().flat_map(|arm| reads(&arm.body));
            test.reads().into_iter().chain(inside).collect()
        }
    };
    code.iter().flat_map(of).collect()
}

/// The statements that assign the chosen nets, with the branches around them and the comments
/// above them.
pub(super) fn project(code: &[Statement], chosen: &dyn Fn(NetId) -> bool) -> Vec<Statement> {
    let mut kept = Vec::new();
    let mut comment = None;
    for statement in code {
        let projected = match statement {
            Statement::Comment(_) => {
                comment = Some(statement);
                None
            }
            Statement::Assign(target, _) => chosen(target.net).then(|| statement.clone()),
            Statement::Branch(test, arms) => {
                let narrow = |arm: &Arm| Arm {
                    label: arm.label.clone(),
                    body: project(&arm.body, chosen),
                };
                let arms: Vec<_> = arms.iter().map(narrow).collect();
                let has_work = arms.iter().any(|arm| !arm.body.is_empty());
                has_work.then(|| Statement::Branch(test.clone(), arms))
            }
        };
        if let Some(projected) = projected {
            kept.extend(comment.take().cloned());
            kept.push(projected);
        }
    }
    kept
}
