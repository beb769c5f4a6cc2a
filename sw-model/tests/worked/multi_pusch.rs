//! Rows of several PUSCHs [214 6.1, 6.1.2.1].

use crate::setup::*;

/// A row whose entries are S, L and `extendedK2`.
fn row(setup: &Setup, k2: u8, entries: &[(u8, u8, Option<u8>)]) -> Setup {
    let mut row = TdraRow::default();
    row.k2 = Some(k2);
    row.allocations = entries
        .iter()
        .map(|&(s, l, k2)| with(&allocation(B, s, l), |a| a.extended_k2 = k2))
        .collect();
    setup.config(|c| c.multi_pusch_tdra_list = vec![row])
}

fn each<T>(setup: &Setup, field: impl Fn(&Pusch) -> T) -> Vec<T> {
    setup
        .results()
        .iter()
        .map(|result| field(result.as_ref().unwrap()))
        .collect()
}

#[test]
fn contiguous_puschs_have_their_own_bits() {
    let setup = row(
        &Setup::paired(),
        2,
        &[(4, 10, None), (0, 7, None), (7, 7, None)],
    )
    .dci(|g| (g.harq, g.ndi, g.rv, g.csi_reports) = (14, 0b110, 0b011, 1))
    .config(|c| c.aggregation_factor = Some(2));
    assert_eq!(
        each(&setup, |p| p.occasions.iter().map(time).collect::<String>()),
        ["10.2 4+10", "10.3 0+7", "10.3 7+7"]
    );
    assert_eq!(
        each(&setup, |p| (p.block.pusch, p.block.harq)),
        [(0, Some(14)), (1, Some(15)), (2, Some(0))]
    );
    assert_eq!(
        each(&setup, |p| (p.block.ndi, p.occasions[0].rv)),
        [(true, 0), (true, 2), (false, 2)]
    );
    // The report rides on the last but one of three, and on the second of two.
    assert_eq!(each(&setup, |p| p.occasions[0].csi), [false, true, false]);
    assert_eq!(
        each(&row(&setup, 2, &[(0, 7, None), (7, 7, None)]), |p| p
            .occasions[0]
            .csi),
        [false, true]
    );
}

#[test]
fn an_omitted_pusch_uses_no_harq_process() {
    let setup = row(
        &Setup::unpaired(),
        0,
        &[(0, 14, Some(4)), (0, 14, Some(5)), (0, 14, Some(9))],
    )
    .dci(|g| g.harq = 3);
    assert_eq!(
        each(&setup, |p| time(&p.occasions[0])),
        ["10.4 0+14", "10.5 0+14 downlink", "10.9 0+14"]
    );
    assert_eq!(each(&setup, |p| p.block.harq), [Some(3), None, Some(4)]);
    assert_eq!(
        row(&setup, 1, &[(0, 14, None), (0, 14, None)]).warnings(),
        [WarningCode::NothingSent]
    );
}

#[test]
fn each_pusch_is_refused_on_its_own() {
    let gap = row(
        &Setup::paired(),
        2,
        &[(0, 4, None), (5, 4, None), (9, 5, None)],
    );
    let outcomes: Vec<_> = gap
        .results()
        .iter()
        .map(|r| r.as_ref().map(|p| p.block.harq).map_err(|e| e.code))
        .collect();
    assert_eq!(outcomes, [Ok(Some(0)), Err(InvalidMultiPusch), Ok(Some(2))]);
    assert_eq!(
        gap.dci(|g| (g.rnti_type, g.ndi) = (RntiType::Cs, 1))
            .refusal(),
        InvalidMultiPusch
    );
    assert_eq!(gap.dci(|g| g.ul_sch = false).refusal(), InvalidMultiPusch);
}

#[test]
fn a_slot_of_480_khz_holds_one_pusch() {
    let accepted = |scs, second_k2| {
        let setup = Setup::paired().and(|s| s.cell.initial_uplink_bwp.scs = scs);
        let results = row(&setup, 0, &[(0, 7, Some(12)), (7, 7, Some(second_k2))]).results();
        results.iter().map(Result::is_ok).collect::<Vec<_>>()
    };
    assert_eq!(accepted(KHz120, 12), [true, true]);
    assert_eq!(accepted(KHz480, 12), [true, false]);
    assert_eq!(accepted(KHz480, 13), [true, true]);
}

#[test]
fn the_list_turns_aggregation_off_for_dci0_1() {
    let setup = row(&Setup::paired(), 1, &[(0, 7, None), (7, 7, None)])
        .config(|c| {
            c.aggregation_factor = Some(2);
            c.multi_pusch_tdra_list.extend(list(1, A, 0, 14));
        })
        .dci(|g| g.tdra = 1);
    assert_eq!(setup.block().repetitions, 1);
    assert_eq!(setup.dci(|g| g.kind = Dci0_2).block().repetitions, 2);
}

#[test]
fn each_pusch_hops_within_its_own_symbols() {
    let setup = row(
        &Setup::paired().hopping(HoppingMode::IntraSlot),
        1,
        &[(0, 4, None), (4, 10, None)],
    );
    // Hops of 2 and 2 symbols, and of 5 and 5 with DM-RS at 0 and 4.
    assert_eq!(
        each(&setup, |p| (
            p.occasions[0].hop2_prb_start,
            ones(p.occasions[0].dmrs)
        )),
        [(Some(20), vec![0, 2]), (Some(20), vec![4, 8, 9, 13])]
    );
}

#[test]
fn the_explanation_says_why_a_row_of_several_is_not_repeated() {
    let setup = row(&Setup::paired(), 2, &[(0, 7, None), (7, 7, None)]);
    let steps = setup.resolver().explain(&setup.grant).0;
    assert!(
        steps
            .iter()
            .any(|step| step.text.contains("the row has several PUSCHs"))
    );
}
