//! `CALL`: of a label, or of an import with its arguments.

use super::{GOES_ON, Lowerer};
use crate::import::{Argument, ArgumentKind};
use crate::interface::Dimensions;
use crate::isa::{Instruction, Operand, Region};
use crate::program::origin::ScopeId;
use crate::program::resolve::value::{Role, Value};
use crate::syntax::{Code, Diagnostic, tree};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn call(
        &mut self,
        operands: &'a [tree::Operand],
        scope: ScopeId,
    ) -> Option<Instruction> {
        let (callee, given) = operands.split_first()?;
        let value = self.evaluator.operand(callee, scope, Role::Target);
        if let Value::Import(import) = value {
            let arguments = Vec::from_iter(given.iter().map(|it| self.argument(it, scope)));
            let arguments = arguments.into_iter().collect::<Option<_>>()?;
            self.imports.note_call(import, arguments, operands, scope);
            return Some(GOES_ON);
        }
        let target = self.label(value, callee, scope)?;
        self.imports.note_other_call();
        if let (Some(first), Some(last)) = (given.first(), given.last()) {
            let name = self.sources.excerpt(callee.span);
            let message = format!("`{name}` is a label, so its call takes no arguments");
            let error = Diagnostic::new(Code::OperandCount, first.span.to(last.span), message)
                .help("pass a subroutine its values in the accumulator, and in cells");
            self.report(scope, error);
        }
        Some(Instruction::Call(target))
    }

    fn argument(&mut self, operand: &'a tree::Operand, scope: ScopeId) -> Option<Argument> {
        let (mut value, mut shape) =
            (self.evaluator.operand(operand, scope, Role::Read), Dimensions::SCALAR);
        // An array or a row is checked by its first element.
        if let Value::Cells(cells) = &value {
            let lengths = self.layout.variables[cells.variable.index()].as_ref()?.shape.lengths();
            shape = Dimensions::new(&lengths[cells.indices.len()..]);
            self.imports.passed.insert(cells.variable.index());
            value = Value::Cells(cells.clone().first_element(lengths.len()));
        }
        let kind = match &value {
            Value::Cells(cells) => {
                match self.evaluator.table.variables[cells.variable.index()].region {
                    Region::Input => ArgumentKind::Input,
                    Region::Output | Region::Data | Region::Persist => ArgumentKind::Writable,
                }
            }
            _ => ArgumentKind::Constant,
        };
        let ty = match self.word(value, operand, scope)? {
            Operand::Place(place) => place.ty(),
            Operand::Immediate(_) | Operand::Counted(_) => None,
        };
        Some(Argument { kind, shape, ty })
    }
}
