//! The bundles of configured grants [214 6.1.2.3].

use crate::dispatcher::{listed, transmissions};
use crate::setup::*;
use RvSequence::*;

/// PRBs 0 to 9 of 52, at MCS 9, with two CDM groups.
pub fn rrc_grant() -> RrcGrant {
    with(&RrcGrant::default(), |rrc| {
        (rrc.fdra, rrc.mcs, rrc.antenna_port) = (52 * 9, 9, 2)
    })
}

/// A Type 1 grant, with the DCI out of the way.
pub fn type1(setup: &Setup, change: impl FnOnce(&mut ConfiguredGrant, &mut RrcGrant)) -> Setup {
    let (mut config, mut rrc) = (ConfiguredGrant::default(), rrc_grant());
    change(&mut config, &mut rrc);
    config.rrc_grant = Some(rrc);
    setup.and(|s| (s.ue.configured_grants, s.grant.sfn) = (vec![config], 500))
}

/// Each occasion's RV, with a star where a block may start.
#[track_caller]
fn starts(setup: &Setup) -> String {
    setup
        .each(|o| format!("{}{}", o.rv, if o.may_start { "*" } else { "" }))
        .join(" ")
}

#[test]
fn an_activation_is_validated() {
    let setup = Setup::paired().activating(|cg| cg.rep_k = 2);
    assert_eq!(
        (setup.times().as_str(), setup.block().harq),
        ("10.1 0+14, 10.2 0+14", None)
    );
    assert_eq!(setup.type_a(1, 0, 14, 3).block().repetitions, 3);
    assert_eq!(setup.dci(|g| g.rv = 1).refusal(), InvalidConfiguredGrant);
    assert_eq!(
        setup.and(|s| s.ue.configured_grants.clear()).refusal(),
        InvalidConfiguredGrant
    );
    assert_eq!(type1(&setup, |_, _| ()).refusal(), InvalidConfiguredGrant);
    // With several, the HARQ field is the index.
    let several = setup.and(|s| {
        s.ue.configured_grants
            .push(with(&ConfiguredGrant::default(), |cg| {
                (cg.index, cg.rep_k) = (7, 4)
            }))
    });
    assert_eq!(several.dci(|g| g.harq = 7).block().repetitions, 4);
    assert_eq!(
        several.dci(|g| g.harq = 6).refusal(),
        InvalidConfiguredGrant
    );
    // A release has all ones in the MCS and in the 11 bits of the frequency field.
    let release = setup
        .dci(|g| (g.mcs, g.frequency, g.tdra) = (31, Frequency::Field(2047), 63))
        .pusch();
    assert!(release.block.release && release.occasions.is_empty());
}

#[test]
fn type_a_blocks_start_by_the_rv_sequence() {
    let setup = |k, sequence| {
        Setup::paired().activating(|cg| (cg.rep_k, cg.rep_k_rv) = (k, Some(sequence)))
    };
    assert_eq!(starts(&setup(8, S0231)), "0* 2 3 1 0 2 3 1");
    assert_eq!(starts(&setup(4, S0303)), "0* 3 0* 3");
    assert_eq!(starts(&setup(4, S0000)), "0* 0* 0* 0*");
    assert_eq!(starts(&setup(8, S0000)), "0* 0* 0* 0* 0* 0* 0* 0");
    assert_eq!(
        starts(&setup(4, S0303).and(|s| s.ue.configured_grants[0].starting_from_rv0 = false)),
        "0* 3 0 3"
    );
}

#[test]
fn type_b_blocks_start_by_actual_repetition() {
    let setup = |sequence| Setup::paired().activating(|cg| cg.rep_k_rv = Some(sequence));
    assert_eq!(starts(&setup(S0303).type_b(1, 10, 7, 3)), "0* 3 0* 3 0*");
    // The last of 8 nominal repetitions is symbols 26 to 28, in two parts.
    assert_eq!(
        starts(&setup(S0000).type_b(1, 5, 3, 8)),
        "0* 0* 0* 0* 0* 0* 0* 0 0"
    );
}

