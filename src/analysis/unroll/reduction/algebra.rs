//! Operations on linear forms. What is not linear gets its operation as anywhere else, unless it
//! reads a sum.

use super::attempt::Attempt;
use super::linear::{Form, Multiple, Sum};
use crate::analysis::facts::Interval;
use crate::analysis::ir::Term;
use crate::analysis::reached::{self, Optimisation};
use crate::analysis::unroll::attempts::Arena;
use crate::analysis::unroll::cell::Cell;
use crate::isa::BinaryOp;

/// When two sums are added, the terms of the shorter are copied.
const MOST_COPIED_TERMS: u32 = 64;

impl Attempt<'_, '_> {
    #[inline(always)]
    pub fn compute(&mut self, op: BinaryOp, left: Form, right: Form) -> Option<Form> {
        let width = self.unroller.setting.width;
        let number = |word: u64| width.signed(word);
        let known = [left.known(), right.known()];
        if op == BinaryOp::Mul && (known.contains(&Some(0)) || !known.contains(&None)) {
            self.known_products += 1;
        }
        let linear = match (op, known[0], known[1]) {
            (_, Some(left), Some(right)) => {
                return Some(Form::Word(self.unroller.constant(op.apply(width, left, right)?)));
            }
            (BinaryOp::Mul, _, Some(factor)) => self.times(&left, number(factor)),
            (BinaryOp::Mul, Some(factor), _) => self.times(&right, number(factor)),
            (BinaryOp::Mul, ..) => self.square(&left, &right),
            (BinaryOp::Shl, _, Some(by @ ..31)) if by < width.bits().into() => {
                self.times(&left, 1 << by)
            }
            (BinaryOp::Add, _, Some(offset)) => plus_constant(&left, number(offset)),
            (BinaryOp::Add, Some(offset), _) => plus_constant(&right, number(offset)),
            (BinaryOp::Sub, _, Some(offset)) => plus_constant(&left, number(offset).checked_neg()?),
            (BinaryOp::Sub, Some(offset), _) => {
                negated(&right).and_then(|right| plus_constant(&right, number(offset)))
            }
            // Two plain words may well be cheaper to add in gates.
            _ if matches!((&left, &right), (Form::Word(_), Form::Word(_))) => None,
            (BinaryOp::Add, ..) => self.plus(&left, &right),
            (BinaryOp::Sub, ..) => negated(&right).and_then(|right| self.plus(&left, &right)),
            _ => None,
        };
        if linear.is_some() { linear } else { self.not_linear(op, left, right) }
    }

    #[inline(never)]
    fn not_linear(&mut self, op: BinaryOp, left: Form, right: Form) -> Option<Form> {
        // A division that may trap needs a branch.
        (!op.divides() || right.known().is_some_and(|divisor| divisor != 0)).then_some(())?;
        let (left, right) = (self.word(left)?, self.word(right)?);
        Some(Form::Word(self.unroller.operate(&self.path, op, left, right)))
    }

    /// Emits the operations for a form that is no sum.
    pub fn word(&mut self, form: Form) -> Option<Cell> {
        match form {
            Form::Word(word) => Some(word),
            Form::Multiple(Multiple { word, factor, offset }) => {
                let [factor, offset] =
                    [factor.into(), offset].map(|it: i64| self.unroller.constant(it as u64));
                Some(self.unroller.multiply_add(&self.path, word, factor, offset))
            }
            Form::Sum(_) => None,
        }
    }

    #[inline(always)]
    fn times(&mut self, form: &Form, factor: i64) -> Option<Form> {
        self.last_product = self.path.at;
        match factor {
            0 => Some(Form::Word(self.unroller.constant(0))),
            _ => form.as_multiple()?.times(factor).map(Form::Multiple),
        }
    }

    /// `(x + c)^2` is `x^2 + 2cx + c^2`. Distances from one point to many then share each `x^2`.
    fn square(&mut self, left: &Form, right: &Form) -> Option<Form> {
        let (root, other) = (left.as_multiple()?, right.as_multiple()?);
        let Multiple { word, factor, offset } = root;
        (word.is(&other.word) && (factor, offset) == (other.factor, other.offset)).then_some(())?;
        let magnitude = i32::try_from(root.values().magnitude()).ok()?;
        self.last_product = self.path.at;
        let squared = self.unroller.operate(&self.path, BinaryOp::Mul, word, word);
        squared.word().is_none().then_some(())?;
        let first = Form::Multiple(Multiple::of(squared).times(i64::from(factor).pow(2))?);
        if offset == 0 {
            return Some(first);
        }
        let second = Multiple::of(word).times(offset.checked_mul(2 * i64::from(factor))?)?;
        let second = Form::Multiple(Multiple { offset: offset.checked_pow(2)?, ..second });
        reached::note(Optimisation::ExpandedSquare);
        let Form::Sum(sum) = self.plus(&first, &second)? else { return None };
        Some(Form::Sum(Sum { values: Interval::between(0, i128::from(magnitude).pow(2)), ..sum }))
    }

    /// Neither is known.
    #[inline(always)]
    fn plus(&mut self, left: &Form, right: &Form) -> Option<Form> {
        let (sum, addend) = match (left, right) {
            (Form::Sum(shorter), Form::Sum(sum)) if shorter.terms < sum.terms => (*sum, left),
            (Form::Sum(sum), addend) | (addend, Form::Sum(sum)) => (*sum, addend),
            _ => {
                let (last, values, at) = (Arena::START, Interval::exactly(0), self.last_product);
                (self.append(Sum { last, terms: 0, offset: 0, values, at }, right)?, left)
            }
        };
        let sum = self.append(sum, addend)?;
        self.longest_sum = self.longest_sum.max(sum.terms);
        Some(Form::Sum(sum))
    }

    #[inline(always)]
    fn append(&mut self, sum: Sum, addend: &Form) -> Option<Sum> {
        let (mut last, at) = (sum.last, self.last_product);
        let (terms, offset) = match addend {
            Form::Sum(other) if other.terms <= MOST_COPIED_TERMS => {
                let mut place = other.last;
                while let Some(&(term, before)) = self.arena.0.get(place as usize) {
                    (last, place) = (self.arena.push(last, term), before);
                }
                (other.terms, other.offset)
            }
            _ => {
                let Multiple { word, factor, offset } = addend.as_multiple()?;
                last = self.arena.push(last, Term { word: self.unroller.argument(&word), factor });
                (1, offset)
            }
        };
        self.unroller.tally.work += u64::from(terms);
        let (offset, values) = (sum.offset.wrapping_add(offset), sum.values + addend.values());
        Some(Sum { last, terms: sum.terms + terms, offset, values, at })
    }
}

fn negated(form: &Form) -> Option<Form> {
    form.as_multiple()?.times(-1).map(Form::Multiple)
}

#[inline]
fn plus_constant(form: &Form, constant: i64) -> Option<Form> {
    Some(match *form {
        _ if constant == 0 => *form,
        Form::Sum(sum) => Form::Sum(Sum {
            offset: sum.offset.wrapping_add(constant),
            values: sum.values + Interval::exactly(constant.into()),
            ..sum
        }),
        _ => {
            let multiple = form.as_multiple()?;
            Form::Multiple(Multiple { offset: multiple.offset.checked_add(constant)?, ..multiple })
        }
    })
}
