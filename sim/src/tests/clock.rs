//! The dispatcher's clock: wild ticks, setting it again, and ticks that wait for the consumer.

use pusch_rtl::host::{start_record, tick_record};
use pusch_rtl::layout::Register;

use super::configured_grants::with_type2;
use super::*;

/// A core whose coming tick is 100.0. The UE's Type 2 configured grant has this period, and its
/// row 1 repeats a PUSCH in the 32 slots after the DCI.
fn started(period_symbols: u32) -> (Bench, Host) {
    let (mut ue, _) = with_type2();
    ue.configured_grants[0].period_symbols = period_symbols;
    let rows = [(0, type_a(0, 2, 1)), (1, type_a(0, 14, 32))];
    ue.pusch_config = super::ue(RNTI, &rows).pusch_config;
    let mut bench = Options::default().bench().unwrap();
    let host = configure(&mut bench, &[ue]);
    set_clock(&mut bench, 100, 0);
    (bench, host)
}

/// Returns the clocks until `Status.busy` is seen to be 0.
fn set_clock(bench: &mut Bench, sfn: u16, slot: u16) -> u64 {
    let (start, before) = (start_record(SlotTime::new(sfn, slot), KHz30), bench.clock);
    bench.send_command(&start.unwrap()).unwrap();
    bench.settle().unwrap();
    bench.clock - before
}

fn send(bench: &mut Bench, host: &mut Host, grant: &Grant) {
    bench.send_grant(&host.grant(grant, 0).unwrap()).unwrap();
}

/// A tick's list, and the clocks from the tick being taken to the list's mark.
fn tick(bench: &mut Bench, sfn: u16, slot: u16) -> (Vec<OccasionRecord>, u64) {
    let record = tick_record(SlotTime::new(sfn, slot));
    bench.send_command(&record).unwrap();
    bench.settle().unwrap();
    let clocks = bench.slots.taken_at - bench.taken_at;
    (packets(&mut bench.slots).concat(), clocks)
}

#[test]
fn a_tick_that_is_behind_is_stale_and_changes_nothing() {
    let (mut bench, mut host) = started(4 * 14);
    send(&mut bench, &mut host, &grant(RNTI, 0, 1));
    tick(&mut bench, 100, 0);
    for (sfn, slot) in [(100, 0), (99, 19), (612, 1)] {
        let (list, clocks) = tick(&mut bench, sfn, slot);
        assert_eq!((list.len(), list[0].stale_tick, clocks), (1, true, 16));
    }
    assert_eq!(tick(&mut bench, 100, 1).0.len(), 1 + 1);
    let counters = [Register::BadCommands, Register::SkippedTicks];
    assert_eq!(counters.map(|counter| bench.read(counter).unwrap()), [3, 0]);
}

#[test]
fn a_wild_tick_is_followed_in_bounded_time_and_the_clock_can_be_set_back() {
    let (mut bench, mut host) = started(16 * 14);
    send(&mut bench, &mut host, &with_type2().1);
    tick(&mut bench, 100, 0);
    send(&mut bench, &mut host, &grant(RNTI, 0, 1));
    // 356.0 is 5,120 slots after the activation, which is 320 periods.
    let (list, clocks) = tick(&mut bench, 356, 0);
    assert!(list.len() == 1 + 1 && list[0].source.configured);
    assert!(clocks < 1000, "{clocks} clocks");
    let counters = [Register::SkippedTicks, Register::Dropped];
    assert_eq!(
        counters.map(|counter| bench.read(counter).unwrap()),
        [1, 32]
    );

    assert!(tick(&mut bench, 100, 1).0[0].stale_tick);
    set_clock(&mut bench, 100, 1);
    send(&mut bench, &mut host, &grant(RNTI, 0, 1));
    assert_eq!(tick(&mut bench, 100, 1).0.len(), 1 + 1);
}

