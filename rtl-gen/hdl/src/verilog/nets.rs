//! The signals that one block can see, and their names in its module.

use std::collections::HashMap;
use std::ops::{Index, Range};

use num_bigint::BigUint;
use rust_hdl_core::prelude::AtomKind;

use super::error::Problem;
use super::keywords::is_keyword;
use super::scan::{Body, Scope, Signal};
use super::types::Type;

/// A net's place in [`Nets`].
pub(super) type NetId = usize;

/// Some adjacent bits of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub net: NetId,
    pub low: usize,
    pub width: usize,
}

impl Part {
    pub fn range(self) -> Range<usize> {
        self.low..self.low + self.width
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.net == other.net && self.low < other.range().end && other.low < self.range().end
    }

    /// Its own bits from `low` up.
    pub fn narrow(self, low: usize, width: usize) -> Self {
        Self {
            low: self.low + low,
            width,
            ..self
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    Output,
    Local,
    Constant(BigUint),
    /// A register's `q`.
    Register,
    /// The `d` of that register. It shares the register's name.
    RegisterInput(NetId),
    RegisterClock,
    /// An input of the sub-block with this name.
    InstanceInput(String),
    InstanceOutput,
}

impl Role {
    /// Whether the block's own statements must give it a value.
    pub fn is_driven(&self) -> bool {
        !matches!(
            self,
            Self::Input | Self::Constant(_) | Self::Register | Self::InstanceOutput
        )
    }
}

pub(super) struct Net {
    /// As the syntax tree spells it: `ram$read_data`.
    pub path: String,
    /// As the Verilog spells it: `ram_read_data`.
    pub name: String,
    pub role: Role,
    pub ty: Type,
}

#[derive(Default)]
pub(super) struct Nets {
    nets: Vec<Net>,
    by_path: HashMap<String, NetId>,
}

impl Nets {
    pub fn new(scope: &Scope) -> Result<Self, Vec<Problem>> {
        let mut nets = Self::default();
        let mut problems = Vec::new();
        // Ports come first, so that it is never a port that gives way in a clash of names.
        let inner = scope
            .signals
            .iter()
            .filter(|signal| !signal.kind.is_parameter());
        for signal in scope.ports().chain(inner) {
            problems.extend(nets.add_signal(signal).err());
        }
        for child in &scope.children {
            match child.body {
                Body::Register => nets.add_register(child),
                _ => nets.add_instance(child),
            }
        }
        let keywords = nets.nets.iter().filter(|net| is_keyword(&net.name));
        problems.extend(keywords.map(|net| Problem::Keyword(net.name.clone())));
        if problems.is_empty() {
            Ok(nets)
        } else {
            Err(problems)
        }
    }

    fn add_signal(&mut self, signal: &Signal) -> Result<(), Problem> {
        let mut name = flatten(&signal.name);
        let role = match signal.kind {
            AtomKind::InputParameter => Role::Input,
            AtomKind::OutputParameter => Role::Output,
            AtomKind::LocalSignal => Role::Local,
            AtomKind::Constant => {
                name = name.to_uppercase();
                Role::Constant(signal.value.clone())
            }
            _ => return Err(Problem::Unsupported("an `InOut` signal")),
        };
        let unused = self.unused_name(&name);
        if unused != name && signal.kind.is_parameter() {
            return Err(Problem::DuplicatePort(name));
        }
        self.add(signal.name.clone(), unused, role, &signal.ty);
        Ok(())
    }

    fn add_register(&mut self, register: &Scope) {
        let name = self.unused_name(&flatten(&register.name));
        let value = self.nets.len();
        let pins = [
            ("q", Role::Register),
            ("d", Role::RegisterInput(value)),
            ("clock", Role::RegisterClock),
        ];
        for (pin, role) in pins {
            if let Some(port) = register.ports().find(|port| port.name == pin) {
                self.add(
                    format!("{}${pin}", register.name),
                    name.clone(),
                    role,
                    &port.ty,
                );
            }
        }
    }

    fn add_instance(&mut self, instance: &Scope) {
        for port in instance.ports() {
            let path = format!("{}${}", instance.name, port.name);
            let role = match port.kind {
                AtomKind::InputParameter => Role::InstanceInput(instance.name.clone()),
                _ => Role::InstanceOutput,
            };
            let name = numbered(&flatten(&path), |name| {
                self.has_name(name) || is_keyword(name)
            });
            self.add(path, name, role, &port.ty);
        }
    }

    fn add(&mut self, path: String, name: String, role: Role, ty: &Type) {
        self.by_path.insert(path.clone(), self.nets.len());
        self.nets.push(Net {
            path,
            name,
            role,
            ty: ty.clone(),
        });
    }

    /// Turns a register's `d` into a net of its own.
    pub fn separate_input(&mut self, input: NetId) {
        self.nets[input].name = self.unused_name(&format!("{}_next", self.nets[input].name));
        self.nets[input].role = Role::Local;
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.nets.iter().any(|net| net.name == name)
    }

    pub fn unused_name(&self, wanted: &str) -> String {
        numbered(wanted, |name| self.has_name(name))
    }

    pub fn find(&self, path: &str) -> Option<NetId> {
        self.by_path.get(path).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (NetId, &Net)> {
        self.nets.iter().enumerate()
    }

    pub fn whole(&self, net: NetId) -> Part {
        Part {
            net,
            low: 0,
            width: self.nets[net].ty.width,
        }
    }

    /// A part as the Rust source names it, for messages.
    pub fn describe(&self, part: Part) -> String {
        let net = &self.nets[part.net];
        let fields = net.ty.path_to(part.low, part.width);
        let fields = fields.iter().map(|(_, field)| field.name.as_str());
        net.path
            .split('$')
            .chain(fields)
            .collect::<Vec<_>>()
            .join(".")
    }
}

impl Index<NetId> for Nets {
    type Output = Net;

    fn index(&self, net: NetId) -> &Net {
        &self.nets[net]
    }
}

/// A name from the syntax tree as a Verilog identifier.
pub(super) fn flatten(path: &str) -> String {
    path.replace("r#", "").replace('$', "_")
}

/// `wanted` if it is free, else the first of `wanted_2`, `wanted_3` and so on that is.
pub(super) fn numbered(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    let (mut name, mut number) = (wanted.to_owned(), 1);
    while taken(&name) {
        number += 1;
        name = format!("{wanted}_{number}");
    }
    name
}
