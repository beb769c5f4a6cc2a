use pusch_model::SubcarrierSpacing::{KHz15, KHz30, KHz120};
use pusch_model::{
    Bwp, CaSlotOffset, ConfiguredGrant, CsiReportConfig, Frequency, Grant, GrantKind, MappingType,
    RrcGrant, SlotTime, Ssb, SsbCase, TddCommon, TddPattern, TddSlot, TdraAllocation, TdraRow,
};

use super::*;
use crate::layout::{Lists, Region, Timing};
use pusch_hdl::Record;

fn host(cell: &Cell) -> Host {
    Host::new(&Parameters::default(), cell).unwrap().0
}

fn written(writes: &[Write], region: Region) -> Vec<Write> {
    let in_region =
        |write: &&Write| (region.address(0)..region.address(65_536 - 1)).contains(&write.address);
    writes.iter().filter(in_region).copied().collect()
}

/// Ten flexible slots in 5 ms at 30 kHz.
fn tdd_cell() -> Cell {
    let mut cell = Cell::new(Bwp::new(0, 51, KHz30));
    cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(5000, (0, 0), (0, 0))));
    cell
}

fn ue_with_downlink_slot(rnti: u16, slot: u16) -> Ue {
    let mut ue = Ue::new(rnti);
    ue.tdd_dedicated = vec![TddSlot::new(slot, 14, 0)];
    ue
}

fn type1(index: u8, period_symbols: u32, offset: u16) -> ConfiguredGrant {
    let mut grant = ConfiguredGrant::default();
    (grant.index, grant.period_symbols) = (index, period_symbols);
    grant
        .rrc_grant
        .insert(RrcGrant::default())
        .time_domain_offset = offset;
    grant
}

#[test]
fn a_context_is_disabled_first_and_enabled_last() {
    let writes = host(&Cell::default())
        .configure(&Ue::new(1))
        .unwrap()
        .writes;
    let (first, last) = (writes[0], writes[writes.len() - 1]);
    assert_eq!((first.address, first.word), (Region::Lists.address(0), 0));
    assert_eq!(last.address, first.address);
    assert!(Lists::from_words(&[last.word]).enabled);
}

#[test]
fn equal_profiles_are_written_once_and_freed_on_release() {
    let mut host = host(&tdd_cell());
    // Msg3 holds one of the 8 profiles. A profile at 30 kHz is 40 slots.
    for slot in 0..7 {
        let update = host
            .configure(&ue_with_downlink_slot(slot + 1, slot))
            .unwrap();
        assert_eq!(written(&update.writes, Region::TddMap).len(), 40);
    }
    let twin = host.configure(&ue_with_downlink_slot(20, 6)).unwrap();
    assert_eq!(written(&twin.writes, Region::TddMap), []);

    let ninth = ue_with_downlink_slot(21, 7);
    let error = host.configure(&ninth).unwrap_err();
    assert!(
        error.to_string().contains("`tdd_profiles` from 8"),
        "{error}"
    );
    assert_eq!(host.context(21), None);
    host.release(7);
    assert!(
        host.configure(&ninth).is_err(),
        "UE 20 still uses that profile"
    );
    host.release(20);
    assert!(host.configure(&ninth).is_ok());
}

#[test]
fn what_does_not_fit_names_its_parameter_or_limit() {
    let refusal = |cell: &Cell, parameters: Parameters, change: &dyn Fn(&mut Ue)| {
        let mut host = Host::new(&parameters, cell).unwrap().0;
        host.configure(&Ue::new(1)).unwrap();
        let mut ue = Ue::new(2);
        change(&mut ue);
        let error = host.configure(&ue).unwrap_err();
        assert!(error.is_beyond_hardware(), "{error}");
        error.to_string()
    };
    let (cell, default) = (Cell::default(), Parameters::default());
    assert!(refusal(&cell, Parameters { ues: 1, ..default }, &|_| ()).contains("`ues` from 1"));

    let row = TdraRow::new(None, TdraAllocation::type_a(MappingType::A, 27));
    let rows = |ue: &mut Ue| ue.pusch_config.dci0_1.tdra_list = vec![row.clone(); 17];
    assert!(
        refusal(
            &cell,
            Parameters {
                allocations: 16,
                ..default
            },
            &rows
        )
        .contains("`allocations`")
    );

    let three = |ue: &mut Ue| ue.configured_grants = (0..3).map(|i| type1(i, 14, 0)).collect();
    let two = Parameters {
        configured_grants: 2,
        ..default
    };
    assert!(refusal(&cell, two, &three).contains("`configured_grants`"));

    // Two views of 80 slots each are more than 128.
    let mut fr2 = Cell::new(Bwp::new(0, 66, KHz120));
    fr2.unpaired = true;
    let own_blocks = |ue: &mut Ue| ue.additional_ssbs = vec![Ssb::new(SsbCase::D, 1, 20)];
    assert!(refusal(&fr2, default, &own_blocks).contains("`ssb_map_slots` from 128"));

    let report = |id, offset| {
        let mut report = CsiReportConfig::default();
        (report.id, report.slot_offsets) = (id, vec![offset]);
        report
    };
    let five = |ue: &mut Ue| ue.csi_reports = (0..5).map(|id| report(id, id)).collect();
    assert!(refusal(&cell, default, &five).contains("5 different slot offset lists"));
    assert!(
        refusal(&cell, default, &|ue| ue.csi_reports = vec![report(0, 63)])
            .contains("63 is above 62")
    );
}

