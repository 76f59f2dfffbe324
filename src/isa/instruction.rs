//! An instruction with its operands, and where it goes on.

use super::{BinaryOp, Comparison, Condition, InstructionIndex, Loop, LoopPart, UnaryOp};
use super::{Operand, Place};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Load(Operand),
    /// Never to an input. A cell with a type keeps what `Type::cut` leaves, and `r` stays whole.
    Store(Place),
    /// `r = r op operand`. An index out of range traps before a zero divisor does.
    Compute(BinaryOp, Operand),
    Transform(UnaryOp),
    Jump(InstructionIndex),
    Branch(Condition, InstructionIndex),
    /// Jumps if `r` compares so with the operand, and keeps `r`.
    Compare(Comparison, Operand, InstructionIndex),
    Halt,
    /// A part of a `.for`. It keeps `r` and costs nothing, so no budget runs out at it.
    Loop(LoopPart, Arc<Loop>),
}

impl Instruction {
    /// Whether it may go on to the instruction after it.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        match self {
            Jump(_) | Halt | Loop(LoopPart::Next { .. }, _) => false,
            Load(_) | Store(_) | Compute(..) | Transform(_) | Branch(..) | Compare(..) => true,
            Loop(LoopPart::Enter | LoopPart::Test { .. }, _) => true,
        }
    }

    /// Where it may jump to.
    pub fn target(&self) -> Option<InstructionIndex> {
        use Instruction::*;
        match *self {
            Jump(target) | Branch(_, target) | Compare(_, _, target) => Some(target),
            Loop(LoopPart::Test { exit: target } | LoopPart::Next { head: target }, _) => {
                Some(target)
            }
            Load(_) | Store(_) | Compute(..) | Transform(_) | Halt | Loop(LoopPart::Enter, _) => {
                None
            }
        }
    }

    /// Where it may go on if it stands at `at`: the next instruction, then its target.
    pub fn successors(
        &self,
        at: InstructionIndex,
    ) -> impl DoubleEndedIterator<Item = InstructionIndex> + use<> {
        self.falls_through().then_some(at + 1).into_iter().chain(self.target())
    }

    /// The operand that it reads.
    pub fn source(&self) -> Option<&Operand> {
        use Instruction::*;
        match self {
            Load(operand) | Compute(_, operand) | Compare(_, operand, _) => Some(operand),
            Store(_) | Transform(_) | Jump(_) | Branch(..) | Halt | Loop(..) => None,
        }
    }

    /// The memory that it reads or writes, apart from any index.
    pub fn place(&self) -> Option<&Place> {
        match (self, self.source()) {
            (Instruction::Store(place), _) | (_, Some(Operand::Place(place))) => Some(place),
            _ => None,
        }
    }
}
