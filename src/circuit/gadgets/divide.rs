//! Long division by a small constant, with a table of constants for each digit.

use std::ops::Range;

use super::{Cost, OneHot, Party};
use crate::crypto::label::Label;

/// The most bits in the index of a digit's table.
pub const MAX_DIVISION_INDEX_BITS: u32 = 8;

const MAX_ENTRIES: usize = 1 << MAX_DIVISION_INDEX_BITS;

/// How to divide an unsigned word. Each step looks up the remainder so far and the next digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Division {
    pub bits: u32,
    pub divisor: u64,
    pub index_bits: u32,
}

impl Division {
    /// `None` unless the word has 1 to 64 bits, the divisor is not 0, and an index has room for a
    /// remainder and one more bit.
    pub fn new(bits: u32, divisor: u64, index_bits: u32) -> Option<Division> {
        let division = Division { bits, divisor, index_bits };
        let valid = (1..=u64::BITS).contains(&bits)
            && divisor != 0
            && (division.remainder_bits() + 1..=MAX_DIVISION_INDEX_BITS).contains(&index_bits);
        valid.then_some(division)
    }

    /// The bits of `divisor - 1`.
    pub fn remainder_bits(self) -> u32 {
        u64::BITS - (self.divisor - 1).leading_zeros()
    }

    /// From the top down, the bits of each digit and the bits of remainder above it.
    fn steps(self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let (mut end, mut carried) = (self.bits as usize, 0);
        std::iter::from_fn(move || {
            let step = (end.saturating_sub(self.index_bits as usize - carried)..end, carried);
            (end, carried) = (step.0.start, self.remainder_bits() as usize);
            (!step.0.is_empty()).then_some(step)
        })
    }

    pub fn cost(self) -> Cost {
        self.steps().map(|(digit, carried)| OneHot::cost((digit.len() + carried) as u32)).sum()
    }

    /// Fills `quotient`, which is as long as `word`, and `remainder`, which has
    /// [`remainder_bits`](Division::remainder_bits). Returns the values of both.
    pub fn run(
        self,
        party: &mut impl Party,
        word: &[Label],
        value: u64,
        quotient: &mut [Label],
        remainder: &mut [Label],
    ) -> (u64, u64) {
        let (kept, table) = (remainder.len(), self.table());
        let (mut whole, mut left) = (0, 0);
        for (digit, carried) in self.steps() {
            let (length, mut labels) =
                (digit.len(), [Label::default(); 2 * MAX_DIVISION_INDEX_BITS as usize]);
            labels[..length].copy_from_slice(&word[digit.clone()]);
            labels[length..][..carried].copy_from_slice(&remainder[..carried]);
            let index = left << length | super::low(value >> digit.start, length as u32);
            let hot = OneHot::new(party, &labels[..length + carried], index);

            let entry = hot.look_up(&table, &mut labels[..kept + length]);
            remainder.copy_from_slice(&labels[..kept]);
            quotient[digit].copy_from_slice(&labels[kept..][..length]);
            (whole, left) = (whole << length | entry >> kept, super::low(entry, kept as u32));
        }
        (whole, left)
    }

    /// For each index, its quotient above its remainder.
    fn table(self) -> [u64; MAX_ENTRIES] {
        let (mut table, unit) = ([0; MAX_ENTRIES], 1 << self.remainder_bits());
        for (quotient, entries) in (0..).zip(table.chunks_mut(self.divisor as usize)) {
            for (remainder, entry) in (0..).zip(entries) {
                *entry = quotient * unit + remainder;
            }
        }
        table
    }
}
