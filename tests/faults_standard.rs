//! Scenarios that turn on a fine point of the standard. The expected values are worked from the
//! clause that each test names.

mod common;

use common::{Run, listed, occasions, project_file, pusch, pusch_with};

fn resolve(name: &str) -> Run {
    pusch(&format!("resolve tests/faults/{name}.yaml --format jsonl")).exits(0)
}

/// The occasions of each grant, as `pattern`.
fn all_occasions(run: &Run, pattern: &str) -> Vec<String> {
    let results = run.lines();
    results.iter().map(|own| occasions(own, pattern)).collect()
}

/// TS 38.212 6.2.2: 3240 bits are first sent at a rate above 0.67.
#[test]
fn a_retransmission_keeps_its_base_graph() {
    let results = resolve("retransmission-base-graph").lines();
    assert_eq!(
        listed(&results, "{tbs}/{base_graph}"),
        "3240/1, 3240/1, 3240/1"
    );
}

/// TS 38.212 7.3.1.1.2: the field is one hopping bit and a RIV of 12 bits, 958 and then 2124.
#[test]
fn two_offsets_have_one_hopping_bit() {
    let run = resolve("hopping-bits").says("has 2 offsets; with 106 PRBs a UE expects 4");
    let hops = all_occasions(&run, "{prb_start}+{prb_count} {hop2_prb_start}");
    assert_eq!(hops, ["4+10 54", "4+21 24"]);
}

/// TS 38.213 17.2: the cell's block of slot 2.0 is outside the UE's bandwidth part.
#[test]
fn a_half_duplex_ue_yields_to_its_own_blocks_only() {
    let fates = all_occasions(&resolve("redcap-ncd-ssb"), "{sfn}.{slot} {omitted}");
    assert_eq!(fates, ["2.0 null", "4.5 ssb"]);
}

/// TS 38.331 NonCellDefiningSSB: 5 ms after a burst at 5 ms is slot 1.0.
#[test]
fn ssb_time_offset_counts_from_the_cells_burst() {
    let fates = all_occasions(&resolve("ncd-ssb-time-offset"), "{sfn}.{slot} {omitted}");
    assert_eq!(fates, ["1.0 ssb"]);
}

/// TS 38.331 ConfiguredGrantConfig: two processes from 4, but only with the timer [321 5.8.2].
#[test]
fn harq_proc_id_offset_goes_with_the_retransmission_timer() {
    let processes = |scenario: &str| {
        let run = pusch_with("slots - --from 0.0 --to 1.9 --format jsonl", scenario).exits(0);
        listed(&run.lines(), "{harq}")
    };
    let scenario = project_file("tests/faults/harq-procid-offset.yaml");
    assert_eq!(processes(&scenario), "4, 5, 4");
    let untimed = scenario.replace("cg-RetransmissionTimer", "configuredGrantTimer");
    assert_eq!(processes(&untimed), "0, 1, 0");
    assert_eq!(
        processes(&untimed.replace("Offset: 4", "Offset: any")),
        "0, 1, 0"
    );
}

/// TS 38.331 SemiStaticChannelAccessConfigUE: a period ends with slot 5, whose last 100 µs are idle.
#[test]
fn offset_ue_counts_the_smallest_spacing() {
    let symbols = all_occasions(&resolve("offset-ue-spacing"), "{slot}:{start}+{length}");
    assert_eq!(symbols, ["4:0+14, 5:0+11"]);
}

/// TS 38.213 9.
#[test]
fn a_pusch_with_a_report_drops_the_csi_of_a_pucch() {
    pusch("slots tests/faults/csi-overlap.yaml --from 100.0 --to 100.9")
        .exits(0)
        .says("the PUCCH of grant 1 yields to a PUSCH with a report of its own, so its CSI is dropped");
}

/// TS 38.213 11.1.
#[test]
fn a_single_slot_in_the_downlink_is_a_warning() {
    let run = resolve("downlink-slot").says("nothing_sent");
    assert_eq!(all_occasions(&run, "{slot} {omitted}"), ["1 downlink"]);
}
