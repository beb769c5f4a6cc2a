//! CSI on PUSCH [214 6.1.2.1].

use crate::setup::*;

/// The grant triggers reports 1 and 5, whose first offsets are 3 and 6.
fn reporting() -> Setup {
    let report = |id, offset| {
        with(&CsiReportConfig::default(), |r| {
            (r.id, r.slot_offsets) = (id, vec![offset])
        })
    };
    Setup::paired().and(|s| {
        (s.ue.csi_reports, s.grant.csi_reports) = (vec![report(1, 3), report(5, 6)], 0b10_0010)
    })
}

fn alone() -> Setup {
    reporting().dci(|g| g.ul_sch = false)
}

fn multiplexed(setup: &Setup) -> Setup {
    setup.and(|s| {
        s.ue.csi_reports
            .iter_mut()
            .for_each(|report| report.multiplexing_mode = true)
    })
}

#[test]
fn without_a_block_k2_is_the_largest_report_offset() {
    assert_eq!(reporting().times(), "10.1 0+14");
    assert_eq!(alone().times(), "10.6 0+14");
    assert_eq!((alone().block().size, alone().block().harq), (None, None));
    let own_list = alone().and(|s| s.ue.csi_reports[0].slot_offsets_dci0_2 = vec![8]);
    assert_eq!(own_list.times(), "10.6 0+14");
    assert_eq!(own_list.dci(|g| g.kind = Dci0_2).times(), "10.8 0+14");
    assert_eq!(alone().dci(|g| g.tdra = 1).refusal(), InvalidCsi);
    assert_eq!(alone().dci(|g| g.csi_reports = 0).refusal(), InvalidCsi);
    assert_eq!(alone().dci(|g| g.csi_reports = 1).refusal(), InvalidCsi);
}

#[test]
fn without_a_block_there_is_one_whole_repetition() {
    assert_eq!(
        alone().type_a(1, 0, 14, 4).over_slots(2).times(),
        "10.6 0+14"
    );
    assert_eq!(alone().type_b(1, 4, 7, 4).times(), "10.6 4+7");
    assert_eq!(alone().type_b(1, 10, 7, 4).refusal(), InvalidCsiRepetition);
}

#[test]
fn a_cut_recurrence_is_omitted() {
    let later = reporting().dci(|g| (g.rnti_type, g.recurrence) = (RntiType::SpCsi, true));
    assert_eq!(later.type_b(1, 4, 7, 4).times(), "10.0 4+7");
    assert_eq!(
        later.type_b(1, 13, 7, 4).times(),
        "10.0 13+1 segmented, 10.1 0+6 segmented"
    );
    // With two sets the intact one carries the report.
    let two = multiplexed(&later.type_b(1, 10, 7, 4).two_sets(2, None));
    assert_eq!(
        two.each(|o| (o.length, o.csi)),
        [(4, false), (3, false), (7, true)]
    );
}

#[test]
fn with_a_block_the_first_repetition_carries_the_report() {
    assert_eq!(
        reporting().type_a(1, 0, 14, 2).each(|o| o.csi),
        [true, false]
    );
    assert_eq!(
        reporting().type_b(1, 10, 7, 2).each(|o| o.csi),
        [true, false, false]
    );
    assert_eq!(
        reporting().type_b(1, 13, 7, 2).refusal(),
        InvalidCsiRepetition
    );
}

#[test]
fn the_multiplexing_mode_repeats_the_report_on_the_second_set() {
    let two = |setup: Setup| setup.two_sets(2, Some(MappingPattern::Sequential));
    let type_a = two(reporting().type_a(1, 0, 14, 4));
    assert_eq!(type_a.each(|o| o.csi), [true, false, false, false]);
    assert_eq!(
        multiplexed(&type_a).each(|o| o.csi),
        [true, false, true, false]
    );
    assert_eq!(
        multiplexed(&two(alone().type_a(1, 0, 14, 4))).each(|o| o.csi),
        [true, true]
    );
    // Type B needs both actual repetitions equally long: 7 and 7, but not 7 and 5.
    assert_eq!(
        multiplexed(&two(reporting().type_b(1, 0, 7, 2))).each(|o| o.csi),
        [true, true]
    );
    assert_eq!(
        multiplexed(&two(reporting().type_b(1, 2, 7, 2))).each(|o| o.csi),
        [true, false, false]
    );
}

#[test]
fn reports_with_no_quantity_are_not_sent() {
    let empty = |setup: Setup, count| {
        setup.and(|s| {
            s.ue.csi_reports[..count]
                .iter_mut()
                .for_each(|report| report.quantity_none = true)
        })
    };
    assert_eq!(empty(alone(), 1).times(), "10.6 0+14");
    assert_eq!(empty(alone(), 2).refusal(), InvalidCsi);
    assert_eq!(empty(reporting(), 2).each(|o| o.csi), [false]);
}

#[test]
fn a_half_duplex_ue_keeps_the_guard_free_of_a_recurrence() {
    // The block is on symbols 2 to 5 of slot 5, and its guard reaches symbol 6.
    let setup = reporting()
        .half_duplex()
        .type_a(0, 6, 8, 1)
        .dci(|g| g.rnti_type = RntiType::SpCsi);
    assert_eq!(setup.dci(|g| g.slot = 9).times(), "11.5 6+8");
    assert_eq!(
        setup.dci(|g| (g.slot, g.recurrence) = (5, true)).times(),
        "10.5 6+8 ssb"
    );
}

#[test]
fn a_block_over_several_slots_has_the_report_in_its_first() {
    let setup = reporting().type_a(1, 0, 14, 2).over_slots(2);
    assert_eq!(setup.each(|o| o.csi), [true, false, false, false]);
}
