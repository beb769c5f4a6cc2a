//! Sorts a block's one sequence of statements into the processes of a module.
//!
//! Each top-level comment opens a section. A net is driven by one process, which stands in the
//! section that does the net's real work and takes in any default or reset from the others. A
//! comment is printed once, above the statement that it was written above or that one's process.

mod constants;
mod dead_code;
mod groups;
mod idle_arms;
mod paragraphs;

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use super::check::always_assigned;
use super::error::Problem;
use super::expression::{Expression, Node};
use super::nets::{NetId, Nets, Part, Role};
use super::statement::{Statement, reads, writes};
use paragraphs::{Paragraph, body, home};

pub(super) struct Schedule {
    pub sections: Vec<Section>,
    /// Inputs of sub-blocks that need no net: the value goes in the port list.
    pub connections: BTreeMap<NetId, Connection>,
}

pub(super) struct Connection {
    pub comment: Option<String>,
    pub value: Expression,
}

pub(super) struct Section {
    pub comment: Option<String>,
    /// Each with its place in the source, by which they are sorted.
    items: Vec<(usize, Item)>,
}

pub(super) enum Item {
    /// A continuous assignment, which is a single statement, or an `always @*` block.
    Combinational(Vec<Statement>),
    /// An `always @(posedge ..)` block, with its clock.
    Clocked(Part, Vec<Statement>),
    /// The sub-block with this name.
    Instance(String),
}

pub(super) fn schedule(mut code: Vec<Statement>, nets: &mut Nets) -> Result<Schedule, Problem> {
    let clock = take_clock(&mut code, nets)?;
    drop_holds(&mut code, nets);
    let mut code = dead_code::remove(&code, nets);
    let separated = separate_early_readers(&mut code, nets);

    let paragraphs = paragraphs::split(&code);
    let section = |paragraph: &Paragraph| Section {
        comment: paragraph.comment.clone(),
        items: Vec::new(),
    };
    let mut schedule = Schedule {
        sections: paragraphs.iter().map(section).collect(),
        connections: BTreeMap::new(),
    };
    for group in groups::combinational(&code, nets) {
        schedule.add_combinational(&paragraphs, &group, nets);
    }
    if let Some(clock) = clock {
        schedule.add_clocked(&paragraphs, clock, &separated, nets);
    }
    schedule.add_instances(&paragraphs, nets);
    for section in &mut schedule.sections {
        section.items.sort_by_key(|(place, _)| *place);
    }
    Ok(schedule)
}

impl Schedule {
    fn add_combinational(&mut self, source: &[Paragraph], group: &BTreeSet<NetId>, nets: &Nets) {
        let home = home(source, group);
        for process in constants::settle(body(source, home, group), nets) {
            match process.as_slice() {
                [Statement::Assign(target, value)]
                    if matches!(nets[target.net].role, Role::InstanceInput(_)) =>
                {
                    let (comment, value) = (None, value.clone());
                    self.connections
                        .insert(target.net, Connection { comment, value });
                }
                _ => self.place(source, home, group, Item::Combinational(process)),
            }
        }
        self.hand_over_comments(source, home, group);
    }

    /// One process for the registers of each section.
    fn add_clocked(
        &mut self,
        source: &[Paragraph],
        clock: Part,
        separated: &[(NetId, NetId)],
        nets: &Nets,
    ) {
        let mut inputs_of = vec![BTreeSet::new(); source.len()];
        for (input, net) in nets.iter() {
            if matches!(net.role, Role::RegisterInput(_)) {
                inputs_of[home(source, &BTreeSet::from([input]))].insert(input);
            }
        }
        for (here, inputs) in inputs_of.iter().enumerate() {
            let mut code = body(source, here, inputs);
            for &(register, next) in separated {
                if home(source, &BTreeSet::from([next])) == here {
                    code.push(copy(register, next, nets));
                }
            }
            if !code.is_empty() {
                self.place(source, here, inputs, Item::Clocked(clock, code));
                self.hand_over_comments(source, here, inputs);
            }
        }
    }

    /// A sub-block stands under the first comment that is about its port list, or else after the
    /// last statement that feeds it. Later comments stand above their ports.
    fn add_instances(&mut self, source: &[Paragraph], nets: &Nets) {
        let mut inputs_of = BTreeMap::<_, BTreeSet<_>>::new();
        for (input, net) in nets.iter() {
            if let Role::InstanceInput(instance) = &net.role {
                inputs_of.entry(instance).or_default().insert(input);
            }
        }
        for (instance, inputs) in inputs_of {
            let mut commented = source.iter().enumerate().filter_map(|(index, paragraph)| {
                let is_about = |input: &&NetId| {
                    self.connections.contains_key(input)
                        && paragraph.is_about(&BTreeSet::from([**input]))
                };
                Some((index, *inputs.iter().find(is_about)?))
            });
            let last_fed = source
                .iter()
                .enumerate()
                .rev()
                .find_map(|(index, paragraph)| {
                    Some((index, paragraph.assigning(&inputs).last()?.0))
                });
            let first = commented.next().map(|(index, _)| (index, 0));
            for (index, input) in Vec::from_iter(commented) {
                let comment = self.sections[index].comment.take();
                self.connections
                    .entry(input)
                    .and_modify(|port| port.comment = comment);
            }
            let (index, place) = first.or(last_fed).unwrap_or_default();
            // Odd, so that it follows a process that starts at the same statement.
            let place = if first.is_some() { 0 } else { 2 * place + 3 };
            self.sections[index]
                .items
                .push((place, Item::Instance(instance.clone())));
        }
    }

    fn place(&mut self, source: &[Paragraph], home: usize, group: &BTreeSet<NetId>, item: Item) {
        let place = match source[home].assigning(group).next() {
            _ if source[home].is_about(group) => 0,
            Some((first, _)) => 2 * first + 2,
            None => usize::MAX,
        };
        self.sections[home].items.push((place, item));
    }

    /// A comment that stands inside a process no longer heads its own section.
    fn hand_over_comments(&mut self, source: &[Paragraph], home: usize, group: &BTreeSet<NetId>) {
        for (section, paragraph) in self.sections.iter_mut().zip(source).skip(home + 1) {
            section.comment.take_if(|_| paragraph.is_about(group));
        }
    }

    /// Everything in the module.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.sections.iter().flat_map(Section::items)
    }

    /// Every part that the module reads.
    pub fn reads(&self) -> Vec<Part> {
        let of = |item: &Item| match item {
            Item::Combinational(code) => reads(code),
            Item::Clocked(clock, code) => [vec![*clock], reads(code)].concat(),
            Item::Instance(_) => Vec::new(),
        };
        let connections = self
            .connections
            .values()
            .flat_map(|port| port.value.reads());
        self.items().flat_map(of).chain(connections).collect()
    }
}

impl Section {
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().map(|(_, item)| item)
    }
}

fn copy(to: NetId, from: NetId, nets: &Nets) -> Statement {
    Statement::Assign(nets.whole(to), Expression::part(nets.whole(from)))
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
/// gets a `_next` net, which is worked out beside that net. Gives each such register and its net.
fn separate_early_readers(code: &mut Vec<Statement>, nets: &mut Nets) -> Vec<(NetId, NetId)> {
    let mut separated = Vec::new();
    for read in groups::early_reads(code) {
        if read.is_overwritten
            && let Role::RegisterInput(register) = nets[read.reader].role
        {
            if always_assigned(code, nets)[read.reader] != nets.whole(read.reader).mask() {
                code.insert(0, copy(read.reader, register, nets));
            }
            nets.separate_input(read.reader);
            separated.push((register, read.reader));
        }
    }
    separated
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
