//! The transport block size, in exact integers [214 6.1.4.2, 5.1.3.2; 212 6.2.2, 5.2.2].

use std::hint::select_unpredictable;

use super::dmrs::Dmrs;
use super::mcs::Mcs;
use super::request::Request;
use super::time_domain::Symbols;
use crate::tables::SMALL_TBS;
use crate::trace::Trace;
use crate::{Error, McsTable, Size};

const STAGE: &str = "tbs";

/// Rates and N_info are held times 2^11, which makes them whole.
const FRACTION_BITS: u32 = 11;

/// The largest N_info of step 3.
const SMALL_INFO: u64 = 3824 << FRACTION_BITS;

/// The highest rates of base graph 2 [212 6.2.2]: 0.67 in step 3, and 1/4 in step 4.
const SMALL_LOW_RATE: u16 = ((67 << FRACTION_BITS) / 100_u32) as u16;
const LARGE_LOW_RATE: u16 = 512;

/// Both steps read only the seven leading bits of N_info (step 4: of N_info - 24), so each of their
/// results is worked out once, at compile time. The indices are a low rate and [`leading_bits`].
static SIZES: [[Size; PLACES]; 2] = {
    let mut sizes = [[Size::new(0, 0, 0); PLACES]; 2];
    let mut whole = 0;
    while whole < 1 << 24 {
        let (small, large) = (leading_bits(whole), leading_bits(whole) + LARGE_PLACES);
        let mut low_rate = 0;
        while low_rate < 2 {
            if whole <= 3824 {
                sizes[low_rate][small] = small_size(whole, low_rate == 1).size;
            }
            if whole >= 2048 {
                sizes[low_rate][large] = large_size(whole, low_rate == 1).size;
            }
            low_rate += 1;
        }
        whole += 1 << dropped_bits(whole);
    }
    sizes
};

/// How far step 4's places in [`SIZES`] are moved up, to lie clear of step 3's.
const LARGE_PLACES: usize = 64;
const PLACES: usize = leading_bits(1 << 24) + LARGE_PLACES;

/// How many bits lie below the seven leading ones; at least 3.
#[inline(always)]
const fn dropped_bits(whole: u32) -> u32 {
    (whole | 512).ilog2() - 6
}

/// The number as a float of seven significant bits.
#[inline(always)]
const fn leading_bits(whole: u32) -> usize {
    (64 * dropped_bits(whole) + (whole >> dropped_bits(whole))) as usize
}

/// What the size of one transport block depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TbsInput {
    /// The MCS table.
    pub mcs_table: McsTable,
    /// I_MCS, not a reserved one.
    pub mcs: u8,
    /// `tp-pi2BPSK`.
    pub pi2_bpsk: bool,
    /// The PRBs, 1..=275.
    pub prbs: u16,
    /// The symbols, 1..=14, those with DM-RS included.
    pub symbols: u8,
    /// The resource elements of a PRB that DM-RS takes, CDM groups without data included.
    pub dmrs_re_per_prb: u8,
    /// `xOverhead`: 0, 6, 12 or 18.
    pub x_overhead: u8,
    /// The layers, 1..=4.
    pub layers: u8,
    /// N, the slots that the block spans: 1, 2, 4 or 8.
    pub slots: u8,
}

impl Default for TbsInput {
    /// One PRB of one whole slot on one layer, with no overhead.
    fn default() -> Self {
        Self {
            mcs_table: McsTable::Qam64,
            mcs: 0,
            pi2_bpsk: false,
            prbs: 1,
            symbols: 14,
            dmrs_re_per_prb: 0,
            x_overhead: 0,
            layers: 1,
            slots: 1,
        }
    }
}

/// The size of one transport block.
///
/// ```
/// let mut input = pusch_model::TbsInput::default();
/// (input.mcs, input.prbs, input.dmrs_re_per_prb) = (9, 24, 36);
/// assert_eq!(pusch_model::tbs(&input).map(|size| size.tbs), Ok(4224));
/// ```
///
/// # Errors
/// `invalid_field` for a value out of range, `no_earlier_size` for a reserved index,
/// `no_resource_elements` and `tboms_too_large`.
#[inline(always)]
pub fn tbs(input: &TbsInput) -> Result<Size, Error> {
    let TbsInput {
        mcs_table,
        mcs,
        pi2_bpsk,
        prbs,
        symbols,
        dmrs_re_per_prb,
        x_overhead,
        layers,
        slots,
    } = *input;
    require!(
        mcs < 32,
        InvalidField,
        "the MCS index is {}; allowed: 0 to 31",
        mcs
    );
    require!(
        (1..=275).contains(&prbs),
        InvalidField,
        "there are {} PRBs; allowed: 1 to 275",
        prbs
    );
    require!(
        (1..=14).contains(&symbols),
        InvalidField,
        "there are {} symbols; allowed: 1 to 14",
        symbols
    );
    require!(
        matches!(x_overhead, 0 | 6 | 12 | 18),
        InvalidField,
        "xOverhead is {}; allowed: 0, 6, 12, 18",
        x_overhead
    );
    require!(
        (1..=4).contains(&layers),
        InvalidField,
        "there are {} layers; allowed: 1 to 4",
        layers
    );
    require!(
        matches!(slots, 1 | 2 | 4 | 8),
        InvalidField,
        "the block spans {} slots; allowed: 1, 2, 4, 8",
        slots
    );
    let (qm, Some(rate)) = mcs_table.modulation(mcs, pi2_bpsk) else {
        return Err(refusal!(
            NoEarlierSize,
            "MCS index {} is reserved in this table, so it has no size of its own",
            mcs
        ));
    };
    let per_prb = resource_elements_per_prb(symbols, dmrs_re_per_prb, x_overhead, &mut ())?;
    size_over_slots(per_prb, prbs, slots, rate, qm * layers, &mut ())
}

