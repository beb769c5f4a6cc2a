//! The transport block size, in exact integers [214 6.1.4.2, 5.1.3.2; 212 6.2.2, 5.2.2].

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

/// The rate 1/4.
const QUARTER: u16 = 512;

/// For each quantized N_info over 8, the smallest entry of the table that is not below it.
const SMALL_TBS_BY_BYTES: [u16; 3824 / 8 + 1] = {
    let mut sizes = [0; 3824 / 8 + 1];
    let (mut bytes, mut entry) = (0, 0);
    while bytes < sizes.len() {
        entry += ((SMALL_TBS[entry] as usize) < 8 * bytes) as usize;
        sizes[bytes] = SMALL_TBS[entry];
        bytes += 1;
    }
    sizes
};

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
#[inline]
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
    let (qm, Some(rate)) = mcs_table.rows()[usize::from(mcs)].get(pi2_bpsk) else {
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
    let overhead = if request.is_random_access() {
        0
    } else {
        request.ue().x_overhead
    };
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
    let size = if info <= 3824 << FRACTION_BITS {
        small_size(info, rate, trace)
    } else {
        large_size(info, rate, trace)
    };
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

/// Step 3 of [214 5.1.3.2]. Such a block always fits one code block.
#[inline(always)]
fn small_size(info: u64, rate: u16, trace: &mut impl Trace) -> Size {
    let whole = (info >> FRACTION_BITS) as u32;
    let n = (whole | 512).ilog2() - 6;
    let quantized = (whole >> n << n).max(24);
    let tbs = u32::from(SMALL_TBS_BY_BYTES[quantized as usize / 8]);
    step!(
        trace,
        "214 5.1.3.2",
        "N_info ≤ 3824: n = {n}, N'_info = {quantized}, and Table 5.1.3.2-1 gives TBS = {tbs}"
    );
    let second_graph = tbs <= 292 || 100 * u32::from(rate) <= 67 << FRACTION_BITS;
    Size::new(tbs, 1 + u8::from(second_graph), 1)
}

/// Step 4 of [214 5.1.3.2]. Its C is also the number of code blocks of [212 5.2.2], because 3816
/// and 8424 are multiples of 8.
#[inline(always)]
fn large_size(info: u64, rate: u16, trace: &mut impl Trace) -> Size {
    let payload = info - (24 << FRACTION_BITS);
    let shift = (payload | 1 << 22).ilog2() - 5;
    let n = shift - FRACTION_BITS;
    let quantized = ((((payload + (1 << (shift - 1))) >> shift) << n) as u32).max(3840);
    let with_crc = quantized + 24;
    let (base_graph, blocks) = if rate <= QUARTER {
        (2, with_crc.div_ceil(3816))
    } else {
        (1, with_crc.div_ceil(8424))
    };
    let tbs = 8 * blocks * (with_crc / 8).div_ceil(blocks) - 24;
    step!(
        trace,
        "214 5.1.3.2",
        "N_info > 3824: n = {n}, N'_info = {quantized}, C = {blocks}, TBS = {tbs}"
    );
    Size::new(tbs, base_graph, blocks as u16)
}
