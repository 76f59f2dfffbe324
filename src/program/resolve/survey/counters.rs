//! The counters of loops, as the source is written: their symbols, and the clashes of their names.

use super::Surveyor;
use crate::limits;
use crate::program::resolve::gather::MacroId;
use crate::program::{SymbolId, SymbolKind};
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{Directive, NameId, Span};

/// The loops around a statement in its file or macro, outermost first. `None` for a broken line.
#[derive(Default)]
pub struct OpenCounters(Vec<Option<(NameId, SymbolId)>>);

impl OpenCounters {
    pub fn find(&self, name: NameId) -> Option<SymbolId> {
        let mut within_limit = self.0.iter().take(limits::LOOP_DEPTH).flatten();
        within_limit.rfind(|&&(counter, _)| counter == name).map(|&(_, symbol)| symbol)
    }
}

impl Surveyor<'_, '_> {
    pub(super) fn follow_counters(
        &mut self,
        statement: &Statement,
        owner: Option<MacroId>,
        is_assembled: bool,
        open: &mut OpenCounters,
    ) {
        match (&statement.kind, statement.structure()) {
            (StatementKind::For(header), _) => {
                let (name, owner) = (header.counter, owner.map(|id| self.table.macros.get(id)));
                // Like a macro's other names, its counters hide those of the program.
                let other = open.find(name.id).or_else(|| match owner {
                    Some(owner) => owner.slots.get(&name.id).map(|&slot| owner.symbol_of(slot)),
                    None => self.table.scopes.globals.get(&name.id).map(|binding| binding.symbol),
                });
                let owner = owner.map(|owner| owner.symbol);
                if let Some(other) = other.filter(|_| is_assembled) {
                    self.table.report_duplicate(self.reporter, name, name.span.file, other);
                }
                // While its body is being typed, a loop has no end.
                let end = self.table.sources[name.span.file].text.len() as u32;
                let extent = Span { end, ..statement.span };
                let symbol = self.table.add_symbol(name, SymbolKind::Counter { extent }, owner);
                open.0.push(Some((name.id, symbol)));
            }
            (_, Some(Directive::For)) => open.0.push(None),
            (_, Some(Directive::EndFor)) => {
                if let Some(Some((_, symbol))) = open.0.pop()
                    && let SymbolKind::Counter { extent } =
                        &mut self.table.symbols[symbol as usize].kind
                    && extent.file == statement.span.file
                {
                    *extent = extent.to(statement.span);
                }
            }
            _ => {}
        }
    }
}
