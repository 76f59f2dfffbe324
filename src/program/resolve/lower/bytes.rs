//! The operand of a load or a store that takes several bytes of an array as one word.

use super::Lowerer;
use crate::isa::{Access, Place};
use crate::program::origin::ScopeId;
use crate::program::resolve::value::Value;
use crate::syntax::{Code, Diagnostic, Span};
use std::sync::Arc;

impl Lowerer<'_, '_> {
    /// The place of the lowest byte, whose index is in range only if all the bytes are.
    pub(super) fn bytes(
        &mut self,
        access: Access,
        value: Value,
        span: Span,
        scope: ScopeId,
    ) -> Option<Place> {
        let Value::Cells(cells) = &value else {
            let remedy = "name the lowest byte, like `m[i]` after `.data m[64]: u8`";
            self.evaluator.wrong_kind((value, span), scope, "an element of a byte array", remedy);
            return None;
        };
        let id = cells.variable;
        let mut place = self.place(value, span, scope)?;
        let array = self.layout.variables[id.index()].as_ref()?;
        let (name, bytes) = (&array.name, u32::from(access.bytes));
        let starts = (array.shape.words() + 1).saturating_sub(bytes);
        let holds_bytes = array.ty.is_some_and(|ty| ty.bits == 8 && !ty.signed);
        let error = if !holds_bytes || array.shape.lengths().len() != 1 {
            let message = format!("`{name}` is not a `u8` array of one dimension");
            Diagnostic::new(Code::WrongKind, span, message)
                .help(format!("declare it like `{name}[64]: u8`, or use `LOAD` and `STORE`"))
        } else if 8 * bytes > self.layout.width.bits() {
            let message =
                format!("{bytes} bytes do not fit a word of {} bits", self.layout.width.bits());
            Diagnostic::new(Code::DoesNotFit, span, message)
                .help(format!("set `.width {}`, or take fewer bytes", 8 * bytes))
        } else {
            match &mut place {
                Place::Cell(address, _) if *address - array.address < starts => return Some(place),
                Place::Element(element) if starts > 0 => {
                    Arc::get_mut(element).expect("it was just made").indices[0].length = starts;
                    return Some(place);
                }
                _ => {
                    let extent = array.shape.extent(name, 0);
                    let message = format!("{bytes} bytes from here are out of range: {extent}");
                    Diagnostic::new(Code::IndexOutOfRange, span, message)
                        .help("start at an earlier byte, or make the array larger")
                }
            }
        };
        self.report(scope, self.evaluator.table.with_declaration(error, id));
        None
    }
}
