//! No table word, record or timing of a write stops the core, or harms another UE.

use pusch_model::SubcarrierSpacing::KHz15;
use pusch_model::{TddCommon, TddPattern};
use pusch_rtl::host::{Write, start_record, tick_record};
use pusch_rtl::layout::{GrantRecord, Lists, Refusal, Region, Register, Row};

use super::configured_grants::with_type2;
use super::*;
use crate::Garbage;

fn write(region: Region, index: usize, word: u32) -> Write {
    let address = region.address(index);
    Write { address, word }
}

/// The one packet that has come once the core is idle.
#[track_caller]
fn only_packet(bench: &mut Bench) -> Vec<OccasionRecord> {
    bench.settle().unwrap();
    let mut packets = packets(&mut bench.occasions);
    assert!(packets.len() == 1 && bench.occasions.is_empty());
    packets.remove(0)
}

#[track_caller]
fn answer(bench: &mut Bench, grant: &GrantRecord) -> Vec<OccasionRecord> {
    bench.send_grant(grant).unwrap();
    only_packet(bench)
}

fn refusals(packet: &[OccasionRecord]) -> Vec<Refusal> {
    packet.iter().map(|record| record.refusal).collect()
}

/// A UE whose one row has eight PUSCHs.
fn multi_pusch_ue() -> Ue {
    let mut row = TdraRow::new(Some(2), TdraAllocation::type_a(MappingType::A, 27));
    row.allocations = row.allocations.repeat(8);
    let mut ue = Ue::new(RNTI);
    ue.pusch_config.multi_pusch_tdra_list = vec![row];
    ue
}

#[test]
fn garbage_runs_end_well() {
    let report = Garbage::new(sized(1, 20)).run(&Options::default()).unwrap();
    assert_eq!(report.failures, []);
    assert!(report.garbage > 0 && report.compared > 0);
}

#[test]
#[cfg(feature = "verilator")]
fn garbage_runs_notice_a_wrong_tlast_and_a_wrong_answer() {
    let failures = |tamper: Tamper| {
        let options = Options {
            tamper: Some(tamper),
            ..Options::default()
        };
        format!("{:?}", Garbage::new(4).run(&options).unwrap().failures)
    };
    let early_end = failures(|_, outputs| outputs.m_axis_occasion_tlast = true);
    assert!(early_end.contains("the packet for tag"), "{early_end}");
    let wrong_bit = failures(|_, outputs| outputs.m_axis_occasion_tdata[9] = 1);
    assert!(wrong_bit.contains("not the model's"), "{wrong_bit}");
}

#[test]
fn a_row_of_more_than_eight_puschs_is_no_row() {
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[multi_pusch_ue()]);
    let record = host.grant(&grant(RNTI, 0, 0), 0).unwrap();
    for puschs in 0..16_u64 {
        let row = Row {
            first: 0.into(),
            puschs: puschs.into(),
        };
        bench.write([write(Region::Rows01, 0, row.to_words()[0])]);
        bench.flush_writes().unwrap();
        let expected = match puschs {
            1..=8 => vec![Refusal::None; puschs as usize],
            _ => vec![Refusal::InvalidTdraRow],
        };
        assert_eq!(refusals(&answer(&mut bench, &record)), expected);
    }
}

#[test]
fn a_grant_that_meets_its_rewrite_gets_the_old_answer_or_a_refusal() {
    let (before, mut after) = (multi_pusch_ue(), multi_pusch_ue());
    after.uplink_bwp = Some(Bwp::new(0, 51, KHz15));
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, std::slice::from_ref(&before));
    // A frame has no slot 15 at 15 kHz.
    let record = host.grant(&grant(RNTI, 15, 0), 0).unwrap();
    let old = answer(&mut bench, &record);
    let mut outcomes = Vec::new();
    for lead in 0..6 {
        bench.write(host.configure(&after).unwrap().writes);
        wait(&mut bench, lead);
        let packet = answer(&mut bench, &record);
        assert!(packet == old || refusals(&packet) == [Refusal::UnknownUe]);
        outcomes.push(packet == old);
        bench.write(host.configure(&before).unwrap().writes);
        bench.settle().unwrap();
    }
    assert_eq!((outcomes[0], outcomes[5]), (true, false));
}

#[test]
fn a_word_that_changes_under_a_row_leaves_one_packet() {
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[multi_pusch_ue()]);
    let record = host.grant(&grant(RNTI, 15, 0), 0).unwrap();
    let mut writes = host.configure(&multi_pusch_ue()).unwrap().writes;
    writes.retain(|write| write.address == Region::BandwidthParts.address(0));
    let (sound, mut interlaced) = (writes[0], writes[0]);
    interlaced.word |= 1 << 29;
    let mut change = |first, second| {
        bench.write([first]);
        bench.settle().unwrap();
        bench.send_grant(&record).unwrap();
        wait(&mut bench, 4);
        bench.write([second]);
        refusals(&only_packet(&mut bench))
    };
    let (none, refused) = (Refusal::None, Refusal::UnsupportedInterlace);
    let split = change(sound, interlaced);
    assert_eq!((split.len(), split[0], split[7]), (8, none, refused));
    assert_eq!(change(interlaced, sound), [refused]);
}

