//! What must hold of any mix of channels, numerologies and uplinks.

use std::ops::Range;

use fastrand::Rng;

use crate::configured_grants::type1;
use crate::pucch::pucch;
use crate::setup::*;

const SPACINGS: [SubcarrierSpacing; 3] = [KHz15, KHz30, KHz60];

/// Flexible slots beside a supplementary uplink, a gap of 140 µs, and a configured grant.
fn cell(random: &mut Rng, scs: [SubcarrierSpacing; 2]) -> Setup {
    let setup = Setup::paired().and(|s| {
        (s.cell.initial_uplink_bwp.scs, s.cell.unpaired) = (scs[0], true);
        let common = s.cell.supplementary_uplink.insert(Default::default());
        common.initial_uplink_bwp.scs = scs[1];
        let own = s.ue.supplementary_uplink.insert(Default::default());
        own.pusch_config.tdra_list = list(12, B, random.u8(..8), 6);
        own.pusch_config.aggregation_factor = Some(2);
        own.switching_period_location = Some(random.bool());
        s.ue.capabilities.switching_period_us = 140;
        s.ue.pucch_config.subslot_length = random.bool().then_some(7);
        s.ue.pucch_config.bundling.enabled = true;
        s.ue.pusch_config.bundling.enabled = true;
        s.cell.pdsch_tdra_list = vec![crate::pdsch::row(2, B, random.u8(..10), 4)];
    });
    let period = 14 * random.u32(2..6);
    type1(&setup, |config, _| config.period_symbols = period).type_b(12, random.u8(..14), 5, 4)
}

fn grant(random: &mut Rng, scs: [SubcarrierSpacing; 2], pucch_on_supplementary: bool) -> Grant {
    let mut grant = match random.u8(..3) {
        0 => with(&Setup::paired().grant, |g| {
            g.supplementary_uplink = random.bool()
        }),
        1 => Grant::new(Dci1_1, RNTI, 10, 0),
        _ => with(&pucch(0, random.u8(..14), 2, 1 << random.u8(..4)), |g| {
            g.pucch.uci = [Uci::HarqAck, Uci::Sr, Uci::Csi][random.usize(..3)];
            g.supplementary_uplink = pucch_on_supplementary;
        }),
    };
    let own = scs[usize::from(grant.kind == GrantKind::Pucch && pucch_on_supplementary)];
    (grant.sfn, grant.slot) = (random.u16(10..13), random.u16(..10 << own.mu()));
    grant
}

/// In symbols of 60 kHz, of which each longer symbol is a whole number.
fn span(sent: &Transmission, scs: [SubcarrierSpacing; 2]) -> Range<u32> {
    let (own, scs) = (
        &sent.occasion,
        scs[usize::from(sent.block.supplementary_uplink)],
    );
    let first = SlotTime::new(own.sfn, own.slot).count(scs) * 14 + u32::from(own.start);
    first << (2 - scs.mu())..(first + u32::from(own.length)) << (2 - scs.mu())
}

#[test]
fn nothing_overlaps_a_repeated_pucch_or_a_switching_gap() {
    let mut causes = std::collections::BTreeSet::new();
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let scs = [(); 2].map(|()| SPACINGS[random.usize(..3)]);
        let (setup, on_supplementary) = (cell(random, scs), random.bool());
        let grants: Vec<_> = (0..24)
            .map(|_| grant(random, scs, on_supplementary))
            .collect();
        let (from, to) = (SlotTime::new(10, 0), SlotTime::new(14, 9));
        let mut sent = Vec::new();
        for report in slots(&setup.cell, &[setup.ue], &grants, &[], from, to).unwrap() {
            causes.extend(report.collisions.iter().map(|own| own.cause));
            sent.extend(report.transmissions);
        }
        sent.retain(|own| own.occasion.omitted.is_none() && own.block.channel != Channel::Pdsch);
        for (index, one) in sent.iter().enumerate() {
            for other in &sent[..index] {
                let is_repeated = |own: &Block| own.uci.is_some() && own.repetitions > 1;
                // Seven symbols of 60 kHz last 125 µs.
                let apart = match () {
                    () if one.block.supplementary_uplink != other.block.supplementary_uplink => 8,
                    () if is_repeated(&one.block) || is_repeated(&other.block) => 0,
                    () => continue,
                };
                let (a, b) = (span(one, scs), span(other, scs));
                assert!(
                    a.end + apart <= b.start || b.end + apart <= a.start,
                    "seed {seed}: {one:?} and {other:?}"
                );
            }
        }
    }
    // All but that of CSI with no transport block.
    assert_eq!(causes.len(), 7, "{causes:?}");
}
