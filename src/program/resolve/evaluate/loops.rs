//! The bounds of each `.for`, and the number of its iterations.

use super::Evaluator;
use crate::isa::{Counters, Formula, Loop};
use crate::limits;
use crate::program::origin::ScopeId;
use crate::program::resolve::intervals::Interval;
use crate::program::resolve::table::{DeclaredLoop, ResolvedLoop};
use crate::program::resolve::value::Quantity;
use crate::syntax::tree::{Expression, ForHeader};
use crate::syntax::{Code, Diagnostic};
use std::sync::Arc;

impl Evaluator<'_, '_> {
    pub fn resolve_loops(&mut self) {
        let mut iterations = 0;
        for number in 0..self.table.loops.len() {
            let DeclaredLoop { header, scope, depth, .. } = self.table.loops[number];
            let resolved =
                self.resolve_loop(header, scope, depth, limits::LOOP_ITERATIONS - iterations);
            iterations += resolved.as_ref().map_or(0, |it| it.iterations);
            self.table.loops[number].resolved = resolved;
        }
    }

    fn resolve_loop(
        &mut self,
        header: &ForHeader,
        scope: ScopeId,
        depth: u8,
        iterations_left: u64,
    ) -> Option<ResolvedLoop> {
        let [from, to] = [header.from, header.to].map(|bound| self.bound(bound, scope, true));
        let step =
            header.step.map_or(Some(Quantity::exactly(1)), |step| self.bound(step, scope, false));
        let (from, to, step) = (from?, to?, step?);
        let makeup = from.makeup.with(to.makeup).with(step.makeup);
        let bounds =
            Arc::new(Loop { depth, from: from.formula, to: to.formula, step: step.formula });
        let span = header.from.span.to(header.step.unwrap_or(header.to).span);

        let iterations = if makeup.innermost.is_none() {
            let entries = self.table.nest(scope)?.last().map_or(1, |outer| outer.iterations);
            entries.saturating_mul(iterations_of(&bounds, &Counters::default()))
        } else {
            let mut iterations = 0u64;
            self.visit_iterations(span, scope, makeup.parts, |counters| {
                iterations = iterations.saturating_add(iterations_of(&bounds, counters));
                iterations <= iterations_left
            })?;
            iterations
        };
        if iterations > iterations_left {
            let message = format!(
                "the program's `.for` loops have more than {} laps",
                limits::LOOP_ITERATIONS
            );
            let error = Diagnostic::new(Code::Limit, span, message);
            self.reporter.report(
                scope,
                error.help("give them fewer laps, or split the program into several"),
            );
            return None;
        }
        if let (Formula::Number(from), Formula::Number(to), None) =
            (&bounds.from, &bounds.to, header.step)
            && from > to
        {
            let warning = Diagnostic::new(Code::NoLaps, span, "this loop has no laps")
                .label(format!("it counts up, from {from} to {to}"))
                .guess("to count down, give it the step -1", span.after(), ", -1");
            self.reporter.warn(scope, warning);
        }
        let counter = counter_interval(&bounds, &self.table.counter_intervals(scope)?);
        Some(ResolvedLoop { bounds, counter, iterations, parts: makeup.parts })
    }

    fn bound(
        &mut self,
        expression: Expression,
        scope: ScopeId,
        may_be_zero: bool,
    ) -> Option<Quantity> {
        let (number, span) = (self.quantity(expression, scope)?, expression.span);
        let is_good = |it: Interval| {
            Interval::I64.contains(it) && (may_be_zero || !it.contains(Interval::exactly(0)))
        };
        let refuse = |value| match value {
            0 => Diagnostic::new(Code::BadStep, span, "a loop cannot have the step 0")
                .help("a positive step counts up, and a negative one down"),
            _ => Diagnostic::new(Code::DoesNotFit, span, format!("a counter cannot be {value}"))
                .help("keep a loop's bounds and step within 64 bits, signed"),
        };
        self.on_every_iteration(&number, span, scope, is_good, refuse)?;
        Some(number)
    }
}

fn iterations_of(bounds: &Loop, counters: &Counters) -> u64 {
    let [from, to, step] = [&bounds.from, &bounds.to, &bounds.step].map(|it| it.value(counters));
    if from != to && (from < to) == (step > 0) {
        to.abs_diff(from).div_ceil(step.unsigned_abs())
    } else {
        0
    }
}

fn counter_interval(bounds: &Loop, outer: &[Interval]) -> Interval {
    let of = |formula| Interval::of(formula, outer).unwrap_or(Interval::I64);
    let (from, to, step) = (of(&bounds.from), of(&bounds.to), of(&bounds.step));
    // The counter lies between its start and the number before its end.
    let mut counter = from;
    if step.greatest > 0 {
        counter.greatest = counter.greatest.max(to.greatest.saturating_sub(1));
    }
    if step.least < 0 {
        counter.least = counter.least.min(to.least.saturating_add(1));
    }
    counter
}
