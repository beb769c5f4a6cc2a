//! Allocation types and hopping [214 6.1.2.2, 6.3].

use crate::setup::*;

fn field(setup: &Setup, fdra: u32) -> Setup {
    setup.dci(|g| g.frequency = Frequency::Field(fdra))
}

#[track_caller]
fn range(setup: &Setup, fdra: u32) -> (u16, u16) {
    let first = field(setup, fdra).first();
    (first.prb_start, first.prb_count)
}

fn encoded(setup: &Setup, start: u16, count: u16) -> Option<u32> {
    setup
        .resolver()
        .encode_fdra(&with(&setup.grant, |g| g.frequency = prbs(start, count)))
        .ok()
}

fn on_bwp(start: u16, size: u16) -> Setup {
    Setup::paired().and(|s| s.ue.uplink_bwp = Some(Bwp::new(start, size, KHz15)))
}

#[test]
fn riv_follows_the_formula() {
    // 52·(10-1) + 3, and 52·(52-40+1) + (51-2).
    assert_eq!(range(&Setup::paired(), 471), (3, 10));
    assert_eq!(range(&Setup::paired(), 725), (2, 40));
    // There are 52·53/2 = 1378 values, in 11 bits.
    assert_eq!(field(&Setup::paired(), 1378).refusal(), InvalidFdra);
    assert_eq!(field(&Setup::paired(), 2048).refusal(), InvalidFdra);
    assert_eq!(
        Setup::paired().dci(|g| g.frequency = prbs(50, 3)).refusal(),
        InvalidFdra
    );
    for size in [1, 2, 51, 52, 275] {
        let count = u32::from(size) * u32::from(size + 1) / 2;
        assert!((0..count).all(
            |riv| decode_riv(riv, size).and_then(|(s, l)| encode_riv(s, l, size)) == Some(riv)
        ));
    }
}

#[test]
fn dci0_0_may_be_sized_from_the_initial_bandwidth_part() {
    let setup = on_bwp(0, 217).dci(|g| g.kind = Dci0_0);
    // 471 is 217·2 + 37 over the active size, and 52·9 + 3 over the initial one.
    assert_eq!(range(&setup, 471), (37, 3));
    assert_eq!(
        range(&setup.dci(|g| g.search_space = SearchSpace::Common), 471),
        (3, 10)
    );
    // floor(217/52) = 4 scales both.
    let scaled = setup.and(|s| s.ue.scaled_dci0_0 = true);
    assert_eq!(range(&scaled, 471), (12, 40));
    assert_eq!(
        (encoded(&scaled, 12, 40), encoded(&scaled, 12, 41)),
        (Some(471), None)
    );
    let narrow = on_bwp(0, 12).dci(|g| (g.kind, g.search_space) = (Dci0_0, SearchSpace::Common));
    assert_eq!(field(&narrow, 471).refusal(), InvalidFdra);
}

#[test]
fn type0_groups_lie_on_the_common_grid() {
    // P = 4 and 3 mod 4 = 3: ceil(55/4) = 14 groups, the first of 1 PRB and the last of 3.
    let setup = on_bwp(3, 52).config(|c| c.dci0_1.resource_allocation = ResourceAllocation::Type0);
    assert_eq!(range(&setup, 0b11_0000_0000_0000), (0, 5));
    assert_eq!(range(&setup, 0b00_1000_0000_0001), (5, 7));
    assert_eq!(
        field(&setup, 1).block().rbgs,
        Some(Rbgs { bitmap: 1, size: 4 })
    );
    assert_eq!(
        (encoded(&setup, 1, 8), encoded(&setup, 0, 8)),
        (Some(0b01_1000_0000_0000), None)
    );
    // config2 has P = 8: 7 groups, the first of 5 PRBs.
    assert_eq!(
        range(&setup.config(|c| c.rbg_size_config2 = true), 0b110_0000),
        (0, 13)
    );
    assert_eq!(field(&setup, 0).refusal(), InvalidFdra);
    assert_eq!(
        field(&setup, 1)
            .config(|c| c.transform_precoder = Some(true))
            .refusal(),
        InvalidFdra
    );
    assert_eq!(
        field(&setup, 1).hopping(HoppingMode::IntraSlot).refusal(),
        InvalidHopping
    );
    for (size, p) in [(36, 2), (37, 4), (72, 4), (73, 8), (144, 8), (145, 16)] {
        let sized = field(&setup, 1).and(|s| s.ue.uplink_bwp = Some(Bwp::new(0, size, KHz15)));
        assert_eq!(sized.block().rbgs.unwrap().size, p);
    }
}

