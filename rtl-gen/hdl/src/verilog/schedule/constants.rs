//! Works out processes that read nothing from outside.
//!
//! An `always @*` block with nothing to wait for never runs in an event-driven simulator.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::verilog::expression::{Expression, ones};
use crate::verilog::nets::{NetId, Nets, Part};
use crate::verilog::statement::Statement;

type Values = BTreeMap<NetId, BigUint>;

/// The process itself, or one constant assignment for each of its nets.
pub(super) fn settle(process: Vec<Statement>, nets: &Nets) -> Vec<Vec<Statement>> {
    let mut values = Values::new();
    if matches!(process[..], [Statement::Assign(..)]) || run(&process, &mut values).is_none() {
        return vec![process];
    }
    let assign = |(net, value)| {
        let whole = nets.whole(net);
        vec![Statement::Assign(
            whole,
            Expression::number(value, whole.width),
        )]
    };
    values.into_iter().map(assign).collect()
}

/// Gives `None` at the first read of another process's net.
fn run(code: &[Statement], values: &mut Values) -> Option<()> {
    for statement in code {
        let read = |part: Part| Some((values.get(&part.net)? >> part.low) & ones(part.width));
        match statement {
            Statement::Comment(_) | Statement::Gap => {}
            Statement::Assign(target, value) => {
                let value = value.evaluate(&read)? << target.low;
                let mask = target.mask();
                let net = values.entry(target.net).or_default();
                *net = ((&*net | &mask) ^ mask) | value;
            }
            Statement::Branch(test, arms) => {
                let value = test.evaluate(&read)?;
                run(&arms.iter().find(|arm| arm.takes(&value))?.body, values)?;
            }
        }
    }
    Some(())
}
