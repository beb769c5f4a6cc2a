//! The symbol masks. The hardware is loaded from them, so co-simulation cannot check them.

use crate::setup::*;

fn on(scs: SubcarrierSpacing) -> Setup {
    Setup::paired().and(|s| s.cell.initial_uplink_bwp.scs = scs)
}

fn extended() -> Setup {
    on(KHz60).and(|s| s.cell.initial_uplink_bwp.extended_cp = true)
}

fn maps(setup: &Setup) -> SlotMaps {
    SlotMaps::new(&setup.cell, Some(&setup.ue)).unwrap()
}

/// Each run of marked symbols in the first `slots`, as `slot:first-last`.
fn marked(setup: &Setup, slots: usize, plane: fn(&SlotMasks) -> u16) -> String {
    let mut runs = Vec::new();
    for (slot, masks) in maps(setup).slots()[..slots].iter().enumerate() {
        for run in ones(plane(masks)).chunk_by(|a, b| a + 1 == *b) {
            runs.push(format!("{slot}:{}-{}", run[0], run[run.len() - 1]));
        }
    }
    runs.join(" ")
}

fn ssb(setup: &Setup, case: SsbCase, positions: u64, period_ms: u8) -> Setup {
    setup.and(|s| s.cell.ssb = Some(Ssb::new(case, positions, period_ms)))
}

fn tdd(
    setup: &Setup,
    scs: SubcarrierSpacing,
    period_us: u16,
    downlink: (u16, u8),
    uplink: (u16, u8),
) -> Setup {
    setup.and(|s| {
        s.cell.tdd = Some(TddCommon::new(
            scs,
            TddPattern::new(period_us, downlink, uplink),
        ))
    })
}

#[test]
fn two_patterns_follow_each_other() {
    let setup = tdd(&on(KHz30), KHz30, 1000, (1, 3), (0, 2)).and(|s| {
        s.cell.tdd.as_mut().unwrap().pattern2 = Some(TddPattern::new(1000, (0, 5), (1, 0)))
    });
    assert_eq!(
        marked(&setup, 6, |m| m.downlink),
        "0:0-13 1:0-2 2:0-4 4:0-13 5:0-2"
    );
    assert_eq!(marked(&setup, 6, |m| m.uplink), "1:12-13 3:0-13 5:12-13");
}

#[test]
fn a_reference_symbol_covers_several() {
    // 17 downlink and 3 uplink symbols of 15 kHz are 68 and 12 of 60 kHz; one more is 4.
    let setup = tdd(&on(KHz60), KHz15, 2000, (1, 3), (0, 3)).config(|c| c.switching_symbols = 1);
    assert_eq!(
        marked(&setup, 8, |m| m.downlink),
        "0:0-13 1:0-13 2:0-13 3:0-13 4:0-11"
    );
    assert_eq!(marked(&setup, 8, |m| m.switching), "4:12-13 5:0-1");
    assert_eq!(marked(&setup, 8, |m| m.uplink), "7:2-13");
}

/// The pattern by counting symbols alone, as TS 38.213 11.1 words it.
#[test]
fn every_period_agrees_with_counting_symbols() {
    for (reference, scs) in [
        (KHz15, KHz15),
        (KHz30, KHz60),
        (KHz60, KHz120),
        (KHz120, KHz120),
        (KHz120, KHz480),
    ] {
        for period_us in [500, 625, 1000, 1250, 2000, 2500, 4000, 5000, 10_000] {
            let thousandths = usize::from(period_us) << reference.mu();
            if thousandths % 1000 != 0 {
                continue;
            }
            let (symbols, shift) = (14 * thousandths / 1000, scs.mu() - reference.mu());
            let slots = (symbols / 28) as u16;
            let setup = tdd(&on(scs), reference, period_us, (slots, 5), (0, 3))
                .config(|c| c.switching_symbols = 4);
            let downlink = 14 * usize::from(slots) + 5;
            for (slot, masks) in maps(&setup).slots().iter().enumerate() {
                let mask = |test: &dyn Fn(usize) -> bool| {
                    (0..14)
                        .filter(|s| test(((14 * slot + s) >> shift) % symbols))
                        .fold(0, |m, s| m | 1 << s)
                };
                let expected = (
                    mask(&|x| x < downlink),
                    mask(&|x| x >= symbols - 3),
                    mask(&|x| (downlink..downlink + 4).contains(&x)),
                );
                assert_eq!(
                    (masks.downlink, masks.uplink, masks.switching),
                    expected,
                    "{period_us} µs, {scs:?}, slot {slot}"
                );
            }
        }
    }
}

