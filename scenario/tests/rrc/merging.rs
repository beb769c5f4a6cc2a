//! Messages in order, and a scenario over them.

use pusch_model::{McsTableSetting, ResourceAllocation, Ue};

use super::*;

const SIB1: &str = "{ servingCellConfigCommon { uplinkConfigCommon { initialUplinkBWP {
    genericParameters { locationAndBandwidth 28875, subcarrierSpacing kHz15 } } } } }";

const FULL: &str = "initialUplinkBWP { pusch-Config setup : {
    dmrs-UplinkForPUSCH-MappingTypeA setup : { dmrs-AdditionalPosition pos1 },
    resourceAllocation dynamicSwitch, mcs-Table qam256,
    pusch-TimeDomainAllocationList setup : { { k2 5, mappingType typeA, startSymbolAndLength 27 } } } }";

/// A `CellGroupConfig` with these fields in its `uplinkConfig`.
fn group(uplink: &str) -> String {
    format!(
        "{{ cellGroupId 0, spCellConfig {{ spCellConfigDedicated {{ uplinkConfig {{ {uplink} }} }} }} }}\n"
    )
}

fn pusch(fields: &str) -> String {
    group(&format!(
        "initialUplinkBWP {{ pusch-Config setup : {{ resourceAllocation resourceAllocationType0, {fields} }} }}"
    ))
}

/// An entry of `uplinkBWP-ToAddModList` with 11 PRBs from PRB `id`.
fn part(id: u16) -> String {
    let location = 275 * 10 + id;
    format!(
        "{{ bwp-Id {id}, bwp-Common {{ genericParameters {{ locationAndBandwidth {location}, subcarrierSpacing kHz15 }} }} }}"
    )
}

fn ue_after(messages: &[&str]) -> Ue {
    over(
        &mut read(&[&[SIB1], messages].concat()).unwrap(),
        "ues: [{rnti: 1}]",
    )
    .ues
    .remove(0)
}

fn dci(rnti: u16) -> String {
    format!("{{kind: dci0_1, rnti: {rnti}, sfn: 0, slot: 0, tdra: 0, fdra: 0, mcs: 0}}")
}

#[test]
fn an_absent_field_stays_if_need_m_and_goes_if_need_s() {
    let config = ue_after(&[&group(FULL), &pusch("")]).pusch_config;
    assert_eq!(
        (
            config.tdra_list[0].k2,
            config.dci0_1.dmrs_mapping_a.additional_position
        ),
        (Some(5), 1)
    );
    assert_eq!(config.dci0_1.mcs_table, McsTableSetting::Qam64);
    assert_eq!(config.dci0_1.resource_allocation, ResourceAllocation::Type0);
    assert_eq!(
        ue_after(&[&group(FULL), &group("")]),
        ue_after(&[&group(FULL)])
    );
}

#[test]
fn release_rrc_setup_and_full_config_forget() {
    let released = pusch(
        "pusch-TimeDomainAllocationList release : NULL, dmrs-UplinkForPUSCH-MappingTypeA setup : { }",
    );
    let setup = format!(
        "{{ criticalExtensions rrcSetup : {{ masterCellGroup {} }} }}",
        pusch("")
    );
    let full = format!(
        "{{ nonCriticalExtension {{ masterCellGroup {}, fullConfig true }} }}",
        pusch("")
    );
    for message in [released, setup, full] {
        assert_eq!(
            ue_after(&[&group(FULL), &message]),
            ue_after(&[&pusch("")]),
            "{message}"
        );
    }
}

