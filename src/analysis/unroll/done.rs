//! The operations that were done lately, and their values.

use super::recent::Recent;
use crate::analysis::log::{SourceId, TableId, ValueId};
use crate::analysis::tree::Vertex;
use crate::circuit::Primitive;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Compute(Primitive, [SourceId; 3]),
    Join([(SourceId, u8); 2]),
    /// The mask of an index has at most 32 bits.
    Decode(SourceId, u32),
    Load(SourceId, TableId),
}

/// Each value comes with the scope that it was made in.
#[derive(Default)]
pub struct Done {
    /// Apart, because the terms of a long sum would push out the words that they are made from.
    terms: Recent<Operation, (ValueId, Vertex)>,
    others: Recent<Operation, (ValueId, Vertex)>,
}

impl Done {
    #[inline]
    pub fn like(&mut self, operation: &Operation) -> &mut Recent<Operation, (ValueId, Vertex)> {
        use Primitive::{Add, Mul, Shl, Sub};
        match operation {
            Operation::Compute(Add | Sub | Mul | Shl, _) => &mut self.terms,
            _ => &mut self.others,
        }
    }
}
