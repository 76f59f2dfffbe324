//! What is known about a word's bits before any run.

use std::ops::Range;

use super::bits::hull;
use crate::machine::Width;

/// The word has every bit of `ones`, and no bit outside `possible`. So they are also its least and
/// greatest unsigned values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KnownBits {
    pub ones: u64,
    pub possible: u64,
}

impl KnownBits {
    pub const fn exactly(word: u64) -> KnownBits {
        KnownBits { ones: word, possible: word }
    }

    pub const fn nothing(width: Width) -> KnownBits {
        KnownBits { ones: 0, possible: width.mask() }
    }

    #[inline]
    pub fn unknown(self) -> u64 {
        self.possible & !self.ones
    }

    #[inline]
    pub fn constant(self) -> Option<u64> {
        (self.unknown() == 0).then_some(self.ones)
    }

    #[inline]
    pub fn bit(self, bit: u32) -> Option<bool> {
        (self.unknown() >> bit & 1 == 0).then_some(self.ones >> bit & 1 == 1)
    }

    /// `self << by`, or `self >> -by`, by less than W.
    #[inline]
    pub(super) fn shifted(self, width: Width, by: i32) -> KnownBits {
        KnownBits { ones: width.shift(self.ones, by), possible: width.shift(self.possible, by) }
    }

    /// The sum of two words that lie within the low bits `mask`, and the bits that may pass on a
    /// carry.
    #[inline]
    pub(super) fn sum(self, other: KnownBits, mask: u64) -> (KnownBits, Option<Range<u32>>) {
        let carries = |left: u64, right: u64| (left.wrapping_add(right) ^ left ^ right) & mask;
        // More bits in never means fewer carries, so the two extremes bound them all.
        let certain = carries(self.ones, other.ones);
        let possible = carries(self.possible, other.possible);
        let unknown = self.unknown() | other.unknown() | (possible ^ certain);
        (KnownBits::except(self.ones ^ other.ones ^ certain, unknown), hull(possible >> 1))
    }

    /// `word`, except that nothing is known of the bits in `unknown`.
    #[inline]
    pub fn except(word: u64, unknown: u64) -> KnownBits {
        KnownBits { ones: word & !unknown, possible: word | unknown }
    }
}
