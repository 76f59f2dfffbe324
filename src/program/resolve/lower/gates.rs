//! The operands of `GATES`: a circuit, and the arrays that it reads and writes.

use std::sync::Arc;

use super::Lowerer;
use crate::import::{Blame, ImportError, read_gates};
use crate::isa::{GateCall, GateList, Instruction, Place, Region};
use crate::program::Variable;
use crate::program::origin::ScopeId;
use crate::program::resolve::value::{Role, Value};
use crate::syntax::{Code, Diagnostic, tree};

impl<'a, 'p> Lowerer<'a, 'p> {
    pub(super) fn gates(
        &mut self,
        operands: &'a [tree::Operand],
        scope: ScopeId,
    ) -> Option<Instruction> {
        let list = self.gate_list(&operands[0], scope)?;
        let inputs = self.words(&operands[1], list.inputs.len(), Role::Array, scope);
        let outputs = self.words(&operands[2], list.outputs.len(), Role::Written, scope);
        Some(Instruction::Gates(Arc::new(GateCall { list, arrays: [inputs?, outputs?] })))
    }

    /// A translation names one of its lists by number, and a source an array that holds a text.
    fn gate_list(&mut self, operand: &'a tree::Operand, scope: ScopeId) -> Option<Arc<GateList>> {
        let value = self.evaluator.operand(operand, scope, Role::Array);
        if let Value::Immediate(number) = &value
            && let Some(number) = number.constant()
            && let Some(list) =
                self.evaluator.reporter.origins.gate_list(operand.span, number as usize)
        {
            return Some(list);
        }
        let array = self.data_array(value, operand, scope)?;
        if let Some(list) = self.gate_lists.get(&array.address) {
            return list.clone();
        }
        let text = Vec::from_iter(array.initial.iter().map(|&word| word as u8));
        let list = read_gates(&text, self.layout.width).map(Arc::new);
        self.gate_lists.insert(array.address, list.as_ref().ok().cloned());
        list.map_err(|ImportError { blame, message, help }| {
            let line = if let Blame::Line(line) = blame {
                format!("line {line} of ")
            } else {
                String::new()
            };
            let message = format!("in {line}the circuit `{}`, {message}", array.name);
            let error = Diagnostic::new(Code::BadImport, operand.span, message);
            self.report(scope, Diagnostic { help, ..error });
        })
        .ok()
    }

    /// The first word of an array that has `count` of them or more.
    fn words(
        &mut self,
        operand: &'a tree::Operand,
        count: usize,
        role: Role,
        scope: ScopeId,
    ) -> Option<Place> {
        let value = self.evaluator.operand(operand, scope, role);
        let Variable { name, address, shape, ty, .. } = self.data_array(value, operand, scope)?;
        if ty.is_none() && shape.words() as usize >= count {
            return Some(Place::Cell(*address, None));
        }
        let message =
            format!("`{name}` needs a word for each of the circuit's values, and no type");
        let error = Diagnostic::new(Code::WrongKind, operand.span, message);
        self.report(scope, error.help(format!("declare it like `.data {name}[{}]`", count.max(1))));
        None
    }

    fn data_array(
        &mut self,
        value: Value,
        operand: &tree::Operand,
        scope: ScopeId,
    ) -> Option<&'p Variable> {
        const REMEDY: &str = "name a whole `.data` array of one dimension";
        let Value::Cells(cells) = &value else {
            self.evaluator.wrong_kind((value, operand.span), scope, "an array", REMEDY);
            return None;
        };
        let array = self.layout.variables[cells.variable.index()].as_ref()?;
        if array.region == Region::Data
            && array.shape.lengths().len() == 1
            && cells.indices.is_empty()
        {
            return Some(array);
        }
        let message = format!("`GATES` cannot take `{}`", self.sources.excerpt(operand.span));
        self.report(scope, Diagnostic::new(Code::WrongKind, operand.span, message).help(REMEDY));
        None
    }
}
