//! Values worked from TS 38.214 6.1.2.2 and TS 38.213 8.3.

use pusch_hdl::Bench;

use super::*;
use crate::blocks::latencies::{PRBS, UNITS};
use crate::blocks::testing::pulse;

/// [214 6.1.2.2.2]
fn riv(size: usize, start: usize, length: usize) -> usize {
    if length - 1 <= size / 2 {
        size * (length - 1) + start
    } else {
        size * (size - length + 1) + (size - 1 - start)
    }
}

/// The PRBs of a PUSCH of 14 symbols.
fn resolve(pusch: Pusch) -> Prbs {
    let block = Frequency::new(&Parameters::default());
    let mut bench = Bench::new(block, |block| &mut block.clock);
    bench.length.next = 14.into();
    pulse(&mut bench, |block| &mut block.pusch, pusch, PRB_COUNT);
    let count = bench.count.val();
    bench.run(PRBS - PRB_COUNT);
    assert_eq!(bench.prbs.val().resource_blocks.rb_size, count);
    bench.prbs.val()
}

fn type_1(size: usize, fdra: usize) -> Pusch {
    let mut pusch = Pusch::default();
    (pusch.bwp.size, pusch.frequency.units) = (size.to_bits(), size.to_bits());
    pusch.frequency.riv_bits = clog2(size * (size + 1) / 2).to_bits();
    pusch.grant.fdra = fdra.to_bits();
    pusch
}

#[test]
fn the_divider_takes_a_riv_at_every_clock() {
    // Every allocation of small bandwidth parts, the corners of the largest, and one value too many.
    let mut cases = Vec::new();
    for size in [1, 2, 11, 24, 275] {
        let is_chosen =
            |&length: &usize| size < 275 || [1, 2, 138, 139, 274, 275].contains(&length);
        for length in (1..=size).filter(is_chosen) {
            let starts = (0..=size - length).filter(|&start| start < 24 || start + length == size);
            cases.extend(
                starts.map(|start| (size, riv(size, start, length), Some((start, length)))),
            );
        }
        cases.push((size, size * (size + 1) / 2, None));
    }
    let mut bench = Bench::new(Riv::default(), |block| &mut block.clock);
    let on_their_way = UNITS - FIELD_PARTS - 1;
    for clock in 0..cases.len() + on_their_way {
        if let Some((size, riv, _)) = cases.get(clock) {
            (bench.size.next, bench.riv.next) = (size.to_bits(), riv.to_bits());
        }
        bench.tick();
        if let Some(done) = clock.checked_sub(on_their_way) {
            let ((size, riv, expected), units) = (cases[done], bench.units.val());
            let found = units
                .valid
                .then(|| (units.start.index(), units.count.index()));
            assert_eq!(found, expected, "RIV {riv} of {size} PRBs");
        }
    }
}

#[test]
fn the_first_and_the_last_group_of_a_bitmap_are_short() {
    // 20 PRBs from common resource block 3 are groups of 1, 4, 4, 4, 4 and 3.
    for (bitmap, first, count) in [(0b110001, 0, 8), (0b001100, 5, 8), (0b000001, 17, 3)] {
        let mut pusch = type_1(20, bitmap);
        pusch.frequency.bwp_start = 3.into();
        pusch.frequency.groups = Groups {
            allocation_type: AllocationType::Type0,
            size_log2: 2.into(),
            count: 6.into(),
        };
        let prbs = resolve(pusch);
        assert!(!prbs.invalid_fdra);
        assert_eq!(
            (prbs.first_hop.index(), prbs.resource_blocks.rb_size.index()),
            (first, count)
        );
    }
}

#[test]
fn msg3_hops_by_a_fraction_of_the_initial_bandwidth_part() {
    // [213 Table 8.3-1]. Of the field's 11 or 13 bits, the top one or two are for hopping.
    let cases = [
        (48, 0, Some(2 + 24)),
        (48, 1 << 10, Some(2 + 12)),
        (106, 0, Some(2 + 53)),
        (106, 0b01 << 11, Some(2 + 26)),
        (106, 0b10 << 11, Some(2 + 106 - 26)),
        (106, 0b11 << 11, None),
    ];
    for (size, hopping_bits, second_hop) in cases {
        let mut pusch = type_1(size, hopping_bits | riv(size, 2, 4));
        (pusch.class.msg3, pusch.cell.initial_size) = (true, size.to_bits());
        (pusch.grant.hopping, pusch.hopping) = (true, Hopping::IntraSlot);
        let prbs = resolve(pusch);
        assert_eq!((prbs.first_hop.index(), prbs.invalid_fdra), (2, false));
        assert_eq!(
            (!prbs.invalid_hopping).then(|| prbs.second_hop.index()),
            second_hop
        );
    }
}

#[test]
fn transform_precoding_takes_only_products_of_2_3_and_5() {
    for (length, is_invalid) in [(1, false), (7, true), (45, false), (46, true), (270, false)] {
        let mut pusch = type_1(273, riv(273, 0, length));
        pusch.transform_precoding = true;
        assert_eq!(
            resolve(pusch).invalid_prb_count,
            is_invalid,
            "{length} PRBs"
        );
    }
}