#[test]
fn dedicated_slots_change_flexible_symbols() {
    let setup = tdd(&on(KHz15), KHz15, 5000, (1, 0), (1, 0))
        .config(|c| c.switching_symbols = 2)
        .and(|s| {
            s.ue.tdd_dedicated = vec![TddSlot::new(1, 14, 0), TddSlot::new(3, 4, 6)];
        });
    assert_eq!(marked(&setup, 5, |m| m.common_downlink), "0:0-13");
    assert_eq!(marked(&setup, 5, |m| m.downlink), "0:0-13 1:0-13 3:0-3");
    assert_eq!(marked(&setup, 5, |m| m.uplink), "3:8-13 4:0-13");
    assert_eq!(marked(&setup, 5, |m| m.switching), "2:0-1 3:4-5");
    // A run that ends with the period goes on into the next.
    let wraps = tdd(&setup, KHz15, 5000, (1, 0), (0, 0))
        .and(|s| s.ue.tdd_dedicated = vec![TddSlot::new(4, 14, 0)]);
    assert_eq!(
        marked(&wraps, 160, |m| m.switching).matches(':').count(),
        32
    );
    assert_eq!(marked(&wraps, 6, |m| m.switching), "1:0-1");
}

#[test]
fn extended_symbols_are_compared_in_time() {
    // Six normal symbols end at 1024 + 6·35072 = 211456 Tc, inside the sixth extended one of 40960.
    // The last four of the second slot start 140288 Tc before its end: 3.4 extended symbols.
    let setup = tdd(&extended(), KHz60, 500, (0, 6), (0, 4));
    assert_eq!(marked(&setup, 2, |m| m.downlink), "0:0-4");
    assert_eq!(marked(&setup, 2, |m| m.uplink), "1:9-11");
    // A block on symbols 2 to 5 of 30 kHz lasts from 141312 to 421888 Tc: 3.45 to 10.3.
    assert_eq!(
        marked(&ssb(&extended(), SsbCase::C, 1, 20), 4, |m| m.ssb),
        "0:3-10"
    );
}

#[test]
fn each_ssb_case_has_its_candidates() {
    let of = |scs, case, positions| {
        marked(&ssb(&on(scs), case, positions, 160), 160 << scs.mu(), |m| {
            m.ssb
        })
    };
    assert_eq!(of(KHz15, SsbCase::A, 0b1000_0011), "0:2-5 0:8-11 3:8-11");
    // Case B: 4, 16 and 28 + 20.
    assert_eq!(of(KHz30, SsbCase::B, 0b1000_0101), "0:4-7 1:2-5 3:6-9");
    assert_eq!(of(KHz30, SsbCase::C, 0b0100_0010), "0:8-11 3:2-5");
    // Case D: block 15 is 20 + 28·3, block 16 is 4 + 28·5, and block 63 is 20 + 28·18.
    assert_eq!(
        of(KHz120, SsbCase::D, 1 << 15 | 1 << 16 | 1 << 63),
        "7:6-9 10:4-7 37:6-9"
    );
    // Case E, halved: block 1 is 12, block 32 is 8 + 56·5, and block 63 is 44 + 56·8.
    assert_eq!(
        of(KHz120, SsbCase::E, 1 << 1 | 1 << 32 | 1 << 63),
        "0:6-7 10:4-5 17:8-9"
    );
    assert_eq!(of(KHz480, SsbCase::F, 1 | 1 << 63), "0:2-5 31:9-12");
    // Case G at 480 kHz: symbols 9 to 12 touch 4 to 6.
    assert_eq!(of(KHz480, SsbCase::G, 2), "0:4-6");
    // Case A at 60 kHz: symbols 2 to 5 are 8 to 23.
    assert_eq!(of(KHz60, SsbCase::A, 1), "0:8-13 1:0-9");
}

