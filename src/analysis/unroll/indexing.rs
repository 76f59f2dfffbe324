//! From indices to the elements that they can reach: a range check for each dimension, and then
//! one word that tells those elements apart.

use smallvec::SmallVec;

use super::cell::Cell;
use super::checks::Condition;
use super::inference::Inference;
use super::path::{Cut, PathState};
use super::selection::{Digit, Positions};
use super::unroller::Unroller;
use super::wide::Summand;
use crate::analysis::facts::{Cases, Interval, in_any};
use crate::analysis::ir::SourceId;
use crate::circuit::KnownBits;
use crate::circuit::Primitive::{LessU, Sub};
use crate::circuit::bits::length;
use crate::isa::{Address, Choice, Comparison, Dimension};
use crate::machine::Status;

pub const OUT_OF_RANGE: Cut = Cut::Trap(Status::IndexOutOfRange);

/// An index is followed back through this many operations in search of its cases.
const OPERATIONS_IN_INDEX: u32 = 8;

pub enum Reach {
    One(Address),
    Several(Box<Several>),
}

pub struct Several {
    pub index: SourceId,
    pub positions: Positions,
}

type Sum = SmallVec<[Summand; 2]>;

/// An index that the input has a say in: a sum that is known to be in `values`, and adds `step`
/// words to the address for each 1 that it is above the least of them.
struct Axis {
    sum: Sum,
    values: Interval,
    step: i128,
    /// If there are any, the sum is in one of these.
    cases: Vec<Interval>,
}

impl Unroller<'_> {
    pub(super) fn reach(&mut self, path: &mut PathState, choice: Choice<'_>) -> Result<Reach, Cut> {
        let (mut first, mut axes) = (choice.base, SmallVec::<[Axis; 2]>::new());
        for dimension in choice.dimensions() {
            let (least, axis) = self.axis(path, dimension)?;
            first = first + least * dimension.stride;
            axes.extend(axis);
        }
        if axes.is_empty() {
            return Ok(Reach::One(first));
        }

        // The axes are the digits of one position, the last one lowest.
        let (mut sum, mut positions, mut weight) = (Sum::new(), Interval::exactly(0), 1);
        for axis in axes.iter().rev() {
            sum.extend(axis.sum.iter().map(|it| Summand { factor: it.factor * weight, ..*it }));
            positions = positions + axis.values * Interval::exactly(weight);
            weight *= axis.values.span() as i128 + 1;
        }
        let (index, known) = if positions.span() <= self.setting.width.mask().into() {
            let word = self.wrapping_sum(path, &sum);
            (self.source(&word), word.facts.known)
        } else {
            (self.wide_index(path, &sum, length(positions.span() as u64)), KnownBits::except(0, !0))
        };
        let digit =
            |axis: &Axis| Digit { radix: axis.values.span() as u32 + 1, step: axis.step as i64 };
        let digits = axes.iter().map(digit).collect();
        let cases = if axes.len() == 1 { axes.swap_remove(0).cases } else { Vec::new() };
        let positions = Positions { first, digits, values: positions, known, cases };
        Ok(Reach::Several(Box::new(Several { index, positions })))
    }

    /// Checks one index. Returns its value where its axis starts, and that axis if it may vary.
    fn axis(
        &mut self,
        path: &mut PathState,
        dimension: Dimension<'_>,
    ) -> Result<(u32, Option<Axis>), Cut> {
        let (width, mut offset, mut sum) =
            (self.setting.width, i128::from(dimension.offset), Sum::new());
        let mut cases = Cases::new();
        for term in dimension.terms() {
            let mut word = self.load(path, term.source)?;
            let own_cases = self.cases(path, word, OPERATIONS_IN_INDEX);
            let facts = in_any(own_cases.iter().copied()).unwrap_or(word.facts);
            word = word.narrowed(width, &Cell { facts, ..word });
            let values =
                if term.is_unsigned { word.facts.unsigned(width) } else { word.facts.signed() };
            match i128::from(term.coefficient) {
                factor if factor == 0 || values.span() == 0 => offset += factor * values.min,
                factor => {
                    sum.push(Summand { word, values, factor });
                    cases = own_cases;
                }
            }
        }
        let last = i128::from(dimension.length) - 1;
        if sum.is_empty() {
            return (0..=last)
                .contains(&offset)
                .then_some((offset as u32, None))
                .ok_or(OUT_OF_RANGE);
        }
        // A lone word needs no multiplying: the bounds are divided instead.
        let scale = match &mut sum[..] {
            [only] => std::mem::replace(&mut only.factor, 1),
            _ => 1,
        };
        let [low, high] =
            if scale < 0 { [offset - last, offset] } else { [-offset, last - offset] };
        let (low, high) = (-(-low).div_euclid(scale.abs()), high.div_euclid(scale.abs()));
        let all = Summand::values_of(&sum);
        let values = all.clamp(low, high).ok_or(OUT_OF_RANGE)?;
        if values != all {
            self.check_range(path, &mut sum, all, values)?;
        }
        // Cases are of signed values, and of one word.
        let has_cases = cases.len() > 1 && sum.len() == 1 && sum[0].word.facts.is_never_negative();
        let cases = cases.iter().filter(|_| has_cases).map(|case| case.signed()).collect();
        let axis = Axis { sum, values, step: scale * i128::from(dimension.stride), cases };
        Ok(((offset + scale * values.min) as u32, (values.span() > 0).then_some(axis)))
    }

    /// Traps unless `sum`, which is in `all`, is in `valid`.
    fn check_range(
        &mut self,
        path: &mut PathState,
        sum: &mut Sum,
        all: Interval,
        valid: Interval,
    ) -> Result<(), Cut> {
        const TRAP: Status = Status::IndexOutOfRange;
        let width = self.setting.width;
        if all.span() > width.mask().into() {
            let is_outside = self.is_outside(path, sum, valid);
            return self.require(path, is_outside, false, TRAP);
        }
        let word = self.wrapping_sum(path, sum);
        let [least, greatest] = [valid.min, valid.max].map(|bound| self.constant(bound as u64));
        let failed = if all.fits(width) && valid.max == all.max {
            self.compare(path, Comparison::Lt, word, least)
        } else if all.fits(width) && valid.min == all.min && all.min != 0 {
            self.compare(path, Comparison::Gt, word, greatest)
        } else {
            let position = self.binary(path, Sub, word, least);
            let is_inside = self.by(path, LessU, position, valid.span() as u64 + 1);
            Condition::that(is_inside, false)
        };
        self.check(path, failed, TRAP)?;
        let facts = word.facts.within(width, valid.wrapped(width)).ok_or(OUT_OF_RANGE)?;
        let mut inference = Inference::new(self, path);
        inference.narrow(word, &facts).ok_or(OUT_OF_RANGE)?;
        inference.finish().into_iter().for_each(|word| self.learn(path, word));
        if let [only] = &mut sum[..] {
            (only.word.facts, only.values) = (facts, valid);
        }
        Ok(())
    }
}
