//! Values that have a place in a packed vector.

use bitvec::{field::BitField, order::Lsb0, slice::BitSlice};
use rust_hdl_core::prelude::{Bit, Bits, Synth, VerilogLiteral};

use super::{CodeList, Layout, with_words};

/// Bits as they travel on a bus: 32 to a word, least significant first.
pub type PackedBits = BitSlice<u32, Lsb0>;

/// What the bits of a field mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// True or false.
    Flag,
    /// An unsigned number or a mask.
    Number,
    /// One of a list of named values.
    Codes(&'static CodeList),
    /// A record inside the record.
    Record(&'static Layout),
}

/// A type that can be a field of a record. Its default value packs to all zeros.
pub trait Packed: Synth {
    /// What its bits mean.
    const SHAPE: Shape;

    /// Writes the value into exactly `Self::BITS` bits.
    #[doc(hidden)]
    fn store(self, bits: &mut PackedBits);

    /// Reads a value from exactly `Self::BITS` bits.
    #[doc(hidden)]
    fn load(bits: &PackedBits) -> Self;
}

impl Packed for Bit {
    const SHAPE: Shape = Shape::Flag;

    #[inline(always)]
    fn store(self, bits: &mut PackedBits) {
        bits.set(0, self);
    }

    #[inline(always)]
    fn load(bits: &PackedBits) -> Self {
        bits[0]
    }
}

impl<const N: usize> Packed for Bits<N> {
    const SHAPE: Shape = Shape::Number;

    #[inline(always)]
    fn store(self, bits: &mut PackedBits) {
        if N <= 64 {
            bits.store_le(self.to_u64());
        } else {
            (0..N).for_each(|index| bits.set(index, self.get_bit(index)));
        }
    }

    #[inline(always)]
    fn load(bits: &PackedBits) -> Self {
        if N <= 64 {
            bits.load_le::<u64>().into()
        } else {
            let set = |value: Self, index| value.replace_bit(index, true);
            bits.iter_ones().fold(Self::default(), set)
        }
    }
}

/// Copies the low bits of one type into another, with zeros above them.
#[inline(always)]
pub(super) fn repack<From: Packed, To: Packed>(value: From) -> To {
    with_words(From::BITS.max(To::BITS), |bits| {
        value.store(&mut bits[..From::BITS]);
        To::load(&bits[..To::BITS])
    })
}

/// A value of `N` bits as rust-hdl's syntax tree holds it.
pub fn literal<const N: usize>(value: impl Packed) -> VerilogLiteral {
    repack::<_, Bits<N>>(value).into()
}
