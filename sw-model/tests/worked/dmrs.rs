//! DM-RS positions and ports [211 6.4.1.1.3; 212 7.3.1.1.2; 214 6.2.2].

use crate::setup::*;
use DmrsType::*;

fn configured(dmrs_type: DmrsType, additional: u8, max_length: u8) -> Setup {
    let config = DmrsConfig::new(dmrs_type, additional, max_length);
    Setup::paired()
        .config(|c| (c.dci0_1.dmrs_mapping_a, c.dci0_1.dmrs_mapping_b) = (config, config))
}

fn row(setup: &Setup, mapping: MappingType, start: u8, length: u8) -> Setup {
    setup.config(|c| c.tdra_list = list(1, mapping, start, length))
}

#[track_caller]
fn symbols(setup: &Setup) -> Vec<u8> {
    ones(setup.first().dmrs)
}

#[test]
fn positions_follow_the_tables() {
    let pos3 = configured(Type1, 3, 1);
    assert_eq!(symbols(&pos3), [2, 5, 8, 11]);
    assert_eq!(symbols(&row(&pos3, A, 0, 10)), [2, 6, 9]);
    assert_eq!(symbols(&row(&pos3, B, 4, 10)), [4, 7, 10, 13]);
    let late = |setup: &Setup| setup.and(|s| s.cell.dmrs_type_a_position = 3);
    assert_eq!(symbols(&late(&configured(Type1, 1, 1))), [3, 11]);
    assert_eq!(late(&pos3).refusal(), InvalidDmrs);

    let double = |additional| {
        configured(Type1, additional, 2).dci(|g| {
            g.ports = Ports::Groups {
                cdm_groups: 2,
                dmrs_length: 2,
            }
        })
    };
    assert_eq!(symbols(&double(1)), [2, 3, 10, 11]);
    assert_eq!(symbols(&row(&double(1), B, 2, 8)), [2, 3, 7, 8]);
    for invalid in [
        double(2),
        row(&double(0), B, 0, 4),
        late(&row(&double(0), A, 0, 4)),
        double(1).hopping(HoppingMode::IntraSlot),
    ] {
        assert_eq!(invalid.refusal(), InvalidDmrs);
    }
}

#[test]
fn each_hop_has_its_own_positions() {
    let setup = Setup::paired().hopping(HoppingMode::IntraSlot);
    // Hops of 7 and 7: 2, 6 and 7 + (0, 4). Hops of 4 and 5 from symbol 3: 3, and 7 + (0, 4).
    assert_eq!(symbols(&setup), [2, 6, 7, 11]);
    assert_eq!(
        symbols(&setup.and(|s| s.cell.dmrs_type_a_position = 3)),
        [3, 7, 11]
    );
    assert_eq!(symbols(&row(&setup, B, 3, 9)), [3, 7, 11]);
    assert_eq!(
        symbols(&configured(Type1, 0, 1).hopping(HoppingMode::IntraSlot)),
        [2, 7]
    );
    assert_eq!(row(&setup, A, 0, 7).refusal(), InvalidDmrs);
}

#[test]
fn every_length_of_a_hop_has_the_positions_of_the_table() {
    // Table 6.4.1.1.3-6 for pos1: a hop's symbols, and the positions in the first and second hop.
    type Rows = &'static [(u8, &'static [u8], &'static [u8])];
    #[rustfmt::skip]
    let columns: [(MappingType, u8, Rows); 3] = [
        (A, 2, &[(4, &[2], &[0]), (5, &[2], &[0, 4]), (6, &[2], &[0, 4]), (7, &[2, 6], &[0, 4])]),
        (A, 3, &[(4, &[3], &[0]), (5, &[3], &[0, 4]), (6, &[3], &[0, 4]), (7, &[3], &[0, 4])]),
        (B, 2, &[(1, &[0], &[0]), (2, &[0], &[0]), (3, &[0], &[0]), (4, &[0], &[0]),
                 (5, &[0, 4], &[0, 4]), (6, &[0, 4], &[0, 4]), (7, &[0, 4], &[0, 4])]),
    ];
    for (mapping, l0, rows) in columns {
        for &(length, first, second) in rows {
            let with_additional = |additional| {
                // Value 0 has one CDM group, which leaves data in a hop of one symbol.
                let setup = configured(Type1, additional, 1)
                    .hopping(HoppingMode::IntraSlot)
                    .dci(|g| g.ports = Ports::Field(0));
                symbols(
                    &row(&setup, mapping, 0, 2 * length).and(|s| s.cell.dmrs_type_a_position = l0),
                )
            };
            let later = second.iter().map(|position| position + length);
            let pos1: Vec<_> = first.iter().copied().chain(later).collect();
            // pos0 has the first of each hop, and pos2 reads as pos1.
            assert_eq!(with_additional(0), [first[0], length]);
            assert_eq!(with_additional(1), pos1);
            assert_eq!(with_additional(2), pos1);
        }
    }
}

