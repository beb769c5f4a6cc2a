//! Receiver parameters in slot lists.

use super::*;

/// The slot, the HARQ-ACK bits and `new_data` of each transmission that is sent from 10.0 to 11.9.
fn listed(
    setup: &Setup,
    grants: &[Grant],
    events: &[(u16, EventKind)],
) -> (Vec<(u16, u16, bool)>, Vec<u16>) {
    let at = |slot: u16| SlotTime::new(10 + slot / 10, slot % 10);
    let events: Vec<_> = (events.iter())
        .map(|(slot, kind)| Event::new(at(*slot), kind.clone()))
        .collect();
    let ues = [setup.ue.clone()];
    let slots = pusch_model::slots(&setup.cell, &ues, grants, &events, at(0), at(19));
    let (mut sent, mut unplaced) = (Vec::new(), Vec::new());
    for (slot, report) in (0..).zip(slots.unwrap().with_receiver().unwrap()) {
        assert_eq!(report.receivers.len(), report.transmissions.len());
        for own in report.receivers.iter().flatten().map(|own| own.unwrap()) {
            sent.push((slot, own.uci.ack.bits, own.ulsch.unwrap().new_data));
        }
        unplaced.extend(report.unplaced_uci);
    }
    (sent, unplaced)
}

fn uci(symbol: u8, ack: u16) -> EventKind {
    let (rnti, bits) = (RNTI, UciBits::new(ack, 0, 0));
    EventKind::Uci { rnti, symbol, bits }
}

const CANCEL: EventKind = EventKind::Command(Command::Cancel {
    rnti: RNTI,
    symbols: 1,
});

#[test]
fn a_slot_list_has_what_the_resolver_gives() {
    let setup = usual().type_b(1, 10, 7, 2).uci(4, 20, 0);
    let mut dispatcher = Dispatcher::start(
        &setup.cell,
        std::slice::from_ref(&setup.ue),
        SlotTime::new(10, 0),
    )
    .and_then(Dispatcher::with_receiver)
    .unwrap();
    dispatcher.grant(0, &setup.grant);
    let listed = (0..4).flat_map(|_| dispatcher.tick().receivers);
    assert_eq!(
        Vec::from_iter(listed.map(|own| own.unwrap().unwrap())),
        setup.receivers()
    );
}

#[test]
fn an_event_puts_uci_on_a_configured_grant() {
    // The period is 5 slots. Only the first has the UCI of the activating DCI.
    let setup = usual().uci(3, 0, 0).activating(|c| c.period_symbols = 70);
    let (sent, unplaced) = listed(&setup, &[setup.grant], &[(11, uci(0, 5)), (12, uci(0, 1))]);
    assert_eq!(
        sent,
        [(1, 3, true), (6, 0, true), (11, 5, true), (16, 0, true)]
    );
    assert_eq!(unplaced, [RNTI]);
}

#[test]
fn an_event_finds_the_earliest_repetition_that_it_meets() {
    let setup = usual().type_b(1, 0, 4, 3);
    let (sent, _) = listed(&setup, &[setup.grant], &[(1, uci(7, 2))]);
    assert_eq!(sent, [(1, 0, true), (1, 2, false), (1, 0, false)]);
}

#[test]
fn the_first_occasion_that_is_not_cancelled_starts_the_soft_buffer() {
    let setup = usual().type_a(1, 0, 14, 2).uci(3, 0, 0);
    let grants = [setup.grant, with(&setup.grant, |g| g.slot = 5)];
    let sent = |events: &[_]| listed(&setup, &grants, events).0;
    assert_eq!(
        sent(&[(1, CANCEL)]),
        [(2, 0, true), (6, 3, false), (7, 0, false)]
    );
    assert_eq!(
        sent(&[(1, CANCEL), (2, CANCEL)]),
        [(6, 3, true), (7, 0, false)]
    );
}

#[test]
fn a_new_identity_leaves_a_configured_grant_running() {
    let setup = usual().activating(|c| c.period_symbols = 140);
    let changed = with(&setup.ue, |ue| {
        ue.configured_grants[0].reception.signals.scrambling_ids[0] = Some(1)
    });
    let (sent, _) = listed(
        &setup,
        &[setup.grant],
        &[(5, EventKind::Configure(Box::new(changed)))],
    );
    assert_eq!(sent, [(1, 0, true), (11, 0, true)]);
}
