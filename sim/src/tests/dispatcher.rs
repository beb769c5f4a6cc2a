//! Nothing that the dispatcher cannot do is lost without a code or a counter.

use std::num::NonZeroU64;

use pusch_model::SubcarrierSpacing::KHz15;
use pusch_model::{Command, EventKind, Input};
use pusch_rtl::host::{start_record, tick_record};
use pusch_rtl::layout::{CommandRecord, Operation, Refusal, Register};

use super::*;
use crate::Random;

fn refusals(slot: &SlotReport) -> Vec<Option<ErrorCode>> {
    let refusal = |input: &Input| match input {
        Input::Grant { results, .. } => Some(results[0].as_ref().err().map(|error| error.code)),
        _ => None,
    };
    slot.inputs.iter().filter_map(refusal).collect()
}

/// A core whose coming tick is 100.0, with a grant for slots 100.1 to 100.4.
fn started() -> (Bench, Host) {
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &[ue(RNTI, &[(1, type_a(0, 14, 4))])]);
    bench
        .send_command(&start_record(SlotTime::new(100, 0), KHz30).unwrap())
        .unwrap();
    bench
        .send_grant(&host.grant(&grant(RNTI, 0, 0), 0).unwrap())
        .unwrap();
    bench.settle().unwrap();
    assert_eq!(packets(&mut bench.occasions)[0].len(), 4);
    (bench, host)
}

fn tick(bench: &mut Bench, slot: u16) -> Vec<OccasionRecord> {
    bench
        .send_command(&tick_record(SlotTime::new(100, slot)))
        .unwrap();
    bench.settle().unwrap();
    packets(&mut bench.slots).concat()
}

#[test]
fn random_slots_agree() {
    let options = Options {
        stalls: true,
        seed: 3,
        ..Options::default()
    };
    let mut random = Random::slots(sized(40, 1000));
    random.per_cell = NonZeroU64::new(sized(40, 500)).unwrap();
    let tally = agreed(random.run(&options, |_| ()).unwrap().0)
        .slots
        .unwrap();
    assert!(tally.sent > tally.slots);
}

#[test]
fn a_full_table_refuses_until_it_has_room() {
    let ues = [ue(RNTI, &[(1, type_a(0, 14, 1))])];
    let grants = [vec![grant(RNTI, 0, 0); 257], vec![grant(RNTI, 2, 0)]].concat();
    let (lists, report) = slots(&ues, &grants, &[], 4);
    assert_eq!(
        refusals(&lists[0]),
        [&[None; 256][..], &[Some(ErrorCode::TableFull)]].concat()
    );
    assert_eq!(
        lists
            .iter()
            .map(|slot| slot.transmissions.len())
            .collect::<Vec<_>>(),
        [0, 256, 0, 1]
    );
    assert_eq!(report.refused, 1);
}

#[test]
fn full_pages_refuse_a_long_bundle_and_leave_room_for_a_short_one() {
    // 127 bundles of 8 pages and one of 7 leave one of the 1024 free.
    let ues = [ue(
        RNTI,
        &[32, 28, 7, 4].map(|repetitions| (1, type_a(0, 14, repetitions))),
    )];
    let mut grants = vec![grant(RNTI, 0, 0); 127];
    grants.extend([1, 2, 3].map(|row| grant(RNTI, 0, row)));
    let (lists, _) = slots(&ues, &grants, &[], 1);
    assert_eq!(
        refusals(&lists[0])[127..],
        [None, Some(ErrorCode::TableFull), None]
    );
}

#[test]
fn another_numerology_is_refused() {
    let mut ues = [Ue::new(RNTI), Ue::new(RNTI + 1)];
    ues[1].uplink_bwp = Some(Bwp::new(0, 51, KHz15));
    let (lists, _) = slots(&ues, &[grant(RNTI, 0, 0), grant(RNTI + 1, 0, 0)], &[], 1);
    assert_eq!(
        refusals(&lists[0]),
        [None, Some(ErrorCode::OtherNumerology)]
    );
}

