//! Dumps in which a part of a message, or the UE that it belongs to, is easily lost.

mod common;

use common::{Run, command, project_file, pusch, pusch_with, run};

/// The size of the one grant of `grant.yaml`: MCS 9 on 10 PRBs of 132 REs.
fn size_after(dumps: &str, input: impl AsRef<[u8]>) -> (u64, Run) {
    let arguments = format!("resolve tests/faults/grant.yaml --format jsonl --rrc {dumps}");
    let run = pusch_with(&arguments, input).exits(0);
    (run.lines()[0]["tbs"].as_u64().unwrap(), run)
}

/// With qam256, Qm 4 and rate 616/1024 give N_info 3176, which rounds to 3168 and so to this size.
const WITH_QAM256: u64 = 3240;

/// With qam64, Qm 2 and rate 679/1024 give N_info 1750, which rounds to 1744 and so to this size.
const WITH_QAM64: u64 = 1800;

/// The `rnti` and `mcs-Table` of each UE that `config` prints.
fn ues_in(dumps: &str, input: impl AsRef<[u8]>) -> String {
    let run = pusch_with(&format!("config --format json --rrc {dumps}"), input).exits(0);
    let tree: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let brief = |ue: &serde_json::Value| {
        let table = ue["pusch-Config"]["mcs-Table"].as_str();
        format!("{} {}", ue["rnti"], table.unwrap_or("qam64"))
    };
    let ues: Vec<_> = tree["ues"].as_array().unwrap().iter().map(brief).collect();
    ues.join(", ")
}

#[test]
fn the_layers_and_frames_of_one_ue_stay_together() {
    for dump in ["pdcp-reconfiguration.txt", "f1-one-ue.json"] {
        let path = format!("tests/faults/{dump}");
        assert_eq!(size_after(&path, "").0, WITH_QAM256, "{dump}");
        assert_eq!(ues_in(&path, ""), "4660 qam256", "{dump}");
    }
}

#[test]
fn the_phy_lines_of_amarisoft_tell_its_ues_apart() {
    let path = "tests/faults/amarisoft-two-ues.log";
    assert_eq!(size_after(path, "").0, WITH_QAM256);
    assert_eq!(ues_in(path, ""), "4660 qam256, 4661 qam64");
}

#[test]
fn a_log_is_read_after_the_nul_bytes_of_a_rotation() {
    let log = project_file("tests/faults/amarisoft-two-ues.log");
    let hole = "\0".repeat(4096);
    assert_eq!(size_after("-", hole.clone() + &log).0, WITH_QAM256);
    let (first, rest) = log.split_once('\n').unwrap();
    let (size, run) = size_after("-", format!("{first}\n{hole}{rest}"));
    assert_eq!(size, WITH_QAM256);
    run.says("<stdin>:2: NUL bytes stand here");
}

#[test]
#[ignore = "needs tshark"]
fn a_capture_is_read_as_it_is() {
    let path = "tests/faults/f1-one-ue.pcap";
    assert_eq!(size_after(path, "").0, WITH_QAM256);
    let bytes = std::fs::read(path).unwrap();
    let (size, run) = size_after("-", &bytes[..bytes.len() - 9]);
    assert_eq!(size, WITH_QAM64);
    run.says("stops in the middle of a packet");
}

#[test]
fn without_tshark_a_capture_says_what_to_install() {
    let mut config = command("config --rrc tests/faults/f1-one-ue.pcap");
    run(config.env("PUSCH_TSHARK", "no-such-tshark"), "")
        .exits(2)
        .says("apt-get install tshark");
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn hex_in_an_lte_message_or_in_source_code_is_read() {
    for dump in ["endc-lte.hex", "c-string.txt"] {
        assert_eq!(ues_in(&format!("tests/faults/{dump}"), ""), "null qam256");
    }
    let binary = b"\x04\x01\x00\x80\x10\x11\x00\x20\x10";
    assert_eq!(ues_in("-", binary), "null qam256");
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn hex_that_only_adds_a_bearer_leaves_the_ue_as_it_is() {
    let dumps = "tests/faults/c-string.txt tests/faults/rec-no-pusch.hex";
    assert_eq!(ues_in(dumps, ""), "null qam256");
    let dumps = "tests/faults/setup.hex tests/faults/rec-no-pusch.hex";
    assert_eq!(ues_in(dumps, ""), "null qam64");
}

#[test]
fn a_dump_in_place_of_the_scenario_says_what_to_run() {
    for (path, kind) in [
        ("examples/rrc/gnb.log", "a log"),
        ("tests/faults/amarisoft-two-ues.log", "a log"),
        ("tests/faults/pdcp-reconfiguration.txt", "an RRC dump"),
        ("tests/faults/f1-one-ue.json", "an RRC dump"),
        ("scenario/tests/rrc/files/release17.asn", "an RRC dump"),
        ("tests/faults/f1-one-ue.pcap", "a packet capture"),
        ("tests/faults/setup.hex", "a dump in hex"),
        ("scenario/tests/rrc/files/gnb.yml", "a gNB's configuration"),
        ("scenario/tests/rrc/files/gnb.conf", "a gNB's configuration"),
    ] {
        pusch(&format!("resolve {path}"))
            .exits(2)
            .says(&format!("{path}: is {kind}"))
            .says(&format!("`pusch config --rrc {path}`"));
    }
    let faulty = "name: from rrcSetup at 10:41:07\ncell: {size: 51}";
    pusch_with("resolve -", faulty)
        .exits(2)
        .says("<stdin>:2: cell");
}
