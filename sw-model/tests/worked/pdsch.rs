//! The slots and symbols of PDSCH [214 5.1.2.1].

use crate::setup::*;

pub fn row(k0: u8, mapping: MappingType, start: u8, length: u8) -> PdschAllocation {
    PdschAllocation::new(k0, mapping, encode_sliv(start, length).unwrap())
}

pub fn configured(setup: &Setup, change: impl FnOnce(&mut PdschConfig)) -> Setup {
    setup.and(|s| change(&mut s.ue.downlink.pdsch_config))
}

/// DCI 1_1 in slot 10.0.
fn dci(setup: &Setup) -> Setup {
    setup.dci(|g| *g = Grant::new(Dci1_1, RNTI, 10, 0))
}

fn with_row(setup: &Setup, row: PdschAllocation) -> Setup {
    configured(&dci(setup), |c| c.tdra_list = vec![row])
}

fn broadcast(setup: &Setup, rnti_type: RntiType) -> Setup {
    dci(setup).dci(|g| {
        (g.kind, g.rnti, g.rnti_type) = (Dci1_0, 0xffff, rnti_type);
        g.search_space = SearchSpace::Coreset0;
    })
}

fn extended_cp() -> Setup {
    Setup::paired().and(|s| {
        (s.ue.downlink.scs, s.ue.downlink.extended_cp) = (Some(KHz60), true);
        s.cell.pdcch_scs = Some(KHz60);
    })
}

/// The 16 rows in force, as `A2+12`, with a `>` for K0 = 1 and `-` for one that is refused.
fn table(setup: &Setup) -> String {
    let cell = |tdra| match &setup.dci(|g| g.tdra = tdra).results()[0] {
        Err(error) => {
            assert_eq!(error.code, InvalidTdraRow);
            "-".to_owned()
        }
        Ok(Pusch {
            block, occasions, ..
        }) => {
            let (later, own) = (">".repeat(occasions[0].slot.into()), occasions[0]);
            format!(
                "{later}{:?}{}+{}",
                block.mapping_type, own.start, own.length
            )
        }
    };
    (0..16).map(cell).collect::<Vec<_>>().join(" ")
}

#[test]
fn k0_counts_in_the_numerology_of_the_pdsch() {
    let setup = with_row(&Setup::paired(), row(3, A, 2, 12)).dci(|g| g.slot = 9);
    assert_eq!(setup.times(), "11.2 2+12");
    assert_eq!(setup.dci(|g| g.sfn = 1023).times(), "0.2 2+12");
    let between = |pdcch, pdsch| {
        setup.and(|s| (s.cell.pdcch_scs, s.ue.downlink.scs) = (Some(pdcch), Some(pdsch)))
    };
    // floor(9 * 2) + 3, and floor(9 / 4) + 3.
    assert_eq!(between(KHz15, KHz30).times(), "11.1 2+12");
    assert_eq!(between(KHz60, KHz15).times(), "10.5 2+12");
    // The scheduled cell's frames start two slots late. Koffset is for the uplink only.
    let shifted = setup.and(|s| s.ue.ca_slot_offset = Some(CaSlotOffset::new(KHz15, 2)));
    assert_eq!(shifted.times(), "11.0 2+12");
    let far = setup.and(|s| s.cell.cell_specific_koffset = 40);
    assert_eq!(far.times(), "11.2 2+12");
}

#[test]
fn only_the_combinations_of_the_table_are_valid() {
    type Rule = fn(u8, u8) -> bool;
    let position3 = Setup::paired().and(|s| s.cell.dmrs_type_a_position = 3);
    let columns: [(Setup, _, Rule); 5] = [
        (Setup::paired(), A, |s, l| s <= 2 && l >= 3),
        (position3, A, |s, l| s <= 3 && l >= 3),
        (Setup::paired(), B, |s, l| s <= 12 && (2..=13).contains(&l)),
        (extended_cp(), A, |s, l| s <= 2 && l >= 3 && s + l <= 12),
        (extended_cp(), B, |s, l| {
            [2, 4, 6].contains(&l) && s + l <= 12
        }),
    ];
    for (setup, mapping, is_valid) in columns {
        let rows = |start| (1..=14 - start).map(move |length| (start, length));
        for start in 0..14 {
            let list = rows(start).map(|(s, l)| row(0, mapping, s, l)).collect();
            let setup = configured(&dci(&setup), |c| c.tdra_list = list);
            let mut resolver = setup.resolver();
            for (s, l) in rows(start) {
                let result = resolver.resolve(&with(&setup.grant, |g| g.tdra = l - 1));
                let found = (result.first())
                    .map(|own| (own.occasions[0].start, own.occasions[0].length))
                    .map_err(|error| error.code);
                let expected = is_valid(s, l).then_some((s, l)).ok_or(InvalidSymbols);
                assert_eq!(found, expected, "{mapping:?} {s} {l}");
            }
        }
    }
    let beyond = with_row(&Setup::paired(), PdschAllocation::new(0, A, 105));
    assert_eq!(beyond.refusal(), InvalidSliv);
}

