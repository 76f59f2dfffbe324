//! Finds the value of an expression. It keeps its own stack, so a chain of constants may be long.

mod iterations;
mod loops;
mod operators;
mod sums;
mod words;

use super::reporter::Reporter;
use super::table::{DeferredSource, Meaning, Progress, SymbolTable};
use super::value::{Quantity, Role, Value};
use crate::isa::Operator;
use crate::program::SymbolKind;
use crate::program::origin::ScopeId;
use crate::syntax::tree::{Expression, ExpressionNode, Name, NodeKind, Operand, Tree};
use crate::syntax::{Code, Diagnostic, Sources, Span};
use smallvec::{SmallVec, smallvec};

/// It keeps nothing itself: the values of constants and arguments are remembered in the table.
pub struct Evaluator<'a, 'p> {
    tree: &'a Tree,
    sources: &'a Sources,
    pub table: &'p mut SymbolTable<'a>,
    pub reporter: &'p mut Reporter,
    /// Whether it is working out a condition, which cannot wait for later declarations.
    is_deciding: bool,
}

/// An expression that is being evaluated.
struct Frame<'a> {
    remaining: &'a [ExpressionNode],
    scope: ScopeId,
    /// What its names are wanted for.
    role: Role,
    /// The constant or argument that it is the value of. The outermost frame may have none.
    deferred: Option<u32>,
}

/// A value, and the text that gave it.
pub type Spanned = (Value, Span);

impl<'a, 'p> Evaluator<'a, 'p> {
    pub fn new(table: &'p mut SymbolTable<'a>, reporter: &'p mut Reporter) -> Self {
        Evaluator { tree: table.tree, sources: table.sources, table, reporter, is_deciding: false }
    }

    /// The value of the condition of an `.if`. `None` after an error.
    pub fn condition(mut self, expression: Expression, scope: ScopeId) -> Option<bool> {
        self.is_deciding = true;
        self.constant(expression, scope).map(|value| value != 0)
    }

    /// A constant, or what follows from counters. `None` after an error.
    pub fn quantity(&mut self, expression: Expression, scope: ScopeId) -> Option<Quantity> {
        let value = self.evaluate(self.frame(expression, scope, Role::Constant));
        self.number((value, expression.span), scope)
    }

    /// A quantity that is the same on every iteration. `None` after an error.
    pub fn fixed_quantity(&mut self, expression: Expression, scope: ScopeId) -> Option<Quantity> {
        let number = self.quantity(expression, scope)?;
        if number.constant().is_some() {
            return Some(number);
        }
        let remedy =
            "a counter serves operands and the bounds of loops: to test one, `LOAD #i` and jump";
        self.wrong_kind((Value::Number(number), expression.span), scope, "a constant", remedy);
        None
    }

    pub fn constant(&mut self, expression: Expression, scope: ScopeId) -> Option<i128> {
        self.fixed_quantity(expression, scope)?.constant()
    }

    pub fn operand(&mut self, operand: &Operand, scope: ScopeId, role: Role) -> Value {
        if operand.immediate {
            return self
                .quantity(operand.expression, scope)
                .map_or(Value::Faulty, Value::Immediate);
        }
        self.evaluate(self.frame(operand.expression, scope, role))
    }

    /// Evaluates the constants and arguments that nothing needed, for their errors and symbols.
    pub fn evaluate_the_rest(&mut self) {
        for deferred in 0..self.table.scopes.deferred.len() as u32 {
            if let Progress::Waiting = self.table.scopes.deferred[deferred as usize].progress {
                let frame = self.start(deferred, Role::Read);
                self.evaluate(frame);
            }
        }
        for binding in self.table.scopes.globals.values() {
            if let Meaning::Deferred(deferred) = binding.meaning
                && let Progress::Done(Value::Number(number)) =
                    &self.table.scopes.deferred[deferred as usize].progress
            {
                self.table.symbols[binding.symbol as usize].kind =
                    SymbolKind::Constant { value: number.constant() };
            }
        }
    }

