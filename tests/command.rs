//! Formats, exit statuses, pipes, and the files that the command generates.

mod common;

use common::{command, listed, project_file, pusch, pusch_with, run};

const TYPE_B: &str = "examples/type-b.yaml";
const BATCH_HEADER: &str = "mcs_table,mcs,n_prb,n_symbols,n_dmrs_re_per_prb,x_overhead,layers";

/// The Type B example, after a grant for a row that it does not have.
fn with_a_bad_grant() -> String {
    let bad =
        "grants:\n  - {kind: dci0_1, rnti: 0x4601, sfn: 100, slot: 0, tdra: 5, fdra: 0, mcs: 0}";
    project_file(TYPE_B).replace("grants:", bad)
}

#[test]
fn a_refusal_exits_1_and_the_others_are_printed() {
    let lines = pusch_with("resolve - --format jsonl", with_a_bad_grant())
        .exits(1)
        .says("2 grants, 3 occasions sent, 1 refused")
        .lines();
    assert_eq!(lines[0]["error"]["code"], "invalid_tdra_row");
    assert_eq!(
        listed(&lines[1..], "{grant} {rnti} {mcs_table} {rate_x2048} {tbs}"),
        "1 17921 qam64 1358 640"
    );

    let table = pusch_with("resolve -", with_a_bad_grant()).exits(1).stdout;
    assert!(
        table.contains("refused, invalid_tdra_row") && table.contains("omitted: single_symbol"),
        "{table}"
    );
    let sent = pusch_with(
        "slots - --from 100.0 --to 100.9 --format jsonl",
        with_a_bad_grant(),
    );
    assert_eq!(
        sent.exits(1)
            .says("refused: grant 0: invalid_tdra_row")
            .lines()
            .len(),
        3
    );
}

