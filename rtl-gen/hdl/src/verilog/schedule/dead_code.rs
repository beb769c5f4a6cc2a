//! Removes the assignments that no output can depend on: those that are overwritten on every
//! path, and those that nothing reads. Generator options and unrolled loops leave both kinds.

use num_bigint::BigUint;

use crate::verilog::check::always_assigned;
use crate::verilog::expression::{Expression, Node};
use crate::verilog::nets::{Nets, Part, Role};
use crate::verilog::statement::{Arm, Statement, writes};

/// Some bits of each net.
type Masks = Vec<BigUint>;

/// Prunes the statements, and marks the nets that are left with no assignment as unused.
pub(super) fn remove(code: &[Statement], nets: &mut Nets) -> Vec<Statement> {
    let leaving = nets.iter().map(|(id, net)| match net.role {
        Role::Output | Role::InstanceInput(_) => nets.whole(id).mask(),
        _ => BigUint::ZERO,
    });
    let mut needed: Masks = leaving.collect();
    loop {
        let mut live = needed.clone();
        let kept = prune(code, &mut live, nets);
        let mut more = needed.clone();
        for (id, net) in nets.iter() {
            if let Role::RegisterInput(register) = net.role {
                more[id] |= &live[register];
            }
        }
        if more == needed {
            need_undriven_bits(&kept, &mut more, nets);
        }
        if more == needed {
            nets.keep_driven(&writes(&kept));
            return kept;
        }
        needed = more;
    }
}

/// A net that stays must stay whole: an undriven bit is a latch or a warning, though never read.
fn need_undriven_bits(kept: &[Statement], needed: &mut Masks, nets: &Nets) {
    let (on_every_path, written) = (always_assigned(kept, nets), writes(kept));
    for part in &written {
        let driven = match nets[part.net].role {
            Role::RegisterInput(_) => {
                let own = written.iter().filter(|other| other.net == part.net);
                own.fold(BigUint::ZERO, |mask, other| mask | other.mask())
            }
            _ => on_every_path[part.net].clone(),
        };
        needed[part.net] |= nets.whole(part.net).mask() ^ driven;
    }
}

/// Walks backwards. `live` has the bits that are needed after the code, and then those before it.
fn prune(code: &[Statement], live: &mut Masks, nets: &Nets) -> Vec<Statement> {
    let mut kept = Vec::new();
    // Of the statements under the next comment: how many there are, and how many stay.
    let (mut all, mut staying) = (0, 0);
    for statement in code.iter().rev() {
        let pruned = match statement {
            Statement::Comment(_) | Statement::Gap => {
                // A comment shares the fate of most of its code.
                if staying > 0 && 2 * staying >= all {
                    kept.push(statement.clone());
                }
                (all, staying) = (0, 0);
                continue;
            }
            Statement::Assign(target, value) => {
                assign(*target, value, live, nets).then(|| statement.clone())
            }
            Statement::Branch(test, arms) => branch(test, arms, live, nets),
        };
        all += 1;
        staying += usize::from(pruned.is_some());
        kept.extend(pruned);
    }
    kept.reverse();
    kept
}

/// Whether the assignment is needed.
fn assign(target: Part, value: &Expression, live: &mut Masks, nets: &Nets) -> bool {
    let wanted = &live[target.net] & target.mask();
    if wanted == BigUint::ZERO {
        return false;
    }
    live[target.net] ^= &wanted;
    match value.node {
        // A record goes down a pipeline whole, but only some of its fields are needed at the end.
        Node::Part(source) if nets[source.net].role == Role::Register => {
            live[source.net] |= wanted >> target.low << source.low;
        }
        _ => read(value, live),
    }
    true
}

fn branch(test: &Expression, arms: &[Arm], live: &mut Masks, nets: &Nets) -> Option<Statement> {
    let after = live.clone();
    live.fill(BigUint::ZERO);
    let mut kept = Vec::new();
    for Arm { label, body } in arms {
        let mut before = after.clone();
        let (label, body) = (label.clone(), prune(body, &mut before, nets));
        live.iter_mut()
            .zip(before)
            .for_each(|(all, own)| *all |= own);
        kept.push(Arm { label, body });
    }
    if kept.iter().all(|arm| arm.body.is_empty()) {
        return None;
    }
    read(test, live);
    Some(Statement::Branch(test.clone(), kept))
}

fn read(value: &Expression, live: &mut Masks) {
    for part in value.reads() {
        live[part.net] |= part.mask();
    }
}
