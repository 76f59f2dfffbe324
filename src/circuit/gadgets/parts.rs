//! An unsigned number's bits, and the one-hot vectors of neighbouring bits that cost no rows.

use std::cmp::Reverse;
use std::ops::Range;

use super::labels::Labels;
use super::number::DIGIT_BITS;
use super::{Number, OneHot, Party, low};
use crate::crypto::label::Label;

/// A *part* is a range of bits whose vector is at hand: one bit, or some of a split's digit.
pub struct Parts {
    pub(super) labels: Labels,
    pub(super) value: u64,
    /// Those that a split has grown. A word has none.
    digits: Vec<OneHot>,
}

impl Parts {
    /// If `word` is `signed`, its sign bit is flipped, which keeps its order and leaves it unsigned.
    pub fn of_word(party: &impl Party, word: &[Label], value: u64, signed: bool) -> Parts {
        let (mut labels, top) = (Labels::zeros(word.len()), word.len() - 1);
        labels.copy_from_slice(word);
        if signed {
            labels[top] = party.not(&word[top]);
        }
        let value = low(value ^ u64::from(signed) << top, word.len() as u32);
        Parts { labels, value, digits: Vec::new() }
    }

    /// Splits all the bits of `number`.
    pub fn of_number(party: &mut impl Party, number: Number) -> Parts {
        let (mut labels, mut digits) = (Labels::zeros(number.bits() as usize), Vec::new());
        let value = number.split_keeping(party, &mut labels, |leaves, digit| {
            digits.push(OneHot::of_leaves(leaves, digit));
        });
        Parts { labels, value, digits }
    }

    pub(super) fn cuts(&self) -> Cuts {
        Cuts { bits: self.labels.len() as u32, is_split: !self.digits.is_empty() }
    }

    pub(super) fn vector(&self, party: &impl Party, part: Range<u32>) -> OneHot {
        let (first, length) = (part.start, part.len() as u32);
        if length == 1 {
            return OneHot::of_bit(party, &self.labels[first as usize], self.value >> first);
        }
        let within = |wire: usize| (wire >> (first % DIGIT_BITS)) % (1 << length);
        self.digits[(first / DIGIT_BITS) as usize].fold(1 << length, within)
    }
}

/// Where parts end. The rows of a search depend on it.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    pub bits: u32,
    pub is_split: bool,
}

impl Cuts {
    /// The fewest parts that cover `range`, from the lowest up. A split's last bit is in no digit.
    pub fn parts(self, range: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            let of_digit = (start + 1).next_multiple_of(DIGIT_BITS).min(self.bits - 1);
            let end = if self.is_split { of_digit.max(start + 1) } else { start + 1 };
            let part = std::mem::replace(&mut start, end)..end.min(range.end);
            (!part.is_empty()).then_some(part)
        })
    }

    /// The lowest, if several are as long. `range` is not empty.
    pub fn longest_part(self, range: Range<u32>) -> Range<u32> {
        self.parts(range).min_by_key(|part| Reverse(part.len())).expect("the range has a bit")
    }
}
