//! The supplementary uplink, and the gap of a switch to or from it [214 6.1.6.3].

use crate::collisions::Run;
use crate::configured_grants::type1;
use crate::pucch::pucch;
use crate::setup::*;

/// The TDD cell at 30 kHz with a second uplink at 15 kHz, whose slot n is slots 2n and 2n + 1 of the
/// first. The grant is for that uplink, on `length` symbols from 0.
fn two_uplinks(k2: u8, length: u8) -> Setup {
    Setup::unpaired().and(|s| {
        let common = s.cell.supplementary_uplink.insert(Default::default());
        common.initial_uplink_bwp = Bwp::new(0, 106, KHz15);
        let own = s.ue.supplementary_uplink.insert(Default::default());
        own.pusch_config.tdra_list = list(k2, A, 0, length);
        s.grant.supplementary_uplink = true;
    })
}

fn own(setup: &Setup, change: impl FnOnce(&mut SupplementaryUplink)) -> Setup {
    setup.and(|s| change(s.ue.supplementary_uplink.as_mut().unwrap()))
}

fn switching(setup: &Setup, on_supplementary: bool, period_us: u8) -> Setup {
    own(setup, |own| {
        own.switching_period_location = Some(on_supplementary)
    })
    .and(|s| s.ue.capabilities.switching_period_us = period_us)
}

/// What is sent of the grant for the supplementary uplink, and of one for these symbols of the
/// normal uplink's slot `k2`.
fn beside(setup: &Setup, k2: u8, start: u8, length: u8) -> [String; 2] {
    let setup = setup.type_a(k2, start, length, 1);
    let normal = with(&setup.grant, |g| g.supplementary_uplink = false);
    let run = Run::new(&setup, &[normal], &[]);
    [run.sent(0), run.sent(1)]
}

#[test]
fn it_has_its_own_settings_and_no_downlink() {
    // The DCI's slot 5 lies in slot 2 there, and the slots are consecutive whatever the TDD pattern.
    let setup = own(&two_uplinks(1, 14), |own| {
        own.pusch_config.aggregation_factor = Some(2);
        own.pusch_config.available_slot_counting = true;
    })
    .dci(|g| (g.slot, g.frequency) = (5, prbs(90, 10)));
    assert_eq!(setup.times(), "10.3 0+14, 10.4 0+14");
    assert!(setup.block().supplementary_uplink);
    assert_eq!(
        setup.dci(|g| g.supplementary_uplink = false).refusal(),
        InvalidFdra
    );

    // K2 = j = 1 and Δ = 2 at 15 kHz.
    let msg3 = setup.dci(|g| (g.kind, g.rnti, g.frequency) = (Rar, 7, prbs(0, 4)));
    assert_eq!(msg3.times(), "10.8 0+14");
    let common_only = setup.and(|s| s.ue.supplementary_uplink = None);
    assert_eq!(common_only.refusal(), NoSupplementaryUplink);
    assert_eq!(common_only.dci(|g| g.kind = Dci0_0).times(), "10.3 0+14");
}

#[test]
fn a_pucch_takes_consecutive_slots_there() {
    let setup = two_uplinks(1, 14).dci(|g| {
        *g = pucch(0, 0, 14, 4);
        g.supplementary_uplink = true;
    });
    assert_eq!(setup.each(|o| o.slot), [0, 1, 2, 3]);
}

#[test]
fn both_uplinks_share_the_harq_processes() {
    let setup = two_uplinks(2, 14).type_a(4, 0, 14, 1);
    let mut resolver = setup.resolver();
    resolver.resolve(&setup.grant);
    let again = with(&setup.grant, |g| {
        (g.supplementary_uplink, g.mcs) = (false, 29)
    });
    // (168 - 36) REs * 10 PRBs * 2 * 679/1024 = 1750.5, quantised to 1744.
    let size = resolver.resolve(&again).first().unwrap().block.size;
    assert_eq!(size.map(|size| size.tbs), Some(1800));
}

