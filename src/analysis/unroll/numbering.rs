//! Value numbering: equal operations on equal words are emitted once.

use super::cache::BoundedCache;
use crate::analysis::ir::{SourceId, StairsId, TableId, ValueId};
use crate::analysis::tree::{Tree, Vertex};
use crate::circuit::Primitive;

/// What an operation computes, without the facts under which it was emitted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Expression {
    Compute(Primitive, [SourceId; 3]),
    Join([(SourceId, u8); 2]),
    /// The mask of an index has at most 32 bits.
    Decode(SourceId, u32),
    Load(SourceId, TableId),
    Rank(SourceId, StairsId),
}

/// Each value comes with the scope that it was made in.
type Table = BoundedCache<Expression, (ValueId, Vertex)>;

#[derive(Default)]
pub struct ValueNumbers {
    /// These stand apart, because the terms of a long sum would push out the words that they are
    /// made from.
    terms: Table,
    others: Table,
}

impl ValueNumbers {
    /// The value of an equal expression, if one was computed in a scope that dominates `scope`.
    #[inline]
    pub fn find(
        &mut self,
        expression: &Expression,
        dominators: &Tree,
        scope: Vertex,
    ) -> Option<ValueId> {
        let (value, made_in) = self.table(expression).get(expression)?;
        dominators.is_ancestor(made_in, scope).then_some(value)
    }

    #[inline]
    pub fn insert(&mut self, expression: Expression, value: ValueId, scope: Vertex) {
        self.table(&expression).insert(expression, (value, scope));
    }

    #[inline]
    fn table(&mut self, expression: &Expression) -> &mut Table {
        use Primitive::{Add, Mul, Shl, Sub};
        match expression {
            Expression::Compute(Add | Sub | Mul | Shl, _) => &mut self.terms,
            _ => &mut self.others,
        }
    }
}