#[test]
fn the_active_bandwidth_part_is_followed_through_its_list() {
    let start = |messages: &[&str]| ue_after(messages).uplink_bwp.map(|bwp| bwp.start);
    let added = group(&format!(
        "uplinkBWP-ToAddModList {{ {}, {} }}",
        part(1),
        part(2)
    ));
    let switched = group("firstActiveUplinkBWP-Id 2");
    let modified = group("uplinkBWP-ToAddModList { { bwp-Id 2, bwp-Dedicated { } } }");
    assert_eq!(start(&[&added]), None);
    assert_eq!(start(&[&added, &switched, &modified]), Some(2));
    assert_eq!(
        ue_after(&[&group(FULL), &added, &switched])
            .pusch_config
            .tdra_list,
        []
    );
    let released = group("uplinkBWP-ToReleaseList { 2 }");
    assert!(
        error_of(&[&added, &switched, &released]).contains("is 2, but the dumps set up only 0, 1")
    );

    let mut options = without_codec();
    options.active_bwp = Some(1);
    let chosen = read_with(&options, &[SIB1, &added, &switched]).unwrap();
    assert!(
        chosen
            .tree()
            .to_yaml()
            .contains("uplinkBWP: {start: 1, size: 11")
    );
}

#[test]
fn other_cells_and_candidates_are_not_applied() {
    for wrapper in [
        "conditionalReconfiguration-r16",
        "mrdc-SecondaryCellGroupConfig",
    ] {
        let candidate = format!(
            "{{ nonCriticalExtension {{ {wrapper} {{ masterCellGroup {} }} }} }}",
            pusch("")
        );
        assert_eq!(
            ue_after(&[&group(FULL), &candidate]),
            ue_after(&[&group(FULL)])
        );
    }
    let sib19 = "{ sib19-v1700 { ntn-Config-r17 { cellSpecificKoffset-r17 40 },
        ntn-NeighCellConfigList-r17 { { ntn-Config-r17 { cellSpecificKoffset-r17 50 } } } } }";
    assert_eq!(
        over(&mut read(&[sib19, SIB1]).unwrap(), "")
            .cell
            .cell_specific_koffset,
        40
    );
}

#[test]
fn a_second_cell_replaces_the_first_and_says_so() {
    let mut dumps = read(&[SIB1, &SIB1.replace("28875", "6600")]).unwrap();
    assert_eq!(over(&mut dumps, "").cell.initial_uplink_bwp.size, 25);
    assert_noted(&dumps, "the cell's configuration changes");
}

#[test]
fn each_rnti_in_a_log_has_its_own_configuration() {
    let log = format!("c-rnti=0x11: {}c-rnti=0x12: {}", group(FULL), pusch(""));
    let both = over(
        &mut read(&[SIB1, &log]).unwrap(),
        &format!("grants: [{}]", dci(0x13)),
    );
    let rows: Vec<_> = both
        .ues
        .iter()
        .map(|ue| (ue.rnti, ue.pusch_config.tdra_list.len()))
        .collect();
    assert_eq!(rows, [(0x11, 1), (0x12, 0)]);
}

#[test]
fn one_ue_serves_every_rnti_but_that_of_random_access() {
    let text = format!(
        "ues: [{{rnti: 7}}]\ngrants: [{}, {{kind: rar, rnti: 9, sfn: 0, slot: 0, bits: 0}}]",
        dci(8)
    );
    let served = over(&mut read(&[SIB1, &group(FULL)]).unwrap(), &text);
    let rows: Vec<_> = served
        .ues
        .iter()
        .map(|ue| (ue.rnti, ue.pusch_config.tdra_list.len()))
        .collect();
    assert_eq!(rows, [(7, 1), (8, 1)]);
    assert_eq!(
        over(&mut read(&[SIB1]).unwrap(), &text).ues,
        [Ue::new(7), Ue::new(8)]
    );

    let mut named = read(&[SIB1, &format!("rnti=0x11: {}", group(FULL))]).unwrap();
    assert_eq!(over(&mut named, &text).ues[0], served.ues[0]);
    assert_noted(
        &named,
        "has RNTI 0x0011; its configuration also serves 0x0007",
    );
}

#[test]
fn the_scenario_s_own_keys_win() {
    let text = "cell: {initialUplinkBWP: {size: 20}}\nues: [{rnti: 7, pusch-Config: {mcs-Table: qam64LowSE}}]";
    let own = over(&mut read(&[SIB1, &group(FULL)]).unwrap(), text);
    let format = &own.ues[0].pusch_config.dci0_1;
    assert_eq!(own.cell.initial_uplink_bwp.size, 20);
    assert_eq!(
        (format.mcs_table, format.resource_allocation),
        (
            McsTableSetting::Qam64LowSe,
            ResourceAllocation::DynamicSwitch
        )
    );
}

