//! Slot lists and run-time events.

use crate::configured_grants::type1;
use crate::pucch::pucch;
use crate::setup::*;
use crate::windows::{bundled, digits};

/// `count` slots from 10.0, with the setup's grant and `more`.
pub fn reports(setup: &Setup, more: &[Grant], events: &[Event], count: u32) -> Vec<SlotReport> {
    let (from, scs) = (SlotTime::new(10, 0), setup.cell.initial_uplink_bwp.scs);
    let to = SlotTime::from_count((from.count(scs) + count - 1).into(), scs);
    let grants = [&[setup.grant], more].concat();
    slots(
        &setup.cell,
        std::slice::from_ref(&setup.ue),
        &grants,
        events,
        from,
        to,
    )
    .unwrap()
    .collect()
}

pub fn transmissions(setup: &Setup, events: &[Event], count: u32) -> Vec<Transmission> {
    reports(setup, &[], events, count)
        .into_iter()
        .flat_map(|report| report.transmissions)
        .collect()
}

fn times(reports: &[SlotReport]) -> String {
    let all = reports.iter().flat_map(|report| &report.transmissions);
    all.map(|sent| time(&sent.occasion))
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn listed(setup: &Setup, events: &[Event], count: u32) -> String {
    times(&reports(setup, &[], events, count))
}

fn at(slot: u16, command: Command) -> Event {
    Event::new(SlotTime::new(10, slot), EventKind::Command(command))
}

fn cancel(slot: u16, symbols: u16) -> Event {
    at(
        slot,
        Command::Cancel {
            rnti: RNTI,
            symbols,
        },
    )
}

fn derived(reports: &[SlotReport]) -> Vec<(u16, Command)> {
    let inputs = reports
        .iter()
        .flat_map(|report| report.inputs.iter().map(|input| (report.time.slot, input)));
    inputs
        .filter_map(|input| match input {
            (
                slot,
                &Input::Command {
                    command,
                    derived: true,
                },
            ) => Some((slot, command)),
            _ => None,
        })
        .collect()
}

#[test]
fn a_tick_lists_what_the_configuration_lets_through() {
    let sent = transmissions(
        &bundled(&Setup::unpaired().type_a(2, 6, 8, 7), None),
        &[],
        20,
    );
    let fields: Vec<_> = sent
        .iter()
        .map(|t| {
            (
                t.occasion.slot,
                t.grant,
                t.bundle_first,
                t.bundle_last,
                t.window_last,
            )
        })
        .collect();
    assert_eq!(
        fields,
        [
            (3, Some(0), true, false, false),
            (4, Some(0), false, false, true),
            (8, Some(0), false, true, true)
        ]
    );
    assert_eq!(
        listed(&Setup::paired().type_a(0, 12, 2, 1), &[], 1),
        "10.0 12+2"
    );
}

#[test]
fn a_grant_waits_across_the_sfn_wrap() {
    let setup = Setup::paired().and(|s| (s.cell.cell_specific_koffset, s.grant.sfn) = (1023, 1000));
    let run = slots(
        &setup.cell,
        &[setup.ue],
        &[setup.grant],
        &[],
        SlotTime::new(1000, 0),
        SlotTime::new(90, 0),
    )
    .unwrap();
    // 10000 + 1 + 1023 - 10240 = 784.
    let reports: Vec<_> = run.collect();
    assert_eq!(
        (times(&reports).as_str(), reports.len()),
        ("78.4 0+14", 1141)
    );
}

#[test]
fn a_grant_for_a_past_slot_is_too_late() {
    let setup = Setup::paired();
    let outcome = |slot| {
        let mut dispatcher = Dispatcher::start(
            &setup.cell,
            std::slice::from_ref(&setup.ue),
            SlotTime::new(10, slot),
        )
        .unwrap();
        let code = dispatcher
            .grant(0, &setup.grant)
            .first()
            .err()
            .map(|error| error.code);
        (code, dispatcher.tick().transmissions.len())
    };
    assert_eq!((outcome(1), outcome(2)), ((None, 1), (Some(TooLate), 0)));
}

#[test]
fn grants_outside_the_range_are_named() {
    let setup = Setup::paired();
    let grants = [
        setup.grant,
        with(&setup.grant, |g| g.sfn = 9),
        with(&setup.grant, |g| g.slot = 77),
    ];
    let mut run = slots(
        &setup.cell,
        &[setup.ue],
        &grants,
        &[],
        SlotTime::new(10, 0),
        SlotTime::new(10, 9),
    )
    .unwrap();
    assert_eq!(run.unused_grants(), [0, 1, 2]);
    assert_eq!(
        run.by_ref()
            .map(|report| report.inputs.len())
            .collect::<Vec<_>>(),
        [1, 0, 0, 0, 0, 0, 0, 0, 0, 1]
    );
    assert_eq!(run.unused_grants(), [1]);
}

#[test]
fn another_numerology_is_listed_in_the_tick_that_holds_it() {
    let setup = Setup::paired()
        .type_a(3, 0, 14, 3)
        .and(|s| s.ue.uplink_bwp = Some(Bwp::new(0, 52, KHz30)));
    let run = slots(
        &setup.cell,
        &[setup.ue, Ue::new(1)],
        &[setup.grant],
        &[],
        SlotTime::new(10, 0),
        SlotTime::new(10, 2),
    );
    let by_tick: Vec<_> = run.unwrap().map(|report| times(&[report])).collect();
    assert_eq!(by_tick, ["", "10.3 0+14", "10.4 0+14, 10.5 0+14"]);
}

#[test]
fn a_cancelled_occasion_still_counts() {
    let setup = Setup::paired().type_b(1, 0, 7, 4);
    let events = [
        cancel(1, 1 << 13),
        at(
            2,
            Command::Cancel {
                rnti: 1,
                symbols: 1,
            },
        ),
    ];
    assert_eq!(
        listed(&setup, &events, 5),
        "10.1 0+7, 10.1 7+7 cancelled, 10.2 0+7, 10.2 7+7"
    );
    assert_eq!(transmissions(&setup, &events, 5)[2].occasion.rv, 3);
}

#[test]
fn a_cancelled_available_slot_is_not_made_up() {
    let setup = Setup::unpaired()
        .type_a(1, 0, 14, 3)
        .config(|c| c.available_slot_counting = true);
    for setup in [
        setup.clone(),
        setup.activating(|cg| cg.period_symbols = 40 * 14),
    ] {
        assert_eq!(
            listed(&setup, &[cancel(9, 1)], 30),
            "10.4 0+14, 10.9 0+14 cancelled, 10.14 0+14"
        );
    }
}

#[test]
fn windows_restart_only_if_allowed() {
    let plain = bundled(&Setup::paired().type_a(1, 0, 14, 8), Some(4));
    let restarting = plain.config(|c| c.bundling.window_restart = true);
    let windows = |setup: &Setup, event: &Event| {
        digits(
            transmissions(setup, std::slice::from_ref(event), 10)
                .iter()
                .map(|t| t.occasion.window),
        )
    };
    let advance = at(3, Command::TimingAdvance { rnti: RNTI });
    assert_eq!(windows(&plain, &cancel(2, 1)), "0---1111");
    assert_eq!(windows(&restarting, &cancel(2, 1)), "0-112222");
    assert_eq!(windows(&plain, &advance), "00--1111");
    assert_eq!(windows(&restarting, &advance), "00112222");
    assert_eq!(
        windows(
            &restarting.and(|s| s.ue.capabilities.bundling_restart = false),
            &advance
        ),
        "00--1111"
    );
    // An event before a nominal window's first transmission costs nothing more.
    assert_eq!(windows(&plain, &cancel(5, 1)), "0000-111");
}

#[test]
fn type2_runs_from_activation_to_release() {
    let setup = Setup::paired().activating(|cg| (cg.period_symbols, cg.rep_k) = (4 * 14, 2));
    let release = with(&setup.grant, |g| {
        (g.slot, g.mcs, g.frequency) = (5, 31, Frequency::Field(2047))
    });
    // The bundle of slot 5 is already resolved, and finishes.
    assert_eq!(
        times(&reports(&setup, &[release], &[], 20)),
        "10.1 0+14, 10.2 0+14, 10.5 0+14, 10.6 0+14"
    );
    let again = with(&setup.grant, |g| g.slot = 3);
    assert_eq!(
        times(&reports(&setup, &[again], &[], 9)),
        "10.1 0+14, 10.2 0+14, 10.4 0+14, 10.5 0+14, 10.8 0+14"
    );
}

#[test]
fn a_period_that_does_not_divide_the_wrap_drifts() {
    // Slots 3·i reach 10239, and then 10242, which is slot 2 of frame 0.
    let setup = type1(&Setup::paired(), |cg, _| cg.period_symbols = 3 * 14);
    let run = slots(
        &setup.cell,
        &[setup.ue],
        &[],
        &[],
        SlotTime::new(1023, 8),
        SlotTime::new(0, 3),
    )
    .unwrap();
    assert_eq!(times(&run.collect::<Vec<_>>()), "1023.9 0+14, 0.2 0+14");
}

#[test]
fn a_dynamic_grant_for_the_process_ends_the_bundle() {
    let setup = Setup::paired()
        .activating(|cg| cg.rep_k = 4)
        .config(|c| c.dci0_2.tdra_list = list(2, B, 12, 2));
    let dynamic = |harq| {
        with(&setup.grant, |g| {
            (g.kind, g.rnti_type, g.slot, g.harq) = (Dci0_2, RntiType::C, 1, harq)
        })
    };
    let same = reports(&setup, &[dynamic(0)], &[], 6);
    assert_eq!(
        times(&same),
        "10.1 0+14, 10.2 0+14, 10.3 0+14 ended, 10.3 12+2, 10.4 0+14 ended"
    );
    assert_eq!(
        derived(&same),
        [(
            3,
            Command::EndBundle {
                rnti: RNTI,
                harq: 0,
                symbol: 0
            }
        )]
    );
    assert_eq!(derived(&reports(&setup, &[dynamic(1)], &[], 6)), []);
}

#[test]
fn a_dfi_ack_ends_the_bundle_n2_later() {
    let setup = Setup::paired().activating(|cg| cg.rep_k = 4);
    let ended = |setup: &Setup, last_symbol| {
        let ack = Event::new(
            SlotTime::new(10, 2),
            EventKind::DfiAck {
                rnti: RNTI,
                harq: 0,
                first_symbol: 2,
                last_symbol,
            },
        );
        transmissions(setup, &[ack], 6)
            .iter()
            .filter(|t| t.occasion.omitted == Some(Omission::Ended))
            .map(|t| t.occasion.slot)
            .collect::<Vec<_>>()
    };
    // N2 is 10: a PDCCH that ends with symbol 3 is just in time for slot 3.
    assert_eq!((ended(&setup, 3), ended(&setup, 4)), (vec![3, 4], vec![4]));
    // The PDCCH starts 2 symbols after the first repetition.
    let delayed = |delay| setup.and(|s| s.ue.configured_grants[0].min_dfi_delay = delay);
    assert_eq!(
        (ended(&delayed(2), 3), ended(&delayed(3), 3)),
        (vec![3, 4], vec![])
    );
}

#[test]
fn n2_after_a_dfi_is_that_of_the_smaller_spacing() {
    let setup = Setup::paired()
        .activating(|cg| cg.rep_k = 8)
        .and(|s| s.cell.initial_uplink_bwp.scs = KHz30);
    let (rnti, harq, first_symbol, last_symbol) = (RNTI, 0, 0, 1);
    let ack = [Event::new(
        SlotTime::new(10, 2),
        EventKind::DfiAck {
            rnti,
            harq,
            first_symbol,
            last_symbol,
        },
    )];
    let first_ended = |setup: &Setup| {
        let sent = transmissions(setup, &ack, 9);
        sent.iter()
            .find(|t| t.occasion.omitted.is_some())
            .map(|t| t.occasion.slot)
    };
    // 2 + 12 symbols end with slot 2. Ten symbols of 15 kHz are 20, and 2 + 20 is inside slot 3.
    assert_eq!(first_ended(&setup), Some(3));
    assert_eq!(
        first_ended(&setup.and(|s| s.cell.pdcch_scs = Some(KHz15))),
        Some(4)
    );
}

#[test]
fn type_b_ends_at_the_actual_repetition_that_a_dynamic_grant_overlaps() {
    let setup = Setup::paired()
        .activating(|_| ())
        .type_b(1, 10, 7, 3)
        .config(|c| c.dci0_2.tdra_list = list(2, B, 8, 2));
    let dynamic = with(&setup.grant, |g| {
        (g.kind, g.rnti_type) = (Dci0_2, RntiType::C)
    });
    assert_eq!(
        times(&reports(&setup, &[dynamic], &[], 5)),
        "10.1 10+4, 10.2 0+3, 10.2 3+7 ended, 10.2 8+2, 10.2 10+4 ended, 10.3 0+3 ended"
    );
}

#[test]
fn end_bundle_spares_a_bundle_that_has_not_begun() {
    let setup = Setup::paired().activating(|_| ()).type_b(1, 4, 5, 3);
    let from = |symbol| {
        listed(
            &setup,
            &[
                at(
                    1,
                    Command::EndBundle {
                        rnti: RNTI,
                        harq: 0,
                        symbol,
                    },
                ),
                cancel(2, 1),
            ],
            3,
        )
    };
    assert_eq!(from(3), "10.1 4+5, 10.1 9+5, 10.2 0+5 cancelled");
    assert_eq!(from(5), "10.1 4+5, 10.1 9+5 ended, 10.2 0+5 ended");
}

#[test]
fn a_reconfiguration_spares_what_it_does_not_change() {
    let setup = Setup::paired().activating(|cg| cg.period_symbols = 2 * 14);
    let after = |change: fn(&mut Ue)| {
        listed(
            &setup,
            &[Event::new(
                SlotTime::new(10, 3),
                EventKind::Configure(Box::new(with(&setup.ue, change))),
            )],
            7,
        )
    };
    // The bundle of slot 3 was resolved before; that of slot 5 takes the new row.
    assert_eq!(
        after(|ue| ue.pusch_config.tdra_list = list(1, A, 0, 10)),
        "10.1 0+14, 10.3 0+14, 10.5 0+10"
    );
    assert_eq!(
        after(|ue| ue.configured_grants[0].rep_k = 2),
        "10.1 0+14, 10.3 0+14"
    );
    let to_type1: fn(&mut Ue) =
        |ue| ue.configured_grants[0].rrc_grant = Some(crate::configured_grants::rrc_grant());
    assert_eq!(
        after(to_type1),
        "10.1 0+14, 10.3 0+14, 10.4 0+14, 10.6 0+14"
    );
}

#[test]
fn a_released_ue_goes_at_once() {
    let setup = Setup::paired().activating(|cg| cg.rep_k = 4);
    assert_eq!(
        listed(&setup, &[at(3, Command::Release { rnti: RNTI })], 20),
        "10.1 0+14, 10.2 0+14"
    );
}

#[test]
fn a_new_bundle_empties_its_process() {
    let setup = Setup::paired().activating(|cg| cg.period_symbols = 4 * 14);
    let retransmit = |slot, mcs| {
        with(&setup.grant, |g| {
            (g.slot, g.ndi, g.mcs, g.frequency) = (slot, 1, mcs, prbs(0, 1))
        })
    };
    let all = reports(
        &setup,
        &[retransmit(1, 9), retransmit(2, 29), retransmit(6, 29)],
        &[],
        8,
    );
    let dynamic = all
        .iter()
        .flat_map(|report| &report.transmissions)
        .filter(|sent| sent.grant.is_some());
    // One PRB holds 168 bits. After the bundle of slot 5, the size is the activation's again.
    assert_eq!(
        dynamic
            .map(|sent| sent.block.size.unwrap().tbs)
            .collect::<Vec<_>>(),
        [168, 168, 1800]
    );
}

#[test]
fn each_intra_slot_hop_keeps_its_window_in_the_lists() {
    let setup = bundled(&Setup::paired().type_a(1, 0, 14, 3), None).hopping(HoppingMode::IntraSlot);
    let sent = transmissions(&setup, &[], 4);
    assert_eq!(digits(sent.iter().map(|own| own.occasion.window)), "024");
}

#[test]
fn a_run_knows_its_length_and_what_lay_outside_it() {
    let (setup, events) = (Setup::paired(), [cancel(1, 1), cancel(7, 1)]);
    let (from, to) = (SlotTime::new(10, 0), SlotTime::new(10, 4));
    let mut run = slots(&setup.cell, &[setup.ue], &[], &events, from, to).unwrap();
    assert_eq!(run.size_hint(), (5, Some(5)));
    assert_eq!((run.by_ref().count(), run.unused_events()), (5, vec![1]));
}

#[test]
fn at_one_numerology_only_the_puschs_of_another_are_refused() {
    let own = type1(&Setup::paired(), |_, _| ());
    let other = with(&own.ue, |ue| {
        (ue.rnti, ue.uplink_bwp) = (RNTI + 1, Some(Bwp::new(0, 52, KHz30)))
    });
    let dispatcher = Dispatcher::start(&own.cell, &[own.ue, other], SlotTime::new(0, 0));
    let mut dispatcher = dispatcher.unwrap().at_one_numerology();
    let pusch = with(&own.grant, |g| (g.rnti, g.sfn) = (RNTI + 1, 0));
    let pucch = with(&pucch(4, 0, 14, 1), |g| (g.rnti, g.sfn) = (RNTI + 1, 0));
    let refusals =
        [pusch, pucch].map(|grant| dispatcher.grant(0, &grant).first().err().map(|e| e.code));
    assert_eq!(refusals, [Some(OtherNumerology), None]);
    let bundles = dispatcher.tick().bundles;
    let outcomes: Vec<_> = (bundles.iter())
        .map(|bundle| (bundle.rnti, bundle.result.as_ref().err().map(|e| e.code)))
        .collect();
    assert_eq!(outcomes, [(RNTI, None), (RNTI + 1, Some(OtherNumerology))]);
}

#[test]
fn end_bundle_spares_the_other_processes() {
    let setup = Setup::paired().activating(|cg| cg.rep_k = 2);
    let ending = |harq| {
        let (rnti, symbol) = (RNTI, 0);
        listed(
            &setup,
            &[at(2, Command::EndBundle { rnti, harq, symbol })],
            3,
        )
    };
    assert_eq!(ending(0), "10.1 0+14, 10.2 0+14 ended");
    assert_eq!(ending(1), "10.1 0+14, 10.2 0+14");
}

#[test]
fn with_one_uplink_a_pucch_is_given_in_its_own_slot() {
    let run = reports(&Setup::paired(), &[pucch(3, 0, 14, 1)], &[], 4);
    let inputs: Vec<_> = run.iter().map(|report| report.inputs.len()).collect();
    assert_eq!(inputs, [1, 0, 0, 1]);
}

#[test]
fn an_activation_is_kept_as_its_field() {
    let setup = Setup::paired()
        .activating(|cg| cg.period_symbols = 4 * 14)
        .config(|c| c.type1_granularity_dci0_2 = Some(2))
        .dci(|g| g.kind = Dci0_2);
    let finer = with(&setup.ue, |ue| {
        ue.pusch_config.type1_granularity_dci0_2 = None
    });
    let change = Event::new(SlotTime::new(10, 2), EventKind::Configure(Box::new(finer)));
    // Five groups of 26 are RIV 104, which over 52 PRBs is a length of 3.
    let sent = transmissions(&setup, &[change], 6);
    let counts: Vec<_> = sent.iter().map(|own| own.occasion.prb_count).collect();
    assert_eq!(counts, [10, 3]);
}

#[test]
fn a_run_can_be_held_to_one_numerology() {
    let setup = Setup::paired().dci(|g| g.rnti = RNTI + 1);
    let other = with(&Ue::new(RNTI + 1), |ue| {
        ue.uplink_bwp = Some(Bwp::new(0, 52, KHz30))
    });
    let (ues, from, to) = (
        [setup.ue, other],
        SlotTime::new(10, 0),
        SlotTime::new(10, 4),
    );
    let run = || slots(&setup.cell, &ues, &[setup.grant], &[], from, to).unwrap();
    let sent = |run: Slots| run.flat_map(|report| report.transmissions).count();
    assert_eq!([run(), run().at_one_numerology()].map(sent), [1, 0]);
}

#[test]
fn each_bundle_names_its_activation() {
    let setup = Setup::paired().activating(|cg| cg.period_symbols = 4 * 14);
    let again = with(&setup.grant, |g| g.slot = 6);
    let bundles = reports(&setup, &[again], &[], 8)
        .into_iter()
        .flat_map(|report| report.bundles);
    let activations = bundles.map(|bundle| bundle.activation);
    assert_eq!(Vec::from_iter(activations), [0, 0, 1].map(Some));
}
