//! The cyclic prefix extension of configured grants [214 6.1.2.3; 211 5.3.1].

use std::collections::BTreeSet;

use crate::configured_grants::type1;
use crate::dispatcher::transmissions;
use crate::setup::*;

/// Shared spectrum, and a configured grant on symbols `start` to 13 of each slot, in PRBs 0 to
/// `count` - 1 of 51.
fn shared(scs: SubcarrierSpacing, start: u8, count: u16) -> Setup {
    let cell = Setup::paired().and(|s| {
        s.cell.initial_uplink_bwp = Bwp::new(0, 51, scs);
        (s.cell.unpaired, s.cell.shared_spectrum) = (true, true);
        s.ue.pusch_config.tdra_list = list(0, B, start, 14 - start);
    });
    type1(&cell, |config, rrc| {
        (config.period_symbols, rrc.fdra) = (14, encode_riv(0, count, 51).unwrap());
        let offsets = &mut config.starting_offsets;
        (offsets.full_inside, offsets.full_outside) = (vec![3], vec![0, 2, 5]);
        (offsets.partial_inside, offsets.partial_outside) = (Some(4), Some(1));
    })
}

fn indices(setup: &Setup, events: &[Event], slots: u32) -> Vec<Option<u8>> {
    let sent = transmissions(setup, events, slots).into_iter();
    sent.map(|own| own.cp_extension.map(|own| own.index))
        .collect()
}

/// From symbol 4 of slot 1 to symbol 3 of slot 3.
fn occupancy() -> Event {
    let (first_symbol, symbols) = (4, 28);
    let kind = EventKind::ChannelOccupancy {
        first_symbol,
        symbols,
    };
    Event::new(SlotTime::new(10, 1), kind)
}

#[test]
fn it_is_the_symbols_before_less_delta() {
    let nanoseconds = |scs, start, index| {
        let setup = shared(scs, start, 10)
            .and(|s| s.ue.configured_grants[0].starting_offsets.partial_outside = Some(index));
        transmissions(&setup, &[], 1)[0]
            .cp_extension
            .unwrap()
            .nanoseconds
    };
    // 2^µ symbols last 2192 / 30.72 = 71.354 µs, and 71.875 with the first of a half millisecond.
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6].map(|index| nanoseconds(KHz15, 4, index)),
        [55_354, 46_354, 37_354, 28_354, 19_354, 10_354, 0]
    );
    assert_eq!(nanoseconds(KHz15, 8, 0), 55_875);
    assert_eq!(nanoseconds(KHz30, 2, 0), 55_875);
    assert_eq!(nanoseconds(KHz30, 3, 0), 55_354);
    assert_eq!(nanoseconds(KHz60, 5, 5), 10_354);
}

#[test]
fn part_of_an_rb_set_has_one_index_inside_an_occupancy_and_one_outside() {
    assert_eq!(
        indices(&shared(KHz30, 4, 50), &[occupancy()], 4),
        [1, 4, 4, 1].map(Some)
    );
}

#[test]
fn a_whole_rb_set_draws_from_a_list() {
    let setup = shared(KHz30, 4, 51);
    assert_eq!(indices(&setup, &[occupancy()], 3)[1..], [Some(3); 2]);
    let drawn = indices(&setup, &[], 300);
    for index in [0, 2, 5] {
        // The standard deviation is 8.
        let times = drawn.iter().filter(|own| **own == Some(index)).count();
        assert!((70..=130).contains(&times), "{index}: {times}");
    }
    assert_eq!(BTreeSet::from_iter(&drawn).len(), 3);
    assert_eq!(indices(&setup, &[], 300), drawn);
    assert_ne!(indices(&setup.and(|s| s.cell.seed = 1), &[], 300), drawn);
}

#[test]
fn each_allocation_type_can_fill_an_rb_set() {
    let is_full = |setup: &Setup, fdra| {
        let setup =
            setup.and(|s| s.ue.configured_grants[0].rrc_grant.as_mut().unwrap().fdra = fdra);
        indices(&setup, &[occupancy()], 2)[1] == Some(3)
    };
    let setup = shared(KHz30, 4, 1);
    let two_sets = setup.and(|s| s.cell.initial_uplink_bwp.rb_sets = vec![(0, 20), (28, 23)]);
    assert!(is_full(&two_sets, encode_riv(28, 23, 51).unwrap()));
    assert!(!is_full(&two_sets, encode_riv(1, 49, 51).unwrap()));
    // 13 groups of 4 PRBs, the lowest first.
    let bitmap =
        two_sets.and(|s| s.ue.configured_grants[0].resource_allocation = ResourceAllocation::Type0);
    assert!(is_full(&bitmap, 0b1_1111_0000_0000));
    assert!(!is_full(&bitmap, 0b0_0000_0001_1111));
    // 48 PRBs end on the edge of a group: there are 12.
    let even = bitmap.and(|s| {
        let bwp = &mut s.cell.initial_uplink_bwp;
        (bwp.size, bwp.rb_sets) = (48, vec![(0, 20), (28, 20)]);
    });
    assert!(is_full(&even, 0b1111_1000_0000));
    let interlaced = setup.and(|s| s.ue.use_interlace = true);
    assert!(is_full(&interlaced, 0b11111));
    assert!(!is_full(&interlaced, 0b01111));
}

#[test]
fn only_the_first_of_contiguous_transmissions_is_extended() {
    let setup = shared(KHz30, 0, 10);
    assert_eq!(indices(&setup, &[], 3), [Some(1), None, None]);
    let (rnti, symbols) = (RNTI, 1);
    let cancel = EventKind::Command(Command::Cancel { rnti, symbols });
    assert_eq!(
        indices(&setup, &[Event::new(SlotTime::new(10, 1), cancel)], 4),
        [Some(1), None, Some(1), None]
    );
}

#[test]
fn it_needs_shared_spectrum_and_no_fixed_frame_period_of_the_ue() {
    let setup = shared(KHz30, 4, 10);
    let licensed = setup.and(|s| s.cell.shared_spectrum = false);
    assert_eq!(indices(&licensed, &[], 1), [None]);
    let initiating = setup.and(|s| s.ue.idle_periods = Some(IdlePeriods::new(10_000, 0)));
    assert_eq!(indices(&initiating, &[], 1), [None]);
}

#[test]
fn a_later_occupancy_does_not_end_one_that_lasts() {
    let (first_symbol, symbols) = (0, 2);
    let brief = EventKind::ChannelOccupancy {
        first_symbol,
        symbols,
    };
    let events = [occupancy(), Event::new(SlotTime::new(10, 2), brief)];
    assert_eq!(
        indices(&shared(KHz30, 4, 50), &events, 4),
        [1, 4, 4, 1].map(Some)
    );
}
