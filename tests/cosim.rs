//! `cosim` and `vectors` never pass on nothing, and name each limit of the core that they meet.

mod common;

use common::{Run, listed, project_file, pusch, pusch_with};
use serde_json::{Value, json};

fn scratch(name: &str) -> String {
    format!("{}/cosim-{name}", env!("CARGO_TARGET_TMPDIR"))
}

/// Runs `cosim` on a scenario's text, and gives its JSON report too.
fn cosim(name: &str, flags: &str, scenario: &str) -> (Run, Value) {
    let path = scratch(&format!("{name}.json"));
    _ = std::fs::remove_file(&path);
    let mut command = common::command(&format!("cosim - --format jsonl {flags} --report"));
    let run = common::run(command.arg(&path), scenario);
    let report = std::fs::read_to_string(path).expect(&run.stderr);
    (run, serde_json::from_str(&report).unwrap())
}

/// The model accepts every grant of the scenario, and the core refuses one through this limit.
#[track_caller]
fn assert_refused_through(limit: &str, range: &str, scenario: &str) -> Run {
    let model = if range.is_empty() { "resolve" } else { "slots" };
    pusch_with(&format!("{model} - {range}"), scenario).exits(0);
    let (run, report) = cosim(limit, range, scenario);
    let line = format!("limit {limit}, met 1 time");
    let run = run.exits(1).says(&line).says("beyond a limit of the core");
    assert!(!run.stderr.contains("agree"), "{}", run.stderr);
    assert_eq!(report["limits"][limit], 1);
    assert_eq!([&report["refused"], &report["mismatches"]], [1, 0]);

    let mut vectors = common::command(&format!("vectors - {range} --out"));
    let vectors = common::run(vectors.arg(scratch(limit)), scenario);
    match limit {
        "grants" => vectors.exits(2).says("the dispatcher is full"),
        _ => vectors.exits(0).says(&line),
    };
    run
}

const CELL: &str = "cell: {initialUplinkBWP: {size: 51, subcarrierSpacing: 30}}";
const GRANT: &str = "{kind: dci0_1, rnti: 1, sfn: 0, slot: 0, tdra: 0, fdra: 0, mcs: 3}";

#[test]
fn a_seventeenth_msg3_meets_the_limit_of_contexts() {
    let scenario = project_file("tests/faults/msg3-17.yaml");
    let run = assert_refused_through("msg3_contexts", "", &scenario);
    let message = run.lines()[17]["error"]["message"].to_string();
    assert!(message.contains("raise the parameter `msg3_contexts`"));
}

#[test]
fn a_msg3_size_does_not_follow_its_rnti_into_a_ue() {
    let scenario = project_file("tests/faults/msg3-configure.yaml");
    assert_refused_through("msg3_size", "--from 0.0 --to 1.9", &scenario);
}

#[test]
fn the_core_lacks_a_size_from_the_supplementary_uplink() {
    let scenario = project_file("tests/faults/sul.yaml");
    assert_refused_through("supplementary_size", "", &scenario).says("limit model_only");
}

#[test]
fn an_outdated_size_is_a_mismatch_that_names_its_limit() {
    let first = GRANT.replace("mcs: 3", "mcs: 9");
    let scenario = project_file("tests/faults/sul.yaml");
    let scenario = scenario.replace("grants:", &format!("grants:\n  - {first}"));
    let (run, report) = cosim("outdated", "", &scenario);
    let run = run.exits(3);
    run.says("grant 2, through the limit supplementary_size\n  block.size.tbs: model");
    let limits = json!({"model_only": 1, "supplementary_size": 1});
    assert_eq!(
        (&report["limits"], &report["limited"]),
        (&limits, &json!(2))
    );
}

#[test]
fn what_the_core_does_not_do_is_a_limit() {
    let scenario = |ues: &str| format!("{CELL}\nues: [{ues}]\ngrants: [{GRANT}]");
    let with_spacing =
        |khz| format!("{{rnti: 1, uplinkBWP: {{size: 51, subcarrierSpacing: {khz}}}}}");
    assert_refused_through("numerology", "", &scenario(&with_spacing(480)));
    let two_spacings = scenario(&(with_spacing(15) + ", {rnti: 2}"));
    assert_refused_through("tick_numerology", "--from 0.0 --to 0.3", &two_spacings);
}

#[test]
fn a_full_dispatcher_is_a_limit() {
    let grants = [GRANT; 257].join(",");
    let scenario = format!("{CELL}\nues: [{{rnti: 1}}]\ngrants: [{grants}]");
    assert_refused_through("grants", "--from 0.0 --to 0.0", &scenario)
        .says("raise the parameter `grants`");
}

#[test]
fn with_no_limit_met_they_agree() {
    let (run, report) = cosim("agree", "", &project_file("examples/type-b.yaml"));
    run.exits(0).says("hardware and model agree");
    assert_eq!(listed([&report], "{grants} {limited} {limits}"), "1 0 {}");
}

#[test]
fn a_run_that_would_compare_nothing_is_refused() {
    let out = format!("--out {}", scratch("nothing"));
    for (input, reason) in [
        ("configured-grant-type1.yaml", "need a range of slots"),
        ("pdsch-timing.yaml", "every grant is for a PUCCH, a PDSCH"),
        ("type-b.yaml --from 0.0 --to 0.9", "lies in the range"),
    ] {
        for (command, flags) in [("cosim", ""), ("vectors", &out)] {
            let run = pusch(&format!("{command} examples/{input} {flags}")).exits(2);
            let run = run.says("nothing would be compared").says(reason);
            assert_eq!(run.stdout, "");
        }
    }
    let run = pusch("cosim --random 3 --shard 4/4").exits(2);
    run.says("shard 4/4 gets none of the 3 grants");
}

#[test]
fn a_grant_outside_the_range_is_named() {
    let run = pusch("cosim tests/faults/msg3-configure.yaml --from 0.0 --to 0.1").exits(0);
    run.says("1 grant outside 0.0 to 0.1 had no effect; the first is grant 1");
}

#[test]
fn each_shard_takes_a_share() {
    let run = pusch("cosim --random 1000 --shard 3/4").exits(0);
    run.says("engine: 250 grants");
}
