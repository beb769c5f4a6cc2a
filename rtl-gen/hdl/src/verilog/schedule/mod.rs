//! Sorts a block's one sequence of statements into the processes of a module.
//!
//! Each top-level comment opens a section. A net is driven by one process, which stands in the
//! section that does the net's real work and takes in any default or reset from the others.

mod constants;
mod groups;

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use super::error::Problem;
use super::expression::{Expression, Node};
use super::nets::{NetId, Nets, Part, Role};
use super::statement::{Statement, project, reads, writes};

pub(super) struct Schedule {
    pub sections: Vec<Section>,
    /// The clock of every register, if there are any.
    pub clock: Option<Part>,
    /// Inputs of sub-blocks that need no net: the value goes in the port list.
    pub connections: BTreeMap<NetId, Expression>,
}

#[derive(Default)]
pub(super) struct Section {
    pub comment: Option<String>,
    /// Continuous assignments, each a single statement, and `always @*` blocks.
    pub combinational: Vec<Vec<Statement>>,
    /// One `always @(posedge ..)` block.
    pub clocked: Vec<Statement>,
    /// The sub-blocks that this section feeds.
    pub instances: Vec<String>,
}

pub(super) fn schedule(mut code: Vec<Statement>, nets: &mut Nets) -> Result<Schedule, Problem> {
    let clock = take_clock(&mut code, nets)?;
    drop_holds(&mut code, nets);
    let mut homes = Homes::new(&code);
    separate_early_readers(&mut code, nets, &mut homes);

    let mut sections = homes.sections();
    let mut connections = BTreeMap::new();
    let mut instance_homes = BTreeMap::new();
    for group in groups::combinational(&code, nets) {
        let home = homes.of(&group);
        for net in &group {
            if let Role::InstanceInput(instance) = &nets[*net].role {
                let last = instance_homes.entry(instance).or_insert(home);
                *last = home.max(*last);
            }
        }
        let body = homes.body(&code, home, &group);
        for process in constants::settle(body, nets) {
            match process.as_slice() {
                [Statement::Assign(target, value)]
                    if matches!(nets[target.net].role, Role::InstanceInput(_)) =>
                {
                    connections.insert(target.net, value.clone());
                }
                _ => sections[home].combinational.push(process),
            }
        }
    }
    for (instance, home) in instance_homes {
        sections[home].instances.push(instance.clone());
    }

    let registers = nets.iter().filter(|(_, net)| {
        matches!(net.role, Role::RegisterInput(_)) || net.role == Role::Register
    });
    let mut registers_of = vec![BTreeSet::new(); sections.len()];
    for (net, _) in registers {
        registers_of[homes.of(&BTreeSet::from([net]))].insert(net);
    }
    for (home, registers) in registers_of.iter().enumerate() {
        sections[home].clocked = homes.body(&code, home, registers);
    }
    drop_borrowed_headings(&mut sections);
    Ok(Schedule {
        sections,
        clock,
        connections,
    })
}

impl Schedule {
    /// Every part that the module reads.
    pub fn reads(&self) -> Vec<Part> {
        let processes = self.sections.iter().flat_map(Section::processes);
        let connections = self.connections.values().flat_map(Expression::reads);
        processes
            .flat_map(|process| reads(process))
            .chain(connections)
            .chain(self.clock)
            .collect()
    }
}

impl Section {
    fn processes(&self) -> impl Iterator<Item = &Vec<Statement>> {
        self.combinational.iter().chain([&self.clocked])
    }

    fn is_empty(&self) -> bool {
        self.instances.is_empty() && self.processes().all(Vec::is_empty)
    }
}

/// Removes the assignments to registers' clocks, and gives the one clock that they name.
fn take_clock(code: &mut Vec<Statement>, nets: &Nets) -> Result<Option<Part>, Problem> {
    let is_clock = |net: NetId| nets[net].role == Role::RegisterClock;
    let mut clock = None;
    code.retain(|statement| match statement {
        Statement::Assign(
            pin,
            Expression {
                node: Node::Part(source),
                ..
            },
        ) if is_clock(pin.net) => *clock.get_or_insert(*source) != *source,
        _ => true,
    });
    match writes(code).into_iter().find(|pin| is_clock(pin.net)) {
        Some(pin) => Err(Problem::Clock(nets.describe(pin))),
        None => Ok(clock),
    }
}

