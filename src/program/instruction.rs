//! The instruction set, and the one definition of what it computes. The interpreter and
//! constant folding both use it.

use super::Address;
use crate::machine::Width;

/// A position in [`Program::instructions`](super::Program::instructions).
pub type InstructionIndex = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Load(Operand),
    /// Never to an input.
    Store(Place),
    /// `r = r op operand`. An index out of range traps before a zero divisor does.
    Compute(BinaryOp, Operand),
    Jump(InstructionIndex),
    Branch(Condition, InstructionIndex),
    Halt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Immediate(u64),
    Place(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A scalar, or an element with a constant index.
    Cell(Address),
    Indexed(Indexed),
}

/// `v[i + offset]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indexed {
    /// The address of `v[0]`.
    pub base: Address,
    pub length: u32,
    /// The address of `i`.
    pub index: Address,
    pub offset: i64,
}

impl Indexed {
    /// The element that `index`, the word in `i`, chooses; `None` if it is out of range.
    pub fn element(&self, width: Width, index: u64) -> Option<Address> {
        let position = width.signed(index).checked_add(self.offset)?;
        let position = u32::try_from(position).ok()?;
        (position < self.length).then(|| self.base + position)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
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

impl BinaryOp {
    pub const ALL: [BinaryOp; 10] = [
        BinaryOp::Add,
        BinaryOp::Sub,
        BinaryOp::Mul,
        BinaryOp::Div,
        BinaryOp::Mod,
        BinaryOp::And,
        BinaryOp::Or,
        BinaryOp::Xor,
        BinaryOp::Shl,
        BinaryOp::Shr,
    ];

    /// Whether an operand of zero traps.
    pub fn divides(self) -> bool {
        matches!(self, BinaryOp::Div | BinaryOp::Mod)
    }

    /// `left op right`, or `None` for a division by zero.
    pub fn apply(self, width: Width, left: u64, right: u64) -> Option<u64> {
        let count = right % u64::from(width.bits());
        let word = match self {
            BinaryOp::Div | BinaryOp::Mod if right == 0 => return None,
            BinaryOp::Add => left.wrapping_add(right),
            BinaryOp::Sub => left.wrapping_sub(right),
            BinaryOp::Mul => left.wrapping_mul(right),
            BinaryOp::Div => width.signed(left).wrapping_div(width.signed(right)) as u64,
            BinaryOp::Mod => width.signed(left).wrapping_rem(width.signed(right)) as u64,
            BinaryOp::And => left & right,
            BinaryOp::Or => left | right,
            BinaryOp::Xor => left ^ right,
            BinaryOp::Shl => left << count,
            BinaryOp::Shr => left >> count,
        };
        Some(word & width.mask())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `JMPZ`
    Zero,
    /// `JMPN`
    Negative,
}

impl Condition {
    pub fn holds(self, width: Width, accumulator: u64) -> bool {
        match self {
            Condition::Zero => accumulator == 0,
            Condition::Negative => width.signed(accumulator) < 0,
        }
    }
}
