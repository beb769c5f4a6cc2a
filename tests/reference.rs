//! The command against other implementations' values and 3GPP's printed ones.

mod common;

use common::{assert_states, pusch_with, reference, rows};
use serde_json::{Value, json};

#[test]
#[ignore = "needs the reference data, in PUSCH_SHARED_DIR"]
fn every_case_gives_its_values() {
    let cases = reference("cases.jsonl");
    for case in cases.lines() {
        let case: Value = serde_json::from_str(case).unwrap();
        let refused = case["expect"]
            .as_array()
            .unwrap()
            .iter()
            .any(|result| result["error"] == true);
        let results = pusch_with("resolve - --format jsonl", case["scenario"].to_string())
            .exits(refused.into());
        assert_states(
            &results.lines().into(),
            &case["expect"],
            case["name"].as_str().unwrap(),
        );
    }
}

#[test]
#[ignore = "needs the reference data, in PUSCH_SHARED_DIR"]
fn every_size_matches() {
    for name in ["tbs.csv", "tbs_disputed.csv", "frc.csv"] {
        let text = reference(name);
        let (expected, actual) = (
            rows(&text),
            rows(&pusch_with("tbs --batch -", &text).exits(0).stdout),
        );
        assert_eq!(actual.len(), expected.len(), "{name}");
        for (actual, expected) in actual.iter().zip(&expected) {
            for column in ["qm", "tbs", "base_graph", "code_blocks"] {
                if let Some(stated) = expected.get(column).filter(|stated| !stated.is_empty()) {
                    assert_eq!(&actual[column], stated, "{name}: {column} of {expected:?}");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data, in PUSCH_SHARED_DIR"]
fn every_dmrs_position_matches() {
    let text = reference("dmrs.csv");
    let rows = rows(&text);
    for position in ["2", "3"] {
        let rows: Vec<_> = rows
            .iter()
            .filter(|row| row["type_a_position"] == position)
            .collect();
        let (mut ues, mut grants, mut expected) = (Vec::new(), Vec::new(), Vec::new());
        for (rnti, row) in (1..).zip(&rows) {
            let number = |column: &str| row[column].parse::<u8>().unwrap();
            let mapping = &row["mapping_type"];
            let sliv = pusch_model::encode_sliv(number("start"), number("length"));
            ues.push(json!({"rnti": rnti, "pusch-Config": {
                "pusch-TimeDomainAllocationList": [{"k2": 4, "mappingType": format!("type{mapping}"), "startSymbolAndLength": sliv}],
                format!("dmrs-UplinkForPUSCH-MappingType{mapping}"):
                    {"dmrs-AdditionalPosition": number("additional_position"), "maxLength": number("dmrs_length")},
            }}));
            // One CDM group leaves room for data even in one symbol.
            grants.push(json!({"kind": "dci0_1", "rnti": rnti, "sfn": 0, "slot": 0, "tdra": 0, "fdra": 0, "mcs": 0,
                "cdm_groups": 1, "dmrs_length": number("dmrs_length")}));
            let symbols: Vec<u8> = row["symbols"]
                .split(' ')
                .map(|symbol| symbol.parse().unwrap())
                .collect();
            expected.push(json!({"occasions": [{"dmrs": symbols}]}));
        }
        let cell = json!({"initialUplinkBWP": {"size": 52, "subcarrierSpacing": 15}, "dmrs-TypeA-Position": position});
        let results = pusch_with(
            "resolve - --format jsonl",
            json!({"cell": cell, "ues": ues, "grants": grants}).to_string(),
        );
        assert_states(
            &results.exits(0).lines().into(),
            &expected.into(),
            "dmrs.csv",
        );
    }
}
