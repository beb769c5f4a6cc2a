//! What each spelling of a scenario means, and what each slip is told.

use pusch_model::{Frequency, SearchSpace, SsbCase, SubcarrierSpacing};
use pusch_scenario::document::parse;
use pusch_scenario::{Scenario, Source};

const EVERY_KEY: &str = include_str!("every_key.yaml");
const BWP: &str = "initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}";
const GRANT: &str = "kind: dci0_1, rnti: 1, sfn: 0, slot: 0, tdra: 0, mcs: 0";

fn read(text: &str) -> Scenario {
    Scenario::read(&Source::new("f", text)).unwrap_or_else(|error| panic!("{error}"))
}

fn message(text: &str) -> String {
    Scenario::read(&Source::new("f", text))
        .expect_err(text)
        .to_string()
}

fn cell(keys: &str) -> String {
    format!("cell: {{{BWP}, {keys}}}")
}

fn ue(keys: &str) -> String {
    format!("cell: {{{BWP}}}\nues:\n- {{rnti: 1, {keys}}}")
}

fn grant(keys: &str) -> String {
    format!("cell: {{{BWP}}}\ngrants:\n- {{{GRANT}, {keys}}}")
}

#[test]
fn what_is_written_reads_back() {
    for scenario in [
        read(EVERY_KEY),
        Scenario::default(),
        read(&cell("frequency_range: fr1, shared_spectrum: true")),
    ] {
        assert_eq!(read(&scenario.to_yaml()), scenario);
        assert_eq!(read(&scenario.to_json()), scenario);
        serde_json::from_str::<serde_json::Value>(&scenario.to_json()).unwrap();
    }
}

#[test]
fn bit_strings_are_first_bit_first() {
    let scenario = read(EVERY_KEY);
    assert_eq!(scenario.cell.ssb.unwrap().positions, 0b101);
    let ue = &scenario.ues[0];
    let pattern = ue.pusch_config.invalid_symbol_pattern.as_ref().unwrap();
    assert!(pattern.symbols[2] && pattern.symbols[13] && !pattern.symbols[11]);
    assert_eq!(pattern.periodicity_and_pattern, [false, true, true, false]);
    assert_eq!(
        ue.configured_grants[1].rrc_grant.as_ref().unwrap().fdra,
        256 + 3
    );
    assert_eq!(ue.configured_grants[1].period_symbols, 3 * 14);

    let grouped =
        "ssb_case: D, ssb-PositionsInBurst: {inOneGroup: \"'C0'H\", groupPresence: 1010 0000}";
    let text =
        format!("cell: {{initialUplinkBWP: {{size: 66, subcarrierSpacing: 120}}, {grouped}}}");
    assert_eq!(read(&text).cell.ssb.unwrap().positions, 0x03_00_03);
}

#[test]
fn the_nesting_of_ts_38_331_equals_the_flat_keys() {
    // 275 * (51 - 1) + 0 = 13750.
    let nested = "
cell:
  physCellId: 1
  downlinkConfigCommon: {frequencyInfoDL: {frequencyBandList: [{freqBandIndicatorNR: 78}], offsetToPointA: 24}}
  uplinkConfigCommon:
    initialUplinkBWP:
      genericParameters: {locationAndBandwidth: 13750, subcarrierSpacing: kHz30}
      rach-ConfigCommon: {setup: {msg3-transformPrecoder: enabled, rach-ConfigGeneric: {msg1-FDM: one}}}
      pusch-ConfigCommon: {setup: {p0-NominalWithGrant: -76}}
  ssb-PositionsInBurst: {inOneGroup: 10000000}
  ssb-PeriodicityServingCell: ms20
  ntn-Config-r17: {cellSpecificKoffset-r17: 9, kmac-r17: 1}
ues:
- rnti: 1
  uplinkConfig:
    initialUplinkBWP:
      pusch-Config: {setup: {MCS_table: QAM256, txConfig: codebook, dmrs-UplinkForPUSCH-MappingTypeA: {release: null}}}
      configuredGrantConfig: {setup: {periodicity: sym40x14, repK: n2, repK-v1710: n12}}";
    let flat = cell(
        "msg3-transformPrecoder: true, ssb_case: C, ssb-PositionsInBurst: {mediumBitmap: '10000000'},
         ssb-periodicityServingCell: 20, cellSpecificKoffset: 9, physCellId: 1",
    ) + "\nues: [{rnti: 0x1, pusch-Config: {mcs-Table: qam256, txConfig: codebook}, configuredGrantConfig: {periodicity: 560, repK: 12}}]";
    assert_eq!(read(nested), read(&flat));
}

