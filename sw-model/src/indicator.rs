//! The SLIV and the RIV: one code for a start and a length [214 6.1.2.1, 6.1.2.2.2].

/// The number of different allocations among `size` units.
#[inline]
const fn allocations(size: u16) -> u32 {
    size as u32 * (size as u32 + 1) / 2
}

/// The bits that a resource indication value over `size` units needs, for `size` above 0.
#[inline]
pub(crate) const fn riv_bits(size: u16) -> u8 {
    (u32::BITS - (allocations(size) - 1).leading_zeros()) as u8
}

/// The resource indication value of `length` units from `start`, if they fit in `size`.
pub const fn encode_riv(start: u16, length: u16, size: u16) -> Option<u32> {
    let (start, length, size) = (start as u32, length as u32, size as u32);
    if length == 0 || start + length > size {
        None
    } else if length - 1 <= size / 2 {
        Some(size * (length - 1) + start)
    } else {
        Some(size * (size - length + 1) + (size - 1 - start))
    }
}

/// The start and length that `riv` stands for among `size` units, if any. With a size of 275 this
/// reads `locationAndBandwidth`.
#[inline(always)]
pub const fn decode_riv(riv: u32, size: u16) -> Option<(u16, u16)> {
    if riv >= allocations(size) {
        return None;
    }
    let (high, low) = ((riv / size as u32) as u16, (riv % size as u32) as u16);
    Some(if low < size - high {
        (low, high + 1)
    } else {
        (size - 1 - low, size - high + 1)
    })
}

/// The start and length indicator of `length` symbols from `start`, if they fit in 14.
pub const fn encode_sliv(start: u8, length: u8) -> Option<u8> {
    match encode_riv(start as u16, length as u16, 14) {
        Some(sliv) => Some(sliv as u8),
        None => None,
    }
}

/// The start symbol and length that `sliv` stands for. Values above 104 stand for none.
#[inline]
pub const fn decode_sliv(sliv: u8) -> Option<(u8, u8)> {
    match decode_riv(sliv as u32, 14) {
        Some((start, length)) => Some((start as u8, length as u8)),
        None => None,
    }
}
