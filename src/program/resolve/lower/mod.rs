//! Gives each instruction its operands.

mod bytes;
mod calls;
mod gates;
mod lists;

use super::evaluate::Evaluator;
use super::expand::Pending;
use super::imports::Imports;
use super::layout::Layout;
use super::value::{Cells, Role, Value};
use crate::isa::{
    Address, GateList, Instruction, InstructionIndex, Mnemonic, Operand, Place, Region,
};
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, Sources, Span, tree};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// It stands in for what has no instruction here, but goes on: a fault, or the call of an import.
const GOES_ON: Instruction = Instruction::Load(Operand::Immediate(0));

struct Lowerer<'a, 'p> {
    sources: &'a Sources,
    evaluator: Evaluator<'a, 'p>,
    layout: &'p Layout,
    imports: &'p mut Imports,
    /// By the array that holds its text. `None` after an error.
    gate_lists: FxHashMap<Address, Option<Arc<GateList>>>,
}

/// Makes the instructions, and notes in `imports` what each `CALL` asks of them.
pub fn lower<'a, 'p>(
    evaluator: Evaluator<'a, 'p>,
    pending: Vec<Pending<'a>>,
    layout: &'p Layout,
    imports: &'p mut Imports,
) -> Vec<Instruction> {
    Lowerer {
        sources: evaluator.table.sources,
        evaluator,
        layout,
        imports,
        gate_lists: FxHashMap::default(),
    }
    .lower(pending)
}

