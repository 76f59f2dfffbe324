//! Whether the arrays that `RANK` reads are constant, and never fall.

use super::Linter;
use crate::isa::Instruction;
use crate::machine::Width;
use crate::program::Variable;
use crate::syntax::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

impl Linter<'_, '_> {
    /// Checks each array once, at the first `RANK` that names it.
    pub(super) fn check_lists(&mut self) {
        let (instructions, layout) = (self.instructions, self.layout);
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
                    .related(self.reporter.origins.instructions[store].span, "it is stored to here")
                    .help("give `RANK` an array of its own");
                self.reporter.report_at(at, error);
            }
        }
        for (address, at) in ranked {
            let array @ Variable { name, shape, .. } = layout.variable_at(address);
            if let Some(offset) = first_fall(array, layout.width) {
                let [earlier, later] = [offset - 1, offset].map(|it| shape.element(name, it));
                let message = format!("the list falls: `{later}` is less than `{earlier}`");
                let error = Diagnostic::new(Code::BadDeclaration, None, message)
                    .help("sort it as signed words; an element with no starting value is 0");
                self.reporter.report_at(at, error);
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