#[test]
fn blocks_over_several_slots_start_on_their_first() {
    let setup = |sequence, k| {
        Setup::paired()
            .activating(|cg| cg.rep_k_rv = Some(sequence))
            .type_a(1, 0, 14, k)
            .over_slots(2)
    };
    assert_eq!(starts(&setup(S0231, 2)), "0* 0 2 2");
    assert_eq!(starts(&setup(S0303, 3)), "0* 0 3 3 0* 0");
    assert_eq!(starts(&setup(S0000, 2)), "0* 0 0* 0");
}

#[test]
fn two_sets_shift_the_second_sequence() {
    let setup = |sequence, offset| {
        Setup::paired().two_sets(2, None).activating(|cg| {
            (
                cg.rep_k,
                cg.rep_k_rv,
                cg.sequence_offset_for_rv,
                cg.mapping_pattern,
            ) = (8, Some(sequence), offset, Some(MappingPattern::Cyclic));
        })
    };
    // The second set has 0, 2, 3, 1 plus 2, which is 2, 0, 1, 3.
    assert_eq!(starts(&setup(S0231, 2)), "0* 2 2 0* 3 1 1 3");
    assert_eq!(starts(&setup(S0303, 1)), "0* 1 3 0* 0* 1 3 0*");
    assert_eq!(starts(&setup(S0000, 1)), "0* 1* 0* 1* 0* 1* 0* 1");
    assert_eq!(
        starts(&setup(S0000, 0).type_b(1, 5, 3, 8)),
        "0* 0* 0* 0* 0* 0* 0* 0* 0"
    );
}

#[test]
fn a_bundle_must_fit_its_period() {
    let every = |symbols| Setup::paired().activating(|cg| cg.period_symbols = symbols);
    assert_eq!(every(28).type_a(1, 0, 14, 2).block().repetitions, 2);
    assert_eq!(every(28).type_b(1, 3, 7, 4).block().repetitions, 4);
    for too_long in [
        every(28).type_a(1, 0, 14, 3),
        every(28).type_b(1, 0, 4, 8),
        every(7).type_a(1, 0, 8, 1),
        every(7).type_a(1, 0, 2, 2),
    ] {
        assert_eq!(too_long.refusal(), InvalidRepetition);
    }
}

#[test]
fn slot_counting_stops_at_the_end_of_the_period() {
    let setup = Setup::unpaired().activating(|cg| cg.rep_k = 4);
    assert_eq!(
        setup.times(),
        "10.1 0+14 downlink, 10.2 0+14 downlink, 10.3 0+14 downlink, 10.4 0+14"
    );
    // The period is slots 1 to 10.
    assert_eq!(
        setup.config(|c| c.available_slot_counting = true).times(),
        "10.4 0+14, 10.9 0+14"
    );
    // A half-duplex UE keeps the guard free too.
    let half = Setup::paired()
        .half_duplex()
        .activating(|_| ())
        .type_a(4, 6, 8, 2);
    assert_eq!(half.times(), "10.4 6+8, 10.5 6+8 ssb");
    assert_eq!(
        half.config(|c| c.available_slot_counting = true).times(),
        "10.4 6+8, 10.6 6+8"
    );
}

#[test]
fn candidates_fill_slots_back_to_back() {
    let setup = Setup::paired()
        .config(|c| c.tdra_list = list(1, B, 1, 4))
        .activating(|cg| {
            (
                cg.slots,
                cg.puschs_in_slot,
                cg.retransmission_timer,
                cg.rep_k,
                cg.rep_k_rv,
            ) = (Some(2), Some(3), true, 4, Some(S0231));
        });
    assert_eq!(
        setup.times(),
        "10.1 1+4, 10.1 5+4, 10.1 9+4, 10.2 1+4, 10.2 5+4, 10.2 9+4"
    );
    assert_eq!(
        (starts(&setup).as_str(), setup.block().ue_selects),
        ("0* 2 3 1 0* 2", true)
    );
    assert_eq!(
        crate::windows::digits(crate::windows::bundled(&setup, None).each(|o| o.window)),
        "000011"
    );
    assert_eq!(
        setup.config(|c| c.tdra_list = list(1, B, 3, 4)).refusal(),
        InvalidSymbols
    );
    assert_eq!(
        setup.config(|c| c.available_slot_counting = true).refusal(),
        InvalidRepetition
    );
}