impl<'a> Lowerer<'a, '_> {
    fn report(&mut self, scope: ScopeId, diagnostic: Diagnostic) {
        self.evaluator.reporter.report(scope, diagnostic);
    }

    fn place(&mut self, value: Value, span: Span, scope: ScopeId) -> Option<Place> {
        self.layout.place(&mut self.evaluator, value, span, scope)
    }

    /// A faulty instruction gets a stand-in that adds no path, so that it causes no further error.
    fn lower(&mut self, pending: Vec<Pending<'a>>) -> Vec<Instruction> {
        let lower = |(index, pending): (usize, Pending<'a>)| match pending {
            Pending::Instruction(mnemonic, operands)
                if !self.evaluator.reporter.diagnostics.is_full() =>
            {
                let scope = self.evaluator.reporter.origins.instructions[index].scope;
                let stand_in = if mnemonic == Mnemonic::Jump { Instruction::Halt } else { GOES_ON };
                self.instruction(mnemonic, operands, scope).unwrap_or(stand_in)
            }
            Pending::Loop(part, id) => match &self.evaluator.table.declared_loop(id).resolved {
                Some(resolved) => Instruction::Loop(part, Arc::clone(&resolved.bounds)),
                None => GOES_ON,
            },
            Pending::Instruction(..) | Pending::Faulty => Instruction::Halt,
        };
        pending.into_iter().enumerate().map(lower).collect()
    }

    fn instruction(
        &mut self,
        mnemonic: Mnemonic,
        operands: &'a [tree::Operand],
        scope: ScopeId,
    ) -> Option<Instruction> {
        Some(match mnemonic {
            Mnemonic::Load => Instruction::Load(self.source(&operands[0], scope)?),
            Mnemonic::Store => {
                let value = self.destination(&operands[0], scope);
                Instruction::Store(self.place(value, operands[0].span, scope)?)
            }
            Mnemonic::Compute(operation) => {
                Instruction::Compute(operation, self.source(&operands[0], scope)?)
            }
            Mnemonic::Transform(operation) => Instruction::Transform(operation),
            Mnemonic::Jump => Instruction::Jump(self.target(&operands[0], scope)?),
            Mnemonic::Branch(condition) => {
                Instruction::Branch(condition, self.target(&operands[0], scope)?)
            }
            Mnemonic::Compare(comparison) => {
                let source = self.source(&operands[0], scope);
                let target = self.target(&operands[1], scope);
                Instruction::Compare(comparison, source?, target?)
            }
            Mnemonic::Halt => Instruction::Halt,
            Mnemonic::Call => self.call(operands, scope)?,
            Mnemonic::Return => Instruction::Return,
            Mnemonic::Trap => Instruction::Trap,
            Mnemonic::Select => {
                let [first, second] = [0, 1].map(|at| self.source(&operands[at], scope));
                Instruction::Select(Arc::new([first?, second?]))
            }
            Mnemonic::LoadBytes(access) => {
                let (value, span) =
                    (self.evaluator.operand(&operands[0], scope, Role::Read), operands[0].span);
                Instruction::LoadBytes(access, self.bytes(access, value, span, scope)?)
            }
            Mnemonic::StoreBytes(access) => {
                let (value, span) = (self.destination(&operands[0], scope), operands[0].span);
                Instruction::StoreBytes(access, self.bytes(access, value, span, scope)?)
            }
            Mnemonic::Gates => self.gates(operands, scope)?,
            Mnemonic::Rank => {
                let list = self.evaluator.operand(&operands[0], scope, Role::Array);
                self.rank(list, operands[0].span, scope)?
            }
        })
    }

    fn target(&mut self, operand: &tree::Operand, scope: ScopeId) -> Option<InstructionIndex> {
        let value = self.evaluator.operand(operand, scope, Role::Target);
        self.label(value, operand, scope)
    }

    fn label(
        &mut self,
        value: Value,
        operand: &tree::Operand,
        scope: ScopeId,
    ) -> Option<InstructionIndex> {
        if let Value::Label(target) = value {
            return self.stays_out_of_loops(target, operand, scope).then_some(target);
        }
        let remedy = "write a label such as `again:` before the instruction to jump to";
        self.evaluator.wrong_kind((value, operand.span), scope, "a label", remedy);
        None
    }

    /// A jump into a loop would find its counter unset.
    fn stays_out_of_loops(
        &mut self,
        target: InstructionIndex,
        label: &tree::Operand,
        scope: ScopeId,
    ) -> bool {
        let within = self
            .evaluator
            .reporter
            .origins
            .instructions
            .get(target.index())
            .and_then(|it| self.evaluator.table.scopes.loop_of(it.scope));
        let Some(entered) = within
            .filter(|&within| self.evaluator.table.loops_around(scope).all(|it| it != within))
        else {
            return true;
        };
        let message = format!(
            "`{}` is inside a `.for` that this jump is not in",
            self.sources.excerpt(label.span)
        );
        let error = Diagnostic::new(Code::OutsideLoop, label.span, message)
            .related(
                self.evaluator.table.declared_loop(entered).header.counter.span,
                "the loop starts here",
            )
            .help("a loop is entered at its `.for`: jump to a label before that line");
        self.report(scope, error);
        false
    }

    fn source(&mut self, operand: &'a tree::Operand, scope: ScopeId) -> Option<Operand> {
        let value = self.evaluator.operand(operand, scope, Role::Read);
        self.word(value, operand, scope)
    }

    fn word(
        &mut self,
        value: Value,
        operand: &'a tree::Operand,
        scope: ScopeId,
    ) -> Option<Operand> {
        match value {
            Value::Immediate(number) if number.constant().is_some() => self
                .evaluator
                .word(&number, self.layout.width, None, operand.span, scope)
                .map(Operand::Immediate),
            Value::Immediate(number) => {
                self.evaluator.admit(number.makeup, operand.span, scope)?;
                self.evaluator.check_fit(&number, self.layout.width, None, operand.span, scope)?;
                Some(Operand::Counted(Arc::new(number.formula)))
            }
            Value::Number(_) => {
                let written = self.evaluator.table.as_written(operand, scope).0.span;
                let text = self.sources.excerpt(written);
                let error = Diagnostic::new(
                    Code::BareNumber,
                    operand.span,
                    format!("`{text}` is a number, not a cell"),
                )
                .fix(format!("for the number itself, write `#{text}`"), written.before(), "#")
                .help("cells have names, not addresses: declare one with `.data`");
                self.report(scope, error);
                None
            }
            value => self.place(value, operand.span, scope).map(Operand::Place),
        }
    }

    fn destination(&mut self, operand: &tree::Operand, scope: ScopeId) -> Value {
        let value = self.evaluator.operand(operand, scope, Role::Written);
        if let Value::Cells(Cells { variable, .. }) = value
            && let declared = self.evaluator.table.variables[variable.index()]
            && declared.region == Region::Input
        {
            let message = format!(
                "`{}` is an input, which is read-only",
                &self.evaluator.table.tree.names[declared.name.id]
            );
            let error = Diagnostic::new(Code::StoreToInput, operand.span, message)
                .help("copy it to a `.data` cell, and change the copy");
            self.report(scope, self.evaluator.table.with_declaration(error, variable));
            return Value::Faulty;
        }
        value
    }
}