#[test]
fn every_occasion_is_sent_cancelled_dropped_or_in_flight() {
    let ues = [RNTI, RNTI + 1].map(|rnti| ue(rnti, &[(1, type_a(0, 14, 8))]));
    let at = |slot, command| Event::new(SlotTime::new(100, slot), EventKind::Command(command));
    let events = [
        at(
            2,
            Command::Cancel {
                rnti: RNTI,
                symbols: 1,
            },
        ),
        at(4, Command::Release { rnti: RNTI }),
    ];
    let (_, report) = slots(
        &ues,
        &[grant(RNTI, 0, 0), grant(RNTI + 1, 0, 0)],
        &events,
        6,
    );
    // The first UE sends in slots 1 and 3, and loses 4 to 8; the second sends in 1 to 5.
    let tally = report.slots.unwrap();
    assert_eq!(
        (tally.sent, tally.cancelled, tally.dropped, tally.in_flight),
        (7, 1, 5, 3)
    );
}

#[test]
fn a_late_grant_is_refused() {
    let (mut bench, mut host) = started();
    tick(&mut bench, 0);
    tick(&mut bench, 1);
    // With K2 = 1 these start in slot 1, which has been listed, and in slot 2, which has not.
    for slot in [0, 1] {
        bench
            .send_grant(&host.grant(&grant(RNTI, slot, 0), 0).unwrap())
            .unwrap();
    }
    assert_eq!(tick(&mut bench, 2).len(), 2 + 1);
    let refusals: Vec<_> = packets(&mut bench.occasions)
        .iter()
        .map(|records| records[0].refusal)
        .collect();
    assert_eq!(refusals, [Refusal::TooLate, Refusal::None]);
    assert_eq!(bench.read(Register::TooLate), Ok(1));
}

#[test]
fn skipped_ticks_drop_their_occasions() {
    let (mut bench, _) = started();
    // Slots 0 to 2 are skipped, with the first two repetitions. The third has RV 3.
    let list = tick(&mut bench, 3);
    let transmission = list[0].transmission;
    assert_eq!(
        (
            list.len(),
            transmission.nominal.index(),
            transmission.rv_index.index()
        ),
        (2, 2, 3)
    );
    let counters = [Register::SkippedTicks, Register::Dropped, Register::Sent];
    assert_eq!(
        counters.map(|counter| bench.read(counter).unwrap()),
        [3, 2, 1]
    );
}

#[test]
fn a_stale_tick_and_bad_commands_change_nothing() {
    let (mut bench, _) = started();
    tick(&mut bench, 0);
    tick(&mut bench, 1);
    let stale = tick(&mut bench, 1);
    assert_eq!(
        (stale.len(), stale[0].stale_tick, stale[0].slot.index()),
        (1, true, 1)
    );
    let no_such_ue = CommandRecord {
        operation: Operation::Release,
        ue: 80.into(),
        ..CommandRecord::default()
    };
    for command in [
        CommandRecord::default(),
        no_such_ue,
        start_record(SlotTime::new(0, 0), KHz15).unwrap(),
    ] {
        bench.send_command(&command).unwrap();
    }
    assert_eq!(tick(&mut bench, 2)[0].transmission.nominal.index(), 1);
    assert_eq!(bench.read(Register::BadCommands), Ok(4));
}

#[test]
fn a_slow_consumer_delays_ticks_and_loses_nothing() {
    let (mut bench, _) = started();
    bench.slots.blocked = true;
    for slot in [0, 1] {
        bench
            .send_command(&tick_record(SlotTime::new(100, slot)))
            .unwrap();
    }
    wait(&mut bench, 2000);
    bench.slots.blocked = false;
    bench.settle().unwrap();
    let lengths: Vec<_> = packets(&mut bench.slots).iter().map(Vec::len).collect();
    assert_eq!(lengths, [1, 2]);
    let counters = [
        Register::DelayedTicks,
        Register::SkippedTicks,
        Register::Dropped,
    ];
    assert_eq!(
        counters.map(|counter| bench.read(counter).unwrap()),
        [1, 0, 0]
    );
}

