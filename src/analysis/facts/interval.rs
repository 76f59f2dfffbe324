//! Sets of whole numbers at even steps. They do not wrap.

use std::ops::{Add, Mul, Neg, Sub};

use crate::machine::Width;

/// `min`, and every `stride`th number after it, up to `max`, which is one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub min: i128,
    pub max: i128,
    /// 0 for a single number.
    pub stride: u32,
}

#[inline]
fn common_divisor(mut left: u32, mut right: u32) -> u32 {
    while left > 1 && right != 0 {
        (left, right) = (right, left % right);
    }
    if left == 0 { right } else { left }
}

/// A stride that divides `distance`.
#[inline]
fn stride_for(distance: u128) -> u32 {
    u32::try_from(distance).unwrap_or(1 << distance.trailing_zeros().min(31))
}

impl Interval {
    #[inline]
    pub fn exactly(number: i128) -> Interval {
        Interval { min: number, max: number, stride: 0 }
    }

    #[inline]
    pub fn between(min: i128, max: i128) -> Interval {
        Interval { min, max, stride: u32::from(min != max) }
    }

    /// The numbers that fit `bits` as two's complement.
    #[inline]
    pub fn signed(bits: u32) -> Interval {
        Interval::between(-1 << (bits - 1), (1 << (bits - 1)) - 1)
    }

    #[inline]
    pub fn span(self) -> u128 {
        self.max.abs_diff(self.min)
    }

    #[inline]
    pub fn magnitude(self) -> i128 {
        self.max.max(-self.min)
    }

    /// How many numbers it holds.
    #[inline]
    pub fn count(self) -> u128 {
        if self.stride <= 1 { self.span() + 1 } else { self.span() / u128::from(self.stride) + 1 }
    }

    #[inline]
    pub fn holds(self, number: i128) -> bool {
        self.clamp(number, number).is_some()
    }

    /// Its numbers, ascending.
    pub fn numbers(self) -> impl Iterator<Item = i128> {
        (self.min..=self.max).step_by(self.stride.max(1) as usize)
    }

    /// Those of its numbers from `min` to `max`, if there are any.
    #[inline]
    pub fn clamp(self, min: i128, max: i128) -> Option<Interval> {
        let (mut min, mut max) = (min.max(self.min), max.min(self.max));
        if self.stride > 1 {
            let stride = i128::from(self.stride);
            min += (self.min - min).rem_euclid(stride);
            max -= (max - self.max).rem_euclid(stride);
        }
        let stride = if min == max { 0 } else { self.stride };
        (min <= max).then_some(Interval { min, max, stride })
    }

    /// Holds every number that both hold. `None` means that there is none.
    #[inline]
    pub fn meet(self, other: Interval) -> Option<Interval> {
        let (sparse, dense) =
            if self.stride < other.stride { (other, self) } else { (self, other) };
        sparse.clamp(dense.min, dense.max)
    }

    /// Holds every number that either holds.
    #[inline]
    pub fn join(self, other: Interval) -> Interval {
        let apart = stride_for(self.min.abs_diff(other.min));
        let stride = common_divisor(common_divisor(self.stride, other.stride), apart);
        Interval { min: self.min.min(other.min), max: self.max.max(other.max), stride }
    }

    /// What its numbers become in a signed word.
    #[inline]
    pub fn wrapped(self, width: Width) -> Interval {
        let (all, min) = (Interval::signed(width.bits()), width.signed(self.min as u64).into());
        let fits = self.span() <= all.max.abs_diff(min);
        if fits { Interval { min, max: min + self.span() as i128, ..self } } else { all }
    }

    #[inline]
    pub fn fits(self, width: Width) -> bool {
        let all = Interval::signed(width.bits());
        all.min <= self.min && self.max <= all.max
    }

    /// Each number divided by 2^`bits`, and rounded down.
    #[inline]
    pub fn shifted_right(self, bits: u32) -> Interval {
        let (min, max) = (self.min >> bits, self.max >> bits);
        match self.stride.trailing_zeros() >= bits && min != max {
            true => Interval { min, max, stride: self.stride >> bits },
            false => Interval::between(min, max),
        }
    }

    /// Holds the low `bits` of each of its numbers.
    #[inline]
    pub fn modulo(self, bits: u32) -> Interval {
        match self.min >> bits == self.max >> bits {
            true => self - Interval::exactly(self.min >> bits << bits),
            false => Interval::between(0, (1 << bits) - 1),
        }
    }

    /// Holds those of its numbers that agree in their low `bits` with some number of `other`.
    pub fn congruent(self, other: Interval, bits: u32) -> Option<Interval> {
        // These multiples of the modulus move `other` onto the two ends.
        let first = -((other.max - self.min) >> bits) << bits;
        let last = (self.max - other.min) >> bits << bits;
        (first <= last).then(|| self.clamp(other.min + first, other.max + last))?
    }
}

impl Neg for Interval {
    type Output = Interval;

    #[inline]
    fn neg(self) -> Interval {
        Interval { min: -self.max, max: -self.min, ..self }
    }
}

impl Add for Interval {
    type Output = Interval;

    #[inline]
    fn add(self, other: Interval) -> Interval {
        let stride = common_divisor(self.stride, other.stride);
        Interval { min: self.min + other.min, max: self.max + other.max, stride }
    }
}

impl Sub for Interval {
    type Output = Interval;

    #[inline]
    fn sub(self, other: Interval) -> Interval {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Interval;

    /// The products must fit 128 bits, as those of two signed words do.
    #[inline]
    fn mul(self, other: Interval) -> Interval {
        let (varying, factor) = if self.stride == 0 { (other, self) } else { (self, other) };
        let (first, last) = (varying.min * factor.min, varying.max * factor.min);
        let (min, max) = (first.min(last), first.max(last));
        if factor.stride == 0 {
            let stride = stride_for(u128::from(varying.stride) * factor.min.unsigned_abs());
            return Interval { min, max, stride };
        }
        let (first, last) = (varying.min * factor.max, varying.max * factor.max);
        Interval::between(min.min(first).min(last), max.max(first).max(last))
    }
}
