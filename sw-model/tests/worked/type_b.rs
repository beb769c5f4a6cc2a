//! Repetition Type B [214 6.1.2.1].

use crate::setup::*;

fn with_pattern(setup: &Setup, symbols: &str, units: &str) -> Setup {
    let pattern = with(&InvalidSymbolPattern::default(), |p| {
        (p.symbols, p.periodicity_and_pattern) = (bits(symbols), bits(units))
    });
    setup.config(|c| c.invalid_symbol_pattern = Some(pattern))
}

#[test]
fn nominal_repetitions_are_cut_at_slot_boundaries() {
    let setup = Setup::paired().type_b(3, 10, 7, 3);
    // Symbols 10-16, 17-23 and 24-30, counted from slot 3.
    assert_eq!(
        setup.times(),
        "10.3 10+4, 10.4 0+3, 10.4 3+7, 10.4 10+4, 10.5 0+3"
    );
    assert_eq!(
        setup.each(|o| (o.nominal, o.rv)),
        [(0, 0), (0, 2), (1, 3), (2, 1), (2, 0)]
    );
    assert_eq!(
        setup.each(|o| ones(o.dmrs)),
        [vec![10], vec![0], vec![3, 7], vec![10], vec![0]]
    );
    // The nominal L = 7 has two DM-RS symbols: N_info = 60·10·2·679/1024 = 795.7, so 792, so 808.
    assert_eq!((setup.tbs(), setup.block().mapping_type), (808, B));
}

#[test]
fn a_single_symbol_is_omitted_but_counted() {
    let setup = Setup::paired().type_b(1, 13, 3, 2);
    assert_eq!(setup.times(), "10.1 13+1 single_symbol, 10.2 0+2, 10.2 2+3");
    assert_eq!(setup.each(|o| o.rv), [0, 2, 3]);
    let one_symbol = Setup::paired()
        .type_b(1, 13, 1, 2)
        .dci(|g| g.ports = Ports::Field(0));
    assert_eq!(one_symbol.times(), "10.1 13+1, 10.2 0+1");
}

#[test]
fn downlink_symbols_are_invalid() {
    // Repetition 0 is wholly downlink and takes no RV; repetition 1 keeps symbols 6 and 7.
    let setup = Setup::unpaired().type_b(3, 0, 4, 3);
    assert_eq!(setup.times(), "10.3 6+2, 10.3 8+4");
    assert_eq!(setup.each(|o| (o.nominal, o.rv)), [(1, 0), (2, 2)]);
    assert_eq!(
        setup
            .and(|s| s.ue.tdd_dedicated = vec![TddSlot::new(3, 9, 0)])
            .times(),
        "10.3 9+3"
    );
    let nothing = Setup::unpaired().type_b(1, 0, 4, 3);
    assert_eq!(
        (nothing.times().as_str(), nothing.warnings()),
        ("", vec![WarningCode::NothingSent])
    );
}

#[test]
fn switching_symbols_follow_the_downlink() {
    let setup = Setup::unpaired()
        .type_b(3, 0, 14, 1)
        .config(|c| c.switching_symbols = 3);
    assert_eq!(setup.times(), "10.3 9+5");
}

#[test]
fn ssb_symbols_are_invalid_unless_full_duplex() {
    let half = Setup::paired().half_duplex().type_b(5, 0, 14, 1);
    assert_eq!(half.times(), "10.5 0+1 single_symbol, 10.5 7+7");
    assert_eq!(
        half.and(|s| s.cell.unpaired = true).times(),
        "10.5 0+2, 10.5 6+8"
    );
    assert_eq!(half.and(|s| s.ue.half_duplex = false).times(), "10.5 0+14");
}

#[test]
fn coreset0_is_invalid_in_unpaired_spectrum() {
    // Row 0 of Table 13-1 has two symbols, and row 2 of Table 13-11 puts block 0 in slots 2 and 3.
    let paired = Setup::paired()
        .type_b(3, 0, 14, 2)
        .and(|s| (s.cell.ssb, s.cell.coreset0) = (Some(Ssb::default()), Some(Coreset0::new(0, 2))));
    assert_eq!(paired.times(), "10.3 0+14, 10.4 0+14");
    assert_eq!(
        paired.and(|s| s.cell.unpaired = true).times(),
        "10.3 2+12, 10.4 0+14"
    );
}

#[test]
fn idle_periods_are_invalid() {
    // The last 100 µs of every 2 ms meet the last two symbols of 71 µs.
    let setup = Setup::paired()
        .type_b(1, 7, 14, 1)
        .and(|s| s.cell.idle_periods = Some(IdlePeriods::new(2000, 0)));
    assert_eq!(setup.times(), "10.1 7+5, 10.2 0+7");
}

