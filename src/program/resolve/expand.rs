//! Follows every use of a macro, declares every name, and puts the instructions in order.

use super::Resolver;
use super::macros::MacroId;
use super::scope::{FormulaSource, Meaning};
use super::value::VariableId;
use crate::isa::Mnemonic;
use crate::isa::{InstructionIndex, Region};
use crate::limits;
use crate::program::origin::ScopeId;
use crate::program::{Origin, SymbolKind, Use};
use crate::syntax::tree::{CellDeclaration, Expression, Name, Operand, Statement, StatementKind};
use crate::syntax::{Code, Diagnostic, Span};

/// The program with its macros expanded and nothing evaluated yet.
#[derive(Default)]
pub struct Expansion<'a> {
    /// In step with the origins. `None` stands for a faulty line, which might have been anything.
    pub instructions: Vec<Option<(Mnemonic, &'a [Operand])>>,
    pub variables: Vec<DeclaredVariable<'a>>,
    pub widths: Vec<(Expression, ScopeId)>,
    pub budgets: Vec<(Expression, ScopeId)>,
    size: u64,
}

#[derive(Clone, Copy)]
pub struct DeclaredVariable<'a> {
    pub name: Name,
    pub region: Region,
    pub declaration: &'a CellDeclaration,
    pub scope: ScopeId,
}

/// A limit was passed, and has been reported.
struct PastLimit;

impl<'a> Resolver<'a> {
    pub(super) fn expand(&mut self) {
        let mut statements = self.outline.top_level.iter().map(|&at| &self.tree.statements[at]);
        let expanded = statements.try_for_each(|top| self.expand_statement(top, top.span.file, 0));
        if let Err(PastLimit) = expanded {
            // Half a program is not worth evaluating.
            self.incomplete = true;
            self.expansion.instructions.clear();
            self.origins.instructions.clear();
            self.names.formulas.iter_mut().for_each(|formula| formula.abandon());
        }
    }

    /// It recurses once for each macro in a row, which is limited.
    fn expand_statement(
        &mut self,
        statement: &'a Statement,
        scope: ScopeId,
        depth: usize,
    ) -> Result<(), PastLimit> {
        let origin = Origin { span: statement.span, scope };
        match &statement.kind {
            StatementKind::Operation { mnemonic: Some(mnemonic), operands, .. } => {
                let is_whole = operands.len() == mnemonic.operands().len();
                return self
                    .add_instruction(origin, is_whole.then_some((*mnemonic, &operands[..])));
            }
            StatementKind::Operation { name, operands, .. } => {
                return match self.macros.by_name.get(&name.id) {
                    Some(&id) if operands.len() == self.macros.get(id).parameter_count => {
                        self.expand_macro(id, operands, origin, depth + 1)
                    }
                    _ => self.add_instruction(origin, None),
                };
            }
            StatementKind::Broken(_) => return self.add_instruction(origin, None),
            StatementKind::Label(name) => {
                let next = InstructionIndex(self.expansion.instructions.len() as u32);
                self.declare(*name, scope, SymbolKind::Label, Meaning::Label(next));
            }
            StatementKind::Cells(region, cells) => {
                cells.iter().for_each(|cell| self.declare_variable(cell, *region, scope));
            }
            StatementKind::Constants(constants) => {
                for constant in constants {
                    let meaning =
                        self.names.add_formula(FormulaSource::Constant(&constant.value), scope);
                    self.declare(
                        constant.name,
                        scope,
                        SymbolKind::Constant { value: None },
                        meaning,
                    );
                }
            }
            StatementKind::Width(width) => self.expansion.widths.push((*width, scope)),
            StatementKind::MaxCost(budget) => self.expansion.budgets.push((*budget, scope)),
            StatementKind::Macro(..) | StatementKind::EndMacro | StatementKind::Include(_) => {}
        }
        Ok(())
    }

    fn declare_variable(
        &mut self,
        declaration: &'a CellDeclaration,
        region: Region,
        scope: ScopeId,
    ) {
        let meaning = Meaning::Variable(self.expansion.variables.len() as VariableId);
        let name = self.declare(
            declaration.name,
            scope,
            SymbolKind::Cell { region, shape: None, ty: None },
            meaning,
        );
        self.expansion.variables.push(DeclaredVariable { name, region, declaration, scope });
    }

    fn add_instruction(
        &mut self,
        origin: Origin,
        instruction: Option<(Mnemonic, &'a [Operand])>,
    ) -> Result<(), PastLimit> {
        if self.expansion.instructions.len() == limits::INSTRUCTIONS {
            let message =
                format!("the program has more than {} instructions", limits::INSTRUCTIONS);
            return Err(self.past_limit(origin, message, "write repeated code as a loop"));
        }
        self.expansion.instructions.push(instruction);
        self.origins.instructions.push(origin);
        Ok(())
    }

    fn expand_macro(
        &mut self,
        id: MacroId,
        arguments: &'a [Operand],
        at: Origin,
        depth: usize,
    ) -> Result<(), PastLimit> {
        let used = self.macros.get(id);
        if used.is_expanding {
            self.report_recursion(id, at.span, at.scope);
            return self.add_instruction(at, None);
        }
        if depth > limits::MACRO_DEPTH {
            let message = format!("macros are nested more than {} deep", limits::MACRO_DEPTH);
            return Err(self.past_limit(at, message, "write some of them out in their users"));
        }
        self.expansion.size += used.size;
        if self.expansion.size > limits::MACRO_EXPANSION {
            let limit = limits::MACRO_EXPANSION;
            let message = format!("macros expand to more than {limit} statements and operands");
            return Err(self.past_limit(at, message, "write repeated code as a loop"));
        }

        let scope = self.names.open((id, used), arguments, at.scope);
        self.origins.scopes.push(Some(Use { at, is_include: false }));
        let used = self.macros.get_mut(id);
        used.first_use.get_or_insert(scope);
        used.is_expanding = true;
        for statement in &self.tree.statements[used.body.clone()] {
            self.expand_statement(statement, scope, depth)?;
        }
        self.macros.get_mut(id).is_expanding = false;
        Ok(())
    }

    fn report_recursion(&mut self, id: MacroId, span: Span, scope: ScopeId) {
        let name = &self.symbols[self.macros.get(id).symbol as usize].name;
        let error =
            Diagnostic::new(Code::RecursiveMacro, span, format!("the macro `{name}` uses itself"));
        self.report(scope, error.help("its expansion would never end: write a loop instead"));
    }

    fn past_limit(&mut self, at: Origin, message: String, remedy: &str) -> PastLimit {
        let error = Diagnostic::new(Code::Limit, at.span, message);
        self.report(at.scope, error.help(remedy));
        PastLimit
    }
}
