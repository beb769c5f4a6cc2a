//! Finds the nets that must share an `always @*` block.
//!
//! Blocks are kept as small as they can be. One that held both a `valid` for a sub-block and a
//! use of its `ready` would look like a loop to a simulator.

use std::collections::BTreeSet;
use std::slice;

use crate::verilog::nets::{NetId, Nets, Part, Role};
use crate::verilog::statement::{Statement, writes};

/// A read of a net that is assigned again later on the same path.
pub(super) struct EarlyRead {
    /// The net whose value depends on the read.
    pub reader: NetId,
    pub source: NetId,
    /// Whether the very bits that were read are assigned again, not just their neighbours.
    pub is_overwritten: bool,
}

pub(super) fn early_reads(code: &[Statement]) -> Vec<EarlyRead> {
    let mut found = Vec::new();
    walk_back(code, &mut Vec::new(), &mut found);
    found
}

/// `later` holds the parts assigned after the point reached.
fn walk_back(code: &[Statement], later: &mut Vec<Part>, found: &mut Vec<EarlyRead>) {
    for statement in code.iter().rev() {
        let targets = writes(slice::from_ref(statement));
        let value = match statement {
            Statement::Comment(_) | Statement::Gap => continue,
            Statement::Assign(_, value) => value,
            Statement::Branch(test, arms) => {
                arms.iter()
                    .for_each(|arm| walk_back(&arm.body, &mut later.clone(), found));
                test
            }
        };
        later.extend(&targets);
        for read in value.reads() {
            if later.iter().any(|part| part.net == read.net) {
                let is_overwritten = later.iter().any(|part| part.overlaps(read));
                let early = |target: &Part| EarlyRead {
                    reader: target.net,
                    source: read.net,
                    is_overwritten,
                };
                found.extend(targets.iter().map(early));
            }
        }
    }
}

/// Nets share a block if one statement assigns both, or one reads the other before it is final.
/// The groups are in the order of their first statements.
pub(super) fn combinational(code: &[Statement], nets: &Nets) -> Vec<BTreeSet<NetId>> {
    let together = code.iter().map(|statement| {
        writes(slice::from_ref(statement))
            .iter()
            .map(|part| part.net)
            .collect()
    });
    let entangled = early_reads(code)
        .into_iter()
        .map(|read| BTreeSet::from([read.reader, read.source]));

    let mut groups: Vec<BTreeSet<NetId>> = Vec::new();
    for mut group in together.chain(entangled) {
        group.retain(|net| !matches!(nets[*net].role, Role::RegisterInput(_)));
        let touches = |other: &BTreeSet<NetId>| !other.is_disjoint(&group);
        let position = groups.iter().position(touches).unwrap_or(groups.len());
        let absorbed: Vec<_> = groups
            .extract_if(.., |other| touches(other))
            .flatten()
            .collect();
        group.extend(absorbed);
        if !group.is_empty() {
            groups.insert(position, group);
        }
    }
    groups
}
