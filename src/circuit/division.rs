//! Division: signed toward zero, and unsigned.

use super::{Gates, KnownBits, Word};
use crate::machine::{Width, bit_mask};

/// Non-restoring division of two magnitudes, stopped before its last correction.
pub(super) struct Division<Wires> {
    pub quotient: Word<Wires>,
    /// The remainder, or the remainder less the divisor: a signed number of `bits` bits.
    remainder: Word<Wires>,
    /// Minus the divisor's magnitude, in `bits` bits.
    negated_divisor: Word<Wires>,
    bits: u32,
}

impl<Wires> Division<Wires> {
    pub fn corrected_remainder(self, gates: &mut impl Gates<Wires = Wires>) -> Word<Wires> {
        let Division { mut remainder, negated_divisor: mut correction, bits, .. } = self;
        correction.and_bit(gates, &remainder, bits - 1);
        // Corrected, it is not negative: its sign bit needs no carry.
        let magnitude = bit_mask(0..bits) >> 1;
        correction.mask(gates, magnitude);
        remainder.mask(gates, magnitude);
        remainder.subtract(gates, &correction, magnitude);
        remainder
    }
}

impl<Wires> Word<Wires> {
    pub(super) fn quotient(
        mut self,
        gates: &mut impl Gates<Wires = Wires>,
        divisor: &Word<Wires>,
    ) -> Word<Wires> {
        let width = gates.width();
        let mut negative = divisor.sign(gates, width.mask());
        let mut quotient = if let Some(power) = divisor.power_of_two(width) {
            // A shift rounds down, so a negative dividend is raised first.
            let bias = self.sign(gates, (1 << power) - 1);
            self.add(gates, &bias);
            let mut shifted = self.shifted(gates, -(power as i32));
            shifted.xor_bit(
                gates,
                &self,
                width.bits() - 1,
                width.mask() & !(width.mask() >> power),
            );
            shifted
        } else {
            negative.xor_bit(gates, &self, width.bits() - 1, width.mask());
            self.divide_magnitudes(gates, divisor).quotient
        };
        quotient.negate_if(gates, &negative, width.mask());
        quotient
    }

    pub(super) fn remainder(
        mut self,
        gates: &mut impl Gates<Wires = Wires>,
        divisor: &Word<Wires>,
    ) -> Word<Wires> {
        let width = gates.width();
        if let Some(power) = divisor.power_of_two(width) {
            let low_bits = (1 << power) - 1;
            let bias = self.sign(gates, low_bits);
            self.mask(gates, low_bits);
            self.add_within(gates, &bias, low_bits);
            self.subtract(gates, &bias, width.mask());
            return self;
        }
        let negative = self.sign(gates, width.mask());
        let mut remainder = self.divide_magnitudes(gates, divisor).corrected_remainder(gates);
        remainder.negate_if(gates, &negative, width.mask());
        remainder
    }

    /// A word with the sign of `self` in each of `bits`.
    pub(super) fn sign(&self, gates: &mut impl Gates<Wires = Wires>, bits: u64) -> Word<Wires> {
        let sign_bit = gates.width().bits() - 1;
        self.spread(gates, sign_bit, bits)
    }

    /// The k for which this is the constant 2^k or -2^k.
    fn power_of_two(&self, width: Width) -> Option<u32> {
        let magnitude = width.signed(self.known.constant()?).unsigned_abs();
        magnitude.is_power_of_two().then(|| magnitude.ilog2())
    }

    /// The bits that a signed remainder by this divisor needs.
    fn remainder_bits(&self, width: Width) -> u32 {
        let greatest = match self.known.constant() {
            Some(divisor) => width.signed(divisor).unsigned_abs(),
            None => self.known.possible,
        };
        (u64::BITS - greatest.leading_zeros() + 1).min(width.bits())
    }

    fn divide_magnitudes(
        mut self,
        gates: &mut impl Gates<Wires = Wires>,
        divisor: &Word<Wires>,
    ) -> Division<Wires> {
        let mask = gates.width().mask();
        let negative = self.sign(gates, mask);
        self.negate_if(gates, &negative, mask);
        self.divide_by_magnitude(gates, divisor)
    }

    /// Divides this word, unsigned, by the magnitude of `divisor`, with one adder for each of its
    /// bits. A negative remainder is not restored: the next step adds the divisor instead of
    /// subtracting it, which on these wires is only two free inversions.
    pub(super) fn divide_by_magnitude(
        self,
        gates: &mut impl Gates<Wires = Wires>,
        divisor: &Word<Wires>,
    ) -> Division<Wires> {
        let width = gates.width();
        let bits = divisor.remainder_bits(width);
        let (mask, sign_bit) = (bit_mask(0..bits), bits - 1);
        let mut positive = divisor.sign(gates, width.mask());
        positive.not(gates);
        let mut negated_divisor = divisor.copy(gates);
        negated_divisor.negate_if(gates, &positive, width.mask());
        negated_divisor.mask(gates, mask);

        let steps = u64::BITS - self.known.possible.leading_zeros();
        let mut quotient = Word::constant(gates, if steps == 0 { 0 } else { bit_mask(0..steps) });
        let mut remainder = Word::constant(gates, 0);
        for bit in (0..steps).rev() {
            remainder.division_step(gates, &self, bit, &negated_divisor, bits);
            quotient.xor_bit(gates, &remainder, sign_bit, 1 << bit);
        }
        Division { quotient, remainder, negated_divisor, bits }
    }

    /// Shifts one bit of `dividend` into this remainder of `bits` bits, and adds `addend`, or
    /// subtracts it if the remainder was negative.
    #[inline]
    fn division_step(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        dividend: &Word<Wires>,
        bit: u32,
        addend: &Word<Wires>,
        bits: u32,
    ) {
        let (mask, sign_bit) = (bit_mask(0..bits), bits - 1);
        let nothing = KnownBits::nothing(gates.width());
        if self.known == nothing
            && dividend.known.bit(bit).is_none()
            && let (_, Some(carries)) = nothing.sum(addend.known, mask)
        {
            let operands = [&dividend.wires, &addend.wires];
            return gates.division_step(&mut self.wires, operands, bit, carries);
        }
        let mut next = self.shifted(gates, 1);
        next.mask(gates, mask);
        next.xor_bit(gates, dividend, bit, 1);
        next.xor_bit(gates, self, sign_bit, mask);
        next.add_within(gates, addend, mask);
        next.xor_bit(gates, self, sign_bit, mask);
        *self = next;
    }
}
