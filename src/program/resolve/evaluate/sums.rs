//! What the operators make of cells and arrays: indices, and the elements that they choose.

use super::{Evaluator, Spanned};
use crate::isa::Operator;
use crate::program::origin::ScopeId;
use crate::program::resolve::value::{Quantity, Sum, Value};
use crate::syntax::{Code, Diagnostic, Span};
use std::rc::Rc;

impl Evaluator<'_, '_> {
    /// Arithmetic in an operand, where an index may be a sum of multiples of cells.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Spanned,
        right: Spanned,
        span: Span,
        scope: ScopeId,
    ) -> Value {
        let is_cell = |value: &Value| matches!(value, Value::Cells(_) | Value::Sum(_));
        if matches!(left.0, Value::Faulty) || matches!(right.0, Value::Faulty) {
            return Value::Faulty;
        }
        if !is_cell(&left.0) && !is_cell(&right.0) {
            return self.arithmetic(operator, left, right, span, scope);
        }
        let (Some(left), Some(right)) = (self.as_sum(&left.0), self.as_sum(&right.0)) else {
            return self.unsupported_index(span, scope);
        };
        let sum = match (operator, left.terms.is_empty(), right.terms.is_empty()) {
            (Operator::Add, ..) => self.add(left, right, span, scope),
            (Operator::Subtract, ..) => self
                .scale(right, Operator::Multiply, &Quantity::exactly(-1), span, scope)
                .and_then(|negated| self.add(left, negated, span, scope)),
            (Operator::Multiply | Operator::ShiftLeft, _, true) => {
                self.scale(left, operator, &right.offset, span, scope)
            }
            (Operator::Multiply, true, _) => self.scale(right, operator, &left.offset, span, scope),
            _ => return self.unsupported_index(span, scope),
        };
        let sum = sum.filter(|sum| self.admit(sum.makeup, span, scope).is_some());
        sum.map_or(Value::Faulty, |sum| Value::Sum(Rc::new(sum)))
    }

    fn add(&mut self, mut left: Sum, right: Sum, span: Span, scope: ScopeId) -> Option<Sum> {
        left.terms.extend(right.terms);
        let offset = self.combine(Operator::Add, left.offset, right.offset, span, scope)?;
        Some(Sum::new(offset, left.terms))
    }

    fn scale(
        &mut self,
        sum: Sum,
        operator: Operator,
        by: &Quantity,
        span: Span,
        scope: ScopeId,
    ) -> Option<Sum> {
        let mut scale = |number: Quantity| match number.constant() {
            Some(0) => Some(number),
            _ => self.combine(operator, number, by.clone(), span, scope),
        };
        let offset = scale(sum.offset)?;
        let terms =
            sum.terms.into_iter().map(|(coefficient, cell)| Some((scale(coefficient)?, cell)));
        Some(Sum::new(offset, terms.collect::<Option<_>>()?))
    }

    pub(super) fn element(&mut self, array: Spanned, index: Spanned, scope: ScopeId) -> Value {
        let mut cells = match array.0 {
            Value::Cells(cells) if self.table.is_array(&cells) => cells,
            _ => {
                let remedy =
                    "an array takes one index for each length that it has, like `.data m[4][8]`";
                return self.wrong_kind(array, scope, "an array", remedy);
            }
        };
        let Some(sum) = self.as_sum(&index.0) else {
            return self.wrong_kind(
                index,
                scope,
                "an index",
                "an index is made of constants, counters and cells",
            );
        };
        cells.indices.push(Rc::new(sum));
        self.admit(cells.makeup(), index.1, scope).map_or(Value::Faulty, |_| Value::Cells(cells))
    }

    /// `value` as a sum. `None` if it cannot be part of an index.
    fn as_sum(&self, value: &Value) -> Option<Sum> {
        match value {
            Value::Number(it) | Value::Immediate(it) => Some(Sum::new(it.clone(), Vec::new())),
            Value::Cells(cell) if !self.table.is_array(cell) => {
                Some(Sum::new(Quantity::exactly(0), vec![(Quantity::exactly(1), cell.clone())]))
            }
            Value::Sum(sum) => Some(Sum::clone(sum)),
            Value::Cells(_) | Value::Label(_) | Value::Import(_) | Value::Faulty => None,
        }
    }

    pub fn unsupported_index(&mut self, span: Span, scope: ScopeId) -> Value {
        let message =
            format!("`{}` cannot be worked out in an operand", self.sources.excerpt(span));
        let error = Diagnostic::new(Code::UnsupportedIndex, span, message)
            .help("only an index does arithmetic on cells, and it only adds up their multiples: `v[u * N + j - 1]`")
            .help("compute anything else with instructions, and `STORE` it in a cell");
        self.reporter.report(scope, error);
        Value::Faulty
    }
}
