//! `compare` and `tbs --batch` never pass on nothing, and drop no column in silence.

mod common;

use common::{Run, command, pusch, pusch_with, run};

const TYPE_A: &str = "examples/type-a.yaml";
const REFUSED: &str = "tests/faults/refused.yaml";
const RANGE: &str = "examples/configured-grant-type1.yaml --from 0.0 --to 0.9";
const BATCH_HEADER: &str = "mcs_table,mcs,n_prb,n_symbols,n_dmrs_re_per_prb,x_overhead,layers";

fn compare(scenario: &str, results: &str) -> Run {
    pusch_with(&format!("compare {scenario} -"), results)
}

fn compare_file(scenario: &str, name: &str) -> Run {
    pusch(&format!("compare {scenario} tests/faults/{name}"))
}

/// The same table in JSON Lines, with no key for a blank cell unless `with_nulls`.
fn as_json(csv: &str, with_nulls: bool) -> String {
    let mut rows = csv.lines().map(|line| line.split(','));
    let names = rows.next().unwrap();
    let member = |(name, cell): (&str, &str)| match cell {
        "" => with_nulls.then(|| format!("{name:?}:null")),
        _ if cell.parse::<u32>().is_ok() => Some(format!("{name:?}:{cell}")),
        _ => Some(format!("{name:?}:{cell:?}")),
    };
    let members = rows.map(|row| Vec::from_iter(names.clone().zip(row).filter_map(member)));
    members
        .map(|row| format!("{{{}}}\n", row.join(",")))
        .collect()
}

/// Compares a table in CSV and in JSON Lines, with and without nulls.
#[track_caller]
fn in_each_form(scenario: &str, csv: &str, status: i32, message: &str) {
    for results in [csv.to_owned(), as_json(csv, true), as_json(csv, false)] {
        let run = compare(scenario, &results);
        let said = run.stdout + &run.stderr;
        assert!(
            run.status == status && said.contains(message),
            "{results}\n{}: {said}",
            run.status
        );
    }
}

fn batch(columns: &str, cells: &str) -> Run {
    let text = format!("{BATCH_HEADER}{columns}\nqam64,4,4,14,12,0,1{cells}\n");
    pusch_with("tbs --batch -", text)
}

#[test]
fn identifying_fields_are_no_result() {
    compare_file(TYPE_A, "only-ids.csv")
        .exits(2)
        .says("no such fields: tbs_bits")
        .says("only-ids.csv: has no value to compare");
    for (scenario, csv) in [
        (
            TYPE_A,
            "grant,rnti,channel,pusch\n0,17921,pusch,0\n1,17922,pusch,0",
        ),
        (REFUSED, "grant,rnti\n0,17921\n1,17922"),
        (RANGE, "sfn,slot,rnti\n0,4,17921\n0,5,17921"),
    ] {
        in_each_form(scenario, csv, 2, "no value to compare");
    }
}

#[test]
fn blank_values_are_no_result() {
    in_each_form(TYPE_A, "grant,n_scid\n0,\n1,NaN", 2, "no value to compare");
    in_each_form(REFUSED, "grant,tbs\n0,\n1,", 2, "no value to compare");
    in_each_form(
        REFUSED,
        "grant,tbs,error\n0,,yes\n1,NaN,",
        0,
        "0 differences",
    );
}

