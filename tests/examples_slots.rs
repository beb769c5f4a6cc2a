//! Each example of configured grants and events gives the values worked from the standard.

mod common;

use common::{listed, project_file, pusch, pusch_with};
use serde_json::Value;

fn slots(example: &str, from: &str, to: &str) -> Vec<Value> {
    pusch(&format!(
        "slots examples/{example}.yaml --from {from} --to {to} --format jsonl"
    ))
    .exits(0)
    .lines()
}

#[test]
fn type_1() {
    // Periods start in slots 4, 14, 24 and 34; the process is floor(symbol / 140) mod 4 [321 5.4.1].
    let sent = slots("configured-grant-type1", "0.0", "1.19");
    assert_eq!(
        listed(&sent, "{sfn}.{slot} {harq} {rv}"),
        "0.4 0 0, 0.5 0 3, 0.14 1 0, 0.15 1 3, 1.4 2 0, 1.5 2 3, 1.14 3 0, 1.15 3 3"
    );
    // 132 REs * 8 PRBs * 2 * 679/1024 = 1400.4, quantised to 1392. Only RV 0 may start a block.
    assert_eq!(
        listed(&sent[..2], "{channel} {rnti} {grant} {tbs} {may_start}"),
        "pusch 17921 null 1416 true, pusch 17921 null 1416 false"
    );
}

#[test]
fn a_range_wraps_past_sfn_1023() {
    // Slot 20474 is in period 2047, and 2047 mod 4 = 3.
    let sent = slots("configured-grant-type1", "1023.10", "0.4");
    assert_eq!(
        listed(&sent, "{sfn}.{slot} {harq}"),
        "1023.14 3, 1023.15 3, 0.4 0"
    );
}

#[test]
fn type_2() {
    // Every 5 slots from K2 = 4 until the release in slot 16. The retransmission keeps the size.
    assert_eq!(
        listed(
            &slots("configured-grant-type2", "0.0", "1.19"),
            "{slot} {grant} {harq} {rv} {tbs}"
        ),
        "4 null 0 0 1800, 9 null 1 0 1800, 14 null 0 0 1800, 15 1 1 2 1800"
    );
}

#[test]
fn several_for_one_ue() {
    // floor(symbol / 7) mod 2, and floor(symbol / 42) mod 2 + 8.
    assert_eq!(
        listed(
            &slots("configured-grant-several", "0.0", "0.3"),
            "{slot}:{start} {harq}"
        ),
        "0:0 0, 0:7 1, 0:12 8, 1:0 0, 1:7 1, 2:0 0, 2:7 1, 3:0 0, 3:7 1, 3:12 9"
    );
}

#[test]
fn repetition() {
    let sent = slots("configured-grant-repetition", "0.0", "0.9");
    let of = |rnti: u16, pattern| listed(sent.iter().filter(|line| line["rnti"] == rnti), pattern);
    // Symbols 10-16 and 17-23 from slot 2; with 0231 only the first may start [214 6.1.2.3.2].
    assert_eq!(
        of(0x4601, "{slot} {start}+{length} {rv} {may_start}"),
        "2 10+4 0 true, 3 0+3 2 false, 3 3+7 3 false"
    );
    // With 0000 a block may start wherever its two slots do [214 6.1.2.3.3].
    assert_eq!(
        of(0x4602, "{slot} {may_start}"),
        "2 true, 3 false, 4 true, 5 false"
    );
    // Each set has RV 0 then 2, and the second adds 2.
    assert_eq!(
        of(0x4603, "{srs_resource_set} {rv} {may_start}"),
        "0 0 true, 1 2 false, 0 2 false, 1 0 false"
    );
}

#[test]
fn several_candidates_in_a_period() {
    let sent = slots("configured-grant-shared-spectrum", "0.0", "0.9");
    assert_eq!(
        listed(&sent, "{slot}:{start} {ue_selects}"),
        "3:0 true, 3:7 true, 4:0 true, 4:7 true"
    );
}

#[test]
fn events_break_windows() {
    // Slot 4 had RV 3 [214 6.1.7].
    assert_eq!(
        listed(
            &slots("events-bundling", "0.0", "0.9"),
            "{slot} {rv} {window}"
        ),
        "2 0 0, 3 2 0, 5 1 1, 6 0 1, 7 2 2, 8 3 2, 9 1 2"
    );
    let no_restart =
        project_file("examples/events-bundling.yaml").replace(", pusch-WindowRestart: enabled", "");
    let sent = pusch_with("slots - --from 0.0 --to 0.9 --format jsonl", no_restart)
        .exits(0)
        .lines();
    assert_eq!(
        listed(&sent, "{window}"),
        "0, 0, null, null, null, null, null"
    );
}

#[test]
fn events_end_bundles() {
    // The DFI ends with symbol 0 of slot 3, and slot 4 starts 13 symbols later, past N2 = 12 [214 6.1].
    assert_eq!(
        listed(
            &slots("events-configured-grant", "0.0", "3.19"),
            "{sfn}.{slot} {grant}"
        ),
        "0.0 null, 0.1 null, 0.2 null, 0.3 null, 1.0 null, 1.1 null, 1.2 0, 2.0 null, 3.0 null, 3.15 null"
    );
}

#[test]
fn what_lies_outside_the_range_is_reported() {
    pusch("slots examples/events-bundling.yaml --from 0.1 --to 0.5")
        .exits(0)
        .says("1 grant outside 0.1 to 0.5 had no effect")
        .says("the first is event 1");
}
