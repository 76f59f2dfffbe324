//! Barrel shifters: a multiplexer for each unknown bit of the count, and so none for a constant.

use super::bits::low_bits;
use super::{Gates, Word};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Left = 1,
    Right = -1,
}

impl<Wires> Word<Wires> {
    pub(super) fn shift_by<G: Gates<Wires = Wires>>(
        &mut self,
        gates: &mut G,
        count: &Word<Wires>,
        direction: Direction,
    ) {
        self.barrel(gates, count, |word, gates, by| word.shifted(gates, direction as i32 * by));
    }

    /// A negative word is inverted before and after, so that ones come in from the left.
    pub(super) fn shift_signed_by(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        count: &Word<Wires>,
        signed_bits: u32,
    ) {
        let mask = gates.width().mask();
        let negative = self.sign(gates, mask);
        self.xor(gates, &negative);
        self.mask(gates, low_bits(signed_bits - 1));
        self.shift_by(gates, count, Direction::Right);
        self.xor(gates, &negative);
    }

    pub(super) fn rotate_by<G: Gates<Wires = Wires>>(
        &mut self,
        gates: &mut G,
        count: &Word<Wires>,
        direction: Direction,
    ) {
        let (bits, sign) = (gates.width().bits() as i32, direction as i32);
        self.barrel(gates, count, |word, gates: &mut G, by| {
            let mut rotated = word.shifted(gates, sign * by);
            if by != 0 {
                let around = word.shifted(gates, sign * (by - bits));
                rotated.xor(gates, &around);
            }
            rotated
        });
    }

    fn barrel<G: Gates<Wires = Wires>>(
        &mut self,
        gates: &mut G,
        count: &Word<Wires>,
        moved: impl Fn(&Word<Wires>, &mut G, i32) -> Word<Wires>,
    ) {
        let stages = gates.width().bits().ilog2();
        *self = moved(self, gates, (count.known.ones & low_bits(stages)) as i32);
        for stage in (0..stages).filter(|&stage| count.known.bit(stage).is_none()) {
            let moved = moved(self, gates, 1 << stage);
            self.replace_if(gates, count, stage, moved);
        }
    }
}
