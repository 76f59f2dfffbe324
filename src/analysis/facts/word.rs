//! Known bits and an interval, each kept as narrow as the other allows.

use super::Interval;
use crate::circuit::bits::{and_below, length, low_bits};
use crate::circuit::{KnownBits, Shape};
use crate::machine::{Type, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    pub known: KnownBits,
    /// The interval of its signed value, in half the room.
    min: i64,
    max: i64,
    stride: u32,
}

impl Facts {
    #[inline]
    pub const fn exactly(width: Width, word: u64) -> Facts {
        let value = width.signed(word);
        Facts { known: KnownBits::exactly(word), min: value, max: value, stride: 0 }
    }

    /// The facts of any word that a cell of this type may hold.
    #[inline]
    pub fn of_type(width: Width, ty: Option<Type>) -> Facts {
        let (known, interval) = match ty {
            Some(ty) if !ty.signed && u32::from(ty.bits) < width.bits() => {
                (KnownBits::except(0, ty.mask()), Interval::between(0, ty.mask().into()))
            }
            _ => {
                let bits = ty.map_or(width.bits(), |ty| ty.bits.into());
                (KnownBits::nothing(width), Interval::signed(bits))
            }
        };
        Facts::holding(known, interval)
    }

    /// The facts of any word that has this shape.
    pub fn of_shape(width: Width, shape: Shape) -> Facts {
        let bits = if shape.signed { shape.top() } else { width.bits() };
        Facts::new(width, shape.known(width), Interval::signed(bits)).expect("a shape has a word")
    }

    /// The facts of a word that has the bits `known` and a signed value in `interval`. `None` if none does.
    #[inline]
    pub fn new(width: Width, known: KnownBits, interval: Interval) -> Option<Facts> {
        let interval = interval.meet(Facts::signed_bounds(width, known))?;
        let [least, greatest] = [interval.min, interval.max].map(|it| it as u64 & width.mask());
        let shared = KnownBits::except(least, and_below(least ^ greatest));
        let (ones, possible) = (known.ones | shared.ones, known.possible & shared.possible);
        (ones & !possible == 0).then(|| match ones == possible {
            true => Facts::exactly(width, ones),
            false => Facts::holding(KnownBits { ones, possible }, interval),
        })
    }

    #[inline]
    fn holding(known: KnownBits, Interval { min, max, stride }: Interval) -> Facts {
        Facts { known, min: min as i64, max: max as i64, stride }
    }

    #[inline]
    fn signed_bounds(width: Width, known: KnownBits) -> Interval {
        let unknown_sign = known.unknown() & width.sign_bit();
        let [min, max] = [known.ones | unknown_sign, known.possible & !unknown_sign]
            .map(|word| width.signed(word).into());
        let stride = if min == max { 0 } else { 1 << known.unknown().trailing_zeros().min(31) };
        Interval { min, max, stride }
    }

    #[inline]
    pub fn constant(&self) -> Option<u64> {
        (self.stride == 0).then_some(self.known.ones)
    }

    #[inline]
    pub fn signed(&self) -> Interval {
        Interval { min: self.min.into(), max: self.max.into(), stride: self.stride }
    }

    #[inline]
    pub fn unsigned(&self, width: Width) -> Interval {
        match (self.min < 0, self.max < 0) {
            (false, _) => self.signed(),
            (true, true) => self.signed() + Interval::exactly(1 << width.bits()),
            (true, false) => Interval::between(self.known.ones.into(), self.known.possible.into()),
        }
    }

    #[inline]
    pub fn is_never_negative(&self) -> bool {
        self.min >= 0
    }

    /// The fewest bits that hold its value as two's complement.
    #[inline]
    pub fn signed_bits(&self) -> u32 {
        length((self.min ^ self.min >> 63 | self.max ^ self.max >> 63) as u64) + 1
    }

    pub fn allows(&self, width: Width, word: u64) -> bool {
        word & self.known.possible | self.known.ones == word
            && self.signed().holds(width.signed(word).into())
    }

    /// These facts, given that the word's signed value is in `interval` too.
    #[inline]
    pub fn within(&self, width: Width, interval: Interval) -> Option<Facts> {
        Facts::new(width, self.known, self.signed().meet(interval)?)
    }

    /// These facts, given that the word has every bit of `ones` and none outside `possible`.
    #[inline]
    pub fn with_bits(&self, width: Width, ones: u64, possible: u64) -> Option<Facts> {
        let (ones, possible) = (self.known.ones | ones, self.known.possible & possible);
        let known = (ones & !possible == 0).then_some(KnownBits { ones, possible })?;
        Facts::new(width, known, self.signed())
    }

    /// Whether a cell of type `ty` can hold each word that they allow.
    #[inline]
    pub fn fit(&self, ty: Type) -> bool {
        match ty.signed {
            true => self.signed_bits() <= ty.bits.into(),
            false => self.known.possible & !ty.mask() == 0,
        }
    }

    /// The facts of a word that both describe.
    #[inline]
    pub fn meet(&self, width: Width, other: &Facts) -> Option<Facts> {
        let (ones, possible) =
            (self.known.ones | other.known.ones, self.known.possible & other.known.possible);
        let known = (ones & !possible == 0).then_some(KnownBits { ones, possible })?;
        Facts::new(width, known, self.signed().meet(other.signed())?)
    }

    /// The facts of a word that either describes.
    #[inline]
    pub fn join(&self, other: &Facts) -> Facts {
        let (ones, possible) =
            (self.known.ones & other.known.ones, self.known.possible | other.known.possible);
        Facts::holding(KnownBits { ones, possible }, self.signed().join(other.signed()))
    }

    #[inline]
    pub fn shape(&self, width: Width) -> Shape {
        let (known, bits) = (self.known, self.signed_bits());
        if self.min >= 0 || self.max < 0 || bits == width.bits() {
            return Shape { unknown: known.unknown(), ones: known.ones, signed: false };
        }
        let below_sign = low_bits(bits - 1);
        let unknown = known.unknown() & below_sign | 1 << (bits - 1);
        Shape { unknown, ones: known.ones & below_sign, signed: true }
    }
}

impl Interval {
    /// Holds the signed value of every word that has `shape`.
    pub fn of_shape(width: Width, shape: Shape) -> Interval {
        let all = Interval::signed(shape.signed_bits(width));
        Facts::new(width, shape.known(width), all).map_or(all, |facts| facts.signed())
    }
}
