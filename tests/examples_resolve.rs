//! Each example of scheduled PUSCH gives the values worked from the standard in the comments.

mod common;

use common::{listed, occasions, project_file, pusch, pusch_with};
use serde_json::Value;

const SYMBOLS: &str = "{sfn}.{slot} {start}+{length}";
const PRBS: &str = "{prb_start}+{prb_count}";

fn resolve(example: &str) -> Vec<Value> {
    pusch(&format!("resolve examples/{example}.yaml --format jsonl"))
        .exits(0)
        .lines()
}

/// The occasions of all results, each result's apart from the next by a semicolon.
fn all(results: &[Value], pattern: &str) -> String {
    results
        .iter()
        .map(|result| occasions(result, pattern))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn type_b() {
    // From slot 3 the nominal repetitions are symbols 6-12, 13-19, 20-26 and 27-33. Symbols 6 and 7
    // follow the downlink, slot 4 starts at 14, and slot 5 (from 28) is downlink [214 6.1.2.1].
    let results = resolve("type-b");
    assert_eq!(
        all(&results, SYMBOLS),
        "100.3 8+5, 100.3 13+1, 100.4 0+6, 100.4 6+7, 100.4 13+1"
    );
    assert_eq!(
        all(&results, "{rv} {omitted}"),
        "0 null, 2 single_symbol, 3 null, 1 null, 0 single_symbol"
    );
    // Odd nominal repetitions are 25 PRBs up [214 6.3.2]. Lengths 5 to 7 have DM-RS at 0 and 4.
    assert_eq!(
        all(&results, "{prb_start} {dmrs}"),
        "4 [8,12], 29 [], 29 [0,4], 4 [6,10], 29 []"
    );
    // (84 - 24) REs * 8 PRBs * 2 * 679/1024 = 636.6, quantised to 632.
    assert_eq!(results[0]["tbs"], 640);
}

#[test]
fn type_a() {
    // Slots 4, 9, 14 and 19 are the uplink ones.
    assert_eq!(
        all(&resolve("type-a"), "{slot} {rv} {omitted}"),
        "4 0 null, 5 2 downlink, 6 3 downlink, 7 1 downlink; 4 0 null, 9 2 null, 14 3 null, 19 1 null"
    );
}

#[test]
fn tboms() {
    let results = resolve("tboms");
    assert_eq!(
        all(&results, "{sfn}.{slot} {rv}"),
        "0.4 0, 0.9 0, 0.14 0, 0.19 0, 1.4 2, 1.9 2, 1.14 2, 1.19 2"
    );
    // 4 slots * 132 REs * 4 PRBs * 2 * 308/1024 = 1270.5, quantised to 1264.
    assert_eq!(results[0]["tbs"], 1288);
}

#[test]
fn msg3_repetition() {
    // 10|01: the third count and the second MCS, from slot 0 + K2 2 + delta 3. 01|001: the second of each.
    let results = resolve("msg3-repetition");
    assert_eq!(
        all(&results, "{sfn}.{slot} {rv}"),
        "0.9 0, 0.14 2, 0.19 3, 1.4 1; 2.4 2, 2.9 3"
    );
    assert_eq!(listed(&results, "{mcs}"), "2, 2");
}

#[test]
fn two_step_random_access() {
    // MsgA: slot 1 + 4 + 1, symbol 0 + (6 + 1), PRB 10 + (4 + 1) [213 8.1A]. fallbackRAR: K2 4 + delta 2.
    let results = resolve("two-step-random-access");
    assert_eq!(
        all(&results, &format!("{SYMBOLS} {PRBS}")),
        "10.6 7+6 15+4; 12.6 0+6 0+4"
    );
    // (72 - 24) REs * 4 PRBs * 2 * 251/1024 = 94.1, quantised to 88.
    assert_eq!(listed(&results, "{tbs}"), "88, 88");
}

#[test]
fn msg3_on_another_bandwidth_part() {
    // 74 = 24 * (4 - 1) + 2, and the initial part starts 20 PRBs up [213 8.3].
    assert_eq!(all(&resolve("msg3-active-bwp"), PRBS), "22+4");
}

#[test]
fn reserved_mcs() {
    // 132 REs * 2 * 679/1024 is 1750.5 for 10 PRBs, so 1800. For 24 it is 4201.3: 4177.3 rounds to
    // 4224, and 4224 + 24 is a multiple of 8.
    assert_eq!(
        listed(&resolve("reserved-mcs"), "{tbs} {qm} {base_graph}"),
        "1800 2 2, 1800 2 2, 4224 2 1, 4224 6 1"
    );
}

#[test]
fn csi_on_pusch() {
    // K2 is max(4, 5) for row 0 and max(6, 3) for row 1 [214 6.1.2.1].
    let results = resolve("csi-on-pusch");
    assert_eq!(
        all(&results, "{slot} {csi}"),
        "5 true; 6 true; 2 true, 3 false"
    );
    assert_eq!(listed(&results, "{tbs}"), "null, null, 1800");
}

#[test]
fn multi_pusch() {
    // The first PUSCH takes the top bit, an RV bit of 1 is RV 2, and 16 processes wrap [214 6.1].
    let results = resolve("multi-pusch");
    assert_eq!(
        listed(&results, "{grant} {harq} {ndi}"),
        "0 15 1, 0 0 0, 0 1 1, 1 2 0, 1 null 0, 1 3 0"
    );
    assert_eq!(
        all(&results[..3], &format!("{SYMBOLS} {{rv}}")),
        "0.3 10+4 0; 0.4 0+7 2; 0.4 7+7 0"
    );
    assert_eq!(
        all(&results[3..], "{slot} {omitted}"),
        "4 null; 5 downlink; 9 null"
    );
}

#[test]
fn slot_offsets() {
    // Slot 3 at 15 kHz is slot 6 at 30 kHz. K2 adds 4, and the PUSCH cell's offset takes off 2.
    assert_eq!(all(&resolve("slot-offsets"), "{slot}"), "8; 10");
    let too_soon = project_file("examples/slot-offsets.yaml").replace("tdra: 0", "tdra: 1");
    assert_eq!(
        pusch_with("resolve - --format jsonl", too_soon)
            .exits(1)
            .lines()[1]["error"]["code"],
        "k2_too_small"
    );
}

#[test]
fn timing_warnings() {
    // K2 + Δ = 3 slots leave 28 symbols, and K2 = 1 leaves 10 [213 8.3; 214 6.4].
    pusch("resolve examples/timing-warnings.yaml")
        .exits(0)
        .says("grant 0: msg3_minimum_time: Msg3 starts 28 symbols")
        .says("which is 31\nwarning: grant 2: n2: the PUSCH starts 10 symbols");
}

#[test]
fn ntn_koffset() {
    // 10000 + 6 + 2 + 478 - 10240 = 246, and 10000 + 6 + (478 - 8) - 10240 = 236.
    assert_eq!(all(&resolve("ntn-koffset"), "{sfn}.{slot}"), "24.6; 23.6");
}

#[test]
fn symbols_that_are_invalid_for_type_b() {
    // Block 0 is symbols 2-5. Its CORESET 0 is symbols 0-1 of slots 0 and 1 [213 Tables 13-4, 13-11].
    assert_eq!(all(&resolve("coreset0"), SYMBOLS), "2.0 6+8, 2.1 2+12");
    // The guard of 13 µs takes one more symbol on each side of 2-5.
    assert_eq!(
        all(
            &resolve("half-duplex-redcap"),
            &format!("{SYMBOLS} {{omitted}}")
        ),
        "2.0 0+1 single_symbol, 2.0 7+7 null"
    );
    // Block 1 of case C is symbols 8-11.
    assert_eq!(
        all(&resolve("half-duplex-ca"), SYMBOLS),
        "2.0 0+8, 2.0 12+2"
    );
    // 100 µs reach into the last 3 symbols of 35.7 µs.
    assert_eq!(all(&resolve("idle-periods"), SYMBOLS), "0.3 7+4, 0.4 0+7");
}

#[test]
fn two_srs_sets() {
    // Each set has RV 0 then 2, and the second adds 1 [214 Table 6.1.2.1-3].
    assert_eq!(
        all(&resolve("two-srs-sets"), "{srs_resource_set} {rv}"),
        "0 0, 0 2, 1 1, 1 3"
    );
}

#[test]
fn dmrs_bundling() {
    // Nominal windows are slots 2-5 and 6-9; slots 4-7 are the second hop [214 6.1.7, 6.3.1].
    assert_eq!(
        all(&resolve("dmrs-bundling"), "{slot} {prb_start} {window}"),
        "2 4 0, 3 4 0, 4 29 1, 5 29 1, 6 29 2, 7 29 2, 8 4 3, 9 4 3"
    );
}

#[test]
fn frequency_allocation() {
    // Groups of 4 from common block 3: the first has one PRB. 361 = 51 * 7 + 4. 15 = 14 * 1 + 1, so
    // groups 1 and 2. 74 = 24 * 3 + 2, doubled [214 6.1.2.2].
    assert_eq!(
        all(&resolve("frequency-allocation"), PRBS),
        "0+5; 4+8; 1+8; 4+8"
    );
}

#[test]
fn antenna_ports() {
    // TS 38.212 Table 7.3.1.1.2-12 value 0, and Table 7.3.1.1.2-13 value 8.
    let results = resolve("antenna-ports");
    assert_eq!(
        listed(&results, "{dmrs_ports} {cdm_groups}"),
        "[0] 1, [0,4] 2"
    );
    assert_eq!(all(&results, "{dmrs}"), "[2,11]; [2,3,10,11]");
    // 10 PRBs * 2 * 679/1024 * 156 REs = 2068.8, quantised to 2048; * 120 REs * 2 layers = 3182.8, to 3168.
    assert_eq!(listed(&results, "{tbs}"), "2088, 3240");
}

#[test]
fn interlaces() {
    // Of 51 PRBs, interlace 0 has 11 and each other has 10 [211 4.4.4.6].
    let results = resolve("interlaces");
    assert_eq!(listed(&results, "{interlaces} {mcs}"), "[1] 2, [0,2] 9");
    assert_eq!(all(&results, PRBS), "1+10; 0+21");
}

#[test]
fn at_960_khz() {
    // 630 + 21 - 640 [214 Table 6.1.2.1.1-4].
    assert_eq!(all(&resolve("960-khz"), SYMBOLS), "1.11 0+14");
}
