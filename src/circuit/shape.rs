//! Which of a word's bits need wires.

use super::KnownBits;
use super::bits::{and_below, length, low_bits};
use crate::machine::Width;

/// The facts that a step's rows depend on. The evaluator cannot work them out, so steps carry them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The bits that need wires.
    pub unknown: u64,
    /// Those of the others that are set.
    pub ones: u64,
    /// Whether the bits above the highest unknown one repeat it. There is then at least one such.
    pub signed: bool,
}

impl Shape {
    #[inline]
    pub const fn exactly(word: u64) -> Shape {
        Shape { unknown: 0, ones: word, signed: false }
    }

    #[inline]
    pub const fn whole(width: Width) -> Shape {
        Shape::unsigned(width.bits())
    }

    #[inline]
    pub const fn unsigned(bits: u32) -> Shape {
        Shape { unknown: low_bits(bits), ones: 0, signed: false }
    }

    #[inline]
    pub fn constant(self) -> Option<u64> {
        (self.unknown == 0).then_some(self.ones)
    }

    /// The number of bits up to the highest unknown one.
    #[inline]
    pub fn top(self) -> u32 {
        length(self.unknown)
    }

    #[inline]
    pub fn sign_copies(self, width: Width) -> u64 {
        if self.signed { width.mask() & !and_below(self.unknown) } else { 0 }
    }

    #[inline]
    pub fn known(self, width: Width) -> KnownBits {
        KnownBits::except(self.ones, self.unknown | self.sign_copies(width))
    }

    /// The wires that the bits in `wanted` come from.
    #[inline]
    pub fn needed(self, wanted: u64) -> u64 {
        let wants_a_copy = self.signed && wanted >> self.top() != 0;
        self.unknown & wanted | if wants_a_copy { 1 << (self.top() - 1) } else { 0 }
    }

    /// The shape of a word that agrees with this one on `wanted`, and has as few wires as it can.
    #[inline]
    pub fn only(self, wanted: u64) -> Shape {
        let signed = self.signed && wanted >> self.top() != 0;
        Shape { unknown: self.needed(wanted), ones: self.ones & wanted, signed }
    }

    /// With a wire for every bit below the highest unknown one, which is shorter to write down.
    #[inline]
    pub fn without_gaps(self) -> Shape {
        let unknown = and_below(self.unknown);
        Shape { unknown, ones: self.ones & !unknown, ..self }
    }

    /// The word that has this shape, and the unknown bits of `word`.
    #[inline]
    pub fn impose(self, width: Width, word: u64) -> u64 {
        let negative = self.signed && word >> (self.top() - 1) & 1 == 1;
        word & self.unknown | self.ones | if negative { self.sign_copies(width) } else { 0 }
    }

    /// The fewest bits that hold each such word as two's complement.
    #[inline]
    pub fn signed_bits(self, width: Width) -> u32 {
        let known = self.known(width);
        match known.bit(width.bits() - 1) {
            Some(false) => length(known.possible) + 1,
            Some(true) => length(!known.ones & width.mask()) + 1,
            None => self.top(),
        }
    }

    /// The fewest bits that hold each such word, and whether the highest of them is a sign.
    #[inline]
    pub fn as_number(self, width: Width) -> (u32, bool) {
        let signed = self.known(width).possible & width.sign_bit() != 0;
        (self.signed_bits(width) - u32::from(!signed), signed)
    }
}
