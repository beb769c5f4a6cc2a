//! The repetitions of one PUCCH [213 9.2.6], and their bundling windows [214 6.1.7].

use crate::setup::*;
use crate::windows::digits;

/// HARQ-ACK from slot 10.`slot` on, in PRB 0, over `slots` slots.
pub fn pucch(slot: u16, start: u8, length: u8, slots: u8) -> Grant {
    with(&Grant::new(GrantKind::Pucch, RNTI, 10, slot), |g| {
        (g.pucch.start, g.pucch.length, g.pucch.format_slots) = (start, length, slots)
    })
}

fn on(setup: &Setup, grant: Grant) -> Setup {
    setup.dci(|g| *g = grant)
}

fn hopping(setup: &Setup) -> Setup {
    setup.dci(|g| (g.pucch.inter_slot_hopping, g.pucch.second_hop_prb) = (true, Some(40)))
}

pub fn bundled(setup: &Setup, length: Option<u8>) -> Setup {
    setup.and(|s| {
        let bundling = &mut s.ue.pucch_config.bundling;
        (bundling.enabled, bundling.window_length) = (true, length)
    })
}

fn windows(setup: &Setup) -> String {
    digits(setup.each(|o| o.window))
}

#[test]
fn the_resource_has_its_own_count_only_when_a_dci_picks_it() {
    let setup = on(&Setup::paired(), pucch(0, 0, 14, 2));
    assert_eq!(setup.block().repetitions, 2);
    let own = setup.dci(|g| g.pucch.resource_slots = Some(8));
    assert_eq!(own.block().repetitions, 8);
    assert_eq!(own.dci(|g| g.pucch.sps = true).block().repetitions, 2);
    assert_eq!(own.dci(|g| g.pucch.uci = Uci::Sr).block().repetitions, 2);
    assert_eq!(
        own.dci(|g| g.pucch.resource_slots = Some(1)).times(),
        "10.0 0+14"
    );
}

#[test]
fn paired_spectrum_takes_consecutive_slots() {
    let setup = on(&Setup::paired(), pucch(8, 4, 10, 4));
    assert_eq!(setup.times(), "10.8 4+10, 10.9 4+10, 11.0 4+10, 11.1 4+10");
    assert_eq!(setup.each(|o| o.nominal), [0, 1, 2, 3]);
    assert_eq!(
        setup.dci(|g| g.sfn = 1023).each(|o| (o.sfn, o.slot)),
        [(1023, 8), (1023, 9), (0, 0), (0, 1)]
    );
}

#[test]
fn unpaired_spectrum_counts_only_slots_with_room() {
    // Symbols 6 to 13 of slot 3 are flexible or uplink, and symbol 5 is downlink.
    let times = |start| on(&Setup::unpaired(), pucch(1, start, 8, 4)).times();
    assert_eq!(times(6), "10.3 6+8, 10.4 6+8, 10.8 6+8, 10.9 6+8");
    assert_eq!(times(5), "10.4 5+8, 10.9 5+8, 10.14 5+8, 10.19 5+8");
    // Block 7 of case C is on symbols 8 to 11 of slot 3, in every even frame.
    let with_block = on(&Setup::unpaired(), pucch(1, 6, 4, 2))
        .and(|s| s.cell.ssb = Some(Ssb::new(SsbCase::C, 1 << 7, 20)));
    assert_eq!(with_block.times(), "10.4 6+4, 10.8 6+4");
    // A PUCCH of one slot does not wait.
    assert_eq!(
        on(&Setup::unpaired(), pucch(1, 6, 8, 1)).times(),
        "10.1 6+8 downlink"
    );
    let no_uplink_slot = on(&Setup::unpaired(), pucch(1, 0, 14, 2))
        .and(|s| s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (4, 2), (0, 4)))));
    assert_eq!(no_uplink_slot.refusal(), NoAvailableSlot);
}