#[test]
fn msg3_contexts_go_to_the_longest_unused() {
    let parameters = Parameters {
        msg3_contexts: 2,
        ..Parameters::default()
    };
    let mut host = Host::new(&parameters, &Cell::default()).unwrap().0;
    let contexts = [1, 2, 1, 3, 1, 2].map(|rnti| {
        let record = host
            .grant(&Grant::new(GrantKind::Rar, rnti, 0, 0), 0)
            .unwrap();
        (record.ue.index(), record.new_owner)
    });
    let expected = [
        (64, true),
        (65, true),
        (64, false),
        (65, true),
        (64, false),
        (65, true),
    ];
    assert_eq!(contexts, expected);
}

#[test]
fn a_context_that_may_have_puschs_in_flight_is_given_out_last() {
    let parameters = Parameters {
        ues: 3,
        ..Parameters::default()
    };
    let mut host = Host::new(&parameters, &Cell::default()).unwrap().0;
    let add = |host: &mut Host, rnti| {
        host.configure(&Ue::new(rnti)).unwrap();
        host.context(rnti).unwrap()
    };
    assert_eq!([1, 2].map(|rnti| add(&mut host, rnti)), [0, 1]);
    host.release(2);
    host.release(1);
    assert_eq!([3, 4, 5].map(|rnti| add(&mut host, rnti)), [2, 1, 0]);
}

#[test]
fn values_that_do_not_fit_saturate() {
    let mut host = host(&Cell::default());
    let mut grant = Grant::new(GrantKind::Dci0_1, 9, 0, 128);
    grant.frequency = Frequency::Field(1 << 24);
    let record = host.grant(&grant, 0).unwrap();
    assert_eq!(
        (record.ue.index(), record.slot.index(), record.fdra.index()),
        (511, 127, 0xff_ffff)
    );
    grant.layers = 0;
    assert!(matches!(host.grant(&grant, 0), Err(HostError::Config(_))));
}

#[test]
fn a_negative_slot_offset_is_a_frame_back_and_slots_forward() {
    // floor((0 - 3 / 2^1) * 2^0) = -2 slots at 15 kHz: frame -1, slot 8.
    let mut ue = Ue::new(1);
    ue.ca_slot_offset = Some(CaSlotOffset::new(KHz30, 3));
    let writes = host(&Cell::new(Bwp::new(0, 52, KHz15)))
        .configure(&ue)
        .unwrap()
        .writes;
    let timing = Timing::from_words(&[written(&writes, Region::Timing)[0].word]);
    assert_eq!(
        (timing.offset_frames.index(), timing.offset_slots.index()),
        (1023, 8)
    );
}

#[test]
fn only_a_changed_configured_grant_is_stopped_and_started() {
    let mut host = host(&Cell::default());
    let mut ue = Ue::new(1);
    ue.configured_grants = vec![type1(3, 140, 0), type1(5, 140, 0)];
    assert_eq!(host.configure(&ue).unwrap().type1_starts, [3, 5]);
    ue.configured_grants[1].rep_k = 2;
    let update = host.configure(&ue).unwrap();
    assert_eq!(update.type1_starts, [5]);
    let stops = written(&update.writes, Region::ConfiguredProcedures);
    assert!(
        stops
            .iter()
            .all(|write| write.address == Region::ConfiguredProcedures.address(1))
    );
}

#[test]
fn type1_starts_at_its_next_period() {
    let mut host = host(&Cell::default());
    let mut ue = Ue::new(1);
    ue.configured_grants = vec![type1(0, 14 * 8, 3), type1(1, 7, 3)];
    host.configure(&ue).unwrap();
    let first = |index, sfn, slot| {
        let record = host
            .start_type1(1, index, SlotTime::new(sfn, slot), 0)
            .unwrap();
        (record.sfn.index(), record.slot.index())
    };
    // Periods of 8 slots start in slots 3, 11, 19, 27.
    assert_eq!(
        [first(0, 0, 0), first(0, 1, 9), first(0, 2, 0)],
        [(0, 3), (1, 9), (2, 7)]
    );
    // Half a slot: from slot 3, and once running from the slot before the tick.
    assert_eq!([first(1, 0, 3), first(1, 2, 0)], [(0, 3), (1, 9)]);
}
