//! Looks a word up in the IR: which operation made it, and from which words.

use super::cell::Cell;
use super::path::PathState;
use super::unroller::Unroller;
use crate::analysis::facts::Facts;
use crate::analysis::ir::{Action, Argument, Operation, Source, SourceId, ValueId};
use crate::analysis::reached::{self, Optimisation};
use crate::circuit::Primitive;
use crate::circuit::bits::low_bits;
use crate::machine::Type;

impl Unroller<'_> {
    /// This unroller, or the one before the race if `value` is as old.
    fn definer(&self, value: ValueId) -> &Self {
        self.earlier.filter(|_| self.body.get(value).is_none()).unwrap_or(self)
    }

    pub(super) fn operation(&self, value: ValueId) -> &Operation {
        self.definer(value).body.get(value).expect("a value has been defined")
    }

    /// Whether every run of `path` has computed `value`.
    pub(super) fn is_computed_on(&self, path: &PathState, value: ValueId) -> bool {
        let segment = self.operation(value).segment;
        let first = self.body.next_segment().0 - self.body.segments.len() as u32;
        let body = &self.earlier.filter(|_| segment.0 < first).unwrap_or(self).body;
        let Some(later) = body.next_segment().0.checked_sub(segment.0 + 1) else { return false };
        let scope = body.segments[body.segments.len() - 1 - later as usize].scope;
        self.setting.catalog.borrow().dominators.is_ancestor(scope, path.scope)
    }

    /// The primitive that made `word`, and its arguments.
    #[inline]
    pub(super) fn definition(&self, word: &Cell) -> Option<(Primitive, [Argument; 3])> {
        match self.operation(word.source?.value()?).action {
            Action::Compute(primitive, arguments) => Some((primitive, arguments)),
            _ => None,
        }
    }

    /// The word that an operation read, with facts that hold wherever that operation was done.
    pub(super) fn argument_cell(&self, Argument { source, shape }: Argument) -> Cell {
        let (width, shape) = (self.setting.width, self.setting.catalog.borrow()[shape]);
        if let Some(word) = shape.constant() {
            return self.constant(word);
        }
        let shaped = Cell { source: Some(source), facts: Facts::of_shape(width, shape) };
        let noted = source.value().and_then(|value| self.definer(value).recent_facts.get(value));
        noted.map_or(shaped, |facts| shaped.narrowed(width, &Cell { facts, ..shaped }))
    }

    /// The word in `source`, with the facts that it was defined with.
    pub(super) fn source_cell(&self, source: SourceId) -> Cell {
        let shape = match source.source() {
            Source::Value(value) => self.operation(value).shape,
            Source::Constant(shape) => shape,
            Source::Input(_) | Source::Persistent(_) => {
                return Cell {
                    source: Some(source),
                    facts: Facts::of_type(self.setting.width, None),
                };
            }
        };
        self.argument_cell(Argument { source, shape })
    }

    /// What a cell of type `ty` keeps of `word`. Compiled code extends the same low bits now with
    /// zeros and now with their sign, so that is often a word from which this one was made.
    #[inline]
    pub(super) fn typed(&mut self, path: &PathState, word: Cell, ty: Type) -> Cell {
        if word.facts.fit(ty) {
            return word;
        }
        let mut earlier = word;
        while let Some(operand) = self.extended_from(path, &earlier, ty.bits.into()) {
            if operand.facts.fit(ty) {
                reached::note(Optimisation::ExtensionUndone);
                return operand;
            }
            earlier = operand;
        }
        self.cut(path, word, ty)
    }

    /// The word that `word` was made from, if that only changed what lies above its low `bits`.
    pub(super) fn extended_from(&self, path: &PathState, word: &Cell, bits: u32) -> Option<Cell> {
        let by_constant = |word: &Cell| {
            let (primitive, [operand, by, _]) =
                self.definition(word).filter(|_| word.word().is_none())?;
            Some((primitive, operand, self.setting.catalog.borrow().constant(by.source)?))
        };
        let (width, (primitive, operand, by)) = (self.setting.width, by_constant(word)?);
        let operand = match primitive {
            Primitive::And if by & low_bits(bits) == low_bits(bits) => operand,
            Primitive::Sar if by + u64::from(bits) <= width.bits().into() => {
                let (inner, operand, raised_by) = by_constant(&self.argument_cell(operand))?;
                (inner == Primitive::Shl && raised_by == by).then_some(operand)?
            }
            _ => return None,
        };
        Some(path.informed(width, self.argument_cell(operand)))
    }
}
