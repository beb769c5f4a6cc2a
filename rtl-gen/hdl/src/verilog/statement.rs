//! Statements, once loops are unrolled.

use num_bigint::BigUint;

use super::expression::Expression;
use super::nets::{NetId, Part};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Comment(String),
    /// A blank line: the comment above says nothing of what follows.
    Gap,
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
        Statement::Comment(_) | Statement::Gap => Vec::new(),
        Statement::Assign(target, _) => vec![*target],
        Statement::Branch(_, arms) => arms.iter().flat_map(|arm| writes(&arm.body)).collect(),
    };
    code.iter().flat_map(of).collect()
}

/// Every part that the statements read.
pub(super) fn reads(code: &[Statement]) -> Vec<Part> {
    let of = |statement: &Statement| match statement {
        Statement::Comment(_) | Statement::Gap => Vec::new(),
        Statement::Assign(_, value) => value.reads(),
        Statement::Branch(test, arms) => {
            let inside = arms.iter().flat_map(|arm| reads(&arm.body));
            test.reads().into_iter().chain(inside).collect()
        }
    };
    code.iter().flat_map(of).collect()
}

/// The statements that assign the chosen nets, with the branches around them. A comment goes
/// with the first assignment under it, and nowhere else.
pub(super) fn project(code: &[Statement], chosen: &dyn Fn(NetId) -> bool) -> Vec<Statement> {
    let mut kept = Vec::new();
    let mut comment = None;
    for statement in code {
        let projected = match statement {
            Statement::Comment(_) | Statement::Gap => {
                comment = Some(statement);
                continue;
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
        let is_its_own = |_: &&Statement| {
            let targets = writes(std::slice::from_ref(statement));
            targets.first().is_some_and(|first| chosen(first.net))
        };
        kept.extend(comment.take().filter(is_its_own).cloned());
        kept.extend(projected);
    }
    kept
}