#[test]
fn a_half_duplex_ue_drops_a_slot_and_does_not_extend() {
    // The block has symbols 2 to 5 of slot 5. Only a configured PUCCH keeps the guard after it.
    let setup = on(&Setup::paired().half_duplex(), pucch(4, 5, 4, 2));
    assert_eq!(setup.times(), "10.4 5+4, 10.5 5+4 ssb");
    let after = setup.dci(|g| g.pucch.start = 6);
    assert_eq!(after.times(), "10.4 6+4, 10.5 6+4");
    assert_eq!(
        after.dci(|g| g.pucch.uci = Uci::Csi).times(),
        "10.4 6+4, 10.5 6+4 ssb"
    );
}

#[test]
fn sub_slots_count_as_slots() {
    let in_subslots = |setup: &Setup, length, grant| {
        on(setup, grant).and(|s| s.ue.pucch_config.subslot_length = Some(length))
    };
    // Symbol 9 is symbol 2 of the second half.
    let halves = in_subslots(&Setup::paired(), 7, pucch(0, 9, 4, 4));
    assert_eq!(halves.times(), "10.0 9+4, 10.1 2+4, 10.1 9+4, 10.2 2+4");
    assert_eq!(hopping(&halves).each(|o| o.prb_start), [0, 40, 0, 40]);
    assert_eq!(
        halves.dci(|g| g.pucch.subslot = Some(0)).times(),
        "10.0 2+4, 10.0 9+4, 10.1 2+4, 10.1 9+4"
    );
    assert_eq!(halves.dci(|g| g.pucch.length = 6).refusal(), InvalidSymbols);
    assert_eq!(
        halves.dci(|g| g.pucch.subslot = Some(2)).refusal(),
        InvalidPucch
    );
    // Sub-slots 0 to 2 of slot 3 are downlink.
    assert_eq!(
        in_subslots(&Setup::unpaired(), 2, pucch(3, 1, 1, 2)).times(),
        "10.3 7+1, 10.3 9+1"
    );
}

#[test]
fn inter_slot_hops_count_from_the_slot_indicated() {
    let prbs = |setup: &Setup, grant| hopping(&on(setup, grant)).each(|o| o.prb_start);
    assert_eq!(prbs(&Setup::paired(), pucch(3, 0, 14, 4)), [0, 40, 0, 40]);
    // Slots 3, 4, 8 and 9 have the numbers 1, 2, 6 and 7.
    assert_eq!(prbs(&Setup::unpaired(), pucch(2, 10, 4, 4)), [40, 0, 0, 40]);
}

#[test]
fn bundling_hops_by_intervals() {
    let setup = hopping(&on(&Setup::paired(), pucch(3, 0, 14, 8)));
    let by_window = bundled(&setup, Some(3));
    assert_eq!(by_window.each(|o| o.prb_start), [0, 0, 0, 40, 40, 40, 0, 0]);
    let by_interval = by_window.and(|s| s.ue.pucch_config.bundling.hopping_interval = Some(2));
    assert_eq!(by_interval.each(|o| o.prb_start), [0, 0, 40, 40].repeat(2));
    // Nominal windows open at repetitions 3 and 6, and hops at 2, 4 and 6.
    assert_eq!(windows(&by_interval), "00123344");
    assert_eq!(bundled(&setup, None).refusal(), InvalidHopping);
}

#[test]
fn intra_slot_hops_are_the_same_in_each_slot() {
    let setup = on(&Setup::paired(), pucch(1, 0, 14, 2))
        .dci(|g| (g.pucch.intra_slot_hopping, g.pucch.second_hop_prb) = (true, Some(40)));
    assert_eq!(
        setup.each(|o| (o.prb_start, o.hop2_prb_start)),
        [(0, Some(40)); 2]
    );
    assert_eq!(hopping(&setup).refusal(), InvalidHopping);
    // With one slot there is no hop between slots to clash with.
    let once = hopping(&setup).dci(|g| g.pucch.format_slots = 1);
    assert_eq!(once.first().hop2_prb_start, Some(40));
}

#[test]
fn two_spatial_settings_alternate() {
    let settings = |slots, pattern| {
        let setup = on(&Setup::paired(), pucch(0, 0, 14, slots)).and(|s| {
            (
                s.grant.pucch.two_spatial_settings,
                s.ue.pucch_config.mapping_pattern,
            ) = (true, pattern)
        });
        digits(setup.each(|o| o.spatial_setting.map(u16::from)))
    };
    assert_eq!(settings(2, Some(MappingPattern::Sequential)), "01");
    assert_eq!(settings(8, Some(MappingPattern::Cyclic)), "01010101");
    assert_eq!(settings(8, Some(MappingPattern::Sequential)), "00110011");
    assert_eq!(settings(4, None), "0011");
}

