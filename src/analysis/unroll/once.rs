//! Equal operations on equal words are done once.

use super::done::Operation;
use super::unroller::Unroller;
use super::way::Way;
use crate::analysis::log::ValueId;

impl Unroller<'_> {
    /// The value of `operation`: that of an equal one which every run of `way` has done, if there
    /// is one, and otherwise the one that `define` logs.
    #[inline]
    pub(super) fn once(
        &mut self,
        way: &Way,
        operation: Operation,
        define: impl FnOnce(&mut Self) -> ValueId,
    ) -> ValueId {
        let catalog = &self.setting.catalog;
        match self.done.like(&operation).get(&operation) {
            Some((value, scope)) if catalog.borrow().dominators.is_ancestor(scope, way.scope) => {
                value
            }
            _ => {
                let value = define(self);
                self.done.like(&operation).insert(operation, (value, way.scope));
                value
            }
        }
    }
}