    fn frame(&self, expression: Expression, scope: ScopeId, role: Role) -> Frame<'a> {
        let remaining = self.tree.nodes(expression);
        // In `STORE v[i]`, `i` is only read.
        let role = if remaining.len() == 1 || role == Role::Constant { role } else { Role::Read };
        Frame { remaining, scope, role, deferred: None }
    }

    fn start(&mut self, id: u32, role: Role) -> Frame<'a> {
        let deferred = &mut self.table.scopes.deferred[id as usize];
        deferred.progress = Progress::Started;
        let scope = deferred.scope;
        let (expression, role) = match deferred.source {
            DeferredSource::Argument(operand) if !operand.immediate => (operand.expression, role),
            DeferredSource::Argument(operand) => (operand.expression, Role::Constant),
            DeferredSource::Constant(expression) => (*expression, Role::Constant),
        };
        Frame { deferred: Some(id), ..self.frame(expression, scope, role) }
    }

    fn finish(&mut self, id: u32, term: Spanned, scope: ScopeId) {
        let value = match self.table.scopes.deferred[id as usize].source {
            DeferredSource::Argument(operand) if !operand.immediate => Some(term.0),
            DeferredSource::Argument(_) => self.number(term, scope).map(Value::Immediate),
            DeferredSource::Constant(_) => self.number(term, scope).map(Value::Number),
        };
        self.table.scopes.deferred[id as usize].progress =
            Progress::Done(value.unwrap_or(Value::Faulty));
    }

    fn evaluate(&mut self, outermost: Frame<'a>) -> Value {
        let mut frames: SmallVec<[Frame; 4]> = smallvec![outermost];
        let mut terms = SmallVec::<[Spanned; 4]>::new();
        let mut result = Value::Faulty;
        while let Some(frame) = frames.last_mut() {
            let scope = frame.scope;
            let mut pop = || terms.pop().expect("operands come before their operator");
            let Some((&ExpressionNode { span, kind }, later)) = frame.remaining.split_first()
            else {
                let term = pop();
                result = term.0.clone();
                if let Some(deferred) = frame.deferred {
                    self.finish(deferred, term, scope);
                }
                frames.pop();
                continue;
            };
            let value = match kind {
                NodeKind::Number(number) => Value::number(number.into()),
                NodeKind::Name(id) | NodeKind::Array(id) => {
                    let role = if let NodeKind::Array(_) = kind { Role::Array } else { frame.role };
                    match self.value_of(Name { id, span }, scope, role) {
                        Ok(value) => value,
                        // The name is visited again once it has a value.
                        Err(waiting) => {
                            frames.push(self.start(waiting, role));
                            continue;
                        }
                    }
                }
                NodeKind::Negate => {
                    self.binary(Operator::Subtract, (Value::number(0), span), pop(), span, scope)
                }
                NodeKind::Complement => {
                    let ones = Value::Number(Quantity { is_mask: true, ..Quantity::exactly(-1) });
                    self.binary(Operator::Xor, (ones, span), pop(), span, scope)
                }
                NodeKind::Not => {
                    self.binary(Operator::Equal, (Value::number(0), span), pop(), span, scope)
                }
                NodeKind::Call(function) => self.call(function, pop(), span, scope),
                NodeKind::Guard { operator, skipped } => {
                    let (left, left_span) = pop();
                    let known = left.quantity().and_then(Quantity::constant);
                    let decided = known.and_then(|left| operator.short_circuit(left));
                    frame.remaining = &later[decided.map_or(0, |_| skipped as usize)..];
                    terms.push((decided.map_or(left, Value::number), left_span));
                    continue;
                }
                NodeKind::Binary(operator) => {
                    let (right, left) = (pop(), pop());
                    match frame.role {
                        Role::Constant => self.arithmetic(operator, left, right, span, scope),
                        _ => self.binary(operator, left, right, span, scope),
                    }
                }
                NodeKind::Element => {
                    let (index, array) = (pop(), pop());
                    self.element(array, index, scope)
                }
            };
            frame.remaining = later;
            terms.push((value, span));
        }
        result
    }

    /// The error is a constant or an argument that has to be evaluated first.
    fn value_of(&mut self, name: Name, scope: ScopeId, role: Role) -> Result<Value, u32> {
        if let Some(id) = self.table.counter_named(name.id, scope) {
            return Ok(Value::Number(Quantity::counter(id, self.table.declared_loop(id).depth)));
        }
        let Some(binding) = self.table.look_up(name.id, scope) else {
            match self.is_deciding {
                true => self.report_undeclared_in_condition(name, scope),
                false => self.reporter.note_undeclared(name, scope, role),
            }
            return Ok(Value::Faulty);
        };
        Ok(match binding.meaning {
            // After the error in `x: WORD 5`, `x` is a label that was meant to be a cell.
            Meaning::Label(_) if self.reporter.excused.contains(&name.id) => Value::Faulty,
            Meaning::Label(target) => Value::Label(target),
            Meaning::Import(import) => Value::Import(import),
            Meaning::Variable(variable) => Value::whole(variable),
            Meaning::Deferred(deferred) => {
                match &self.table.scopes.deferred[deferred as usize].progress {
                    Progress::Waiting => return Err(deferred),
                    Progress::Done(value) => self.within_its_loop(value.clone(), name, scope),
                    Progress::Started => {
                        let symbol = &self.table.symbols[binding.symbol as usize];
                        let message = format!("`{}` is defined in terms of itself", symbol.name);
                        let error = Diagnostic::new(Code::CyclicConstant, name.span, message)
                            .label("its value is needed here")
                            .related(symbol.definition, "to work out this")
                            .help("give one constant of the cycle a value that needs no other");
                        self.reporter.report(scope, error);
                        Value::Faulty
                    }
                }
            }
        })
    }

    fn report_undeclared_in_condition(&mut self, name: Name, scope: ScopeId) {
        if !self.reporter.incomplete {
            let name_text = &self.tree.names[name.id];
            let message = format!("`{name_text}` is no constant that is declared above the `.if`");
            let error = Diagnostic::new(Code::Undeclared, name.span, message)
                .label("a condition needs its value")
                .help(format!("declare it first, like `.const {name_text} = 0`; `-D {name_text}=1` then changes it"))
                .help("a condition cannot test a cell or a counter: `LOAD` that, and jump")
                .help("nor can it use `len`: declare the array with a `.const` length, and test that");
            self.reporter.report(scope, error);
        }
    }

    /// A constant that a loop's body works out from its counter has a value only there.
    fn within_its_loop(&mut self, value: Value, name: Name, scope: ScopeId) -> Value {
        let needed = value.makeup().innermost;
        let Some(left) =
            needed.filter(|&needed| self.table.loops_around(scope).all(|it| it != needed))
        else {
            return value;
        };
        let message = format!("`{}` has no value outside its loop", &self.tree.names[name.id]);
        let error = Diagnostic::new(Code::OutsideLoop, name.span, message)
            .related(
                self.table.declared_loop(left).header.counter.span,
                "it follows from this counter",
            )
            .help("to keep it for later, `STORE` it in a cell");
        self.reporter.report(scope, error);
        Value::Faulty
    }
}
