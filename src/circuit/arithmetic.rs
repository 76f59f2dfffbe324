//! Addition, subtraction and multiplication.

use super::bits::{hull, set_bits};
use super::{Gates, KnownBits, Word};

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

    /// `a - b = !(!a + b)`, within the low bits `mask`.
    pub(super) fn subtract(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        other: &Word<Wires>,
        mask: u64,
    ) {
        self.flip(gates, mask);
        self.add_within(gates, other, mask);
        self.flip(gates, mask);
    }

    /// Negates the word within the low bits `mask` if `condition` has them all, and leaves it if
    /// that is all zeros.
    pub(super) fn negate_if(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        condition: &Word<Wires>,
        mask: u64,
    ) {
        self.add_within(gates, condition, mask);
        self.xor(gates, condition);
    }

    /// Long multiplication of the n low bits `mask`: n² - n + 1 rows when nothing is known. The
    /// wires above those are left with labels that mean nothing.
    pub(super) fn product(
        &self,
        gates: &mut impl Gates<Wires = Wires>,
        other: &Word<Wires>,
        mask: u64,
    ) -> Word<Wires> {
        match (self.known.constant(), other.known.constant()) {
            (_, Some(factor)) => return self.times_constant(gates, factor, mask),
            (Some(factor), _) => return other.times_constant(gates, factor, mask),
            (None, None) => {}
        }
        let mut product = Word::constant(gates, 0);
        for bit in set_bits(other.known.possible) {
            product.add_product(gates, [self, other], bit, mask);
        }
        product
    }

    /// Adds `source << bit` if that bit of `selector` is set.
    #[inline]
    fn add_product(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        [source, selector]: [&Word<Wires>; 2],
        bit: u32,
        mask: u64,
    ) {
        let possible = source.known.possible << bit & mask;
        let sum = self.known.sum(KnownBits { ones: 0, possible }, mask);
        if let (None, Some(ands), (known, Some(carries))) =
            (selector.known.bit(bit), hull(possible), sum)
        {
            let operands = [&source.wires, &selector.wires];
            gates.add_product(&mut self.wires, operands, bit, [ands, carries]);
            self.known = known;
        } else {
            let mut partial = source.shifted_within(gates, bit, mask);
            partial.and_bit(gates, selector, bit);
            self.add_within(gates, &partial, mask);
        }
    }

    /// An adder for each non-zero digit but the first.
    fn times_constant(
        &self,
        gates: &mut impl Gates<Wires = Wires>,
        factor: u64,
        mask: u64,
    ) -> Word<Wires> {
        let (positive, negative) = signed_digits(factor, mask);
        let mut product = Word::constant(gates, 0);
        for bit in set_bits(positive) {
            let partial = self.shifted_within(gates, bit, mask);
            product.add_within(gates, &partial, mask);
        }
        for bit in set_bits(negative) {
            let partial = self.shifted_within(gates, bit, mask);
            product.subtract(gates, &partial, mask);
        }
        product
    }

    #[inline]
    fn shifted_within(
        &self,
        gates: &mut impl Gates<Wires = Wires>,
        by: u32,
        mask: u64,
    ) -> Word<Wires> {
        let mut shifted = self.shifted(gates, by as i32);
        shifted.mask(gates, mask);
        shifted
    }
}

/// `factor` as `positive - negative`: its non-adjacent form if that has fewer digits than binary.
fn signed_digits(factor: u64, mask: u64) -> (u64, u64) {
    let (once, thrice) = (u128::from(factor), 3 * u128::from(factor));
    let digits = |bits: u128| (bits >> 1) as u64 & mask;
    let (positive, negative) = (digits(thrice & !once), digits(once & !thrice));
    if (positive | negative).count_ones() < factor.count_ones() {
        (positive, negative)
    } else {
        (factor, 0)
    }
}