#[test]
fn type1_periods_count_from_the_reference_frame() {
    let setup = type1(&Setup::paired(), |cg, rrc| {
        (
            cg.period_symbols,
            cg.harq_processes,
            cg.harq_offset,
            rrc.time_domain_offset,
        ) = (8 * 14, 4, 2, 3)
    });
    // Slots 3 + 8·i: 107, 115 and 123, with floor(slot/8) = 13, 14 and 15, modulo 4, plus 2.
    assert_eq!(listed(&setup, &[], 25), "10.7 0+14, 11.5 0+14, 12.3 0+14");
    let fields: Vec<_> = transmissions(&setup, &[], 25)
        .iter()
        .map(|t| (t.block.harq, t.grant, t.block.size.unwrap().tbs))
        .collect();
    assert_eq!(fields, [3, 4, 5].map(|harq| (Some(harq), None, 1800)));
    // From frame 512, frame 10 is 5220 slots on, a multiple of 3; from frame 0 it is 100.
    let from = |sfn| {
        type1(&setup, |cg, rrc| {
            (cg.period_symbols, rrc.time_reference_sfn) = (3 * 14, sfn)
        })
    };
    assert_eq!(
        (
            listed(&from(512), &[], 3).as_str(),
            listed(&from(0), &[], 3).as_str()
        ),
        ("10.0 0+14", "10.2 0+14")
    );
}

#[test]
fn type1_picks_its_list_by_repetition_type() {
    let setup = Setup::paired().config(|c| {
        c.tdra_list = list(1, A, 0, 12);
        c.dci0_2.tdra_list = vec![TdraRow::new(None, TdraAllocation::type_b(2, 4, 2))];
        c.dci0_2.repetition_type = RepetitionType::B;
    });
    let of_type = |setup: &Setup, repetition_type| {
        listed(
            &type1(setup, |_, rrc| rrc.repetition_type = repetition_type),
            &[],
            1,
        )
    };
    assert_eq!(
        of_type(&setup.type_a(1, 0, 7, 1), RepetitionType::A),
        "10.0 0+12"
    );
    assert_eq!(of_type(&setup, RepetitionType::B), "10.0 2+4, 10.0 6+4");
    assert_eq!(
        of_type(&setup.type_b(1, 5, 5, 1), RepetitionType::B),
        "10.0 5+5"
    );
    let neither = type1(
        &setup.config(|c| c.dci0_2.repetition_type = RepetitionType::A),
        |_, rrc| rrc.repetition_type = RepetitionType::B,
    );
    let report = crate::dispatcher::reports(&neither, &[], &[], 1).remove(0);
    assert_eq!(
        report.bundles[0].result.as_ref().unwrap_err().code,
        InvalidSliv
    );
}

#[test]
fn type1_has_an_explicit_hopping_offset() {
    // The bits above the 11 of the RIV are ignored, and none of the 11 is a hopping bit: 52·19 + 1.
    let setup = type1(&Setup::paired(), |cg, rrc| {
        (cg.hopping, rrc.hopping_offset, rrc.fdra) =
            (Some(HoppingMode::IntraSlot), Some(25), 0x7f << 11 | 989)
    });
    let sent = transmissions(&setup, &[], 1)[0].occasion;
    assert_eq!(
        (sent.prb_start, sent.prb_count, sent.hop2_prb_start),
        (1, 20, Some(26))
    );
}

#[test]
fn type1_does_not_hop_without_a_mode() {
    let setup = type1(&Setup::paired(), |_, rrc| rrc.hopping_offset = Some(25));
    let sent = transmissions(&setup, &[], 1)[0].occasion;
    assert_eq!((sent.prb_start, sent.hop2_prb_start), (0, None));
}

