//! What an expression can stand for, and the arithmetic of constants.

use crate::program::InstructionIndex;
use crate::syntax::tree::Operator;

/// A variable's position in declaration order.
pub type VariableId = u32;

/// It names variables, not addresses, since the lengths of arrays are values too.
#[derive(Clone, Copy)]
pub enum Value {
    Number(i128),
    /// A number that was written with `#`.
    Immediate(i128),
    Label(InstructionIndex),
    /// A cell, if the variable is a scalar or an element is given; otherwise a whole array.
    Memory(Memory),
    /// `i + offset`, which only an index can be.
    Shifted(Memory, i64),
    /// `array[i + offset]`.
    Indexed {
        array: VariableId,
        index: Memory,
        offset: i64,
    },
    /// Its error has been reported, and nothing more is said about what uses it.
    Faulty,
}

impl Value {
    pub fn whole(variable: VariableId) -> Value {
        Value::Memory(Memory { variable, element: None })
    }
}

#[derive(Clone, Copy)]
pub struct Memory {
    pub variable: VariableId,
    /// Not yet checked against the array's length.
    pub element: Option<i64>,
}

/// What a place in the source calls for. It decides what is suggested for an undeclared name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Read,
    Written,
    Array,
    Constant,
    Target,
}

/// Why an operator has no result.
#[derive(Clone, Copy)]
pub enum Undefined {
    Overflow,
    DivisionByZero,
    NegativeShift,
}

/// Constants are exact integers: whether one fits a word is asked only where it is used.
pub fn apply(operator: Operator, left: i128, right: i128) -> Result<i128, Undefined> {
    let count = right.clamp(0, (i128::BITS - 1).into()) as u32;
    let result = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => {
            return Err(Undefined::DivisionByZero);
        }
        Operator::ShiftLeft | Operator::ShiftRight if right < 0 => {
            return Err(Undefined::NegativeShift);
        }
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
        Operator::ShiftLeft => {
            let is_exact = left == 0 || (right == count.into() && left << count >> count == left);
            is_exact.then_some(left << count)
        }
        Operator::ShiftRight => Some(left >> count),
        Operator::And => Some(left & right),
        Operator::Or => Some(left | right),
        Operator::Xor => Some(left ^ right),
    };
    result.ok_or(Undefined::Overflow)
}
