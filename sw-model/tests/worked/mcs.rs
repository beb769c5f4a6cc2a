//! The waveform and the MCS table [214 6.1.3, 6.1.4.1].

use crate::setup::*;
use McsTable::*;
use McsTableSetting as Setting;

#[test]
fn transform_precoding_falls_back_on_msg3() {
    let on = |setup: &Setup| {
        [Dci0_1, Dci0_2, Dci0_0, Rar]
            .map(|kind| setup.dci(|g| g.kind = kind).block().transform_precoding)
    };
    let msg3 = Setup::paired().and(|s| s.cell.msg3_transform_precoder = true);
    assert_eq!(on(&Setup::paired()), [false; 4]);
    assert_eq!(on(&msg3), [true; 4]);
    assert_eq!(
        on(&msg3.config(|c| c.transform_precoder = Some(false))),
        [false, false, true, true]
    );
    assert_eq!(
        on(&msg3.activating(|cg| cg.transform_precoder = Some(false))),
        [false, false, false, true]
    );
}

#[test]
fn the_table_follows_format_rnti_and_search_space() {
    use {
        RntiType::*,
        SearchSpace::{Common, Ue},
    };
    let tables = |setup: &Setup| {
        [
            (Dci0_1, C, Ue),
            (Dci0_2, C, Ue),
            (Dci0_0, C, Ue),
            (Dci0_0, C, Common),
            (Dci0_0, Tc, Common),
        ]
        .map(|case| {
            setup
                .dci(|g| (g.kind, g.rnti_type, g.search_space) = case)
                .block()
                .mcs_table
        })
    };
    let set = |first, second| {
        Setup::paired().config(|c| (c.dci0_1.mcs_table, c.dci0_2.mcs_table) = (first, second))
    };
    assert_eq!(
        tables(&set(Setting::Qam256, Setting::Qam64LowSe)),
        [Qam256, Qam64LowSe, Qam64, Qam64, Qam64]
    );
    let low = set(Setting::Qam64LowSe, Setting::Qam256);
    assert_eq!(tables(&low), [Qam64LowSe, Qam256, Qam64LowSe, Qam64, Qam64]);
    let with_rnti = low.and(|s| s.ue.mcs_c_rnti = Some(9));
    assert_eq!(tables(&with_rnti), [Qam64, Qam256, Qam64, Qam64, Qam64]);
    assert_eq!(
        with_rnti
            .dci(|g| (g.kind, g.rnti_type) = (Dci0_2, McsC))
            .block()
            .mcs_table,
        Qam64LowSe
    );

    // Transform precoding reads fields of its own.
    let precoded = low.and(|s| s.cell.msg3_transform_precoder = true);
    assert_eq!(tables(&precoded), [TpQam64; 5]);
    let own = precoded.config(|c| {
        (
            c.dci0_1.mcs_table_transform_precoder,
            c.dci0_2.mcs_table_transform_precoder,
        ) = (Setting::Qam64LowSe, Setting::Qam256)
    });
    assert_eq!(
        tables(&own),
        [TpQam64LowSe, Qam256, TpQam64LowSe, TpQam64, TpQam64]
    );
}

#[test]
fn cs_rnti_follows_the_configured_grant() {
    let setup = Setup::paired()
        .config(|c| c.dci0_1.mcs_table = Setting::Qam64LowSe)
        .activating(|cg| {
            (cg.mcs_table, cg.mcs_table_transform_precoder) = (Setting::Qam256, Setting::Qam64LowSe)
        });
    assert_eq!(setup.block().mcs_table, Qam256);
    let retransmission = setup.dci(|g| (g.kind, g.ndi) = (Dci0_0, 1));
    assert_eq!(retransmission.block().mcs_table, Qam256);
    assert_eq!(
        retransmission
            .and(|s| s.cell.msg3_transform_precoder = true)
            .block()
            .mcs_table,
        TpQam64LowSe
    );
    assert_eq!(
        retransmission
            .and(|s| s.ue.configured_grants.clear())
            .block()
            .mcs_table,
        Qam64
    );
}

#[test]
fn pi2_bpsk_halves_the_order_and_doubles_the_rate() {
    let row = |setup: &Setup| (setup.block().qm, setup.block().rate_x2048);
    let setup = Setup::paired().and(|s| (s.cell.msg3_transform_precoder, s.grant.mcs) = (true, 1));
    // Table 6.1.4.1-1, index 1: q and 314/q.
    assert_eq!(row(&setup), (2, Some(314)));
    let bpsk = setup.config(|c| c.tp_pi2_bpsk = true);
    assert_eq!(row(&bpsk), (1, Some(628)));
}

#[test]
fn pi2_bpsk_binds_neither_msg3_nor_a_configured_grant_without_a_precoder_setting() {
    let setup = Setup::paired()
        .and(|s| (s.cell.msg3_transform_precoder, s.grant.mcs) = (true, 1))
        .config(|c| c.tp_pi2_bpsk = true);
    assert_eq!(setup.dci(|g| g.kind = Rar).block().qm, 2);
    let again = setup.dci(|g| {
        (g.kind, g.rnti_type, g.search_space) = (Dci0_0, RntiType::Tc, SearchSpace::Coreset0)
    });
    assert_eq!(again.block().qm, 2);
    let configured = |own| setup.activating(|cg| cg.transform_precoder = own);
    assert_eq!(configured(Some(true)).block().qm, 1);
    assert_eq!(configured(None).block().qm, 2);
    // A retransmission follows pusch-Config.
    assert_eq!(configured(None).dci(|g| g.ndi = 1).block().qm, 1);
}

