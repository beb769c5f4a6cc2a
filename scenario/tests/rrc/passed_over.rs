//! A setting that may change a result is read, or named in a note.

use pusch_model::{Pusch, Resolver, SlotTime};

use super::*;

const CELL: &str = "cell: {initialUplinkBWP: {size: 51, subcarrierSpacing: 30}}";

pub(super) fn fault(name: &str) -> String {
    file(&format!("../../../../tests/faults/{name}"))
}

/// What the first grant of the scenario `grants` comes to, over the dump `dump`.
pub(super) fn resolve(grants: &str, dump: &str) -> Pusch {
    let scenario = over(&mut read(&[&fault(dump)]).unwrap(), &fault(grants));
    let mut resolver = Resolver::new(&scenario.cell, &scenario.ues).unwrap();
    resolver
        .resolve(&scenario.grants[0])
        .first()
        .unwrap()
        .clone()
}

#[test]
fn a_bandwidth_part_starts_at_its_carrier() {
    // With groups of 8 PRBs, a part that starts at common resource block 10 has 6 in its first.
    let pusch = resolve("type0-grant.yaml", "carrier-offset.txt");
    assert_eq!(
        (pusch.occasions[0].prb_count, pusch.block.size.unwrap().tbs),
        (6, 1064)
    );

    let mut dumps = read(&[&fault("carrier-offset.txt")]).unwrap();
    let start = |dumps: &mut Dumps, keys| {
        let scenario = over(dumps, &format!("ues: [{{rnti: 1, uplinkBWP: {{{keys}}}}}]"));
        scenario.ues[0].active_bwp(&scenario.cell).start
    };
    // 6327 is 24 PRBs from 2.
    assert_eq!(
        start(
            &mut dumps,
            "locationAndBandwidth: 6327, subcarrierSpacing: 15"
        ),
        12
    );
    assert_eq!(
        start(
            &mut dumps,
            "locationAndBandwidth: 6327, subcarrierSpacing: 30"
        ),
        2
    );
    assert_eq!(
        start(&mut dumps, "start: 2, size: 24, subcarrierSpacing: 15"),
        2
    );

    let uplink = "frequencyInfoUL: {scs-SpecificCarrierList: [{offsetToCarrier: 7, subcarrierSpacing: kHz15}]},
        initialUplinkBWP: {locationAndBandwidth: 6327, subcarrierSpacing: 15}";
    let cell = scenario(&format!(
        "cell: {{{uplink}, supplementaryUplink: {{{uplink}}}}}"
    ))
    .cell;
    assert_eq!(cell.initial_uplink_bwp.start, 9);
    assert_eq!(
        cell.supplementary_uplink.unwrap().initial_uplink_bwp.start,
        9
    );
}

#[test]
fn transform_precoding_has_one_layer() {
    let dump = fault("type1-rank-with-transform-precoding.asn");
    let layers = |dump: &str| {
        let scenario = over(&mut read(&[dump]).unwrap(), "");
        scenario.ues[0].configured_grants[0]
            .rrc_grant
            .as_ref()
            .unwrap()
            .layers
    };
    assert_eq!(layers(&dump), 1);
    let scenario = over(&mut read(&[&dump]).unwrap(), "");
    let slot = SlotTime::new(0, 5);
    let sent = scenario
        .slots(SlotTime::new(0, 0), slot)
        .unwrap()
        .last()
        .unwrap()
        .transmissions;
    assert_eq!(
        (sent[0].occasion.prb_start, sent[0].occasion.prb_count),
        (0, 8)
    );

    let unsaid = dump.replace("transformPrecoder enabled,", "");
    assert_eq!(layers(&unsaid), 2);
    let msg3 = "kHz15 }, rach-ConfigCommon setup : { msg3-transformPrecoder enabled }";
    assert_eq!(layers(&unsaid.replace("kHz15 }", msg3)), 1);
    assert_eq!(
        layers(
            &dump
                .replace("kHz15 }", msg3)
                .replace("Precoder enabled,", "Precoder disabled,")
        ),
        2
    );
}

