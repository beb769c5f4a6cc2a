//! The harness notices what is wrong, and gives the same result however it is run.

use std::num::{NonZeroU64, NonZeroUsize};

use pusch_rtl::layout::Refusal;

use super::*;
use crate::{Difference, Random};

/// Rewrites the occasion record on offer.
fn rewrite(words: &mut [u32; 10], change: impl Fn(&mut OccasionRecord)) {
    let mut record = OccasionRecord::from_words(words);
    change(&mut record);
    *words = record.to_words();
}

fn tampered_run(tamper: Tamper, stalls: bool, grants: &[Grant]) -> Report {
    let options = Options {
        tamper: Some(tamper),
        stalls,
        ..Options::default()
    };
    let ues = [ue(RNTI, &[(2, type_a(0, 14, 2))]), Ue::new(RNTI + 1)];
    crate::resolve(&cell(), &ues, grants, &options, |_, _| ()).unwrap()
}

#[test]
fn a_wrong_size_is_caught_and_reproduced_with_its_earlier_grant() {
    let mut grants = [
        grant(RNTI, 0, 0),
        grant(RNTI + 1, 1, 0),
        grant(RNTI, 2, 0),
        grant(RNTI, 3, 0),
    ];
    (grants[2].harq, grants[3].mcs) = (1, 29);
    let grow_inherited_size: Tamper = |_, outputs| {
        rewrite(&mut outputs.m_axis_occasion_tdata, |record| {
            if record.modulation.mcs_index == 29 && record.refusal == Refusal::None {
                record.size.tb_size = record.size.tb_size + 1;
            }
        });
    };
    let report = tampered_run(grow_inherited_size, false, &grants);
    assert_eq!(report.mismatches, 1);
    let mismatch = &report.first_mismatches[0];
    assert_eq!(mismatch.place, "grant 3, record 0");
    // Three DM-RS symbols leave 132 REs in each of 10 PRBs. N_info = 1320 * 2 * 679 / 1024 = 1750.5,
    // which is quantized to 1744 and looked up as 1800 bits: 225 bytes.
    assert_eq!(
        mismatch.differences,
        [Difference::new("size.tb_size", 225, 226)]
    );
    assert!(mismatch.reproduces);
    assert_eq!(mismatch.case.grants, [grants[0], grants[3]]);
    assert_eq!(mismatch.case.ues.len(), 1);
}

#[test]
fn a_wrong_reserved_bit_or_tlast_is_caught() {
    let grants = [grant(RNTI, 0, 0)];
    let report = tampered_run(
        |_, outputs| outputs.m_axis_occasion_tdata[9] |= 1 << 31,
        false,
        &grants,
    );
    assert_eq!(report.first_mismatches[0].differences[0].field, "reserved7");
    let report = tampered_run(
        |_, outputs| outputs.m_axis_occasion_tlast = true,
        false,
        &grants,
    );
    assert_eq!(
        report.first_mismatches[0].differences,
        [Difference::new("records up to tlast", 2, 1)]
    );
}

#[test]
fn a_stalled_record_that_changes_is_caught() {
    let change: Tamper = |inputs, outputs| {
        outputs.m_axis_occasion_tdata[1] ^= u32::from(!inputs.m_axis_occasion_tready);
    };
    let report = tampered_run(change, true, &[grant(RNTI, 0, 0); 500]);
    let places: Vec<_> = report
        .first_mismatches
        .iter()
        .map(|mismatch| &mismatch.place)
        .collect();
    assert!(
        places
            .iter()
            .any(|place| place.ends_with("changed a stalled record")),
        "{places:?}"
    );
}

#[test]
#[cfg(feature = "verilator")]
fn a_core_that_never_answers_is_caught() {
    let report = tampered_run(
        |_, outputs| outputs.m_axis_occasion_tvalid = false,
        false,
        &[grant(RNTI, 0, 0)],
    );
    assert!(report.first_mismatches[0].place.contains("the core hangs"));
}

