//! What the operators and functions make of numbers, and the errors of a value in the wrong place.

use super::{Evaluator, Spanned};
use crate::isa::{Formula, Operator, Undefined};
use crate::limits;
use crate::program::origin::ScopeId;
use crate::program::resolve::value::{Makeup, Quantity, Value};
use crate::syntax::{Code, Diagnostic, Function, NameId, Span};

impl Evaluator<'_, '_> {
    /// The number that `term` has to be. `None` after an error.
    pub(super) fn number(&mut self, term: Spanned, scope: ScopeId) -> Option<Quantity> {
        let remedy = match term.0 {
            Value::Number(number) | Value::Immediate(number) => return Some(number),
            Value::Faulty => return None,
            Value::Import(_) => "an import has no value: it can only be called",
            Value::Label(_) => "a label has no value: it can only be jumped to",
            Value::Cells(_) | Value::Sum(_) => {
                "a cell has no value until the program runs: use it without `#`, or use a `.const`"
            }
        };
        self.wrong_kind(term, scope, "a constant", remedy);
        None
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Spanned,
        right: Spanned,
        span: Span,
        scope: ScopeId,
    ) -> Value {
        let (Some(left), Some(right)) = (self.number(left, scope), self.number(right, scope))
        else {
            return Value::Faulty;
        };
        self.combine(operator, left, right, span, scope).map_or(Value::Faulty, Value::Number)
    }

    pub(super) fn combine(
        &mut self,
        operator: Operator,
        left: Quantity,
        right: Quantity,
        span: Span,
        scope: ScopeId,
    ) -> Option<Quantity> {
        let is_bitwise = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
        let is_mask = is_bitwise && (left.is_mask || right.is_mask);
        let result = match (operator, left.constant(), right.constant()) {
            (_, Some(left), Some(right)) => match operator.apply(left, right) {
                Ok(result) => Quantity::exactly(result),
                Err(why) => {
                    self.reporter.report(scope, undefined(why, span));
                    return None;
                }
            },
            (Operator::Add, Some(0), _) | (Operator::Multiply, Some(1), _) => right,
            (Operator::Add, _, Some(0)) | (Operator::Multiply, _, Some(1)) => left,
            _ => Quantity {
                makeup: self.admit(Makeup::of_operation(left.makeup, right.makeup), span, scope)?,
                formula: Formula::Binary(operator, [left.formula, right.formula].into()),
                is_mask,
            },
        };
        Some(Quantity { is_mask, ..result })
    }

    /// Holds a value that is being made or copied to the limits. A macro can double one many times.
    pub fn admit(&mut self, makeup: Makeup, span: Span, scope: ScopeId) -> Option<Makeup> {
        self.table.long_operand_parts +=
            u64::from(makeup.parts.saturating_sub(limits::SHORT_OPERAND_PARTS));
        let message = if makeup.parts > limits::OPERAND_PARTS {
            format!(
                "this operand has more than {} parts that are not constant",
                limits::OPERAND_PARTS
            )
        } else if makeup.parts > limits::SHORT_OPERAND_PARTS
            && self.table.long_operand_parts > limits::LONG_OPERAND_WORK
        {
            format!("the long operands come to more than {} parts", limits::LONG_OPERAND_WORK)
        } else {
            return Some(makeup);
        };
        let error = Diagnostic::new(Code::Limit, span, message);
        self.reporter.report(
            scope,
            error.help("compute some of it with instructions, and `STORE` that in a cell"),
        );
        None
    }

    /// `len(v)`, the one function that an expression can hold.
    pub(super) fn call(
        &mut self,
        function: NameId,
        argument: Spanned,
        span: Span,
        scope: ScopeId,
    ) -> Value {
        let name = &self.tree.names[function];
        let error = if Function::parse(name) == Some(Function::Len) {
            return self.length_of(argument, scope);
        } else if Function::parse(name) == Some(Function::Fill) {
            Diagnostic::new(Code::WrongKind, span, "`fill` has no value of its own")
                .help("it stands alone after an array's `=`, like `.data v[8] = fill(7)`")
        } else if self.table.look_up(function, scope).is_some() {
            let ours = format!("{name}[{}]", self.sources.text(argument.1));
            let remedy = format!("write `{name}[{}]`", self.sources.excerpt(argument.1));
            Diagnostic::new(Code::ForeignHabit, span, "an index goes in square brackets")
                .guess(remedy, span, ours)
        } else {
            Diagnostic::new(Code::Undeclared, span, format!("there is no function `{name}`"))
                .label("unknown")
                .help("there are `len(v)`, and for starting values `fill(7)` and `file(\"t.csv\")`")
        };
        self.reporter.report(scope, error);
        Value::Faulty
    }

    fn length_of(&mut self, array: Spanned, scope: ScopeId) -> Value {
        let cells = match &array.0 {
            Value::Cells(cells) if self.table.is_array(cells) => cells,
            _ => {
                return self.wrong_kind(
                    array,
                    scope,
                    "an array",
                    "`len` takes an array, or a row of one",
                );
            }
        };
        match self.table.shapes.get(cells.variable.index()) {
            Some(Some(shape)) => return Value::number(shape.lengths()[cells.indices.len()].into()),
            Some(None) => {}
            None => {
                let error = Diagnostic::new(
                    Code::CyclicConstant,
                    array.1,
                    "this array's length is not known yet",
                )
                .label("its length is needed here")
                .help(
                    "`len` serves instructions, `.for`, and the declarations after the array's own",
                );
                self.reporter.report(scope, self.table.with_declaration(error, cells.variable));
            }
        }
        Value::Faulty
    }

    /// Reports that `term` is not what its place calls for.
    pub fn wrong_kind(
        &mut self,
        (value, span): Spanned,
        scope: ScopeId,
        wanted: &str,
        remedy: &str,
    ) -> Value {
        let (found, variable) = match &value {
            Value::Faulty => return Value::Faulty,
            Value::Number(it) | Value::Immediate(it) if it.constant().is_none() => {
                ("a number that changes from lap to lap", None)
            }
            Value::Number(_) => ("a constant", None),
            Value::Immediate(_) => ("an immediate", None),
            Value::Label(_) => ("a label", None),
            Value::Import(_) => ("an import", None),
            Value::Cells(array) if self.table.is_array(array) => ("an array", Some(array.variable)),
            Value::Cells(cell) => ("a cell", Some(cell.variable)),
            Value::Sum(sum) => ("a cell", sum.terms.first().map(|(_, cell)| cell.variable)),
        };
        let message = format!("expected {wanted}, but `{}` is {found}", self.sources.excerpt(span));
        let mut error = Diagnostic::new(Code::WrongKind, span, message).help(remedy);
        if let Some(variable) = variable {
            error = self.table.with_declaration(error, variable);
        }
        self.reporter.report(scope, error);
        Value::Faulty
    }
}

pub fn undefined(why: Undefined, span: Span) -> Diagnostic {
    let (message, remedy) = match why {
        Undefined::Overflow => ("overflows", "keep every step of it within 128 bits"),
        Undefined::DivisionByZero => ("divides by zero", "change the divisor"),
        Undefined::NegativeShift => ("shifts by a negative count", "shift the other way"),
    };
    Diagnostic::new(Code::Arithmetic, span, format!("this expression {message}")).help(remedy)
}
