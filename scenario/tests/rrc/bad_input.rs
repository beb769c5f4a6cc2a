//! Damaged, oversized and random input.

use pusch_scenario::rrc::MAX_MESSAGE_VALUES;

use super::*;

#[test]
fn a_bad_value_is_named_with_its_line_and_path() {
    let error = error_of(&[&file("small.asn").replace("typeB", "typeC")]);
    assert!(
        error.starts_with("dump:34: CellGroupConfig.spCellConfig."),
        "{error}"
    );
    assert!(
        error.ends_with("List[0].mappingType: found `typeC`, expected one of typeA, typeB"),
        "{error}"
    );
}

#[test]
fn a_dump_that_stops_inside_its_last_list_is_refused() {
    for name in SMALL {
        let text = file(name);
        let error = error_of(&[&text[..text.rfind("mappingType").unwrap()]]);
        assert!(error.contains("cut short"), "{name}: {error}");
    }
    let lost_item = file("small.wireshark.txt").replace("setup: 1 item", "setup: 2 items");
    assert!(error_of(&[&lost_item]).contains("`1 of 2 items`"));
}

#[test]
fn a_file_with_no_message_lists_the_forms() {
    for text in ["", "slot 3 {ok}", "{\"cell\": {}}"] {
        assert!(error_of(&[text]).contains("holds no MIB, SIB1"), "{text}");
    }
}

#[test]
fn limits_are_named() {
    let staircase: String = (1..300)
        .map(|depth| format!("{:depth$}a: b (1)\n", ""))
        .collect();
    for deep in [
        "{".repeat(300),
        format!("{{ {}", "a : ".repeat(300)),
        "<SIB1>".repeat(300),
        staircase,
        format!("gNBs = {}", "(".repeat(300)),
    ] {
        assert!(
            error_of(&[&deep]).contains("deeper than the limit of 200"),
            "{deep}"
        );
    }
    assert!(
        error_of(&[&format!("{{{}", "1,".repeat(MAX_MESSAGE_VALUES))])
            .contains("limit of 1000000 values")
    );
}

/// Cuts, repeats and swaps pieces of each file. Whatever is accepted must also print and read back.
#[test]
fn no_mutation_panics_and_every_error_names_its_file() {
    const PIECES: [&str; 20] = [
        "{",
        "}",
        "[",
        "(",
        "<",
        "</",
        "/>",
        "\"",
        "'",
        ":",
        ",",
        "\n",
        "    ",
        "--",
        "/*",
        "é",
        "-1",
        "99999999999999999999",
        "release",
        "\x1b[",
    ];
    let mut random = fastrand::Rng::with_seed(38_331);
    for name in SMALL
        .into_iter()
        .chain(["release17.asn", "release17.hex", "gnb.conf", "gnb.yml"])
    {
        let original: Vec<char> = file(name).chars().collect();
        let mut refused = 0;
        for _ in 0..300 {
            let mut text = original.clone();
            for _ in 0..random.usize(1..4) {
                let [place, other] = [(); 2].map(|()| {
                    let start = random.usize(..text.len());
                    start..text.len().min(start + random.usize(..40))
                });
                match random.u8(..3) {
                    0 => drop(text.drain(place)),
                    1 => drop(text.splice(
                        place.start..place.start,
                        PIECES[random.usize(..PIECES.len())].chars(),
                    )),
                    _ => drop(text.splice(place, text[other].to_vec())),
                }
            }
            let text = String::from_iter(text);
            match read(&[&text]) {
                Ok(dumps) => {
                    let printed = Source::new("printed", dumps.tree().to_yaml());
                    assert_eq!(
                        &pusch_scenario::document::parse(&printed).unwrap(),
                        dumps.tree(),
                        "{text}"
                    );
                    _ = dumps.check();
                }
                Err(error) => {
                    assert_eq!(error.location().file(), Some("dump"), "{error}\n{text}");
                    refused += 1;
                }
            }
        }
        assert!(refused > 0, "{name}");
    }
}

#[test]
fn what_wireshark_could_not_decode_is_not_passed_over() {
    let text = file("small.wireshark.txt");
    assert!(error_of(&[&(text.clone() + "[Malformed Packet: NR RRC]")]).contains("malformed"));
    let json = file("small.tshark.json").replace("  }}}}}\n]", "  }}, \"_ws.malformed\": {}}}}\n]");
    assert!(error_of(&[&json]).contains("malformed"));
    let unknown = text.replace("availableSlotCounting-r17", "[Expert Info (Note/Undecoded)");
    assert_noted(&read(&[&unknown]).unwrap(), "did not decode all");
}

#[test]
fn a_reserved_coreset_0_is_left_out_with_a_note() {
    // Table 13-1 of TS 38.213, for 15 kHz, reserves index 15.
    let mib = "{ subCarrierSpacingCommon scs15or60, dmrs-TypeA-Position pos2, \
               pdcch-ConfigSIB1 { controlResourceSetZero 15, searchSpaceZero 0 } }";
    let sib1 = file("small.asn")
        .replace("NR 48", "NR 1")
        .replace("kHz30", "kHz15");
    let mut dumps = read(&[mib, &sib1]).unwrap();
    assert_eq!(over(&mut dumps, "").cell.coreset0, None);
    assert_noted(&dumps, "15 is reserved");
}
