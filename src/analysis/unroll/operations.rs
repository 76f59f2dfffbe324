//! The instruction set's operations, in primitives.

use super::cell::Cell;
use super::counts::End;
use super::inference::Inference;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::{Interval, interval_of};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive::{self, *};
use crate::circuit::bits::low_bits;
use crate::circuit::gadgets::DIGIT_BITS;
use crate::isa::{BinaryOp, Comparison, UnaryOp};
use crate::machine::Type;

impl Unroller<'_> {
    /// After a check for a zero divisor, if `op` needs one.
    pub(super) fn operate(
        &mut self,
        path: &PathState,
        op: BinaryOp,
        left: Cell,
        right: Cell,
    ) -> Cell {
        let primitive = match op {
            BinaryOp::Add => Add,
            BinaryOp::Sub => Sub,
            BinaryOp::Mul if left.is(&right) => return self.square(path, left),
            BinaryOp::Mul => Mul,
            BinaryOp::And => And,
            BinaryOp::Or => Or,
            BinaryOp::Xor => Xor,
            BinaryOp::Shl => Shl,
            BinaryOp::Shr => Shr,
            BinaryOp::Sar => Sar,
            BinaryOp::Rol => Rol,
            BinaryOp::Ror => Ror,
            BinaryOp::Slt => Less,
            BinaryOp::SltU => LessU,
            BinaryOp::Seq => return self.is_equal(path, left, right),
            BinaryOp::Div => return self.divide(path, Div, left, right),
            BinaryOp::Mod => return self.divide(path, Mod, left, right),
            BinaryOp::DivU => return self.divide_unsigned(path, DivU, left, right),
            BinaryOp::ModU => return self.divide_unsigned(path, ModU, left, right),
            BinaryOp::MulH => return self.upper_product(path, Sar, left, right),
            BinaryOp::MulHU => return self.upper_product(path, Shr, left, right),
            BinaryOp::Min => {
                return self.extreme(path, Less, i128::min, [left, right], [left, right]);
            }
            BinaryOp::Max => {
                return self.extreme(path, Less, i128::max, [left, right], [right, left]);
            }
            BinaryOp::MinU => {
                return self.extreme(path, LessU, i128::min, [left, right], [left, right]);
            }
            BinaryOp::MaxU => {
                return self.extreme(path, LessU, i128::max, [left, right], [right, left]);
            }
        };
        let spared = self.with_one_and(path, primitive, [left, right]);
        spared.unwrap_or_else(|| self.binary(path, primitive, left, right))
    }

    pub(super) fn transform(&mut self, path: &PathState, op: UnaryOp, word: Cell) -> Cell {
        match op {
            UnaryOp::Neg => self.binary(path, Sub, self.constant(0), word),
            UnaryOp::Not => self.by(path, Xor, word, u64::MAX),
            UnaryOp::Clz => self.count_zeros(path, word, End::Highest),
            UnaryOp::Ctz => self.count_zeros(path, word, End::Lowest),
            UnaryOp::Popcnt => self.count_ones(path, word),
            UnaryOp::Abs => {
                let magnitudes = Interval::between(0, word.facts.signed().magnitude());
                self.negate_if(path, word, word, Some(magnitudes))
            }
        }
    }

    /// The first of `words` unless `condition` is 0, and then the second.
    pub(super) fn choose(&mut self, path: &PathState, condition: Cell, words: [Cell; 2]) -> Cell {
        if let Some(known) = condition.word() {
            return words[usize::from(known == 0)];
        }
        // Each word matters only for the runs that choose it.
        let chosen =
            [(Comparison::Ne, words[0]), (Comparison::Eq, words[1])].map(|(test, word)| {
                let mut inference = Inference::new(self, path);
                inference.compare(test, [condition, self.constant(0)])?;
                inference.look_ahead();
                Some(inference.informed(word).facts)
            });
        let promised = match chosen {
            [Some(first), Some(second)] => first.join(&second),
            [_, None] => return words[0],
            [None, _] => return words[1],
        };
        reached::note_if(
            promised != words[0].facts.join(&words[1].facts),
            Optimisation::NarrowedChoice,
        );
        if condition.facts.known.possible <= 1 {
            return self.select(path, [condition, words[0], words[1]], Some(promised.signed()));
        }
        let is_zero = self.is_zero(path, condition);
        self.select(path, [is_zero, words[1], words[0]], Some(promised.signed()))
    }

    /// What a cell of type `ty` keeps of `word`.
    pub(super) fn cut(&mut self, path: &PathState, word: Cell, ty: Type) -> Cell {
        let width = self.setting.width;
        if let Some(known) = word.word() {
            let kept = ty.cut(width, known);
            return if kept == known { word } else { self.constant(kept) };
        }
        if !ty.signed && word.facts.known.possible & !ty.mask() == 0 {
            return word;
        }
        if !ty.signed {
            return self.by(path, And, word, ty.mask());
        }
        if word.facts.signed_bits() <= ty.bits.into() {
            return word;
        }
        let spare = u64::from(width.bits()) - u64::from(ty.bits);
        let raised = self.by(path, Shl, word, spare);
        self.by(path, Sar, raised, spare)
    }

    pub(super) fn is_equal(&mut self, path: &PathState, left: Cell, right: Cell) -> Cell {
        if left.facts.meet(self.setting.width, &right.facts).is_none() {
            return self.constant(0);
        }
        let difference = self.binary(path, Xor, left, right);
        self.is_zero(path, difference)
    }

    /// A difference has one bit more than its operands, for its sign. If that bit would begin a
    /// digit, it is cheaper to drop it first.
    fn square(&mut self, path: &PathState, word: Cell) -> Cell {
        let (width, bits) = (self.setting.width, word.facts.signed_bits());
        let has_lone_sign = !word.facts.is_never_negative()
            && bits > DIGIT_BITS + 1
            && bits % DIGIT_BITS == 1
            && word.facts.signed().magnitude() < 1 << (bits - 1);
        let root = match has_lone_sign && 2 * (bits - 1) <= width.bits() {
            true => self.transform(path, UnaryOp::Abs, word),
            false => word,
        };
        reached::note_if(!root.is(&word), Optimisation::SquaredMagnitude);
        self.binary(path, Mul, root, root)
    }

    /// The first of `results` if the first of `words` is less, and otherwise the second.
    fn extreme(
        &mut self,
        path: &PathState,
        order: Primitive,
        pick: fn(i128, i128) -> i128,
        words: [Cell; 2],
        results: [Cell; 2],
    ) -> Cell {
        let [left, right] = words.map(|word| match order {
            LessU => word.facts.unsigned(self.setting.width),
            _ => word.facts.signed(),
        });
        let promised = Interval::between(pick(left.min, right.min), pick(left.max, right.max));
        let is_less = self.binary(path, order, words[0], words[1]);
        self.select(path, [is_less, results[0], results[1]], Some(promised))
    }

    /// Signed. Where it spares rows or opens a method, it divides the magnitudes, unsigned.
    fn divide(&mut self, path: &PathState, primitive: Primitive, left: Cell, right: Cell) -> Cell {
        let width = self.setting.width;
        let has_signs = !(left.facts.is_never_negative() && right.facts.is_never_negative());
        let is_narrow = |word: Cell| word.facts.signed_bits() < width.bits();
        let is_shift =
            right.word().is_some_and(|it| width.signed(it).unsigned_abs().is_power_of_two());
        if has_signs && (is_shift || !is_narrow(right)) {
            return self.binary(path, primitive, left, right);
        }
        let promised = interval_of(width, primitive, [&left.facts, &right.facts, &right.facts]);
        let [dividend, divisor] = [left, right].map(|it| self.transform(path, UnaryOp::Abs, it));
        let (unsigned, sign) = match primitive {
            Div => (DivU, self.binary(path, Xor, left, right)),
            _ => (ModU, left),
        };
        let magnitude = self.divide_unsigned(path, unsigned, dividend, divisor);
        self.negate_if(path, magnitude, sign, Some(promised))
    }

    /// The circuit needs a divisor whose sign bit is clear. Any other goes in once or not at all.
    fn divide_unsigned(
        &mut self,
        path: &PathState,
        primitive: Primitive,
        left: Cell,
        right: Cell,
    ) -> Cell {
        if right.facts.is_never_negative() {
            return self.binary(path, primitive, left, right);
        }
        let is_large = self.by(path, Less, right, 0);
        let low_part = self.by(path, And, right, self.setting.width.mask() >> 1);
        let small = self.binary(path, Or, low_part, is_large);
        let by_small = self.binary(path, primitive, left, small);
        let is_less = self.binary(path, LessU, left, right);
        let by_large = match primitive {
            DivU => self.by(path, Xor, is_less, 1),
            _ => {
                let less_once = self.binary(path, Sub, left, right);
                self.select(path, [is_less, left, less_once], None)
            }
        };
        self.select(path, [is_large, by_large, by_small], None)
    }

    /// Long multiplication in half words, whose products fit a word. `down` is the right shift
    /// that suits the operands' signs.
    fn upper_product(
        &mut self,
        path: &PathState,
        down: Primitive,
        left: Cell,
        right: Cell,
    ) -> Cell {
        let half = u64::from(self.setting.width.bits() / 2);
        let mut halves = |word, down| {
            [self.by(path, And, word, low_bits(half as u32)), self.by(path, down, word, half)]
        };
        let ([a_low, a_high], [b_low, b_high]) = (halves(left, down), halves(right, down));
        let lowest = self.binary(path, Mul, a_low, b_low);
        let carry = self.by(path, Shr, lowest, half);
        let first = self.multiply_add(path, a_high, b_low, carry);
        let first_low = self.by(path, And, first, low_bits(half as u32));
        let second = self.multiply_add(path, a_low, b_high, first_low);
        let [first_high, second_high] = [first, second].map(|it| self.by(path, down, it, half));
        let carries = self.binary(path, Add, first_high, second_high);
        self.multiply_add(path, a_high, b_high, carries)
    }

    pub(super) fn multiply_add(
        &mut self,
        path: &PathState,
        left: Cell,
        right: Cell,
        addend: Cell,
    ) -> Cell {
        let product = self.binary(path, Mul, left, right);
        self.binary(path, Add, product, addend)
    }
}