#[test]
fn the_invalid_symbol_pattern_spans_units_of_slots() {
    let setup = Setup::paired().type_b(2, 0, 14, 4);
    // Slot 10.2 is the 22nd since frame 8: the first slot of unit 11, which is odd.
    let marked = with_pattern(&setup, "1100000000000000000000000111", "01");
    assert_eq!(marked.times(), "10.2 2+12, 10.3 0+11, 10.4 0+14, 10.5 0+14");
    assert_eq!(
        with_pattern(&setup, "00000011000000", "").each(|o| o.length),
        [6; 8]
    );
    // 2·40 slots do not divide 40 ms at 15 kHz.
    assert_eq!(
        with_pattern(&setup, &"0".repeat(28), &"1".repeat(40)).refusal(),
        InvalidSymbolPattern
    );
    // With the extended prefix, bit 12 is the first symbol of the second slot.
    let extended = with(&Bwp::new(0, 52, KHz60), |bwp| bwp.extended_cp = true);
    let short_slots = with_pattern(
        &setup.type_b(2, 0, 12, 2),
        "0000000000001000000000001111",
        "",
    );
    assert_eq!(
        short_slots
            .and(|s| s.cell.initial_uplink_bwp = extended)
            .times(),
        "10.2 0+12, 10.3 1+11"
    );
}

#[test]
fn the_indicator_switches_the_pattern() {
    let setup = with_pattern(&Setup::paired().type_b(1, 0, 14, 1), "11100000000000", "");
    assert_eq!(setup.times(), "10.1 3+11");
    let indicated = setup.config(|c| c.dci0_1.invalid_symbol_pattern_indicator = true);
    assert_eq!(indicated.times(), "10.1 0+14");
    assert_eq!(
        indicated.dci(|g| g.invalid_symbol_pattern = true).times(),
        "10.1 3+11"
    );
}

#[test]
fn each_format_has_its_own_repetition_type_and_indicator() {
    let setup = with_pattern(&Setup::paired(), "11100000000000", "").config(|c| {
        c.dci0_1.invalid_symbol_pattern_indicator = true;
        c.dci0_2.repetition_type = RepetitionType::B;
        c.dci0_2.tdra_list = vec![TdraRow::new(Some(1), TdraAllocation::type_b(0, 7, 2))];
    });
    // DCI 0_1 keeps Type A, which the pattern does not bind.
    assert_eq!(setup.times(), "10.1 0+14");
    let dci0_2 = setup.dci(|g| g.kind = Dci0_2);
    assert_eq!(dci0_2.times(), "10.1 3+4, 10.1 7+7");
    let indicated = dci0_2.config(|c| c.dci0_2.invalid_symbol_pattern_indicator = true);
    assert_eq!(indicated.times(), "10.1 0+7, 10.1 7+7");
    // Type 2 keeps its activation's indicator in every period. Type 1 has none, so the pattern applies.
    let listed = |setup: &Setup, slots| crate::dispatcher::listed(setup, &[], slots);
    assert_eq!(
        listed(&indicated.activating(|_| ()), 12),
        "10.1 0+7, 10.1 7+7, 11.1 0+7, 11.1 7+7"
    );
    let type1 = crate::configured_grants::type1(&indicated, |_, rrc| {
        rrc.repetition_type = RepetitionType::B
    });
    assert_eq!(listed(&type1, 1), "10.0 3+4, 10.0 7+7");
}

#[test]
fn other_cells_bind_a_half_duplex_ue() {
    let setup = Setup::paired().type_b(5, 0, 14, 1).and(|s| {
        s.cell.unpaired = true;
        s.ue.half_duplex_ca = Some(with(&HalfDuplexCa::default(), |ca| {
            ca.other_cell_ssbs = vec![Ssb::default()];
            ca.reference_receptions = vec![PeriodicSymbols::new(1, 0, 0b11 << 12)];
        }));
    });
    assert_eq!(setup.times(), "10.5 0+2, 10.5 6+8");
    // The reference cell's symbols 12 and 13 spare the first bundle after an activation.
    let listed = crate::dispatcher::listed(&setup.activating(|_| ()), &[], 16);
    assert_eq!(listed, "10.5 0+2, 10.5 6+8, 11.5 0+2, 11.5 6+6");
}

#[test]
fn each_actual_repetition_needs_dmrs() {
    let double = Setup::paired()
        .config(|c| c.dci0_1.dmrs_mapping_b = DmrsConfig::new(DmrsType::Type1, 1, 2))
        .dci(|g| g.ports = Ports::Field(6));
    assert_eq!(
        double.type_b(1, 9, 10, 1).each(|o| ones(o.dmrs)),
        [[9, 10], [0, 1]]
    );
    assert_eq!(double.type_b(1, 10, 10, 1).refusal(), RepetitionWithoutDmrs);
}

#[test]
fn two_sets_go_by_nominal_repetition() {
    let setup = Setup::paired()
        .type_b(3, 10, 7, 3)
        .two_sets(2, Some(MappingPattern::Cyclic))
        .config(|c| c.sequence_offset_for_rv = 3);
    // The first set has four actual repetitions, 0, 2, 3, 1; the second has one, 0 + 3.
    assert_eq!(
        setup.each(|o| (o.srs_resource_set, o.rv)),
        [(0, 0), (0, 2), (1, 3), (0, 3), (0, 1)]
    );
}

#[test]
fn the_invalid_symbols_can_be_read_for_any_slot() {
    let setup = Setup::unpaired().type_b(3, 0, 7, 2);
    let type_b = setup.resolver().type_b(&setup.grant).unwrap();
    let invalid = [2, 3, 4].map(|slot| type_b.invalid_symbols(SlotTime::new(700, slot)));
    assert_eq!(invalid, [0x3fff, 0b11_1111, 0]);
}