/// A UE with a Type 1 grant, and four SRS resources of which the set holds `resources`.
pub(crate) fn type1(config: &str, resources: &str, grant: &str) -> String {
    let usage = if config.contains("nonCodebook") {
        "nonCodebook"
    } else {
        "codebook"
    };
    format!(
        "{CELL}
ues:
- rnti: 1
  pusch-Config: {{{config}}}
  srs-Config:
    srs-ResourceSetToAddModList: [{{usage: {usage}, srs-ResourceIdList: [{resources}]}}]
    srs-ResourceToAddModList: [{{srs-ResourceId: 2, nrofSRS-Ports: ports2}}, {{srs-ResourceId: 4, nrofSRS-Ports: ports4}}]
  configuredGrantConfig:
    periodicity: 140
    rrc-ConfiguredUplinkGrant: {{timeDomainOffset: 0, timeDomainAllocation: 0, frequencyDomainAllocation: 0x0, mcsAndTBS: 0, {grant}}}"
    )
}

#[test]
fn every_row_of_each_table_gives_its_rank() {
    const PRECODING: &str = "precodingAndNumberOfLayers";
    const SRI: &str = "srs-ResourceIndicator";
    const MODE_1: &str = "ul-FullPowerTransmission: fullpowerMode1";
    // The layers of each row in TS 38.212 Tables 7.3.1.1.2-2, -2A, -2B, -3, -4, -4A and -31.
    #[rustfmt::skip]
    let tables = [
        ("maxRank: 4".to_owned(), "4", PRECODING, "1111 222222 3 4 11111111 22222222 33 44 1111111111111111 22222222 3333 44"),
        (format!("maxRank: 2, {MODE_1}"), "4", PRECODING, "1111 222222 1 2 111111111 11 2222222"),
        (format!("maxRank: 3, {MODE_1}"), "4", PRECODING, "1111 222222 3 4 1 2 3 111111111 11 2222222 3 44"),
        ("maxRank: 1".to_owned(), "4", PRECODING, "1111 11111111 1111111111111111"),
        ("maxRank: 2".to_owned(), "2", PRECODING, "11 2 1111 22"),
        (format!("maxRank: 2, {MODE_1}"), "2", PRECODING, "11 2 1"),
        ("maxRank: 4".to_owned(), "4, 2", "srs-ResourceIndicator: 1, precodingAndNumberOfLayers", "11 2 1111 22"),
        ("txConfig: nonCodebook".to_owned(), "0, 1", SRI, "11 2"),
        ("txConfig: nonCodebook".to_owned(), "0, 1, 2", SRI, "111 222 3"),
        ("txConfig: nonCodebook".to_owned(), "0, 1, 2, 3", SRI, "1111 222222 3333 4"),
    ];
    for (config, resources, field, ranks) in tables {
        for (row, rank) in ranks.replace(' ', "").bytes().enumerate() {
            let scenario = scenario(&type1(&config, resources, &format!("{field}: {row}")));
            let grant = scenario.ues[0].configured_grants[0]
                .rrc_grant
                .as_ref()
                .unwrap();
            assert_eq!(grant.layers, rank - b'0', "{config}, {field} {row}");
            assert_eq!(scenario.notes(), [""; 0]);
        }
    }
    let reserved = scenario(&type1(
        "txConfig: nonCodebook",
        "0, 1",
        "srs-ResourceIndicator: 3",
    ));
    assert!(reserved.notes()[0].contains("give `layers`"));
}

#[test]
fn a_scenario_notes_what_it_accepts_and_does_not_read() {
    let notes = |keys| {
        scenario(&format!(
            "{CELL}\nues:\n- {{rnti: 1, {keys}}}\n- {{rnti: 2, {keys}}}"
        ))
        .notes()
    };
    for (keys, start) in [
        (
            "firstActiveUplinkBWP-Id: 1",
            "`firstActiveUplinkBWP-Id` is not read; give",
        ),
        (
            "rach-ConfigCommon: {}",
            "`rach-ConfigCommon` is not read; Msg3",
        ),
        (
            "pusch-Config: {maxRank-v1810: 8}",
            "`maxRank-v1810` is of a release after 17",
        ),
        (
            "pusch-Config: {sTx-2Panel: enabled}",
            "`sTx-2Panel` is of a release after 17",
        ),
        (
            "pucch-Config: {format1: {setup: {nrofSlots: n2}}}",
            "`format1` has `nrofSlots`, which is not read",
        ),
        (
            "processingType2Enabled: true",
            "`processingType2Enabled` has `true`",
        ),
    ] {
        let notes = notes(keys);
        assert!(
            notes.len() == 1 && notes[0].starts_with(&format!("expected:3: {start}")),
            "{notes:?}"
        );
    }
    let harmless = "tag-Id: 0, processingType2Enabled: false, pucch-Config: {format1: {}}, rach-ConfigCommon: release";
    assert_eq!(notes(harmless), [""; 0]);
}