#[test]
fn bursts_recur_and_may_be_offset() {
    let setup = ssb(&on(KHz15), SsbCase::A, 1, 80);
    assert_eq!(marked(&setup, 160, |m| m.ssb), "0:2-5 80:2-5");
    let redcap = setup.and(|s| {
        s.ue.additional_ssbs = vec![with(&Ssb::new(SsbCase::A, 2, 160), |burst| {
            burst.offset_ms = 15
        })]
    });
    assert_eq!(marked(&redcap, 160, |m| m.ssb), "0:2-5 15:8-11 80:2-5");
    assert_eq!(maps(&redcap).at(10_240 + 175).ssb, 0b1111 << 8);
    // 5 ms are 10 slots at 30 kHz.
    let late =
        ssb(&on(KHz30), SsbCase::C, 1, 10).and(|s| s.cell.ssb.as_mut().unwrap().offset_ms = 5);
    assert_eq!(marked(&late, 20, |m| m.ssb), "10:2-5");
}

#[test]
fn shared_spectrum_repeats_blocks_through_the_window() {
    // Index 1 modulo 8 is candidates 1, 9 and 17, in slots 0, 4 and 8.
    let within = |window_us| {
        let burst = with(&Ssb::new(SsbCase::C, 2, 20), |burst| {
            (burst.position_qcl, burst.discovery_window_us) = (Some(8), window_us)
        });
        marked(&on(KHz30).and(|s| s.cell.ssb = Some(burst)), 40, |m| m.ssb)
    };
    assert_eq!(within(5000), "0:8-11 4:8-11 8:8-11");
    assert_eq!(within(3000), "0:8-11 4:8-11");
}

#[test]
fn the_guard_takes_the_symbols_it_touches() {
    assert_eq!(
        marked(&ssb(&on(KHz30), SsbCase::C, 1, 20), 2, |m| m.ssb_guard),
        "0:1-6"
    );
    // Symbols 4 to 7 of 30 kHz are 2 and 3 of 15 kHz.
    assert_eq!(
        marked(&ssb(&on(KHz15), SsbCase::B, 1, 20), 2, |m| m.ssb_guard),
        "0:1-4"
    );
    // 13792 Tc is 3.1 symbols of 4384. Symbol 2 starts at 1024 + 2·4384 = 9792 Tc, so the guard
    // reaches 4000 Tc back into the period before.
    assert_eq!(
        marked(&ssb(&on(KHz480), SsbCase::F, 1, 160), 5120, |m| m.ssb_guard),
        "0:0-9 5119:13-13"
    );
}

