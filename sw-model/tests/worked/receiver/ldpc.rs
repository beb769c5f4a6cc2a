//! Code blocks and rate matching [212 5.2.2, 5.4.2.1, 6.2.5].

use super::*;

fn each<T>(setup: &Setup, earlier: &[Grant], field: impl Fn(Ulsch) -> T) -> Vec<T> {
    let all = setup.receivers_after(earlier).into_iter();
    all.map(|own| field(own.ulsch.unwrap())).collect()
}

/// 6600 elements of 64QAM for 36896 bits: 5 code blocks of K' = 7408, with Zc = 352 and K = 7744.
fn large() -> Setup {
    usual().dci(|g| (g.frequency, g.mcs) = (prbs(0, 50), 28))
}

#[test]
fn each_repetition_starts_where_its_rv_does() {
    let ulsch = usual().receiver().ulsch.unwrap();
    assert_eq!(
        (ulsch.zc, ulsch.k, ulsch.fillers, ulsch.n_cb),
        (192, 1920, 1920 - 1816, 9600)
    );
    // RV 0, 2, 3 and 1 start at 0, 25, 43 and 13 times Zc.
    assert_eq!(
        each(&usual().type_a(1, 0, 14, 4), &[], |it| (it.k0, it.new_data)),
        [(0, true), (4800, false), (8256, false), (2496, false)]
    );
}

#[test]
fn the_limited_buffer_follows_the_largest_block() {
    let setup = large().and(|s| (s.ue.coding.limited_buffer, s.grant.rv) = (true, 2));
    let buffer = |setup: &Setup| each(setup, &[], |it| (it.tbs_lbrm, it.n_cb, it.k0))[0];
    // 52 PRBs count as 66. One layer gives 57376 bits, so N_ref = ⌊57376 · 3/(2 · 5)⌋, and
    // k0 = ⌊33 · 17212/23232⌋ · 352.
    let one_layer = (Some(57376), 17212, 24 * 352);
    assert_eq!(
        buffer(&setup.config(|c| c.dci0_1.max_rank = Some(1))),
        one_layer
    );
    assert_eq!(
        buffer(&setup.and(|s| s.ue.coding.max_mimo_layers = Some(1))),
        one_layer
    );
    assert_eq!(buffer(&setup).1, 66 * 352);
}

#[test]
fn a_block_over_slots_runs_on_through_the_buffer() {
    // 1256 bits have Zc = 128, a buffer of 6400, and 8 fillers from 1272 - 256 = 1016. Each slot has
    // 2640 bits, whatever UCI takes. The fourth starts at 7920 - 6392 = 1528 bits, and 8 fillers.
    // The second repetition has RV 2, from 25 · 128 = 3200, which is bit 3192.
    let setup = usual().type_a(1, 0, 14, 2).over_slots(4).dci(|g| g.mcs = 0);
    assert_eq!(
        each(&setup.uci(4, 0, 0), &[], |it| it.k0),
        [0, 2648, 5288, 1536, 3200, 5840, 2088, 4728]
    );
}

#[test]
fn a_retransmission_has_the_groups_that_cbgti_names() {
    // Four groups hold code blocks 0-1, 2, 3 and 4.
    let setup = large()
        .and(|s| (s.ue.coding.max_code_block_groups, s.grant.cbgti) = (Some(4), Some(0b1010)));
    let lengths = |setup: &Setup, earlier: &[Grant]| {
        each(setup, earlier, |it| it.lengths(5).collect::<Vec<_>>()).remove(0)
    };
    assert_eq!(lengths(&setup, &[]), [7920; 5]);
    assert_eq!(lengths(&setup, &[setup.grant]), [13200, 13200, 0, 13200, 0]);
    // HARQ-ACK counts three blocks: ⌈4 · 20 · 6600/(3 · 7744)⌉ = 23, which leaves 3 · 2192 + 1.
    assert_eq!(
        lengths(&setup.uci(4, 0, 0), &[setup.grant]),
        [13152, 13152, 0, 13158, 0]
    );
    assert_eq!(setup.dci(|g| g.cbgti = Some(16)).lack(), InvalidCbgti);
    assert_eq!(large().dci(|g| g.cbgti = Some(1)).lack(), MissingSetting);
}

#[test]
fn the_soft_buffer_starts_empty_for_a_new_block() {
    let setup = usual()
        .activating(|_| ())
        .dci(|g| g.rnti_type = RntiType::C);
    let grant = |change: Change<Grant>| with(&setup.grant, change);
    let (first, rar) = (setup.grant, grant(|g| g.kind = Rar));
    let tc = grant(|g| {
        (g.kind, g.rnti_type, g.search_space) = (Dci0_0, RntiType::Tc, SearchSpace::Coreset0)
    });
    let by_cs = grant(|g| (g.rnti_type, g.ndi) = (RntiType::Cs, 1));
    let cases = [
        (vec![], first, true),
        (vec![first], first, false),
        (vec![first], grant(|g| g.ndi = 1), true),
        (vec![first], grant(|g| g.harq = 1), true),
        // Another size cannot be combined.
        (vec![first], grant(|g| g.mcs = 5), true),
        (vec![rar], rar, true),
        (vec![rar], tc, false),
        (vec![rar], first, true),
        (vec![], by_cs, false),
        // After CS-RNTI the NDI counts as toggled [321 5.4.1].
        (vec![first, by_cs], first, true),
    ];
    for (index, (earlier, grant, expected)) in cases.into_iter().enumerate() {
        let own = setup.dci(|g| *g = grant);
        assert_eq!(
            each(&own, &earlier, |it| it.new_data),
            [expected],
            "case {index}"
        );
    }
}
