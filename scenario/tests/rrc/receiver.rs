//! The settings that only receiver parameters need.

use crate::{file, over, read, scenario};

/// An edit of `release17.asn` or `release17.yaml`: what follows a piece of its text.
fn after(text: String, piece: &str, more: &str) -> String {
    assert!(text.contains(piece), "{piece}");
    text.replacen(piece, &format!("{piece} {more}"), 1)
}

const UCI: &str =
    "uci-OnPUSCH setup : { betaOffsets semiStatic : { betaOffsetACK-Index2 9 }, scaling f0p8 },";

#[test]
fn a_dump_gives_what_a_scenario_does() {
    let dmrs = "dmrs-UplinkForPUSCH-MappingTypeA setup : {
        phaseTrackingRS setup : { transformPrecoderDisabled { timeDensity { 1, 5, 20 }, maxNrofPorts n2, ptrs-Power p01 } },
        transformPrecodingDisabled { scramblingID1 77, dmrs-Uplink-r16 enabled },
        transformPrecodingEnabled { nPUSCH-Identity 12, sequenceGroupHopping disabled } },";
    let dump = after(
        file("release17.asn"),
        "txConfig codebook,",
        &format!("dataScramblingIdentityPUSCH 500, {UCI} {dmrs}"),
    );
    let dump = after(dump, "antennaPort 0,", "dmrs-SeqInitialization 1,");
    let keys = "
      dataScramblingIdentityPUSCH: 500
      uci-OnPUSCH: {betaOffsets: {semiStatic: {betaOffsetACK-Index2: 9}}, scaling: f0p8}
      dmrs-UplinkForPUSCH-MappingTypeA:
        phaseTrackingRS: {timeDensity: [1, 5, 20], maxNrofPorts: n2, ptrs-Power: p01}
        transformPrecodingDisabled: {scramblingID1: 77, dmrs-Uplink: enabled}
        transformPrecodingEnabled: {nPUSCH-Identity: 12, sequenceGroupHopping: disabled}";
    let expected = after(file("release17.yaml"), "txConfig: codebook", keys);
    let expected = after(expected, "mcsAndTBS: 6,", "dmrs-SeqInitialization: 1,");
    let read = over(&mut read(&[&dump]).unwrap(), "");
    assert_eq!(read, scenario(&expected));
    assert_eq!(
        read.ues[0].pusch_config.dci0_1.signals[0].scrambling_ids,
        [None, Some(77)]
    );
}

#[test]
fn a_value_that_a_dump_garbles_fails_only_a_receiver() {
    let dump = after(
        file("release17.asn"),
        "txConfig codebook,",
        &UCI.replace("f0p8", "f0p9"),
    );
    let read = over(&mut read(&[&dump]).unwrap(), "cell: {physCellId: 1}");
    let message = read.with_receiver().unwrap_err().to_string();
    assert!(
        message.starts_with("dump:73: ues[0].pusch-Config.uci-OnPUSCH: "),
        "{message}"
    );
    assert!(message.contains("f0p9"), "{message}");
}

#[test]
fn the_limited_buffer_knows_the_bandwidth_parts_that_are_not_active() {
    let dump =
        file("release17.asn").replacen("xOverhead", "rateMatching limitedBufferRM, xOverhead", 1);
    let mut options = crate::without_codec();
    options.active_bwp = Some(0);
    let coding = over(&mut crate::read_with(&options, &[&dump]).unwrap(), "").ues[0].coding;
    assert!(coding.limited_buffer);
    assert_eq!(
        (coding.other_bwps.size, coding.other_bwps.max_rank),
        (Some(162), Some(2))
    );
}

#[test]
fn the_fields_of_a_type_1_grant_name_its_precoder_or_its_resources() {
    let precoding = |config: &str, resources: &str, field: &str| {
        let scenario = scenario(&crate::passed_over::type1(config, resources, field));
        let own = scenario.ues[0].configured_grants[0].reception.precoding[0];
        (own.tpmi, own.srs_resources)
    };
    // TS 38.212 Table 7.3.1.1.2-2 has TPMI 6 of two layers in row 20, and TPMI 4 of one in row 12.
    assert_eq!(
        precoding("maxRank: 4", "4", "precodingAndNumberOfLayers: 20"),
        (6, 0)
    );
    assert_eq!(
        precoding("maxRank: 4", "4", "precodingAndNumberOfLayers: 12"),
        (4, 0)
    );
    // Table -2A has TPMI 13 in row 10.
    let mode_1 = "maxRank: 2, ul-FullPowerTransmission: fullpowerMode1";
    assert_eq!(
        precoding(mode_1, "4", "precodingAndNumberOfLayers: 10"),
        (13, 0)
    );
    // Table -31 has resources 0 and 3 in row 6, and 1 and 2 in row 7.
    let subset = |row| {
        precoding(
            "txConfig: nonCodebook",
            "0, 1, 2, 3",
            &format!("srs-ResourceIndicator: {row}"),
        )
        .1
    };
    assert_eq!([subset(6), subset(7)], [0b1001, 0b0110]);
}
