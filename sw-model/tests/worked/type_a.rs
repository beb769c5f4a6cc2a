//! Repetition Type A and TB processing over multiple slots [214 6.1.2.1].

use crate::setup::*;

fn counting(setup: &Setup) -> Setup {
    setup.config(|c| c.available_slot_counting = true)
}

#[test]
fn the_row_comes_before_the_aggregation_factor() {
    let setup = Setup::paired().config(|c| c.aggregation_factor = Some(4));
    assert_eq!(setup.times(), "10.1 0+14, 10.2 0+14, 10.3 0+14, 10.4 0+14");
    assert_eq!(setup.dci(|g| g.kind = Dci0_2).block().repetitions, 4);
    assert_eq!(setup.dci(|g| g.kind = Dci0_0).block().repetitions, 1);
    assert_eq!(setup.type_a(1, 0, 14, 1).block().repetitions, 1);
    let no_count = setup
        .type_a(1, 0, 14, 1)
        .config(|c| c.dci0_1.tdra_list[0].allocations[0].repetitions = None);
    assert_eq!(no_count.block().repetitions, 4);
    assert_eq!(no_count.over_slots(2).block().repetitions, 1);
}

#[test]
fn redundancy_versions_cycle_from_the_dci() {
    // The rows of Table 6.1.2.1-2.
    for row in [[0, 2, 3, 1], [2, 3, 1, 0], [3, 1, 0, 2], [1, 0, 2, 3]] {
        let setup = Setup::paired().type_a(1, 0, 14, 8).dci(|g| g.rv = row[0]);
        assert_eq!(setup.each(|o| o.rv), row.repeat(2));
    }
}

#[test]
fn consecutive_slots_count_even_when_omitted() {
    let setup = Setup::unpaired().type_a(3, 0, 14, 4);
    assert_eq!(
        setup.times(),
        "10.3 0+14 downlink, 10.4 0+14, 10.5 0+14 downlink, 10.6 0+14 downlink"
    );
    assert_eq!(
        setup.each(|o| (o.rv, o.dmrs != 0)),
        [(0, false), (2, true), (3, false), (1, false)]
    );
    // Flexible symbols can be used.
    assert_eq!(
        Setup::unpaired().type_a(3, 6, 8, 2).times(),
        "10.3 6+8, 10.4 6+8"
    );
}

#[test]
fn available_slot_counting_skips_downlink_and_ssb() {
    let setup = counting(&Setup::unpaired().type_a(2, 6, 8, 4));
    assert_eq!(setup.times(), "10.3 6+8, 10.4 6+8, 10.8 6+8, 10.9 6+8");
    assert_eq!(setup.each(|o| o.rv), [0, 2, 3, 1]);
    // Block 7 of case C is on symbols 8 to 11 of slot 3; the UE's slot 3 can also be made downlink.
    let ssb = setup.and(|s| s.cell.ssb = Some(Ssb::new(SsbCase::C, 0x80, 20)));
    assert_eq!(ssb.times(), "10.4 6+8, 10.8 6+8, 10.9 6+8, 10.13 6+8");
    let dedicated = setup.and(|s| s.ue.tdd_dedicated = vec![TddSlot::new(3, 7, 0)]);
    assert_eq!(
        dedicated.times(),
        "10.4 6+8, 10.9 6+8, 10.14 6+8, 10.19 6+8"
    );
    // It needs K > 1.
    assert_eq!(setup.type_a(2, 6, 8, 1).times(), "10.2 6+8 downlink");
    assert_eq!(ssb.type_a(3, 6, 8, 1).times(), "10.3 6+8 ssb");
}

#[test]
fn paired_spectrum_skips_for_half_duplex_only() {
    let half = Setup::paired().half_duplex().type_a(4, 6, 8, 2);
    // The block is on symbols 2 to 5 of slot 5, and its guard reaches symbols 1 and 6.
    assert_eq!(counting(&half).times(), "10.4 6+8, 10.6 6+8");
    assert_eq!(half.times(), "10.4 6+8, 10.5 6+8");
    assert_eq!(half.type_a(4, 5, 8, 2).times(), "10.4 5+8, 10.5 5+8 ssb");
    let full = counting(&half.type_a(4, 0, 14, 2).and(|s| s.ue.half_duplex = false));
    assert_eq!(full.times(), "10.4 0+14, 10.5 0+14");
    assert_eq!(
        half.type_a(4, 6, 8, 1).over_slots(2).times(),
        "10.4 6+8, 10.6 6+8"
    );
}

