//! What a dump lacks, or does not show, is named.

use super::*;

/// Checks that `text`, after a whole message, gives a note with these words on its first line.
#[track_caller]
fn assert_loss(text: &str, words: &str) {
    let whole = "{ cellGroupId 0 }\n";
    let notes = read(&[&format!("{whole}{text}")]).unwrap().notes();
    assert!(
        notes
            .iter()
            .any(|note| note.starts_with("dump:") && note.contains(words)),
        "no `{words}` in {notes:#?}"
    );
}

#[test]
fn a_container_that_is_not_decoded_is_noted() {
    for text in [
        "<F1AP-PDU><RRCContainer>00 01 02</RRCContainer></F1AP-PDU>",
        "F1AP\n  criticality: reject (0)\n  RRCContainer: 000102\n",
        "PDCP-NR (SN=3)\n  Plane: Signalling (1)\n  Signalling Data: 000102\n",
        r#"{"pdcp-nr": {"pdcp-nr.signalling-data": "00:01"}}"#,
    ] {
        assert_loss(text, "ciphered or was not decoded");
    }
    let sib19 = "<F1AP-PDU><cellConfig><sIBtype>19</sIBtype><sIBmessage>00</sIBmessage></cellConfig></F1AP-PDU>";
    assert_loss(sib19, "SIB19 was not decoded");
}

#[test]
fn a_message_that_is_folded_or_unfinished_is_noted() {
    let start =
        "NR RRC\n  DL-DCCH-Message\n    message: c1 (0)\n      c1: rrcReconfiguration (0)\n";
    assert_loss(start, "expand every subtree");
    assert!(error_of(&[start]).contains("expand every subtree"));
    for stop in [
        "[Malformed Packet: NR RRC]",
        "[Packet size limited during capture: NR RRC truncated]",
    ] {
        assert_loss(
            &format!("{start}        rrcReconfiguration\n{stop}"),
            "Wireshark stopped",
        );
    }
    assert_loss(
        "{ rrcReconfiguration : { radioBearerConfig {",
        "cut short or damaged",
    );
}

#[test]
fn a_frame_that_ends_before_its_rrc_is_noted() {
    let short = "[Packet size limited during capture: SCTP truncated]";
    assert_loss(
        &format!("SCTP\n  Chunk: data (0)\n{short}\n"),
        "only in part",
    );
    assert_loss(
        &format!(r#"{{"sctp": {{}}, "_ws.short": "{short}"}}"#),
        "only in part",
    );
    let malformed = "F1AP\n  F1AP-PDU: initiatingMessage (0)\n    value\n[Malformed Packet: F1AP]";
    assert_loss(malformed, "Wireshark stopped");
}

#[test]
fn wireshark_s_text_shows_by_a_late_field_that_it_is_whole() {
    let text =
        "CellGroupConfig\n cellGroupId: 0\n spCellConfig\n  spCellConfigDedicated\n   x: y (0)\n";
    assert_loss(text, "if the text is cut short");
    let whole = read(&[&format!("{text}   tag-Id: 0\n")]).unwrap();
    assert!(!whole.notes().concat().contains("cut short"));
}

#[test]
fn a_message_that_a_log_names_and_does_not_show_is_noted() {
    for line in [
        "[RRC     ] [I] ue=0 c-rnti=0x4601: Tx SRB1 DCCH DL rrcReconfiguration (177 B)\n",
        "10:00:00.300 [RRC] DL 0001 01 DCCH-NR: RRC reconfiguration\n",
    ] {
        assert_loss(line, "does not show its content");
    }
}

#[test]
fn a_part_in_an_unknown_wrapper_is_noted() {
    let part = "{ bwp-Id 1, pusch-Config setup : { resourceAllocation dynamicSwitch } }";
    assert_loss(part, "lies in no message");
}

#[test]
fn a_file_whose_message_configures_nothing_changes_nothing() {
    let bearer = "{ rrcReconfiguration : { criticalExtensions rrcReconfiguration : { radioBearerConfig { } } } }";
    let mut dumps = read(&[&file("small.asn"), bearer]).unwrap();
    assert_eq!(over(&mut dumps, ""), scenario(&file("small.yaml")));
}

#[test]
fn any_change_of_what_a_cell_broadcasts_is_noted() {
    let mib = "{ subCarrierSpacingCommon scs30or120, dmrs-TypeA-Position pos2, \
               pdcch-ConfigSIB1 { controlResourceSetZero 1, searchSpaceZero 2 } }";
    let sib1 = "servingCellConfigCommon { ssb-PositionsInBurst { inOneGroup '80'H } }";
    let sib19 = "{ ntn-Config-r17 { cellSpecificKoffset-r17 40 } }";
    for (first, old, new) in [
        (mib, "pos2", "pos3"),
        (sib1, "80", "40"),
        (sib19, "40", "50"),
    ] {
        let changes = |second: &str| {
            read(&[first, second])
                .unwrap()
                .notes()
                .concat()
                .contains("changes here")
        };
        assert_eq!(
            (changes(first), changes(&first.replace(old, new))),
            (false, true),
            "{first}"
        );
    }
}
