//! RRC dumps, through the library's public interface.

mod bad_input;
mod forms;
mod hex;
mod losses;
mod merging;
mod passed_over;
mod programs;
mod receiver;
mod samples;
mod settings;
mod ues;

use pusch_scenario::document::Node;
use pusch_scenario::rrc::{Dumps, Options};
use pusch_scenario::{Result, Scenario, Source};

/// One configuration in each text form.
const SMALL: [&str; 5] = [
    "small.srsran.log",
    "small.xer.log",
    "small.asn",
    "small.wireshark.txt",
    "small.tshark.json",
];

fn file(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/rrc/files/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// Options under which no codec is found, whatever is installed.
fn without_codec() -> Options {
    let mut options = Options::default();
    options.python = "no-such-python".into();
    options
}

/// Options with the Python that `PUSCH_PYTHON` names, which must have pycrate.
fn with_codec() -> Options {
    Options::default()
}

fn read_with(options: &Options, texts: &[&str]) -> Result<Dumps> {
    Dumps::read(
        texts.iter().map(|text| Ok(Source::new("dump", *text))),
        options,
    )
}

fn read(texts: &[&str]) -> Result<Dumps> {
    read_with(&without_codec(), texts)
}

fn error_of(texts: &[&str]) -> String {
    read(texts).unwrap_err().to_string()
}

/// The scenario `text` over the dumps.
fn over(dumps: &mut Dumps, text: &str) -> Scenario {
    dumps.scenario(&Source::new("scenario", text)).unwrap()
}

fn scenario(text: &str) -> Scenario {
    Scenario::read(&Source::new("expected", text)).unwrap()
}

/// The RNTI and the `mcs-Table` of each UE.
fn tables(dumps: &Dumps) -> String {
    let brief = |ue: &Node| {
        let rnti = ue.get("rnti").and_then(Node::as_str).unwrap_or("none");
        let rnti = match rnti.strip_prefix("0x") {
            Some(digits) => u16::from_str_radix(digits, 16).unwrap().to_string(),
            None => rnti.to_owned(),
        };
        let table = ue
            .get("pusch-Config")
            .and_then(|config| config.get("mcs-Table")?.as_str());
        format!("{rnti} {}", table.unwrap_or("qam64"))
    };
    let ues: Vec<_> = dumps
        .tree()
        .get("ues")
        .unwrap()
        .items()
        .iter()
        .map(brief)
        .collect();
    ues.join(", ")
}

#[track_caller]
fn assert_noted(dumps: &Dumps, words: &str) {
    let notes = dumps.notes();
    assert!(
        notes.iter().any(|note| note.contains(words)),
        "no `{words}` in {notes:#?}"
    );
}
