//! Counting bits, in primitives.

use super::cell::Cell;
use super::path::PathState;
use super::unroller::Unroller;
use crate::circuit::Primitive::{Add, And, Shl, Shr, Xor};
use crate::circuit::bits::{length, low_bits};

/// The end of a word at which zeros are counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Highest,
    Lowest,
}

impl Unroller<'_> {
    /// A binary search, which keeps the half that has the first one: about two rows for each bit.
    pub(super) fn count_zeros(&mut self, path: &PathState, mut word: Cell, end: End) -> Cell {
        let all = self.setting.width.bits();
        let mut bits = match end {
            End::Highest => length(word.facts.known.possible).next_power_of_two(),
            End::Lowest => all,
        };
        let (skipped, mut count) = (all - bits, self.constant(0));
        while bits > 1 {
            bits /= 2;
            let low = self.by(path, And, word, low_bits(bits));
            let high = self.by(path, Shr, word, bits.into());
            let (near, far) = if end == End::Highest { (high, low) } else { (low, high) };
            let is_empty = self.is_zero(path, near);
            word = self.select(path, [is_empty, far, near], None);
            let zeros = self.by(path, Shl, is_empty, bits.ilog2().into());
            count = self.binary(path, Xor, count, zeros);
        }
        let is_zero = self.by(path, Xor, word, 1);
        let count = self.binary(path, Add, count, is_zero);
        self.by(path, Add, count, skipped.into())
    }

    /// Full adders on the word's thirds leave two words of a third of its length, for a row each.
    pub(super) fn count_ones(&mut self, path: &PathState, word: Cell) -> Cell {
        let bits = length(word.facts.known.possible);
        if let Some(known) = word.word() {
            return self.constant(known.count_ones().into());
        } else if bits == 1 {
            return word;
        }
        let third = bits.div_ceil(3);
        let [a, b, c] = [0, 1, 2].map(|part| {
            let lowered = self.by(path, Shr, word, (part * third).into());
            self.by(path, And, lowered, low_bits(third))
        });
        let [a_to_c, b_to_c] = [a, b].map(|part| self.binary(path, Xor, part, c));
        let both_differ = self.binary(path, And, a_to_c, b_to_c);
        let sums = self.binary(path, Xor, a_to_c, b);
        let carries = self.binary(path, Xor, both_differ, c);
        let [ones, twos] = [sums, carries].map(|word| self.count_ones(path, word));
        let twos = self.by(path, Shl, twos, 1);
        self.binary(path, Add, ones, twos)
    }
}
