//! Enters a name in the table, unless it is there already.

use super::SymbolTable;
use super::scopes::{Binding, Meaning};
use crate::program::origin::ScopeId;
use crate::program::resolve::reporter::Reporter;
use crate::program::{Symbol, SymbolId, SymbolKind};
use crate::syntax::tree::Name;
use crate::syntax::{Code, Diagnostic};

impl SymbolTable<'_> {
    /// Declares `name` or, if it is a parameter, the name passed for it. Returns the name declared.
    pub fn declare(
        &mut self,
        reporter: &mut Reporter,
        mut name: Name,
        mut scope: ScopeId,
        kind: SymbolKind,
        meaning: Meaning,
    ) -> Name {
        let mut is_passed = false;
        if let Some((operand, caller)) = self.argument(name.id, scope) {
            let (operand, caller) = self.as_written(operand, caller);
            let Some(passed) =
                self.tree.lone_name(operand.expression).filter(|_| !operand.immediate)
            else {
                let message = "the macro declares this parameter, so it needs a plain name";
                let error = Diagnostic::new(Code::WrongKind, name.span, message);
                reporter.report(scope, error.related(operand.span, "this is not a name"));
                return name;
            };
            (name, scope, is_passed) = (passed, caller, true);
        }
        match (self.local(name.id, scope), self.scopes.globals.get(&name.id)) {
            // A macro's own name is new at each use, so it would let a second cell of the
            // interface in under the name of the first.
            (Some((symbol, _)), _) if is_passed || kind.is_interface() => {
                self.report_duplicate(reporter, name, scope, symbol);
            }
            (Some((symbol, at)), _) if self.scopes.locals[at].is_some() => {
                self.report_duplicate(reporter, name, scope, symbol)
            }
            (Some((_, at)), _) => self.scopes.locals[at] = Some(meaning),
            (None, Some(first)) => self.report_duplicate(reporter, name, scope, first.symbol),
            (None, None) => {
                let symbol = self.add_symbol(name, kind, None);
                self.scopes.globals.insert(name.id, Binding { symbol, meaning });
            }
        }
        name
    }

    pub fn add_symbol(
        &mut self,
        name: Name,
        kind: SymbolKind,
        owner: Option<SymbolId>,
    ) -> SymbolId {
        let (definition, name) = (name.span, self.tree.names[name.id].to_owned());
        self.symbols.push(Symbol { name, kind, definition, references: Vec::new(), owner });
        self.symbols.len() as SymbolId - 1
    }

    pub fn report_duplicate(
        &self,
        reporter: &mut Reporter,
        name: Name,
        scope: ScopeId,
        first: SymbolId,
    ) {
        let first = &self.symbols[first as usize];
        let message = format!("`{}` is declared twice", first.name);
        let error = Diagnostic::new(Code::Duplicate, name.span, message);
        let error = if first.definition == name.span {
            error.label("each use of the macro declares it").help("declare it outside the macro")
        } else {
            let is_later = first.definition.file == name.span.file && first.definition > name.span;
            let order = if is_later { "also" } else { "first" };
            error
                .label("declared again here")
                .related(
                    first.definition,
                    format!("the {} is {order} declared here", first.kind.noun()),
                )
                .help("rename one of them, or remove one")
        };
        reporter.report(scope, error);
    }
}
