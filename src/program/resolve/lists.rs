//! The operand of `RANK`: a list of constants that never falls.

use super::Resolver;
use super::layout::Layout;
use super::value::{Quantity, Sum, Value};
use crate::isa::{Instruction, Region};
use crate::machine::Width;
use crate::program::Variable;
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

impl Resolver<'_> {
    pub(super) fn rank(
        &mut self,
        list: Value,
        span: Span,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Instruction> {
        const REMEDY: &str = "name a `.data` array of one dimension, or a row such as `t[c]`";
        let mut cells = match list {
            Value::Cells(cells) if self.is_array(&cells) => cells,
            other => {
                self.wrong_kind((other, span), scope, "a list", REMEDY);
                return None;
            }
        };
        let array = layout.variables[cells.variable.index()].as_ref()?;
        let (text, bits) = (self.sources.excerpt(span), layout.width.bits());
        let wrong = |message: String| Diagnostic::new(Code::WrongKind, span, message);
        let error = match array.shape.lengths()[cells.indices.len()..] {
            _ if array.region != Region::Data => {
                wrong(format!("`{text}` is not a list of constants")).help(REMEDY)
            }
            _ if cells.indices.iter().any(|index| !index.terms.is_empty()) => {
                wrong("a cell cannot choose the list of a `RANK`".to_owned())
                    .help("choose its row with constants and counters")
            }
            [length] if u64::from(length) > layout.width.mask() => {
                let message = format!("a count of up to {length} does not fit in {bits} bits");
                Diagnostic::new(Code::DoesNotFit, span, message).help("set a larger `.width`")
            }
            [length] => {
                cells.indices.push(Rc::new(Sum::new(Quantity::exactly(0), Vec::new())));
                let first = self.place(Value::Cells(cells), span, scope, layout)?;
                return Some(Instruction::Rank { first, length });
            }
            _ => wrong(format!("`{text}` has more than one dimension")).help(REMEDY),
        };
        self.report(scope, self.with_declaration(error, cells.variable));
        None
    }

    /// Checks each array once, at the first `RANK` that names it.
    pub(super) fn check_lists(&mut self, instructions: &[Instruction], layout: &Layout) {
        let mut ranked = FxHashMap::default();
        if layout.variables.iter().any(Option::is_none) {
            return;
        }
        for (at, instruction) in instructions.iter().enumerate() {
            if let Instruction::Rank { first, .. } = instruction {
                ranked.entry(layout.variable_at(first.variable_address()).address).or_insert(at);
            }
        }
        if ranked.is_empty() {
            return;
        }
        let mut reported = FxHashSet::default();
        for (store, place) in instructions.iter().map(Instruction::destination).enumerate() {
            let Some(place) = place else { continue };
            let Variable { name, address, .. } = layout.variable_at(place.variable_address());
            if let Some(&at) = ranked.get(address).filter(|_| reported.insert(*address)) {
                let message = format!("`{name}` is not a list of constants");
                let error = Diagnostic::new(Code::WrongKind, None, message)
                    .related(self.origins.instructions[store].span, "it is stored to here")
                    .help("give `RANK` an array of its own");
                self.report_at(at, error);
            }
        }
        for (address, at) in ranked {
            let array @ Variable { name, shape, .. } = layout.variable_at(address);
            if let Some(offset) = first_fall(array, layout.width) {
                let [earlier, later] = [offset - 1, offset].map(|it| shape.element(name, it));
                let message = format!("the list falls: `{later}` is less than `{earlier}`");
                let error = Diagnostic::new(Code::BadDeclaration, None, message)
                    .help("sort it as signed words; an element with no starting value is 0");
                self.report_at(at, error);
            }
        }
    }
}

/// The offset of the first word that is less than the one before it in its row.
fn first_fall(array: &Variable, width: Width) -> Option<u32> {
    let (row, value) = (*array.shape.lengths().last()?, |at| width.signed(array.initial_value(at)));
    // The words after the first one that is filled are equal to it.
    let end = array.shape.words().min(array.initial.len() as u32 + 1);
    (1..end).find(|&at| at % row != 0 && value(at) < value(at - 1))
}