/// A clocked process sees only the final value of a net. A register that reads an earlier value
/// gets a `_next` net, which is worked out beside that net.
fn separate_early_readers(code: &mut Vec<Statement>, nets: &mut Nets, homes: &mut Homes) {
    for read in groups::early_reads(code) {
        if read.is_overwritten
            && let Role::RegisterInput(register) = nets[read.reader].role
        {
            nets.separate_input(read.reader);
            homes.place_beside(register, read.reader);
            let copy =
                |to, from| Statement::Assign(nets.whole(to), Expression::part(nets.whole(from)));
            code.splice(
                0..0,
                [copy(read.reader, register), copy(register, read.reader)],
            );
        }
    }
}

/// A Verilog register keeps its value unasked, so the opening `d = q` goes, unless it is all that
/// drives the register.
fn drop_holds(code: &mut Vec<Statement>, nets: &Nets) {
    let all_writes = writes(code);
    let mut seen = BTreeSet::new();
    code.retain(|statement| {
        let is_hold = matches!(statement, Statement::Assign(input, value)
            if matches!(nets[input.net].role, Role::RegisterInput(register) if *value == Expression::part(nets.whole(register)))
                && !seen.contains(&input.net)
                && all_writes.iter().filter(|part| part.net == input.net).count() > 1);
        seen.extend(writes(slice::from_ref(statement)).iter().map(|part| part.net));
        !is_hold
    });
}

/// A section whose statements all went to other sections' processes took its comment with them.
fn drop_borrowed_headings(sections: &mut Vec<Section>) {
    let statements = sections.iter().flat_map(Section::processes).flatten();
    let borrowed: Vec<Statement> = statements
        .filter(|s| matches!(s, Statement::Comment(_)))
        .cloned()
        .collect();
    sections.retain(|section| {
        let is_said = |text: &String| borrowed.contains(&Statement::Comment(text.clone()));
        !(section.is_empty() && section.comment.as_ref().is_none_or(is_said))
    });
}

/// Where each net belongs.
struct Homes {
    /// The top-level comments. Section 0 comes before the first.
    comments: Vec<String>,
    /// For each net, whether it only ever gets defaults, and the first section that gives it
    /// something more, or else the first that gives it a default.
    first: BTreeMap<NetId, (bool, usize)>,
}

impl Homes {
    fn new(code: &[Statement]) -> Self {
        let mut homes = Self {
            comments: Vec::new(),
            first: BTreeMap::new(),
        };
        for statement in code {
            let is_default = match statement {
                Statement::Comment(text) => {
                    homes.comments.push(text.clone());
                    continue;
                }
                Statement::Assign(_, value) => value.constant().is_some(),
                Statement::Branch(..) => false,
            };
            let here = (is_default, homes.comments.len());
            for part in writes(slice::from_ref(statement)) {
                let first = homes.first.entry(part.net).or_insert(here);
                *first = here.min(*first);
            }
        }
        homes
    }

    fn place_beside(&mut self, net: NetId, other: NetId) {
        self.first
            .insert(net, self.first.get(&other).copied().unwrap_or_default());
    }

    fn sections(&self) -> Vec<Section> {
        let comments = [None]
            .into_iter()
            .chain(self.comments.iter().cloned().map(Some));
        comments
            .map(|comment| Section {
                comment,
                ..Section::default()
            })
            .collect()
    }

    fn of(&self, group: &BTreeSet<NetId>) -> usize {
        let first = group.iter().filter_map(|net| self.first.get(net)).min();
        first.map_or(0, |(_, section)| *section)
    }

    /// The statements that drive a group, less the comment that already heads their section.
    fn body(&self, code: &[Statement], home: usize, group: &BTreeSet<NetId>) -> Vec<Statement> {
        let heading = home
            .checked_sub(1)
            .map(|index| Statement::Comment(self.comments[index].clone()));
        let mut body = project(code, &|net| group.contains(&net));
        body.retain(|statement| Some(statement) != heading.as_ref());
        body
    }
}