#[test]
fn csv_has_a_row_for_each_occasion() {
    let text = pusch_with("resolve - --format csv", with_a_bad_grant())
        .exits(1)
        .stdout;
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_reader(text.as_bytes())
            .deserialize()
            .map(Result::unwrap)
            .collect();
    let column = |name: &str| {
        rows.iter()
            .map(|row| row[name].as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(column("error"), ["invalid_tdra_row", "", "", "", "", ""]);
    assert_eq!(column("dmrs"), ["", "8 12", "", "0 4", "6 10", ""]);
}

#[test]
fn unusable_input_exits_2_and_prints_no_result() {
    let misspelt = project_file(TYPE_B).replace("prb_count", "prb_cuont");
    assert_eq!(
        pusch_with("resolve -", misspelt)
            .exits(2)
            .says("did you mean `prb_count`?")
            .stdout,
        ""
    );
    pusch("resolve missing.yaml")
        .exits(2)
        .says("missing.yaml: cannot be opened");
    pusch("resolve examples")
        .exits(2)
        .says("examples: cannot be read");
    pusch_with("resolve -", "cell: {a: [")
        .exits(2)
        .says("not valid YAML or JSON");
    pusch(&format!("slots {TYPE_B} --from 1024.0 --to 0.0"))
        .exits(2)
        .says("SFN from 0 to 1023");
    pusch(&format!("slots {TYPE_B} --from 0.0 --to 0.20"))
        .exits(2)
        .says("20");
    pusch(&format!("slots {TYPE_B}")).exits(2).says("--from");
    pusch(&format!("explain {TYPE_B} --grant 1"))
        .exits(2)
        .says("the scenario has 1 grant");
}

#[test]
fn timing_that_a_ue_cannot_meet_is_a_warning() {
    let at_once = project_file(TYPE_B)
        .replace("k2: 3", "k2: 0")
        .replace("slot: 0", "slot: 3");
    pusch_with("resolve -", at_once)
        .exits(0)
        .says("warning: grant 0: n2: ");
}

#[test]
fn a_scenario_saved_on_windows_gives_the_same_results() {
    let saved = format!("\u{feff}{}", project_file(TYPE_B).replace('\n', "\r\n"));
    let utf16: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        pusch_with("resolve -", utf16).exits(0).stdout,
        pusch(&format!("resolve {TYPE_B}")).stdout
    );
}

#[test]
fn a_closed_pipe_is_quiet() {
    for arguments in [
        "resolve -",
        "explain -",
        "timeline - --svg -",
        "slots - --from 100.0 --to 101.0",
        "schema",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = run(command(arguments).stdout(writer), project_file(TYPE_B));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{arguments}");
    }
}

#[test]
fn one_size() {
    // 156 REs * 24 PRBs * 2 * 679/1024 = 4965.2; 4941.2 rounds to 39 * 128 = 4992.
    assert_eq!(
        pusch("tbs --mcs 9 --prb 24 --symbols 14").exits(0).stdout,
        "4992\n"
    );
    pusch("tbs --mcs 29 --prb 24 --symbols 14")
        .exits(1)
        .says("refused");
    pusch("tbs --mcs 9 --prb 276 --symbols 14")
        .exits(2)
        .says("1..=275");
    pusch("tbs --mcs 9 --prb 24").exits(2).says("--symbols");
}

#[test]
fn a_batch_as_a_spreadsheet_saves_it() {
    // 144 REs * 10 PRBs * 240/1024 = 337.5, quantised to 336.
    let saved = format!(
        "\u{feff}Sizes;;\r\n\r\n{};Qm\r\nTP_QAM64; 0;10;14;24;0;1;1\r\n;;;\r\n",
        BATCH_HEADER.replace(',', ";")
    );
    let expected = format!(
        "{BATCH_HEADER},qm,tbs,base_graph,code_blocks\ntp_qam64,0,10,14,24,0,1,1,336,2,1\n"
    );
    assert_eq!(pusch_with("tbs --batch -", saved).exits(0).stdout, expected);

    let batch = |row| {
        pusch_with(
            "tbs --batch -",
            format!("{BATCH_HEADER}\nqam64,9,24,14,12,0,1\n{row}\n"),
        )
    };
    assert!(
        batch("qam64,29,24,14,12,0,1")
            .exits(1)
            .says("<stdin>:3")
            .stdout
            .ends_with("4992,1,1\nqam64,29,24,14,12,0,1,,,\n")
    );
    assert_eq!(
        batch("qam64,9,24,15,12,0,1")
            .exits(2)
            .says("<stdin>:3: n_symbols: found `15`")
            .stdout,
        ""
    );
}

#[test]
fn an_explanation_has_the_steps_the_clauses_and_the_picture() {
    let text = pusch(&format!("explain {TYPE_B}")).exits(0).stdout;
    for part in [
        "pusch-TimeDomainAllocationListDCI-0-1",
        "TS 38.214 6.1.4.2",
        "632",
        "640",
        "PRB 29-36",
    ] {
        assert!(text.contains(part), "{text}lacks {part}");
    }
    // An earlier grant gives the size, though it is not shown.
    let text = pusch("explain examples/reserved-mcs.yaml --grant 3")
        .exits(0)
        .stdout;
    assert!(text.contains("4224") && !text.contains("grant 2"), "{text}");
    assert!(
        pusch_with("explain - --grant 0", with_a_bad_grant())
            .exits(1)
            .stdout
            .contains("invalid_tdra_row")
    );
}

#[test]
fn the_timeline_shows_each_symbol() {
    let expected = "\
slot       100.0 DCI      100.1          100.2          100.3          100.4          100.5
cell       DDSSSSDDDDDDDD DDDDDDDDDDDDDD DDDDDDDDDDDDDD DDDDDDxxFFUUUU UUUUUUUUUUUUUU DDDDDDDDDDDDDD
nominal                                                       0------1 1-----2------3 3-----
PRB 29-36                                                            o R===R=       o
PRB 4-11                                                        R===R        R===R==
rv                                                              0    2 3     1      0
";
    let text = pusch(&format!("timeline {TYPE_B}")).exits(0).stdout;
    assert!(text.contains(expected), "{text}");
    let range = pusch(&format!("timeline {TYPE_B} --from 100.0 --to 100.9"));
    assert!(range.exits(0).stdout.contains("DDDDDDxxFFUUUU"));
    let far = pusch("timeline examples/ntn-koffset.yaml --grant 1")
        .exits(0)
        .stdout;
    assert!(
        far.contains("1000.0 DCI     1000.1         ... 23.5       23.6"),
        "{far}"
    );
    let range = pusch("timeline examples/events-bundling.yaml --from 0.0 --to 0.9")
        .exits(0)
        .stdout;
    assert!(range.contains("oooooooooooooo ==R"), "{range}");
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let has_colour = |variables: &[(&str, &str)]| {
        run(
            command(&format!("timeline {TYPE_B}")).envs(variables.iter().copied()),
            "",
        )
        .stdout
        .contains('\u{1b}')
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[]) && !has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn each_command_has_examples_and_completions() {
    let script = pusch("completions bash").exits(0).stdout;
    for name in [
        "resolve",
        "slots",
        "explain",
        "timeline",
        "compare",
        "tbs",
        "config",
        "cosim",
        "rtl",
        "vectors",
        "schema",
        "completions",
    ] {
        assert!(
            pusch(&format!("{name} --help"))
                .exits(0)
                .stdout
                .contains(&format!("pusch {name} ")),
            "{name}"
        );
        assert!(script.contains(&format!("pusch,{name})")), "{name}");
    }
}
