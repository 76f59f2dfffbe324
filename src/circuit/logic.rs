//! AND, OR, selection, shifts by a word, and the test for zero.

use super::known::hull;
use super::{Gates, KnownBits, Word};
use crate::machine::bit_mask;

impl<Wires> Word<Wires> {
    /// A row for each bit that is unknown on both sides.
    pub(super) fn and(&mut self, gates: &mut impl Gates<Wires = Wires>, mut other: Word<Wires>) {
        let mut unknown = self.known.unknown() & other.known.unknown();
        while unknown != 0 {
            let start = unknown.trailing_zeros();
            let run = start..start + (unknown >> start).trailing_ones();
            unknown &= !bit_mask(run.clone());
            gates.and(&mut self.wires, &other.wires, run);
        }
        // Where `self` is known to be 1, the result is `other`.
        let from_other = self.known.ones;
        self.mask(gates, other.known.possible & !from_other);
        if from_other != 0 {
            other.mask(gates, from_other);
            self.xor(gates, &other);
        }
    }

    pub(super) fn or(&mut self, gates: &mut impl Gates<Wires = Wires>, mut other: Word<Wires>) {
        self.not(gates);
        other.not(gates);
        self.and(gates, other);
        self.not(gates);
    }

    /// Zeroes the word unless one bit of `source` is set.
    #[inline]
    pub(super) fn and_bit(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        source: &Word<Wires>,
        bit: u32,
    ) {
        match (source.known.bit(bit), hull(self.known.possible)) {
            (Some(true), _) | (_, None) => {}
            (Some(false), _) => self.mask(gates, 0),
            (None, Some(run)) => {
                gates.and_bit(&mut self.wires, &source.wires, bit, run);
                self.known.ones = 0;
            }
        }
    }

    /// The multiplexer: `self = other` if one bit of `selector` is set.
    pub(super) fn replace_if(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        selector: &Word<Wires>,
        bit: u32,
        mut other: Word<Wires>,
    ) {
        match selector.known.bit(bit) {
            Some(false) => {}
            Some(true) => *self = other,
            None => {
                let either = KnownBits {
                    ones: self.known.ones & other.known.ones,
                    possible: self.known.possible | other.known.possible,
                };
                other.xor(gates, self);
                other.and_bit(gates, selector, bit);
                self.xor(gates, &other);
                self.known = either;
            }
        }
    }

    /// A barrel shifter: left if `direction` is 1, right if it is -1.
    pub(super) fn shift_by(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        count: &Word<Wires>,
        direction: i32,
    ) {
        let stages = gates.width().bits().ilog2();
        let known = (count.known.ones & bit_mask(0..stages)) as i32;
        *self = self.shifted(gates, direction * known);
        for stage in (0..stages).filter(|&stage| count.known.bit(stage).is_none()) {
            let shifted = self.shifted(gates, direction << stage);
            self.replace_if(gates, count, stage, shifted);
        }
    }

    /// Adds the lowest inverted bit to the others: the carry gets through only if all are set. That
    /// has as many rows as a tree of ANDs, and is one batch of hashes.
    pub(super) fn test_zero(mut self, gates: &mut impl Gates<Wires = Wires>) -> Word<Wires> {
        let sign = gates.width().sign_bit();
        if self.known.ones != 0 {
            return Word::constant(gates, 0);
        }
        let Some(bits) = hull(self.known.possible) else {
            return Word::constant(gates, sign);
        };
        self.flip(gates, bit_mask(bits.clone()));
        let lowest = self.spread(gates, bits.start, 1 << bits.start);
        self.mask(gates, !(1 << bits.start));
        let mut sum = self.shifted(gates, -1);
        sum.add(gates, &lowest);
        sum.spread(gates, bits.end - 1, sign)
    }
}