#[test]
fn dci0_0_has_fixed_settings() {
    let setup = configured(Type2, 0, 2).dci(|g| (g.kind, g.layers) = (Dci0_0, 2));
    let block = setup.block();
    assert_eq!(
        (
            symbols(&setup),
            block.dmrs_type,
            block.cdm_groups,
            block.dmrs_ports,
            block.layers
        ),
        (vec![2, 7, 11], Type1, 2, 1, 1)
    );
    let short = row(&setup, B, 0, 2);
    assert_eq!(short.block().cdm_groups, 1);
    assert_eq!(
        short
            .and(|s| s.cell.msg3_transform_precoder = true)
            .block()
            .cdm_groups,
        2
    );
    let activation = setup.activating(|cg| cg.dmrs = DmrsConfig::new(Type2, 1, 2));
    assert_eq!(
        (symbols(&activation), activation.block().cdm_groups),
        (vec![2, 11], 3)
    );
}

#[test]
fn the_antenna_ports_field_follows_the_tables() {
    let read = |setup: &Setup, layers, value| {
        let result = setup
            .dci(|g| (g.layers, g.ports) = (layers, Ports::Field(value)))
            .results()
            .remove(0);
        result
            .map(|p| {
                (
                    p.block.cdm_groups,
                    p.block.dmrs_length,
                    ones(p.block.dmrs_ports),
                )
            })
            .map_err(|e| e.code)
    };
    assert_eq!(read(&configured(Type1, 1, 1), 1, 5), Ok((2, 1, vec![3])));
    assert_eq!(
        read(&configured(Type1, 1, 1), 1, 6),
        Err(InvalidAntennaPorts)
    );
    assert_eq!(read(&configured(Type1, 1, 2), 2, 9), Ok((2, 2, vec![2, 6])));
    assert_eq!(
        read(&configured(Type1, 1, 2), 4, 3),
        Ok((2, 2, vec![0, 2, 4, 6]))
    );
    assert_eq!(read(&configured(Type2, 1, 1), 2, 6), Ok((2, 1, vec![0, 2])));
    assert_eq!(read(&configured(Type2, 1, 2), 1, 27), Ok((1, 2, vec![7])));
    assert_eq!(
        read(&configured(Type2, 1, 2), 3, 5),
        Ok((3, 2, vec![4, 5, 10]))
    );
    assert_eq!(
        read(&configured(Type2, 1, 2), 1, 28),
        Err(InvalidAntennaPorts)
    );

    let precoded = configured(Type1, 1, 2)
        .config(|c| (c.transform_precoder, c.tp_pi2_bpsk) = (Some(true), true));
    assert_eq!(read(&precoded, 1, 11), Ok((2, 2, vec![7])));
    // Table -7A: value 11 is port 6 with n_SCID 1, for π/2-BPSK only.
    let low_papr = precoded
        .config(|c| c.dci0_1.dmrs_mapping_a.uplink_transform_precoding = true)
        .dci(|g| g.ports = Ports::Field(11));
    assert_eq!(low_papr.block().n_scid, None);
    let block = low_papr.dci(|g| g.mcs = 0).block();
    assert_eq!((ones(block.dmrs_ports), block.n_scid), (vec![6], Some(1)));
}

#[test]
fn stated_groups_must_be_possible() {
    let stated = |setup: Setup, layers, cdm_groups, dmrs_length| {
        setup.dci(|g| {
            (g.layers, g.ports) = (
                layers,
                Ports::Groups {
                    cdm_groups,
                    dmrs_length,
                },
            )
        })
    };
    let precoded =
        |dmrs_type| configured(dmrs_type, 1, 1).config(|c| c.transform_precoder = Some(true));
    for impossible in [
        stated(Setup::paired(), 1, 3, 1),
        stated(Setup::paired(), 1, 2, 2),
        stated(Setup::paired(), 3, 1, 1),
        stated(precoded(Type1), 1, 1, 1),
        stated(precoded(Type2), 1, 2, 1),
    ] {
        assert_eq!(impossible.refusal(), InvalidAntennaPorts);
    }
}
