//! The I circuit of each primitive, and the bits that it reads.

use std::convert::Infallible;

use super::bits::{and_below, low_bits};
use super::count::Counter;
use super::shifts::Direction::{Left, Right};
use super::{Gates, KnownBits, Primitive, Shape, Word};
use crate::machine::Width;

/// A primitive on operands of known shapes. It works out only the unknown bits of `result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Circuit {
    pub primitive: Primitive,
    /// Those past the primitive's arity are the constant 0.
    pub operands: [Shape; 3],
    pub result: Shape,
}

impl Circuit {
    /// `fetch` gives the wires of an operand that is no constant, by its number.
    #[inline]
    pub fn run<G: Gates, E>(
        &self,
        gates: &mut G,
        fetch: impl FnMut(&mut G, usize) -> Result<G::Wires, E>,
    ) -> Result<G::Wires, E> {
        let word = self.gates(gates, fetch)?;
        Ok(Word::shaped(gates, word.wires, self.result, gates.width().mask()).wires)
    }

    /// What its gates show of the bits that it works out, and its rows.
    #[inline]
    pub fn measure(&self, width: Width) -> (KnownBits, u32) {
        Counter::count(width, |counter| {
            let Ok(word) = self.gates(counter, |_, _| Ok::<(), Infallible>(()));
            word.known
        })
    }

    /// Whether it has no rows whatever is known of the operands that are no constants.
    #[inline]
    pub fn only_moves_wires(&self) -> bool {
        use Primitive::*;
        let [left, right, _] = self.operands.map(|shape| shape.constant().is_some());
        match self.primitive {
            Xor => true,
            And | Or => left || right,
            Shl | Shr | Sar | Rol | Ror => right,
            Add | Sub | Mul | Div | Mod | DivU | ModU | Less | LessU | IsZero | NegateIf
            | Select => false,
        }
    }

    /// For each operand, the bits that those in `wanted` of the result depend on.
    #[inline]
    pub fn reads(&self, width: Width, wanted: u64) -> [u64; 3] {
        use Primitive::*;
        let (all, counts) = (width.mask(), u64::from(width.bits() - 1));
        let [left, right, _] = self.operands;
        match (self.primitive, right.constant()) {
            (Add | Sub | Mul, _) => [and_below(wanted), and_below(wanted), 0],
            (NegateIf, _) => [and_below(wanted), width.sign_bit(), 0],
            (Xor, _) => [wanted, wanted, 0],
            (And, _) => {
                [wanted & right.known(width).possible, wanted & left.known(width).possible, 0]
            }
            (Or, _) => [wanted & !right.ones, wanted & !left.ones, 0],
            (Select, _) => [1, wanted, wanted],
            (Shl, Some(by)) => [Shr.apply(width, [wanted, by, 0]), 0, 0],
            (Shr, Some(by)) => [Shl.apply(width, [wanted, by, 0]), 0, 0],
            (Rol, Some(by)) => [Ror.apply(width, [wanted, by, 0]), 0, 0],
            (Ror, Some(by)) => [Rol.apply(width, [wanted, by, 0]), 0, 0],
            (Sar, Some(by)) => {
                let filled = wanted & !(all >> (by & counts)) != 0;
                let sign = if filled { width.sign_bit() } else { 0 };
                [Shl.apply(width, [wanted, by, 0]) | sign, 0, 0]
            }
            (Shl | Shr | Sar | Rol | Ror, None) => [all, counts, 0],
            (Div | Mod | DivU | ModU | Less | LessU, _) => [all, all, 0],
            (IsZero, _) => [all, 0, 0],
        }
    }

    #[inline]
    fn gates<G: Gates, E>(
        &self,
        gates: &mut G,
        mut fetch: impl FnMut(&mut G, usize) -> Result<G::Wires, E>,
    ) -> Result<Word<G::Wires>, E> {
        use Primitive::*;
        let (width, [left, right, _]) = (gates.width(), self.operands);
        let mut operand = |gates: &mut G, number: usize, kept: u64| {
            let shape = self.operands[number];
            match shape.constant() {
                Some(word) => Ok(Word::constant(gates, word & kept)),
                None => fetch(gates, number).map(|wires| Word::shaped(gates, wires, shape, kept)),
            }
        };
        let compared_bits = || left.signed_bits(width).max(right.signed_bits(width));
        let kept = match self.primitive {
            Add | Sub | Mul | NegateIf => and_below(self.result.unknown),
            And | Or | Xor | Select => self.result.unknown,
            Less | LessU => low_bits(compared_bits()),
            IsZero => !left.sign_copies(width) & width.mask(),
            Div | Mod | DivU | ModU | Shl | Shr | Sar | Rol | Ror => width.mask(),
        };
        let (first, second) = match self.primitive {
            Select => (1, kept),
            NegateIf => (kept, width.sign_bit()),
            _ => (kept, kept),
        };
        let mut word = operand(gates, 0, first)?;
        if self.primitive == IsZero {
            return Ok(word.test_zero(gates, 1));
        }
        let mut other = operand(gates, 1, second)?;
        match self.primitive {
            Add => word.add_within(gates, &other, kept),
            Sub => word.subtract(gates, &other, kept),
            Mul => word = word.product(gates, &other, kept),
            Div => word = word.quotient(gates, &other),
            Mod => word = word.remainder(gates, &other),
            DivU => word = word.divide_by_magnitude(gates, &other).quotient,
            ModU => word = word.divide_by_magnitude(gates, &other).corrected_remainder(gates),
            And => word.and(gates, other),
            Or => word.or(gates, other),
            Xor => word.xor(gates, &other),
            Shl => word.shift_by(gates, &other, Left),
            Shr => word.shift_by(gates, &other, Right),
            Sar => word.shift_signed_by(gates, &other, left.signed_bits(width)),
            Rol => word.rotate_by(gates, &other, Left),
            Ror => word.rotate_by(gates, &other, Right),
            // Words that fit n bits with a sign have the same unsigned order in those bits.
            LessU => word = word.less_than(gates, &other, compared_bits()),
            Less => {
                let sign = 1 << (compared_bits() - 1);
                word.flip(gates, sign);
                other.flip(gates, sign);
                word = word.less_than(gates, &other, compared_bits());
            }
            NegateIf => {
                let negative = other.sign(gates, kept);
                word.negate_if(gates, &negative, kept);
            }
            Select => {
                let mut chosen = operand(gates, 2, kept)?;
                chosen.replace_if(gates, &word, 0, other);
                word = chosen;
            }
            IsZero => unreachable!("it has one operand"),
        }
        Ok(word)
    }
}
