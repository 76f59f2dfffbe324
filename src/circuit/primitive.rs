//! The operations that have a circuit. The planner builds every instruction from them.

use crate::isa::BinaryOp;
use crate::machine::Width;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add,
    Sub,
    Mul,
    /// After a zero divisor the result of a division means nothing: the plan checks for that first.
    Div,
    Mod,
    /// The divisor's sign bit is clear.
    DivU,
    /// The divisor's sign bit is clear.
    ModU,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Sar,
    Rol,
    Ror,
    /// 1 or 0, like the next two.
    Less,
    LessU,
    IsZero,
    /// The first operand, negated if the second is negative.
    NegateIf,
    /// The second operand if the lowest bit of the first is set, and otherwise the third.
    Select,
}

impl Primitive {
    pub const ALL: [Primitive; 20] = {
        use Primitive::*;
        [
            Add, Sub, Mul, Div, Mod, DivU, ModU, And, Or, Xor, Shl, Shr, Sar, Rol, Ror, Less,
            LessU, IsZero, NegateIf, Select,
        ]
    };

    #[inline]
    pub const fn arity(self) -> usize {
        use Primitive::*;
        match self {
            IsZero => 1,
            Select => 3,
            Add | Sub | Mul | Div | Mod | DivU | ModU | And | Or | Xor | Shl | Shr | Sar | Rol
            | Ror | Less | LessU | NegateIf => 2,
        }
    }

    /// What it computes, in the terms of the instruction set. Spare operands are ignored.
    #[inline]
    pub fn apply(self, width: Width, [first, second, third]: [u64; 3]) -> u64 {
        let op = match self {
            Primitive::IsZero => return u64::from(first == 0),
            Primitive::NegateIf if width.signed(second) >= 0 => return first,
            Primitive::NegateIf => return first.wrapping_neg() & width.mask(),
            Primitive::Select => return if first & 1 == 1 { second } else { third },
            Primitive::Add => BinaryOp::Add,
            Primitive::Sub => BinaryOp::Sub,
            Primitive::Mul => BinaryOp::Mul,
            Primitive::Div => BinaryOp::Div,
            Primitive::Mod => BinaryOp::Mod,
            Primitive::DivU => BinaryOp::DivU,
            Primitive::ModU => BinaryOp::ModU,
            Primitive::And => BinaryOp::And,
            Primitive::Or => BinaryOp::Or,
            Primitive::Xor => BinaryOp::Xor,
            Primitive::Shl => BinaryOp::Shl,
            Primitive::Shr => BinaryOp::Shr,
            Primitive::Sar => BinaryOp::Sar,
            Primitive::Rol => BinaryOp::Rol,
            Primitive::Ror => BinaryOp::Ror,
            Primitive::Less => BinaryOp::Slt,
            Primitive::LessU => BinaryOp::SltU,
        };
        op.apply(width, first, second).unwrap_or(0)
    }
}
