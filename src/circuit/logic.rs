//! AND, OR and selection.

use super::bits::hull;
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
}