#[test]
fn a_dump_notes_what_it_does_not_read() {
    let notes = |fields| {
        let dump = format!("value ServingCellConfig ::= {{ {fields} }}");
        let notes = read(&[&dump]).unwrap().notes().into_iter();
        notes
            .filter(|note| note.contains("not read"))
            .collect::<Vec<_>>()
    };
    for (fields, start) in [
        (
            "uplinkConfg { }",
            "`uplinkConfg` is no field that TS 38.331 has here",
        ),
        (
            "bwp-InactivityTimer ms20",
            "`bwp-InactivityTimer` is not read",
        ),
        (
            "supplementaryUplink { }",
            "`supplementaryUplink` is not read",
        ),
        (
            "pdcch-ServingCellConfig setup : { slotFormatIndicator setup : { sfi-RNTI 1 } }",
            "`pdcch-ServingCellConfig` has",
        ),
        ("tag2-r18 { }", "`tag2-r18` is of a release after 17"),
    ] {
        let notes = notes(fields);
        assert!(
            notes.len() == 1 && notes[0].starts_with(&format!("dump:1: {start}")),
            "{notes:?}"
        );
    }
    assert_eq!(
        notes("tag-Id 0, pdcch-ServingCellConfig setup : { slotFormatIndicator release : NULL }"),
        [""; 0]
    );
}

#[test]
fn a_measurement_gap_is_noted() {
    let dump = "value RRCReconfiguration ::= { measConfig { measGapConfig { gapUE setup : { mgrp ms40 } } },
        masterCellGroup { cellGroupId 0 } }";
    assert_noted(
        &read(&[dump]).unwrap(),
        "dump:1: measurement gaps are not read",
    );
}

#[test]
fn a_large_subcarrier_offset_in_fr2_means_no_coreset_0() {
    let sib1 = "value ServingCellConfigCommonSIB ::= { downlinkConfigCommon { frequencyInfoDL { frequencyBandList { 257 } } },
        uplinkConfigCommon { initialUplinkBWP { genericParameters { locationAndBandwidth 17875, subcarrierSpacing kHz120 } } },
        ssb-PositionsInBurst { inOneGroup '10000000'B, groupPresence '10000000'B } }";
    for (offset, has_one) in [(11, true), (12, false)] {
        let mib = format!(
            "value MIB ::= {{ subCarrierSpacingCommon scs30or120, ssb-SubcarrierOffset {offset}, dmrs-TypeA-Position pos2,
             pdcch-ConfigSIB1 {{ controlResourceSetZero 0, searchSpaceZero 0 }} }}"
        );
        assert_eq!(
            over(&mut read(&[&mib, sib1]).unwrap(), "")
                .cell
                .coreset0
                .is_some(),
            has_one
        );
        let keys = format!(
            "cell: {{ssb-SubcarrierOffset: {offset}, pdcch-ConfigSIB1: {{controlResourceSetZero: 0, searchSpaceZero: 0}}}}"
        );
        assert_eq!(
            over(&mut read(&[sib1]).unwrap(), &keys)
                .cell
                .coreset0
                .is_some(),
            has_one
        );
    }
}

#[test]
fn a_fault_that_is_found_later_has_its_file_and_line() {
    let late = |text: &str, last_slot| {
        let scenario = scenario(text);
        let error = scenario
            .slots(SlotTime::new(0, 0), SlotTime::new(1, last_slot))
            .unwrap_err();
        scenario.locate(error).to_string()
    };
    assert_eq!(
        late(&fault("event-slot.yaml"), 0),
        "expected:3: events[0].slot: is 13; allowed: 0 to 9, since slots are counted at 15 kHz"
    );
    // The range of slots is not in the file.
    assert!(late(CELL, 20).starts_with("to.slot: is 20;"));
}