#[test]
fn coreset0_of_pattern_1_takes_two_slots() {
    let of = |scs: SubcarrierSpacing, case, positions, coreset| {
        marked(
            &ssb(&on(scs), case, positions, 160).and(|s| s.cell.coreset0 = Some(coreset)),
            40 << scs.mu(),
            |m| m.coreset0,
        )
    };
    // Table 13-4 row 10 has one symbol. O = 0 and M = 1 recur every 20 ms, whatever the blocks do.
    assert_eq!(
        of(KHz30, SsbCase::C, 1, Coreset0::new(10, 0)),
        "0:0-0 1:0-0 40:0-0 41:0-0"
    );
    // Row 5 has three. O = 7 and M = 1/2 put block 3 in slot 14 + 1, after an even block's CORESET.
    assert_eq!(
        of(KHz30, SsbCase::C, 1 << 3, Coreset0::new(5, 7)),
        "15:3-5 16:3-5 55:3-5 56:3-5"
    );
    // O = 5 and M = 2 put block 7 in slot 19, and the next is slot 0 of the next even frame.
    assert_eq!(
        of(KHz15, SsbCase::A, 1 << 7, Coreset0::new(6, 9)),
        "0:0-0 19:0-0 20:0-0 39:0-0"
    );
    // Table 13-6 row 4 has one symbol, where Table 13-4 has two; searchSpaceZero 13 starts at 2.
    let n79 = with(&Coreset0::new(4, 13), |c| {
        c.min_channel_bandwidth_40mhz = true
    });
    assert_eq!(of(KHz30, SsbCase::C, 1, n79), "4:2-2 5:2-2 44:2-2 45:2-2");
    // Table 13-3 row 2 has two symbols of 15 kHz, which are four of 30.
    let narrow = with(&Coreset0::new(2, 0), |c| c.scs = Some(KHz15));
    assert_eq!(
        of(KHz30, SsbCase::C, 1, narrow),
        "0:0-3 2:0-3 40:0-3 42:0-3"
    );
    // That row of Table 13-5 has three.
    let wide = with(&narrow, |c| c.min_channel_bandwidth_40mhz = true);
    assert_eq!(of(KHz30, SsbCase::C, 1, wide), "0:0-5 2:0-5 40:0-5 42:0-5");
    // Table 13-12 row 3: O = 2.5 is 20 slots, and block 5 adds 2 and starts at symbol 7.
    assert_eq!(
        of(KHz120, SsbCase::D, 1 << 5, Coreset0::new(0, 3)),
        "22:7-8 23:7-8 182:7-8 183:7-8"
    );
    // Table 13-12A row 9: 5 + 1.25 ms is 200 slots, and the second slot is 4 on.
    assert_eq!(
        of(KHz480, SsbCase::F, 1, Coreset0::new(2, 9)),
        "200:0-0 204:0-0 840:0-0 844:0-0"
    );
    assert_eq!(
        of(KHz960, SsbCase::G, 1, Coreset0::new(2, 2)),
        "40:0-0 48:0-0 1320:0-0 1328:0-0"
    );
}

#[test]
fn coreset0_of_patterns_2_and_3_lies_beside_its_block() {
    let of = |scs: SubcarrierSpacing, case, positions, row| {
        marked(
            &ssb(&on(scs), case, positions, 40)
                .and(|s| s.cell.coreset0 = Some(Coreset0::new(row, 0))),
            40 << scs.mu(),
            |m| m.coreset0,
        )
    };
    // Table 13-13: symbols 0, 1, 6 and 7 for blocks 4k to 4k + 3.
    assert_eq!(of(KHz60, SsbCase::D, 0b1000_0110, 8), "0:1-1 0:6-6 1:7-7");
    // Table 13-14: blocks 4 and 5 are in slot 1, and their CORESETs at the end of slot 0.
    assert_eq!(
        of(KHz120, SsbCase::E, 0b1001_1000, 4),
        "0:3-3 0:12-12 1:1-1"
    );
    // Table 13-15: symbols 4, 8, 2 and 6.
    assert_eq!(of(KHz120, SsbCase::D, 0b1111, 4), "0:4-5 0:8-9 1:2-3 1:6-7");
}

#[test]
fn idle_periods_end_each_fixed_frame_period() {
    let cell =
        |period_us| on(KHz30).and(|s| s.cell.idle_periods = Some(IdlePeriods::new(period_us, 0)));
    // 100 µs are 2.8 symbols of 35.7 µs, and 5 % of 10 ms is one slot.
    assert_eq!(marked(&cell(1000), 4, |m| m.idle), "1:11-13 3:11-13");
    assert_eq!(marked(&cell(10_000), 40, |m| m.idle), "19:0-13 39:0-13");
    // The UE's periods start 2 symbols into every millisecond.
    let own = cell(10_000).and(|s| s.ue.idle_periods = Some(IdlePeriods::new(1000, 2)));
    assert_eq!(marked(&own, 3, |m| m.idle), "0:0-1 1:13-13 2:0-1");
}

#[test]
fn offset_ue_counts_symbols_of_the_smallest_spacing() {
    // 14 symbols of 15 kHz are 1 ms, so periods of 2 ms end with slots 1 and 5 of 30 kHz.
    let setup = on(KHz15).and(|s| {
        s.ue.uplink_bwp = Some(Bwp::new(0, 51, KHz30));
        s.ue.idle_periods = Some(IdlePeriods::new(2000, 14));
    });
    assert_eq!(marked(&setup, 8, |m| m.idle), "1:11-13 5:11-13");
    // The period has 28 such symbols.
    let late = with(&setup.ue, |ue| {
        ue.idle_periods = Some(IdlePeriods::new(2000, 28))
    });
    assert!(late.validate(&setup.cell).is_err());
}

