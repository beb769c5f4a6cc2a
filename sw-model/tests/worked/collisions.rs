//! What PUCCH and PDSCH do to a UE's other channels [213 9, 9.2.6, 11.1; 214 6.1.7].

use crate::configured_grants::type1;
use crate::dispatcher::reports;
use crate::pucch::pucch;
use crate::setup::*;
use crate::windows::{bundled, digits};

/// The first 10 slots, with `more` as the grants from 1 on.
pub struct Run(Vec<SlotReport>);

impl Run {
    pub fn new(setup: &Setup, more: &[Grant], events: &[Event]) -> Self {
        Self(reports(setup, more, events, 10))
    }

    fn of(&self, grant: Option<usize>) -> impl Iterator<Item = &Occasion> {
        let all = self.0.iter().flat_map(|report| &report.transmissions);
        (all.filter(move |own| own.grant == grant)).map(|own| &own.occasion)
    }

    /// The `SLOT:SYMBOL` at which each occasion that is sent starts.
    pub fn sent(&self, grant: impl Into<Option<usize>>) -> String {
        let sent = self.of(grant.into()).filter(|own| own.omitted.is_none());
        let places: Vec<_> = sent.map(|o| format!("{}:{}", o.slot, o.start)).collect();
        places.join(" ")
    }

    fn windows(&self, grant: usize) -> String {
        digits(self.of(Some(grant)).map(|own| own.window))
    }

    /// Each collision's slot, symbols and cause.
    pub fn collisions(&self) -> Vec<(u16, Vec<u8>, CollisionCause)> {
        let all = self.0.iter().flat_map(|report| &report.collisions);
        all.map(|own| (own.time.slot, ones(own.symbols), own.cause))
            .collect()
    }

    fn refusals(&self) -> Vec<(usize, ErrorCode)> {
        let refusal = |input: &Input| match input {
            Input::Grant { id, results, .. } => Some((*id, results[0].as_ref().err()?.code)),
            _ => None,
        };
        let inputs = self.0.iter().flat_map(|report| &report.inputs);
        inputs.filter_map(refusal).collect()
    }
}

fn carrying(uci: Uci, grant: Grant) -> Grant {
    with(&grant, |g| g.pucch.uci = uci)
}

/// The setup's own grant is `first`.
fn pucchs(first: Grant, more: &[Grant]) -> Run {
    Run::new(&Setup::paired().dci(|g| *g = first), more, &[])
}

fn cancel(slot: u16) -> Event {
    let (rnti, symbols) = (RNTI, 1 << 13);
    let command = Command::Cancel { rnti, symbols };
    Event::new(SlotTime::new(10, slot), EventKind::Command(command))
}

#[test]
fn a_repeated_pucch_removes_the_slots_of_type_a_and_tboms() {
    let setup = Setup::paired().type_a(1, 0, 12, 4);
    let run = Run::new(&setup, &[pucch(2, 10, 4, 2)], &[]);
    assert_eq!([run.sent(0), run.sent(1)], ["1:0 4:0", "2:10 3:10"]);
    assert_eq!(
        run.of(Some(0)).map(|o| o.rv).collect::<Vec<_>>(),
        [0, 2, 3, 1]
    );
    assert_eq!(
        run.collisions(),
        [2, 3].map(|slot| (slot, vec![10, 11], CollisionCause::RepeatedPucch))
    );
    let beside = Run::new(&setup, &[pucch(2, 12, 2, 2)], &[]);
    assert_eq!(beside.sent(0), "1:0 2:0 3:0 4:0");
    let tboms = setup.type_a(1, 0, 12, 1).over_slots(4);
    assert_eq!(
        Run::new(&tboms, &[pucch(4, 10, 4, 2)], &[]).sent(0),
        "1:0 2:0 3:0"
    );
}

