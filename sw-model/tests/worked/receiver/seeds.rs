//! Identities and seeds [211 6.3.1.1, 6.4.1.1.1].

use super::*;

/// 2^17 (14 n + l + 1)(2 N_ID + 1) + 2 N_ID + n_SCID, in slot 1.
fn seed(l: u64, identity: u64, n_scid: u64) -> u32 {
    (((14 + l + 1) * (2 * identity + 1) * (1 << 17) + 2 * identity + n_scid) % (1 << 31)) as u32
}

/// c(n), bit by bit [211 5.2.1].
fn gold(c_init: u32, n: usize) -> u32 {
    let bits = |value: u32| -> Vec<u32> { (0..31).map(|i| value >> i & 1).collect() };
    let (mut x1, mut x2) = (bits(1), bits(c_init));
    for i in 0..1600 + n {
        x1.push(x1[i + 3] ^ x1[i]);
        x2.push(x2[i + 3] ^ x2[i + 2] ^ x2[i + 1] ^ x2[i]);
    }
    x1[1600 + n] ^ x2[1600 + n]
}

fn with_identities() -> Setup {
    usual()
        .config(|c| c.data_scrambling_identity = Some(500))
        .signals(|s| (s.scrambling_ids, s.pusch_identity) = ([Some(100), Some(200)], Some(301)))
}

#[test]
fn each_kind_of_grant_has_its_identities() {
    let own = with_identities().and(|s| s.ue.mcs_c_rnti = Some(0x6000));
    let common = own.dci(|g| (g.kind, g.search_space) = (Dci0_0, SearchSpace::Common));
    let configured = own.activating(|c| c.reception.signals.scrambling_ids[0] = Some(300));
    let cases = [
        (own.clone(), (RNTI, 500, 100)),
        (own.dci(|g| g.dmrs_seq_init = 1), (RNTI, 500, 200)),
        (
            own.dci(|g| g.rnti_type = RntiType::McsC),
            (0x6000, 500, 100),
        ),
        // DCI 0_0 has no n_SCID, and in a common search space keeps only the DM-RS identity.
        (
            own.dci(|g| (g.kind, g.dmrs_seq_init) = (Dci0_0, 1)),
            (RNTI, 500, 100),
        ),
        (common.clone(), (RNTI, CELL_ID, 100)),
        (
            common.dci(|g| g.rnti_type = RntiType::Tc),
            (RNTI, CELL_ID, CELL_ID),
        ),
        (
            own.dci(|g| (g.kind, g.tc_rnti) = (Rar, Some(9))),
            (9, CELL_ID, CELL_ID),
        ),
        (configured.clone(), (CS_RNTI, 500, 300)),
        // A retransmission by CS-RNTI follows pusch-Config.
        (configured.dci(|g| g.ndi = 1), (CS_RNTI, 500, 100)),
    ];
    for (setup, expected) in cases {
        let Receiver {
            scrambling, dmrs, ..
        } = setup.receiver();
        assert_eq!(
            (scrambling.rnti, scrambling.identity, dmrs.scrambling_id()),
            expected
        );
        assert_eq!(
            scrambling.c_init,
            u32::from(expected.0) * 32768 + u32::from(expected.1)
        );
    }
    assert_eq!(
        configured.and(|s| s.ue.cs_rnti = None).lack(),
        MissingSetting
    );
}

#[test]
fn msga_is_scrambled_by_its_preamble() {
    let mut resource = MsgAResource::default();
    resource.scrambling_ids = [None, Some(900)];
    let setup = with_identities()
        .and(|s| {
            (s.cell.msga.group_a, s.cell.msga.data_scrambling_index) = (Some(resource), Some(33))
        })
        .dci(|g| (g.kind, g.ra_rnti, g.preamble) = (MsgA, Some(267), 41))
        .dci(|g| (g.dmrs_seq_init, g.msga_port) = (1, 2));
    let Receiver {
        scrambling, dmrs, ..
    } = setup.receiver();
    // 267 · 2^16 + 41 · 2^10 + 33.
    assert_eq!(scrambling.c_init, 17_540_129);
    assert_eq!((dmrs.ports, dmrs.c_init[1][0]), (0b100, seed(2, 900, 1)));
    assert_eq!(setup.dci(|g| g.ra_rnti = None).lack(), MissingSetting);
    assert_eq!(setup.dci(|g| g.msga_port = 4).lack(), InvalidSequence);
    assert_eq!(setup.uci(1, 0, 0).lack(), InvalidUci);
}

