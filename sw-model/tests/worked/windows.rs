//! The DM-RS bundling windows that the configuration decides [214 6.1.7].

use crate::setup::*;

pub fn bundled(setup: &Setup, length: Option<u8>) -> Setup {
    setup.config(|c| (c.bundling.enabled, c.bundling.window_length) = (true, length))
}

/// One character for each occasion: its window, or a dash.
pub fn digits(windows: impl IntoIterator<Item = Option<u16>>) -> String {
    windows
        .into_iter()
        .map(|window| window.map_or("-".into(), |number| number.to_string()))
        .collect()
}

#[track_caller]
fn windows(setup: &Setup) -> String {
    digits(setup.each(|o| o.window))
}

#[test]
fn nominal_windows_have_the_configured_length() {
    let setup = Setup::paired().type_a(1, 0, 14, 8);
    assert_eq!(windows(&setup), "--------");
    assert_eq!(windows(&bundled(&setup, Some(3))), "00011122");
    assert_eq!(
        bundled(&setup, Some(4)).each(|o| o.window_first),
        [true, false, false, false].repeat(2)
    );
    assert_eq!(windows(&bundled(&setup, None)), "00000000");
    assert_eq!(
        windows(&bundled(&setup, None).and(|s| s.ue.capabilities.max_bundling_duration = Some(4))),
        "00001111"
    );
    assert_eq!(
        windows(&bundled(&setup, None).dci(|g| g.kind = Dci0_0)),
        "-"
    );
    // Type B: slots 1, 2, 2, 2 and 3.
    assert_eq!(
        windows(&bundled(&setup.type_b(1, 10, 7, 3), Some(2))),
        "00001"
    );
}

#[test]
fn counted_windows_start_at_a_counted_slot() {
    // Of five slots, 0 is downlink. From Ks = 5 the counted ones are 6 to 9 and 11 to 14.
    let setup = Setup::unpaired()
        .and(|s| s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (1, 0), (4, 0)))));
    let consecutive = bundled(&setup.type_a(5, 0, 14, 8), Some(3));
    // Nominal windows 5-7, 8-10, 11-12; and 6-8, 9-11 split by the downlink, 12-14.
    assert_eq!(windows(&consecutive), "-0011-22");
    assert_eq!(
        windows(&consecutive.config(|c| c.available_slot_counting = true)),
        "00012333"
    );
    assert_eq!(
        windows(&consecutive.type_a(5, 0, 14, 4).over_slots(2)),
        "00012333"
    );
}

#[test]
fn a_gap_breaks_a_window_by_its_length_or_content() {
    let short = bundled(
        &Setup::paired()
            .type_a(4, 13, 1, 3)
            .dci(|g| g.ports = Ports::Field(0)),
        None,
    );
    // Gaps of 13 symbols are allowed, with the capability.
    assert_eq!(windows(&short), "000");
    assert_eq!(
        windows(&short.and(|s| s.ue.capabilities.bundling_non_back_to_back = false)),
        "012"
    );
    // A half-duplex UE receives the block in slot 5.
    assert_eq!(windows(&short.half_duplex()), "011");
    // Every slot starts with two downlink symbols.
    let mixed = Setup::unpaired()
        .and(|s| s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(500, (0, 2), (0, 10)))));
    assert_eq!(windows(&bundled(&mixed.type_a(1, 4, 10, 3), None)), "012");
    // A pattern takes all of slot 2, a gap of 14.
    let pattern = with(&InvalidSymbolPattern::default(), |p| {
        p.symbols = bits(&("1".repeat(14) + &"0".repeat(14)))
    });
    let gapped = bundled(&Setup::paired().type_b(1, 0, 14, 3), None)
        .config(|c| c.invalid_symbol_pattern = Some(pattern));
    assert_eq!(windows(&gapped), "01");
}

#[test]
fn an_omitted_single_symbol_is_no_event() {
    assert_eq!(
        windows(&bundled(&Setup::paired().type_b(1, 10, 3, 3), None)),
        "0-00"
    );
}

#[test]
fn hops_and_srs_resource_sets_break_windows() {
    let setup = bundled(&Setup::paired().type_a(1, 0, 14, 4), Some(8));
    assert_eq!(
        windows(&setup.two_sets(2, Some(MappingPattern::Sequential))),
        "0011"
    );
    // Slots 1 to 4 hop at 2 and 4.
    assert_eq!(
        windows(
            &setup
                .hopping(HoppingMode::InterSlot)
                .config(|c| c.bundling.hopping_interval = Some(2))
        ),
        "0112"
    );
    assert_eq!(windows(&setup.hopping(HoppingMode::IntraSlot)), "0246");
}

#[test]
fn a_configured_grant_bundles_whatever_activated_it() {
    let setup = bundled(&Setup::paired().activating(|cg| cg.rep_k = 4), Some(3));
    assert_eq!(windows(&setup), "0001");
    assert_eq!(windows(&setup.dci(|g| g.kind = Dci0_0)), "0001");
}

#[test]
fn an_omitted_slot_ends_a_window_and_the_next_opens_unasked() {
    // A half-duplex UE drops slot 5 for its SS/PBCH block. pusch-WindowRestart is not set.
    let setup = bundled(&Setup::paired().half_duplex().type_a(3, 0, 14, 7), None);
    assert_eq!(windows(&setup), "00-1111");
}

#[test]
fn a_nominal_window_may_open_in_a_slot_with_no_repetition() {
    // Slots 3 to 9, of which 5 is downlink. The nominal windows are 3-4, 5-6, 7-8 and 9.
    let setup = Setup::unpaired()
        .and(|s| s.cell.tdd = Some(TddCommon::new(KHz30, TddPattern::new(2500, (1, 0), (4, 0)))));
    assert_eq!(
        windows(&bundled(&setup.type_b(3, 0, 14, 7), Some(2))),
        "001223"
    );
}