#[test]
fn a_repeated_pucch_removes_only_the_actual_repetitions_of_type_b() {
    // The actual repetitions are 4-7, 8-11 and 12-13 of slot 1, and 0-1 and 2-5 of slot 2.
    let setup = Setup::paired().type_b(1, 4, 4, 4);
    let run = Run::new(&setup, &[pucch(1, 11, 2, 2)], &[]);
    assert_eq!(run.sent(0), "1:4 2:0 2:2");
}

#[test]
fn a_pucch_leaves_another_ue_alone() {
    let setup = Setup::paired().type_a(1, 0, 14, 2);
    let ues = [setup.ue.clone(), Ue::new(2)];
    let grants = [setup.grant, with(&pucch(1, 0, 14, 2), |g| g.rnti = 2)];
    let (from, to) = (SlotTime::new(10, 0), SlotTime::new(10, 4));
    let run = Run(slots(&setup.cell, &ues, &grants, &[], from, to)
        .unwrap()
        .collect());
    assert_eq!([run.sent(0), run.sent(1)], ["1:0 2:0"; 2]);
}

#[test]
fn a_pucch_of_one_slot_yields_to_a_pusch() {
    let setup = Setup::paired().type_a(1, 0, 14, 2);
    let run = Run::new(&setup, &[pucch(2, 12, 2, 1)], &[]);
    assert_eq!([run.sent(0), run.sent(1)], ["1:0 2:0", ""]);
    // A scheduling request wins against CSI with no transport block, and only against that.
    let request = [carrying(Uci::Sr, pucch(1, 12, 2, 1))];
    assert_eq!(Run::new(&setup, &request, &[]).sent(1), "");
    let only_csi = Setup::paired().and(|s| {
        let report = with(&CsiReportConfig::default(), |r| r.slot_offsets = vec![1]);
        (s.ue.csi_reports, s.grant.csi_reports, s.grant.ul_sch) = (vec![report], 1, false);
    });
    let run = Run::new(&only_csi, &request, &[]);
    assert_eq!([run.sent(0), run.sent(1)], ["", "1:12"]);
}

#[test]
fn a_pusch_with_a_report_drops_the_csi_of_a_pucch_and_msg3_takes_no_uci() {
    let cause = |setup: &Setup, uci, slot| {
        let run = Run::new(setup, &[carrying(uci, pucch(slot, 12, 2, 1))], &[]);
        run.collisions()[0].2
    };
    // The first of the two repetitions has the report.
    let setup = Setup::paired().type_a(1, 0, 14, 2).and(|s| {
        (s.ue.csi_reports, s.grant.csi_reports) = (vec![CsiReportConfig::default()], 1);
    });
    assert_eq!(cause(&setup, Uci::Csi, 1), CollisionCause::PuschWithCsi);
    assert_eq!(cause(&setup, Uci::HarqAck, 1), CollisionCause::Pusch);
    assert_eq!(cause(&setup, Uci::Csi, 2), CollisionCause::Pusch);
    let msg3 = Setup::paired().dci(|g| g.kind = Rar);
    assert_eq!(cause(&msg3, Uci::HarqAck, 3), CollisionCause::Msg3);
}

#[test]
fn overlaps_are_resolved_before_the_slot_format_omits_a_pusch() {
    // Slot 3 starts with downlink symbols, and ends with the uplink ones that the PUCCH has.
    let setup = Setup::unpaired().type_a(3, 0, 14, 2);
    let run = Run::new(&setup, &[pucch(3, 12, 2, 1)], &[]);
    assert_eq!([run.sent(0), run.sent(1)], ["4:0", ""]);
    assert_eq!(
        run.collisions(),
        [(3, vec![12, 13], CollisionCause::UnsentPusch)]
    );
    // A slot that is not counted has no PUSCH.
    let counting = setup.config(|c| c.available_slot_counting = true);
    assert_eq!(
        Run::new(&counting, &[pucch(3, 12, 2, 1)], &[]).sent(1),
        "3:12"
    );
}

