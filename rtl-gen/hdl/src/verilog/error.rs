//! What the printer refuses.

use std::fmt;

/// Everything that keeps a design from being printed, one line for each, naming its module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Error {
    faults: Vec<(String, Problem)>,
}

impl Error {
    pub(super) fn add(&mut self, module: &str, problems: impl IntoIterator<Item = Problem>) {
        for problem in problems {
            let fault = (module.to_owned(), problem);
            if !self.faults.contains(&fault) {
                self.faults.push(fault);
            }
        }
    }

    pub(super) fn into_result(self) -> Result<(), Self> {
        if self.faults.is_empty() {
            Ok(())
        } else {
            Err(self)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |(module, problem): &(String, Problem)| format!("in `{module}`: {problem}");
        let lines: Vec<_> = self.faults.iter().map(line).collect();
        formatter.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// One fault in one block. Signals are named as in the Rust source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Problem {
    #[error("a block must be `#[hdl_gen]` and start with comment!(\"module name: what it does\")")]
    Untitled,
    #[error("`{0}` is a keyword of Verilog or SystemVerilog: rename it")]
    Keyword(String),
    #[error("two things are both called `{0}` in Verilog: rename one")]
    NameClash(String),
    #[error(
        "`{first}` and `{second}` give different modules of this name, from `{line}` on: rename one, or make a `Parameter` of what differs"
    )]
    ModuleClash {
        first: String,
        second: String,
        line: String,
    },
    #[error("a parameter is the width of `{0}`, but the block has no such signal of that width")]
    UnknownWidth(String),
    #[error(
        "`{0}` is neither a signal nor a code that some signal carries: a Rust constant needs a `Constant` field, and a cast's result a `Local`"
    )]
    UnknownName(String),
    #[error("`{0}` is a code of two types that have one name: rename a type")]
    AmbiguousCode(String),
    #[error("the subscript `{0}` may hold only numbers and loop indexes")]
    Subscript(String),
    #[error(
        "`{0}` is an input of a sub-block or register, which reads late in the simulator: use a `Local`"
    )]
    ReadsInput(String),
    #[error("`{0}` is driven from outside this block and cannot be assigned")]
    NotAssignable(String),
    #[error("`{0}` is not assigned on every path, which would make a latch")]
    Latch(String),
    #[error("`{0}` is read before it is written")]
    ReadBeforeWrite(String),
    #[error("`{0}` must be assigned once, outside any `if` or `match`, from the block's one clock")]
    Clock(String),
    #[error("a value of {found} bits stands where {wanted} are needed: resize it with `get_bits`")]
    Width { found: usize, wanted: usize },
    #[error("{value} does not fit {width} bits")]
    Overflow { value: i128, width: usize },
    #[error("{0} cannot be printed")]
    Unsupported(&'static str),
    #[error("{place}: {problem}")]
    At {
        place: String,
        problem: Box<Problem>,
    },
}

impl Problem {
    /// Says which statement the problem is in.
    pub(super) fn at(self, place: String) -> Self {
        let problem = Box::new(self);
        Self::At { place, problem }
    }
}
