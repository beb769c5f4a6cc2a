//! Transport block sizes, and the sizes of reserved MCS indices [214 6.1.4.2].

use crate::setup::*;

/// The size that each grant gets in turn, or its error.
fn in_turn(setup: &Setup, changes: &[fn(&mut Grant)]) -> Vec<Result<u32, ErrorCode>> {
    let mut resolver = setup.resolver();
    let size = |change| {
        resolver
            .resolve(&with(&setup.grant, change))
            .first()
            .map(|p| p.block.size.unwrap().tbs)
            .map_err(|e| e.code)
    };
    changes.iter().map(size).collect()
}

#[test]
fn overhead_is_taken_before_the_cap() {
    // (168 - 3·12)·10·2·679/1024 = 1750.5; n = 4; N'_info = 1744; the table has 1800.
    assert_eq!(Setup::paired().tbs(), 1800);
    // With xOverhead 18: 114·10·2·679/1024 = 1511.8; N'_info = 1504; 1544. Msg3 has no overhead.
    let overhead = Setup::paired().and(|s| s.ue.x_overhead = 18);
    assert_eq!(
        (overhead.tbs(), overhead.dci(|g| g.kind = Rar).tbs()),
        (1544, 1800)
    );
    // One DM-RS symbol of one group leaves 162, capped at 156: 2068.8; n = 5; 2048; 2088.
    let sparse = Setup::paired()
        .config(|c| c.dci0_1.dmrs_mapping_a.additional_position = 0)
        .dci(|g| g.ports = Ports::Field(0));
    assert_eq!(sparse.tbs(), 2088);
    assert_eq!(
        Setup::paired().type_a(1, 0, 1, 1).refusal(),
        NoResourceElements
    );
}

#[test]
fn large_blocks_are_segmented() {
    let size = |mcs, count, layers| {
        let setup = Setup::paired().and(|s| s.cell.initial_uplink_bwp.size = 270);
        setup
            .dci(|g| (g.mcs, g.frequency, g.layers) = (mcs, prbs(0, count), layers))
            .block()
            .size
            .unwrap()
    };
    // 132·100·6·948/1024·2 = 146643.75; n = 12; N'_info = 36·4096 = 147456; C = 18; 144·1025 - 24.
    assert_eq!(size(28, 100, 2), Size::new(147_576, 1, 18));
    // R ≤ 1/4: 132·270·2·120/1024 = 8353.1; n = 8; N'_info = 33·256 = 8448; C = 3; 24·353 - 24.
    assert_eq!(size(0, 270, 1), Size::new(8448, 2, 3));
    // R = 948/1024 is above 0.67: 132·6·948/1024 = 733.2; N'_info = 728; 736 bits on base graph 1.
    assert_eq!(size(28, 1, 1), Size::new(736, 1, 1));
    assert_eq!(size(9, 10, 1), Size::new(1800, 2, 1));
}

#[test]
fn a_reserved_index_recalls_its_own_block() {
    let sizes = in_turn(
        &Setup::paired(),
        &[
            |g| g.mcs = 29,
            |_| (),
            |g| (g.mcs, g.frequency) = (31, prbs(0, 2)),
            |g| (g.mcs, g.harq) = (29, 1),
            |g| (g.mcs, g.ndi) = (29, 1),
            |g| (g.frequency, g.layers) = (prbs(0, 2), 9),
            |g| g.mcs = 30,
        ],
    );
    let none = Err(NoEarlierSize);
    assert_eq!(
        sizes,
        [
            none,
            Ok(1800),
            Ok(1800),
            none,
            none,
            Err(InvalidField),
            Ok(1800)
        ]
    );
}

#[test]
fn index_28_is_reserved_with_256qam_or_transform_precoding() {
    let second = |setup: Setup| in_turn(&setup, &[|g| g.mcs = 2, |g| g.mcs = 28])[1];
    // 1320·6·948/1024 = 7332.2; n = 7; N'_info = 57·128 = 7296.
    assert_eq!(second(Setup::paired()), Ok(7296));
    // Index 2 has 308/1024: 1320·2·308/1024 = 794.1; 792; 808. Or 193/1024: 497.6; 496; 504.
    assert_eq!(
        second(Setup::paired().config(|c| c.dci0_1.mcs_table = McsTableSetting::Qam256)),
        Ok(808)
    );
    assert_eq!(
        second(Setup::paired().config(|c| c.transform_precoder = Some(true))),
        Ok(504)
    );
}