#[test]
fn a_wrong_list_is_caught() {
    let flip_rv: Tamper = |_, outputs| {
        rewrite(&mut outputs.m_axis_slot_tdata, |record| {
            record.transmission.rv_index =
                record.transmission.rv_index ^ u64::from(record.has_occasion);
        });
    };
    let options = Options {
        tamper: Some(flip_rv),
        ..Options::default()
    };
    let (ues, grants) = ([ue(RNTI, &[(1, type_a(0, 14, 1))])], [grant(RNTI, 0, 0)]);
    let (from, to) = (SlotTime::new(100, 0), SlotTime::new(100, 3));
    let model = pusch_model::slots(&cell(), &ues, &grants, &[], from, to).unwrap();
    let report = crate::slots(&cell(), &ues, model, &options, |_| ()).unwrap();
    let mismatch = &report.first_mismatches[0];
    assert_eq!(
        mismatch.differences,
        [Difference::new("transmission.rv_index", 0, 1)]
    );
    assert_eq!(
        (mismatch.reproduces, mismatch.case.slots),
        (true, Some((from, SlotTime::new(100, 1))))
    );
}

#[test]
fn a_wrong_answer_to_a_type1_start_is_caught() {
    let flip_table: Tamper = |_, outputs| {
        rewrite(&mut outputs.m_axis_occasion_tdata, |record| {
            record.ports.double_symbol ^= !record.has_occasion;
        });
    };
    let options = Options {
        tamper: Some(flip_table),
        ..Options::default()
    };
    let ues = [super::configured_grants::with_type1(
        Ue::new(RNTI),
        |_, _| (),
    )];
    let report = crate::resolve(&cell(), &ues, &[grant(RNTI, 0, 0)], &options, |_, _| ());
    assert_eq!(
        report.unwrap().first_mismatches[0].to_string(),
        "mismatch at the start of configured grant 0 of 0x4601, record 0\n  \
         ports.double_symbol: model 0, hardware 1"
    );
}

#[test]
fn shards_share_a_run_of_any_size() {
    for (count, shares) in [
        (3, [1, 1, 1, 0]),
        (1001, [251, 250, 250, 250]),
        (20_001, [8000, 4001, 4000, 4000]),
    ] {
        let share = |shard| {
            let shards = NonZeroU64::new(4).unwrap();
            let whole = Random::grants(count);
            Random {
                shard,
                shards,
                ..whole
            }
            .share()
        };
        assert_eq!([0, 1, 2, 3].map(share), shares);
    }
}

fn stalling(engine: EngineKind) -> Options {
    Options {
        engine,
        stalls: true,
        seed: 5,
        ..Options::default()
    }
}

#[test]
fn threads_and_shards_do_not_change_a_random_run() {
    let options = stalling(EngineKind::default());
    let per_cell = sized(100, 2000);
    let run = |threads, shard, shards| {
        let random = Random {
            per_cell: NonZeroU64::new(per_cell).unwrap(),
            threads: NonZeroUsize::new(threads).unwrap(),
            shard,
            shards: NonZeroU64::new(shards).unwrap(),
            ..Random::grants(3 * per_cell - 1)
        };
        random.run(&options, |_| ()).unwrap()
    };
    let whole = run(3, 0, 1);
    assert_eq!(agreed(whole.0.clone()).grants, 3 * per_cell - 1);
    let (mut report, mut coverage) = run(1, 0, 2);
    let (odd_report, odd_coverage) = run(1, 1, 2);
    report.add(odd_report);
    coverage.add(&odd_coverage);
    assert_eq!((report, coverage), whole);
}

#[test]
#[cfg(feature = "verilator")]
fn both_engines_agree_to_the_clock() {
    let grants = |engine| {
        Random::grants(1000)
            .run(&stalling(engine), |_| ())
            .unwrap()
            .0
    };
    assert_eq!(
        agreed(grants(EngineKind::Native)),
        grants(EngineKind::Verilator)
    );

    // A random run of slots has 64 UEs, and the native engine takes minutes to configure them.
    let (ue, activation) = super::configured_grants::with_type2();
    let (ues, grants) = ([ue], [activation, grant(RNTI, 1, 0)]);
    let slots = |engine| {
        let (from, to) = (SlotTime::new(100, 0), SlotTime::new(100, 12));
        let model = pusch_model::slots(&cell(), &ues, &grants, &[], from, to).unwrap();
        crate::slots(&cell(), &ues, model, &stalling(engine), |_| ()).unwrap()
    };
    let native = agreed(slots(EngineKind::Native));
    assert_eq!(native.slots.unwrap().sent, 5);
    assert_eq!(native, slots(EngineKind::Verilator));
}
