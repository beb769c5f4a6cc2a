//! Configured grants of Type 1, whose settings come from several tables.

use pusch_model::{
    Command, ConfiguredGrant, EventKind, RepetitionType, ResourceAllocation, RntiType, RrcGrant,
};

use super::*;
use crate::scoreboard::GrantRun;

/// A UE with a Type 1 configured grant of 10 PRBs in every fourth slot, from row 0.
pub(super) fn with_type1(mut ue: Ue, change: impl Fn(&mut ConfiguredGrant, &mut RrcGrant)) -> Ue {
    let (mut grant, mut rrc) = (ConfiguredGrant::default(), RrcGrant::default());
    (grant.period_symbols, rrc.fdra) = (4 * 14, 9 * 51);
    change(&mut grant, &mut rrc);
    grant.rrc_grant = Some(rrc);
    ue.configured_grants = vec![grant];
    ue
}

fn type_b_ue(start: u8, length: u8) -> Ue {
    let mut ue = ue(RNTI, &[(0, TdraAllocation::type_b(start, length, 1))]);
    ue.pusch_config.dci0_1.repetition_type = RepetitionType::B;
    ue
}

#[test]
fn a_bitmap_has_its_short_first_group() {
    let mut ue = with_type1(Ue::new(RNTI), |grant, rrc| {
        (grant.resource_allocation, rrc.fdra) = (ResourceAllocation::Type0, 0b11 << 11);
    });
    ue.uplink_bwp = Some(Bwp::new(3, 48, KHz30));
    // Thirteen groups of 4 on the common grid, of which the first has only resource block 3.
    let sent = slots(&[ue], &[], &[], 1).0[0].transmissions[0];
    assert_eq!(
        (sent.occasion.prb_start, sent.occasion.prb_count),
        (0, 1 + 4)
    );
}

#[test]
fn a_period_that_is_refused_does_not_stop_the_next() {
    // Symbols 13 to 17 are cut into 1 and 4, too few for the double symbol of value 6.
    let ue = with_type1(type_b_ue(13, 5), |grant, rrc| {
        (grant.dmrs.max_length, grant.dmrs.additional_position) = (2, 0);
        (rrc.repetition_type, rrc.antenna_port) = (RepetitionType::B, 6);
    });
    assert_eq!(slots(&[ue], &[], &[], 10).1.refused, 3);
}

#[test]
fn type_b_follows_the_format_that_has_it() {
    let type_b = |_: &mut _, rrc: &mut RrcGrant| rrc.repetition_type = RepetitionType::B;
    let before = with_type1(type_b_ue(2, 6), type_b);
    let mut after = with_type1(type_b_ue(5, 7), type_b);
    let config = &mut after.pusch_config;
    std::mem::swap(&mut config.dci0_1, &mut config.dci0_2);
    let change = Event::new(SlotTime::new(100, 2), EventKind::Configure(Box::new(after)));
    let (slots, _) = slots(&[before], &[], &[change], 5);
    let sent = slots.iter().flat_map(|slot| &slot.transmissions);
    let symbols: Vec<_> = sent
        .map(|t| (t.occasion.start, t.occasion.length))
        .collect();
    assert_eq!(symbols, [(2, 6), (5, 7)]);
}

/// A UE with a Type 2 configured grant in every fourth slot, and the DCI 0_1 in slot 100.0 that
/// activates it for that same slot.
pub(super) fn with_type2() -> (Ue, Grant) {
    let mut ue = ue(RNTI, &[(0, type_a(4, 10, 1))]);
    ue.configured_grants = vec![ConfiguredGrant::default()];
    ue.configured_grants[0].period_symbols = 4 * 14;
    let mut activation = grant(RNTI, 0, 0);
    activation.rnti_type = RntiType::Cs;
    (ue, activation)
}

#[test]
fn a_bundle_whose_row_has_grown_is_refused_once() {
    let (before, activation) = with_type2();
    let mut after = before.clone();
    let mut row = TdraRow::new(Some(0), TdraAllocation::type_a(MappingType::A, 27));
    row.allocations = row.allocations.repeat(3);
    after.pusch_config.dci0_1.tdra_list.clear();
    after.pusch_config.multi_pusch_tdra_list = vec![row];
    let change = Event::new(SlotTime::new(100, 2), EventKind::Configure(Box::new(after)));
    assert_eq!(slots(&[before], &[activation], &[change], 6).1.refused, 1);
}

#[test]
fn an_end_of_a_bundle_spares_one_that_is_activated_after_it() {
    let (ue, activation) = with_type2();
    let end = Command::EndBundle {
        rnti: RNTI,
        harq: 0,
        symbol: 4,
    };
    let end = Event::new(SlotTime::new(100, 0), EventKind::Command(end));
    let sent = slots(&[ue], &[activation], &[end], 1).0[0].transmissions[0];
    assert_eq!((sent.block.harq, sent.occasion.omitted), (Some(0), None));
}

#[test]
fn the_size_of_an_activation_goes_with_its_ue() {
    let (ue, activation) = with_type2();
    let mut again = activation;
    (again.ndi, again.mcs) = (1, 29);
    let refused = |released| {
        let run = GrantRun::new(&cell(), &Options::default()).unwrap();
        let report = run.run(std::slice::from_ref(&ue), |run| {
            run.grant(&activation)?;
            if released {
                run.release(RNTI)?;
                run.configure(&ue)?;
            }
            run.grant(&again)
        });
        agreed(report.unwrap()).refused
    };
    assert_eq!([false, true].map(refused), [0, 1]);
}

#[test]
fn the_size_of_an_activation_does_not_outlast_interlaces() {
    let (ue, activation) = with_type2();
    let (mut interlaced, mut again) = (ue.clone(), activation);
    (interlaced.use_interlace, again.ndi, again.mcs) = (true, 1, 29);
    let run = GrantRun::new(&cell(), &Options::default()).unwrap();
    let report = run.run(std::slice::from_ref(&ue), |run| {
        run.grant(&activation)?;
        run.configure(&interlaced)?;
        run.configure(&ue)?;
        run.grant(&again)
    });
    assert_eq!(agreed(report.unwrap()).refused, 1);
}
