//! Sums in an index, which do not wrap. One that may not fit a word is worked out in half words.

use super::cell::Cell;
use super::numbering::Expression;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::Interval;
use crate::analysis::ir::{Action, Source, SourceId};
use crate::circuit::Primitive::{Add, And, Or, Shr, Sub, Xor};
use crate::circuit::Shape;
use crate::circuit::bits::low_bits;

/// `factor` times the number in `word`, which is one of `values`.
#[derive(Clone, Copy)]
pub struct Summand {
    pub word: Cell,
    pub values: Interval,
    pub factor: i128,
}

impl Summand {
    pub fn values_of(sum: &[Summand]) -> Interval {
        let multiples = sum.iter().map(|it| it.values * Interval::exactly(it.factor));
        multiples.fold(Interval::exactly(0), |total, multiple| total + multiple)
    }
}

impl Unroller<'_> {
    /// The low W bits of `sum`.
    pub(super) fn wrapping_sum(&mut self, path: &PathState, sum: &[Summand]) -> Cell {
        sum.iter().fold(self.constant(0), |total, it| {
            let word = path.informed(self.setting.width, it.word);
            self.multiply_add(path, word, self.constant(it.factor as u64), total)
        })
    }

    /// 1 if `sum` is not in `valid`, and otherwise 0.
    pub(super) fn is_outside(
        &mut self,
        path: &PathState,
        sum: &[Summand],
        valid: Interval,
    ) -> Cell {
        let reaches_min = self.is_at_least(path, sum, valid.min);
        let is_below = self.by(path, Xor, reaches_min, 1);
        let is_above = self.is_at_least(path, sum, valid.max + 1);
        self.binary(path, Or, is_below, is_above)
    }

    /// `sum - bound + 2^n` is never negative if n is large enough, and its bit n is the answer.
    fn is_at_least(&mut self, path: &PathState, sum: &[Summand], bound: i128) -> Cell {
        let all = Summand::values_of(sum);
        if !(all.min + 1..=all.max).contains(&bound) {
            return self.constant((bound <= all.min).into());
        }
        let (top, half) = (all.span().ilog2() + 1, self.half_word());
        let limbs = self.limbs(path, sum, (1 << top) - bound, top + 1);
        let moved = self.by(path, Shr, limbs[(top / half) as usize], (top % half).into());
        self.by(path, And, moved, 1)
    }

    /// The low `bits` of `sum`, which are more than a word has.
    pub(super) fn wide_index(&mut self, path: &PathState, sum: &[Summand], bits: u32) -> SourceId {
        let (limbs, half) = (self.limbs(path, sum, 0, bits), self.half_word());
        let mut joined = self.source(&limbs[0]);
        for (below, limb) in (half..).step_by(half as usize).zip(&limbs[1..]) {
            let parts = [(joined, below as u8), (self.source(limb), half as u8)];
            let shape = self.setting.catalog.borrow_mut().shape_id(Shape::unsigned(below + half));
            let join = |unroller: &mut Self| unroller.define(path, Action::Join(parts), shape, 0);
            joined = Source::Value(self.numbered(path, Expression::Join(parts), join)).id();
        }
        joined
    }

    fn half_word(&self) -> u32 {
        self.setting.width.bits() / 2
    }

    /// At least the low `bits` of `sum + offset`, in half words, lowest first. A product of two
    /// half words, with two more added, just fits a word.
    fn limbs(&mut self, path: &PathState, sum: &[Summand], offset: i128, bits: u32) -> Vec<Cell> {
        let half = self.half_word();
        let limb =
            |number: i128, place: usize| (number >> (place as u32 * half)) as u64 & low_bits(half);
        let least = Summand::values_of(sum).min + offset;
        let places = 0..bits.div_ceil(half) as usize;
        let mut limbs = Vec::from_iter(places.map(|place| self.constant(limb(least, place))));
        for &Summand { word, values, factor } in sum {
            // How far the word is from the value that makes its summand least.
            let distance = match factor > 0 {
                true => self.by(path, Sub, word, values.min as u64),
                false => self.binary(path, Sub, self.constant(values.max as u64), word),
            };
            let halves = [
                self.by(path, And, distance, low_bits(half)),
                self.by(path, Shr, distance, half.into()),
            ];
            for (lowest, part) in halves.into_iter().enumerate() {
                let mut carry = self.constant(0);
                for (place, total) in limbs.iter_mut().skip(lowest).enumerate() {
                    let addend = self.binary(path, Add, *total, carry);
                    let factor = self.constant(limb(factor.abs(), place));
                    let both = self.multiply_add(path, part, factor, addend);
                    *total = self.by(path, And, both, low_bits(half));
                    carry = self.by(path, Shr, both, half.into());
                }
            }
        }
        limbs
    }
}