#[test]
fn dynamic_switch_reads_the_top_bit() {
    // max(13 groups, 11 bits) + 1 = 14 bits.
    let setup = Setup::paired()
        .config(|c| c.dci0_1.resource_allocation = ResourceAllocation::DynamicSwitch);
    assert_eq!(range(&setup, 1 << 13 | 471), (3, 10));
    assert_eq!(range(&setup, 0b11), (44, 8));
    assert_eq!(encoded(&setup, 3, 10), Some(1 << 13 | 471));
}

#[test]
fn dci0_2_counts_groups() {
    // P = 8 from common RB 3: 7 groups, the first of 5 PRBs and the last of 7.
    let setup = on_bwp(3, 52)
        .config(|c| c.type1_granularity_dci0_2 = Some(8))
        .dci(|g| g.kind = Dci0_2);
    assert_eq!(range(&setup, 7), (0, 13));
    assert_eq!(range(&setup, 7 + 5), (37, 15));
    assert_eq!(
        (encoded(&setup, 37, 15), encoded(&setup, 37, 14)),
        (Some(12), None)
    );
}

#[test]
fn interlaces_are_counted_in_their_rb_sets() {
    let setup = on_bwp(0, 106).and(|s| s.ue.use_interlace = true);
    // RIV 12 over 10 is interlaces 2 and 3, with 11 PRBs each; 57 is interlaces 1 and 6, 11 + 10.
    assert_eq!(
        (range(&setup, 12), field(&setup, 12).block().interlaces),
        ((2, 22), Some(0b1100))
    );
    assert_eq!(range(&setup, 57), (1, 21));
    assert_eq!(
        range(&setup.config(|c| c.transform_precoder = Some(true)), 57),
        (1, 20)
    );
    assert_eq!(field(&setup, 63).refusal(), InvalidFdra);
    assert_eq!(
        field(&setup, 12)
            .hopping(HoppingMode::IntraSlot)
            .first()
            .hop2_prb_start,
        None
    );
    // At 30 kHz the top bit is interlace 0, and two more bits pick RB set 1, or both sets.
    let wide = setup.and(|s| {
        s.ue.uplink_bwp = Some(with(&Bwp::new(0, 106, KHz30), |bwp| {
            bwp.rb_sets = vec![(0, 50), (56, 50)]
        }))
    });
    assert_eq!(range(&wide, 0b10000 << 2 | 1), (60, 10));
    assert_eq!(range(&wide, 0b10000 << 2 | 2), (0, 22));
    // A RAR keeps the low 5 bits, in the first RB set.
    assert_eq!(range(&wide.dci(|g| g.kind = Rar), 0b111_01000), (1, 10));
}

#[test]
fn transform_precoding_needs_a_dft_size() {
    let setup = Setup::paired().config(|c| c.transform_precoder = Some(true));
    let accepted: Vec<_> = (1..=52)
        .filter(|&n| setup.dci(|g| g.frequency = prbs(0, n)).results()[0].is_ok())
        .collect();
    assert_eq!(
        accepted,
        [
            1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 25, 27, 30, 32, 36, 40, 45, 48, 50
        ]
    );
    assert_eq!(
        setup.dci(|g| g.frequency = prbs(0, 7)).refusal(),
        InvalidPrbCount
    );
}

