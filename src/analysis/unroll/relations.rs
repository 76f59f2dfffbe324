//! Words that vary together. When a loop advances one of two indices in each iteration, neither has
//! a bound that ever ends it, but their sum is known. So a tested word with few values is written as
//! an exact linear form, and a test of it also narrows the words of the same form up to a factor and
//! an offset that were tested lately.

use std::rc::Rc;

use smallvec::SmallVec;

use super::cell::Cell;
use super::forms::{Atom, Form, Relation};
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::Interval;
use crate::analysis::ir::{Action, Source, ValueId};
use crate::circuit::Primitive::{self, *};
use crate::circuit::bits::{and_below, length};

/// Only a word with at most this many values is related to others.
const FEW_VALUES: u128 = 4096;
/// It is related to so many of the words that were tested before it.
const LATEST_TESTED: usize = 8;
/// A word that lies behind more operations than this, or has a longer form, stands for itself.
const DEEPEST: u32 = 32;
const MOST_TERMS: usize = 256;
const MOST_PATHS: u32 = 8;

impl Unroller<'_> {
    /// Notes that `word` is being tested. Returns the words tested lately that it determines.
    pub(super) fn related(&self, path: &PathState, word: &Cell) -> SmallVec<[(Cell, Relation); 1]> {
        let has_few_values = word.facts.signed().count() <= FEW_VALUES;
        let Some(value) = word.source.and_then(|it| it.value()).filter(|_| has_few_values) else {
            return SmallVec::new();
        };
        // The test may have left it one value, which then says most of the others.
        let form = self.form(&self.source_cell(Source::Value(value).id()), DEEPEST);
        let tested = &mut self.forms.borrow_mut().tested;
        tested.retain(|(other, _)| *other != value);
        let related = tested.iter().filter_map(|(other, other_form)| {
            let relation =
                form.relation_to(other_form).filter(|_| self.is_computed_on(path, *other))?;
            Some((self.source_cell(Source::Value(*other).id()), relation))
        });
        let related = related.collect();
        tested.truncate(LATEST_TESTED - 1);
        tested.push_front((value, form));
        related
    }

    /// The signed value of `word`, in each run that computes it.
    fn form(&self, word: &Cell, depth: u32) -> Rc<Form> {
        let (Some(source), None) = (word.source, word.word()) else {
            return Rc::new(Form::constant(word.facts.signed().min));
        };
        if let Some(form) = self.forms.borrow_mut().known.get(&source) {
            return form;
        }
        let value = source.value().filter(|_| depth > 0);
        let form = value.and_then(|value| match self.operation(value).action {
            Action::Compute(primitive, arguments) => {
                self.computed_form(primitive, arguments.map(|it| self.argument_cell(it)), depth - 1)
            }
            Action::Phi { paths: paths @ ..=MOST_PATHS } => {
                self.merged_form(value, paths, depth - 1)
            }
            _ => None,
        });
        let form = form.filter(|form| form.terms() <= MOST_TERMS);
        let form = Rc::new(form.unwrap_or_else(|| Form::atom(Atom::Word(source))));
        self.forms.borrow_mut().known.insert(source, form.clone());
        form
    }

    /// `None` unless the operation is linear on these operands, and does not wrap.
    fn computed_form(
        &self,
        primitive: Primitive,
        [left, right, third]: [Cell; 3],
        depth: u32,
    ) -> Option<Form> {
        let (width, a, b) = (self.setting.width, left.facts.signed(), right.facts.signed());
        let form = |word: &Cell| self.form(word, depth);
        let (zero, is_flag) = (Form::constant(0), left.facts.known.possible <= 1);
        let times = |factor: i128| {
            (a * Interval::exactly(factor)).fits(width).then(|| zero.plus(&form(&left), factor))?
        };
        match (primitive, right.word()) {
            (Add, _) if (a + b).fits(width) => form(&left).plus(&form(&right), 1),
            (Sub, _) if (a - b).fits(width) => form(&left).plus(&form(&right), -1),
            (Mul, Some(_)) => times(b.min),
            (Shl, Some(by)) => times(1 << (by % u64::from(width.bits()))),
            (Xor, _) if left.facts.known.possible & right.facts.known.possible == 0 => {
                form(&left).plus(&form(&right), 1)
            }
            (Xor, Some(1)) if is_flag => Form::constant(1).plus(&form(&left), -1),
            (And, Some(mask)) if mask == and_below(mask) && b.min >= 0 => {
                let [least, greatest] = [a.min, a.max].map(|it| it >> length(mask) << length(mask));
                (least == greatest).then(|| form(&left).plus(&Form::constant(least), -1))?
            }
            (Select, _) if is_flag => {
                let otherwise = form(&third);
                otherwise.plus(&form(&left), form(&right).distance_from(&otherwise)?)
            }
            _ => None,
        }
    }

    /// `None` unless the words of the phi differ only by constants.
    fn merged_form(&self, phi: ValueId, paths: u32, depth: u32) -> Option<Form> {
        let moved = |path: u32| match self.operation(phi + 1 + path).action {
            Action::Move { source, .. } => self.form(&self.source_cell(source), depth),
            _ => unreachable!("the moves of a phi follow it"),
        };
        let (first, merge) = (moved(0), self.operation(phi).segment);
        (1..paths).try_fold((*first).clone(), |form, path| {
            form.plus(&Form::atom(Atom::CameBy(merge, path)), moved(path).distance_from(&first)?)
        })
    }
}
