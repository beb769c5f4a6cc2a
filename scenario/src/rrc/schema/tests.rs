//! The schema against the ASN.1 of TS 38.331 that pycrate is compiled from.

use std::process::Command;

use super::*;

/// Fields that `ServingCellConfigCommon` lacks, or has in another shape, than SIB1 or an early version.
const OF_OTHER_MESSAGES: [&str; 6] = [
    "spCellConfigCommon.supplementaryUplink",
    "spCellConfigCommon.subcarrierSpacing",
    "spCellConfigCommon.discoveryBurstWindowLength-v1700",
    ".inOneGroup",
    ".groupPresence",
    ".frequencyBandList",
];

/// Each path under `path`, whether RRC always sends it, and its kind as `describe.py` prints it.
fn fields(path: String, kind: Type, is_mandatory: bool, all: &mut Vec<(String, bool, String)>) {
    let description = match kind {
        Type::Null => "NULL".to_owned(),
        Type::Integer => "INTEGER".to_owned(),
        Type::Enumerated(names) => names.to_owned(),
        Type::Numbered(prefix, values) => numbered_names(prefix, values),
        Type::Bits(size) => format!("{size} bits"),
        Type::Sequence(inner) | Type::Choice(inner) => {
            for field in inner {
                fields(
                    format!("{path}.{}", field.name),
                    field.kind,
                    field.need == Need::Mandatory,
                    all,
                );
            }
            let is_choice =
                matches!(kind, Type::Choice(_)) || path.contains("ssb-PositionsInBurst");
            if is_choice { "CHOICE" } else { "SEQUENCE" }.to_owned()
        }
        Type::IsArm(_) => "CHOICE".to_owned(),
        Type::List(item) => {
            fields(format!("{path}.item"), *item, false, all);
            "SEQUENCE OF".to_owned()
        }
        Type::SetupRelease(inner) => return fields(format!("{path}.setup"), *inner, false, all),
        Type::FirstBand => String::new(),
    };
    all.push((path, is_mandatory, description));
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn every_name_enumeration_and_size_is_the_standard_s() {
    let python = crate::rrc::Options::default().python;
    let mut all = Vec::new();
    fields("MIB".to_owned(), MIB, false, &mut all);
    fields(
        "CellGroupConfig".to_owned(),
        CELL_GROUP_CONFIG,
        false,
        &mut all,
    );
    all.retain(|(path, ..)| !OF_OTHER_MESSAGES.iter().any(|end| path.ends_with(end)));
    let paths = all.iter().map(|(path, ..)| path);
    let output = Command::new(python)
        .args(["-c", include_str!("describe.py")])
        .args(paths)
        .output()
        .unwrap();
    let standard = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        standard.lines().count(),
        all.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for ((path, is_mandatory, description), line) in all.iter().zip(standard.lines()) {
        let (presence, kind) = line.split_once(' ').unwrap_or_default();
        assert_eq!(description, kind, "{path}");
        assert!(!is_mandatory || presence == "always", "{path} is optional");
    }
}