/// A RAR in slot 100.0, whose Msg3 is in slot 100.4: K2 is 1 and Δ is 3.
fn rar(rnti: u16) -> Grant {
    let mut rar = grant(rnti, 0, 0);
    rar.kind = GrantKind::Rar;
    rar
}

fn cancel(rnti: u16, slot: u16) -> Event {
    let command = Command::Cancel { rnti, symbols: 1 };
    Event::new(SlotTime::new(100, slot), EventKind::Command(command))
}

#[test]
fn a_command_reaches_the_msg3_of_a_ue_that_was_added_meanwhile() {
    let add = EventKind::Configure(Box::new(Ue::new(RNTI)));
    let events = [Event::new(SlotTime::new(100, 2), add), cancel(RNTI, 4)];
    let (slots, _) = slots(&[], &[rar(RNTI)], &events, 5);
    let omitted = slots[4].transmissions[0].occasion.omitted;
    assert_eq!(omitted, Some(pusch_model::Omission::Cancelled));
}

#[test]
fn a_command_for_a_msg3_that_lost_its_context_is_an_error() {
    let rars: Vec<_> = (0..17).map(|number| rar(RNTI + number)).collect();
    let (from, to) = (SlotTime::new(100, 0), SlotTime::new(100, 4));
    for rnti in [RNTI, RNTI + 16] {
        let events = [cancel(rnti, 4)];
        let model = pusch_model::slots(&cell(), &[], &rars, &events, from, to).unwrap();
        let error = crate::slots(&cell(), &[], model, &Options::default(), |_| ()).unwrap_err();
        assert!(error.to_string().contains("msg3_contexts"), "{error}");
    }
}

#[test]
fn a_cancellation_reaches_a_ue_that_is_added_in_its_slot() {
    let add = EventKind::Configure(Box::new(ue(RNTI, &[(0, type_a(0, 14, 1))])));
    let events = [cancel(RNTI, 0), Event::new(SlotTime::new(100, 0), add)];
    let (slots, _) = slots(&[], &[grant(RNTI, 0, 0)], &events, 1);
    let omitted = slots[0].transmissions[0].occasion.omitted;
    assert_eq!(omitted, Some(pusch_model::Omission::Cancelled));
}

#[test]
fn a_tick_for_a_slot_that_no_frame_has_is_stale() {
    let (mut bench, _) = started();
    let marks = tick(&mut bench, 20);
    assert_eq!((marks.len(), marks[0].stale_tick), (1, true));
    assert_eq!(bench.read(Register::SkippedTicks), Ok(0));
}

fn cancel_all(bench: &mut Bench, host: &mut Host) {
    let (rnti, symbols) = (RNTI, 0x3fff);
    let (record, _) = host.command(&Command::Cancel { rnti, symbols })[0];
    bench.send_command(&record).unwrap();
    bench.settle().unwrap();
}

#[test]
fn a_cancellation_does_not_outlive_a_reset() {
    let (mut bench, mut host) = started();
    cancel_all(&mut bench, &mut host);
    bench.reset();
    let mut host = configure(&mut bench, &[ue(RNTI, &[(0, type_a(0, 14, 1))])]);
    bench
        .send_command(&start_record(SlotTime::new(100, 0), KHz30).unwrap())
        .unwrap();
    bench
        .send_grant(&host.grant(&grant(RNTI, 0, 0), 0).unwrap())
        .unwrap();
    tick(&mut bench, 0);
    let counters = [Register::Sent, Register::Cancelled];
    assert_eq!(counters.map(|counter| bench.read(counter).unwrap()), [1, 0]);
}

#[test]
fn clearing_the_cancellations_takes_a_clock_for_each_context() {
    let (mut bench, mut host) = started();
    let mut clocks = |slot, cancels| {
        if cancels {
            cancel_all(&mut bench, &mut host);
        }
        let before = bench.clock;
        tick(&mut bench, slot);
        bench.clock - before
    };
    let [_, plain, cancelling] = [clocks(0, false), clocks(1, false), clocks(2, true)];
    // There are 80 contexts, and the end is seen by polling.
    assert!(cancelling <= plain + 80 + 16, "{plain} and {cancelling}");
}
