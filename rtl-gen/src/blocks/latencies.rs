//! When the stages between look-up and the verdict give their results.
//!
//! These stages never stall, so each result comes a fixed number of clocks after look-up gave the
//! PUSCH. Whatever must meet a result waits in a `Delay` whose length comes from here. The tests
//! beside each block read its result at exactly this clock.

/// S and L, K and N: each is a choice among the PUSCH's own fields.
pub(super) const ROW: usize = 1;

/// The modulation: the choice of table, its row, and q.
pub(super) const MODULATION: usize = 3;

/// The DM-RS: the configuration, two clocks for the antenna ports table, the number of symbols,
/// and three sums for N'_RE.
pub(super) const DMRS: usize = 7;

/// The checks of the symbols and of K2, which both need a sum before they can compare.
pub(super) const TIME_CHECKS: usize = 5;

/// Ks: three more clocks carry the slots into frames.
pub(super) const FIRST_SLOT: usize = TIME_CHECKS + 3;

/// The time domain's plan and outcome, once Ks has joined them.
pub(super) const PLAN: usize = FIRST_SLOT + 1;

/// The parts of the frequency domain field: their widths, the low bits, and the hopping bits.
pub(super) const FIELD_PARTS: usize = 3;

/// The hopping offset: two clocks to read the UE's list, and one to choose.
pub(super) const HOP_OFFSET: usize = FIELD_PARTS + 3;

/// The steps of the RIV's long division, one for each bit of the quotient.
pub(super) const DIVISION_STEPS: usize = 8;

/// The start and length that the RIV gives: the division, both readings, and the choice.
pub(super) const UNITS: usize = FIELD_PARTS + DIVISION_STEPS + 2;

/// The clock at which a bitmap is handed over, so that its two clocks end with the RIV's.
pub(super) const BITMAP: usize = UNITS - 2;

/// The number of PRBs: the choice of type, a shift by the group size, and the short groups.
pub(super) const PRB_COUNT: usize = UNITS + 3;

/// Both hops: the second one's start, its wrap, its end, and the checks.
pub(super) const PRBS: usize = PRB_COUNT + 4;

/// The clock at which the TBS block gets its other factors: it multiplies those for two clocks
/// before it needs the PRBs.
pub(super) const FACTORS: usize = PRB_COUNT - 2;

/// N_info: two ranks of multipliers, each with a second register to cross the die.
pub(super) const N_INFO: usize = PRB_COUNT + 4;

/// The row of the size table: the threshold, the leading one, a shift, and the rounding.
pub(super) const SIZE_KEY: usize = N_INFO + 4;