#[test]
fn the_case_of_the_blocks_follows_from_the_band() {
    let case = |keys| {
        read(&cell(&format!(
            "ssb-PositionsInBurst: {{shortBitmap: 1000}}, {keys}"
        )))
        .cell
        .ssb
        .map(|ssb| ssb.case)
    };
    assert_eq!(case("band: n3"), Some(SsbCase::A));
    assert_eq!(
        case("band: 66, ssbSubcarrierSpacing: kHz30"),
        Some(SsbCase::B)
    );
    assert_eq!(
        case("band: 41, ssbSubcarrierSpacing: kHz30"),
        Some(SsbCase::C)
    );
    // In paired spectrum they bear on no result.
    assert_eq!(case("duplex: fdd"), None);
}

#[test]
fn a_grant_takes_what_it_needs_from_the_cell_and_the_ue() {
    // Frequency field 0x66 above 12 bits of TDRA 0, MCS 0, TPC and CSI request; 14 on shared spectrum.
    let rar = |keys| {
        read(&(cell(keys) + "\ngrants: [{kind: rar, rnti: 1, sfn: 0, slot: 0, bits: 0x0066000}]"))
            .grants[0]
    };
    assert_eq!(
        rar("shared_spectrum: false").frequency,
        Frequency::Field(0x66)
    );
    assert_eq!(
        rar("channelAccessMode: {dynamic: null}").frequency,
        Frequency::Field(0x66 >> 2)
    );

    assert_eq!(
        read(&grant("fdra: 0, rnti_type: tc")).grants[0].search_space,
        SearchSpace::Coreset0
    );
    let states = "csi-MeasConfig: {aperiodicTriggerStateList: [{associatedReportConfigInfoList: [{reportConfigId: 1}]},
        {associatedReportConfigInfoList: [{reportConfigId: 0}, {reportConfigId: 3}]}]}";
    let request = |value| {
        format!(
            "grants: [{{{GRANT}, fdra: 0, csi_request: {value}}}]\n{}",
            ue(states)
        )
    };
    assert_eq!(read(&request(2)).grants[0].csi_reports, 0b1001);
    assert_eq!(
        message(&request(3)),
        "f:1: grants[0].csi_request: is 3, but the UE's aperiodicTriggerStateList has 2 states"
    );
}

#[test]
fn the_scenarios_keys_win_over_those_beneath() {
    let base = "
cell: {initialUplinkBWP: {start: 5, size: 24, subcarrierSpacing: kHz30}, dmrs-TypeA-Position: pos3}
ues: [{pusch-Config: {mcs-Table: qam256, tp-pi2BPSK: enabled}}]";
    let base = parse(&Source::new("dump", base)).unwrap();
    let over = |text: &str| Scenario::read_over(&Source::new("f", text), Some(&base)).unwrap();

    let scenario = over(
        "cell: {initialUplinkBWP: {locationAndBandwidth: 13750}}\nues: [{rnti: 7, pusch-Config: {mcs-Table: qam64}}]",
    );
    let bwp = &scenario.cell.initial_uplink_bwp;
    assert_eq!(
        (bwp.start, bwp.size, bwp.scs),
        (0, 51, SubcarrierSpacing::KHz30)
    );
    assert_eq!(scenario.cell.dmrs_type_a_position, 3);
    assert_eq!(
        scenario.ues[0].pusch_config,
        read(&ue("pusch-Config: {tp-pi2BPSK: enabled}")).ues[0].pusch_config
    );

    let implied = over(&format!("grants: [{{{GRANT}, fdra: 0}}]"));
    assert!(implied.ues[0].rnti == 1 && implied.ues[0].pusch_config.tp_pi2_bpsk);
}

