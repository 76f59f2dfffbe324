//! What is known about a word's bits before any run.

use std::ops::Range;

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

    /// `word`, except that nothing is known of the bits in `unknown`.
    #[inline]
    pub(super) fn except(word: u64, unknown: u64) -> KnownBits {
        KnownBits { ones: word & !unknown, possible: word | unknown }
    }
}

/// The shortest range that holds every set bit of `bits`, if there is one.
#[inline]
pub(super) fn hull(bits: u64) -> Option<Range<u32>> {
    (bits != 0).then(|| bits.trailing_zeros()..u64::BITS - bits.leading_zeros())
}
