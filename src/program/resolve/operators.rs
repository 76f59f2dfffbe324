//! What the operators make of numbers, cells and arrays.

use super::Resolver;
use super::evaluate::Term;
use super::value::{Cells, Value, VariableId};
use crate::isa::{Operator, Undefined};
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, Span};

impl Resolver<'_> {
    /// The number that `term` has to be. `None` after an error.
    pub(super) fn number(&mut self, term: Term, scope: ScopeId) -> Option<i128> {
        let remedy = match term.0 {
            Value::Number(number) | Value::Immediate(number) => return Some(number),
            Value::Faulty => return None,
            Value::Label(_) => "a label has no value: it can only be jumped to",
            _ => {
                "a cell has no value until the program runs: use it without `#`, or use a `.const`"
            }
        };
        self.wrong_kind(term, scope, "a constant", remedy);
        None
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Term,
        right: Term,
        span: Span,
        scope: ScopeId,
    ) -> Value {
        let (Some(left), Some(right)) = (self.number(left, scope), self.number(right, scope))
        else {
            return Value::Faulty;
        };
        let (message, remedy) = match operator.apply(left, right) {
            Ok(result) => return Value::Number(result),
            Err(Undefined::Overflow) => ("overflows", "keep every step of it within 128 bits"),
            Err(Undefined::DivisionByZero) => ("divides by zero", "change the divisor"),
            Err(Undefined::NegativeShift) => ("shifts by a negative count", "shift the other way"),
        };
        let error = Diagnostic::new(Code::Arithmetic, span, format!("this expression {message}"));
        self.report(scope, error.help(remedy));
        Value::Faulty
    }

    /// Arithmetic in an operand, where an index may add a constant to a cell.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Term,
        right: Term,
        span: Span,
        scope: ScopeId,
    ) -> Value {
        let is_cell =
            |value| matches!(value, Value::Cells(_) | Value::Shifted(..) | Value::Indexed { .. });
        let shifted = match (operator, left.0, right.0) {
            (_, Value::Faulty, _) | (_, _, Value::Faulty) => return Value::Faulty,
            (_, first, second) if !is_cell(first) && !is_cell(second) => {
                return self.arithmetic(operator, left, right, span, scope);
            }
            (
                Operator::Add | Operator::Subtract,
                cell,
                Value::Number(by) | Value::Immediate(by),
            )
            | (Operator::Add, Value::Number(by) | Value::Immediate(by), cell) => {
                self.index_cell(cell).map(|(cell, offset)| (cell, offset, by))
            }
            _ => None,
        };
        let Some((cell, offset, by)) = shifted else { return self.unsupported_index(span, scope) };
        let offset = operator.apply(offset.into(), by).ok();
        match offset.and_then(|offset| i64::try_from(offset).ok()) {
            Some(offset) => Value::Shifted(cell, offset),
            None => self.beyond_every_array(span, scope),
        }
    }

    pub(super) fn element(&mut self, array: Term, index: Term, scope: ScopeId) -> Value {
        let variable = match array.0 {
            Value::Faulty => return Value::Faulty,
            Value::Cells(memory) if self.is_whole_array(memory) => memory.variable,
            _ => {
                let remedy = "only an array has elements: declare one like `.data v[8]`";
                return self.wrong_kind(array, scope, "an array", remedy);
            }
        };
        match (index.0, self.index_cell(index.0)) {
            (_, Some((index, offset))) => Value::Indexed { array: variable, index, offset },
            (Value::Faulty, _) => Value::Faulty,
            (Value::Number(element) | Value::Immediate(element), _) => match element.try_into() {
                Ok(element) => Value::Cells(Cells { variable, element: Some(element) }),
                Err(_) => self.beyond_every_array(index.1, scope),
            },
            (Value::Indexed { .. }, _) => self.unsupported_index(index.1, scope),
            _ => self.wrong_kind(index, scope, "an index", "an index is a constant or a cell"),
        }
    }

    /// The cell and the offset, if `value` can be a run-time index.
    fn index_cell(&self, value: Value) -> Option<(Cells, i64)> {
        match value {
            Value::Cells(cell) if !self.is_whole_array(cell) => Some((cell, 0)),
            Value::Shifted(cell, offset) => Some((cell, offset)),
            _ => None,
        }
    }

    pub(super) fn is_whole_array(&self, memory: Cells) -> bool {
        let declared = &self.expansion.variables[memory.variable as usize];
        memory.element.is_none() && declared.declaration.length.is_some()
    }

    pub(super) fn unsupported_index(&mut self, span: Span, scope: ScopeId) -> Value {
        let message =
            format!("`{}` cannot be worked out in an operand", self.sources.excerpt(span));
        let error = Diagnostic::new(Code::UnsupportedIndex, span, message)
            .help("an operand is `x`, `#5`, `v[3]`, `v[i]` or `v[i+1]`")
            .help("compute anything else with instructions, and `STORE` it in a cell");
        self.report(scope, error);
        Value::Faulty
    }

    fn beyond_every_array(&mut self, span: Span, scope: ScopeId) -> Value {
        let message = "this index is out of the range of any array";
        let error = Diagnostic::new(Code::IndexOutOfRange, span, message);
        self.report(scope, error.help("keep it within 64 bits, signed"));
        Value::Faulty
    }

    /// Reports that `term` is not what its place calls for.
    pub(super) fn wrong_kind(
        &mut self,
        (value, span): Term,
        scope: ScopeId,
        wanted: &str,
        remedy: &str,
    ) -> Value {
        let (found, variable) = match value {
            Value::Faulty => return Value::Faulty,
            Value::Number(_) => ("a constant", None),
            Value::Immediate(_) => ("an immediate", None),
            Value::Label(_) => ("a label", None),
            Value::Cells(array) if self.is_whole_array(array) => ("an array", Some(array.variable)),
            Value::Cells(cell) | Value::Shifted(cell, _) => ("a cell", Some(cell.variable)),
            Value::Indexed { array, .. } => ("a cell", Some(array)),
        };
        let message = format!("expected {wanted}, but `{}` is {found}", self.sources.excerpt(span));
        let mut error = Diagnostic::new(Code::WrongKind, span, message).help(remedy);
        if let Some(variable) = variable {
            error = self.with_declaration(error, variable);
        }
        self.report(scope, error);
        Value::Faulty
    }

    pub(super) fn with_declaration(&self, error: Diagnostic, variable: VariableId) -> Diagnostic {
        let name = self.expansion.variables[variable as usize].name;
        error.related(name.span, format!("`{}` is declared here", &self.tree.names[name.id]))
    }
}