#[test]
fn the_tables_have_the_printed_spectral_efficiencies() {
    // Qm·R of the first row, the first of each higher order, and the last, times 10000.
    let printed: [(McsTable, &[(usize, u32)]); 5] = [
        (Qam64, &[(0, 2344), (10, 13281), (17, 25664), (28, 55547)]),
        (
            Qam256,
            &[
                (0, 2344),
                (5, 14766),
                (11, 27305),
                (20, 53320),
                (26, 71602),
                (27, 74063),
            ],
        ),
        (
            Qam64LowSe,
            &[(0, 586), (15, 13281), (21, 25664), (28, 45234)],
        ),
        (
            TpQam64,
            &[(0, 2344), (1, 3066), (10, 13281), (17, 27305), (27, 55547)],
        ),
        (
            TpQam64LowSe,
            &[(0, 586), (5, 1934), (16, 14766), (24, 33223), (27, 45234)],
        ),
    ];
    for (table, rows) in printed {
        for &(index, efficiency) in rows {
            let (qm, rate) = table.rows()[index].get(false);
            assert_eq!(
                (u32::from(qm) * u32::from(rate.unwrap()) * 10_000 + 1024) / 2048,
                efficiency,
                "{table:?} {index}"
            );
        }
        let last = rows[rows.len() - 1].0;
        assert!(
            table.rows()[last + 1..]
                .iter()
                .all(|row| row.get(false).1.is_none())
        );
    }
}

#[test]
fn every_row_for_transform_precoding_has_its_printed_efficiency() {
    #[rustfmt::skip]
    let printed: [(McsTable, [u32; 28]); 2] = [
        (TpQam64, [
            2344, 3066, 3770, 4902, 6016, 7402, 8770, 10273, 11758, 13262,
            13281, 14766, 16953, 19141, 21602, 24063, 25703, 27305, 30293, 33223,
            36094, 39023, 42129, 45234, 48164, 51152, 53320, 55547,
        ]),
        (TpQam64LowSe, [
            586, 781, 977, 1250, 1523, 1934, 2344, 3066, 3770, 4902,
            6016, 7402, 8770, 10273, 11758, 13262, 14766, 16953, 19141, 21602,
            24063, 25703, 27305, 30156, 33223, 36094, 39023, 45234,
        ]),
    ];
    for (table, efficiencies) in printed {
        for pi2_bpsk in [false, true] {
            let (ordinary, reserved) = table.rows().split_at(28);
            let efficiency = |row: &tables::McsRow| {
                let (qm, rate) = row.get(pi2_bpsk);
                (u32::from(qm) * u32::from(rate.unwrap()) * 10_000 + 1024) / 2048
            };
            assert_eq!(
                ordinary.iter().map(efficiency).collect::<Vec<_>>(),
                efficiencies
            );
            let reserved: Vec<_> = reserved.iter().map(|row| row.get(pi2_bpsk)).collect();
            assert_eq!(
                reserved,
                [2 - u8::from(pi2_bpsk), 2, 4, 6].map(|qm| (qm, None))
            );
        }
    }
}

#[test]
fn sp_csi_rnti_reads_as_c_rnti_and_mcs_c_rnti_as_low_se() {
    let report = with(&CsiReportConfig::default(), |r| r.slot_offsets = vec![2]);
    let setup = Setup::paired()
        .config(|c| {
            (c.dci0_1.mcs_table, c.dci0_1.mcs_table_transform_precoder) =
                (Setting::Qam256, Setting::Qam256)
        })
        .and(|s| {
            (s.ue.csi_reports, s.ue.mcs_c_rnti, s.grant.csi_reports) = (vec![report], Some(9), 1)
        });
    let tables = |setup: &Setup| {
        [RntiType::SpCsi, RntiType::McsC]
            .map(|rnti| setup.dci(|g| g.rnti_type = rnti).block().mcs_table)
    };
    assert_eq!(tables(&setup), [Qam256, Qam64LowSe]);
    assert_eq!(
        tables(&setup.config(|c| c.transform_precoder = Some(true))),
        [Qam256, TpQam64LowSe]
    );
}

#[test]
fn a_repeated_msg3_has_the_base_table_of_its_waveform() {
    let setup = Setup::paired()
        .config(|c| c.dci0_1.mcs_table = Setting::Qam256)
        .dci(|g| (g.kind, g.msg3_repetition, g.mcs) = (Rar, true, 0b01_10))
        .and(|s| s.cell.msg3_repetition_mcs[2] = 17);
    // Index 17 is 438/1024 in Table 5.1.3.1-1, and 466/1024 in Table 6.1.4.1-1.
    assert_eq!(setup.block().rate_x2048, Some(876));
    assert_eq!(
        setup
            .and(|s| s.cell.msg3_transform_precoder = true)
            .block()
            .rate_x2048,
        Some(932)
    );
}
