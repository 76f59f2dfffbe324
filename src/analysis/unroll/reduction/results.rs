//! Ends an attempt: each form that is left in a cell or in the accumulator gets its operation.

use std::cmp::Reverse;

use super::attempt::Attempt;
use super::linear::{Form, Sum};
use crate::analysis::ir::{Action, TermList};
use crate::analysis::unroll::cell::Cell;
use crate::analysis::unroll::path::PathState;

/// Running totals share their terms here, but each would have its own in the object. So all the
/// results together may have only this many times the terms that the loop has added.
const MOST_REPETITION: u64 = 3;

impl Attempt<'_, '_> {
    pub fn finish(mut self) -> Option<PathState> {
        let mut open = Vec::from_iter(self.open.drain());
        open.sort_unstable_by_key(|&(address, _)| address);
        let forms = open.iter().map(|(_, (form, _))| form).chain([&self.accumulator]);
        let sums = forms.filter_map(|it| if let Form::Sum(sum) = it { Some(*sum) } else { None });
        let sums = self.emit_sums(sums.collect())?;
        let word = |attempt: &mut Self, form| match form {
            Form::Sum(sum) => sums.iter().find(|it| is_same(&it.0, &sum)).map(|it| it.1),
            _ => attempt.word(form),
        };
        for (address, (form, ty)) in open {
            let word = word(&mut self, form)?;
            self.store_word(address, ty, word)?;
        }
        let accumulator = self.accumulator;
        self.path.accumulator = word(&mut self, accumulator)?;
        self.path.is_unstored = false;
        self.count_visits();
        Some(self.path)
    }

    fn emit_sums(&mut self, mut sums: Vec<Sum>) -> Option<Vec<(Sum, Cell)>> {
        sums.sort_by_key(|sum| (Reverse(sum.terms), sum.last, sum.offset));
        sums.dedup_by(|left, right| is_same(left, right));
        let terms = sums.iter().map(|sum| u64::from(sum.terms)).sum::<u64>();
        (terms <= MOST_REPETITION * self.arena.0.len() as u64).then_some(())?;

        // The longest come first, so a partial sum finds its terms at the start of another's.
        let mut firsts = vec![None; self.arena.0.len()];
        let emit = |sum: Sum| {
            let first = firsts[sum.last as usize].unwrap_or_else(|| {
                let terms = &mut self.unroller.setting.catalog.borrow_mut().terms;
                let first = terms.len();
                for place in self.arena.chain(sum.last) {
                    terms.push(self.arena.0[place as usize].0);
                    firsts[place as usize] = Some(first as u32);
                }
                terms[first..].reverse();
                first as u32
            });
            (sum, self.emit_sum(sum, TermList { first, count: sum.terms }))
        };
        Some(sums.into_iter().map(emit).collect())
    }

    fn emit_sum(&mut self, sum: Sum, terms: TermList) -> Cell {
        let (width, unroller) = (self.unroller.setting.width, &mut *self.unroller);
        let facts = Form::Sum(sum).facts(width);
        if let Some(word) = facts.constant() {
            return unroller.constant(word);
        }
        let shape = unroller.setting.catalog.borrow_mut().shape_id(facts.shape(width));
        let action = Action::Sum { terms, constant: sum.offset as u64 & width.mask() };
        self.path.at = sum.at;
        let value = unroller.define(&self.path, action, shape, terms.count.into());
        unroller.defined(value, facts)
    }

    fn count_visits(&mut self) {
        // The `Enter` is counted with the block that it ends.
        let mut first = self.whole.start + 1;
        for run in self.visits[1..].chunk_by(|left, right| left == right) {
            let end = first + run.len() as u32;
            *self.unroller.body.visits.entry(first..end).or_default() += run[0];
            first = end;
        }
        #[cfg(test)]
        for &(at, facts) in &self.claims {
            self.unroller.body.claims.push((self.path.segment, at, facts));
        }
    }
}

fn is_same(left: &Sum, right: &Sum) -> bool {
    (left.last, left.offset) == (right.last, right.offset)
}
