//! The circuits of format version 1, which take whole words. Nothing here may change.
//!
//! Its steps carry no shapes: both parties follow the known bits from circuit to circuit.

use super::shifts::Direction;
use super::{Gates, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

impl Operation {
    /// In the order of their step codes, from 0.
    pub const BY_CODE: [Operation; 10] = {
        use Operation::*;
        [Add, Sub, Mul, Div, Mod, And, Or, Xor, Shl, Shr]
    };
}

/// An I circuit, over operands of type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Circuit<T> {
    Binary(Operation, T, T),
    /// Sets the sign bit if the operand is zero, and clears every other bit.
    IsZero(T),
    /// `if_set` or `if_clear`, as bit number `bit` of `selector` says.
    Select {
        selector: T,
        bit: u8,
        if_set: T,
        if_clear: T,
    },
}

impl<T> Circuit<T> {
    #[inline]
    pub fn try_map<U, E>(
        self,
        mut convert: impl FnMut(T) -> Result<U, E>,
    ) -> Result<Circuit<U>, E> {
        Ok(match self {
            Circuit::Binary(op, left, right) => {
                Circuit::Binary(op, convert(left)?, convert(right)?)
            }
            Circuit::IsZero(operand) => Circuit::IsZero(convert(operand)?),
            Circuit::Select { selector, bit, if_set, if_clear } => Circuit::Select {
                selector: convert(selector)?,
                bit,
                if_set: convert(if_set)?,
                if_clear: convert(if_clear)?,
            },
        })
    }
}

impl<Wires> Circuit<Word<Wires>> {
    #[inline]
    pub fn run(self, gates: &mut impl Gates<Wires = Wires>) -> Word<Wires> {
        let width = gates.width();
        match self {
            Circuit::Binary(op, mut left, right) => {
                match op {
                    Operation::Add => left.add(gates, &right),
                    Operation::Sub => left.subtract(gates, &right, width.mask()),
                    Operation::Mul => left = left.product(gates, &right, width.mask()),
                    Operation::Div => left = left.quotient(gates, &right),
                    Operation::Mod => left = left.remainder(gates, &right),
                    Operation::And => left.and(gates, right),
                    Operation::Or => left.or(gates, right),
                    Operation::Xor => left.xor(gates, &right),
                    Operation::Shl => left.shift_by(gates, &right, Direction::Left),
                    Operation::Shr => left.shift_by(gates, &right, Direction::Right),
                }
                left
            }
            Circuit::IsZero(operand) => operand.test_zero(gates, width.sign_bit()),
            Circuit::Select { selector, bit, if_set, mut if_clear } => {
                if_clear.replace_if(gates, &selector, bit.into(), if_set);
                if_clear
            }
        }
    }
}