#[test]
fn the_block_of_another_cell_omits_a_slot_that_still_counts() {
    let other = with(&HalfDuplexCa::default(), |ca| {
        ca.other_cell_ssbs = vec![Ssb::default()]
    });
    let setup = counting(&Setup::paired().type_a(4, 0, 14, 3))
        .and(|s| (s.cell.unpaired, s.ue.half_duplex_ca) = (true, Some(other)));
    assert_eq!(setup.times(), "10.4 0+14, 10.5 0+14 ssb, 10.6 0+14");
    // The block is on symbols 2 to 5.
    assert_eq!(setup.type_a(4, 6, 8, 2).times(), "10.4 6+8, 10.5 6+8");
}

#[test]
fn a_block_over_several_slots_always_skips() {
    let setup = Setup::unpaired().type_a(1, 0, 14, 2).over_slots(2);
    assert_eq!(
        setup.times(),
        "10.4 0+14, 10.9 0+14, 10.14 0+14, 10.19 0+14"
    );
    assert_eq!(setup.each(|o| o.rv), [0, 0, 2, 2]);
    // N_RE = 2·132·10, N_info = 2640·2·679/1024 = 3501.1, n = 5, N'_info = 3488, TBS = 3496.
    assert_eq!(setup.tbs(), 3496);
    assert_eq!(
        setup.type_a(1, 0, 14, 7).over_slots(8).refusal(),
        InvalidRepetition
    );
    // N_info = 8·1320·2·679/1024 = 14004 needs two code blocks.
    assert_eq!(setup.over_slots(8).refusal(), TbomsTooLarge);
}

#[test]
fn a_search_that_cannot_succeed_is_refused() {
    let no_whole_slot = Setup::unpaired().and(|s| {
        s.cell.tdd = Some(TddCommon::new(
            KHz30,
            TddPattern::new(2500, (4, 2), (0, 10)),
        ))
    });
    assert_eq!(
        counting(&no_whole_slot.type_a(1, 0, 14, 2)).refusal(),
        NoAvailableSlot
    );
}

#[test]
fn several_slots_carry_one_layer() {
    let setup = Setup::paired().dci(|g| g.layers = 2);
    assert_eq!(setup.type_a(1, 0, 14, 1).block().layers, 2);
    assert_eq!(setup.type_a(1, 0, 14, 2).refusal(), InvalidLayers);
    assert_eq!(
        setup.type_a(1, 0, 14, 1).over_slots(2).refusal(),
        InvalidLayers
    );
    assert_eq!(
        setup
            .config(|c| c.transform_precoder = Some(true))
            .refusal(),
        InvalidLayers
    );
    assert_eq!(setup.type_b(1, 0, 7, 2).block().layers, 2);
    assert_eq!(
        setup
            .type_b(1, 0, 7, 2)
            .config(|c| c.bundling.enabled = true)
            .refusal(),
        InvalidLayers
    );
}

#[test]
fn two_srs_resource_sets_alternate() {
    use MappingPattern::*;
    let setup = Setup::paired()
        .type_a(1, 0, 14, 4)
        .config(|c| c.sequence_offset_for_rv = 1);
    let turns = |indicator, pattern| {
        setup
            .two_sets(indicator, pattern)
            .each(|o| (o.srs_resource_set, o.rv))
    };
    assert_eq!(turns(1, None), [(1, 0), (1, 2), (1, 3), (1, 1)]);
    // Each set counts 0, 2; the one that does not start adds 1 to the value.
    assert_eq!(turns(2, Some(Cyclic)), [(0, 0), (1, 1), (0, 2), (1, 3)]);
    assert_eq!(turns(3, Some(Sequential)), [(1, 0), (1, 2), (0, 1), (0, 3)]);
    let two = setup.type_a(1, 0, 14, 2).two_sets(2, Some(Sequential));
    assert_eq!(two.each(|o| o.srs_resource_set), [0, 1]);
    assert_eq!(two.over_slots(2).refusal(), InvalidRepetition);
    assert_eq!(setup.two_sets(2, None).refusal(), InvalidRepetition);
    assert_eq!(
        setup.dci(|g| g.srs_resource_set = 1).refusal(),
        InvalidRepetition
    );
}
