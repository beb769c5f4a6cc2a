//! Every function, block and test that a conformance table in the manual names exists.
//!
//! A name is written in backticks, as `item` or with the folders, file or type that hold it before
//! it: `walker::walk`, `Windows::event`. A hardware block is named as its Verilog module is, less
//! the prefix. An item of the host library starts with `host::`.

use std::fs;
use std::path::{Path, PathBuf};

const HEADER: &str = "| clause | rule | in | model | hardware | test |";

const TEST_FOLDERS: [&str; 4] = ["sw-model/tests", "tests", "sim/src", "scenario/tests"];

/// A file, with its path from the project's root.
struct Source {
    path: PathBuf,
    text: String,
}

/// The files below a folder that have this extension.
fn sources(folder: impl AsRef<Path>, extension: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut found = Vec::new();
    for entry in fs::read_dir(root.join(&folder)).unwrap() {
        let path = folder.as_ref().join(entry.unwrap().file_name());
        if root.join(&path).is_dir() {
            found.extend(sources(path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            let text = fs::read_to_string(root.join(&path)).unwrap();
            // A test that needs outside data is a test all the same.
            let lines = text.split_inclusive('\n');
            let text = lines.filter(|line| !line.starts_with("#[ignore")).collect();
            found.push(Source { path, text });
        }
    }
    found
}

impl Source {
    /// Whether these words stand in the file, and not as the start of a longer name.
    fn has(&self, words: &str) -> bool {
        self.text.match_indices(words).any(|(at, _)| {
            !self.text[at + words.len()..].starts_with(|c: char| c == '_' || c.is_alphanumeric())
        })
    }

    /// Whether the file defines `name`, after one of the `keywords`.
    fn defines(&self, name: &str, keywords: &[&str]) -> bool {
        let mut parts = name.rsplit("::");
        let item = parts.next().unwrap_or_default();
        let holds = |parent: &str| {
            self.path.with_extension("").iter().any(|own| own == parent)
                || self.has(&format!("impl {parent}"))
                || self.has(&format!("impl<'a> {parent}"))
        };
        keywords
            .iter()
            .any(|keyword| self.has(&format!("{keyword} {item}")))
            && parts.all(holds)
    }
}

/// What a row may name.
struct Project {
    model: Vec<Source>,
    hardware: Vec<Source>,
    tests: Vec<Source>,
}

impl Project {
    fn read() -> Self {
        Self {
            model: sources("sw-model/src", "rs"),
            hardware: sources("rtl-gen", "rs"),
            tests: TEST_FOLDERS
                .iter()
                .flat_map(|folder| sources(folder, "rs"))
                .collect(),
        }
    }

    fn has_item(files: &[Source], name: &str) -> bool {
        let keywords = ["fn", "const", "struct", "enum"];
        files.iter().any(|file| file.defines(name, &keywords))
    }

    fn has_hardware(&self, name: &str) -> bool {
        if name.starts_with("host::") {
            return Self::has_item(&self.hardware, name);
        }
        let heading = format!("\"module {name}:");
        self.hardware
            .iter()
            .any(|file| file.text.contains(&heading))
    }

    fn has_test(&self, name: &str) -> bool {
        self.tests
            .iter()
            .any(|file| file.defines(name, &["#[test]\nfn", "PUSCH_SHARED_DIR\"]\nfn"]))
    }

    /// What is wrong with a row.
    fn faults(&self, row: &str) -> Vec<String> {
        let cells: Vec<_> = row.trim_matches('|').split('|').map(str::trim).collect();
        let [_, _, place, model, hardware, test] = cells[..] else {
            return vec![format!("{} cells in place of 6", cells.len())];
        };
        let (place, reason) = place.split_once(':').unwrap_or((place, ""));
        let (in_model, in_hardware) = match place {
            "model" => (true, false),
            "hardware" => (false, true),
            "both" => (true, true),
            "neither" if !reason.is_empty() => (false, false),
            _ => return vec!["`in` is not model, hardware, both, or neither: a reason".into()],
        };
        let mut faults = Vec::new();
        let mut check = |column: &str, cell: &str, needed: bool, exists: &dyn Fn(&str) -> bool| {
            let names = || cell.split('`').skip(1).step_by(2);
            if needed && names().next().is_none() {
                faults.push(format!("the {column} column is empty"));
            }
            let unknown = names().filter(|name| !exists(name));
            faults.extend(unknown.map(|name| format!("`{name}` is not in the {column}")));
        };
        check("model", model, in_model, &|name| {
            Self::has_item(&self.model, name)
        });
        check("hardware", hardware, in_hardware, &|name| {
            self.has_hardware(name)
        });
        check("tests", test, in_model || in_hardware, &|name| {
            self.has_test(name)
        });
        faults
    }
}

/// The rows of a page's conformance tables, with their line numbers.
fn rows(page: &str) -> Vec<(usize, &str)> {
    let mut inside = false;
    let mut rows = Vec::new();
    for (number, line) in (1..).zip(page.lines()) {
        inside &= line.starts_with('|');
        if inside && !line.starts_with("| ---") {
            rows.push((number, line));
        }
        inside |= line.starts_with("| clause | rule") && line.ends_with("| test |");
    }
    rows
}

#[test]
fn all_that_the_tables_name_exists() {
    let (project, mut faults) = (Project::read(), Vec::new());
    let pages = sources("docs", "md");
    for page in &pages {
        for (number, row) in rows(&page.text) {
            let place = format!("{}:{number}", page.path.display());
            faults.extend(project.faults(row).iter().map(|f| format!("{place}: {f}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(pages.iter().any(|page| page.text.contains(HEADER)));
}

#[test]
fn a_wrong_row_is_caught() {
    let project = Project::read();
    let good =
        "| 1 | A rule. | both | `indicator::decode_riv` | `riv` | `riv_follows_the_formula` |";
    assert_eq!(
        rows(&format!("{HEADER}\n| --- |\n{good}\n\n| x |")).len(),
        1
    );
    assert_eq!(project.faults(good), [""; 0]);
    for (right, wrong) in [
        ("decode_riv", "decode_ri"),
        ("indicator", "numerology"),
        ("`riv`", "`rival`"),
        ("`riv`", ""),
        ("riv_follows_the_formula", "on_bwp"),
        ("both", "neither"),
    ] {
        let row = good.replace(right, wrong);
        assert_eq!(project.faults(&row).len(), 1, "{row}");
    }
}
