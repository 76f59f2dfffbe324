//! `.init`: starting values for part of an array.

use super::initial::Target;
use super::{Layout, Placer};
use crate::isa::{Place, Region};
use crate::program::origin::ScopeId;
use crate::program::resolve::table::DeclaredVariable;
use crate::program::resolve::value::{Role, Value};
use crate::syntax::tree::{Init, Initial, Operand};
use crate::syntax::{Code, Diagnostic};
use crate::text::counted;

impl Placer<'_, '_> {
    pub(super) fn apply_init(
        &mut self,
        init: &Init,
        scope: ScopeId,
        layout: &mut Layout,
    ) -> Option<()> {
        let span = init.first.span;
        let operand = Operand { span, immediate: false, expression: init.first };
        let first = self.evaluator.operand(&operand, scope, Role::Read);
        let Value::Cells(cells) = &first else { return None };
        let (id, declared) =
            (cells.variable, self.evaluator.table.variables[cells.variable.index()]);
        let refusal = if matches!(declared.region, Region::Input | Region::Output) {
            Some(("an input or an output has no starting values", "declare it with `.data`"))
        } else if cells.indices.iter().any(|index| index.constant().is_none()) {
            Some(("`.init` needs a constant index", "to write during the run, use `STORE`"))
        } else {
            None
        };
        if let Some((message, remedy)) = refusal {
            let error = Diagnostic::new(Code::BadDeclaration, span, message).help(remedy);
            self.report(scope, self.evaluator.table.with_declaration(error, id));
            return None;
        }
        let Place::Cell(address, ty) = layout.place(&mut self.evaluator, first, span, scope)?
        else {
            return None;
        };
        let variable = layout.variables[id.index()].as_mut()?;
        let (declared, shape) = (DeclaredVariable { scope, ..declared }, &variable.shape);
        let target = Target { declared, width: layout.width, ty, shape, is_open: false };
        let words = self.flat_words(target, &init.values)?;

        let (start, room) = ((address - variable.address) as usize, shape.words() as usize);
        let end = start + words.len();
        if end > room {
            let (name, left) = (&variable.name, counted(room - start, "word"));
            let message = format!("`{name}` has {left} from here on, but {} values", words.len());
            let error = Diagnostic::new(Code::BadDeclaration, span, message)
                .help("remove some, or make the array larger");
            self.report(scope, self.evaluator.table.with_declaration(error, id));
            return None;
        }
        variable.initial.resize(end.max(variable.initial.len()), variable.fill);
        variable.initial[start..end].copy_from_slice(&words);
        Some(())
    }

    fn flat_words(&mut self, target: Target, values: &Initial) -> Option<Vec<u64>> {
        let items = match values {
            Initial::List(_, items) => &items[..],
            lone => std::slice::from_ref(lone),
        };
        let mut words = Vec::with_capacity(items.len());
        for item in items {
            match *item {
                Initial::Value(value) => words.push(self.starting_word(target, value)),
                Initial::Fraction(span) => words.push(self.fraction(target, span)),
                Initial::Text(text) => self.append_text(target, text, &mut words)?,
                Initial::List(span, _) | Initial::File { span, .. } => {
                    let error =
                        Diagnostic::new(Code::BadDeclaration, span, "`.init` takes no rows")
                            .help("list all the values in one pair of braces");
                    self.report(target.declared.scope, error);
                    return None;
                }
            }
        }
        Some(words)
    }
}
