//! Sets of bit positions, as words.

use std::ops::Range;

/// The `count` lowest bits, from none to all 64.
#[inline]
pub const fn low_bits(count: u32) -> u64 {
    ((1_u128 << count) - 1) as u64
}

/// The number of bits up to the highest that is set.
#[inline]
pub const fn length(bits: u64) -> u32 {
    u64::BITS - bits.leading_zeros()
}

/// `bits`, and all those below its highest.
#[inline]
pub const fn and_below(bits: u64) -> u64 {
    low_bits(length(bits))
}

/// The shortest range that holds every set bit of `bits`, if there is one.
#[inline]
pub fn hull(bits: u64) -> Option<Range<u32>> {
    (bits != 0).then(|| bits.trailing_zeros()..length(bits))
}

/// Ascending.
#[inline]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(bit)
    })
}

/// The bits of `word` under `mask`, moved together.
#[inline]
pub fn gather(word: u64, mask: u64) -> u64 {
    if mask & mask.wrapping_add(1) == 0 {
        return word & mask;
    }
    set_bits(mask).zip(0..).fold(0, |gathered, (from, to)| gathered | (word >> from & 1) << to)
}

/// The inverse of [`gather`].
#[inline]
pub fn scatter(gathered: u64, mask: u64) -> u64 {
    if mask & mask.wrapping_add(1) == 0 {
        return gathered & mask;
    }
    set_bits(mask).zip(0..).fold(0, |word, (to, from)| word | (gathered >> from & 1) << to)
}
