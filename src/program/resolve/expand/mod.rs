//! Follows every use of a macro, declares every name, and puts the instructions in order.

mod conditions;
mod nesting;
mod select;

pub use select::Selection;

use super::gather::{MacroId, Outline};
use super::reporter::Reporter;
use super::table::{DeclaredLoop, DeclaredVariable, Meaning, SymbolTable};
use super::value::{ImportId, LoopId, VariableId};
use crate::isa::{InstructionIndex, LoopPart, Mnemonic, Region};
use crate::limits;
use crate::program::origin::ScopeId;
use crate::program::{Origin, SymbolKind, Use};
use crate::syntax::tree::{
    self, CellDeclaration, Expression, ForHeader, Operand, Statement, StatementKind, Tree,
};
use crate::syntax::{Code, Diagnostic, Directive, NameId, Span};
use conditions::Conditions;
use rustc_hash::FxHashSet;

/// The program with its macros expanded and nothing evaluated yet.
#[derive(Default)]
pub struct Expansion<'a> {
    /// The instructions, in step with their origins.
    pub instructions: Vec<Pending<'a>>,
    /// The instructions and uses of macros that were reached, and are faulty.
    pub faulty: FxHashSet<Span>,
    pub inits: Vec<(&'a tree::Init, ScopeId)>,
    pub widths: Vec<(Expression, ScopeId)>,
    pub budgets: Vec<(Expression, ScopeId)>,
    pub is_compact: bool,
}

struct Expander<'a, 'p> {
    tree: &'a Tree,
    outline: &'a Outline,
    table: &'p mut SymbolTable<'a>,
    reporter: &'p mut Reporter,
    /// For each `CALL` that is still to come, the macro of a translation that stands for it, if any.
    call_macros: std::slice::Iter<'p, Option<NameId>>,
    selection: Selection,
    expansion: Expansion<'a>,
    /// What the uses of macros have spent of `limits::MACRO_EXPANSION`.
    size: u64,
}

#[derive(Clone, Copy)]
pub enum Pending<'a> {
    Instruction(Mnemonic, &'a [Operand]),
    Loop(LoopPart, LoopId),
    /// A faulty line, which might have been anything.
    Faulty,
}

/// The top level or one use of a macro, while it is expanded.
struct Body {
    scope: ScopeId,
    /// The number of macros that it is in.
    depth: usize,
    /// The body's open loops. `None` where the `.for` line is broken.
    loops: Vec<Option<LoopId>>,
}

/// A limit was passed, and has been reported.
struct PastLimit;

/// `call_macros` has an entry for each `CALL` that the user wrote, once the imports are translated.
pub fn expand<'a>(
    outline: &'a Outline,
    call_macros: &[Option<NameId>],
    table: &mut SymbolTable<'a>,
    reporter: &mut Reporter,
) -> (Selection, Expansion<'a>) {
    let (tree, call_macros) = (table.tree, call_macros.iter());
    let (selection, expansion, size) = Default::default();
    let mut expander =
        Expander { tree, outline, table, reporter, call_macros, selection, expansion, size };
    expander.check_blocks();
    expander.select();
    expander.table.define_macros(expander.reporter, &outline.macros, &expander.selection.macros);
    expander.expand();
    expander.table.check_definitions(expander.reporter);
    (expander.selection, expander.expansion)
}