#[test]
fn a_reserved_index_recalls_a_rar_grant() {
    let tc: fn(&mut Grant) = |g| {
        (g.kind, g.rnti_type, g.search_space, g.mcs, g.harq) =
            (Dci0_0, RntiType::Tc, SearchSpace::Coreset0, 29, 5)
    };
    let sizes = in_turn(
        &Setup::paired(),
        &[
            |_| (),
            tc,
            |g| g.kind = Rar,
            tc,
            |g| (g.mcs, g.ndi) = (29, 1),
        ],
    );
    assert_eq!(
        sizes,
        [Ok(1800), Err(NoEarlierSize), Ok(1800), Ok(1800), Ok(1800)]
    );
}

#[test]
fn a_reserved_index_recalls_a_configured_grant() {
    let retransmit: fn(&mut Grant) = |g| (g.ndi, g.mcs) = (1, 29);
    let type2 = Setup::paired().activating(|_| ());
    // One PRB: 132·2·679/1024 = 175.05; N'_info = 168.
    let sizes = in_turn(
        &type2,
        &[
            |g| g.mcs = 29,
            retransmit,
            |_| (),
            retransmit,
            |g| (g.ndi, g.frequency) = (1, prbs(0, 1)),
            retransmit,
        ],
    );
    assert_eq!(
        sizes,
        [
            Err(NoEarlierSize),
            Err(NoEarlierSize),
            Ok(1800),
            Ok(1800),
            Ok(168),
            Ok(168)
        ]
    );
    let type1 = type2.activating(|cg| cg.rrc_grant = Some(crate::configured_grants::rrc_grant()));
    assert_eq!(in_turn(&type1, &[retransmit]), [Ok(1800)]);
}

#[test]
fn a_configured_grant_loses_the_size_that_interlaces_gave_it() {
    let setup =
        Setup::paired().activating(|cg| cg.rrc_grant = Some(crate::configured_grants::rrc_grant()));
    let mut resolver = setup.clone().and(|s| s.ue.use_interlace = true).resolver();
    resolver.configure(&setup.ue).unwrap();
    // The field is a RIV of 10 PRBs now.
    let retransmission = with(&setup.grant, |g| (g.ndi, g.mcs) = (1, 29));
    let size = resolver
        .resolve(&retransmission)
        .first()
        .unwrap()
        .block
        .size;
    assert_eq!(size.unwrap().tbs, 1800);
}

#[test]
fn sizes_outlive_a_reconfiguration_but_not_a_release() {
    let setup = Setup::paired().activating(|_| ());
    let dynamic = with(&setup.grant, |g| (g.rnti_type, g.harq) = (RntiType::C, 1));
    let recalls = |resolver: &mut Resolver| {
        [
            with(&dynamic, |g| g.mcs = 29),
            with(&setup.grant, |g| (g.ndi, g.mcs) = (1, 29)),
        ]
        .map(|g| resolver.resolve(&g).first().is_ok())
    };
    let mut resolver = setup.resolver();
    resolver.resolve(&setup.grant);
    resolver.resolve(&dynamic);
    resolver
        .configure(&with(&setup.ue, |ue| ue.x_overhead = 6))
        .unwrap();
    assert_eq!(recalls(&mut resolver), [true, true]);
    resolver
        .configure(&with(&setup.ue, |ue| ue.configured_grants[0].rep_k = 2))
        .unwrap();
    assert_eq!(recalls(&mut resolver), [true, false]);
    resolver.release(RNTI);
    assert_eq!(resolver.ue(RNTI), None);
    resolver.configure(&setup.ue).unwrap();
    assert_eq!(recalls(&mut resolver), [false, false]);
}
