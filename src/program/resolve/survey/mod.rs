//! Visits each statement once, as it is written, even in a macro that is never used: explains it
//! if it is faulty, and notes the names that it refers to.

mod counters;
mod operands;

use super::expand::Selection;
use super::gather::{MacroId, Outline};
use super::reporter::Reporter;
use super::table::{Macros, SymbolTable, declarations};
use crate::isa::Mnemonic;
use crate::program::origin::ScopeId;
use crate::program::{Symbol, SymbolId};
use crate::syntax::mistakes::{Line, Surroundings, looks_like_jump};
use crate::syntax::tree::{StatementKind, Tree};
use crate::syntax::{Code, Diagnostic, NameId, Sources, Span, tokens};
use crate::text::counted;
use counters::OpenCounters;
use operands::instruction_operand_count;
use rustc_hash::FxHashSet;

pub struct Surveyor<'a, 'p> {
    pub outline: &'a Outline,
    pub selection: &'p Selection,
    /// The instructions and uses of macros that the expansion reached, and found faulty.
    pub reached_faulty: &'p FxHashSet<Span>,
    pub table: &'p mut SymbolTable<'a>,
    pub reporter: &'p mut Reporter,
}

impl Surveyor<'_, '_> {
    pub fn survey(&mut self) {
        let (mut faulty, mut counters) = (Vec::new(), OpenCounters::default());
        for position in 0..self.selection.top_level.len() {
            let (index, is_assembled) = self.selection.top_level[position];
            if !self.visit(index, None, is_assembled, &mut counters) {
                faulty.push((index, self.table.tree.statements[index].span.file));
            }
        }
        for (id, statements) in (0..).zip(&self.outline.macros) {
            let (defined, mut counters) =
                (self.table.macros.all[id as usize].as_ref(), OpenCounters::default());
            let (owner, first_use) = (defined.map(|_| id), defined.and_then(|it| it.first_use));
            for index in statements.clone() {
                if !self.visit(index, owner, self.selection.macros[id as usize], &mut counters) {
                    faulty.push((
                        index,
                        first_use.unwrap_or(self.table.tree.statements[index].span.file),
                    ));
                }
            }
        }
        if !faulty.is_empty() {
            self.explain(&faulty);
        }
    }

    /// Returns whether the statement is well formed. One that a condition leaves out need only parse.
    fn visit(
        &mut self,
        index: usize,
        owner: Option<MacroId>,
        is_assembled: bool,
        counters: &mut OpenCounters,
    ) -> bool {
        let statement = &self.table.tree.statements[index];
        // What the other arm of a condition declares is the same name, and is renamed with it.
        let left_out = (!is_assembled && owner.is_none()).then(|| declarations(statement));
        let left_out = left_out.into_iter().flatten().map(|(name, _)| name);
        for name in self.table.tree.names_used(statement).chain(left_out) {
            let own = counters.find(name.id).or_else(|| {
                let owner = self.table.macros.get(owner?);
                owner.slots.get(&name.id).map(|&slot| owner.symbol_of(slot))
            });
            if let Some(symbol) =
                own.or_else(|| Some(self.table.scopes.globals.get(&name.id)?.symbol))
            {
                self.refer(symbol, name.span);
            }
        }
        self.follow_counters(statement, owner, is_assembled, counters);
        let StatementKind::Operation { name, mnemonic, operands } = &statement.kind else {
            return !matches!(statement.kind, StatementKind::Broken(_));
        };
        let is_whole = match self.table.macros.by_name.get(&name.id) {
            Some(&id) => {
                self.refer(self.table.macros.get(id).symbol, name.span);
                operands.len() == self.table.macros.get(id).parameter_count
            }
            None => mnemonic.is_some_and(|it| it.takes(operands.len())),
        };
        // The condition that leaves a macro out may leave its uses in other macros out too.
        let is_excused = || {
            self.table.macros.left_out.contains(&name.id)
                && !self.reached_faulty.contains(&statement.span)
        };
        is_whole || !is_assembled || is_excused()
    }

    fn refer(&mut self, symbol: SymbolId, span: Span) {
        let symbol = &mut self.table.symbols[symbol as usize];
        // A name passed to a macro that declares it is its own definition.
        if symbol.definition != span {
            symbol.references.push(span);
        }
    }

