//! Warnings about words that are too narrow: for an index, or for a comparison by subtraction.

use super::Linter;
use crate::isa::{
    Address, BinaryOp, Condition, Element, Index, Instruction, Operand, Operator, Place, Region,
};
use crate::machine::Width;
use crate::program::Variable;
use crate::program::resolve::intervals::Interval;
use crate::syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// For each array and dimension that cells index: the greatest index that any of them can give,
/// and the instruction that has it.
type Reach = BTreeMap<(Address, usize), (i128, usize)>;

impl Linter<'_, '_> {
    pub(super) fn warn_of_narrow_indices(&mut self) {
        let (instructions, layout) = (self.instructions, self.layout);
        let mut reach = Reach::new();
        for (at, instruction) in instructions.iter().enumerate() {
            for place in instruction.places() {
                let Place::Element(element) = place else { continue };
                let counters =
                    self.table.counter_intervals(self.reporter.origins.instructions[at].scope);
                note_reach(element, at, layout.width, &counters.unwrap_or_default(), &mut reach);
            }
        }
        for ((base, dimension), (greatest, at)) in reach {
            let Variable { name, shape, .. } = layout.variable_at(base);
            if greatest < i128::from(shape.lengths()[dimension]) - 1 {
                let message = format!(
                    "this index cannot pass {greatest}, but {}",
                    shape.extent(name, dimension)
                );
                let warning = Diagnostic::new(Code::IndexTooNarrow, None, message)
                    .label("it cannot reach the rest")
                    .help(format!("a cell without a type is signed: give it a type that holds the index, such as `i: u{}`, or set a larger `.width`", layout.width.bits()));
                self.reporter.report_at(at, warning);
            }
        }
    }

    /// It knows immediates, types, and the starting value of a variable that no earlier instruction
    /// stores to.
    pub(super) fn warn_of_wrapping_comparisons(&mut self) {
        let (instructions, layout) = (self.instructions, self.layout);
        let (width, word) = (layout.width, Interval::signed(layout.width.bits()));
        let targets: FxHashSet<_> =
            instructions.iter().filter_map(|it| Some(it.target()?.index())).collect();
        let mut stored = FxHashSet::from_iter(self.passed.iter().copied());
        for (at, instruction) in instructions.iter().enumerate() {
            if let Some(place) = instruction.destination() {
                stored.insert(layout.variable_at(place.variable_address()).address);
            }
            let [
                Instruction::Compute(BinaryOp::Sub, right),
                Instruction::Branch(Condition::Negative, _),
                ..,
            ] = &instructions[at..]
            else {
                continue;
            };
            let interval = |operand: &Operand| match operand {
                Operand::Immediate(value) => Interval::exactly(width.signed(*value).into()),
                Operand::Counted(_) => word,
                Operand::Place(place) => {
                    let variable = layout.variable_at(place.variable_address());
                    match place {
                        Place::Cell(address, _)
                            if variable.region == Region::Data
                                && !stored.contains(&variable.address) =>
                        {
                            Interval::exactly(
                                width
                                    .signed(variable.initial_value(*address - variable.address))
                                    .into(),
                            )
                        }
                        _ => Some(Interval::of_cell(width, place.ty()))
                            .filter(|&it| word.contains(it))
                            .unwrap_or(word),
                    }
                }
            };
            let left = match &instructions[..at] {
                [.., Instruction::Load(left)] if !targets.contains(&at) => interval(left),
                _ => word,
            };
            if is_certain_to_wrap(left, interval(right), word) {
                let warning = Diagnostic::new(
                    Code::ComparisonWraps,
                    None,
                    "this difference wraps, so its sign does not tell which is less",
                )
                .label(format!("it does not fit in {} bits", width.bits()))
                .help("in place of `SUB x` and `JMPN label`, `JLT x, label` compares exactly");
                self.reporter.report_at(at, warning);
            }
        }
    }
}

/// For all values or, against the least word, for all on the far side of 0.
fn is_certain_to_wrap(left: Interval, right: Interval, word: Interval) -> bool {
    let (least, greatest) = (left.least - right.greatest, left.greatest - right.least);
    let has_least_word = [left, right].contains(&Interval::exactly(word.least));
    least > word.greatest
        || greatest < word.least
        || (has_least_word && !word.contains(Interval { least, greatest }))
}

fn note_reach(
    element: &Element,
    at: usize,
    width: Width,
    counters: &[Interval],
    reach: &mut Reach,
) {
    for (dimension, index) in
        element.indices.iter().enumerate().filter(|(_, it)| !it.terms.is_empty())
    {
        let greatest = interval_of(index, width, counters).map_or(i128::MAX, |it| it.greatest);
        // An access to several bytes has a shorter index, and reaches the end all the same.
        let greatest = if greatest >= i128::from(index.length) - 1 { i128::MAX } else { greatest };
        let known = reach.entry((element.base, dimension)).or_insert((greatest, at));
        if greatest > known.0 {
            *known = (greatest, at);
        }
        for term in &index.terms {
            if let Place::Element(inner) = &term.source {
                note_reach(inner, at, width, counters, reach);
            }
        }
    }
}

/// `None` too if a cell is multiplied, as it is then not meant to reach every position.
fn interval_of(index: &Index, width: Width, counters: &[Interval]) -> Option<Interval> {
    index.terms.iter().try_fold(Interval::of(&index.offset, counters)?, |sum, term| {
        let cell = Interval::of_cell(width, term.source.ty());
        let is_plain = Interval::of(&term.coefficient, counters)? == Interval::exactly(1);
        sum.apply(Operator::Add, is_plain.then_some(cell)?)
    })
}
