//! Gives each instruction its operand.

use super::Resolver;
use super::layout::Layout;
use super::value::{Cells, Role, Value};
use crate::isa::Mnemonic;
use crate::isa::{Address, Instruction, InstructionIndex, Operand, Place, Region};
use crate::isa::{Element, Formula, Index, Term};
use crate::program::origin::ScopeId;
use crate::syntax::{Code, Diagnostic, Span, tree};
use crate::text::counted;
use std::mem;

impl<'a> Resolver<'a> {
    /// A faulty instruction gets a stand-in that adds no path, so that it causes no further error.
    pub(super) fn lower(&mut self, layout: &Layout) -> Vec<Instruction> {
        let pending = mem::take(&mut self.expansion.instructions);
        let lower = |(index, pending): (usize, Option<(Mnemonic, &'a [tree::Operand])>)| {
            let Some((mnemonic, operands)) = pending.filter(|_| !self.diagnostics.is_full()) else {
                return Instruction::Halt;
            };
            let scope = self.origins.instructions[index].scope;
            self.instruction(mnemonic, operands, scope, layout).unwrap_or(match mnemonic {
                Mnemonic::Jump => Instruction::Halt,
                _ => Instruction::Load(Operand::Immediate(0)),
            })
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
            Mnemonic::Store => Instruction::Store(self.destination(&operands[0], scope, layout)?),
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
        })
    }

    fn target(&mut self, operand: &tree::Operand, scope: ScopeId) -> Option<InstructionIndex> {
        let value = self.operand(operand, scope, Role::Target);
        if let Value::Label(target) = value {
            return Some(target);
        }
        let remedy = "write a label such as `again:` before the instruction to jump to";
        self.wrong_kind((value, operand.span), scope, "a label", remedy);
        None
    }

    fn source(
        &mut self,
        operand: &'a tree::Operand,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Operand> {
        match self.operand(operand, scope, Role::Read) {
            Value::Immediate(number) => {
                self.word(number, layout.width, operand.span, scope).map(Operand::Immediate)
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

    fn destination(
        &mut self,
        operand: &tree::Operand,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Place> {
        let value = self.operand(operand, scope, Role::Written);
        if let Value::Cells(Cells { variable, .. }) | Value::Indexed { array: variable, .. } = value
            && let declared = self.expansion.variables[variable as usize]
            && declared.region == Region::Input
        {
            let message =
                format!("`{}` is an input, which is read-only", &self.tree.names[declared.name.id]);
            let error = Diagnostic::new(Code::StoreToInput, operand.span, message)
                .help("copy it to a `.data` cell, and change the copy");
            self.report(scope, self.with_declaration(error, variable));
            return None;
        }
        self.place(value, operand.span, scope, layout)
    }

    fn place(
        &mut self,
        value: Value,
        span: Span,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Place> {
        let remedy = match value {
            Value::Cells(array) if self.is_whole_array(array) => {
                "choose an element, like `v[0]` or `v[i]`"
            }
            Value::Cells(cell) => {
                return self.address(cell, span, scope, layout).map(|it| Place::Cell(it, None));
            }
            Value::Indexed { array, index, offset } => {
                let index = self.address(index, span, scope, layout)?;
                let array = layout.variables[array as usize].as_ref()?;
                let (base, length) = (array.address, array.shape.words());
                let term =
                    Term { coefficient: Formula::Number(1), source: Place::Cell(index, None) };
                let index = Index {
                    length,
                    stride: 1,
                    offset: Formula::Number(offset.into()),
                    terms: [term].into(),
                };
                return Some(Place::Element(
                    Element { base, ty: None, indices: [index].into() }.into(),
                ));
            }
            Value::Shifted(..) => {
                self.unsupported_index(span, scope);
                return None;
            }
            Value::Label(_) => "a label marks code: declare a cell with `.data`",
            _ => "cells have names, not addresses: declare one with `.data`",
        };
        self.wrong_kind((value, span), scope, "a cell", remedy);
        None
    }

    fn address(
        &mut self,
        cell: Cells,
        span: Span,
        scope: ScopeId,
        layout: &Layout,
    ) -> Option<Address> {
        let variable = layout.variables[cell.variable as usize].as_ref()?;
        let (element, length) = (cell.element.unwrap_or(0), variable.shape.words());
        if (0..length.into()).contains(&element) {
            return Some(variable.address + element as u32);
        }
        let (name, words) = (&variable.name, counted(length, "word"));
        let message = format!("index {element} is out of range: `{name}` has {words}");
        let error = Diagnostic::new(Code::IndexOutOfRange, span, message)
            .help(format!("its elements are `{name}[0]` to `{name}[{}]`", length - 1));
        self.report(scope, self.with_declaration(error, cell.variable));
        None
    }
}
