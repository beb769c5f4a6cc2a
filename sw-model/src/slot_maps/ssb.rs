//! Where SS/PBCH blocks are [213 4.1].

use super::timeline::{Grid, MILLISECOND, Span, microseconds};
use crate::{Cell, Ssb, SsbCase, Ue};

/// The symbols of one block.
const LENGTH: i64 = 4;

/// The bursts that bind a UE, each with its offset from frame 0.
///
/// In paired spectrum only those within the active bandwidth part do [213 17.2], and a part with
/// blocks of its own does not hold the cell's [331 NonCellDefiningSSB].
pub(super) fn bursts(cell: &Cell, ue: &Ue) -> Vec<Ssb> {
    let first_burst = cell.ssb.as_ref().map_or(0, |burst| burst.offset_ms);
    let own = ue.non_cell_defining_ssb.clone().map(|mut burst| {
        let offset = u16::from(first_burst) + u16::from(burst.offset_ms);
        burst.offset_ms = (offset % u16::from(burst.period_ms)) as u8;
        burst
    });
    let cell_defining = (cell.ssb.clone()).filter(|_| cell.is_unpaired() || own.is_none());
    let additional = ue.additional_ssbs.iter().cloned();
    additional.chain(cell_defining).chain(own).collect()
}

/// The first symbol of a candidate block, from the start of its half frame.
fn first_symbol(case: SsbCase, candidate: i64) -> i64 {
    // In FR2-1 every fifth group of candidates is left free.
    let (firsts, group_symbols, skips_fifth): (&[i64], _, _) = match case {
        SsbCase::A | SsbCase::C => (&[2, 8], 14, false),
        SsbCase::B => (&[4, 8, 16, 20], 28, false),
        SsbCase::D => (&[4, 8, 16, 20], 28, true),
        SsbCase::E => (&[8, 12, 16, 20, 32, 36, 40, 44], 56, true),
        SsbCase::F | SsbCase::G => (&[2, 9], 14, false),
    };
    let per_group = firsts.len() as i64;
    let group = candidate / per_group;
    let n = if skips_fifth {
        group + group / 4
    } else {
        group
    };
    firsts[(candidate % per_group) as usize] + group_symbols * n
}

/// The number of each candidate that carries a block, and its first symbol from frame 0.
pub(super) fn candidates(burst: &Ssb) -> impl Iterator<Item = (i64, i64)> {
    let count = match (burst.case, burst.position_qcl) {
        (SsbCase::A, Some(_)) => 10,
        (SsbCase::C, Some(_)) => 20,
        (SsbCase::A | SsbCase::B | SsbCase::C, _) => 8,
        _ => 64,
    };
    let grid = Grid::normal(burst.case.scs());
    let carries_block = move |candidate: i64, first: i64| match burst.position_qcl {
        Some(qcl) => {
            burst.positions >> (candidate % i64::from(qcl)) & 1 == 1
                && grid.start(first + LENGTH) <= microseconds(burst.discovery_window_us)
        }
        None => burst.positions >> candidate & 1 == 1,
    };
    let offset = (14 * i64::from(burst.offset_ms)) << grid.scs.mu();
    (0..count)
        .map(|candidate| (candidate, first_symbol(burst.case, candidate)))
        .filter(move |&(candidate, first)| carries_block(candidate, first))
        .map(move |(candidate, first)| (candidate, offset + first))
}

/// The times of the blocks in the first period.
pub(super) fn spans(burst: &Ssb) -> impl Iterator<Item = Span> {
    let grid = Grid::normal(burst.case.scs());
    candidates(burst).map(move |(_, first)| grid.span(first, LENGTH))
}

/// The period in Tc.
pub(super) fn period(burst: &Ssb) -> i64 {
    i64::from(burst.period_ms) * MILLISECOND
}

/// N_Rx-Tx and N_Tx-Rx in Tc, the time to turn a half-duplex radio round [211 Table 4.3.2-3].
pub(super) fn half_duplex_guard(fr2: bool) -> i64 {
    if fr2 { 13_792 } else { 25_600 }
}
