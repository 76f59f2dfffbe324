//! Makes sure that a number which follows from counters is good on every iteration, as a constant
//! has to be. So no run meets a formula that has no value, and none needs a status for it.

use super::Evaluator;
use super::operators::undefined;
use crate::isa::{Counters, Loop};
use crate::limits;
use crate::program::origin::ScopeId;
use crate::program::resolve::intervals::Interval;
use crate::program::resolve::value::Quantity;
use crate::syntax::{Code, Diagnostic, Span};
use std::sync::Arc;

impl Evaluator<'_, '_> {
    /// `is_good` says whether all of an interval is, and `refuse` words the error for a value that
    /// is not. `None` after an error.
    pub fn on_every_iteration(
        &mut self,
        number: &Quantity,
        span: Span,
        scope: ScopeId,
        is_good: impl Fn(Interval) -> bool,
        refuse: impl FnOnce(i128) -> Diagnostic,
    ) -> Option<()> {
        let error = match number.constant() {
            Some(value) if is_good(Interval::exactly(value)) => return Some(()),
            Some(_) if self.reporter.diagnostics.is_full() => return None,
            Some(value) => refuse(value),
            None => {
                if Interval::of(&number.formula, &self.table.counter_intervals(scope)?)
                    .is_some_and(&is_good)
                {
                    return Some(());
                }
                // The intervals are too coarse, or an iteration is at fault.
                let mut fault = None;
                self.visit_iterations(span, scope, number.makeup.parts, |counters| {
                    let value = number.formula.exact(counters);
                    if !value.is_ok_and(|value| is_good(Interval::exactly(value))) {
                        fault = Some((value, counters.clone()));
                    }
                    fault.is_none()
                })?;
                let Some((value, counters)) = fault else { return Some(()) };
                let error = value.map_or_else(|why| undefined(why, span), refuse);
                let message =
                    format!("{} when {}", error.message, self.iteration(scope, &counters));
                Diagnostic { message, ..error }
            }
        };
        self.reporter.report(scope, error);
        None
    }

    /// "i = 3, j = 0"
    fn iteration(&self, scope: ScopeId, counters: &Counters) -> String {
        let loops =
            self.table.loops_around(scope).map(|id| self.table.declared_loop(id).header.counter);
        let named = loops.zip(counters.values().iter().rev());
        let mut all: Vec<_> =
            named.map(|(name, value)| format!("{} = {value}", &self.tree.names[name.id])).collect();
        all.reverse();
        all.join(", ")
    }

    /// Shows `visit` each iteration of the loops around `scope`, while it returns true. Each
    /// visit takes `work`. `None` after an error.
    pub(super) fn visit_iterations(
        &mut self,
        span: Span,
        scope: ScopeId,
        work: u32,
        mut visit: impl FnMut(&Counters) -> bool,
    ) -> Option<()> {
        let nest: Vec<_> =
            self.table.nest(scope)?.iter().map(|it| (Arc::clone(&it.bounds), it.parts)).collect();
        let mut walk = Walk {
            spent: self.table.iteration_work,
            work,
            counters: Counters::default(),
            visit: &mut visit,
        };
        walk.through(&nest);
        self.table.iteration_work = walk.spent;
        if self.table.iteration_work <= limits::ITERATION_CHECKING_WORK {
            return Some(());
        }
        let error =
            Diagnostic::new(Code::Limit, span, "there are too many laps to check this on each");
        self.reporter.report(
            scope,
            error.help("give its loops fewer laps, or compute it with instructions"),
        );
        None
    }
}

struct Walk<'a> {
    spent: u64,
    work: u32,
    counters: Counters,
    visit: &'a mut dyn FnMut(&Counters) -> bool,
}

impl Walk<'_> {
    /// Returns whether it got to the end. With each loop comes the work of stepping it.
    fn through(&mut self, nest: &[(Arc<Loop>, u32)]) -> bool {
        self.spent += u64::from(nest.first().map_or(self.work, |&(_, work)| work));
        if self.spent > limits::ITERATION_CHECKING_WORK {
            return false;
        }
        let Some(((outermost, work), inner)) = nest.split_first() else {
            return (self.visit)(&self.counters);
        };
        outermost.enter(&mut self.counters);
        while outermost.has_iteration(&self.counters) {
            if !self.through(inner) {
                return false;
            }
            self.spent += u64::from(*work);
            outermost.advance(&mut self.counters);
        }
        true
    }
}
