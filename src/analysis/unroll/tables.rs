//! The tables of indexed loads, as the unroller knows them.

use std::ops::Range;

use super::memory::Memory;
use crate::analysis::facts::Facts;
use crate::analysis::ir::TableId;

/// What an indexed load chooses from.
#[derive(Clone, Copy)]
pub struct Choices {
    pub table: TableId,
    /// They hold of every element that can be reached.
    pub facts: Facts,
    pub are_constants: bool,
}

/// A table of constants. It serves again for as long as memory is the same at its addresses, so a
/// load from it costs the planner no more than it costs the object.
pub struct ConstantTable {
    pub choices: Choices,
    pub memory: Memory,
    pub addresses: Range<u32>,
}
