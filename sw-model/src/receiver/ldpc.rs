//! LDPC code blocks and their rate matching [212 5.2.2, 5.4.2.1, 6.2.5; 214 6.1.5].

use super::STAGE;
use super::history::First;
use super::{CodeBlockGroups, Ulsch};
use crate::prepared::Source;
use crate::stages::request::Request;
use crate::tables::{LBRM_PRBS, LIFTING_SIZES, RV_STARTS};
use crate::trace::Trace;
use crate::{Block, Cell, Error, McsTable, McsTableSetting, Occasion, Size, TbsInput, Ue, tbs};

impl CodeBlockGroups {
    /// The code blocks of a group, among `all`. The first groups have one more than the others.
    pub fn code_blocks(self, group: u8, all: u16) -> std::ops::Range<u16> {
        let count = u16::from(self.count.max(1));
        let first = |group: u16| group * (all / count) + group.min(all % count);
        first(group.into())..first(u16::from(group) + 1)
    }

    /// The code blocks that are sent, group by group.
    fn sent_ranges(self, all: u16) -> impl Iterator<Item = std::ops::Range<u16>> {
        let sent = crate::numerology::each_bit(self.sent.into());
        sent.map(move |group| self.code_blocks(group, all))
    }
}

impl Ulsch {
    /// Whether code block `r` of `all` is sent.
    pub fn is_sent(&self, r: u16, all: u16) -> bool {
        (self.groups).is_none_or(|groups| groups.sent_ranges(all).any(|own| own.contains(&r)))
    }

    /// E_r of each of `all` code blocks: 0 for one that is not sent.
    pub fn lengths(&self, all: u16) -> impl Iterator<Item = u32> + use<> {
        let (ulsch, mut sent) = (*self, 0);
        (0..all).map(move |r| {
            if !ulsch.is_sent(r, all) {
                return 0;
            }
            sent += 1;
            if sent <= ulsch.short_blocks {
                ulsch.e_short
            } else {
                ulsch.e_long
            }
        })
    }
}

/// TBS_LBRM: the largest block that a UE's uplink could carry [212 5.4.2.1]. `None` unless its
/// `rateMatching` is `limitedBufferRM` and its layers are in range.
pub fn tbs_lbrm(cell: &Cell, ue: &Ue) -> Option<u32> {
    let (coding, config) = (&ue.coding, &ue.pusch_config);
    if !coding.limited_buffer {
        return None;
    }
    let others = coding.other_bwps;
    let of_formats = [&config.dci0_1, &config.dci0_2]
        .map(|format| [format.mcs_table, format.mcs_table_transform_precoder]);
    let of_grants = (ue.configured_grants.iter())
        .map(|grant| [grant.mcs_table, grant.mcs_table_transform_precoder]);
    let mut tables = of_formats.into_iter().chain(of_grants).flatten();
    // The last index with a rate has 948/1024 in both tables.
    let (mcs_table, mcs) = if others.qam256 || tables.any(|own| own == McsTableSetting::Qam256) {
        (McsTable::Qam256, 27)
    } else {
        (McsTable::Qam64, 28)
    };
    let widest = (cell.initial_uplink_bwp.size)
        .max(ue.active_bwp(cell).size)
        .max(others.size.unwrap_or(0));
    let [.., most] = LBRM_PRBS;
    let layers = (coding.max_mimo_layers).or(config.dci0_1.max_rank.max(others.max_rank));
    let input = TbsInput {
        mcs_table,
        mcs,
        pi2_bpsk: false,
        prbs: (LBRM_PRBS.into_iter().find(|&prbs| widest <= prbs)).unwrap_or(most),
        symbols: 13,
        dmrs_re_per_prb: 0,
        x_overhead: 0,
        layers: layers.unwrap_or(ue.capabilities.max_layers),
        slots: 1,
    };
    tbs(&input).ok().map(|size| size.tbs)
}

/// The columns of a base graph that hold a code block, and those that are sent [212 5.3.2].
fn columns(base_graph: u8) -> (u16, u16) {
    if base_graph == 1 { (22, 66) } else { (10, 50) }
}