#[test]
fn the_top_bits_pick_the_hopping_offset() {
    let setup = Setup::paired()
        .hopping(HoppingMode::IntraSlot)
        .config(|c| c.dci0_1.hopping_offsets = vec![20, 30, 51, 40]);
    // Four offsets have two hopping bits, above a RIV of 9. The start wraps: (3 + 51) mod 52 = 2.
    let second = |setup: &Setup, fdra| field(setup, fdra).first().hop2_prb_start;
    assert_eq!(
        [0, 1, 2].map(|index| second(&setup, index << 9 | 471)),
        [Some(23), Some(33), Some(2)]
    );
    assert_eq!(field(&setup, 3 << 9 | 471).refusal(), InvalidHopping);
    let by_prbs = setup.dci(|g| {
        g.frequency = Frequency::Prbs {
            start: 3,
            count: 10,
            hop_index: 1,
        }
    });
    assert_eq!(by_prbs.first().hop2_prb_start, Some(33));
    // DCI 0_0 shares these settings; DCI 0_2 has its own.
    assert_eq!(second(&setup.dci(|g| g.kind = Dci0_0), 471), Some(23));
    assert_eq!(setup.dci(|g| g.kind = Dci0_2).refusal(), InvalidHopping);
    assert_eq!(setup.type_a(1, 0, 1, 1).refusal(), InvalidHopping);
    assert_eq!(setup.type_b(1, 0, 7, 1).refusal(), InvalidHopping);
}

#[test]
fn the_list_gives_the_number_of_hopping_bits() {
    // 48 and 52 PRBs both have 11 bits. PRBs 3 to 12 are RIV 435 of 48, and 471 of 52.
    let second = |kind, size, offsets: &[u16], fdra| {
        let setup = Setup::paired().hopping(HoppingMode::IntraSlot).and(|s| {
            (s.cell.initial_uplink_bwp.size, s.grant.kind) = (size, kind);
            let config = &mut s.ue.pusch_config;
            config.dci0_1.hopping_offsets = offsets.to_vec();
            if kind == Dci0_2 {
                config.dci0_2 = std::mem::take(&mut config.dci0_1);
            }
        });
        let setup = field(&setup, fdra);
        let is_odd = setup.warnings().contains(&WarningCode::HoppingOffsets);
        (setup.first().hop2_prb_start.unwrap(), is_odd)
    };
    for kind in [Dci0_0, Dci0_1, Dci0_2] {
        assert_eq!(second(kind, 48, &[10, 20], 1 << 10 | 435), (23, false));
        assert_eq!(second(kind, 52, &[10, 20], 1 << 10 | 471), (23, true));
        assert_eq!(
            second(kind, 48, &[10, 20, 30, 5], 1 << 10 | 435),
            (33, true)
        );
        assert_eq!(
            second(kind, 52, &[10, 20, 30, 5], 1 << 10 | 471),
            (33, false)
        );
        // The standard has no list of three, for which the size decides.
        assert_eq!(second(kind, 48, &[10, 20, 30], 1 << 10 | 435), (23, false));
        assert_eq!(second(kind, 52, &[10, 20, 30], 1 << 10 | 471), (33, false));
    }
    // Msg3 reads no list: its bits 10 are -13 PRBs [213 Table 8.3-1].
    assert_eq!(second(Rar, 52, &[10, 20], 1 << 10 | 471), (42, false));
}

#[test]
fn inter_slot_hops_go_by_the_slot_number() {
    let setup = Setup::paired().hopping(HoppingMode::InterSlot);
    assert_eq!(
        setup.type_a(7, 0, 14, 4).each(|o| o.prb_start),
        [20, 0, 20, 0]
    );
    // Slots 3, 4, 4, 4, 5; and nominal repetitions 0, 0, 1, 2, 2.
    assert_eq!(
        setup.type_b(3, 10, 7, 3).each(|o| o.prb_start),
        [20, 0, 0, 0, 20]
    );
    let by_repetition = setup
        .type_b(3, 10, 7, 3)
        .hopping(HoppingMode::InterRepetition);
    assert_eq!(by_repetition.each(|o| o.prb_start), [0, 0, 20, 0, 0]);
}

