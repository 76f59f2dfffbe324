//! Declares constants, and gives those that the command line defines their values.

use super::SymbolTable;
use super::scopes::{DeferredSource, Meaning, Progress};
use crate::program::SymbolKind;
use crate::program::origin::ScopeId;
use crate::program::resolve::reporter::Reporter;
use crate::program::resolve::value::Value;
use crate::syntax::tree::ConstantDeclaration;
use crate::syntax::{Code, Diagnostic, NameId};

impl<'a> SymbolTable<'a> {
    pub fn declare_constants(
        &mut self,
        reporter: &mut Reporter,
        constants: &'a [ConstantDeclaration],
        scope: ScopeId,
    ) {
        for constant in constants {
            let deferred = self.scopes.defer(DeferredSource::Constant(&constant.value), scope);
            let kind = SymbolKind::Constant { value: None };
            let name =
                self.declare(reporter, constant.name, scope, kind, Meaning::Deferred(deferred));
            let names = &self.tree.names;
            if let Some(definition) =
                self.definitions.iter().rfind(|it| names.find(&it.name) == Some(name.id))
                && self.global_constant(name.id) == Some(deferred)
            {
                self.scopes.deferred[deferred as usize].progress =
                    Progress::Done(Value::number(definition.value));
            }
        }
    }

    fn global_constant(&self, name: NameId) -> Option<u32> {
        match self.scopes.globals.get(&name)?.meaning {
            Meaning::Deferred(deferred) => Some(deferred),
            Meaning::Label(_) | Meaning::Variable(_) | Meaning::Import(_) => None,
        }
    }

    /// A misspelt definition would build another program than the one that was meant.
    pub fn check_definitions(&self, reporter: &mut Reporter) {
        if reporter.incomplete {
            return;
        }
        for definition in self.definitions {
            let name = &definition.name;
            if self.tree.names.find(name).and_then(|id| self.global_constant(id)).is_some() {
                continue;
            }
            let constants = self.symbols.iter().filter(|symbol| {
                symbol.owner.is_none() && matches!(symbol.kind, SymbolKind::Constant { .. })
            });
            let remedy = match reporter.speller.nearest(name, constants.map(|it| it.name.as_str()))
            {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!(
                    "give it a default in the source: `.const {name} = {}`",
                    definition.value
                ),
            };
            let message = format!("`-D {name}` replaces no `.const` of the program");
            reporter
                .diagnostics
                .push(Diagnostic::new(Code::Undeclared, None, message).help(remedy));
        }
    }
}
