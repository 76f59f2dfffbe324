//! Gives each instruction its operand.

use super::Resolver;
use super::expand::Pending;
use super::layout::Layout;
use super::value::{Cells, Role, Value};
use crate::isa::{Instruction, InstructionIndex, Mnemonic, Operand, Region};
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, tree};
use std::mem;
use std::sync::Arc;

impl<'a> Resolver<'a> {
    /// A faulty instruction gets a stand-in that adds no path, so that it causes no further error.
    pub(super) fn lower(&mut self, layout: &Layout) -> Vec<Instruction> {
        const GOES_ON: Instruction = Instruction::Load(Operand::Immediate(0));
        let pending = mem::take(&mut self.expansion.instructions);
        let lower = |(index, pending): (usize, Pending<'a>)| match pending {
            Pending::Instruction(mnemonic, operands) if !self.diagnostics.is_full() => {
                let scope = self.origins.instructions[index].scope;
                let stand_in = if mnemonic == Mnemonic::Jump { Instruction::Halt } else { GOES_ON };
                self.instruction(mnemonic, operands, scope, layout).unwrap_or(stand_in)
            }
            Pending::Loop(part, id) => match &self.declared_loop(id).resolved {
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
        layout: &Layout,
    ) -> Option<Instruction> {
        Some(match mnemonic {
            Mnemonic::Load => Instruction::Load(self.source(&operands[0], scope, layout)?),
            Mnemonic::Store => {
                let value = self.destination(&operands[0], scope);
                Instruction::Store(self.place(value, operands[0].span, scope, layout)?)
            }
            Mnemonic::Compute(operation) => {
                Instruction::Compute(operation, self.source(&operands[0], scope, layout)?)
            }
            Mnemonic::Transform(operation) => Instruction::Transform(operation),
            Mnemonic::Jump => Instruction::Jump(self.target(&operands[0], scope)?),
            Mnemonic::Branch(condition) => {
                Instruction::Branch(condition, self.target(&operands[0], scope)?)
            }
            Mnemonic::Compare(comparison) => {
                let source = self.source(&operands[0], scope, layout);
                let target = self.target(&operands[1], scope);
                Instruction::Compare(comparison, source?, target?)
            }
            Mnemonic::Halt => Instruction::Halt,
            Mnemonic::Call => Instruction::Call(self.target(&operands[0], scope)?),
            Mnemonic::Return => Instruction::Return,
            Mnemonic::Trap => Instruction::Trap,
            Mnemonic::Select => {
                let [first, second] = [0, 1].map(|at| self.source(&operands[at], scope, layout));
                Instruction::Select(Arc::new([first?, second?]))
            }
            Mnemonic::LoadBytes(access) => {
                let (value, span) =
                    (self.operand(&operands[0], scope, Role::Read), operands[0].span);
                Instruction::LoadBytes(access, self.bytes(access, value, span, scope, layout)?)
            }
            Mnemonic::StoreBytes(access) => {
                let (value, span) = (self.destination(&operands[0], scope), operands[0].span);
                Instruction::StoreBytes(access, self.bytes(access, value, span, scope, layout)?)
            }
            Mnemonic::Rank => {
                let list = self.operand(&operands[0], scope, Role::Array);
                self.rank(list, operands[0].span, scope, layout)?
            }
        })
    }

    fn target(&mut self, operand: &tree::Operand, scope: ScopeId) -> Option<InstructionIndex> {
        let value = self.operand(operand, scope, Role::Target);
        if let Value::Label(target) = value {
            return self.stays_out_of_loops(target, operand, scope).then_some(target);
        }
        let remedy = "write a label such as `again:` before the instruction to jump to";
        self.wrong_kind((value, operand.span), scope, "a label", remedy);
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
            .origins
            .instructions
            .get(target.index())
            .and_then(|it| self.names.loop_of(it.scope));
        let Some(entered) =
            within.filter(|&within| self.loops_around(scope).all(|it| it != within))
        else {
            return true;
        };
        let message = format!(
            "`{}` is inside a `.for` that this jump is not in",
            self.sources.excerpt(label.span)
        );
        let error = Diagnostic::new(Code::OutsideLoop, label.span, message)
            .related(self.declared_loop(entered).header.counter.span, "the loop starts here")
            .help("a loop is entered at its `.for`: jump to a label before that line");
        self.report(scope, error);
        false
    }

    fn source(
        &mut self,
        operand: &'a tree::Operand,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Operand> {
        match self.operand(operand, scope, Role::Read) {
            Value::Immediate(number) if number.constant().is_some() => {
                self.word(&number, layout.width, None, operand.span, scope).map(Operand::Immediate)
            }
            Value::Immediate(number) => {
                self.admit(number.makeup, operand.span, scope)?;
                self.check_fit(&number, layout.width, None, operand.span, scope)?;
                Some(Operand::Counted(Arc::new(number.formula)))
            }
            Value::Number(_) => {
                let written = self.as_written(operand, scope).0.span;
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
            value => self.place(value, operand.span, scope, layout).map(Operand::Place),
        }
    }

    fn destination(&mut self, operand: &tree::Operand, scope: ScopeId) -> Value {
        let value = self.operand(operand, scope, Role::Written);
        if let Value::Cells(Cells { variable, .. }) = value
            && let declared = self.expansion.variables[variable.index()]
            && declared.region == Region::Input
        {
            let message =
                format!("`{}` is an input, which is read-only", &self.tree.names[declared.name.id]);
            let error = Diagnostic::new(Code::StoreToInput, operand.span, message)
                .help("copy it to a `.data` cell, and change the copy");
            self.report(scope, self.with_declaration(error, variable));
            return Value::Faulty;
        }
        value
    }
}