#[test]
fn a_walk_ends_when_its_map_loses_every_uplink_slot() {
    let mut cell = cell();
    cell.tdd = Some(TddCommon::new(
        KHz30,
        TddPattern::new(10_000, (19, 0), (1, 0)),
    ));
    let mut ue = ue(RNTI, &[(3, type_a(0, 14, 32))]);
    ue.pusch_config.available_slot_counting = true;
    let mut bench = Options::default().bench().unwrap();
    let (mut host, writes) = Host::new(&Default::default(), &cell).unwrap();
    bench.write(writes);
    bench.write(host.configure(&ue).unwrap().writes);
    bench.settle().unwrap();
    // Each of the 32 repetitions is 20 slots after the one before, and so 20 clocks.
    let record = host.grant(&grant(RNTI, 16, 0), 0).unwrap();
    bench.send_grant(&record).unwrap();
    wait(&mut bench, 100);
    bench.write([19, 128 + 19].map(|slot| write(Region::TddMap, slot, 0x3fff)));
    let packet = only_packet(&mut bench);
    assert!((1..32).contains(&packet.len()));
    assert!(packet.iter().all(|record| record.has_occasion));
}

#[test]
fn a_size_that_is_erased_under_its_block_lasts_to_the_block_s_end() {
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[ue(RNTI, &[(1, type_a(0, 14, 32))])]);
    let mut dci = grant(RNTI, 0, 0);
    let size = answer(&mut bench, &host.grant(&dci, 0).unwrap())[0].size;
    dci.mcs = 29;
    bench.occasions.blocked = true;
    bench.send_grant(&host.grant(&dci, 0).unwrap()).unwrap();
    wait(&mut bench, 100);
    bench.write(host.release(RNTI));
    wait(&mut bench, 100);
    bench.occasions.blocked = false;
    let sizes = Vec::from_iter(only_packet(&mut bench).iter().map(|record| record.size));
    assert_eq!(sizes, [size; 32]);
}

#[test]
fn a_context_for_msg3_never_reaches_the_processes_of_a_ue() {
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[Ue::new(RNTI)]);
    let lists = Lists {
        enabled: true,
        connected: true,
        ..Lists::default()
    };
    bench.write([write(Region::Lists, 64, lists.to_words()[0])]);
    bench.flush_writes().unwrap();
    let mut record = host.grant(&grant(RNTI, 0, 0), 0).unwrap();
    record.ue = 64.into();
    assert_eq!(refusals(&answer(&mut bench, &record)), [Refusal::UnknownUe]);
}

/// Two UEs with a Type 2 configured grant each, and the first one's activation.
fn two_configured_ues() -> ([Ue; 2], Grant) {
    let (first, activation) = with_type2();
    let mut second = first.clone();
    second.rnti += 1;
    ([first, second], activation)
}

#[test]
fn another_ue_s_configured_grant_is_refused() {
    let (ues, activation) = two_configured_ues();
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &ues);
    let start = start_record(SlotTime::new(100, 0), KHz30).unwrap();
    bench.send_command(&start).unwrap();
    let own = host.grant(&activation, 7).unwrap();
    assert_eq!(refusals(&answer(&mut bench, &own)), [Refusal::None]);
    // An activation and a retransmission, for row 0 and for the rows that wrap round to it.
    for (configuration, ndi) in [(0, 0), (0, 1), (128, 0), (256, 0)] {
        let foreign = GrantRecord {
            ue: 1.into(),
            configuration: configuration.into(),
            ndi: ndi.into(),
            ..own
        };
        let packet = answer(&mut bench, &foreign);
        assert_eq!(refusals(&packet), [Refusal::InvalidConfiguredGrant]);
    }
    let tick = tick_record(SlotTime::new(100, 4));
    bench.send_command(&tick).unwrap();
    bench.settle().unwrap();
    let list = packets(&mut bench.slots).concat();
    assert_eq!((list.len(), list[0].source.ue.index()), (2, 0));
}

#[test]
fn rewrites_that_overlap_leave_each_ue_its_configured_grant() {
    let (ues, mut activation) = two_configured_ues();
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[]);
    let [first, second] = [0, 1].map(|ue| host.configure(&ues[ue]).unwrap().writes);
    bench.write([&[first[0], second[0]], &first[1..], &second[1..]].concat());
    bench.settle().unwrap();
    for ue in &ues {
        activation.rnti = ue.rnti;
        let packet = answer(&mut bench, &host.grant(&activation, 0).unwrap());
        assert_eq!(refusals(&packet), [Refusal::None]);
    }
    assert_eq!(bench.read(Register::Refused), Ok(0));
}
