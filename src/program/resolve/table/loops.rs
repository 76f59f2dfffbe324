//! The `.for` loops of a program, and which of them a scope is in.

use super::SymbolTable;
use crate::isa::{InstructionIndex, Loop};
use crate::program::origin::ScopeId;
use crate::program::resolve::intervals::Interval;
use crate::program::resolve::value::LoopId;
use crate::syntax::tree::ForHeader;
use std::sync::Arc;

/// A `.for`, as one use of its macro has it.
pub struct DeclaredLoop<'a> {
    pub header: &'a ForHeader,
    /// The scope of the `.for` line, which is outside the loop.
    pub scope: ScopeId,
    pub depth: u8,
    pub head: InstructionIndex,
    /// `None` until it is worked out, and after an error in it or in a loop around it.
    pub resolved: Option<ResolvedLoop>,
}

pub struct ResolvedLoop {
    pub bounds: Arc<Loop>,
    /// An interval that holds the counter on every iteration.
    pub counter: Interval,
    /// Over all the iterations of the loops around it, if no jump leaves any.
    pub iterations: u64,
    /// The numbers, names and operators in the loop's bounds and step.
    pub parts: u32,
}

impl<'a> SymbolTable<'a> {
    pub fn declared_loop(&self, id: LoopId) -> &DeclaredLoop<'a> {
        &self.loops[id.0 as usize]
    }

    /// The loops that `scope` is in, innermost first.
    pub fn loops_around(&self, scope: ScopeId) -> impl Iterator<Item = LoopId> {
        let outer = |&id: &LoopId| self.scopes.loop_of(self.declared_loop(id).scope);
        std::iter::successors(self.scopes.loop_of(scope), outer)
    }

    /// The loops that `scope` is in, outermost first. `None` after an error in one.
    pub fn nest(&self, scope: ScopeId) -> Option<Vec<&ResolvedLoop>> {
        let loops = self.loops_around(scope).map(|id| self.declared_loop(id).resolved.as_ref());
        let mut loops = loops.collect::<Option<Vec<_>>>()?;
        loops.reverse();
        Some(loops)
    }

    pub fn counter_intervals(&self, scope: ScopeId) -> Option<Vec<Interval>> {
        Some(self.nest(scope)?.iter().map(|it| it.counter).collect())
    }
}