/// The stage. There is no size with a reserved index or no transport block.
#[inline(always)]
pub(super) fn size(
    request: &Request,
    symbols: &Symbols,
    prbs: u16,
    mcs: &Mcs,
    dmrs: &Dmrs,
    trace: &mut impl Trace,
) -> Result<Option<Size>, Error> {
    if !request.has_block {
        step!(trace, "214 6.1.4.2", "there is no transport block");
        return Ok(None);
    }
    let overhead = request.scheme.x_overhead;
    let per_prb =
        resource_elements_per_prb(symbols.length, dmrs.resource_elements(), overhead, trace)?;
    let Some(rate) = mcs.rate_x2048 else {
        return Ok(None);
    };
    size_over_slots(
        per_prb,
        prbs,
        symbols.slots_per_block,
        rate,
        mcs.qm * dmrs.layers,
        trace,
    )
    .map(Some)
}

/// N'_RE, capped at 156.
#[inline(always)]
fn resource_elements_per_prb(
    symbols: u8,
    dmrs: u8,
    overhead: u8,
    trace: &mut impl Trace,
) -> Result<u32, Error> {
    let elements = 12 * i32::from(symbols) - i32::from(dmrs) - i32::from(overhead);
    step!(
        trace,
        "214 6.1.4.2",
        "N'_RE = 12·{symbols} - {dmrs} for DM-RS - {overhead} for xOverhead = {elements}"
    );
    require!(
        elements > 0,
        NoResourceElements,
        "{} symbol(s) have {} resource elements a PRB, and DM-RS takes {} and xOverhead {}",
        symbols,
        12 * symbols,
        dmrs,
        overhead
    );
    Ok(elements.min(156) as u32)
}

/// The size from the resource elements and `bits`, which is Qm times the layers.
#[inline(always)]
fn size_over_slots(
    per_prb: u32,
    prbs: u16,
    slots: u8,
    rate: u16,
    bits: u8,
    trace: &mut impl Trace,
) -> Result<Size, Error> {
    let elements = u32::from(slots) * per_prb * u32::from(prbs);
    let info = u64::from(elements) * u64::from(rate) * u64::from(bits);
    step!(
        trace,
        "214 6.1.4.2",
        "N_RE = {slots} slot(s) · {per_prb} · {prbs} PRBs = {elements}; N_info = N_RE · R · Qm · layers = {}",
        info as f64 / 2048.0
    );
    let (whole, is_small) = ((info >> FRACTION_BITS) as u32, info <= SMALL_INFO);
    let (crc, highest_low_rate, moved) = select_unpredictable(
        is_small,
        (0, SMALL_LOW_RATE, 0),
        (24, LARGE_LOW_RATE, LARGE_PLACES),
    );
    let (whole, low_rate) = (whole - crc, rate <= highest_low_rate);
    let size = SIZES[usize::from(low_rate)][leading_bits(whole) + moved];
    step!(trace, "214 5.1.3.2", "{}", {
        let (tbs, blocks) = (size.tbs, size.code_blocks);
        if is_small {
            let Quantized { n, quantized, .. } = small_size(whole, low_rate);
            format!(
                "N_info ≤ 3824: n = {n}, N'_info = {quantized}, and Table 5.1.3.2-1 gives TBS = {tbs}"
            )
        } else {
            let Quantized { n, quantized, .. } = large_size(whole, low_rate);
            format!("N_info > 3824: n = {n}, N'_info = {quantized}, C = {blocks}, TBS = {tbs}")
        }
    });
    step!(
        trace,
        "212 6.2.2",
        "base graph {}, {} code block(s)",
        size.base_graph,
        size.code_blocks
    );
    require!(
        slots == 1 || size.code_blocks == 1,
        TbomsTooLarge,
        "{} bits make {} code blocks; a block over {} slots must fit one",
        size.tbs,
        size.code_blocks,
        slots
    );
    Ok(size)
}

/// A size, with the n and N'_info that it came from.
struct Quantized {
    n: u32,
    quantized: u32,
    size: Size,
}

/// Step 3 of [214 5.1.3.2], from the whole part of N_info. Such a block fits one code block.
const fn small_size(info: u32, low_rate: bool) -> Quantized {
    let n = dropped_bits(info);
    let quantized = if info < 24 { 24 } else { info >> n << n };
    let mut entry = 0;
    while (SMALL_TBS[entry] as u32) < quantized {
        entry += 1;
    }
    let tbs = SMALL_TBS[entry] as u32;
    let base_graph = if tbs <= 292 || low_rate { 2 } else { 1 };
    let size = Size::new(tbs, base_graph, 1);
    Quantized { n, quantized, size }
}

/// Step 4 of [214 5.1.3.2], from the whole part of N_info - 24. Its C is also the number of code
/// blocks of [212 5.2.2], because 3816 and 8424 are multiples of 8.
const fn large_size(payload: u32, low_rate: bool) -> Quantized {
    let n = payload.ilog2() - 5;
    let rounded = (payload + (1 << (n - 1))) >> n << n;
    let quantized = if rounded < 3840 { 3840 } else { rounded };
    let (base_graph, block_bits) = if low_rate { (2, 3816) } else { (1, 8424) };
    let blocks = (quantized + 24).div_ceil(block_bits);
    let tbs = 8 * blocks * (quantized + 24).div_ceil(8 * blocks) - 24;
    let size = Size::new(tbs, base_graph, blocks as u16);
    Quantized { n, quantized, size }
}