#[test]
fn short_periods_move_through_the_slot() {
    let setup = Setup::paired().activating(|cg| (cg.period_symbols, cg.harq_processes) = (7, 16));
    // Symbol 101·14 + 1 = 1415 is in period 202, and 202 mod 16 = 10.
    let sent = transmissions(&setup.type_a(1, 1, 4, 1), &[], 3);
    let fields: Vec<_> = sent
        .iter()
        .map(|t| (t.occasion.slot, t.occasion.start, t.block.harq.unwrap()))
        .collect();
    assert_eq!(fields, [(1, 1, 10), (1, 8, 11), (2, 1, 12), (2, 8, 13)]);
    // From symbol 11 there is no room for 4.
    assert_eq!(
        listed(&setup.type_a(1, 4, 4, 1), &[], 3),
        "10.1 4+4, 10.2 4+4"
    );
}

#[test]
fn a_single_type2_grant_is_named_by_zero() {
    let setup = Setup::paired().activating(|cg| cg.index = 3);
    let accepts =
        |setup: &Setup| [0, 3, 4].map(|harq| setup.dci(|g| g.harq = harq).results()[0].is_ok());
    assert_eq!(accepts(&setup), [true, false, false]);
    let beside_type1 = setup.and(|s| {
        let other = with(&ConfiguredGrant::default(), |cg| {
            cg.rrc_grant = Some(rrc_grant())
        });
        s.ue.configured_grants.push(other);
    });
    assert_eq!(accepts(&beside_type1), [true, false, false]);
}

#[test]
fn with_no_sequence_every_rv_is_zero() {
    let setup = Setup::paired().activating(|cg| (cg.rep_k, cg.sequence_offset_for_rv) = (2, 3));
    assert_eq!(starts(&setup), "0* 0*");
    assert_eq!(starts(&setup.type_b(1, 10, 7, 1)), "0* 0*");
    assert_eq!(starts(&setup.type_a(1, 0, 14, 1).over_slots(2)), "0* 0");
    // The offset shifts a configured sequence only.
    assert_eq!(starts(&setup.two_sets(2, None)), "0* 0*");
}

#[test]
fn type1_reads_its_fields_as_dci0_1_does() {
    let setup = type1(&Setup::paired(), |cg, rrc| {
        (cg.resource_allocation, cg.dmrs.additional_position) = (ResourceAllocation::Type0, 1);
        // The low 13 bits are the bitmap, here of groups 1 and 2 with 4 PRBs each.
        rrc.fdra = 0b11111 << 13 | 0b0_1100_0000_0000;
        (rrc.tdra, rrc.mcs, rrc.layers, rrc.antenna_port) = (1, 10, 2, 2);
    });
    let sent = transmissions(&setup, &[], 1)[0];
    let Occasion {
        length,
        prb_start,
        prb_count,
        dmrs,
        ..
    } = sent.occasion;
    assert_eq!(
        (length, prb_start, prb_count, ones(dmrs)),
        (12, 4, 8, vec![2, 9])
    );
    // Table 7.3.1.1.2-9 has ports 2 and 3. (144 - 24)·8·4·340/1024·2 = 2550; n = 5; 2528; 2536.
    assert_eq!(
        (ones(sent.block.dmrs_ports), sent.block.size.unwrap().tbs),
        (vec![2, 3], 2536)
    );
    // With interlaces the low 6 bits count: 12 is interlaces 2 and 3, of 5 PRBs each.
    let interlaced = type1(&Setup::paired(), |_, rrc| rrc.fdra = 0xfff << 6 | 12)
        .and(|s| s.ue.use_interlace = true);
    let sent = transmissions(&interlaced, &[], 1)[0];
    assert_eq!(
        (sent.block.interlaces, sent.occasion.prb_count),
        (Some(0b1100), 10)
    );
}

#[test]
fn type1_uses_both_sets_with_a_second_power_setting() {
    let sets = |two| {
        let setup = type1(&Setup::paired(), |cg, rrc| {
            (cg.rep_k, cg.mapping_pattern) = (4, Some(MappingPattern::Sequential));
            rrc.two_srs_resource_sets = two;
        });
        let sent = transmissions(&setup, &[], 4);
        sent.iter()
            .map(|t| t.occasion.srs_resource_set)
            .collect::<Vec<_>>()
    };
    assert_eq!((sets(true), sets(false)), (vec![0, 0, 1, 1], vec![0; 4]));
}