#[test]
fn each_slip_is_named_with_its_line() {
    let cases = [
        (
            ue("pusch-Config: {mcs-Tabel: qam256}"),
            "f:3: ues[0].pusch-Config: unknown key `mcs-Tabel`; did you mean `mcs-Table`?",
        ),
        (
            ue("pusch-Config: {mcs-Table: qam16}"),
            "f:3: ues[0].pusch-Config.mcs-Table: found `qam16`, expected qam256, qam64LowSE or qam64",
        ),
        (
            ue("pusch-ServingCellConfig: {xOverhead: 5}"),
            "f:3: ues[0].pusch-ServingCellConfig.xOverhead: found `5`, expected xoh0, xoh6, xoh12 or xoh18",
        ),
        (
            ue("pusch-Config: {tp-pi2BPSK: }"),
            "f:3: ues[0].pusch-Config.tp-pi2BPSK: found nothing, expected enabled or disabled",
        ),
        (
            ue("pusch-Config: {dmrs-UplinkForPUSCH-MappingTypeA: {dmrs-TypeEnh-r18: enabled}}"),
            "newer than Release 17",
        ),
        (
            ue("pusch-Config: {mcs-Table: qam256, mcs_table-r16: qam256}"),
            "is given twice; it is also on line 3",
        ),
        (
            ue("half_duplex: no") + "\n- {rnti: 0x0001}",
            "f:4: ues[1].rnti: 0x0001 is also the RNTI of ues[0]",
        ),
        (
            grant("fdra: 0, harq: 32"),
            "f:3: grants[0].harq: found `32`, expected a whole number from 0 to 31",
        ),
        (
            grant("fdra: 0, rv: 4"),
            "f:3: grants[0].rv: found `4`, expected 0 to 3",
        ),
        (
            grant("fdra: 0101"),
            "expected all 32 bits; write fewer with 0b in front",
        ),
        (
            grant("fdra: 1, prb_start: 0"),
            "grants[0].prb_start: cannot be given together with fdra",
        ),
        (grant("prb_start: 0"), "grants[0].prb_count: is missing"),
        (
            grant("harq: 0"),
            "grants[0].fdra: is missing; give it, or prb_start and prb_count",
        ),
        (
            grant("fdra: 0, bits: 0"),
            "grants[0].bits: is only for the kinds rar and fallback_rar",
        ),
        (
            grant("fdra: 0") + "\ngrants: []",
            "f:4: grants: is given twice",
        ),
        (
            cell("duplex: tdd, ssb-PositionsInBurst: {shortBitmap: 1000}"),
            "f:1: cell.ssb_case: is missing",
        ),
        (
            cell("ssb-PositionsInBurst: {mediumBitmap: 1000}"),
            "found `1000`, expected a string of 8 bits",
        ),
        (
            cell("duplex: fdd") + "\nevents: [{kind: release, rnti: 1, sfn: 0, slot: 0, harq: 1}]",
            "events[0].harq: is not for this kind",
        ),
        (
            "cell: {}".to_owned(),
            "f:1: cell.initialUplinkBWP: needs size",
        ),
        ("ues: []".to_owned(), "f:1: cell: is missing"),
        (
            String::new(),
            "f: found nothing, expected the keys of a scenario",
        ),
    ];
    for (text, expected) in cases {
        let message = message(&text);
        assert!(message.contains(expected), "{message}\nlacks\n{expected}");
    }
}

#[test]
fn a_fault_that_the_model_finds_has_a_line_too() {
    let text = "
cell:
  initialUplinkBWP:
    size: 51
    subcarrierSpacing: kHz30
    cyclicPrefix: extended";
    assert!(
        message(text).starts_with("f:6: cell.initialUplinkBWP.cyclicPrefix: "),
        "{}",
        message(text)
    );
}

#[test]
fn downlink_keys_may_be_nested_as_in_rrc() {
    let list =
        "pdsch-TimeDomainAllocationList: [{k0: 40, mappingType: typeA, startSymbolAndLength: 53}]";
    let flat = read(&ue(&format!("pdsch-Config: {{{list}}}")));
    assert_eq!(flat.ues[0].downlink.pdsch_config.tdra_list[0].k0, 40);
    let nested = format!(
        "initialDownlinkBWP: {{pdcch-Config: {{}}, pdsch-Config: {{setup: {{mcs-Table: qam256, {}}}}}}}",
        list.replace("k0:", "k0-r16: 1, k0-v1710:")
    );
    assert_eq!(read(&ue(&nested)), flat);

    let common = format!("pdsch-ConfigCommon: {{{list}}}");
    let nested = format!("downlinkConfigCommon: {{initialDownlinkBWP: {{{common}}}}}");
    assert_eq!(read(&cell(&nested)), read(&cell(&common)));
}
