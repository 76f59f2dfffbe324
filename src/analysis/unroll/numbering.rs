//! Value numbering: equal operations on equal words are emitted once.

use super::cache::BoundedCache;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::ir::{SourceId, StairsId, TableId, ValueId};
use crate::analysis::tree::Vertex;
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
    #[inline]
    fn table(&mut self, expression: &Expression) -> &mut Table {
        use Primitive::{Add, Mul, Shl, Sub};
        match expression {
            Expression::Compute(Add | Sub | Mul | Shl, _) => &mut self.terms,
            _ => &mut self.others,
        }
    }
}

impl Unroller<'_> {
    /// The value of `expression`: that of an equal one which every run of `path` has computed, if
    /// there is one, and otherwise the one that `define` emits.
    #[inline]
    pub(super) fn numbered(
        &mut self,
        path: &PathState,
        expression: Expression,
        define: impl FnOnce(&mut Self) -> ValueId,
    ) -> ValueId {
        let catalog = &self.setting.catalog;
        match self.numbers.table(&expression).get(&expression) {
            Some((value, scope)) if catalog.borrow().dominators.is_ancestor(scope, path.scope) => {
                value
            }
            _ => {
                let value = define(self);
                self.numbers.table(&expression).insert(expression, (value, path.scope));
                value
            }
        }
    }
}
