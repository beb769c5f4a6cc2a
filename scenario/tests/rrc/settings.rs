//! The configuration files of gNBs.

use super::*;

const ANY_UE: &str = "ues: [{rnti: 1}]";

#[test]
fn openairinterface_s_indices_are_read() {
    let mut dumps = read(&[&file("gnb.conf")]).unwrap();
    let expected = "
cell:
  initialUplinkBWP: {start: 2, size: 24, subcarrierSpacing: kHz30}
  dmrs-TypeA-Position: pos3
  msg3-transformPrecoder: enabled
  ssb_case: C
  ssb-PositionsInBurst: {mediumBitmap: '01100000'}
  ssb-periodicityServingCell: ms40
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms3, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 2, nrofUplinkSymbols: 4}
    pattern2: {dl-UL-TransmissionPeriodicity: ms2, nrofDownlinkSlots: 4}
ues: [{rnti: 1, uplinkBWP: {start: 10, size: 150, subcarrierSpacing: kHz30}, nrofHARQ-ProcessesForPUSCH: 32}]";
    assert_eq!(over(&mut dumps, ANY_UE), scenario(expected));
    assert_noted(&dumps, "derives the TDRA rows");
}

#[test]
fn a_paired_band_has_no_tdd_pattern_whatever_the_file_says() {
    let paired = file("gnb.conf").replace("Band = 48", "Band = 66");
    assert!(!over(&mut read(&[&paired]).unwrap(), "").cell.is_unpaired());
}

#[test]
fn srsran_s_files_lie_over_one_another() {
    let overlay = "ntn: {cell_specific_koffset: 12}\ncells: [{tdd_ul_dl_cfg: {nof_dl_slots: 2}}]";
    let mut dumps = read(&[&file("gnb.yml"), overlay]).unwrap();
    // 40 MHz at 30 kHz is 106 PRBs, and 5 slots are 2.5 ms.
    let expected = "
cell:
  initialUplinkBWP: {size: 106, subcarrierSpacing: kHz30}
  cellSpecificKoffset: 12
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 2, nrofDownlinkSymbols: 9, nrofUplinkSlots: 1}
ues:
  - rnti: 1
    pusch-Config: {mcs-Table: qam64LowSE, dmrs-UplinkForPUSCH-MappingTypeA: {dmrs-AdditionalPosition: pos1}}";
    assert_eq!(over(&mut dumps, ANY_UE), scenario(expected));
    assert_noted(&dumps, "tdd_ul_dl_cfg.nof_ul_symbols 0");
    assert_noted(&dumps, "missing: `ssb-PositionsInBurst`");
}

#[test]
fn an_overlay_adds_to_a_log() {
    let cell = over(
        &mut read(&[&file("small.asn"), "ntn: {cell_specific_koffset: 12}"]).unwrap(),
        "",
    )
    .cell;
    assert_eq!(
        (cell.initial_uplink_bwp.size, cell.cell_specific_koffset),
        (24, 12)
    );
}

#[test]
fn a_bad_setting_is_named_with_its_line() {
    let error = error_of(&[&file("gnb.yml").replace("MHz: 40", "MHz: 41")]);
    assert!(
        error.starts_with("dump:4: channel_bandwidth_MHz: found `41`, expected one of 5, 10,"),
        "{error}"
    );
    let error = error_of(&[&file("gnb.conf").replace("Position = 1", "Position = 2")]);
    assert!(
        error.starts_with("dump:14: ") && error.ends_with("an index, from 0, into pos2, pos3"),
        "{error}"
    );
}
