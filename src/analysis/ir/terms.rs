//! The terms of sums. A convolution has millions, so they are no operations of their own.

use super::Argument;

/// A constant multiple of a word.
#[derive(Clone, Copy)]
pub struct Term {
    pub word: Argument,
    pub factor: i32,
}

/// Neighbouring terms in a catalog. A sum and the partial sums before it share theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermList {
    pub first: u32,
    pub count: u32,
}

impl TermList {
    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}