#[test]
fn nominal_windows_have_the_configured_length_or_the_capability() {
    let setup = on(&Setup::paired(), pucch(0, 0, 14, 8));
    assert_eq!(windows(&setup), "--------");
    assert_eq!(windows(&bundled(&setup, Some(3))), "00011122");
    assert_eq!(windows(&bundled(&setup, None)), "00000000");
    let short = bundled(&setup, None).and(|s| s.ue.capabilities.max_bundling_duration = Some(4));
    assert_eq!(windows(&short), "00001111");
}

#[test]
fn a_nominal_window_starts_at_a_counted_slot() {
    // Slots 2 to 4 and 7 to 9 are uplink. The windows are slots 2-5, 7-10 and 12-15.
    let setup = bundled(&on(&Setup::unpaired(), pucch(2, 0, 14, 8)), Some(4))
        .and(|s| s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (2, 0), (3, 0)))));
    assert_eq!(setup.each(|o| o.slot), [2, 3, 4, 7, 8, 9, 12, 13]);
    assert_eq!(windows(&setup), "00011122");
    // Windows of two slots are 2-3, 4-5, 7-8, 9-10 and 12-13; back to back, 8 would begin one.
    assert_eq!(windows(&bundled(&setup, Some(2))), "00122344");
}

#[test]
fn events_of_the_configuration_open_a_new_window() {
    let setup = bundled(&on(&Setup::paired(), pucch(0, 0, 14, 4)), None);
    let two_beams = setup.dci(|g| g.pucch.two_spatial_settings = true);
    assert_eq!(windows(&two_beams), "0011");
    let around_block = setup.half_duplex().dci(|g| g.slot = 3);
    assert_eq!(windows(&around_block), "00-1");
    // Downlink slots lie between slots 4 and 8, and none between 3 and 4.
    let unpaired = bundled(&on(&Setup::unpaired(), pucch(3, 6, 8, 4)), Some(8));
    assert_eq!(windows(&unpaired), "0011");
}

#[test]
fn a_bad_pucch_is_refused() {
    let setup = on(&Setup::paired(), pucch(0, 0, 14, 2));
    let cases: [(Change<Grant>, _); 9] = [
        (|g| g.rnti = 1, UnknownUe),
        (|g| g.slot = 10, InvalidSlot),
        (|g| g.pucch.start = 1, InvalidSymbols),
        (|g| g.pucch.length = 3, InvalidSymbols),
        (|g| g.pucch.length = 0, InvalidField),
        (|g| g.pucch.format_slots = 0, InvalidField),
        (
            |g| (g.pucch.prb_start, g.pucch.prb_count) = (51, 2),
            InvalidPucch,
        ),
        (|g| g.pucch.inter_slot_hopping = true, InvalidHopping),
        (|g| g.supplementary_uplink = true, NoSupplementaryUplink),
    ];
    for (change, code) in cases {
        assert_eq!(setup.dci(change).refusal(), code);
    }
}

#[test]
fn the_block_of_another_cell_drops_a_slot_that_counts() {
    // The block has symbols 2 to 5 of slot 5.
    let other = with(&HalfDuplexCa::default(), |ca| {
        ca.other_cell_ssbs = vec![Ssb::default()]
    });
    let setup = on(&Setup::paired(), pucch(4, 5, 4, 2))
        .and(|s| (s.cell.unpaired, s.ue.half_duplex_ca) = (true, Some(other)));
    assert_eq!(setup.times(), "10.4 5+4, 10.5 5+4 ssb");
}

#[test]
fn every_repetition_has_the_prbs_of_the_resource() {
    let grant = with(&pucch(0, 0, 14, 2), |g| {
        (g.pucch.prb_start, g.pucch.prb_count) = (7, 3)
    });
    let found = on(&Setup::paired(), grant).each(|o| (o.prb_start, o.prb_count));
    assert_eq!(found, [(7, 3); 2]);
}