#[test]
fn pythons_nan_is_a_blank() {
    let line = r#"{"a\"NaN\\": 1, "n_scid": NaN, "tbs": 1800}"#;
    compare(TYPE_A, &line.repeat(2))
        .exits(0)
        .says(r#"fields: a\"NaN\\"#);
    compare(TYPE_A, &line.replace("1800", "NaN").repeat(2)).exits(3);
}

#[test]
fn no_row_and_no_known_field_never_pass() {
    for scenario in [TYPE_A, REFUSED, RANGE] {
        for results in ["", "[]", "{}", "tbs\n", "snr\n9\n", "{\"snr\":9}"] {
            let status = compare(&format!("{scenario} --partial"), results).status;
            assert!([2, 3].contains(&status), "{scenario}: {results}");
        }
    }
    let partial = format!("{TYPE_A} --partial");
    in_each_form(
        &partial,
        "grant,tbs\n7,1800",
        3,
        "the scenario has 2 grants",
    );
    let partial = format!("{RANGE} --partial");
    in_each_form(&partial, "sfn,slot,rv\n7,4,0", 3, "no such transmission");
}

#[test]
fn a_key_that_a_line_lacks_is_a_blank_cell() {
    let run = compare_file(TYPE_A, "no-value.jsonl").exits(3);
    assert!(
        run.stdout
            .ends_with(":2: grant 1: tbs: yours none, model `1800`\n")
    );
    in_each_form(
        TYPE_A,
        "grant,tbs,qm\n0,,2\n1,1800,2",
        3,
        "grant 0: tbs: yours none",
    );
    in_each_form(TYPE_A, "grant,tbs\n,1800\n1,1800", 2, "grant: found none");
    let lacks_rv = r#"{"occasions": [{"rv": 0}, {"start": 0}, {"rv": 1}]}"#;
    let run = compare("examples/type-b.yaml", lacks_rv).exits(3);
    assert!(run.stdout.contains("occasion 1: rv: yours none, model `3`"));
    let run = compare(
        TYPE_A,
        "{\"tbs\":1800}\n{\"tbs\":1800,\"occasions\":[{},{},{},{}]}",
    );
    assert!(run.exits(3).stdout.contains("grant 0: occasions: yours 0"));
}

#[test]
fn none_is_no_error() {
    let run = compare_file(REFUSED, "error-none.csv").exits(3);
    assert!(
        run.stdout
            .contains("grant 1: the model refuses it with no_earlier_size")
    );
    for word in ["none", "OK", "false", "0"] {
        let csv = format!("grant,error\n0,no_earlier_size\n1,{word}");
        in_each_form(REFUSED, &csv, 3, "grant 1: the model refuses it");
    }
    compare_file(TYPE_A, "error-none.csv").exits(0);
    in_each_form(
        REFUSED,
        "rnti,error\n17921,yes\n5,yes",
        3,
        "rnti: yours `5`",
    );
}

#[test]
fn a_field_that_is_there_twice_is_refused() {
    compare_file(TYPE_A, "dup-key.jsonl")
        .exits(2)
        .says("dup-key.jsonl:1: the key `tbs` is there twice");
    in_each_form(TYPE_A, "tbs,TBS\n1,1800\n1,1800", 2, "is there twice");
    in_each_form(
        TYPE_A,
        "tbs,snr,snr\n1800,1,2\n1800,1,2",
        2,
        "`snr` is there twice",
    );
    for results in [
        r#"{"occasions": [{"rv": 1, "rv": 0}]}"#,
        r#"{"occasions": [], "occasions": []}"#,
        r#"{"error": {"code": "a", "code": "b"}}"#,
    ] {
        compare(TYPE_A, results).exits(2).says("is there twice");
    }
    batch(",mcs", ",4").exits(2).says("`mcs` is there twice");
}

#[test]
fn what_is_not_compared_is_named() {
    in_each_form(TYPE_A, "tbs,tsb\n1800,1\n1800,1", 0, "no such fields: tsb");
    in_each_form(
        TYPE_A,
        "tbs,layres\n1800,1\n1800,1",
        2,
        "did you mean `layers`?",
    );
    compare(TYPE_A, "tbs,,\n1800,,7\n1800,,7\n")
        .exits(0)
        .says("no such fields: unnamed column 3\n");
    compare(
        &format!("{RANGE} --partial"),
        r#"{"rv": 0, "occasions": [{"rv": 9}]}"#,
    )
    .exits(0)
    .says("no such fields: occasions");
    compare(TYPE_A, r#"{"csi": {}}"#)
        .exits(2)
        .says("csi: found an object");
}

#[test]
fn a_table_above_the_header_is_no_title() {
    let joined = "grant,tbs\n0,1\n\ngrant,tbs,qm\n0,1800,2\n1,1800,2\n";
    compare(TYPE_A, joined)
        .exits(2)
        .says("<stdin>:4: this header follows another, in line 1");
}

#[test]
fn partial_needs_all_of_a_grant_that_is_mentioned() {
    let scenario = "examples/multi-pusch.yaml --partial";
    in_each_form(scenario, "grant,layers\n0,1", 3, "PUSCH 1: is missing");
}

#[test]
fn differences_beyond_the_limit_are_counted() {
    let scenario = "examples/configured-grant-type1.yaml --from 0.0 --to 1.19 --limit 2";
    // Two repetitions every ten slots.
    let run = compare(scenario, "sfn,slot,rv\n0,4,0\n");
    assert_eq!(run.exits(3).says("7 differences").stdout.lines().count(), 2);
}

#[test]
fn a_closed_pipe_hides_no_difference() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    run(
        command(&format!("compare {TYPE_A} -")).stdout(writer),
        "tbs\n1\n1\n",
    )
    .exits(3);
}

/// 4 slots * 156 REs * 4 PRBs * 2 * 308/1024 = 1501.5, quantized to 1488; the next size is 1544.
#[test]
fn a_batch_reads_the_slots() {
    let run = pusch("tbs --batch tests/faults/tbs-slots.csv")
        .exits(0)
        .says("tbs-slots.csv:2: tbs: found `1`, expected 1544");
    let header = format!("{BATCH_HEADER},slots,tbs,base_graph,code_blocks");
    assert_eq!(run.stdout, header + "\nqam64,4,4,14,12,0,1,4,1544,2,1\n");
    batch(",slots", ",3").exits(2).says("slots: found `3`");
    for name in [",slost", ",slots_per_block", ",numberOfSlotsTBoMS"] {
        batch(name, ",4").exits(2).says("did you mean `slots`?");
    }
}

#[test]
fn a_batch_says_that_a_value_is_not_its_mcss() {
    pusch("tbs --batch tests/faults/tbs-qm.csv")
        .exits(0)
        .says("tbs-qm.csv:2: qm: found `8`, expected 2, which MCS 9 of qam64 has")
        .says("tbs-qm.csv:3: qm: found `1`, expected 2, which MCS 9 of qam64 has");
    batch(",rate_x2048", ",308")
        .exits(0)
        .says("rate_x2048: found `308`, expected 616");
    assert_eq!(
        batch(",qm,rate_x2048,tbs", ",2,616,368").exits(0).stderr,
        ""
    );
}

#[test]
fn a_batch_reads_pi2_bpsk() {
    let text = format!("{BATCH_HEADER},qm,pi2_bpsk\ntp_qam64,0,10,14,24,0,1,,yes\n");
    let run = pusch_with("tbs --batch -", text).exits(0);
    assert!(
        run.stdout
            .ends_with("\ntp_qam64,0,10,14,24,0,1,1,true,336,2,1\n")
    );
}

#[test]
fn a_batch_needs_a_row_and_names_what_it_does_not_read() {
    for text in ["", BATCH_HEADER, &format!("{BATCH_HEADER}\n,,,,,,\n# 1\n")] {
        assert_eq!(pusch_with("tbs --batch -", text).exits(2).stdout, "");
    }
    batch(",snr,slot", ",9,3")
        .exits(0)
        .says("no such columns: slot, snr");
}
