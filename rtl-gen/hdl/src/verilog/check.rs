//! Refuses logic that would remember a value without a register.

use num_bigint::BigUint;

use super::error::Problem;
use super::expression::{Expression, ones};
use super::nets::{Nets, Part};
use super::statement::Statement;

/// Every bit that the block drives must be assigned on every path, and before it is read.
pub(super) fn check(code: &[Statement], nets: &Nets) -> Result<(), Vec<Problem>> {
    let mut problems = Vec::new();
    let mut assigned = Assigned::at_start(nets);
    assigned.follow(code, &mut |part| {
        problems.push(Problem::ReadBeforeWrite(nets.describe(part)))
    });
    for (net, _) in nets.iter() {
        let whole = nets.whole(net);
        let Some(low) = whole
            .range()
            .find(|bit| !assigned.has(whole.narrow(*bit, 1)))
        else {
            continue;
        };
        let is_untouched = assigned.masks[net] == BigUint::ZERO;
        let part = if is_untouched {
            whole
        } else {
            whole.narrow(low, 1)
        };
        problems.push(Problem::Latch(nets.describe(part)));
    }
    if problems.is_empty() {
        Ok(())
    } else {
        Err(problems)
    }
}

/// For each net, the bits that have a value at the end of the code, on every path.
pub(super) fn always_assigned(code: &[Statement], nets: &Nets) -> Vec<BigUint> {
    let mut assigned = Assigned::at_start(nets);
    assigned.follow(code, &mut |_| {});
    assigned.masks
}

/// For each net, the bits that have a value whichever way the branches went.
#[derive(Clone)]
struct Assigned {
    masks: Vec<BigUint>,
}

impl Assigned {
    fn at_start(nets: &Nets) -> Self {
        let given = nets.iter().map(|(_, net)| {
            if net.role.is_driven() {
                0
            } else {
                net.ty.width
            }
        });
        Self {
            masks: given.map(ones).collect(),
        }
    }

    fn has(&self, part: Part) -> bool {
        part.range().all(|bit| self.masks[part.net].bit(bit as u64))
    }

    fn read(&self, value: &Expression, too_early: &mut dyn FnMut(Part)) {
        value
            .reads()
            .into_iter()
            .filter(|part| !self.has(*part))
            .for_each(too_early);
    }

    fn follow(&mut self, code: &[Statement], too_early: &mut dyn FnMut(Part)) {
        for statement in code {
            match statement {
                Statement::Comment(_) | Statement::Gap => {}
                Statement::Assign(target, value) => {
                    self.read(value, too_early);
                    self.masks[target.net] |= target.mask();
                }
                Statement::Branch(test, arms) => {
                    self.read(test, too_early);
                    let outcomes = arms.iter().map(|arm| {
                        let mut outcome = self.clone();
                        outcome.follow(&arm.body, too_early);
                        outcome
                    });
                    if let Some(common) = outcomes.reduce(Self::common) {
                        *self = common;
                    }
                }
            }
        }
    }

    fn common(mut self, other: Self) -> Self {
        self.masks
            .iter_mut()
            .zip(other.masks)
            .for_each(|(mask, other)| *mask &= other);
        self
    }
}