#[test]
fn bundling_hops_by_interval() {
    let setup = Setup::paired()
        .hopping(HoppingMode::InterSlot)
        .type_a(3, 0, 14, 8)
        .config(|c| c.bundling.enabled = true);
    assert_eq!(setup.refusal(), InvalidHopping);
    // Slots 3 to 9, then 0: floor(ns/4) mod 2.
    let by_window = setup.config(|c| c.bundling.window_length = Some(4));
    assert_eq!(
        by_window.each(|o| o.prb_start),
        [0, 20, 20, 20, 20, 0, 0, 0]
    );
    let by_interval = by_window.config(|c| c.bundling.hopping_interval = Some(6));
    assert_eq!(
        by_interval.each(|o| o.prb_start),
        [0, 0, 0, 20, 20, 20, 20, 0]
    );
    assert_eq!(
        by_interval.and(|s| s.cell.unpaired = true).refusal(),
        InvalidHopping
    );
}

#[test]
fn a_field_with_no_rb_set_takes_that_of_the_prach_or_pdcch() {
    let bwp = with(&Bwp::new(0, 106, KHz30), |bwp| {
        bwp.rb_sets = vec![(0, 50), (56, 50)]
    });
    let setup = Setup::paired().and(|s| {
        (
            s.cell.initial_uplink_bwp,
            s.cell.use_interlace,
            s.grant.rb_set,
        ) = (bwp, true, 1)
    });
    // Interlace 1 within PRBs 56 to 105 is 56, 61, ..., 101.
    let common = setup.dci(|g| (g.kind, g.search_space) = (Dci0_0, SearchSpace::Common));
    assert_eq!(range(&common, 0b01000), (56, 10));
    assert_eq!(range(&setup.dci(|g| g.kind = Rar), 0b01000), (56, 10));
    assert_eq!(
        field(&common, 0b01000).dci(|g| g.rb_set = 2).refusal(),
        InvalidFdra
    );
    // DCI 0_1 has bits for it, here 0.
    assert_eq!(range(&setup, 0b01000 << 2), (1, 10));
}

#[test]
fn each_format_and_configured_grant_has_its_own_hopping() {
    use HoppingMode::*;
    let setup = Setup::paired().hopping(IntraSlot).config(|c| {
        c.aggregation_factor = Some(2);
        (c.dci0_2.hopping_type_a, c.dci0_2.hopping_offsets) = (Some(InterSlot), vec![30]);
    });
    let hops = |setup: &Setup| setup.each(|o| (o.prb_start, o.hop2_prb_start));
    // Slots 1 and 2. Intra-slot hopping is the same in each.
    assert_eq!(hops(&setup), [(0, Some(20)); 2]);
    assert_eq!(
        hops(&setup.dci(|g| g.kind = Dci0_2)),
        [(30, None), (0, None)]
    );
    assert_eq!(hops(&setup.dci(|g| g.hopping = false)), [(0, None); 2]);
    // Type 2 has a mode of its own, and the offsets of the format that activates it.
    let activation = setup.activating(|cg| (cg.rep_k, cg.hopping) = (2, Some(InterSlot)));
    assert_eq!(hops(&activation), [(20, None), (0, None)]);
    assert_eq!(
        hops(&activation.dci(|g| g.kind = Dci0_2)),
        [(30, None), (0, None)]
    );
    // Transform precoding changes nothing, and a block over two slots hops too.
    let spread = setup
        .hopping(InterSlot)
        .type_a(1, 0, 14, 1)
        .over_slots(2)
        .config(|c| c.transform_precoder = Some(true));
    assert_eq!(hops(&spread), [(20, None), (0, None)]);
}

#[test]
fn dci0_0_activates_with_type_1_whatever_the_configuration_says() {
    let setup = Setup::paired()
        .activating(|cg| cg.resource_allocation = ResourceAllocation::Type0)
        .dci(|g| g.kind = Dci0_0);
    // RIV 52 · 9 + 3.
    assert_eq!(range(&setup, 471), (3, 10));
}
