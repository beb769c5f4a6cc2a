//! `--receiver`, and `timeline --grid`.

mod common;

use common::{assert_states, listed, project_file, pusch, pusch_with};
use serde_json::json;

const EXAMPLE: &str = "examples/receiver.yaml";

#[test]
fn each_occasion_that_is_sent_gets_its_parameters() {
    // Ten symbols of 72 subcarriers lose 3 to PT-RS in each of 0, 4, 9 and 13: 708 are left, for 984
    // bits with K = 1040. HARQ-ACK gets ⌈4 · 12.625 · 708/1040⌉ = 35, CSI part 1
    // ⌈11 · 6.25 · 708/1040⌉ = 47, and part 2 ⌈31 · 6.25 · 708/1040⌉ = 132.
    let receiver = json!({
        "hop1_prbs": "4-9", "hop2_prbs": "24-29", "hop2_symbol": 7, "c_init_data": 0x4601 * 32768 + 500,
        "dmrs_id": 100, "u": null, "ptrs_symbols": [0, 4, 9, 13], "g_total": 1416, "g_ack": 70, "g_csi1": 94,
        "g_csi2": 264, "g_ulsch": 988, "zc": 104, "k": 1040, "fillers": 40, "tbs_lbrm": 57376, "new_data": true,
    });
    let lines = pusch(&format!("resolve {EXAMPLE} --receiver --format jsonl"))
        .exits(0)
        .lines();
    assert_states(
        &lines[0],
        &json!({"tbs": 984, "occasions": [{"receiver": receiver}]}),
        "",
    );
    let plain = pusch(&format!("resolve {EXAMPLE} --format jsonl")).exits(0);
    assert!(!plain.stdout.contains("receiver"));

    let lines = pusch(&format!(
        "slots {EXAMPLE} --from 0.0 --to 0.19 --receiver --format jsonl"
    ))
    .exits(0)
    .lines();
    let receivers = lines.iter().map(|line| &line["receiver"]);
    assert_eq!(
        listed(receivers, "{n_rnti} {ack_bits}"),
        "17921 4, 20480 0, 20480 2"
    );
}

#[test]
fn compare_reads_back_both_formats_and_finds_a_changed_field() {
    for (command, range) in [("resolve", ""), ("slots", "--from 0.0 --to 0.19")] {
        for format in ["jsonl", "csv"] {
            let ours = pusch(&format!(
                "{command} {EXAMPLE} {range} --receiver --format {format}"
            ))
            .stdout;
            let compare = format!("compare {EXAMPLE} - {range} --receiver");
            let same = pusch_with(&compare, &ours).exits(0);
            assert!(!same.stderr.contains("not compared"), "{}", same.stderr);
            let changed = pusch_with(&compare, ours.replacen("988", "990", 1)).exits(3);
            assert!(
                changed.stdout.contains("g_ulsch: yours `990`, model `988`"),
                "{}",
                changed.stdout
            );
        }
    }
    let compare = format!("compare {EXAMPLE} - --receiver");
    pusch_with(&compare, "grant,zc,ptrs_symbols\n0,104,0 4 9 13\n").exits(0);
    pusch_with(&compare, "grant,c_init_dmrs\n0,1 2 3 4\n").exits(3);
}

#[test]
fn a_bad_setting_fails_only_when_parameters_are_asked_for() {
    let example = project_file(EXAMPLE);
    let dmrs = "ues[0].pusch-Config.dmrs-UplinkForPUSCH-MappingTypeA";
    for (right, wrong, message) in [
        (
            "physCellId: 7",
            "",
            "cell.physCellId: is missing".to_owned(),
        ),
        (
            "physCellId: 7",
            "physCellId: 1008",
            ":8: cell.physCellId: found `1008`".to_owned(),
        ),
        (
            "scramblingID0: 100",
            "scramblingID0: x",
            format!(":20: {dmrs}.transformPrecodingDisabled.scramblingID0: found `x`"),
        ),
        (
            "timeDensity",
            "timeDensty",
            format!(":22: {dmrs}.phaseTrackingRS.transformPrecoderDisabled: unknown key"),
        ),
        (
            "[0, 5, 20]",
            "[9, 5, 20]",
            format!(":22: {dmrs}.phaseTrackingRS.timeDensity: is [9, 5, 20]"),
        ),
        (
            "Index2: 9",
            "Index2: 21",
            "betaOffsetACK-Index2: found `21`".to_owned(),
        ),
    ] {
        let scenario = example.replace(right, wrong);
        let plain = pusch_with("resolve -", &scenario).exits(0);
        assert_eq!(plain.stdout, pusch(&format!("resolve {EXAMPLE}")).stdout);
        pusch_with("resolve - --receiver", &scenario)
            .exits(2)
            .says(&message);
    }
}

#[test]
fn an_occasion_says_why_it_has_no_parameters() {
    let scenario = project_file(EXAMPLE).replace("csi1_bits: 11,", "");
    let run = pusch_with("resolve - --receiver --format jsonl", &scenario).exits(1);
    assert_eq!(
        run.lines()[0]["occasions"][0]["receiver"]["error"]["code"],
        "invalid_uci"
    );
    assert!(
        pusch_with("explain - --receiver", &scenario)
            .exits(1)
            .stdout
            .contains("no receiver parameters, invalid_uci")
    );
    pusch_with("timeline - --grid", &scenario)
        .exits(1)
        .says("invalid_uci");

    let stray = project_file(EXAMPLE).replace("slot: 18", "slot: 17");
    pusch_with("slots - --from 0.0 --to 0.19 --receiver", stray)
        .exits(0)
        .says("meets no PUSCH");
}

#[test]
fn the_grid_has_a_letter_for_each_element() {
    let drawn = pusch(&format!("timeline {EXAMPLE} --grid")).exits(0).stdout;
    let rows = drawn
        .lines()
        .filter_map(|line| line.strip_prefix("symbol "));
    let letters: String = rows.map(|row| &row[2..]).collect();
    let counts = ['A', '1', '2', '=', 'P', 'R'].map(|letter| letters.matches(letter).count());
    assert_eq!(counts, [35, 47, 132, 494, 12, 4 * 36]);
    pusch(&format!("timeline {EXAMPLE} --grid --occasion 1"))
        .exits(2)
        .says("sends 1 occasion");
    let range = pusch(&format!("timeline {EXAMPLE} --grid --from 0.0 --to 0.19")).exits(0);
    assert_eq!(range.stdout.matches("RNTI 0x4601: slot").count(), 3);
}

#[test]
fn the_manual_names_every_field() {
    let header = |flag| {
        pusch(&format!("resolve {EXAMPLE} --format csv {flag}"))
            .stdout
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    let (plain, all, manual) = (
        header(""),
        header("--receiver"),
        project_file("docs/receiver.md"),
    );
    for field in all[plain.len() + 1..].split(',') {
        assert!(
            manual.contains(&format!("`{field}`")),
            "docs/receiver.md lacks {field}"
        );
        assert_eq!(
            all.split(',').filter(|name| *name == field).count(),
            1,
            "{field}"
        );
    }
}
