//! UPER, through pycrate. `release17.hex` is pycrate's encoding of `release17.asn`.

use super::*;

/// BCCH-BCH-Message: the choice 0, SFN 000000, scs30or120 1, offset 0000, pos3 1, CORESET 0 0001,
/// search space 0010, and three bits of 0.
const MIB: &str = "010890";

fn release17() -> String {
    file("release17.hex").split_whitespace().collect()
}

#[test]
fn without_the_codec_the_message_says_what_to_install() {
    assert!(error_of(&[MIB]).contains("pip install pycrate"));
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn hex_is_read_however_it_is_laid_out() {
    let mut options = with_codec();
    options.asn1_type = Some("cellgroupconfig".into());
    let digits = release17();
    let bytes: Vec<&str> = (0..digits.len())
        .step_by(2)
        .map(|at| &digits[at..at + 2])
        .collect();
    let rows = bytes
        .chunks(16)
        .enumerate()
        .map(|(row, bytes)| format!("{:04x}  {:47}   ..text..\n", 16 * row, bytes.join(" ")));
    let values: Vec<u8> = bytes
        .iter()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect();
    let short: Vec<String> = values.iter().map(|byte| format!("{byte:x}")).collect();
    let layouts = [
        file("release17.hex"),
        bytes.join(":").to_uppercase(),
        format!("0x{}", bytes.join(", 0x")),
        rows.collect(),
        short.join(" "),
        format!(
            "uint8_t pdu[] = {{\n  0x{}, // all\n}};",
            short.join(", 0x")
        ),
        format!("\"\\x{}\";", bytes.join("\\x")),
        format!("pdu = b'{}'", values.escape_ascii()),
    ];
    for layout in layouts.map(String::into_bytes).into_iter().chain([values]) {
        let source = Source::from_dump_bytes("dump", layout.clone());
        assert_eq!(
            over(&mut Dumps::read([source], &options).unwrap(), ""),
            scenario(&file("release17.yaml")),
            "{}",
            layout.escape_ascii()
        );
    }
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn each_line_s_type_is_found_by_trying() {
    let options = with_codec();
    let mut dumps = read_with(&options, &[&format!("{}\n{MIB}\n", release17())]).unwrap();
    let both = over(&mut dumps, "");
    assert_eq!(
        (
            both.ues[0].rnti,
            both.cell.coreset0.unwrap().search_space_zero
        ),
        (0x1234, 2)
    );
    assert_noted(&dumps, "read as CellGroupConfig");
    assert_noted(&dumps, "read as BCCH-BCH-Message");
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn a_container_in_a_text_form_is_decoded() {
    let options = with_codec();
    let log = format!(
        "<RRCReconfiguration><secondaryCellGroup>{}</secondaryCellGroup></RRCReconfiguration>",
        file("release17.hex")
    );
    assert_eq!(
        over(&mut read_with(&options, &[&log]).unwrap(), ""),
        scenario(&file("release17.yaml"))
    );
}

#[test]
#[ignore = "needs pycrate, in PUSCH_PYTHON"]
fn hex_that_is_cut_short_is_refused() {
    let options = with_codec();
    let named = Source::new("x.CellGroupConfig.hex", &release17()[..100]);
    let error = Dumps::read([Ok(named)], &options).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("x.CellGroupConfig.hex:1: does not decode as CellGroupConfig"),
        "{error}"
    );
    assert!(
        read_with(&options, &[&release17()[..100]])
            .unwrap_err()
            .message()
            .contains("--rrc-type")
    );
}