impl<'a> Expander<'a, '_> {
    fn expand(&mut self) {
        if let Err(PastLimit) = self.expand_top_level() {
            // Half a program is not worth evaluating.
            self.reporter.incomplete = true;
            self.expansion.instructions.clear();
            self.reporter.origins.instructions.clear();
            self.table.scopes.deferred.iter_mut().for_each(|it| it.abandon());
        }
    }

    fn expand_top_level(&mut self) -> Result<(), PastLimit> {
        let (mut body, mut file) = (Body { scope: 0, depth: 0, loops: Vec::new() }, 0);
        let mut instructions_before = vec![0];
        for position in 0..self.selection.top_level.len() {
            if let (index, true) = self.selection.top_level[position] {
                let statement = &self.tree.statements[index];
                if std::mem::replace(&mut file, statement.span.file) != file {
                    let within = self.table.scopes.loop_of(body.scope);
                    body.scope = within.map_or(file, |within| self.scope_in_loop(file, within));
                }
                self.expand_statement(statement, &mut body)?;
            }
            instructions_before.push(self.next_index().0);
        }
        self.warn_of_repeated_includes(&instructions_before);
        self.close_loops(&mut body)
    }

    fn next_index(&self) -> InstructionIndex {
        InstructionIndex(self.expansion.instructions.len() as u32)
    }

    /// This recurses once for each macro in a row, and their number is limited.
    fn expand_statement(
        &mut self,
        statement: &'a Statement,
        body: &mut Body,
    ) -> Result<(), PastLimit> {
        use StatementKind::*;
        let scope = body.scope;
        let origin = Origin { span: statement.span, scope };
        match &statement.kind {
            Operation { name, mnemonic, operands } => {
                let mnemonic = self.table.macros.instruction(*name, *mnemonic);
                return match (mnemonic, self.table.macros.by_name.get(&name.id)) {
                    (Some(Mnemonic::Call), _) if !operands.is_empty() => {
                        self.call(operands, origin, body)
                    }
                    (Some(it), _) if it.takes(operands.len()) => {
                        self.add_instruction(origin, Pending::Instruction(it, operands))
                    }
                    (_, Some(&id))
                        if operands.len() == self.table.macros.get(id).parameter_count =>
                    {
                        self.expand_macro(id, operands, origin, body.depth + 1)
                    }
                    _ => {
                        self.expansion.faulty.insert(statement.span);
                        self.add_instruction(origin, Pending::Faulty)
                    }
                };
            }
            For(header) => return self.open_loop(header, origin, body),
            EndFor => return self.close_loop(statement.span, body),
            Broken(_) => match statement.structure() {
                Some(Directive::For) => body.loops.push(None),
                Some(Directive::EndFor) => return self.close_loop(statement.span, body),
                _ => return self.add_instruction(origin, Pending::Faulty),
            },
            Label(name) => {
                self.table.declare(
                    self.reporter,
                    *name,
                    scope,
                    SymbolKind::Label,
                    Meaning::Label(self.next_index()),
                );
            }
            Cells(region, cells) => {
                cells.iter().for_each(|cell| self.declare_variable(cell, *region, scope));
            }
            Import(import) => {
                let meaning = Meaning::Import(ImportId(self.table.imports.len() as u32));
                self.table.declare(self.reporter, import.name, scope, SymbolKind::Import, meaning);
                self.table.imports.push((import, origin));
            }
            Compact => self.expansion.is_compact = true,
            Init(init) => self.expansion.inits.push((init, scope)),
            Constants(constants) => self.table.declare_constants(self.reporter, constants, scope),
            Width(width) => self.expansion.widths.push((*width, scope)),
            MaxCost(budget) => self.expansion.budgets.push((*budget, scope)),
            Macro(..) | EndMacro | Include(_) | If(_) | Else | EndIf => {}
        }
        Ok(())
    }

    /// The call of an import is the use of a macro, once the import is translated.
    fn call(&mut self, operands: &'a [Operand], at: Origin, body: &Body) -> Result<(), PastLimit> {
        let is_written = self.table.sources.is_written(at.span.file);
        let Some(Some(name)) = is_written.then(|| self.call_macros.next()).flatten() else {
            return self.add_instruction(at, Pending::Instruction(Mnemonic::Call, operands));
        };
        let (macros, arguments) = (&self.table.macros, &operands[1..]);
        match macros.by_name.get(name) {
            Some(&id) if macros.get(id).parameter_count == arguments.len() => {
                self.expand_macro(id, arguments, at, body.depth + 1)
            }
            _ => {
                let message = "the translation has no macro for this call";
                self.reporter.report(at.scope, Diagnostic::new(Code::Internal, at.span, message));
                Err(PastLimit)
            }
        }
    }

    fn open_loop(
        &mut self,
        header: &'a ForHeader,
        at: Origin,
        body: &mut Body,
    ) -> Result<(), PastLimit> {
        let (id, depth) = (LoopId(self.table.loops.len() as u32), self.table.depth_of(at.scope));
        if usize::from(depth) == limits::LOOP_DEPTH {
            let message = format!("`.for` loops are nested more than {} deep", limits::LOOP_DEPTH);
            return Err(self.past_limit(at, message, "join some of them into one"));
        }
        self.add_instruction(at, Pending::Loop(LoopPart::Enter, id))?;
        let head = self.next_index();
        self.table.loops.push(DeclaredLoop {
            header,
            scope: at.scope,
            depth,
            head,
            resolved: None,
        });
        body.loops.push(Some(id));
        body.scope = self.scope_in_loop(at.scope, id);
        // The test takes the head's place once the loop's end is known.
        self.add_instruction(Origin { scope: body.scope, ..at }, Pending::Faulty)
    }

    fn close_loop(&mut self, span: Span, body: &mut Body) -> Result<(), PastLimit> {
        let Some(Some(id)) = body.loops.pop() else { return Ok(()) };
        let head = self.table.declared_loop(id).head;
        self.add_instruction(
            Origin { span, scope: body.scope },
            Pending::Loop(LoopPart::Next { head }, id),
        )?;
        let exit = self.next_index();
        self.expansion.instructions[head.index()] = Pending::Loop(LoopPart::Test { exit }, id);
        body.scope = self.table.declared_loop(id).scope;
        Ok(())
    }

    /// Closes the loops that lack their `.endfor`, which has been reported.
    fn close_loops(&mut self, body: &mut Body) -> Result<(), PastLimit> {
        body.loops.retain(Option::is_some);
        while let Some(&Some(id)) = body.loops.last() {
            self.close_loop(self.table.declared_loop(id).header.counter.span, body)?;
        }
        Ok(())
    }

    fn scope_in_loop(&mut self, outer: ScopeId, within: LoopId) -> ScopeId {
        self.reporter.origins.scopes.push(self.reporter.origins.scopes[outer as usize]);
        self.table.scopes.open_in_loop(outer, within)
    }

    fn declare_variable(
        &mut self,
        declaration: &'a CellDeclaration,
        region: Region,
        scope: ScopeId,
    ) {
        let meaning = Meaning::Variable(VariableId(self.table.variables.len() as u32));
        let name = self.table.declare(
            self.reporter,
            declaration.name,
            scope,
            SymbolKind::Cell { region, shape: None, ty: None },
            meaning,
        );
        self.table.variables.push(DeclaredVariable { name, region, declaration, scope });
    }

    fn add_instruction(
        &mut self,
        origin: Origin,
        instruction: Pending<'a>,
    ) -> Result<(), PastLimit> {
        if self.expansion.instructions.len() == limits::INSTRUCTIONS {
            let message =
                format!("the program has more than {} instructions", limits::INSTRUCTIONS);
            return Err(self.past_limit(origin, message, "write repeated code as a loop"));
        }
        self.expansion.instructions.push(instruction);
        self.reporter.origins.instructions.push(origin);
        Ok(())
    }

    fn expand_macro(
        &mut self,
        id: MacroId,
        arguments: &'a [Operand],
        at: Origin,
        depth: usize,
    ) -> Result<(), PastLimit> {
        let used = self.table.macros.get(id);
        if used.is_expanding {
            self.report_recursion(id, at.span, at.scope);
            return self.add_instruction(at, Pending::Faulty);
        }
        if depth > limits::MACRO_DEPTH {
            let message = format!("macros are nested more than {} deep", limits::MACRO_DEPTH);
            return Err(self.past_limit(at, message, "write some of them out in their users"));
        }
        self.size += used.size;
        if self.size > limits::MACRO_EXPANSION {
            let limit = limits::MACRO_EXPANSION;
            let message = format!("macros expand to more than {limit} statements and operands");
            return Err(self.past_limit(at, message, "write repeated code as a loop"));
        }

        let scope = self.table.scopes.open((id, used), arguments, at.scope);
        self.reporter.origins.scopes.push(Some(Use { at, is_include: false }));
        let used = self.table.macros.get_mut(id);
        used.first_use.get_or_insert(scope);
        used.is_expanding = true;
        let (mut body, mut conditions) =
            (Body { scope, depth, loops: Vec::new() }, Conditions::default());
        for statement in &self.tree.statements[used.body.clone()] {
            if self.admits(statement, &mut conditions, body.scope) {
                self.expand_statement(statement, &mut body)?;
            }
        }
        self.close_loops(&mut body)?;
        self.table.macros.get_mut(id).is_expanding = false;
        Ok(())
    }

    fn report_recursion(&mut self, id: MacroId, span: Span, scope: ScopeId) {
        let name = &self.table.symbols[self.table.macros.get(id).symbol as usize].name;
        let error =
            Diagnostic::new(Code::RecursiveMacro, span, format!("the macro `{name}` uses itself"));
        self.reporter
            .report(scope, error.help("its expansion would never end: write a loop instead"));
    }

    fn past_limit(&mut self, at: Origin, message: String, remedy: &str) -> PastLimit {
        let error = Diagnostic::new(Code::Limit, at.span, message);
        self.reporter.report(at.scope, error.help(remedy));
        PastLimit
    }
}