#[test]
fn default_table_a() {
    let at = |setup: &Setup, position| {
        table(&dci(setup).and(|s| s.cell.dmrs_type_a_position = position))
    };
    assert_eq!(
        at(&Setup::paired(), 2),
        "A2+12 A2+10 A2+9 A2+7 A2+5 B9+4 B4+4 B5+7 B5+2 B9+2 B12+2 A1+13 A1+6 A2+4 B4+7 B8+4"
    );
    assert_eq!(
        at(&Setup::paired().and(|s| s.cell.shared_spectrum = true), 3),
        "A3+11 A3+9 A3+8 A3+6 A3+4 B10+4 B6+4 B5+7 B6+7 B9+2 B12+2 A1+13 A1+6 A2+4 B4+7 B8+4"
    );
    assert_eq!(
        at(&extended_cp(), 2),
        "A2+6 A2+10 A2+9 A2+7 A2+5 B6+4 B4+4 B5+6 B5+2 B9+2 B10+2 A1+11 A1+6 A2+4 B4+6 B8+4"
    );
    assert!(at(&extended_cp(), 3).starts_with("A3+5 A3+9 A3+8 A3+6 A3+4 B8+2 B6+4 B5+6 "));
}

#[test]
fn default_tables_b_and_c_go_by_the_multiplexing_pattern() {
    let cell = |scs, case, coreset| {
        Setup::paired().and(|s| {
            s.cell.initial_uplink_bwp = Bwp::new(0, 32, scs);
            s.cell.ssb = Some(Ssb::new(case, 1, 20));
            s.cell.coreset0 = Some(Coreset0::new(coreset, 0));
        })
    };
    // Row 8 of TS 38.213 Table 13-7 has pattern 2, and row 4 of Table 13-8 pattern 3.
    let (pattern2, pattern3) = (cell(KHz60, SsbCase::D, 8), cell(KHz120, SsbCase::D, 4));
    assert_eq!(
        table(&broadcast(&pattern2, RntiType::P)),
        "B2+2 B4+2 B6+2 B8+2 B10+2 >B2+2 >B4+2 B2+4 B4+4 B6+4 B8+4 B10+4 B2+7 A2+12 >B2+4 -"
    );
    assert!(table(&broadcast(&pattern2, RntiType::Si)).ends_with("B8+4 - - - >B2+4 -"));
    assert_eq!(
        table(&broadcast(&pattern3, RntiType::Si).dci(|g| g.si_message = true)),
        "B2+2 B4+2 B6+2 B8+2 B10+2 - - B2+4 B4+4 B6+4 B8+4 B10+4 B2+7 A2+12 A0+6 A2+6"
    );
    assert_eq!(
        table(&broadcast(&cell(KHz480, SsbCase::F, 12), RntiType::Si)),
        "- B4+2 B6+2 B8+2 B10+2 B11+2 - B2+4 B4+4 B6+4 B8+4 B10+4 - - - -"
    );
    assert_eq!(broadcast(&pattern3, RntiType::Ra).times(), "10.0 2+12");
    let pattern1 = cell(KHz120, SsbCase::D, 3);
    assert_eq!(broadcast(&pattern1, RntiType::P).times(), "10.0 2+12");
}

#[test]
fn each_dci_takes_the_first_list_that_it_may_use() {
    // Each list is known by its K0, and default table A by 0.
    let common = Setup::paired().and(|s| s.cell.pdsch_tdra_list = vec![row(1, A, 2, 12)]);
    let dedicated = with_row(&common, row(2, A, 2, 12));
    let all = configured(&dedicated, |c| {
        c.tdra_list_dci1_2 = vec![row(3, A, 2, 12)];
        c.multi_pdsch_tdra_list = vec![vec![row(4, A, 2, 12)]];
    });
    let k0 = |setup: &Setup, kind, space| {
        (setup
            .dci(|g| (g.kind, g.search_space) = (kind, space))
            .first())
        .slot
    };
    assert_eq!(k0(&dci(&common), Dci1_1, SearchSpace::Ue), 1);
    assert_eq!(k0(&dedicated, Dci1_2, SearchSpace::Ue), 2);
    assert_eq!(k0(&all, Dci1_0, SearchSpace::Common), 2);
    assert_eq!(k0(&all, Dci1_0, SearchSpace::Coreset0), 1);
    assert_eq!(k0(&all, Dci1_2, SearchSpace::Ue), 3);
    assert_eq!(k0(&all, Dci1_1, SearchSpace::Ue), 4);
    let msg4 = all.dci(|g| g.rnti_type = RntiType::Tc);
    assert_eq!(k0(&msg4, Dci1_0, SearchSpace::Common), 1);
    let sib1 = broadcast(&all, RntiType::Si);
    assert_eq!((sib1.first().slot, sib1.block().harq), (0, None));
    assert_eq!(sib1.dci(|g| g.si_message = true).first().slot, 1);
    assert_eq!(all.dci(|g| g.tdra = 1).refusal(), InvalidTdraRow);
    assert_eq!(sib1.dci(|g| g.kind = Dci1_1).refusal(), InvalidRntiType);
    assert_eq!(sib1.dci(|g| g.kind = Dci0_0).refusal(), InvalidRntiType);
}

