//! The tests for order and for zero.

use super::bits::{hull, low_bits};
use super::{Gates, Word};
use crate::machine::bit_mask;

impl<Wires> Word<Wires> {
    /// 1 if this word is less than `other`, as unsigned numbers of `bits` bits. That is the carry
    /// out of `!self + other`: a row for each bit.
    pub(super) fn less_than(
        mut self,
        gates: &mut impl Gates<Wires = Wires>,
        other: &Word<Wires>,
        bits: u32,
    ) -> Word<Wires> {
        let (mask, top) = (low_bits(bits), bits - 1);
        self.flip(gates, mask);
        let (mut less, mut differ) = (self.spread(gates, top, 1), self.spread(gates, top, 1));
        differ.xor_bit(gates, other, top, 1);
        self.add_within(gates, other, mask);
        // An adder drops its last carry, which is `a ^ ((a ^ b) & (sum ^ b))` on the top bits.
        let mut carried = self.spread(gates, top, 1);
        carried.xor_bit(gates, other, top, 1);
        carried.and(gates, differ);
        less.xor(gates, &carried);
        less
    }

    /// The word `yes`, which has one bit, if this word is zero, and otherwise zero.
    ///
    /// Adds the lowest inverted bit to the others: the carry gets through only if all are set. That
    /// has as many rows as a tree of ANDs, and is one batch of hashes.
    pub(super) fn test_zero(
        mut self,
        gates: &mut impl Gates<Wires = Wires>,
        yes: u64,
    ) -> Word<Wires> {
        if self.known.ones != 0 {
            return Word::constant(gates, 0);
        }
        let Some(bits) = hull(self.known.possible) else {
            return Word::constant(gates, yes);
        };
        self.flip(gates, bit_mask(bits.clone()));
        let lowest = self.spread(gates, bits.start, 1 << bits.start);
        self.mask(gates, !(1 << bits.start));
        let mut sum = self.shifted(gates, -1);
        sum.add(gates, &lowest);
        sum.spread(gates, bits.end - 1, yes)
    }
}
