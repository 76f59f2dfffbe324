//! What follows from a test: first for the words that the tested ones were made from, and then for
//! the words that were made from those.

use smallvec::SmallVec;

use super::cell::Cell;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::{
    Facts, comparison_given, given_comparison, given_result, interval_of,
};
use crate::analysis::ir::{Action, Argument, Source, SourceId, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive;
use crate::isa::Comparison;
use crate::machine::Width;

/// How many operations a test is followed back through, in all.
const STEPS_BACK: u32 = 12;
/// How many of the latest operations are worked out again from what that has shown.
const LATEST: u32 = 24;

/// Words whose facts a test narrows, each with its new facts.
pub type Narrowed = SmallVec<[Cell; 4]>;

/// Each method returns `None` if no run of the path meets what has been assumed.
pub struct Inference<'a> {
    unroller: &'a Unroller<'a>,
    path: &'a PathState,
    narrowed: Narrowed,
    steps_left: u32,
}

impl<'a> Inference<'a> {
    pub fn new(unroller: &'a Unroller<'a>, path: &'a PathState) -> Inference<'a> {
        Inference { unroller, path, narrowed: Narrowed::new(), steps_left: STEPS_BACK }
    }

    /// `word`, with all that is known of it so far.
    pub fn informed(&self, word: Cell) -> Cell {
        let width = self.unroller.setting.width;
        let found = self.narrowed.iter().find(|it| it.source == word.source);
        found.map_or_else(|| self.path.informed(width, word), |it| word.narrowed(width, it))
    }

    fn operands(&self, arguments: [Argument; 3]) -> [Cell; 3] {
        arguments.map(|argument| self.informed(self.unroller.argument_cell(argument)))
    }

    /// Assumes that `comparison` holds of `sides`.
    pub fn compare(&mut self, comparison: Comparison, sides: [Cell; 2]) -> Option<()> {
        let (width, [left, right]) =
            (self.unroller.setting.width, sides.map(|it| self.informed(it)));
        let mut facts = given_comparison(width, comparison, [&left.facts, &right.facts])?;
        if !comparison.holds(width, 0, 0) {
            facts = self.unroller.alternatives.given_unequal(width, [left, right], facts)?;
        }
        self.narrow(left, &facts[0])?;
        self.narrow(right, &facts[1])?;
        self.narrow_related(left)?;
        self.narrow_related(right)?;

        // A difference is zero exactly if the two words are equal.
        let relation = match right.word() {
            Some(word) if !comparison.holds(width, 0, word) => Comparison::Ne,
            Some(0) if comparison == Comparison::Eq => Comparison::Eq,
            _ => return Some(()),
        };
        match self.step_back(&left) {
            Some((Primitive::Sub | Primitive::Xor, [first, second, _])) => {
                self.compare(relation, [first, second])
            }
            _ => Some(()),
        }
    }

    /// Assumes that `facts` hold of `word`.
    pub fn narrow(&mut self, word: Cell, facts: &Facts) -> Option<()> {
        let (width, word) = (self.unroller.setting.width, self.informed(word));
        let facts = word.facts.meet(width, facts)?;
        if facts == word.facts || word.source.is_none() {
            return Some(());
        }
        self.note(Cell { facts, ..word });
        let Some((primitive, operands)) = self.step_back(&word) else { return Some(()) };
        if let Some(comparison) = comparison_given(primitive, &facts) {
            return self.compare(comparison, [operands[0], operands[1]]);
        }
        let given =
            given_result(width, primitive, operands.each_ref().map(|it| &it.facts), &facts)?;
        reached::note_if(given[0] != operands[0].facts, Optimisation::NarrowedOperand);
        operands
            .into_iter()
            .zip(&given)
            .try_for_each(|(operand, facts)| self.narrow(operand, facts))
    }

    /// Lets `word` and the words that vary with it narrow each other.
    fn narrow_related(&mut self, word: Cell) -> Option<()> {
        let (width, steps_left) = (self.unroller.setting.width, self.steps_left);
        // That leads to further tests, so it takes a step too.
        let Some(steps_left) = steps_left.checked_sub(1) else { return Some(()) };
        let related = self.unroller.related(self.path, &word);
        if !related.is_empty() {
            self.steps_left = steps_left;
        }
        for (other, relation) in related {
            for ([x, y], relation) in
                [([word, other], relation), ([other, word], relation.inverse())]
            {
                let [x, y] = [x, y].map(|it| self.informed(it));
                let values = relation.narrow(x.facts.signed(), y.facts.signed())?;
                reached::note_if(values != x.facts.signed(), Optimisation::NarrowedRelated);
                self.narrow(x, &x.facts.within(width, values)?)?;
            }
        }
        Some(())
    }

    fn step_back(&mut self, word: &Cell) -> Option<(Primitive, [Cell; 3])> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let (primitive, arguments) = self.unroller.definition(word)?;
        Some((primitive, self.operands(arguments)))
    }

    fn note(&mut self, word: Cell) {
        match self.narrowed.iter_mut().find(|it| it.source == word.source) {
            Some(found) => *found = word,
            None => self.narrowed.push(word),
        }
    }

    /// Works out again the words that were made from narrowed ones: those among the narrowed words
    /// themselves, and among the latest.
    pub fn look_ahead(&mut self) {
        if self.narrowed.is_empty() {
            return;
        }
        let next = self.unroller.body.next_value();
        let first_latest = ValueId(next.0.saturating_sub(LATEST));
        let values = self.narrowed.iter().filter_map(|word| word.source?.value());
        let mut older = SmallVec::<[ValueId; 8]>::from_iter(values.filter(|&it| it < first_latest));
        older.sort_unstable();
        for value in older.into_iter().chain(ValueId::each(first_latest..next)) {
            self.work_out(value);
        }
    }

    fn work_out(&mut self, value: ValueId) {
        use Primitive::{IsZero, Less, LessU};
        let (unroller, width) = (self.unroller, self.unroller.setting.width);
        let Action::Compute(primitive, arguments) = unroller.operation(value).action else {
            return;
        };
        let is_narrowed =
            |source: SourceId| self.narrowed.iter().any(|it| it.source == Some(source));
        // A test of a comparison's result goes back to its operands anyway.
        if matches!(primitive, IsZero | Less | LessU)
            || !arguments.iter().any(|argument| is_narrowed(argument.source))
            || !unroller.is_computed_on(self.path, value)
        {
            return;
        }
        let word = self.informed(unroller.source_cell(Source::Value(value).id()));
        let facts =
            result_of(width, primitive, self.operands(arguments).map(|it| it.facts), &word.facts);
        if let Some(facts) = facts.filter(|facts| *facts != word.facts) {
            reached::note(Optimisation::NarrowedResult);
            self.note(Cell { facts, ..word });
        }
    }

    pub fn finish(mut self) -> Narrowed {
        self.look_ahead();
        self.narrowed
    }
}

/// The facts of `result`, given that it is what `primitive` makes of `operands`.
pub fn result_of(
    width: Width,
    primitive: Primitive,
    operands: [Facts; 3],
    result: &Facts,
) -> Option<Facts> {
    match operands.map(|facts| facts.constant()) {
        [Some(a), Some(b), Some(c)] => {
            result.meet(width, &Facts::exactly(width, primitive.apply(width, [a, b, c])))
        }
        _ => result.within(width, interval_of(width, primitive, operands.each_ref())),
    }
}
