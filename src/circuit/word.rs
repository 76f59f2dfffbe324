//! A word of wires with its known bits, and the operations that have no rows.

use super::{Gates, KnownBits, Shape};

/// Known bits decide which gates a circuit needs. Their wires still carry valid labels, so a gate
/// may take one in without a special case.
pub struct Word<Wires> {
    pub wires: Wires,
    pub known: KnownBits,
}

impl<Wires> Word<Wires> {
    /// Keeps the wires that `shape` leaves unknown, and makes the others from the shape. Those
    /// outside `kept` become zeros.
    #[inline]
    pub fn shaped(
        gates: &mut impl Gates<Wires = Wires>,
        mut wires: Wires,
        shape: Shape,
        kept: u64,
    ) -> Word<Wires> {
        let (width, known) = (gates.width(), shape.known(gates.width()));
        let (needed, copies) = (shape.needed(kept), shape.sign_copies(width) & kept);
        if needed != width.mask() {
            gates.clear(&mut wires, !needed);
        }
        if copies != 0 {
            gates.copy_up(&mut wires, shape.top() - 1, copies);
        }
        if needed & !kept != 0 {
            gates.clear(&mut wires, !kept);
        }
        if known.ones & kept != 0 {
            gates.flip(&mut wires, known.ones & kept);
        }
        Word {
            wires,
            known: KnownBits { ones: known.ones & kept, possible: known.possible & kept },
        }
    }

    pub fn constant(gates: &mut impl Gates<Wires = Wires>, word: u64) -> Word<Wires> {
        let mut constant = Word { wires: gates.zeros(), known: KnownBits::exactly(0) };
        constant.flip(gates, word);
        constant
    }

    pub fn copy(&self, gates: &mut impl Gates<Wires = Wires>) -> Word<Wires> {
        self.shifted(gates, 0)
    }

    /// `self << by`, or `self >> -by`, by less than W.
    #[inline]
    pub(super) fn shifted(&self, gates: &mut impl Gates<Wires = Wires>, by: i32) -> Word<Wires> {
        let known = self.known.shifted(gates.width(), by);
        Word { wires: gates.shifted(&self.wires, by), known }
    }

    #[inline]
    pub(super) fn xor(&mut self, gates: &mut impl Gates<Wires = Wires>, other: &Word<Wires>) {
        gates.xor(&mut self.wires, &other.wires);
        let unknown = self.known.unknown() | other.known.unknown();
        self.known = KnownBits::except(self.known.ones ^ other.known.ones, unknown);
    }

    /// XORs one bit of `source` into each of `bits`.
    #[inline]
    pub(super) fn xor_bit(
        &mut self,
        gates: &mut impl Gates<Wires = Wires>,
        source: &Word<Wires>,
        bit: u32,
        bits: u64,
    ) {
        match source.known.bit(bit) {
            Some(false) => {}
            Some(true) => self.flip(gates, bits),
            None => {
                gates.xor_bit(&mut self.wires, &source.wires, bit, bits);
                self.known = KnownBits::except(self.known.ones, self.known.unknown() | bits);
            }
        }
    }

    /// A word that has one bit of `self` in each of `bits`, and zeros elsewhere.
    pub(super) fn spread(
        &self,
        gates: &mut impl Gates<Wires = Wires>,
        bit: u32,
        bits: u64,
    ) -> Word<Wires> {
        let mut spread = Word::constant(gates, 0);
        spread.xor_bit(gates, self, bit, bits);
        spread
    }

    #[inline]
    pub(super) fn flip(&mut self, gates: &mut impl Gates<Wires = Wires>, bits: u64) {
        if bits != 0 {
            gates.flip(&mut self.wires, bits);
            self.known = KnownBits::except(self.known.ones ^ bits, self.known.unknown());
        }
    }

    pub(super) fn not(&mut self, gates: &mut impl Gates<Wires = Wires>) {
        let mask = gates.width().mask();
        self.flip(gates, mask);
    }

    /// `self &= bits`.
    #[inline]
    pub(super) fn mask(&mut self, gates: &mut impl Gates<Wires = Wires>, bits: u64) {
        if self.known.possible & !bits != 0 {
            gates.clear(&mut self.wires, !bits);
            self.known =
                KnownBits { ones: self.known.ones & bits, possible: self.known.possible & bits };
        }
    }
}
