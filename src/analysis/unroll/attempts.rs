//! What the attempts at reductions keep from one to the next.

use rustc_hash::FxHashMap;

use crate::analysis::ir::Term;
use crate::isa::InstructionIndex;

#[derive(Default)]
pub struct Reductions {
    /// For each loop, by its `Enter`, how many more attempts may fail.
    pub credit: FxHashMap<InstructionIndex, u32>,
    /// Kept for its memory.
    pub arena: Arena,
}

/// Each term links to the one before it, so to add a term leaves the shorter sum as it was.
#[derive(Default)]
pub struct Arena(pub Vec<(Term, u32)>);

impl Arena {
    /// What the first term of a chain links to.
    pub const START: u32 = u32::MAX;

    /// Returns the new end of the chain.
    #[inline]
    pub fn push(&mut self, last: u32, term: Term) -> u32 {
        self.0.push((term, last));
        self.0.len() as u32 - 1
    }

    /// The places of a chain's terms, from the last to the first.
    #[inline]
    pub fn chain(&self, last: u32) -> impl Iterator<Item = u32> {
        let before = |&at: &u32| Some(self.0[at as usize].1).filter(|&it| it != Arena::START);
        std::iter::successors(Some(last), before)
    }
}