#[test]
fn type2_periods_count_from_the_slot_that_its_dci_gives() {
    // K2 = 2 and Koffset = 5 give slot 7, and the period is 10 slots.
    let setup = Setup::paired()
        .type_b(2, 3, 4, 2)
        .activating(|_| ())
        .and(|s| s.cell.cell_specific_koffset = 5);
    assert_eq!(
        listed(&setup, &[], 20),
        "10.7 3+4, 10.7 7+4, 11.7 3+4, 11.7 7+4"
    );
}

#[test]
fn a_retransmission_follows_pusch_config() {
    let setup = Setup::paired()
        .config(|c| c.aggregation_factor = Some(2))
        .activating(|cg| (cg.rep_k, cg.dmrs.additional_position) = (4, 0))
        .dci(|g| (g.ndi, g.rv) = (1, 3));
    assert_eq!(
        setup.each(|o| (o.rv, ones(o.dmrs))),
        [(3, vec![2, 7, 11]), (1, vec![2, 7, 11])]
    );
}

#[test]
fn a_configured_block_over_several_slots_skips_within_its_period() {
    let setup = Setup::unpaired()
        .activating(|_| ())
        .type_a(1, 0, 14, 2)
        .over_slots(2);
    // The period is slots 1 to 10, which hold two of the four uplink slots wanted.
    assert_eq!(setup.times(), "10.4 0+14, 10.9 0+14");
    let longer = setup.and(|s| s.ue.configured_grants[0].period_symbols = 20 * 14);
    assert_eq!(
        longer.times(),
        "10.4 0+14, 10.9 0+14, 10.14 0+14, 10.19 0+14"
    );
}

#[test]
fn a_period_of_two_symbols_has_seven_bundles_a_slot() {
    let setup = type1(
        &Setup::paired().config(|c| c.tdra_list = list(1, B, 0, 2)),
        |cg, _| (cg.period_symbols, cg.harq_processes) = (2, 8),
    );
    // Slot 10.0 starts at symbol 1400, which is period 700, and 700 mod 8 = 4.
    let sent = transmissions(&setup, &[], 1);
    let fields: Vec<_> = sent
        .iter()
        .map(|t| (t.occasion.start, t.block.harq.unwrap()))
        .collect();
    assert_eq!(
        fields,
        [(0, 4), (2, 5), (4, 6), (6, 7), (8, 0), (10, 1), (12, 2)]
    );
}

#[test]
fn short_periods_of_type_1_count_from_the_start_of_the_row() {
    let row = Setup::paired().config(|c| c.tdra_list = list(0, B, 2, 4));
    let setup = type1(&row, |config, _| config.period_symbols = 7);
    assert_eq!(listed(&setup, &[], 1), "10.0 2+4, 10.0 9+4");
}

#[test]
fn with_interlaces_a_release_has_ones_at_15_khz_and_zeros_at_30() {
    let releases = |scs, field| {
        let setup = Setup::paired().activating(|_| ()).and(|s| {
            (s.cell.initial_uplink_bwp.scs, s.ue.use_interlace) = (scs, true);
            (s.grant.mcs, s.grant.frequency) = (31, Frequency::Field(field));
        });
        setup.results()[0]
            .as_ref()
            .is_ok_and(|own| own.block.release)
    };
    assert_eq!(
        [63, 1, 0].map(|field| releases(KHz15, field)),
        [true, false, false]
    );
    assert_eq!(
        [31, 1, 0].map(|field| releases(KHz30, field)),
        [false, false, true]
    );
}

#[test]
fn either_count_of_candidates_defaults_to_one() {
    let times = |slots, puschs_in_slot| {
        Setup::paired()
            .config(|c| c.tdra_list = list(1, B, 1, 4))
            .activating(|cg| (cg.slots, cg.puschs_in_slot) = (slots, puschs_in_slot))
            .times()
    };
    assert_eq!(times(Some(2), None), "10.1 1+4, 10.2 1+4");
    assert_eq!(times(None, Some(2)), "10.1 1+4, 10.1 5+4");
}