#[test]
fn non_cell_defining_blocks_count_from_the_cells_and_replace_them_in_paired_spectrum() {
    let burst = |period, offset| with(&Ssb::new(SsbCase::A, 1, period), |b| b.offset_ms = offset);
    let setup = |cell, own| {
        on(KHz15).and(|s| {
            (s.cell.ssb, s.ue.half_duplex) = (Some(burst(20, cell)), true);
            s.ue.non_cell_defining_ssb = Some(burst(40, own));
        })
    };
    assert_eq!(marked(&setup(0, 5), 80, |m| m.ssb), "5:2-5 45:2-5");
    assert_eq!(marked(&setup(5, 5), 80, |m| m.ssb), "10:2-5 50:2-5");
    // 15 + 30 ms is 5 ms into the second period.
    assert_eq!(marked(&setup(15, 30), 80, |m| m.ssb), "5:2-5 45:2-5");
    // In unpaired spectrum the cell's bind wherever they lie [213 11.1].
    let unpaired = setup(5, 5).and(|s| s.cell.unpaired = true);
    assert_eq!(marked(&unpaired, 40, |m| m.ssb), "5:2-5 10:2-5 25:2-5");
}

#[test]
fn the_reference_cell_adds_its_downlink_and_receptions() {
    let setup = on(KHz15).and(|s| {
        s.ue.half_duplex_ca = Some(with(&HalfDuplexCa::default(), |ca| {
            ca.other_cell_ssbs = vec![Ssb::new(SsbCase::A, 1, 5), Ssb::new(SsbCase::A, 4, 10)];
            ca.reference_tdd = Some(TddCommon::new(KHz15, TddPattern::new(5000, (0, 9), (0, 0))));
            ca.reference_tdd_dedicated = vec![TddSlot::new(1, 2, 0)];
            ca.reference_receptions = vec![PeriodicSymbols::new(4, 3, 0b110)];
        }));
    });
    assert_eq!(marked(&setup, 10, |m| m.other_cells), "0:2-5 1:2-5 5:2-5");
    assert_eq!(
        marked(&setup, 8, |m| m.reference_cell),
        "0:0-8 1:0-1 3:1-2 5:0-8 6:0-1 7:1-2"
    );
}

#[test]
fn ues_share_maps_only_if_they_are_the_same() {
    let setup = Setup::unpaired();
    let changes: [fn(&mut Ue); 8] = [
        |_| (),
        |ue| ue.uplink_bwp = Some(Bwp::new(0, 24, KHz60)),
        |ue| ue.tdd_dedicated = vec![TddSlot::new(3, 8, 0)],
        |ue| ue.pusch_config.switching_symbols = 1,
        |ue| ue.idle_periods = Some(IdlePeriods::new(1000, 0)),
        |ue| ue.additional_ssbs = vec![Ssb::default()],
        |ue| ue.non_cell_defining_ssb = Some(Ssb::default()),
        |ue| {
            ue.half_duplex_ca = Some(with(&HalfDuplexCa::default(), |ca| {
                ca.other_cell_ssbs = vec![Ssb::default()]
            }))
        },
    ];
    let ues: Vec<_> = (0..)
        .zip(changes)
        .map(|(rnti, change)| with(&Ue::new(rnti), change))
        .collect();
    let resolver = Resolver::new(&setup.cell, &ues).unwrap();
    for ue in &ues {
        assert_eq!(
            resolver.slot_maps(ue.rnti),
            &SlotMaps::new(&setup.cell, Some(ue)).unwrap()
        );
    }
}

#[test]
fn ues_that_are_alike_have_one_copy_of_their_maps() {
    let resolver = Resolver::new(&Setup::unpaired().cell, &[Ue::new(1), Ue::new(2)]).unwrap();
    assert!(std::ptr::eq(resolver.slot_maps(1), resolver.slot_maps(2)));
}
