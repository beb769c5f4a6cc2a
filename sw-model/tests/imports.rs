//! The model's imports run one way: no two of its folders or top files depend on each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The code of a file, or of all files in a folder, without comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    Regex::new("//.*").unwrap().replace_all(&text, "").into()
}

/// Each path after `prefix`, as its first word and the first word of each item in its braces.
fn paths(code: &str, prefix: &str) -> Vec<Vec<String>> {
    let path = Regex::new(&format!(r"{prefix}(\w*)(?:::)?(\{{[^;]*\}};|\w*)")).unwrap();
    let item = Regex::new(r"(?:^|[{,])\s*(\w+)").unwrap();
    let words = |found: regex::Captures| {
        let items = item.captures_iter(&found[2]).map(|item| item[1].to_owned());
        [found[1].to_owned()].into_iter().chain(items).collect()
    };
    path.captures_iter(code).map(words).collect()
}

/// The modules that each one names, directly or through a re-export of the root.
fn imports() -> Imports {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut modules = BTreeMap::new();
    for entry in fs::read_dir(&source).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        modules.insert(name.to_owned(), code(&path));
    }
    let root = modules.remove("lib").unwrap();
    let mut homes: BTreeMap<_, _> = modules
        .keys()
        .map(|name| (name.clone(), name.clone()))
        .collect();
    let exported = Regex::new(r"pub use (\w+)::([^;]*);").unwrap();
    let word = Regex::new(r"\w+").unwrap();
    for found in exported.captures_iter(&root) {
        for item in word.find_iter(&found[2]) {
            homes
                .entry(item.as_str().to_owned())
                .or_insert(found[1].to_owned());
        }
    }
    assert_eq!(
        root.matches("::*;").count(),
        1,
        "only `config` is re-exported whole"
    );

    let used = |(name, code): (&String, &String)| {
        let firsts = paths(code, "crate::").into_iter().flat_map(|mut path| {
            if path[0].is_empty() {
                path.split_off(1)
            } else {
                path[..1].to_vec()
            }
        });
        let homes = firsts.map(|first| {
            homes
                .get(&first)
                .map_or("config", String::as_str)
                .to_owned()
        });
        (name.clone(), homes.filter(|home| home != name).collect())
    };
    modules.iter().map(used).collect()
}

/// What is left once every module that imports nothing that is left has been taken away.
fn circular(mut left: Imports) -> Imports {
    loop {
        let names: BTreeSet<_> = left.keys().cloned().collect();
        left.retain(|_, used| !used.is_disjoint(&names));
        if left.len() == names.len() {
            return left;
        }
    }
}

#[test]
fn no_modules_import_each_other() {
    let mut imports = imports();
    assert_eq!(circular(imports.clone()), Imports::new());

    assert!(imports["dispatcher"].contains("resolver") && imports["stages"].contains("prepared"));
    imports.get_mut("prepared").unwrap().insert("stages".into());
    assert!(circular(imports).contains_key("prepared"));
}
