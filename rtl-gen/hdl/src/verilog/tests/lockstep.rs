//! Runs a block in rust-hdl's simulator, then holds its Verilog to the same outputs in Icarus,
//! and to a clean `verilator -Wall`.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use rust_hdl_core::prelude::{Atom, AtomKind, Block, Probe, simulate};

use crate::verilog::{Style, emit};

/// Calls `drive` to set the inputs before each step. Outputs are compared from step `warm_up` on.
pub(super) fn assert_agrees<B: Block>(
    mut block: B,
    (warm_up, steps): (usize, usize),
    mut drive: impl FnMut(&mut B, usize),
) {
    let modules = emit(&block, Style::default()).unwrap_or_else(|error| panic!("{error}"));
    let top = &modules.last().unwrap().name;

    let mut bench = format!("module bench;\n{}", Ports::of(&block).instance(top));
    bench += "initial begin\n#1;\n";
    for step in 0..steps {
        drive(&mut block, step);
        assert!(simulate(&mut block, 100), "the block did not settle");
        bench += &Ports::of(&block).step(step, step >= warm_up);
    }
    bench += "$display(\"done\");\nend\nendmodule\n";

    let mut folder = tempfile::tempdir().unwrap();
    folder.disable_cleanup(true);
    fs::write(folder.path().join("bench.v"), bench).unwrap();
    for module in &modules {
        fs::write(folder.path().join(module.file_name()), &module.text).unwrap();
    }
    fs::write(
        folder.path().join("files.f"),
        crate::verilog::file_list(&modules),
    )
    .unwrap();
    expect_output(
        folder.path(),
        "verilator --lint-only -Wall -f files.f",
        None,
    );
    expect_output(
        folder.path(),
        "iverilog -g2005 -o bench -c files.f bench.v",
        Some(""),
    );
    expect_output(folder.path(), "vvp -n bench", Some("done"));
    folder.disable_cleanup(false);
}

fn expect_output(folder: &Path, command: &str, expected: Option<&str>) {
    let words: Vec<_> = command.split(' ').collect();
    let output = Command::new(words[0])
        .args(&words[1..])
        .current_dir(folder)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let start: Vec<_> = text.lines().take(40).collect();
    assert!(
        output.status.success() && expected.is_none_or(|expected| text.trim() == expected),
        "`{command}` in {}:\n{}",
        folder.display(),
        start.join("\n")
    );
}

struct Port {
    name: String,
    width: usize,
    is_input: bool,
    value: String,
}

/// The top block's ports and their present values.
#[derive(Default)]
struct Ports {
    depth: usize,
    ports: Vec<Port>,
}

impl Ports {
    fn of(block: &dyn Block) -> Self {
        let mut ports = Self::default();
        block.accept("top", &mut ports);
        ports
    }

    fn instance(&self, module: &str) -> String {
        let mut text = String::new();
        for Port {
            name,
            width,
            is_input,
            ..
        } in &self.ports
        {
            let kind = if *is_input { "reg" } else { "wire" };
            writeln!(text, "{kind} [{}:0] {name};", width - 1).unwrap();
        }
        let pins: Vec<_> = self
            .ports
            .iter()
            .map(|port| format!(".{0}({0})", port.name))
            .collect();
        format!("{text}{module} block ({});\n", pins.join(", "))
    }

    fn step(&self, step: usize, compare: bool) -> String {
        let (mut drives, mut checks) = (String::new(), String::new());
        for Port {
            name,
            is_input,
            value,
            ..
        } in &self.ports
        {
            if *is_input {
                write!(drives, "{name} = {value}; ").unwrap();
            } else if compare {
                let report =
                    format!("$display(\"step {step}: {name} is %h, not {value}\", {name})");
                writeln!(checks, "if ({name} !== {value}) {report};").unwrap();
            }
        }
        format!("{drives}#1;\n{checks}")
    }
}

impl Probe for Ports {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth += 1;
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        if self.depth == 1 && atom.kind().is_parameter() {
            self.ports.push(Port {
                name: name.replace('$', "_"),
                width: atom.bits(),
                is_input: atom.kind() == AtomKind::InputParameter,
                value: format!("{:x}", atom.verilog()),
            });
        }
    }
}
