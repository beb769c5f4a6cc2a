//! Prints rust-hdl blocks as Verilog-2005 in which every operand has its exact width.
//!
//! rust-hdl's own printer widens expressions and drops Rust's precedence, so its Verilog disagrees
//! with its simulator. This one reads the same syntax tree, and takes each block through:
//!
//! | step | gives |
//! | --- | --- |
//! | `scan` | the hierarchy, with each signal's type |
//! | `nets` | a Verilog name and a role for every signal that the block can see |
//! | `lower` | typed statements, with loops unrolled and generator options folded |
//! | `check` | a refusal of latches and of reads before writes |
//! | `schedule` | the statements sorted into processes, under the block's comments |
//! | `print` | the text |

mod check;
mod error;
mod expression;
mod keywords;
mod lower;
mod nets;
mod print;
mod scan;
mod schedule;
mod statement;
mod types;

use rust_hdl_core::prelude::Block;

pub use error::Error;
pub use keywords::is_keyword;

use error::Problem;
use nets::Nets;
use scan::{Body, Scope};
use types::CodeBook;

/// The start of every module's name, which keeps it apart from an integrator's own.
const PREFIX: &str = "pusch_";

/// One Verilog module, to be saved as `name` with `.v` after it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The module's name.
    pub name: String,
    /// The whole file.
    pub text: String,
}

impl Module {
    /// The name of its file.
    pub fn file_name(&self) -> String {
        format!("{}.v", self.name)
    }
}

/// Every distinct module of a design, each after those it uses, so the top is last.
///
/// # Errors
///
/// Lists each thing in the design that Verilog cannot express as the simulator runs it.
pub fn emit(top: &dyn Block) -> Result<Vec<Module>, Error> {
    let top = scan::scan(top);
    let mut library = Library::default();
    top.visit_types(&mut |ty| library.codes.learn(ty));
    library.add(&top);
    library.error.into_result()?;
    let file = |entry: Entry| Module {
        text: print::file(&entry.name, &entry.summary, &entry.body),
        name: entry.name,
    };
    Ok(library.entries.into_iter().map(file).collect())
}

/// The file list that tools take with `-f`: one file name a line.
pub fn file_list(modules: &[Module]) -> String {
    modules
        .iter()
        .map(|module| module.file_name() + "\n")
        .collect()
}

/// The modules printed so far.
#[derive(Default)]
struct Library {
    entries: Vec<Entry>,
    codes: CodeBook,
    error: Error,
}

struct Entry {
    /// The name that the block gave itself.
    title: String,
    name: String,
    summary: String,
    body: String,
}

impl Library {
    /// Prints a block and those inside it, and gives its module's name.
    fn add(&mut self, scope: &Scope) -> String {
        let children: Vec<_> = scope.instances().map(|child| self.add(child)).collect();
        let Some((title, summary)) = scope.title() else {
            self.error.add(&scope.name, [Problem::Untitled]);
            return String::new();
        };
        let body = self.body(scope, &children).unwrap_or_else(|problems| {
            self.error.add(title, problems);
            String::new()
        });
        let same = |entry: &&Entry| entry.title == title && entry.body == body;
        if let Some(entry) = self.entries.iter().find(same) {
            return entry.name.clone();
        }
        let name = self.unused_name(title, &scope.name);
        self.entries.push(Entry {
            title: title.to_owned(),
            name: name.clone(),
            summary: summary.to_owned(),
            body,
        });
        name
    }

    /// A generic block gives several modules. All but the first are told apart by an instance.
    fn unused_name(&self, title: &str, instance: &str) -> String {
        let taken = |name: &str| self.entries.iter().any(|entry| entry.name == name);
        let plain = format!("{PREFIX}{title}");
        if !taken(&plain) {
            return plain;
        }
        nets::numbered(&format!("{plain}_{}", nets::flatten(instance)), taken)
    }

    fn body(&self, scope: &Scope, children: &[String]) -> Result<String, Vec<Problem>> {
        let source = match &scope.body {
            Body::Statements(source) => source,
            Body::Primitive(text) => return Ok(text.clone()),
            Body::Register | Body::Foreign => return Err(vec![Problem::Untitled]),
        };
        let mut nets = Nets::new(scope)?;
        let code = lower::lower(source, &nets, &self.codes).map_err(|problem| vec![problem])?;
        check::check(&code, &nets)?;
        let schedule = schedule::schedule(code, &mut nets).map_err(|problem| vec![problem])?;
        Ok(print::body(
            &schedule,
            &nets,
            scope.instances().zip(children),
        ))
    }
}

#[cfg(test)]
mod tests;
