//! Finds the nets whose width is a parameter of the module.

use super::expression::{Expression, Node, Unary};
use super::nets::{Nets, Part};
use super::statement::Statement;

/// Spreads each named width from its signal to all that are assigned to it, from it or with it.
pub(super) fn spread(code: &[Statement], nets: &mut Nets) {
    let count = |nets: &Nets| nets.iter().filter(|(_, net)| net.width.is_some()).count();
    let mut named = 0;
    while count(nets) > named {
        named = count(nets);
        follow(code, nets);
    }
}

fn follow(code: &[Statement], nets: &mut Nets) {
    for statement in code {
        match statement {
            Statement::Comment(_) | Statement::Gap => {}
            Statement::Assign(target, value) => {
                let target = Expression::part(*target);
                share(&[&target, value], nets);
                within(value, nets);
            }
            Statement::Branch(test, arms) => {
                within(test, nets);
                arms.iter().for_each(|arm| follow(&arm.body, nets));
            }
        }
    }
}

/// The two sides of each comparison have one width.
fn within(expression: &Expression, nets: &mut Nets) {
    match &expression.node {
        Node::Binary(left, operator, right) => {
            if operator.is_comparison() {
                share(&[left, right], nets);
            }
            within(left, nets);
            within(right, nets);
        }
        Node::Unary(_, inner) => within(inner, nets),
        _ => {}
    }
}

fn share(alike: &[&Expression], nets: &mut Nets) {
    let Some(name) = alike.iter().find_map(|side| name_of(side, nets)) else {
        return;
    };
    let name = name.to_owned();
    for part in alike.iter().flat_map(|side| operands(side)) {
        if part == nets.whole(part.net) {
            nets.name_width(part.net, &name);
        }
    }
}

/// The parameter that is an expression's width.
pub(super) fn name_of<'a>(expression: &Expression, nets: &'a Nets) -> Option<&'a str> {
    let is_whole = |part: &Part| *part == nets.whole(part.net);
    let mut whole = operands(expression).into_iter().filter(is_whole);
    whole.find_map(|part| nets[part.net].width.as_deref())
}

/// The parts that give an expression its width.
fn operands(expression: &Expression) -> Vec<Part> {
    match &expression.node {
        Node::Part(part) => vec![*part],
        Node::Unary(Unary::Not, inner) => operands(inner),
        Node::Binary(left, operator, _) if operator.is_shift() => operands(left),
        Node::Binary(left, operator, right) if !operator.is_comparison() => {
            [operands(left), operands(right)].concat()
        }
        _ => Vec::new(),
    }
}
