//! The last step of the transport block size, and its LDPC code blocks, as a ROM.
//!
//! Quantization leaves N'_info fewer than 1,024 values, counting those for rates up to 1/4 apart.
//! So the standard's table for small sizes is simply carried on to the large ones, and the two
//! divisions by a code block count take no gates. A row number is a small floating-point number:
//!
//! | rows | N_info | low bits |
//! | --- | --- | --- |
//! | 0 to 127 | under 1,024 | N'_info / 8 |
//! | 128 to 255 | up to 3,824 | one bit of exponent, then the six bits after the leading one |
//! | 256 to 511 | more, at a rate up to 1/4 | floor(log2) - 11, then the five bits after the leading one |
//! | 512 to 1,023 | more, at a higher rate | the same |

use std::collections::HashMap;

use pusch_model::tables::SMALL_TBS;

use super::parts::number;
use pusch_hdl::prelude::*;

record! {
    /// A row of the size table.
    pub(crate) struct SizeRow {
        bytes: Bits<18>,
        code_blocks: Bits<8>,
        /// The size allows base graph 1, if the rate is above 0.67.
        may_use_graph_1: Bit,
        /// The size and the rate call for base graph 1.
        uses_graph_1: Bit,
    }
}

/// The row at this address. Those that no PUSCH can reach are zero.
pub(crate) fn size_row(row: usize) -> SizeRow {
    let large = |code: usize| (32 + code % 32) << (6 + code / 32);
    let size = match row {
        0..128 => small_size(8 * row),
        128..256 => small_size((64 + row % 64) << (2 + row / 64)),
        256..512 => large_size(large(row - 256), true),
        _ => large_size(large(row - 512), false),
    };
    if size == 0 || size >= 8 << 18 {
        return SizeRow::default();
    }
    // [212 5.2.2, 6.2.2]
    let uses_graph_1 = row >= 512;
    let largest_block = if uses_graph_1 { 8448 } else { 3840 };
    let with_crc = size + if size > 3824 { 24 } else { 16 };
    let code_blocks = if with_crc <= largest_block {
        1
    } else {
        with_crc.div_ceil(largest_block - 24)
    };
    SizeRow {
        bytes: number(size / 8),
        code_blocks: number(code_blocks),
        may_use_graph_1: row < 256 && size > 292,
        uses_graph_1,
    }
}

/// For each row, the first with its size. Two blocks have the same size if these are equal.
///
/// A large size that is in both halves of the table has the same low eight bits in each.
pub(crate) fn first_rows_of_sizes() -> Vec<Bits<10>> {
    let mut firsts = HashMap::new();
    let first = |row| match size_row(row).bytes.index() {
        0 => number(row),
        bytes => number(*firsts.entry(bytes).or_insert(row)),
    };
    (0..1024).map(first).collect()
}

/// Step 3 of [214 5.1.3.2], from the quantized N_info on; 0 past the table.
fn small_size(quantized: usize) -> usize {
    let mut sizes = SMALL_TBS.into_iter().map(usize::from);
    sizes.find(|&size| size >= quantized).unwrap_or(0)
}

/// Step 4 of [214 5.1.3.2], from the quantized N_info on.
fn large_size(quantized: usize, low_rate: bool) -> usize {
    let with_crc = quantized.max(3840) + 24;
    let blocks = match (low_rate, quantized) {
        (true, _) => with_crc.div_ceil(3816),
        (false, 8425..) => with_crc.div_ceil(8424),
        (false, _) => 1,
    };
    with_crc.next_multiple_of(8 * blocks) - 24
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The size memory keeps only a block's first row and base graph.
    #[test]
    fn the_first_row_and_the_base_graph_give_a_row_back() {
        for (row, first) in first_rows_of_sizes().into_iter().enumerate() {
            let moves = row >= 512 && first.index() < 512;
            let found = first.index() + 256 * usize::from(moves);
            assert_eq!(size_row(found), size_row(row), "row {row}");
        }
    }
}
