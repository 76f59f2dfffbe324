//! The operations logged lately, so that equal operations on equal words are done once.

use rustc_hash::FxHashMap;

use crate::analysis::log::{SourceId, TableId, ValueId};
use crate::analysis::tree::Vertex;
use crate::circuit::Primitive;

/// It remembers at least this many, and at most twice as many.
const GENERATION: usize = 7000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Compute(Primitive, [SourceId; 3]),
    Join([(SourceId, u8); 2]),
    /// The mask of an index has at most 32 bits.
    Decode(SourceId, u32),
    Load(SourceId, TableId),
}

#[derive(Default)]
pub struct Recent {
    /// The newer first. Each value comes with the scope that it was made in.
    generations: [FxHashMap<Operation, (ValueId, Vertex)>; 2],
}

impl Recent {
    #[inline]
    pub fn get(&self, operation: &Operation) -> Option<(ValueId, Vertex)> {
        self.generations.iter().find_map(|generation| generation.get(operation)).copied()
    }

    #[inline]
    pub fn insert(&mut self, operation: Operation, made: (ValueId, Vertex)) {
        if self.generations[0].len() == GENERATION {
            self.generations.swap(0, 1);
            self.generations[0].clear();
        }
        self.generations[0].insert(operation, made);
    }
}