/// The coding that all occasions of a transport block share.
pub(super) fn code_blocks(
    request: &Request,
    size: Size,
    first: &First,
    is_only: bool,
    trace: &mut impl Trace,
) -> Result<Ulsch, Error> {
    let crc_bits = if size.tbs > 3824 { 24 } else { 16 };
    let (b, c) = (size.tbs + u32::from(crc_bits), u32::from(size.code_blocks));
    let payload = (b.div_ceil(c) + if c > 1 { 24 } else { 0 }) as u16;
    let (k_columns, n_columns) = columns(size.base_graph);
    let k_b = match b {
        _ if size.base_graph == 1 => 22,
        641.. => 10,
        561.. => 9,
        193.. => 8,
        _ => 6,
    };
    let zc = LIFTING_SIZES[LIFTING_SIZES.partition_point(|&z| k_b * z < payload)];
    let (k, n) = (k_columns * zc, n_columns * zc);
    step!(
        trace,
        "212 5.2.2",
        "each of {c} code block(s) has K' = {payload} bits, so Zc = {zc}, K = {k}, and {} fillers",
        k - payload
    );

    let tbs_lbrm = tbs_lbrm(request.cell, request.ue()).filter(|_| !request.is_random_access());
    let n_cb = tbs_lbrm.map_or(n, |tbs| (3 * tbs / (2 * c)).min(n.into()) as u16);
    step!(
        trace,
        "212 5.4.2.1",
        "the circular buffer has N_cb = {n_cb} of N = {n} bits{}",
        tbs_lbrm.map_or(String::new(), |tbs| format!(", by TBS_LBRM = {tbs}"))
    );

    let has_field = request.source == Source::Dci0_1 && request.configured.is_none() && is_only;
    let groups = if has_field {
        groups(request, size.code_blocks, first.is_initial, trace)?
    } else {
        None
    };
    let sent = |groups: CodeBlockGroups| groups.sent_ranges(size.code_blocks).flatten().count();
    Ok(Ulsch {
        crc_bits,
        zc,
        k,
        fillers: k - payload,
        n_cb,
        tbs_lbrm,
        sent_blocks: groups.map_or(size.code_blocks, |groups| sent(groups) as u16),
        groups,
        rate_x2048: first.rate_x2048,
        ..Ulsch::default()
    })
}

/// The groups that a DCI 0_1 schedules. A first transmission has them all [214 6.1.5.2].
fn groups(
    request: &Request,
    code_blocks: u16,
    is_initial: bool,
    trace: &mut impl Trace,
) -> Result<Option<CodeBlockGroups>, Error> {
    let field = request.grant.cbgti;
    let Some(bits) = request.ue().coding.max_code_block_groups else {
        require!(
            field.is_none(),
            MissingSetting,
            "cbgti needs codeBlockGroupTransmission in pusch-ServingCellConfig"
        );
        return Ok(None);
    };
    let ones = u8::MAX >> (8 - bits);
    let field = field.unwrap_or(ones);
    require!(
        field <= ones,
        InvalidCbgti,
        "cbgti is {}; its {} bits allow 0 to {}",
        field,
        bits,
        ones
    );
    let count = code_blocks.min(bits.into()) as u8;
    let named = if is_initial { ones } else { field };
    let sent = named.reverse_bits() >> (8 - bits) & u8::MAX >> (8 - count);
    require!(
        sent != 0,
        InvalidCbgti,
        "cbgti is {}, which names none of the block's {} group(s); the highest of its {} bits is group 0",
        field,
        count,
        bits
    );
    step!(
        trace,
        "214 6.1.5",
        "of {count} code block group(s), {} are sent",
        crate::numerology::Symbols(sent.into())
    );
    Ok(Some(CodeBlockGroups { count, sent }))
}

impl Ulsch {
    /// Completes the coding for an occasion that has `g` of its `g_total` coded bits for the UL-SCH.
    pub(super) fn rate_match(
        &mut self,
        block: &Block,
        occasion: &Occasion,
        [g, g_total]: [u32; 2],
        trace: &mut impl Trace,
    ) {
        let (width, c) = (
            u32::from(block.qm * block.layers),
            u32::from(self.sent_blocks),
        );
        let (each, rest) = (g / width / c, g / width % c);
        self.g = g;
        self.e_short = width * each;
        self.e_long = width * (each + u32::from(rest > 0));
        self.short_blocks = (c - rest) as u16;

        let base_graph = block.size.map_or(1, |size| size.base_graph);
        let start = RV_STARTS[usize::from(base_graph - 1)][usize::from(occasion.rv)];
        let (zc, n) = (
            u32::from(self.zc),
            u32::from(columns(base_graph).1 * self.zc),
        );
        self.k0 = (u32::from(start) * u32::from(self.n_cb) / n * zc) as u16;
        step!(
            trace,
            "212 5.4.2.1",
            "the UL-SCH has G = {g}: {} code block(s) get E = {}{}; RV {} starts at k0 = {}",
            self.short_blocks,
            self.e_short,
            match rest {
                0 => String::new(),
                _ => format!(" and {rest} get {}", self.e_long),
            },
            occasion.rv,
            self.k0
        );
        let earlier_slots = u32::from(occasion.nominal % block.slots_per_block);
        if earlier_slots > 0 {
            self.k0 = self.after(earlier_slots * g_total);
            step!(
                trace,
                "212 6.2.5",
                "{earlier_slots} earlier slot(s) of the block took {g_total} bits each and skipped any fillers, so k0 = {}",
                self.k0
            );
        }
    }

    /// The place in the buffer that follows the last of `bits` that are selected from `k0`.
    fn after(&self, bits: u32) -> u16 {
        let n_cb = u32::from(self.n_cb);
        // The first 2 Zc bits of a code block are not in the buffer.
        let end = u32::from(self.k - 2 * self.zc);
        let fillers = (end - u32::from(self.fillers)).min(n_cb)..end.min(n_cb);
        let (k0, count) = (u32::from(self.k0), fillers.end - fillers.start);
        let before = k0 - (k0.clamp(fillers.start, fillers.end) - fillers.start);
        let last = (before + bits - 1) % (n_cb - count);
        let skipped = if last < fillers.start { 0 } else { count };
        ((last + skipped + 1) % n_cb) as u16
    }
}