#[test]
fn aggregation_cycles_the_redundancy_version() {
    let setup = configured(&with_row(&Setup::paired(), row(0, A, 2, 12)), |c| {
        c.aggregation_factor = Some(8)
    });
    for (rv, cycle) in [
        (0, [0, 2, 3, 1]),
        (2, [2, 3, 1, 0]),
        (3, [3, 1, 0, 2]),
        (1, [1, 0, 2, 3]),
    ] {
        assert_eq!(setup.dci(|g| g.rv = rv).each(|o| o.rv), cycle.repeat(2));
    }
    assert_eq!(setup.each(|o| o.slot), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(setup.each(|o| o.nominal), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(setup.dci(|g| g.kind = Dci1_0).block().repetitions, 1);

    let sps = setup.and(|s| {
        (s.grant.rnti_type, s.ue.downlink.sps_aggregation_factor) = (RntiType::Cs, Some(2))
    });
    assert_eq!(sps.block().repetitions, 2);
    assert_eq!(sps.dci(|g| g.ndi = 1).block().repetitions, 8);

    let both = configured(&setup, |c| c.tdra_list[0].repetitions = Some(3));
    assert_eq!(both.refusal(), InvalidRepetition);
    let own = configured(&both, |c| c.aggregation_factor = None);
    assert_eq!(own.each(|o| o.rv), [0, 2, 3]);
}

#[test]
fn a_slot_with_uplink_symbols_is_omitted_and_counted() {
    // In slot 3, symbols 6 to 9 are flexible and 10 is uplink.
    let aggregated = |length| {
        configured(&with_row(&Setup::unpaired(), row(2, A, 2, length)), |c| {
            c.aggregation_factor = Some(4)
        })
    };
    assert_eq!(
        aggregated(8).times(),
        "10.2 2+8, 10.3 2+8, 10.4 2+8 uplink, 10.5 2+8"
    );
    assert_eq!(
        aggregated(9).times(),
        "10.2 2+9, 10.3 2+9 uplink, 10.4 2+9 uplink, 10.5 2+9"
    );
    assert_eq!(aggregated(9).each(|o| o.rv), [0, 2, 3, 1]);
    assert_eq!(aggregated(9).warnings(), []);
    assert_eq!(
        aggregated(9).dci(|g| g.slot = 4).warnings(),
        [WarningCode::DciWithoutDownlink]
    );
}

fn multi_pdsch() -> Setup {
    configured(&dci(&Setup::unpaired()), |c| {
        c.aggregation_factor = Some(4);
        c.multi_pdsch_tdra_list = vec![
            vec![
                row(2, A, 2, 5),
                row(2, B, 7, 7),
                row(4, A, 2, 12),
                row(5, B, 0, 4),
            ],
            vec![row(0, A, 2, 12)],
        ];
    })
}

#[test]
fn a_row_of_several_pdschs_shares_out_harq_ndi_and_rv() {
    let setup = multi_pdsch().dci(|g| (g.harq, g.ndi, g.rv) = (6, 0b1001, 0b0101));
    let found: Vec<_> = (setup.results().into_iter().flatten())
        .map(|own| {
            (
                time(&own.occasions[0]),
                own.block.harq,
                own.block.ndi,
                own.occasions[0].rv,
            )
        })
        .collect();
    let expected = [
        ("10.2 2+5", Some(6), true, 0),
        ("10.2 7+7", Some(7), false, 2),
        ("10.4 2+12 uplink", None, false, 0),
        ("10.5 0+4", Some(0), true, 2),
    ];
    assert_eq!(
        found,
        expected.map(|(time, harq, ndi, rv)| (time.to_owned(), harq, ndi, rv))
    );
    let places = setup
        .results()
        .into_iter()
        .flatten()
        .map(|own| own.block.pusch);
    assert_eq!(Vec::from_iter(places), [0, 1, 2, 3]);
    assert_eq!(setup.dci(|g| g.harq = 8).refusal(), InvalidHarq);
    let cs = setup.dci(|g| g.rnti_type = RntiType::Cs);
    assert_eq!(cs.refusal(), InvalidMultiPdsch);
    for rows in [
        [row(3, B, 9, 2), row(4, A, 2, 12)],
        [row(1, A, 2, 6), row(1, B, 7, 7)],
    ] {
        let bad = configured(&setup, |c| c.multi_pdsch_tdra_list[0] = rows.to_vec());
        assert_eq!(bad.refusal(), InvalidMultiPdsch);
    }
    let wide = setup.and(|s| s.ue.downlink.scs = Some(KHz480));
    assert_eq!(wide.refusal(), InvalidMultiPdsch);
}

#[test]
fn a_list_with_several_pdschs_turns_aggregation_off_for_dci_1_1() {
    let single = multi_pdsch().dci(|g| g.tdra = 1);
    assert_eq!(single.block().repetitions, 1);
    assert_eq!(single.dci(|g| g.kind = Dci1_2).block().repetitions, 4);
    let no_long_row = configured(&single, |c| c.multi_pdsch_tdra_list[0].truncate(1));
    assert_eq!(no_long_row.block().repetitions, 4);
}

#[test]
fn the_pdcch_must_lie_early_enough_in_the_same_slot() {
    let at = |row, symbols: (u8, u8), linked| {
        let setup = with_row(&Setup::paired(), row).dci(|g| {
            (g.first_symbol, g.last_symbol) = symbols;
            g.linked_pdcch = linked;
        });
        setup.results().remove(0).err().map(|error| error.code)
    };
    let (type_a, type_b, late) = (row(0, A, 2, 12), row(0, B, 5, 7), Some(InvalidPdcch));
    assert_eq!(at(type_a, (0, 2), None), None);
    assert_eq!(at(type_a, (2, 3), None), late);
    assert_eq!(at(type_a, (0, 0), Some((1, 2))), None);
    assert_eq!(at(type_a, (0, 0), Some((3, 3))), late);
    assert_eq!(at(row(1, A, 2, 12), (7, 8), None), None);
    assert_eq!(at(type_b, (5, 7), None), None);
    assert_eq!(at(type_b, (6, 6), None), late);
    assert_eq!(at(type_b, (0, 1), Some((6, 7))), late);
}

#[test]
fn dci_1_2_may_count_s_from_its_pdcch() {
    let setup = configured(&with_row(&Setup::paired(), row(0, B, 1, 4)), |c| {
        c.reference_of_sliv_dci1_2 = true
    })
    .dci(|g| (g.kind, g.first_symbol) = (Dci1_2, 7));
    assert_eq!(setup.times(), "10.0 8+4");
    assert_eq!(setup.dci(|g| g.first_symbol = 10).refusal(), InvalidSymbols);
    let next_slot = configured(&setup, |c| c.tdra_list[0].k0 = 1);
    assert_eq!(next_slot.times(), "10.1 1+4");
}

#[test]
fn k0_may_have_a_minimum() {
    let setup = configured(&with_row(&Setup::paired(), row(1, A, 2, 12)), |c| {
        c.minimum_k0 = vec![2, 1]
    });
    assert_eq!(setup.refusal(), K0TooSmall);
    assert_eq!(setup.dci(|g| g.minimum_k2_index = 1).times(), "10.1 2+12");
    let on_coreset0 = setup.dci(|g| (g.kind, g.search_space) = (Dci1_0, SearchSpace::Coreset0));
    assert_eq!(on_coreset0.times(), "10.0 2+12");
}

#[test]
fn its_carrier_has_the_downlink_numerology_and_what_the_ue_receives() {
    let setup = dci(&Setup::unpaired());
    let cell = with(&setup.cell, |cell| cell.use_interlace = true);
    let ue = with(&setup.ue, |ue| {
        (ue.downlink.scs, ue.half_duplex) = (Some(KHz60), true);
        (ue.tdd_dedicated, ue.additional_ssbs) =
            (vec![TddSlot::new(3, 8, 0)], vec![Ssb::default()]);
    });
    let (seen, receiver) = setup.block().carrier(&cell, Some(&ue));
    let receiver = receiver.unwrap();
    // Interlaces are of the uplink, and do not go with 60 kHz.
    assert_eq!(
        (receiver.active_bwp(&seen).scs, seen.use_interlace),
        (KHz60, false)
    );
    assert_eq!(
        (
            receiver.tdd_dedicated,
            receiver.additional_ssbs,
            receiver.half_duplex
        ),
        (ue.tdd_dedicated, ue.additional_ssbs, true)
    );
}
