//! PUCCH, PDSCH and the supplementary uplink, through each command.

mod common;

use std::fmt::Write;

use common::{listed, occasions, project_file, pusch, pusch_with};
use serde_json::Value;

const EXAMPLES: [(&str, &str); 4] = [
    ("pucch-repetition", "--from 0.0 --to 0.19"),
    ("pdsch-timing", "--from 0.0 --to 0.10"),
    ("supplementary-uplink", "--from 0.0 --to 0.11"),
    ("cp-extension", "--from 0.0 --to 0.14"),
];

fn resolve(example: usize) -> Vec<Value> {
    let (name, _) = EXAMPLES[example];
    (pusch(&format!("resolve examples/{name}.yaml --format jsonl")).exits(0)).lines()
}

fn slots(example: usize) -> Vec<Value> {
    let (name, range) = EXAMPLES[example];
    (pusch(&format!(
        "slots examples/{name}.yaml {range} --format jsonl"
    ))
    .exits(0))
    .lines()
}

#[test]
fn pucch_repetition() {
    // Slots 3, 4, 8 and 9 have the numbers 1, 2, 6 and 7, and the odd ones hop [213 9.2.6].
    let ack = &resolve(0)[1];
    assert_eq!(occasions(ack, "{slot} {prb_start}"), "3 50, 4 0, 8 0, 9 50");
    assert_eq!(
        listed([ack], "{channel} {uci} {tbs}"),
        "pucch harq_ack {tbs}"
    );
    assert_eq!(
        listed(&slots(0), "{slot} {grant} {rv}"),
        "3 1 null, 4 1 null, 8 1 null, 9 1 null, 13 2 null, 14 2 null, 19 0 1"
    );
}

#[test]
fn pdsch_timing() {
    let results = resolve(1);
    assert_eq!(occasions(&results[0], "{slot} {start}+{length}"), "0 2+12");
    assert_eq!(
        occasions(&results[1], "{slot} {rv} {omitted}"),
        "2 0 null, 3 2 null, 4 3 uplink, 5 1 null"
    );
    // There are 8 processes by default [214 5.1].
    assert_eq!(
        listed(&results[2..], "{pdsch} {harq} {ndi}"),
        "0 7 1, 1 null 0, 2 0 1"
    );
    assert_eq!(
        listed(&slots(1), "{slot} {channel}"),
        "0 pdsch, 2 pdsch, 3 pdsch, 5 pdsch, 7 pdsch, 8 pusch, 10 pdsch"
    );
}

#[test]
fn supplementary_uplink() {
    assert_eq!(
        listed(&slots(2), "{grant} {slot} {supplementary_uplink}"),
        "0 2 true, 3 9 false, 2 5 true"
    );
}

#[test]
fn cp_extension() {
    // Two symbols of 30 kHz last 71.354 µs; Δ is 61 µs for index 5 and 16 for index 0 [211 5.3.1].
    let sent = slots(3);
    let second_ue = sent.iter().filter(|line| line["rnti"] == 0x4602).take(4);
    assert_eq!(
        listed(second_ue, "{slot} {cp_extension_index} {cp_extension_ns}"),
        "2 5 10354, 2 null null, 7 0 55354, 7 null null"
    );
    let later = pusch("slots examples/cp-extension.yaml --from 0.10 --to 0.14 --format jsonl");
    assert_eq!(later.lines(), sent[8..]);
}

#[test]
fn cosim_prints_what_the_model_does_and_says_what_the_core_never_saw() {
    let run = |command| pusch(&format!("{command} examples/supplementary-uplink.yaml")).exits(0);
    let both = run("cosim").says("2 grants resolved by the model alone");
    assert_eq!(both.stdout, run("resolve").stdout);
}