#[test]
fn the_uplink_that_holds_the_gap_gives_up_the_time() {
    // Slot 3 of the normal uplink ends where slot 2 of the other starts.
    // A symbol of 30 kHz lasts 35.7 µs, so the three periods take 1, 4 and 6.
    for (period, symbols) in [(35, 1), (140, 4), (210, 6)] {
        let on = |supplementary| switching(&two_uplinks(2, 14), supplementary, period);
        let before = |setup: &Setup, spare: u8| beside(setup, 3, 12 - spare, 2);
        let (near, far) = (format!("3:{}", 13 - symbols), format!("3:{}", 12 - symbols));
        assert_eq!(before(&on(false), symbols), ["2:0", &far]);
        assert_eq!(before(&on(true), symbols), ["2:0", &far]);
        assert_eq!(before(&on(false), symbols - 1), ["2:0", ""]);
        assert_eq!(before(&on(true), symbols - 1), ["", &near]);
    }
    // Back again: slot 3 of the supplementary uplink ends where slot 8 of the normal one starts,
    // and symbol 6 there is 214 µs later. Only the 2T period counts in 2T mode.
    let back = switching(&two_uplinks(3, 14), true, 210).and(|s| s.cell.tdd = None);
    assert_eq!(beside(&back, 8, 6, 8), ["3:0", "8:6"]);
    assert_eq!(beside(&back, 8, 5, 8), ["", "8:5"]);
    let two_chains = back.and(|s| s.ue.switching_2t_mode = true);
    assert_eq!(beside(&two_chains, 8, 1, 8), ["3:0", "8:1"]);
}

#[test]
fn with_no_switching_nothing_is_interrupted() {
    assert_eq!(beside(&two_uplinks(2, 14), 3, 10, 4), ["2:0", "3:10"]);
}

#[test]
fn only_a_dci_that_comes_in_time_triggers_a_switch() {
    // N2 is 10 symbols of 15 kHz, or 713.5 µs. After symbol 3 of slot 2 there are 856 µs until slot
    // 2 of the supplementary uplink, which is enough with 140 µs on top. After symbol 4 it is not.
    let sent = |last_symbol| {
        let setup = switching(&two_uplinks(1, 14), false, 140).type_a(3, 10, 4, 1);
        let normal = with(&setup.grant, |g| g.supplementary_uplink = false);
        let setup = setup.dci(|g| (g.slot, g.last_symbol) = (2, last_symbol));
        let run = Run::new(&setup, &[normal], &[]);
        [run.sent(0), run.sent(1)]
    };
    assert_eq!(sent(3), ["2:0", ""]);
    assert_eq!(sent(4), ["2:0", "3:10"]);
}

#[test]
fn what_is_configured_triggers_a_switch_too() {
    // The first 7 symbols of slot 2 of the supplementary uplink end where slot 5 starts.
    let paired = switching(&two_uplinks(2, 7), true, 35).and(|s| s.cell.tdd = None);
    let report = with(&pucch(5, 0, 14, 1), |g| g.pucch.uci = Uci::Csi);
    let run = Run::new(&paired, &[report], &[]);
    assert_eq!([run.sent(0), run.sent(1)], ["", "5:0"]);
    assert_eq!(
        run.collisions(),
        [(2, vec![6], CollisionCause::SwitchingGap)]
    );

    let periodic = type1(&paired, |_, rrc| rrc.time_domain_offset = 5);
    let run = Run::new(&periodic, &[paired.grant], &[]);
    assert_eq!([run.sent(1), run.sent(None)], ["", "5:0"]);
}

#[test]
fn a_second_switch_in_one_slot_is_pointed_out() {
    // In slot 4: the normal uplink on symbols 0-1, the other on 4-7 (its own 2-3), and back on 12.
    let setup = switching(&two_uplinks(2, 14), true, 35).and(|s| s.cell.tdd = None);
    let setup = own(&setup, |own| own.pusch_config.tdra_list = list(2, B, 2, 2));
    let run = Run::new(&setup, &[pucch(4, 0, 2, 1), pucch(4, 12, 2, 1)], &[]);
    assert_eq!(
        [0, 1, 2].map(|grant| run.sent(grant)),
        ["2:2", "4:0", "4:12"]
    );
    assert_eq!(
        run.collisions(),
        [(4, vec![12, 13], CollisionCause::SecondSwitch)]
    );
}

#[test]
fn a_repeated_pucch_removes_a_pusch_of_the_other_uplink() {
    // Slot 4 is the first half of slot 2 there, and its symbols 10 to 13 are symbols 5 and 6.
    let run = Run::new(&two_uplinks(2, 14), &[pucch(3, 10, 4, 2)], &[]);
    assert_eq!(
        run.collisions(),
        [(2, vec![5, 6], CollisionCause::RepeatedPucch)]
    );
}

#[test]
fn exactly_one_uplink_holds_the_gap() {
    let setup = switching(&two_uplinks(1, 14), true, 35);
    let field = |setup: Setup| setup.ue.validate(&setup.cell).unwrap_err().field;
    assert_eq!(
        field(setup.and(|s| s.ue.switching_period_location = Some(true))),
        "supplementaryUplink.uplinkTxSwitching.uplinkTxSwitchingPeriodLocation"
    );
    assert_eq!(
        field(setup.and(|s| s.cell.supplementary_uplink = None)),
        "supplementaryUplink"
    );
}
