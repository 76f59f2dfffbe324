//! Warnings about names that are never used, and outputs that are never written.

use super::Linter;
use crate::isa::{Instruction, Place, Region};
use crate::program::{Symbol, SymbolKind};
use crate::syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

impl Linter<'_, '_> {
    pub(super) fn warn_of_unused(&mut self) {
        self.warn_of_unwritten_outputs();
        let macros = self.table.macros.all.iter().zip(&self.selection.macros);
        let left_out: FxHashSet<_> = macros
            .filter_map(|(it, &is_in)| it.as_ref().filter(|_| !is_in))
            .map(|it| it.symbol)
            .collect();
        for (id, symbol) in
            (0..).zip(&self.table.symbols).filter(|(_, it)| it.references.is_empty())
        {
            if self.reporter.diagnostics.is_full() {
                break;
            }
            if !may_go_unused(symbol) && !left_out.contains(&symbol.owner.unwrap_or(id)) {
                let message = format!("the {} `{}` is never used", symbol.kind.noun(), symbol.name);
                let warning = Diagnostic::new(Code::Unused, symbol.definition, message)
                    .help("remove it, or start its name with `_` to keep it");
                self.reporter.diagnostics.push(warning);
            }
        }
    }

    fn warn_of_unwritten_outputs(&mut self) {
        let (instructions, layout) = (self.instructions, self.layout);
        let stored = instructions.iter().filter_map(Instruction::destination);
        let mut stored: Vec<_> =
            stored.map(Place::variable_address).chain(self.passed.iter().copied()).collect();
        stored.sort_unstable();
        for (id, variable) in layout.variables.iter().flatten().enumerate() {
            let next = stored.get(stored.partition_point(|&address| address < variable.address));
            let is_written = next.is_some_and(|address| variable.addresses().contains(address));
            if variable.region == Region::Output && !is_written {
                let declared = self.table.variables[id];
                let message = format!("the output `{}` is never written", variable.name);
                let warning =
                    Diagnostic::new(Code::OutputNeverWritten, declared.name.span, message)
                        .label("it is always 0")
                        .help("`STORE` the result in it before `HALT`");
                self.reporter.report(declared.scope, warning);
            }
        }
    }
}

fn may_go_unused(symbol: &Symbol) -> bool {
    let names_the_entry =
        || ["start", "main"].iter().any(|name| name.eq_ignore_ascii_case(&symbol.name));
    // An included file serves many programs, and each uses a part of it.
    let is_included = symbol.definition.file != 0;
    match symbol.kind {
        _ if is_included || symbol.name.starts_with('_') => true,
        // An output has its own warning. A chain's first program declares cells for the later ones.
        SymbolKind::Cell { region, .. } => matches!(region, Region::Output | Region::Persist),
        SymbolKind::Label => names_the_entry(),
        SymbolKind::Counter { .. } => true,
        _ => false,
    }
}
