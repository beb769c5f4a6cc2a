//! Msg3 and MsgA [213 8.1A, 8.2, 8.3].

use crate::setup::*;

fn rar(setup: &Setup) -> Setup {
    setup.dci(|g| g.kind = Rar)
}

fn rar_over(size: u16, fdra: u32) -> Setup {
    rar(&Setup::paired()).and(|s| {
        (s.cell.initial_uplink_bwp.size, s.grant.frequency) = (size, Frequency::Field(fdra))
    })
}

fn msga(change: impl FnOnce(&mut MsgAResource)) -> Setup {
    Setup::paired().and(|s| {
        (s.grant.kind, s.cell.msga.group_a) = (MsgA, Some(with(&MsgAResource::default(), change)))
    })
}

#[track_caller]
fn hops(setup: &Setup) -> (u16, u16, Option<u16>) {
    let first = setup.first();
    (first.prb_start, first.prb_count, first.hop2_prb_start)
}

#[test]
fn the_rar_grant_has_two_layouts() {
    let split = |bits, shared| {
        let grant = with(&Grant::default(), |g| g.set_rar_bits(bits, shared));
        (grant.hopping, grant.frequency, grant.tdra, grant.mcs)
    };
    // Flag, 14 bits, row, MCS, TPC and CSI request; or 12 bits, and two more at the end.
    assert_eq!(
        split(1 << 26 | 0x2001 << 12 | 5 << 8 | 9 << 4 | 0xf, false),
        (true, Frequency::Field(0x2001), 5, 9)
    );
    assert_eq!(
        split(0x801 << 14 | 5 << 10 | 9 << 6 | 0x3f, true),
        (false, Frequency::Field(0x801), 5, 9)
    );
}

#[test]
fn msg3_comes_k2_and_delta_after_the_rar() {
    let at = |scs| rar(&Setup::paired()).and(|s| s.cell.initial_uplink_bwp.scs = scs);
    // j + Δ: 1 + 2, 1 + 3, 2 + 4, 3 + 6, 11 + 24, 21 + 48.
    assert_eq!(
        [KHz15, KHz30, KHz60, KHz120, KHz480, KHz960].map(|scs| at(scs).first().slot),
        [3, 4, 6, 9, 35, 69]
    );
    // 4 + 2·20 = 44 slots. The fields that a RAR lacks change nothing.
    let far =
        at(KHz30).and(|s| (s.cell.cell_specific_koffset, s.grant.rv, s.grant.harq) = (20, 2, 7));
    assert_eq!(
        (far.times().as_str(), far.first().rv, far.block().harq),
        ("12.4 0+14", 0, Some(0))
    );
}

#[test]
fn the_rar_field_is_truncated_or_expanded() {
    // 52 PRBs keep 11 bits: 471 is PRBs 3 to 12.
    assert_eq!(hops(&rar_over(52, 0b101 << 11 | 471)), (3, 10, None));
    assert_eq!(rar_over(52, 1 << 14).refusal(), InvalidFdra);
    // 273 PRBs have 16 bits, so the hopping bits are the top two of 14. 273·9 + 3 = 2460.
    let hopping = |setup: Setup| setup.dci(|g| g.hopping = true);
    assert_eq!(
        hops(&hopping(rar_over(273, 1 << 12 | 2460))),
        (3, 10, Some(3 + 68))
    );
    // On shared spectrum they are the top two of 12. 106·9 + 3 = 957.
    let shared = hopping(rar_over(106, 1 << 10 | 957)).and(|s| s.cell.shared_spectrum = true);
    assert_eq!(hops(&shared), (3, 10, Some(3 + 26)));
}

#[test]
fn msg3_hops_by_table_8_3_1() {
    let hop = |size, fdra| rar_over(size, fdra).dci(|g| g.hopping = true);
    // 52 PRBs: 26, 13 and -13 from PRB 3, where -10 is 42.
    assert_eq!(
        [0, 1, 2].map(|index| hops(&hop(52, index << 9 | 471)).2),
        [Some(29), Some(16), Some(42)]
    );
    assert_eq!(hop(52, 3 << 9 | 471).refusal(), InvalidHopping);
    // 25 PRBs have one hopping bit above 8: 12 and 6. 25·2 + 3 = 53.
    assert_eq!(
        [0, 1].map(|index| hops(&hop(25, index << 8 | 53)).2),
        [Some(15), Some(9)]
    );
    assert_eq!(ones(hop(52, 471).first().dmrs), [2, 6, 7, 11]);
}

