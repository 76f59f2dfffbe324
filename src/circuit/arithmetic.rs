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
        let carries;
        (self.known, carries) = self.known.sum(other.known, mask);
        match (self.known.constant(), carries) {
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
            product.add_product(gates, self, other, bit);
        }
        product
    }

    /// Adds `source << bit` if that bit of `selector` is set.
    #[inline]
    fn add_product(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        source: &Word<Wires>,
        selector: &Word<Wires>,
        bit: u32,
    ) {
        let possible = gates.width().shift(source.known.possible, bit as i32);
        let sum = self.known.sum(KnownBits { ones: 0, possible }, gates.width().mask());
        if let (None, Some(ands), (known, Some(carries))) =
            (selector.known.bit(bit), hull(possible), sum)
        {
            let operands = [&source.wires, &selector.wires];
            gates.add_product(&mut self.wires, operands, bit, [ands, carries]);
            self.known = known;
        } else {
            let mut partial = source.shifted(gates, bit as i32);
            partial.and_bit(gates, selector, bit);
            self.add(gates, &partial);
        }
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