#[test]
#[cfg(feature = "verilator")]
fn each_skipped_slot_costs_the_same() {
    let (mut bench, _) = started(4 * 14);
    let [(_, on_time), (_, one_ahead), (list, furthest)] =
        [(100, 0), (100, 2), (104, 2)].map(|(sfn, slot)| tick(&mut bench, sfn, slot));
    assert!(!list[0].stale_tick);
    // A slot is a sweep of 256 entries and a search of 128 rows, with 27 clocks around them.
    assert_eq!(
        [on_time, one_ahead, furthest],
        [0, 1, 79].map(|skipped| 285 + skipped * (256 + 128 + 27))
    );
}

#[test]
fn setting_the_clock_drops_what_it_passes_and_keeps_the_rest() {
    let (mut bench, mut host) = started(4 * 14);
    send(&mut bench, &mut host, &grant(RNTI, 0, 1));
    // Repetitions 0 to 18 are in 100.1 to 100.19.
    set_clock(&mut bench, 101, 0);
    assert_eq!(bench.read(Register::Dropped), Ok(19));
    assert_eq!(tick(&mut bench, 101, 0).0[0].transmission.nominal, 19);
    // Going back lists nothing twice.
    set_clock(&mut bench, 101, 0);
    assert_eq!(tick(&mut bench, 101, 0).0.len(), 1);
    assert_eq!(tick(&mut bench, 101, 1).0[0].transmission.nominal, 20);
    assert_eq!(bench.read(Register::BadCommands), Ok(0));
}

#[test]
fn a_configured_grant_keeps_its_phase_when_the_clock_is_set() {
    let (mut bench, mut host) = started(16 * 14);
    send(&mut bench, &mut host, &with_type2().1);
    // 356.0 is 5,120 slots after the activation, which is 320 periods.
    set_clock(&mut bench, 355, 19);
    let mut puschs = |sfn, slot| tick(&mut bench, sfn, slot).0.len() - 1;
    assert_eq!([puschs(355, 19), puschs(356, 0), puschs(356, 1)], [0, 1, 0]);
    // 600.0 is 625 periods after it.
    set_clock(&mut bench, 600, 0);
    assert_eq!(tick(&mut bench, 600, 0).0.len(), 1 + 1);
}

#[test]
fn passed_periods_cost_few_clocks_however_many_they_are() {
    let (mut bench, mut host) = started(2);
    // This activation is 5 s late, which is 70,000 periods.
    let (mut activation, before) = (with_type2().1, bench.clock);
    activation.sfn = 1024 + 100 - 500;
    send(&mut bench, &mut host, &activation);
    bench.settle().unwrap();
    let late_activation = bench.clock - before;
    let far_start = set_clock(&mut bench, 611, 19);
    assert!(late_activation.max(far_start) < 1000);
    let (list, _) = tick(&mut bench, 611, 19);
    let start = |record: &OccasionRecord| record.transmission.start_symbol_index.index();
    let mut starts = Vec::from_iter(list[..list.len() - 1].iter().map(start));
    starts.sort_unstable();
    assert_eq!(starts, [0, 2, 4, 6, 8, 10, 12]);
}

#[test]
fn ticks_that_follow_closely_are_not_delayed() {
    let (mut bench, _) = started(4 * 14);
    for slot in 0..3 {
        let record = tick_record(SlotTime::new(100, slot));
        bench.send_command(&record).unwrap();
    }
    bench.settle().unwrap();
    assert_eq!(bench.read(Register::DelayedTicks), Ok(0));
}

#[test]
fn an_unread_record_of_either_stream_delays_the_tick_and_holds_back_grants() {
    for list_is_unread in [true, false] {
        let (mut bench, mut host) = started(4 * 14);
        (bench.slots.blocked, bench.occasions.blocked) = (list_is_unread, !list_is_unread);
        send(&mut bench, &mut host, &grant(RNTI, 5, 0));
        bench.queue_command(&tick_record(SlotTime::new(100, 0)));
        bench.queue_grant(&host.grant(&grant(RNTI, 6, 0), 0).unwrap());
        wait(&mut bench, 1000);
        let counters = [Register::DelayedTicks, Register::Answered];
        assert_eq!(counters.map(|counter| bench.read(counter).unwrap()), [1, 1]);
        (bench.slots.blocked, bench.occasions.blocked) = (false, false);
        bench.settle().unwrap();
        assert_eq!(counters.map(|counter| bench.read(counter).unwrap()), [1, 2]);
    }
}
