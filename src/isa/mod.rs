//! The instruction set: how each instruction is spelt, what it takes, what it computes and where
//! it goes on. It imports only `machine`, so every stage may read it.

mod binding;
mod counters;
mod formula;
mod gates;
mod indices;
mod instruction;
mod loops;
mod operand;
mod operations;
mod table;
#[cfg(test)]
mod tests;

pub use binding::{BadIndex, Bound, Choice, Dimension, Location};
pub use counters::Counters;
pub use formula::{Formula, Operator, Undefined};
pub use gates::{GateCall, GateList, Literal, Netlist};
pub(crate) use indices::index_type;
pub use indices::{Address, InstructionIndex, SourceLine};
pub use instruction::Instruction;
pub use loops::{Loop, LoopPart};
pub use operand::{Element, Index, Operand, Place, Region, Term};
pub use operations::{Access, BinaryOp, Comparison, Condition, UnaryOp};
#[cfg(test)]
pub use table::Entry;
pub use table::{Mnemonic, OperandKind, TABLE};
