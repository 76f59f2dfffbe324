//! From indices to the elements that they can reach: a range check for each dimension, and then
//! one word that tells those elements apart.

use smallvec::SmallVec;

use super::cell::Cell;
use super::jumps::Condition;
use super::path::{Cut, PathState};
use super::unroller::{Unroller, work};
use super::wide::Summand;
use crate::analysis::facts::Interval;
use crate::analysis::ir::SourceId;
use crate::circuit::KnownBits;
use crate::circuit::Primitive::{LessU, Sub};
use crate::circuit::bits::{gather, length, low_bits};
use crate::format::object::Selector;
use crate::isa::{Address, Choice, Comparison, Dimension};
use crate::machine::Status;

pub const OUT_OF_RANGE: Cut = Cut::Trap(Status::IndexOutOfRange);

pub enum Reach {
    One(Address),
    Several(Several),
}

pub struct Several {
    pub index: SourceId,
    pub selector: Selector,
    /// In the selector's order.
    pub addresses: Vec<Address>,
}

type Sum = SmallVec<[Summand; 2]>;

/// An index that the input has a say in: a sum that is known to be in `values`, and adds `step`
/// words to the address for each 1 that it is above the least of them.
struct Axis {
    sum: Sum,
    values: Interval,
    step: i128,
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
        let address = |position: i128| {
            let (mut address, mut rest) = (i64::from(first.0), (position - positions.min) as u32);
            for axis in axes[1..].iter().rev() {
                let radix = axis.values.span() as u32 + 1;
                (address, rest) =
                    (address + axis.step as i64 * i64::from(rest % radix), rest / radix);
            }
            Address((address + axes[0].step as i64 * i64::from(rest)) as u32)
        };

        let (index, known) = if positions.span() <= self.setting.width.mask().into() {
            let word = self.wrapping_sum(path, &sum);
            (self.source(&word), word.facts.known)
        } else {
            (self.wide_index(path, &sum, length(positions.span() as u64)), KnownBits::except(0, !0))
        };
        self.spend(work::ELEMENT * (positions.span() as u64 / u64::from(positions.stride)))?;
        let (selector, reached) = select(positions, known).ok_or(OUT_OF_RANGE)?;
        let addresses = Vec::from_iter(reached.into_iter().map(address));
        Ok(match addresses[..] {
            [only] => Reach::One(only),
            _ => Reach::Several(Several { index, selector, addresses }),
        })
    }

    /// Checks one index. Returns its value where its axis starts, and that axis if it may vary.
    fn axis(
        &mut self,
        path: &mut PathState,
        dimension: Dimension<'_>,
    ) -> Result<(u32, Option<Axis>), Cut> {
        let (width, mut offset, mut sum) =
            (self.setting.width, i128::from(dimension.offset), Sum::new());
        for term in dimension.terms() {
            let word = self.load(path, term.source)?;
            let values =
                if term.is_unsigned { word.facts.unsigned(width) } else { word.facts.signed() };
            match i128::from(term.coefficient) {
                factor if factor == 0 || values.span() == 0 => offset += factor * values.min,
                factor => sum.push(Summand { word, values, factor }),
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
        let axis = Axis { sum, values, step: scale * i128::from(dimension.stride) };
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
        self.learn(path, Cell { facts, ..word });
        if let [only] = &mut sum[..] {
            (only.word.facts, only.values) = (facts, valid);
        }
        Ok(())
    }
}

/// The positions that agree with `known`, if any do, and how the low bits of one tell which it is.
fn select(positions: Interval, known: KnownBits) -> Option<(Selector, Vec<i128>)> {
    let spanned = low_bits(length(positions.span() as u64));
    let fixed = positions.stride.trailing_zeros();
    let (mut mask, stride) = (spanned & !low_bits(fixed), positions.stride >> fixed);
    let mut reached = Vec::from_iter(positions.numbers());
    // Without its known bits, an index of any other stride would not be at even steps.
    if stride == 1 && mask & !known.unknown() != 0 {
        let gaps = mask & !known.unknown();
        reached.retain(|&position| (position as u64 ^ known.ones) & gaps == 0);
        mask &= !gaps;
    }
    let first = gather(*reached.first()? as u64, mask) as u32;
    Some((Selector { mask, first, stride, count: reached.len() as u32 }, reached))
}
