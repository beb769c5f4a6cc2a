//! The dialect of rust-hdl that the blocks are written in: records, codes, casts and memories.
//!
//! `#[hdl_gen]` reads the text of `update`, not its types, so a few things must be spelled in one
//! way:
//!
//! | to | write |
//! | --- | --- |
//! | use a Rust constant as a value | a `Constant<T>` field |
//! | use a literal above `i32::MAX` | `0xffff_ffff_u64` |
//! | bound a loop with an expression | `0..(STAGES - 1)` |
//! | read a field under a loop index | `(self.stage[i].q.val()).field` |
//! | write a field under a loop index | `(self.stage[i].d.next).field = ..` |
//! | cast under a loop index | `get_bits::<N>(0)`, or go through a `Local` |
//! | pick a bit by a signal | `get_bit(x.index())`, on a value that has a bit for every `x` |

mod casts;
mod codes;
mod packed;
mod primitives;
mod record;
mod statements;

pub use codes::{Code, CodeList, Codes};
pub use packed::{Packed, Shape};
pub use record::{Field, Layout, Record};

pub(crate) use packed::{PackedBits, literal};
pub(crate) use record::{fill_offsets, with_words};

/// Everything that a block's description needs.
pub(crate) mod prelude {
    pub use rust_hdl_core::prelude::{
        Bit, Bits, Block, Clock, Constant, In, Local, Logic, LogicBlock, Out, Signal, Synth,
        ToBits, ast, bits, block, clog2, hdl_gen, logic, probe,
    };

    pub use super::casts::{bits_from, bits_mul, bits_pack, bits_unpack, bits_zero};
    pub use super::primitives::{DFF, Delay, Ram, Rom, Table};
    pub use super::{Codes, Packed, Record};

    pub(crate) use super::codes::codes;
    pub(crate) use super::record::record;
    pub(crate) use super::statements::{clock, comment, dff_setup};
}

#[cfg(test)]
mod tests;
