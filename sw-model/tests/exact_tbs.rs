//! The transport block size against a plain transcription of the standard in exact fractions.
//!
//! `make exact` checks every input.

use pusch_model::tables::SMALL_TBS;
use pusch_model::{ErrorCode, McsTable, Size, TbsInput, tbs};

/// A fraction that is not negative.
#[derive(Clone, Copy)]
struct Fraction {
    over: u64,
    under: u64,
}

impl Fraction {
    fn new(over: u64, under: u64) -> Self {
        Self { over, under }
    }

    fn divided_by(self, n: u64) -> Self {
        Self::new(self.over, self.under * n)
    }

    fn minus(self, n: u64) -> Self {
        Self::new(self.over - n * self.under, self.under)
    }

    fn at_most(self, over: u64, under: u64) -> bool {
        self.over * under <= over * self.under
    }

    fn floor(self) -> u64 {
        self.over / self.under
    }

    /// Ties go up.
    fn round(self) -> u64 {
        Self::new(2 * self.over + self.under, 2 * self.under).floor()
    }

    /// Below 1 it gives 0, where only its being small matters.
    fn floor_log2(self) -> u32 {
        (0..).find(|n| self.over < (2 << n) * self.under).unwrap()
    }
}

/// Steps 2 to 4 of TS 38.214 5.1.3.2.
fn transport_block_size(n_re: u64, r: Fraction, qm: u64, layers: u64) -> u64 {
    let n_info = Fraction::new(n_re * r.over * qm * layers, r.under);
    if n_info.at_most(3824, 1) {
        let step = 1 << n_info.floor_log2().saturating_sub(6).max(3);
        let quantized = (step * n_info.divided_by(step).floor()).max(24);
        return SMALL_TBS
            .into_iter()
            .map(u64::from)
            .find(|&size| size >= quantized)
            .unwrap();
    }
    let step = 1 << (n_info.minus(24).floor_log2() - 5);
    let quantized = (step * n_info.minus(24).divided_by(step).round()).max(3840);
    let c = if r.at_most(1, 4) {
        (quantized + 24).div_ceil(3816)
    } else if quantized > 8424 {
        (quantized + 24).div_ceil(8424)
    } else {
        1
    };
    8 * c * (quantized + 24).div_ceil(8 * c) - 24
}

/// TS 38.214 6.1.4.2, and TS 38.212 6.2.1 to 6.2.3 and 5.2.2.
fn expected(input: &TbsInput) -> Result<Size, ErrorCode> {
    let (qm, rate) = input.mcs_table.rows()[usize::from(input.mcs)].get(input.pi2_bpsk);
    let r = Fraction::new(rate.ok_or(ErrorCode::NoEarlierSize)?.into(), 2048);
    let per_prb = 12 * u64::from(input.symbols)
        - u64::from(input.dmrs_re_per_prb)
        - u64::from(input.x_overhead);
    let n_re = u64::from(input.slots) * per_prb.min(156) * u64::from(input.prbs);
    let a = transport_block_size(n_re, r, qm.into(), input.layers.into());

    let b = a + if a > 3824 { 24 } else { 16 };
    let base_graph = if a <= 292 || (a <= 3824 && r.at_most(67, 100)) || r.at_most(1, 4) {
        2
    } else {
        1
    };
    let k_cb = if base_graph == 1 { 8448 } else { 3840 };
    let c = if b <= k_cb { 1 } else { b.div_ceil(k_cb - 24) };
    if input.slots > 1 && b > if r.at_most(1, 4) { 3840 } else { 8448 } {
        return Err(ErrorCode::TbomsTooLarge);
    }
    Ok(Size::new(a as u32, base_graph, c as u16))
}

/// Checks every `stride`-th of all MCS rows, q, N'_RE from 1 to 168, PRBs, layers and N.
fn check(stride: u64) {
    let radices = [5, 32, 2, 168, 275, 4, 4];
    let total: u64 = radices.iter().product();
    for mut case in (0..total).step_by(stride as usize) {
        let [table, mcs, q, dmrs, prbs, layers, log_slots] = radices.map(|radix| {
            let digit = case % radix;
            case /= radix;
            digit
        });
        let mut input = TbsInput::default();
        (input.mcs_table, input.mcs, input.pi2_bpsk) =
            (McsTable::ALL[table as usize], mcs as u8, q == 1);
        (input.dmrs_re_per_prb, input.prbs) = (dmrs as u8, prbs as u16 + 1);
        (input.layers, input.slots) = (layers as u8 + 1, 1 << log_slots);
        assert_eq!(
            tbs(&input).map_err(|error| error.code),
            expected(&input),
            "{input:?}"
        );
    }
    println!("{} inputs agree", total.div_ceil(stride));
}

#[test]
fn a_sample_of_sizes_is_exact() {
    check(1009);
}

#[test]
#[ignore = "237 million inputs: run `make exact`"]
fn every_size_is_exact() {
    check(1);
}
