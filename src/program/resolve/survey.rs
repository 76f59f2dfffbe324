//! Visits each statement once, as it is written, even in a macro that is never used: explains it
//! if it is faulty, and notes the names that it refers to.

use super::Resolver;
use super::counters::OpenCounters;
use super::macros::{MacroId, Macros, declarations};
use crate::isa::Mnemonic;
use crate::program::origin::ScopeId;
use crate::program::{Symbol, SymbolId};
use crate::syntax::mistakes::{Line, Surroundings, looks_like_jump};
use crate::syntax::tree::{Name, Operand, StatementKind, Tree};
use crate::syntax::{Code, Diagnostic, NameId, Sources, Span, tokens};
use crate::text::counted;
use rustc_hash::FxHashSet;

impl Resolver<'_> {
    pub(super) fn survey(&mut self) {
        let (mut faulty, mut counters) = (Vec::new(), OpenCounters::default());
        for position in 0..self.selection.top_level.len() {
            let (index, is_assembled) = self.selection.top_level[position];
            if !self.visit(index, None, is_assembled, &mut counters) {
                faulty.push((index, self.tree.statements[index].span.file));
            }
        }
        for (id, statements) in (0..).zip(&self.outline.macros) {
            let (defined, mut counters) =
                (self.macros.all[id as usize].as_ref(), OpenCounters::default());
            let (owner, first_use) = (defined.map(|_| id), defined.and_then(|it| it.first_use));
            for index in statements.clone() {
                if !self.visit(index, owner, self.selection.macros[id as usize], &mut counters) {
                    faulty
                        .push((index, first_use.unwrap_or(self.tree.statements[index].span.file)));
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
        let statement = &self.tree.statements[index];
        // What the other arm of a condition declares is the same name, and is renamed with it.
        let left_out = (!is_assembled && owner.is_none()).then(|| declarations(statement));
        let left_out = left_out.into_iter().flatten().map(|(name, _)| name);
        for name in self.tree.names_used(statement).chain(left_out) {
            let own = counters.find(name.id).or_else(|| {
                let owner = self.macros.get(owner?);
                owner.slots.get(&name.id).map(|&slot| owner.symbol_of(slot))
            });
            if let Some(symbol) = own.or_else(|| Some(self.names.globals.get(&name.id)?.symbol)) {
                self.refer(symbol, name.span);
            }
        }
        self.follow_counters(statement, owner, is_assembled, counters);
        let StatementKind::Operation { name, mnemonic, operands } = &statement.kind else {
            return !matches!(statement.kind, StatementKind::Broken(_));
        };
        let is_whole = match self.macros.by_name.get(&name.id) {
            Some(&id) => {
                self.refer(self.macros.get(id).symbol, name.span);
                operands.len() == self.macros.get(id).parameter_count
            }
            None => mnemonic.is_some_and(|it| operands.len() == it.operands().len()),
        };
        // The condition that leaves a macro out may leave its uses in other macros out too.
        let is_excused = || {
            self.macros.left_out.contains(&name.id)
                && !self.expansion.faulty.contains(&statement.span)
        };
        is_whole || !is_assembled || is_excused()
    }

    fn refer(&mut self, symbol: SymbolId, span: Span) {
        let symbol = &mut self.symbols[symbol as usize];
        // A name passed to a macro that declares it is its own definition.
        if symbol.definition != span {
            symbol.references.push(span);
        }
    }

    fn explain(&mut self, faulty: &[(usize, ScopeId)]) {
        let tree = self.tree;
        let mut jump_targets = jump_targets(tree, self.sources);
        jump_targets.retain(|name| !self.names.globals.contains_key(name));
        let known = Known { tree, macros: &self.macros, symbols: &self.symbols, jump_targets };
        let broken_macros = self.broken_macro_names();
        let mut comment: Option<Span> = None;
        for &(index, scope) in faulty {
            if self.diagnostics.is_full() {
                break;
            }
            let statement = &tree.statements[index];
            if comment.is_some_and(|comment| comment.contains(statement.span.before())) {
                continue;
            }
            let line = Line::new(statement, tree.statements[..index].last(), self.sources, &known);
            comment = line.block_comment();
            self.excused
                .extend(line.may_declare().into_iter().filter_map(|name| tree.names.find(name)));
            // It may use a macro that could not be read, even one called `inc` or `mov`.
            if let StatementKind::Operation { name, mnemonic, .. } = &statement.kind
                && !mnemonic.is_some_and(Mnemonic::is_reserved)
                && !self.macros.by_name.contains_key(&name.id)
                && (self.incomplete || broken_macros.contains(&name.id))
            {
                continue;
            }
            let mut errors = line.habits();
            if errors.is_empty() {
                errors.push(match &statement.kind {
                    StatementKind::Operation { name, mnemonic: Some(mnemonic), operands }
                        if !self.macros.by_name.contains_key(&name.id) =>
                    {
                        instruction_operand_count(*name, *mnemonic, operands, tree)
                    }
                    StatementKind::Operation { name, operands, .. } => {
                        match self.macros.by_name.get(&name.id) {
                            Some(&id) => {
                                known.macro_operand_count(id, statement.span, operands.len())
                            }
                            None if self.macros.left_out.contains(&name.id) => {
                                let message = format!(
                                    "an `.if` leaves out the macro `{}`",
                                    &tree.names[name.id]
                                );
                                Diagnostic::new(Code::UnknownInstruction, name.span, message)
                                    .help("put this use under the same condition")
                            }
                            None => line.fault(&mut self.speller),
                        }
                    }
                    _ => line.fault(&mut self.speller),
                });
            }
            for error in errors {
                self.diagnostics.push_with(error, |kept| self.origins.with_uses(scope, kept));
            }
        }
    }

    /// The names on `.macro` lines that did not parse.
    fn broken_macro_names(&self) -> FxHashSet<NameId> {
        let all = self.outline.macros.iter().zip(&self.macros.all);
        let broken = all.filter(|(_, defined)| defined.is_none());
        let names = broken.filter_map(|(statements, _)| {
            let line = self.tree.statements[statements.start].span;
            let (_, name) = tokens(self.sources.text(line), line.file, line.start).nth(1)?;
            self.tree.names.find(self.sources.text(name))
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
    /// Those that are not declared.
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

fn instruction_operand_count(
    name: Name,
    mnemonic: Mnemonic,
    operands: &[Operand],
    tree: &Tree,
) -> Diagnostic {
    let written = &tree.names[name.id];
    let error = |span, message: String| Diagnostic::new(Code::OperandCount, span, message);
    let wanted = mnemonic.operands().len();
    let usage = format!("write it like `{}`", mnemonic.usage(written));
    let Some(first_extra) = operands.get(wanted) else {
        let needed = match mnemonic {
            Mnemonic::Select => "two operands",
            Mnemonic::Compare(_) => "an operand and a label",
            _ => "an operand",
        };
        let error = error(name.span, format!("`{written}` needs {needed}")).help(usage);
        return match mnemonic {
            Mnemonic::Compare(_) => {
                error.help(format!("to test the accumulator alone, write `{written} #0, label`"))
            }
            _ => error,
        };
    };
    let extra = first_extra.span.to(operands[operands.len() - 1].span);
    let given = operands.len();
    match wanted {
        0 if !matches!(mnemonic, Mnemonic::Transform(_)) => error(
            extra,
            format!("`{written}` takes no operand"),
        )
        .guess("remove it", name.span.after().to(extra), ""),
        0 => error(extra, format!("`{written}` takes no operand"))
            .help(format!("it works on the accumulator: `LOAD x`, `{written}`, `STORE x`")),
        1 => error(extra, format!("`{written}` takes one operand, not {given}"))
            .help("every instruction works on the accumulator: `LOAD a`, `ADD b`, `STORE sum`"),
        _ if mnemonic == Mnemonic::Select => {
            error(extra, format!("`{written}` takes two operands, not {given}"))
                .help(format!("the accumulator is its condition: {usage}"))
        }
        _ => {
            error(extra, format!("`{written}` takes an operand and a label, not {given} operands"))
                .help(format!("it compares the accumulator with its operand: {usage}"))
        }
    }
}