#[test]
fn the_uci_of_higher_priority_wins_and_the_lost_slots_count() {
    let csi = |slot, priority| {
        with(&carrying(Uci::Csi, pucch(slot, 0, 14, 4)), |g| {
            g.pucch.csi_priority = priority
        })
    };
    let run = pucchs(
        csi(0, 9),
        &[
            csi(1, 3),
            carrying(Uci::Sr, pucch(2, 4, 4, 2)),
            pucch(3, 6, 2, 1),
        ],
    );
    assert_eq!(
        [0, 1, 2, 3].map(|grant| run.sent(grant)),
        ["0:0", "1:0 4:0", "2:4", "3:6"]
    );
}

#[test]
fn of_equal_priorities_the_earlier_wins() {
    let run = pucchs(pucch(1, 4, 10, 2), &[pucch(2, 0, 14, 4)]);
    assert_eq!([run.sent(0), run.sent(1)], ["1:4 2:4", "3:0 4:0 5:0"]);
}

#[test]
fn equal_priorities_may_not_start_in_the_same_slot() {
    let tied = pucchs(pucch(1, 0, 8, 2), &[pucch(1, 7, 2, 1)]);
    assert_eq!(tied.refusals(), [(1, InvalidPucch)]);
    assert_eq!([tied.sent(0), tied.sent(1)], ["1:0 2:0", ""]);
    let apart = pucchs(pucch(1, 0, 8, 2), &[pucch(1, 8, 2, 2)]);
    assert_eq!(
        (apart.refusals(), apart.sent(1).as_str()),
        (vec![], "1:8 2:8")
    );
}

#[test]
fn overlaps_are_resolved_from_the_earliest_repeated_pucch() {
    // The SR on symbols 0-5 beats the CSI on 4-9 first, so the CSI on 8-13 has nothing left to meet.
    let csi = |start, priority| {
        with(&carrying(Uci::Csi, pucch(0, start, 6, 2)), |g| {
            g.pucch.csi_priority = priority
        })
    };
    let run = pucchs(
        csi(8, 2),
        &[csi(4, 1), carrying(Uci::Sr, pucch(0, 0, 6, 2))],
    );
    assert_eq!(
        [0, 1, 2].map(|grant| run.sent(grant)),
        ["0:8 1:8", "", "0:0 1:0"]
    );
    // A PUCCH that has lost removes no PUSCH.
    let setup = Setup::paired().type_a(1, 8, 6, 1);
    let run = Run::new(&setup, &[csi(4, 1), pucch(0, 0, 6, 2)], &[]);
    assert_eq!(run.sent(0), "1:8");
}

#[test]
fn a_slot_lost_to_the_daps_target_counts() {
    let setup = Setup::paired().type_a(2, 0, 14, 1);
    let run = Run::new(&setup, &[pucch(1, 0, 14, 4)], &[cancel(2)]);
    assert_eq!(run.sent(1), "1:0 3:0 4:0");
    // Overlaps are resolved before clause 15 applies, so a PUSCH that it meets is lost too.
    let short = Setup::paired().type_a(2, 0, 10, 1);
    assert_eq!(
        Run::new(&short, &[pucch(1, 0, 14, 4)], &[cancel(2)]).sent(0),
        ""
    );
}

#[test]
fn a_dropped_repetition_ends_the_window_of_a_pucch() {
    let setup = crate::pucch::bundled(&Setup::paired(), Some(5))
        .dci(|g| *g = carrying(Uci::Csi, pucch(0, 0, 14, 8)));
    let restarting = setup.and(|s| s.ue.pucch_config.bundling.window_restart = true);
    let (ack, request) = (pucch(2, 0, 2, 1), carrying(Uci::Sr, pucch(2, 0, 2, 1)));
    assert_eq!(Run::new(&setup, &[ack], &[]).windows(0), "00---111");
    assert_eq!(Run::new(&setup, &[], &[cancel(2)]).windows(0), "00---111");
    assert_eq!(Run::new(&restarting, &[ack], &[]).windows(0), "00-11222");
    // No DCI causes an SR, so the window restarts without the setting.
    assert_eq!(Run::new(&setup, &[request], &[]).windows(0), "00-11222");
}