#[test]
fn msg3_counts_from_the_initial_bandwidth_part_if_it_can() {
    let on = |bwp| {
        rar_over(52, 471).and(|s| {
            (
                s.cell.initial_uplink_bwp.start,
                s.ue.uplink_bwp,
                s.grant.hopping,
            ) = (30, Some(bwp), true)
        })
    };
    assert_eq!(hops(&on(Bwp::new(10, 100, KHz15))), (23, 10, Some(49)));
    assert_eq!(hops(&on(Bwp::new(31, 100, KHz15))), (3, 10, Some(29)));
    // Another numerology also brings its own j + Δ = 4.
    let other = on(Bwp::new(10, 100, KHz30));
    assert_eq!((hops(&other), other.first().slot), ((3, 10, Some(29)), 4));
    assert_eq!(on(Bwp::new(0, 12, KHz15)).refusal(), InvalidFdra);
}

#[test]
fn msg3_repetition_splits_the_mcs_field() {
    let setup = rar(&Setup::paired()).dci(|g| (g.msg3_repetition, g.mcs) = (true, 0b11_01));
    let read = |setup: &Setup| (setup.block().repetitions, setup.block().mcs);
    assert_eq!(
        (read(&setup), setup.each(|o| o.rv)),
        ((4, 1), vec![0, 2, 3, 1])
    );
    assert_eq!(read(&setup.dci(|g| g.msg3_repetition = false)), (1, 13));
    assert_eq!(read(&setup.dci(|g| g.kind = FallbackRar)), (1, 13));
    let lists = setup.and(|s| {
        (s.cell.msg3_repetitions, s.cell.msg3_repetition_mcs) =
            ([2, 7, 8, 16], [3, 4, 5, 6, 7, 20, 9, 10])
    });
    assert_eq!(read(&lists), (16, 4));
    // In DCI 0_0, 13 is 01 101.
    let again = lists.dci(|g| {
        (g.kind, g.rnti_type, g.search_space, g.rv) =
            (Dci0_0, RntiType::Tc, SearchSpace::Coreset0, 3)
    });
    assert_eq!(
        (read(&again), again.each(|o| o.rv)),
        ((7, 20), vec![3, 1, 0, 2, 3, 1, 0])
    );
    // Repetitions hop between slots, whatever the bundling: slots 3 to 6.
    let hopping = setup
        .dci(|g| g.hopping = true)
        .config(|c| (c.bundling.enabled, c.bundling.window_length) = (true, Some(4)));
    assert_eq!(
        hopping.each(|o| (o.prb_start, o.window)),
        [(26, None), (0, None), (26, None), (0, None)]
    );
}

#[test]
fn msg3_repetition_skips_by_the_common_pattern() {
    let repeat = |setup: &Setup, mcs| {
        rar(setup).and(|s| {
            (
                s.cell.common_tdra_list,
                s.grant.msg3_repetition,
                s.grant.mcs,
            ) = (list(2, B, 6, 8), true, mcs)
        })
    };
    // The search starts at 2 + 3 = slot 5, even for K = 1.
    assert_eq!(repeat(&Setup::unpaired(), 0).times(), "10.8 6+8");
    let dedicated = Setup::unpaired().and(|s| s.ue.tdd_dedicated = vec![TddSlot::new(3, 7, 0)]);
    assert_eq!(
        repeat(&dedicated, 0b10_00).times(),
        "10.8 6+8 downlink, 10.9 6+8, 10.13 6+8 downlink"
    );
    // Paired spectrum never skips. Block 1 is on symbols 8 to 11 of slot 5.
    let half = Setup::paired()
        .half_duplex()
        .and(|s| s.cell.ssb = Some(Ssb::new(SsbCase::A, 2, 5)));
    assert_eq!(repeat(&half, 0b01_00).times(), "10.4 6+8, 10.5 6+8 ssb");
}