    fn explain(&mut self, faulty: &[(usize, ScopeId)]) {
        let tree = self.table.tree;
        let mut jump_targets = jump_targets(tree, self.table.sources);
        jump_targets.retain(|name| !self.table.scopes.globals.contains_key(name));
        let known =
            Known { tree, macros: &self.table.macros, symbols: &self.table.symbols, jump_targets };
        let broken_macros = self.broken_macro_names();
        let mut comment: Option<Span> = None;
        for &(index, scope) in faulty {
            if self.reporter.diagnostics.is_full() {
                break;
            }
            let statement = &tree.statements[index];
            if comment.is_some_and(|comment| comment.contains(statement.span.before())) {
                continue;
            }
            let line =
                Line::new(statement, tree.statements[..index].last(), self.table.sources, &known);
            comment = line.block_comment();
            self.reporter
                .excused
                .extend(line.may_declare().into_iter().filter_map(|name| tree.names.find(name)));
            // It may use a macro that could not be read, even one called `inc` or `mov`.
            if let StatementKind::Operation { name, mnemonic, .. } = &statement.kind
                && !mnemonic.is_some_and(Mnemonic::is_reserved)
                && !self.table.macros.by_name.contains_key(&name.id)
                && (self.reporter.incomplete || broken_macros.contains(&name.id))
            {
                continue;
            }
            let mut errors = line.habits();
            if errors.is_empty() {
                errors.push(match &statement.kind {
                    StatementKind::Operation { name, mnemonic: Some(mnemonic), operands }
                        if !self.table.macros.by_name.contains_key(&name.id) =>
                    {
                        instruction_operand_count(*name, *mnemonic, operands, tree)
                    }
                    StatementKind::Operation { name, operands, .. } => {
                        match self.table.macros.by_name.get(&name.id) {
                            Some(&id) => {
                                known.macro_operand_count(id, statement.span, operands.len())
                            }
                            None if self.table.macros.left_out.contains(&name.id) => {
                                let message = format!(
                                    "an `.if` leaves out the macro `{}`",
                                    &tree.names[name.id]
                                );
                                Diagnostic::new(Code::UnknownInstruction, name.span, message)
                                    .help("put this use under the same condition")
                            }
                            None => line.fault(&mut self.reporter.speller),
                        }
                    }
                    _ => line.fault(&mut self.reporter.speller),
                });
            }
            for error in errors {
                self.reporter
                    .diagnostics
                    .push_with(error, |kept| self.reporter.origins.with_uses(scope, kept));
            }
        }
    }

    /// The names on `.macro` lines that did not parse.
    fn broken_macro_names(&self) -> FxHashSet<NameId> {
        let all = self.outline.macros.iter().zip(&self.table.macros.all);
        let broken = all.filter(|(_, defined)| defined.is_none());
        let names = broken.filter_map(|(statements, _)| {
            let line = self.table.tree.statements[statements.start].span;
            let (_, name) = tokens(self.table.sources.text(line), line.file, line.start).nth(1)?;
            self.table.tree.names.find(self.table.sources.text(name))
        });
        names.collect()
    }
}

fn jump_targets(tree: &Tree, sources: &Sources) -> FxHashSet<NameId> {
    let targets = tree.statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Operation { name, operands, .. }
            if looks_like_jump(&tree.names[name.id]) =>
        {
            tree.lone_name(operands.last()?.expression).map(|name| name.id)
        }
        // As in `again JMPZ done`, whose own label has no colon either.
        StatementKind::Broken(_) => {
            let Span { file, start, .. } = statement.span;
            let words = tokens(sources.text(statement.span), file, start);
            let mut words = words.skip(1).map(|(_, span)| sources.text(span));
            words.next().filter(|word| looks_like_jump(word))?;
            tree.names.find(words.next()?)
        }
        _ => None,
    });
    targets.collect()
}

struct Known<'a> {
    tree: &'a Tree,
    macros: &'a Macros,
    symbols: &'a [Symbol],
    /// The names that jumps go to, and that are not declared.
    jump_targets: FxHashSet<NameId>,
}

impl Known<'_> {
    fn macro_operand_count(&self, id: MacroId, span: Span, given: usize) -> Diagnostic {
        let used = self.macros.get(id);
        let symbol = &self.symbols[used.symbol as usize];
        let wanted = counted(used.parameter_count, "argument");
        let message = format!("the macro `{}` takes {wanted}, not {given}", symbol.name);
        Diagnostic::new(Code::OperandCount, span, message)
            .related(symbol.definition, "it is defined here")
            .help("give one argument for each parameter, with commas between them")
    }
}

impl Surroundings for Known<'_> {
    fn is_macro(&self, name: &str) -> bool {
        self.tree.names.find(name).is_some_and(|id| self.macros.by_name.contains_key(&id))
    }

    fn is_jump_target(&self, name: &str) -> bool {
        self.tree.names.find(name).is_some_and(|id| self.jump_targets.contains(&id))
    }

    fn macro_names(&self) -> impl Iterator<Item = &str> {
        let defined = self.macros.all.iter().flatten();
        defined.map(|defined| self.symbols[defined.symbol as usize].name.as_str())
    }
}
