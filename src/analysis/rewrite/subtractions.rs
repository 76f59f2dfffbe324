//! Turns `x + y * -c` into `x - y * c`. A negative multiple of a narrow word takes a further
//! subtraction to make, and has a sign that makes the sum's other operand wider.

use crate::analysis::demand::Demand;
use crate::analysis::facts::{Facts, Interval};
use crate::analysis::ir::{Action, Argument, Ir, Source, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{Add, Mul, Shl, Sub};
use crate::circuit::bits::low_bits;
use crate::circuit::{KnownBits, Shape};
use crate::machine::Width;

pub fn rewrite(ir: &mut Ir, demand: &Demand) -> bool {
    let is_candidate = |value| demand.is_live(value) && negative_multiple(ir, value).is_some();
    let mut is_negated = Vec::from_iter(ir.values().map(is_candidate));
    if !is_negated.contains(&true) {
        return false;
    }
    keep_those_with_other_readers(ir, demand, &mut is_negated);
    for value in ir.values().filter(|&value| demand.is_live(value)) {
        if is_negated[value.index()] {
            reached::note(Optimisation::Subtraction);
            negate(ir, value);
        } else if let Some((sum, multiple)) = absorbing(ir, value, &is_negated) {
            let word = Argument { source: Source::Value(multiple).id(), shape: ir[multiple].shape };
            let Action::Compute(primitive, _) = ir[value].action else { continue };
            let opposite = if primitive == Add { Sub } else { Add };
            ir[value].action = Action::Compute(opposite, [sum, word, Argument::ZERO]);
        }
    }
    is_negated.contains(&true)
}

/// The word and the magnitude of the factor.
#[inline]
fn negative_multiple(ir: &Ir, value: ValueId) -> Option<(Argument, u64)> {
    let Action::Compute(Mul, [word, factor, _]) = ir[value].action else { return None };
    let factor = ir.width.signed(ir.catalog.constant(factor.source)?);
    (factor < 0).then_some((word, factor.unsigned_abs()))
}

/// If `value` adds or subtracts a negated multiple: its other operand, and that multiple.
#[inline]
fn absorbing(ir: &Ir, value: ValueId, is_negated: &[bool]) -> Option<(Argument, ValueId)> {
    let negated = |word: Argument| word.source.value().filter(|it| is_negated[it.index()]);
    match ir[value].action {
        Action::Compute(Add, [left, right, _]) if negated(right).is_none() => {
            Some((right, negated(left)?))
        }
        Action::Compute(Add | Sub, [left, right, _]) => Some((left, negated(right)?)),
        _ => None,
    }
}

/// An operation takes the sign of one of its operands at most. Backwards, so that a multiple which
/// a later reader needs as it is does not keep an earlier reader from taking its other operand's.
fn keep_those_with_other_readers(ir: &Ir, demand: &Demand, is_negated: &mut [bool]) {
    for value in ir.values().rev() {
        let action = ir[value].action;
        let mut keep = |read: ValueId| is_negated[read.index()] = false;
        match action {
            // A store that spreads brings these back to life.
            Action::Load { .. } | Action::Store { .. } => {
                demand.visit_possible_reads(ir, value, keep)
            }
            _ if !demand.is_live(value) => {}
            Action::Compute(primitive @ (Add | Sub), [left, right, _]) => {
                let takes_right = right.source.value().is_some_and(|it| is_negated[it.index()]);
                if let Some(left) = left.source.value().filter(|_| takes_right || primitive == Sub)
                {
                    is_negated[left.index()] = false;
                }
            }
            _ => demand.visit_reads(ir, value, &mut keep),
        }
    }
}

fn negate(ir: &mut Ir, value: ValueId) {
    let Some((word, factor)) = negative_multiple(ir, value) else { return };
    let facts = positive_facts(ir.width, ir.catalog[word.shape], factor, ir.shape(value));
    let (primitive, by) =
        if factor.is_power_of_two() { (Shl, factor.ilog2().into()) } else { (Mul, factor) };
    let shape = ir.catalog.shape_id(Shape::exactly(by));
    let by = Argument { source: Source::Constant(shape).id(), shape };
    ir[value].action = Action::Compute(primitive, [word, by, Argument::ZERO]);
    ir[value].shape = ir.catalog.shape_id(facts.shape(ir.width));
    ir.body.facts.entry(value).and_modify(|printed| *printed = facts);
}

/// Of `word * factor`, given the shape of its negative.
fn positive_facts(width: Width, word: Shape, factor: u64, negative: Shape) -> Facts {
    let numbers = |shape| Interval::of_shape(width, shape);
    let all = numbers(word) * Interval::exactly(factor.into());
    // The negative's shape came from the word's interval, which may say more than its shape.
    let bounds = -numbers(negative);
    let narrowed =
        all.clamp(bounds.min, bounds.max).filter(|_| all.fits(width) && (-all).fits(width));
    let zeros = word.known(width).possible.trailing_zeros() + factor.trailing_zeros();
    let known = KnownBits::except(0, width.mask() & !low_bits(zeros.min(width.bits() - 1)));
    let facts = Facts::new(width, known, narrowed.unwrap_or(all).wrapped(width));
    facts.filter(|facts| facts.constant().is_none()).unwrap_or(Facts::of_type(width, None))
}
