//! Rewrites the branches that have an arm with nothing to do, so that none is printed.

use crate::verilog::expression::{Binary, Expression};
use crate::verilog::statement::{Arm, Statement};

/// The same code, in which only an `if` without an `else` has an empty arm.
pub(super) fn remove(code: Vec<Statement>) -> Vec<Statement> {
    let rewrite = |statement| match statement {
        Statement::Branch(test, arms) => branch(test, arms),
        other => vec![other],
    };
    code.into_iter().flat_map(rewrite).collect()
}

fn branch(test: Expression, mut arms: Vec<Arm>) -> Vec<Statement> {
    for arm in &mut arms {
        arm.body = remove(std::mem::take(&mut arm.body));
    }
    if arms.iter().all(|arm| !arm.body.is_empty()) {
        return vec![Statement::Branch(test, arms)];
    }
    // A chain of `if`s for the arms that work, built from its end.
    let is = |label: &Expression| match label.constant() {
        Some(value) if test.width == 1 && value == 1_u8.into() => test.clone(),
        _ => test.clone().binary(Binary::Equal, label.clone()),
    };
    let mut chain = arms.pop().map(|last| last.body).unwrap_or_default();
    let labelled = arms
        .into_iter()
        .filter_map(|arm| Some((is(&arm.label?), arm.body)));
    let (idle, working): (Vec<_>, Vec<_>) = labelled.partition(|(_, body)| body.is_empty());
    let others = idle.into_iter().map(|(condition, _)| condition.negated());
    if let Some(is_other) = others.reduce(|all, one| all.binary(Binary::And, one))
        && !chain.is_empty()
    {
        chain = when(is_other, chain, Vec::new());
    }
    let link = |rest, (condition, body)| when(condition, body, rest);
    working.into_iter().rev().fold(chain, link)
}

fn when(condition: Expression, then: Vec<Statement>, otherwise: Vec<Statement>) -> Vec<Statement> {
    let arms = [(Some(Expression::number(1_u8, 1)), then), (None, otherwise)];
    let arms = arms.map(|(label, body)| Arm { label, body });
    vec![Statement::Branch(condition, arms.into())]
}
