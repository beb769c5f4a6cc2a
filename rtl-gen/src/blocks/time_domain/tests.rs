//! Values worked from TS 38.214 6.1.2.1 and TS 38.213 8.3.

use pusch_hdl::Bench;

use super::*;
use crate::blocks::latencies::{PLAN, TIME_CHECKS};
use crate::blocks::testing::pulse;

/// One PUSCH of mapping type B on a whole slot, at 30 kHz, with K2 = 4.
fn pusch() -> Pusch {
    let mut pusch = Pusch::default();
    (pusch.valid, pusch.last, pusch.mapping_type_b) = (true, true, true);
    pusch.allocation.symbols = 27.into();
    pusch.allocation.k2 = 4.into();
    pusch.bwp.numerology = 1.into();
    pusch.bwp.pdcch_numerology = 1.into();
    pusch.msg3_repetitions = 1.into();
    pusch
}

fn resolve(pusch: Pusch) -> (Refusal, Plan) {
    let mut bench = Bench::new(TimeDomain::new(), |block| &mut block.clock);
    pulse(&mut bench, |block| &mut block.pusch, pusch, PLAN);
    assert!(bench.outcome.val().valid);
    (bench.outcome.val().refusal, bench.plan.val())
}

fn first_slot(pusch: Pusch) -> (usize, usize) {
    let (refusal, Plan { slot, .. }) = resolve(pusch);
    assert_eq!(refusal, Refusal::None);
    (slot.sfn.index(), slot.slot.index())
}

#[test]
fn every_sliv_gives_its_start_and_length_and_no_other_value_does() {
    let mut spans = [None; 128];
    for length in 1..=14 {
        for start in 0..=14 - length {
            let sliv = match length - 1 {
                ..=7 => 14 * (length - 1) + start,
                _ => 14 * (14 - length + 1) + (14 - 1 - start),
            };
            spans[sliv] = Some((start, length));
        }
    }
    let mut bench = Bench::new(Symbols::new(), |block| &mut block.clock);
    for (sliv, expected) in spans.into_iter().enumerate() {
        let mut pusch = pusch();
        pusch.allocation.symbols = sliv.to_bits();
        pulse(&mut bench, |block| &mut block.pusch, pusch, TIME_CHECKS);
        let span = bench.placed.val();
        let found = (!span.invalid_sliv).then(|| (span.start.index(), span.length.index()));
        assert_eq!(found, expected, "SLIV {sliv}");
    }
}

#[test]
fn mapping_type_a_starts_at_symbol_0_and_has_four_symbols() {
    // S = 0 and L = 4; S = 1 and L = 4; S = 0 and L = 3.
    let invalid = Refusal::InvalidSymbols;
    for (sliv, refusal) in [(42, Refusal::None), (43, invalid), (28, invalid)] {
        let mut pusch = pusch();
        (pusch.mapping_type_b, pusch.allocation.symbols) = (false, sliv.into());
        assert_eq!(resolve(pusch).0, refusal, "SLIV {sliv}");
    }
}

#[test]
fn the_slot_is_scaled_to_the_pusch_and_carries_into_the_frame() {
    // Slot 9 at 15 kHz is slot 18 at 30 kHz, and 18 + 4 is slot 2 of the next frame.
    let mut pusch = pusch();
    pusch.bwp.pdcch_numerology = 0.into();
    (pusch.grant.sfn, pusch.grant.slot) = (1023.into(), 9.into());
    assert_eq!(first_slot(pusch), (0, 2));
}

#[test]
fn a_rar_without_k2_waits_j_and_delta() {
    // At 30 kHz j is 1 and delta is 3.
    let mut pusch = pusch();
    (pusch.class.rar, pusch.class.msg3) = (true, true);
    (pusch.grant.slot, pusch.allocation.k2) = (5.into(), 0xff.into());
    assert_eq!(first_slot(pusch), (0, 9));
}

#[test]
fn csi_alone_waits_for_the_slowest_of_its_reports() {
    for (triggered, k2) in [(0b0001, 3), (0b0101, 7), (0b0111, 9), (0b1001, 12)] {
        let mut pusch = pusch();
        (pusch.class.no_block, pusch.grant.csi_reports) = (true, triggered.into());
        let [list0, list1, list2, list3] = [3, 9, 7, 12].map(Bits::from);
        pusch.reports = ReportOffsets {
            list0,
            list1,
            list2,
            list3,
        };
        assert_eq!(first_slot(pusch), (0, k2));
    }
}

#[test]
fn configured_repetitions_must_fit_their_period() {
    // Two slots hold two repetitions of Type A, or four of Type B with 7 symbols each.
    for (type_b, repetitions, fits) in [
        (false, 2, true),
        (false, 4, false),
        (true, 4, true),
        (true, 8, false),
    ] {
        let mut pusch = pusch();
        (pusch.class.configured, pusch.period.slots) = (true, 2.into());
        pusch.repetition.repetitions = repetitions.into();
        if type_b {
            (pusch.repetition_type_b, pusch.allocation.symbols) = (true, 0x70.into());
        }
        let (refusal, plan) = resolve(pusch);
        if fits {
            assert_eq!(
                (refusal, plan.later_steps.to_u64()),
                (Refusal::None, repetitions - 1)
            );
        } else {
            assert_eq!((refusal, plan.empty), (Refusal::InvalidRepetition, true));
        }
    }
}
