//! Folds what is known, and emits a primitive for what is not.

use super::cell::Cell;
use super::numbering::Expression;
use super::path::PathState;
use super::unroller::Unroller;
use super::work;
use crate::analysis::cost;
use crate::analysis::facts::{Facts, Interval, interval_of};
use crate::analysis::ir::{Action, Argument};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{self, *};
use crate::circuit::{Circuit, KnownBits, Shape};

const REMEMBERED_MEASUREMENTS: usize = 4096;

impl Unroller<'_> {
    /// Each operation has one spelling here, so that later passes meet few forms, and equal
    /// operations look equal. To keep the very cell spares a step, and perhaps a T circuit later.
    #[inline]
    pub(super) fn binary(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        left: Cell,
        right: Cell,
    ) -> Cell {
        let width = self.setting.width;
        let (bits, zero) = (u64::from(width.bits()), self.constant(0));
        let (possible, is_same) = (left.facts.known.possible, left.is(&right));
        let (primitive, right) = match (primitive, left.word(), right.word()) {
            (_, Some(left), Some(right)) => {
                return self.constant(primitive.apply(width, [left, right, 0]));
            }
            (Add | Mul | And | Or | Xor, Some(_), _) => {
                return self.binary(path, primitive, right, left);
            }
            (Add | Sub | Or | Xor, _, Some(0)) | (Mul | Div | DivU, _, Some(1)) => return left,
            (Mul | And, _, Some(0)) => return zero,
            (Shl | Shr | Sar | Rol | Ror, _, Some(by)) if by % bits == 0 => return left,
            (And, _, Some(mask)) if possible & !mask == 0 => return left,
            (And | Or, ..) if is_same => return left,
            (Add, ..) if is_same => (Shl, self.constant(1)),
            (Sub | Xor | Less | LessU, ..) if is_same => return zero,
            (ModU, ..) if left.facts.unsigned(width).max < right.facts.unsigned(width).min => {
                return left;
            }
            (Mul, _, Some(by)) if by.is_power_of_two() => (Shl, self.constant(by.ilog2().into())),
            (DivU, _, Some(by)) if by.is_power_of_two() => (Shr, self.constant(by.ilog2().into())),
            (ModU, _, Some(by)) if by.is_power_of_two() => (And, self.constant(by - 1)),
            (Less, _, Some(0)) => (Shr, self.constant(bits - 1)),
            (Ror, _, Some(by)) => (Rol, self.constant(bits - by % bits)),
            (Shl | Shr | Sar | Rol, _, Some(by)) => (primitive, self.constant(by % bits)),
            (Or, ..) if possible & right.facts.known.possible == 0 => (Xor, right),
            _ => (primitive, right),
        };
        self.circuit(path, primitive, [left, right, zero], None)
    }

    /// `binary` with a constant.
    #[inline]
    pub(super) fn by(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        left: Cell,
        word: u64,
    ) -> Cell {
        self.binary(path, primitive, left, self.constant(word))
    }

    /// `promised` holds the result, for a reason that the operands' facts do not show.
    pub(super) fn select(
        &mut self,
        path: &PathState,
        [condition, if_set, if_clear]: [Cell; 3],
        promised: Option<Interval>,
    ) -> Cell {
        match condition.facts.known.bit(0) {
            Some(false) => if_clear,
            None if !if_set.is(&if_clear) => {
                self.circuit(path, Select, [condition, if_set, if_clear], promised)
            }
            _ => if_set,
        }
    }

    /// `word`, negated if `sign` is negative.
    pub(super) fn negate_if(
        &mut self,
        path: &PathState,
        word: Cell,
        sign: Cell,
        promised: Option<Interval>,
    ) -> Cell {
        let zero = self.constant(0);
        match sign.facts.known.bit(self.setting.width.bits() - 1) {
            Some(false) => word,
            Some(true) => self.binary(path, Sub, zero, word),
            None => self.circuit(path, NegateIf, [word, sign, zero], promised),
        }
    }

    pub(super) fn is_zero(&mut self, path: &PathState, word: Cell) -> Cell {
        let zero = self.constant(0);
        self.circuit(path, IsZero, [word, zero, zero], None)
    }

    fn circuit(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        operands: [Cell; 3],
        promised: Option<Interval>,
    ) -> Cell {
        let width = self.setting.width;
        let third =
            if primitive.arity() == 3 { self.argument(&operands[2]) } else { Argument::ZERO };
        let arguments = [self.argument(&operands[0]), self.argument(&operands[1]), third];
        let (known, rows) = self.measure(primitive, arguments);
        let interval = interval_of(width, primitive, operands.each_ref().map(|cell| &cell.facts));
        let interval = promised.and_then(|it| it.wrapped(width).meet(interval)).unwrap_or(interval);
        // Facts that contradict each other describe no run, so any word will do.
        let facts = Facts::new(width, known, interval).unwrap_or(Facts::exactly(width, 0));
        if let Some(word) = facts.constant() {
            return self.constant(word);
        }

        let mut sources = arguments.map(|argument| argument.source);
        if matches!(primitive, Add | Mul | And | Or | Xor) {
            sources[..2].sort_unstable();
        }
        let (shape, next) = (
            self.setting.catalog.borrow_mut().shape_id(facts.shape(width)),
            self.body.next_value(),
        );
        let value = self.numbered(path, Expression::Compute(primitive, sources), |unroller| {
            let action = Action::Compute(primitive, arguments);
            unroller.define(path, action, shape, cost::bytes_of_rows(rows))
        });
        if cfg!(test) && value < next {
            let first = self.body.get(value).map(|operation| operation.shape);
            reached::note_if(first != Some(shape), Optimisation::ReusedUnderOtherFacts);
        }
        path.informed(width, self.defined(value, facts))
    }

    /// The planner learns known bits by running the very circuit on a back end that only counts.
    #[inline]
    fn measure(&mut self, primitive: Primitive, arguments: [Argument; 3]) -> (KnownBits, u32) {
        let (width, catalog) = (self.setting.width, self.setting.catalog.borrow());
        let measure = || {
            let operands = arguments.map(|argument| catalog[argument.shape]);
            Circuit { primitive, operands, result: Shape::whole(width) }.measure(width)
        };
        if !matches!(primitive, Mul | Div | Mod | DivU | ModU) {
            return measure();
        }
        if self.measurements.len() == REMEMBERED_MEASUREMENTS {
            self.measurements.clear();
        }
        let key = (primitive, [arguments[0].shape, arguments[1].shape]);
        *self.measurements.entry(key).or_insert_with(|| {
            let (known, rows) = measure();
            self.tally.work += u64::from(rows / work::ROWS_PER_UNIT);
            (known, rows)
        })
    }
}
