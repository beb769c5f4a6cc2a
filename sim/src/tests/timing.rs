//! Cycle counts, with no stalls.

use pusch_model::{RepetitionType, TddCommon, TddPattern};
use pusch_rtl::host::{start_record, tick_record};

use super::*;

/// The clocks that each further grant of a long run adds.
fn clocks_per_grant(cell: &Cell, ue: &Ue) -> f64 {
    let cycles = |count| {
        let grants = vec![grant(RNTI, 0, 0); count];
        let (results, report) =
            resolve(cell, std::slice::from_ref(ue), &grants, &Options::default());
        assert!(results[0].is_ok());
        report.cycles as f64
    };
    (cycles(200) - cycles(100)) / 100.0
}

/// Checks the budget: a clock for each occasion and each skip, and at most four more a grant.
#[track_caller]
fn assert_budget(cell: &Cell, ue: &Ue, occasions: u8, skipped: u8) {
    let (clocks, least) = (clocks_per_grant(cell, ue), f64::from(occasions));
    println!("{occasions} occasions and {skipped} skipped: {clocks} clocks");
    assert!(
        (least..=least + f64::from(skipped) + 4.0).contains(&clocks),
        "{clocks} clocks"
    );
}

/// Three downlink and two uplink slots.
fn tdd_cell() -> Cell {
    let mut cell = cell();
    cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (3, 0), (2, 0))));
    cell
}

#[test]
fn single_slot_grants_take_one_clock() {
    assert_eq!(
        clocks_per_grant(&cell(), &ue(RNTI, &[(3, type_a(0, 14, 1))])),
        1.0
    );
}

#[test]
fn type_a_takes_a_clock_for_each_slot() {
    assert_budget(&cell(), &ue(RNTI, &[(3, type_a(0, 14, 8))]), 8, 0);
}

#[test]
fn a_skipped_slot_takes_one_clock() {
    // Slots 3, 4, 8, 9, 13, 14, 18, 19 count, and nine between them do not.
    let mut ue = ue(RNTI, &[(3, type_a(0, 14, 8))]);
    ue.pusch_config.available_slot_counting = true;
    assert_budget(&tdd_cell(), &ue, 8, 9);
}

#[test]
fn a_block_over_several_slots_keeps_the_budget() {
    // N * K = 4 slots: 3, 4, 8, 9.
    let mut allocation = type_a(0, 14, 2);
    allocation.slots_tboms = Some(2);
    assert_budget(&tdd_cell(), &ue(RNTI, &[(3, allocation)]), 4, 3);
}

#[test]
fn type_b_takes_a_clock_for_each_actual_repetition() {
    // From symbol 10 of slot 4, 8 times 7 symbols: the first keeps 4 symbols, the next five lie in
    // downlink slots, the seventh keeps 3 symbols of slot 8, and the eighth is whole.
    let mut ue = ue(RNTI, &[(4, TdraAllocation::type_b(10, 7, 8))]);
    ue.pusch_config.dci0_1.repetition_type = RepetitionType::B;
    assert_budget(&tdd_cell(), &ue, 3, 5);
    // With no downlink, every second one is cut in two by a slot boundary.
    assert_budget(&cell(), &ue, 12, 0);
}

#[test]
fn a_multi_pusch_row_takes_a_clock_for_each_pusch() {
    let mut row = TdraRow::new(Some(2), TdraAllocation::type_a(MappingType::A, 27));
    row.allocations = row.allocations.repeat(8);
    let mut ue = Ue::new(RNTI);
    ue.pusch_config.multi_pusch_tdra_list = vec![row];
    assert_budget(&cell(), &ue, 8, 0);
}

#[test]
fn the_first_occasion_comes_within_64_clocks() {
    let mut type_b = ue(RNTI + 1, &[(3, TdraAllocation::type_b(10, 7, 32))]);
    type_b.pusch_config.dci0_1.repetition_type = RepetitionType::B;
    let ues = [
        ue(RNTI, &[(3, type_a(0, 14, 1)), (3, type_a(0, 14, 32))]),
        type_b,
    ];
    for grant in [grant(RNTI, 0, 0), grant(RNTI, 0, 1), grant(RNTI + 1, 0, 0)] {
        let latency = resolve(&cell(), &ues, &[grant], &Options::default())
            .1
            .latency_cycles
            .unwrap();
        println!("latency: {latency} clocks");
        assert!(latency <= 64, "{latency} clocks");
    }
}

#[test]
fn a_busy_slot_is_listed_within_512_clocks() {
    // Each of 64 UEs has four grants of 16 slots, of which one starts in slot 1.
    let rows = [1, 17, 17, 17].map(|k2| (k2, type_a(0, 14, 16)));
    let ues: Vec<_> = (0..64).map(|number| ue(RNTI + number, &rows)).collect();
    let mut bench = Options::default().bench().unwrap();
    let mut host = configure(&mut bench, &ues);
    bench
        .send_command(&start_record(SlotTime::new(100, 0), KHz30).unwrap())
        .unwrap();
    for (ue, row) in ues.iter().flat_map(|ue| (0..4).map(move |row| (ue, row))) {
        bench
            .send_grant(&host.grant(&grant(ue.rnti, 0, row), 0).unwrap())
            .unwrap();
    }
    bench
        .send_command(&tick_record(SlotTime::new(100, 0)))
        .unwrap();
    bench.settle().unwrap();
    let answers = packets(&mut bench.occasions);
    assert_eq!(
        answers.iter().filter(|records| records.len() == 16).count(),
        256
    );

    let offered_at = bench.clock;
    bench
        .send_command(&tick_record(SlotTime::new(100, 1)))
        .unwrap();
    bench.settle().unwrap();
    assert_eq!(packets(&mut bench.slots)[1].len(), 64 + 1);
    let clocks = bench.slots.taken_at - offered_at;
    println!("tick to closing mark: {clocks} clocks");
    assert!(clocks <= 512, "{clocks} clocks");
}
