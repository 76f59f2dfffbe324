//! An instruction with its operands, and where it goes on.

use super::{Access, BinaryOp, Comparison, Condition, InstructionIndex, Loop, LoopPart, UnaryOp};
use super::{GateCall, Operand, Place};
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
    /// Jumps, and saves the next instruction and the counters for `Return`. Like a jump, it enters
    /// no loop. It aborts if `limits::CALL_DEPTH` calls are open already.
    Call(InstructionIndex),
    /// Goes on after the latest open call, with that call's counters. It aborts if there is none.
    Return,
    Trap,
    /// The first operand unless `r` is 0, and then the second. Both are read, in that order.
    Select(Arc<[Operand; 2]>),
    /// The place is the lowest byte, in a `u8` array of one dimension. The length in its index is
    /// less than the array's by `bytes - 1`, so an index that is in range has all its bytes inside.
    LoadBytes(Access, Place),
    /// Its place is like that of `LoadBytes`.
    StoreBytes(Access, Place),
    /// `r` = how many of the `length` words from `first` on are at most `r`, as signed words. They
    /// are starting values of a `.data` array that nothing stores to, and never fall. No cell has a
    /// say in `first`.
    Rank {
        first: Place,
        length: u32,
    },
    /// It keeps `r`, and reads all its words before it writes any.
    Gates(Arc<GateCall>),
}

impl Instruction {
    /// Whether it may go on to the instruction after it, as a call does once it has returned.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        match self {
            Jump(_) | Halt | Return | Trap | Loop(LoopPart::Next { .. }, _) => false,
            Load(_) | Store(_) | Compute(..) | Transform(_) | Branch(..) | Compare(..) => true,
            Call(_) | Select(_) | LoadBytes(..) | StoreBytes(..) | Rank { .. } => true,
            Gates(_) | Loop(LoopPart::Enter | LoopPart::Test { .. }, _) => true,
        }
    }

    /// Where it may jump to, or what it calls.
    pub fn target(&self) -> Option<InstructionIndex> {
        use Instruction::*;
        match *self {
            Jump(target) | Branch(_, target) | Compare(_, _, target) | Call(target) => Some(target),
            Loop(LoopPart::Test { exit: target } | LoopPart::Next { head: target }, _) => {
                Some(target)
            }
            Load(_) | Store(_) | Compute(..) | Transform(_) | Loop(LoopPart::Enter, _) => None,
            Halt
            | Return
            | Trap
            | Select(_)
            | LoadBytes(..)
            | StoreBytes(..)
            | Rank { .. }
            | Gates(_) => None,
        }
    }

    /// Where it may go on if it stands at `at`: the next instruction, then its target. A `Return`
    /// has none, since each call counts the instruction after it.
    pub fn successors(
        &self,
        at: InstructionIndex,
    ) -> impl DoubleEndedIterator<Item = InstructionIndex> + use<> {
        self.falls_through().then_some(at + 1).into_iter().chain(self.target())
    }

    /// The operands that it reads as words.
    pub fn sources(&self) -> &[Operand] {
        use Instruction::*;
        match self {
            Load(operand) | Compute(_, operand) | Compare(_, operand, _) => {
                std::slice::from_ref(operand)
            }
            Select(operands) => &operands[..],
            Store(_) | Transform(_) | Jump(_) | Branch(..) | Halt | Loop(..) => &[],
            Call(_) | Return | Trap | LoadBytes(..) | StoreBytes(..) | Rank { .. } | Gates(_) => {
                &[]
            }
        }
    }

    /// The memory that it writes.
    pub fn destination(&self) -> Option<&Place> {
        match self {
            Instruction::Store(place) | Instruction::StoreBytes(_, place) => Some(place),
            Instruction::Gates(call) => Some(&call.arrays[1]),
            _ => None,
        }
    }

    /// The memory that it reads or writes, apart from any index.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let own = match self {
            Instruction::LoadBytes(_, first) | Instruction::Rank { first, .. } => {
                std::slice::from_ref(first)
            }
            Instruction::Gates(call) => &call.arrays[..],
            _ => self.destination().map_or(&[][..], std::slice::from_ref),
        };
        own.iter().chain(self.sources().iter().filter_map(|operand| match operand {
            Operand::Place(place) => Some(place),
            Operand::Immediate(_) | Operand::Counted(_) => None,
        }))
    }

    /// The one of its places whose index chooses among the most elements.
    pub fn place(&self) -> Option<&Place> {
        self.places().max_by_key(|place| place.choices())
    }
}