#[test]
fn another_transmission_in_the_gap_ends_a_window() {
    let pusch = bundled(&Setup::paired().type_a(1, 0, 12, 4), None);
    let restarting = pusch.config(|c| c.bundling.window_restart = true);
    let between = [pucch(2, 12, 2, 1)];
    assert_eq!(Run::new(&pusch, &between, &[]).windows(0), "00--");
    assert_eq!(Run::new(&restarting, &between, &[]).windows(0), "0011");
    assert_eq!(
        Run::new(&pusch, &[pucch(4, 12, 2, 1)], &[]).windows(0),
        "0000"
    );

    let control = crate::pucch::bundled(&Setup::paired().type_a(2, 0, 8, 1), None)
        .and(|s| s.ue.pucch_config.bundling.window_restart = true);
    assert_eq!(
        Run::new(&control, &[pucch(0, 10, 4, 4)], &[]).windows(1),
        "0011"
    );
}

#[test]
fn a_configured_transmission_yields_to_a_pdsch_that_came_in_time() {
    // Every symbol is flexible, and each slot has a configured PUSCH on symbols 11 to 13.
    let flexible = Setup::paired().and(|s| s.cell.unpaired = true);
    let setup = type1(&flexible, |config, _| config.period_symbols = 14)
        .config(|c| c.tdra_list = list(0, B, 11, 3));
    let setup = crate::pdsch::configured(&setup, |c| {
        c.tdra_list = vec![
            crate::pdsch::row(0, B, 2, 12),
            crate::pdsch::row(1, B, 2, 12),
        ]
    });
    let dci = |slot, tdra| with(&Grant::new(Dci1_1, RNTI, 10, slot), |g| g.tdra = tdra);
    // N2 + 1 is 11 symbols, and a PDCCH on symbol 0 leaves 10 before symbol 11.
    let report = carrying(Uci::Csi, pucch(5, 4, 4, 1));
    let grants = [dci(1, 0), dci(2, 1), dci(4, 1), report];
    let run = Run::new(&setup, &grants, &[]);
    assert_eq!(run.sent(None), "0:11 1:11 2:11 4:11 6:11 7:11 8:11 9:11");
    assert_eq!([run.sent(2), run.sent(4)], ["3:2", ""]);

    let full_duplex = setup.and(|s| s.cell.unpaired = false);
    assert_eq!(Run::new(&full_duplex, &grants, &[]).collisions(), []);
    let half_duplex = full_duplex.and(|s| s.ue.half_duplex = true);
    assert_eq!(
        Run::new(&half_duplex, &grants, &[]).sent(None),
        run.sent(None)
    );
}

#[test]
fn a_pusch_that_shares_the_lost_symbols_is_lost_too() {
    // A PDSCH of slot 1 takes the configured PUSCH on symbols 11 to 13, and a granted one lies there.
    let flexible = Setup::paired().and(|s| s.cell.unpaired = true);
    let setup = type1(&flexible, |config, _| config.period_symbols = 14)
        .config(|c| c.tdra_list = list(0, B, 11, 3))
        .type_a(1, 11, 3, 1);
    let setup = crate::pdsch::configured(&setup, |c| {
        c.tdra_list = vec![crate::pdsch::row(1, B, 2, 12)]
    });
    let granted = with(&Setup::paired().grant, |g| g.harq = 5);
    let pdsch = Grant::new(Dci1_1, RNTI, 10, 0);
    assert_eq!(Run::new(&setup, &[granted], &[]).sent(1), "1:11");
    assert_eq!(Run::new(&setup, &[granted, pdsch], &[]).sent(1), "");
}
