//! Reads the hierarchy out of a design.

use num_bigint::BigUint;
use rust_hdl_core::ast::{Verilog, VerilogStatement};
use rust_hdl_core::prelude::{Atom, AtomKind, Block, Probe};

use super::nets::flatten;
use super::types::{Type, parse_literal};
use crate::parameter::Form;

/// One instance of a block. In names, `$` stands before an array index or a bundle's member.
#[derive(Default)]
pub(super) struct Scope {
    pub name: String,
    /// The name as the Verilog spells it. The only member of a list has no index.
    pub label: String,
    pub signals: Vec<Signal>,
    pub parameters: Vec<Parameter>,
    pub children: Vec<Scope>,
    pub body: Body,
    /// `name: what it does`.
    heading: Option<String>,
}

#[derive(Default)]
pub(super) enum Body {
    /// The statements of an `#[hdl_gen]` block, after its heading.
    Statements(Vec<VerilogStatement>),
    /// The text of one of our primitives.
    Primitive(String),
    /// A `DFF`, which becomes a `reg` of its parent.
    Register,
    /// Anything else.
    #[default]
    Foreign,
}

pub(super) struct Signal {
    pub name: String,
    pub kind: AtomKind,
    pub ty: Type,
    pub value: BigUint,
}

/// What one instance gives a parameter of its module.
#[derive(PartialEq, Eq)]
pub(super) struct Parameter {
    pub name: String,
    /// `[5:0] `, or nothing for an integer or a string.
    pub range: String,
    /// As the Verilog spells it.
    pub value: String,
    /// The signals whose width it is.
    pub width_of: Vec<String>,
}

impl Parameter {
    fn new(signal: &Signal, form: Form) -> Self {
        let (width, value) = (signal.ty.width, &signal.value);
        let (range, value, width_of) = match form {
            Form::Text(text) => (String::new(), format!("{text:?}"), Vec::new()),
            Form::WidthOf(signals) => {
                let paths = signals.split(',').map(|name| name.trim().replace('.', "$"));
                (String::new(), String::new(), paths.collect())
            }
            Form::Value if width == 32 => (String::new(), value.to_string(), Vec::new()),
            Form::Value => (
                format!("[{}:0] ", width - 1),
                format!("{width}'d{value}"),
                Vec::new(),
            ),
        };
        Self {
            name: signal.name.to_uppercase(),
            range,
            value,
            width_of,
        }
    }
}

impl Scope {
    fn new(name: &str, block: &dyn Block) -> Self {
        let (heading, body) = match block.hdl() {
            Verilog::Combinatorial(statements) => match statements.split_first() {
                Some((VerilogStatement::Comment(first), rest)) => {
                    let heading = comment_text(first)
                        .strip_prefix("module ")
                        .map(str::to_owned);
                    (heading, Body::Statements(rest.to_vec()))
                }
                _ => (None, Body::Foreign),
            },
            Verilog::Blackbox(module) => (Some(module.name), Body::Primitive(module.code)),
            _ if block.timing().iter().any(|timing| timing.name == "dff") => (None, Body::Register),
            _ => (None, Body::Foreign),
        };
        Self {
            name: name.to_owned(),
            heading,
            body,
            ..Self::default()
        }
    }

    /// The name that the block gives its module, and what it says that the module does.
    pub fn title(&self) -> Option<(&str, &str)> {
        let heading = self.heading.as_deref()?;
        let (name, summary) = heading.split_once(':').unwrap_or((heading, ""));
        let is_word =
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_word.then_some((name, summary.trim()))
    }

    /// The children that are modules of their own.
    pub fn instances(&self) -> impl Iterator<Item = &Scope> {
        self.children
            .iter()
            .filter(|child| !matches!(child.body, Body::Register))
    }

    pub fn ports(&self) -> impl Iterator<Item = &Signal> {
        self.signals
            .iter()
            .filter(|signal| signal.kind.is_parameter())
    }

    /// Fills in what depends on all of its signals and children.
    fn complete(&mut self) {
        for parameter in &mut self.parameters {
            let is_named = |signal: &&Signal| Some(&signal.name) == parameter.width_of.first();
            if let Some(signal) = self.signals.iter().find(is_named) {
                parameter.value = signal.ty.width.to_string();
            }
        }
        let names: Vec<_> = self
            .children
            .iter()
            .map(|child| child.name.clone())
            .collect();
        for child in &mut self.children {
            let list = child.name.strip_suffix("$0");
            let alone = list.filter(|list| !names.contains(&format!("{list}$1")));
            child.label = flatten(alone.unwrap_or(&child.name));
        }
    }

    /// Shows the type of every signal here and below.
    pub fn visit_types(&self, visit: &mut impl FnMut(&Type)) {
        self.signals.iter().for_each(|signal| visit(&signal.ty));
        self.children
            .iter()
            .for_each(|child| child.visit_types(visit));
    }
}

/// The words of a `comment!`. rust-hdl hands over its source text, less the closing `")`.
pub(super) fn comment_text(source: &str) -> String {
    let literal = source
        .split_once('"')
        .map_or(source, |(_, literal)| literal);
    let unescaped = literal
        .replace("\\\n", "")
        .replace("\\n", " ")
        .replace("\\\"", "\"");
    unescaped.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn scan(top: &dyn Block) -> Scope {
    let mut walk = Walk::default();
    top.accept("top", &mut walk);
    walk.current.children.pop().unwrap_or_default()
}

#[derive(Default)]
struct Walk {
    current: Scope,
    parents: Vec<Scope>,
    bundles: Vec<String>,
}

impl Probe for Walk {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let parent = std::mem::replace(&mut self.current, Scope::new(name, block));
        self.parents.push(parent);
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.current.complete();
        let parent = self.parents.pop().unwrap_or_default();
        let child = std::mem::replace(&mut self.current, parent);
        self.current.children.push(child);
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.bundles.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.bundles.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let descriptor = atom.descriptor();
        let signal = Signal {
            name: self.bundles.concat() + name,
            kind: atom.kind(),
            ty: Type::new(&descriptor),
            value: parse_literal(&atom.verilog()).unwrap_or_default().1,
        };
        if let Some(form) = Form::from_type_name(&descriptor.name) {
            self.current.parameters.push(Parameter::new(&signal, form));
        }
        self.current.signals.push(signal);
    }
}
