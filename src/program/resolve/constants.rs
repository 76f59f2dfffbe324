//! Declares constants, and gives those that the command line defines their values.

use super::Resolver;
use super::scope::{FormulaSource, Meaning, Progress};
use super::value::Value;
use crate::program::SymbolKind;
use crate::program::origin::ScopeId;
use crate::syntax::tree::ConstantDeclaration;
use crate::syntax::{Code, Diagnostic, NameId};

impl<'a> Resolver<'a> {
    pub(super) fn declare_constants(
        &mut self,
        constants: &'a [ConstantDeclaration],
        scope: ScopeId,
    ) {
        for constant in constants {
            let formula = self.names.add_formula(FormulaSource::Constant(&constant.value), scope);
            let kind = SymbolKind::Constant { value: None };
            let name = self.declare(constant.name, scope, kind, Meaning::Formula(formula));
            let names = &self.tree.names;
            if let Some(definition) =
                self.definitions.iter().rfind(|it| names.find(&it.name) == Some(name.id))
                && self.global_formula(name.id) == Some(formula)
            {
                self.names.formulas[formula as usize].progress =
                    Progress::Done(Value::number(definition.value));
            }
        }
    }

    fn global_formula(&self, name: NameId) -> Option<u32> {
        match self.names.globals.get(&name)?.meaning {
            Meaning::Formula(formula) => Some(formula),
            Meaning::Label(_) | Meaning::Variable(_) => None,
        }
    }

    /// A misspelt definition would build another program than the one that was meant.
    pub(super) fn check_definitions(&mut self) {
        for definition in self.definitions.iter().filter(|_| !self.incomplete).collect::<Vec<_>>() {
            let name = &definition.name;
            if self.tree.names.find(name).and_then(|id| self.global_formula(id)).is_some() {
                continue;
            }
            let constants = self.symbols.iter().filter(|symbol| {
                symbol.owner.is_none() && matches!(symbol.kind, SymbolKind::Constant { .. })
            });
            let remedy = match self.speller.nearest(name, constants.map(|it| it.name.as_str())) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!(
                    "give it a default in the source: `.const {name} = {}`",
                    definition.value
                ),
            };
            let message = format!("`-D {name}` replaces no `.const` of the program");
            self.diagnostics.push(Diagnostic::new(Code::Undeclared, None, message).help(remedy));
        }
    }
}