#[test]
fn dmrs_uplink_seeds_each_cdm_group_apart() {
    // 2^17 · 17 · 201 + 200.
    let alike = [447_873_224, seed(7, 100, 0), seed(11, 100, 0), 0];
    assert_eq!(with_identities().receiver().dmrs.c_init, [alike; 3]);
    let apart = with_identities().signals(|s| s.sequence_by_cdm_group = true);
    // Group 1 takes the other n_SCID, and group 2 adds 2^17.
    assert_eq!(
        apart.receiver().dmrs.c_init.map(|seeds| seeds[0]),
        [
            seed(2, 100, 0),
            seed(2, 200, 1),
            seed(2, 100, 0) + (1 << 17)
        ]
    );
}

#[test]
fn the_extended_cyclic_prefix_counts_12_symbols_a_slot() {
    let setup = usual().type_a(3, 0, 4, 1).and(|s| {
        s.cell.initial_uplink_bwp = with(&Bwp::new(0, 52, KHz60), |bwp| bwp.extended_cp = true);
    });
    // Symbol 0 of slot 3: 2^17 · 37 · 15 + 14.
    assert_eq!(setup.receiver().dmrs.c_init[0][0], 72_744_974);
}

#[test]
fn a_low_papr_sequence_hops_by_group_or_by_number() {
    let setup = with_identities()
        .precoded()
        .dci(|g| g.frequency = prbs(0, 12));
    // 301 mod 30 = 1.
    assert_eq!(setup.receiver().dmrs.u, [1, 1, 1, 0]);

    let by_group = setup.and(|s| s.cell.group_hopping = true);
    let u = |l: usize| {
        ((0..8)
            .map(|m| gold(301 / 30, 8 * (14 + l) + m) << m)
            .sum::<u32>()
            + 301)
            % 30
    };
    assert_eq!(
        by_group.receiver().dmrs.u.map(u32::from),
        [u(2), u(7), u(11), 0]
    );
    let double = by_group
        .config(|c| c.dci0_1.dmrs_mapping_a = DmrsConfig::new(DmrsType::Type1, 1, 2))
        .dci(|g| g.ports = Ports::Field(4));
    assert_eq!(
        double.receiver().dmrs.u.map(u32::from),
        [u(2), u(2), u(10), u(10)]
    );

    let both = by_group.signals(|s| s.sequence_hopping = true);
    assert_eq!(both.lack(), InvalidSequence);
    let by_number = both.signals(|s| s.group_hopping_disabled = true);
    let v = [2, 7, 11].map(|l| gold(301, 14 + l) as u8);
    assert!(v.contains(&1));
    assert_eq!(by_number.receiver().dmrs.v[..3], v);
    assert_eq!(
        by_number
            .dci(|g| g.frequency = prbs(0, 10))
            .receiver()
            .dmrs
            .v,
        [0; 4]
    );
}

#[test]
fn pi2_bpsk_can_have_the_low_papr_sequence_of_type_2() {
    let setup = with_identities()
        .precoded()
        .config(|c| {
            (
                c.tp_pi2_bpsk,
                c.dci0_1.dmrs_mapping_a.uplink_transform_precoding,
            ) = (true, true)
        })
        .signals(|s| s.pi2_bpsk_scrambling_ids = [Some(40), Some(95)])
        .dci(|g| (g.mcs, g.ports) = (0, Ports::Field(1)));
    // Value 1 of Table 7.3.1.1.2-6A is port 0 with n_SCID = 1; and 95 mod 30 = 5.
    let dmrs = setup.receiver().dmrs;
    assert_eq!(dmrs.sequence, DmrsSequence::LowPaprType2);
    assert_eq!((dmrs.c_init[0][0], dmrs.u[0]), (seed(2, 95, 1), 5));

    let kind = |setup: &Setup| {
        (
            setup.receiver().dmrs.sequence,
            setup.receiver().dmrs.pusch_identity,
        )
    };
    assert_eq!(
        kind(&setup.dci(|g| g.mcs = 2)),
        (DmrsSequence::LowPaprType1, 301)
    );
    let fallback = setup.and(|s| (s.cell.msg3_transform_precoder, s.grant.kind) = (true, Dci0_0));
    assert_eq!(kind(&fallback), (DmrsSequence::LowPaprType2, 40));
    let common = fallback.dci(|g| g.search_space = SearchSpace::Common);
    assert_eq!(kind(&common), (DmrsSequence::LowPaprType1, CELL_ID));
}
