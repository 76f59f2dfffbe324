//! What the attempts at reductions keep from one to the next.

use rustc_hash::FxHashMap;

use super::linear::Arena;
use crate::isa::InstructionIndex;

#[derive(Default)]
pub struct Reductions {
    /// For each loop, by its `Enter`, how many more attempts may fail.
    pub(super) credit: FxHashMap<InstructionIndex, u32>,
    /// Kept for its memory.
    pub(super) arena: Arena,
}