/// Two UEs in flexible slots, with every channel drawn at random for 40 slots. A third has a PUCCH
/// between two bundled repetitions.
fn random_traffic(seed: u64) -> String {
    let mut text = "
cell:
  initialUplinkBWP: {size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  pdsch-ConfigCommon: {pdsch-TimeDomainAllocationList: [{k0: 1, mappingType: typeA, startSymbolAndLength: 53}]}
  supplementaryUplinkConfig: {initialUplinkBWP: {size: 52, subcarrierSpacing: kHz15}}
ues:
- &first
  rnti: 1
  capabilities: {uplinkTxSwitchingPeriod: n140us}
  uplinkTxSwitching: {uplinkTxSwitchingPeriodLocation: true}
  supplementaryUplink: {}
  pusch-Config:
    dmrs-BundlingPUSCH-Config: {pusch-DMRS-Bundling: enabled, pusch-WindowRestart: enabled}
    pusch-TimeDomainAllocationList: [{mappingType: typeB, startSymbolAndLength: 48}]
    pusch-TimeDomainAllocationListDCI-0-1:
    - {k2: 2, mappingType: typeA, startSymbolAndLength: 83, numberOfRepetitions: n8}
    pusch-RepTypeIndicatorDCI-0-2: pusch-RepTypeB
    pusch-TimeDomainAllocationListDCI-0-2: [{k2: 2, startSymbol: 3, length: 5, numberOfRepetitions: n7}]
  configuredGrantConfig:
    periodicity: sym4x14
    rrc-ConfiguredUplinkGrant: {timeDomainOffset: 1, timeDomainAllocation: 0, frequencyDomainAllocation: 0x169, mcsAndTBS: 4}
- {<<: *first, rnti: 2, uplinkTxSwitching: {uplinkTxSwitchingPeriodLocation: false}}
- {<<: *first, rnti: 3, configuredGrantConfig: null}
grants:
- {rnti: 3, sfn: 0, slot: 0, kind: dci0_1, tdra: 0, prb_start: 0, prb_count: 8, mcs: 4}
- {rnti: 3, sfn: 0, slot: 3, kind: pucch, startingSymbolIndex: 12, nrofSymbols: 2}
"
    .to_owned();
    let mut random = fastrand::Rng::with_seed(seed);
    for slot in 0..40 {
        let pusch = "prb_start: 0, prb_count: 8, mcs: 4, harq: 9";
        let (start, slots) = (random.u8(..13), 1 << random.u8(..3));
        let keys = match random.u8(..8) {
            0 => format!("kind: dci0_1, tdra: 0, {pusch}"),
            1 => format!("kind: dci0_2, tdra: 0, {pusch}"),
            2 => format!("kind: dci0_0, supplementary_uplink: true, tdra: 10, {pusch}"),
            3 | 4 => "kind: dci1_1, tdra: 0".to_owned(),
            _ => format!(
                "kind: pucch, uci: csi, csi_priority: {slot}, startingSymbolIndex: {start}, nrofSymbols: 2, nrofSlots: {slots}"
            ),
        };
        let (rnti, sfn, slot) = (random.u8(1..=2), slot / 20, slot % 20);
        _ = writeln!(text, "- {{rnti: {rnti}, sfn: {sfn}, slot: {slot}, {keys}}}");
    }
    text
}

#[test]
fn the_core_agrees_on_random_traffic() {
    let run = |command| {
        let arguments = format!("{command} - --from 0.0 --to 1.19 --format jsonl");
        pusch_with(&arguments, random_traffic(1)).exits(0)
    };
    let both = run("cosim").says("beyond a limit of the core, no mismatch");
    assert_eq!(both.stdout, run("slots").stdout);
    let notes = both.stderr;
    for cause in [
        "a repeated PUCCH",
        "a PDSCH",
        "switching gap",
        "lies between",
    ] {
        let on_core = |line: &&str| line.contains("the PUSCH of");
        assert!(
            notes
                .lines()
                .filter(on_core)
                .any(|line| line.ends_with(cause)),
            "{cause}: {notes}"
        );
    }
}

#[test]
fn compare_takes_every_channel() {
    for (name, range) in &EXAMPLES[..3] {
        for (model, range) in [("resolve", ""), ("slots", range)] {
            for format in ["jsonl", "csv"] {
                let scenario = format!("examples/{name}.yaml");
                let ours = pusch(&format!("{model} {scenario} {range} --format {format}")).stdout;
                pusch_with(&format!("compare {scenario} - {range}"), ours).exits(0);
            }
        }
    }
    let hop_from_the_first_sent = "grant,slot,prb_start\n1,3,0\n1,4,50\n1,8,50\n1,9,0\n";
    let run = pusch_with(
        "compare examples/pucch-repetition.yaml - --partial",
        hop_from_the_first_sent,
    );
    assert!(
        run.exits(3)
            .stdout
            .contains("prb_start: yours `0`, model `50`")
    );
}

#[test]
fn explain_and_timeline_show_each_channel_in_its_own_slots() {
    let shows = |arguments: &str, text: &str| {
        let printed = pusch(arguments).exits(0).stdout;
        assert!(printed.contains(text), "{printed}lacks\n{text}");
    };
    shows(
        "explain examples/pucch-repetition.yaml --grant 1",
        "slot 0.5, symbols 10 to 13: not counted (downlink)",
    );
    shows(
        "timeline examples/pdsch-timing.yaml --grant 1",
        "========       ========       oooooooo       ========",
    );
    shows(
        "timeline examples/supplementary-uplink.yaml --grant 0",
        "UUUUUUUUUUUUUU UUUUUUUUUUUUUU UUUUUUUUUUUUUU",
    );
    shows(
        "timeline examples/pucch-repetition.yaml --from 0.0 --to 0.19",
        "RNTI 0x4601: PUCCH",
    );
}

#[test]
fn a_slip_is_named() {
    for (example, right, wrong, message) in [
        (0, "kind: pucch", "kind: puch", "kind: found `puch`"),
        (0, "uci: csi", "mcs: 4", "unknown key `mcs`"),
        (0, "nrofSlots: n4", "nrofSlots: n3", "n1, n2, n4 or n8"),
        (1, "rv: 0,", "rv: 4,", "expected 0 to 3"),
        (
            1,
            "rv: 0,",
            "first_symbol: 2, last_symbol: 1,",
            "is before first_symbol",
        ),
        (
            2,
            "Location: false",
            "Location: true",
            "true on exactly one",
        ),
        (
            2,
            "    supplementaryUplink:\n",
            "    supplementaryUplink:\n      configuredGrantConfig: {periodicity: sym2}\n",
            "on the normal uplink only",
        ),
        (3, "[0, 2, 4]", "[7]", "from 0 to 6"),
    ] {
        let text = project_file(&format!("examples/{}.yaml", EXAMPLES[example].0));
        pusch_with("resolve -", text.replace(right, wrong))
            .exits(2)
            .says(message);
    }
}