#[test]
fn a_partial_dump_gives_what_it_holds_and_names_the_rest() {
    let dumps = read(&[&group(FULL)]).unwrap();
    assert!(dumps.tree().to_yaml().contains("mcs-Table: qam256"));
    assert_noted(&dumps, "missing: `initialUplinkBWP`");
    assert_noted(&dumps, "missing: `dmrs-TypeA-Position`");
}

#[test]
fn a_printed_cell_group_stands_in_for_its_hex_when_there_is_no_codec() {
    let setup = "c-rnti=0x11: { criticalExtensions rrcSetup : { masterCellGroup '0400'H } }\n";
    for log in [group(FULL) + setup, setup.to_owned() + &group(FULL)] {
        let mut dumps = read(&[SIB1, &log]).unwrap();
        let ue = &over(&mut dumps, "").ues[0];
        assert_eq!((ue.rnti, ue.pusch_config.tdra_list.len()), (0x11, 1));
        assert_noted(&dumps, "printed beside it");
    }
    assert!(error_of(&[&(group(FULL) + setup + setup)]).contains("pip install pycrate"));
}

#[test]
fn a_configured_grant_s_layers_follow_the_sri_without_a_codebook() {
    // With three resources, Table 7.3.1.1.2-30 has {0}, {1}, {2}, {0,1}, {0,2}, {1,2}, {0,1,2}.
    for (indicator, layers) in [(2, 1), (3, 2), (5, 2), (6, 3)] {
        let text = file("release17.asn")
            .replace(" codebook", " nonCodebook")
            .replace("{ 5 }", "{ 5, 6, 7 }")
            .replace(
                "mcsAndTBS",
                &format!("srs-ResourceIndicator {indicator}, mcsAndTBS"),
            );
        assert!(
            read(&[&text])
                .unwrap()
                .tree()
                .to_json()
                .contains(&format!("\"layers\": {layers}"))
        );
    }
}

#[test]
fn a_report_has_no_quantity_unless_a_later_release_gives_it_one() {
    let is_empty = |text: &str| {
        read(&[text])
            .unwrap()
            .tree()
            .to_json()
            .contains("quantity_none")
    };
    let none = file("release17.asn").replace("cri-RSRP : NULL", "none : NULL");
    let later = none.replace(
        "aperiodic-v1720",
        "reportQuantity-r16 cri-SINR-r16 : NULL, aperiodic-v1720",
    );
    assert_eq!((is_empty(&none), is_empty(&later)), (true, false));
}

#[test]
fn a_dump_gives_what_places_a_pdsch_a_pucch_and_a_cp_extension() {
    let ue = ue_after(&["{ cellGroupId 0, spCellConfig { spCellConfigDedicated {
        initialDownlinkBWP { pdsch-Config setup : { minimumSchedulingOffsetK0-r16 setup : { 2 },
            pdsch-TimeDomainAllocationListDCI-1-2-r16 setup : {
                { k0-r16 3, mappingType-r16 typeB, startSymbolAndLength-r16 16 } } } },
        uplinkConfig { initialUplinkBWP {
            pucch-Config setup : { subslotLengthForPUCCH-r16 normalCP-r16 : n7 },
            configuredGrantConfig setup : { cg-DMRS-Configuration { }, resourceAllocation resourceAllocationType1,
                nrofHARQ-Processes 1, repK n1, periodicity sym2,
                cg-StartingOffsets-r16 { cg-StartingFullBW-InsideCOT-r16 { 1, 4 } } } } },
        pdsch-ServingCellConfig setup : { nrofHARQ-ProcessesForPDSCH n16 } } } }"]);
    let config = &ue.downlink.pdsch_config;
    assert_eq!(
        (config.tdra_list_dci1_2[0].k0, config.minimum_k0[0]),
        (3, 2)
    );
    assert_eq!(ue.downlink.harq_processes, 16);
    assert_eq!(ue.pucch_config.subslot_length, Some(7));
    assert_eq!(ue.configured_grants[0].starting_offsets.full_inside, [1, 4]);
}
