//! Addition, subtraction and multiplication.

use super::known::hull;
use super::{Gates, KnownBits, Word};
use crate::machine::Width;

impl<Wires> Word<Wires> {
    /// W - 1 rows, less those whose carry is known to be zero.
    #[inline]
    pub(super) fn add(&mut self, gates: &mut impl Gates<Wires = Wires>, other: &Word<Wires>) {
        let mask = gates.width().mask();
        self.add_within(gates, other, mask);
    }

    /// Adds two words that lie within the low bits `mask`, and drops the carry out of those.
    #[inline]
    pub(super) fn add_within(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        other: &Word<Wires>,
        mask: u64,
    ) {
        let carries = |left: u64, right: u64| (left.wrapping_add(right) ^ left ^ right) & mask;
        // More bits in never means fewer carries, so the two extremes bound them all.
        let certain = carries(self.known.ones, other.known.ones);
        let possible = carries(self.known.possible, other.known.possible);
        let unknown = self.known.unknown() | other.known.unknown() | (possible ^ certain);
        self.known = KnownBits::except(self.known.ones ^ other.known.ones ^ certain, unknown);
        match (self.known.constant(), hull(possible >> 1)) {
            (Some(sum), _) => *self = Word::constant(gates, sum),
            (None, Some(run)) => gates.add(&mut self.wires, &other.wires, run),
            (None, None) => gates.xor(&mut self.wires, &other.wires),
        }
    }

    /// `a - b = !(!a + b)`.
    pub(super) fn subtract(&mut self, gates: &mut impl Gates<Wires = Wires>, other: &Word<Wires>) {
        self.not(gates);
        self.add(gates, other);
        self.not(gates);
    }

    /// Negates the word if `condition` is all ones, and leaves it if that is all zeros.
    pub(super) fn negate_if(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        condition: &Word<Wires>,
    ) {
        self.add(gates, condition);
        self.xor(gates, condition);
    }

    /// Long multiplication: W² - W + 1 rows when nothing is known.
    pub(super) fn product(
        &self,
        gates: &mut impl Gates<Wires = Wires>,
        other: &Word<Wires>,
    ) -> Word<Wires> {
        match (self.known.constant(), other.known.constant()) {
            (_, Some(factor)) => return self.times_constant(gates, factor),
            (Some(factor), _) => return other.times_constant(gates, factor),
            (None, None) => {}
        }
        let mut product = Word::constant(gates, 0);
        for bit in set_bits(other.known.possible) {
            let mut partial = self.shifted(gates, bit as i32);
            partial.and_bit(gates, other, bit);
            product.add(gates, &partial);
        }
        product
    }

    /// An adder for each non-zero digit but the first.
    fn times_constant(&self, gates: &mut impl Gates<Wires = Wires>, factor: u64) -> Word<Wires> {
        let (positive, negative) = signed_digits(gates.width(), factor);
        let mut product = Word::constant(gates, 0);
        for bit in set_bits(positive) {
            let partial = self.shifted(gates, bit as i32);
            product.add(gates, &partial);
        }
        for bit in set_bits(negative) {
            let partial = self.shifted(gates, bit as i32);
            product.subtract(gates, &partial);
        }
        product
    }
}

fn set_bits(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(bit)
    })
}

/// `factor` as `positive - negative`: its non-adjacent form if that has fewer digits than binary.
fn signed_digits(width: Width, factor: u64) -> (u64, u64) {
    let (once, thrice) = (u128::from(factor), 3 * u128::from(factor));
    let digits = |bits: u128| (bits >> 1) as u64 & width.mask();
    let (positive, negative) = (digits(thrice & !once), digits(once & !thrice));
    if (positive | negative).count_ones() < factor.count_ones() {
        (positive, negative)
    } else {
        (factor, 0)
    }
}