#[test]
fn a_msg3_retransmission_counts_slots_as_the_first_did() {
    // The top two of five bits give K = 2. There is no Δ, so the search starts at slot 2.
    let again = |setup: Setup| {
        setup.and(|s| {
            s.cell.common_tdra_list = list(2, B, 6, 8);
            (s.grant.kind, s.grant.rnti_type) = (Dci0_0, RntiType::Tc);
            (s.grant.search_space, s.grant.msg3_repetition, s.grant.mcs) =
                (SearchSpace::Coreset0, true, 0b01_000);
        })
    };
    assert_eq!(again(Setup::paired()).times(), "10.2 6+8, 10.3 6+8");
    let unpaired = again(Setup::unpaired());
    assert_eq!(unpaired.times(), "10.3 6+8, 10.4 6+8");
    // Block 7 of case C is on symbols 8 to 11 of slot 3.
    let ssb = unpaired.and(|s| s.cell.ssb = Some(Ssb::new(SsbCase::C, 0x80, 20)));
    assert_eq!(ssb.times(), "10.4 6+8, 10.8 6+8");
}

#[test]
fn an_early_msg3_is_a_warning() {
    // N1 + N2 + 0.5 ms is 14 + 10 + 7 = 31 symbols. K2 + Δ = 3 slots leave 42 - (last + 1).
    let ending = |last| {
        rar(&Setup::paired())
            .dci(|g| g.last_symbol = last)
            .warnings()
    };
    assert_eq!(
        (ending(10), ending(11)),
        (vec![], vec![WarningCode::Msg3MinimumTime])
    );
}

#[test]
fn msga_occasions_step_in_slot_time_and_frequency() {
    let setup = msga(|r| {
        (
            r.slots,
            r.occasions_per_slot,
            r.occasions_fdm,
            r.time_domain_offset,
        ) = (2, 3, 2, 4);
        (r.sliv, r.mapping_type, r.guard_period) = (encode_sliv(1, 4), Some(B), 1);
        (r.frequency_start, r.prbs, r.guard_band, r.mcs) = (5, 3, 1, 4);
    });
    let at = |slot, time, frequency| {
        setup.dci(|g| {
            g.msga_occasion = MsgAOccasion {
                slot,
                time,
                frequency,
            }
        })
    };
    // Slot 4 + 1, symbol 1 + (4 + 1), PRB 5 + (3 + 1).
    assert_eq!(
        (at(1, 1, 1).times().as_str(), hops(&at(1, 1, 1))),
        ("10.5 6+4", (9, 3, None))
    );
    // 36·3·2·308/1024 = 64.97.
    assert_eq!(at(0, 0, 0).tbs(), 64);
    assert_eq!(at(0, 2, 0).refusal(), InvalidSymbols);
    assert_eq!(
        [
            at(2, 0, 0),
            at(0, 3, 0),
            at(0, 0, 2),
            setup.dci(|g| g.msga_group_b = true)
        ]
        .map(|s| s.refusal()),
        [InvalidMsgA; 4]
    );
}

#[test]
fn msga_takes_a_row_without_its_k2() {
    let setup = msga(|r| r.time_domain_allocation = 16);
    assert_eq!(setup.times(), "10.1 0+10");
    assert_eq!(
        setup
            .and(|s| s.cell.common_tdra_list = list(9, A, 0, 12))
            .refusal(),
        InvalidTdraRow
    );
    let first_row = msga(|_| ())
        .and(|s| (s.cell.common_tdra_list, s.cell.cell_specific_koffset) = (list(9, A, 0, 12), 50));
    assert_eq!(first_row.times(), "10.1 0+12");
    let precoded = first_row
        .and(|s| {
            (
                s.cell.msga.transform_precoder,
                s.ue.pusch_config.tp_pi2_bpsk,
            ) = (Some(true), true)
        })
        .block();
    assert_eq!((precoded.mcs_table, precoded.qm), (McsTable::TpQam64, 2));
}

#[test]
fn msga_leaves_the_guard_period_between_its_hops() {
    let setup = msga(|r| {
        (
            r.sliv,
            r.mapping_type,
            r.guard_period,
            r.intra_slot_hopping,
            r.hopping_bits,
        ) = (encode_sliv(0, 10), Some(B), 2, true, 1)
    });
    // Hops on symbols 0-4 and 7-11, each with DM-RS at 0 and 4.
    assert_eq!(
        (
            ones(setup.first().dmrs),
            setup.block().hop_gap,
            hops(&setup)
        ),
        (vec![0, 4, 7, 11], 2, (0, 1, Some(13)))
    );
}

