//! The arithmetic of constants and of counters. Both are exact integers: whether one fits a word is
//! asked only where it is used.

use super::Counters;
use std::sync::Arc;

/// C's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `&&`
    Both,
    /// `||`
    Either,
}

/// Why an operator has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    Overflow,
    DivisionByZero,
    NegativeShift,
}

impl Operator {
    pub fn apply(self, left: i128, right: i128) -> Result<i128, Undefined> {
        let count = right.clamp(0, (i128::BITS - 1).into()) as u32;
        let result = match self {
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
                let keeps_all = right == count.into() && left << count >> count == left;
                (left == 0 || keeps_all).then_some(left << count)
            }
            Operator::ShiftRight => Some(left >> count),
            Operator::And => Some(left & right),
            Operator::Or => Some(left | right),
            Operator::Xor => Some(left ^ right),
            Operator::Equal => Some((left == right).into()),
            Operator::NotEqual => Some((left != right).into()),
            Operator::Less => Some((left < right).into()),
            Operator::LessOrEqual => Some((left <= right).into()),
            Operator::Greater => Some((left > right).into()),
            Operator::GreaterOrEqual => Some((left >= right).into()),
            Operator::Both => Some((left != 0 && right != 0).into()),
            Operator::Either => Some((left != 0 || right != 0).into()),
        };
        result.ok_or(Undefined::Overflow)
    }

    pub fn sign(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::ShiftLeft => "<<",
            Operator::ShiftRight => ">>",
            Operator::And => "&",
            Operator::Or => "|",
            Operator::Xor => "^",
            Operator::Equal => "==",
            Operator::NotEqual => "!=",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
            Operator::Both => "&&",
            Operator::Either => "||",
        }
    }

    /// The result, if `left` decides it, so that the right side is not worked out.
    pub fn short_circuit(self, left: i128) -> Option<i128> {
        match self {
            Operator::Both if left == 0 => Some(0),
            Operator::Either if left != 0 => Some(1),
            _ => None,
        }
    }
}

/// A number that follows from the counters of the loops around it. Its size is limited, and with
/// that its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Number(i128),
    /// By its position in [`Counters`].
    Counter(u8),
    Binary(Operator, Arc<[Formula; 2]>),
}

impl Formula {
    /// The low 64 bits, for a formula of a program: those have a value on every iteration.
    #[inline]
    pub fn value(&self, counters: &Counters) -> i64 {
        match self {
            Formula::Number(number) => *number as i64,
            Formula::Counter(depth) => counters.values()[usize::from(*depth)],
            Formula::Binary(operator, sides) => self.binary_value(*operator, sides, counters),
        }
    }

    /// The low bits of sums and products follow from low bits alone, which is much quicker.
    fn binary_value(&self, operator: Operator, sides: &[Formula; 2], counters: &Counters) -> i64 {
        let side = |number: usize| sides[number].value(counters);
        match operator {
            Operator::Add => side(0).wrapping_add(side(1)),
            Operator::Subtract => side(0).wrapping_sub(side(1)),
            Operator::Multiply => side(0).wrapping_mul(side(1)),
            _ => self.exact(counters).expect("it was checked on every iteration") as i64,
        }
    }

    pub fn exact(&self, counters: &Counters) -> Result<i128, Undefined> {
        match self {
            Formula::Number(number) => Ok(*number),
            Formula::Counter(_) => Ok(self.value(counters).into()),
            Formula::Binary(operator, sides) => {
                let left = sides[0].exact(counters)?;
                match operator.short_circuit(left) {
                    Some(result) => Ok(result),
                    None => operator.apply(left, sides[1].exact(counters)?),
                }
            }
        }
    }
}
