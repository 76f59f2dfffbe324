//! The operand of `RANK`: a list of constants that never falls.

use super::Lowerer;
use crate::isa::{Instruction, Region};
use crate::program::origin::ScopeId;
use crate::program::resolve::value::Value;
use crate::syntax::{Code, Diagnostic, Span};

impl Lowerer<'_, '_> {
    pub(super) fn rank(&mut self, list: Value, span: Span, scope: ScopeId) -> Option<Instruction> {
        const REMEDY: &str = "name a `.data` array of one dimension, or a row such as `t[c]`";
        let cells = match list {
            Value::Cells(cells) if self.evaluator.table.is_array(&cells) => cells,
            other => {
                self.evaluator.wrong_kind((other, span), scope, "a list", REMEDY);
                return None;
            }
        };
        let array = self.layout.variables[cells.variable.index()].as_ref()?;
        let (text, bits) = (self.sources.excerpt(span), self.layout.width.bits());
        let wrong = |message: String| Diagnostic::new(Code::WrongKind, span, message);
        let error = match array.shape.lengths()[cells.indices.len()..] {
            _ if array.region != Region::Data => {
                wrong(format!("`{text}` is not a list of constants")).help(REMEDY)
            }
            _ if cells.indices.iter().any(|index| !index.terms.is_empty()) => {
                wrong("a cell cannot choose the list of a `RANK`".to_owned())
                    .help("choose its row with constants and counters")
            }
            [length] if u64::from(length) > self.layout.width.mask() => {
                let message = format!("a count of up to {length} does not fit in {bits} bits");
                Diagnostic::new(Code::DoesNotFit, span, message).help("set a larger `.width`")
            }
            [length] => {
                let first = cells.first_element(array.shape.lengths().len());
                let first = self.place(Value::Cells(first), span, scope)?;
                return Some(Instruction::Rank { first, length });
            }
            _ => wrong(format!("`{text}` has more than one dimension")).help(REMEDY),
        };
        self.report(scope, self.evaluator.table.with_declaration(error, cells.variable));
        None
    }
}