#[test]
fn a_msga_near_the_downlink_is_a_warning() {
    let from = |start| {
        let resource = msga(|r| {
            (r.time_domain_offset, r.sliv, r.mapping_type) = (3, encode_sliv(start, 4), Some(B))
        });
        Setup::unpaired()
            .and(|s| (s.cell.msga, s.grant) = (resource.cell.msga, resource.grant))
            .warnings()
    };
    // The downlink ends with symbol 5.
    assert_eq!(
        (from(7), from(8)),
        (vec![WarningCode::MsgAOccasion], vec![])
    );
}

#[test]
fn a_msga_keeps_off_idle_periods_and_further_from_the_downlink_at_480_khz() {
    let from = |start| {
        msga(|r| (r.sliv, r.mapping_type) = (encode_sliv(start, 2), Some(B)))
            .and(|s| s.cell.unpaired = true)
    };
    let invalid = |setup: Setup| setup.warnings() == [WarningCode::MsgAOccasion];
    // The last 100 µs of slot 1 meet symbols 12 and 13.
    let idle = |start| from(start).and(|s| s.cell.idle_periods = Some(IdlePeriods::new(2000, 0)));
    assert_eq!((invalid(idle(10)), invalid(idle(11))), (false, true));
    // The downlink ends with symbol 2 of slot 1, and N_gap is 8.
    let fast = |start| {
        from(start).and(|s| {
            s.cell.initial_uplink_bwp.scs = KHz480;
            s.cell.tdd = Some(TddCommon::new(KHz480, TddPattern::new(500, (1, 3), (1, 0))));
        })
    };
    assert_eq!((invalid(fast(10)), invalid(fast(11))), (true, false));
}

#[test]
fn an_interlaced_msga_does_not_hop() {
    let setup = msga(|r| {
        (r.sliv, r.mapping_type) = (encode_sliv(0, 14), Some(B));
        (r.intra_slot_hopping, r.guard_period) = (true, 2);
        (r.first_interlace, r.interlaces, r.occasions_fdm) = (2, 3, 2);
    })
    .and(|s| (s.cell.use_interlace, s.grant.msga_occasion.frequency) = (true, 1));
    // The second occasion is interlaces 4 to 6, with 5 of the 52 PRBs each.
    assert_eq!((hops(&setup), setup.block().hop_gap), ((4, 15, None), 0));
    assert_eq!(ones(setup.first().dmrs), [0, 5, 10]);
}

#[test]
fn a_fallback_rar_should_keep_the_size_of_msga() {
    let setup = msga(|r| (r.mcs, r.prbs) = (9, 10));
    let warnings = |mcs| {
        let mut resolver = setup.resolver();
        resolver.resolve(&setup.grant);
        let fallback = with(&setup.grant, |g| (g.kind, g.mcs) = (FallbackRar, mcs));
        resolver
            .resolve(&fallback)
            .first()
            .unwrap()
            .warnings
            .iter()
            .map(|w| w.code)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (warnings(9), warnings(8)),
        (vec![], vec![WarningCode::FallbackSize])
    );
}

#[test]
fn a_msga_may_follow_a_block_in_its_slot_but_not_precede_it() {
    // Block 0 is on symbols 2 to 5 of slot 5, and N_gap is 2.
    let from = |start| {
        msga(|r| {
            (r.time_domain_offset, r.sliv, r.mapping_type) = (5, encode_sliv(start, 2), Some(B))
        })
        .and(|s| (s.cell.unpaired, s.cell.ssb) = (true, Some(Ssb::new(SsbCase::A, 1, 5))))
        .warnings()
    };
    assert_eq!(from(8), []);
    assert_eq!([from(0), from(7)], [[WarningCode::MsgAOccasion]; 2]);
}

#[test]
fn a_half_duplex_ue_may_send_msga_over_a_block() {
    // The block is on symbols 2 to 5 of slot 5.
    let in_slot = |slot| msga(|r| r.time_domain_offset = slot).half_duplex();
    assert_eq!(in_slot(5).times(), "10.5 0+14");
    assert_eq!(in_slot(5).warnings(), [WarningCode::MsgAOccasion]);
    assert_eq!(in_slot(6).warnings(), []);
    let unpaired = in_slot(5).and(|s| s.cell.unpaired = true);
    assert_eq!(unpaired.times(), "10.5 0+14 ssb");
}
