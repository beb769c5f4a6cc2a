//! Which UE, RNTI and slot a grant may have.

use crate::setup::*;

#[test]
fn only_random_access_does_without_a_ue() {
    let stranger = Setup::paired().dci(|g| g.rnti = 7);
    assert_eq!(stranger.refusal(), UnknownUe);
    // Default row 1 at 15 kHz: K2 = 1, and Δ = 2 for the RAR.
    assert_eq!(stranger.dci(|g| g.kind = Rar).times(), "10.3 0+14");
    let retransmission = stranger.dci(|g| {
        (g.kind, g.rnti_type, g.search_space) = (Dci0_0, RntiType::Tc, SearchSpace::Coreset0)
    });
    assert_eq!(retransmission.times(), "10.1 0+14");
}

#[test]
fn the_rnti_must_suit_the_format() {
    use {RntiType::*, SearchSpace::*};
    for illegal in [
        (Dci0_0, SpCsi, Ue),
        (Dci0_0, Tc, Ue),
        (Dci0_1, Tc, Ue),
        (Dci0_2, C, Common),
        (Dci0_1, McsC, Ue),
    ] {
        let setup = Setup::paired().dci(|g| (g.kind, g.rnti_type, g.search_space) = illegal);
        assert_eq!(setup.refusal(), InvalidRntiType, "{illegal:?}");
    }
}

#[test]
fn a_dci_counts_slots_in_the_pdcch_numerology() {
    let setup = Setup::unpaired().dci(|g| g.slot = 10);
    assert_eq!(setup.first().slot, 11);
    assert_eq!(
        setup.and(|s| s.cell.pdcch_scs = Some(KHz15)).refusal(),
        InvalidSlot
    );
}

#[test]
fn the_harq_process_must_exist() {
    let setup = Setup::paired().dci(|g| g.harq = 16);
    assert_eq!(setup.refusal(), InvalidHarq);
    assert_eq!(
        setup.and(|s| s.ue.harq_processes = 32).block().harq,
        Some(16)
    );
}

#[test]
fn the_earliest_error_wins_and_the_next_grant_is_unharmed() {
    let good = Setup::paired();
    let mut resolver = good.resolver();
    let mut bad = with(&good.grant, |g| {
        (g.slot, g.tdra, g.frequency, g.harq, g.mcs) = (10, 16, Frequency::Field(2047), 31, 31)
    });
    let mends: [(_, Change<Grant>); 5] = [
        (InvalidSlot, |g| g.slot = 0),
        (InvalidTdraRow, |g| g.tdra = 0),
        (InvalidFdra, |g| g.frequency = prbs(0, 10)),
        (InvalidHarq, |g| g.harq = 0),
        (NoEarlierSize, |g| g.mcs = 9),
    ];
    for (code, mend) in mends {
        assert_eq!(resolver.resolve(&bad).first().unwrap_err().code, code);
        mend(&mut bad);
    }
    assert_eq!(resolver.resolve(&bad).to_vec(), good.results());
}
