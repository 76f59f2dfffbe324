//! Names that are used and not declared: the nearest name, and the declaration to add.

use super::expand::Selection;
use super::reporter::{Reporter, UndeclaredUse};
use super::table::SymbolTable;
use super::value::Role;
use crate::limits;
use crate::program::{Symbol, SymbolKind};
use crate::syntax::tree::StatementKind;
use crate::syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::mem;

pub struct Adviser<'a, 'p> {
    pub table: &'p SymbolTable<'a>,
    pub selection: &'p Selection,
    pub reporter: &'p mut Reporter,
}

impl Adviser<'_, '_> {
    pub fn report_undeclared(&mut self) {
        let mut all: Vec<_> = mem::take(&mut self.reporter.undeclared).into_iter().collect();
        if all.is_empty() {
            return;
        }
        all.iter_mut().for_each(|(_, uses)| uses.sort_by_key(|usage| usage.span));
        all.sort_by_key(|(_, uses)| uses[0].span);
        let place = self.place_for_declarations();
        let locals =
            self.table.symbols.iter().filter(|symbol| symbol.owner.is_some() || is_counter(symbol));
        let locals: FxHashMap<_, _> = locals
            .filter_map(|symbol| {
                Some((
                    self.table.tree.names.find(&symbol.name)?,
                    (symbol.definition, is_counter(symbol)),
                ))
            })
            .collect();
        for (id, uses) in all {
            let name = &self.table.tree.names[id];
            let nearest = self.nearest(name, uses[0]);
            // Each misspelling needs its own edit, while one declaration serves every use.
            let reported = if nearest.is_some() { limits::DIAGNOSTICS } else { 1 };
            let has_role = |role| uses.iter().any(|usage| usage.role == role);
            let roles = [Role::Target, Role::Array, Role::Written, Role::Read];
            let role = roles.into_iter().find(|&role| has_role(role)).unwrap_or(Role::Constant);
            for usage in uses.iter().take(reported) {
                let noun = if role == Role::Target { "the label " } else { "" };
                let message = format!("{noun}`{name}` is not declared");
                let mut error = Diagnostic::new(Code::Undeclared, usage.span, message)
                    .did_you_mean(usage.span, nearest.as_deref());
                if nearest.is_none() && uses.len() > 1 {
                    error = error.label(format!("the first of {} uses", uses.len()));
                }
                if let Some(&(local, is_counter)) = locals.get(&id) {
                    error = error.related(local, match is_counter {
                        true => "this one can be named only inside its loop; a macro takes it as an argument",
                        false => "this one can be named only inside its macro",
                    });
                }
                self.reporter.report(usage.scope, with_declaration(error, name, role, place));
            }
        }
    }

    fn nearest(&mut self, name: &str, usage: UndeclaredUse) -> Option<String> {
        let owner =
            self.table.scopes.macro_of(usage.scope).map(|id| self.table.macros.get(id).symbol);
        let suits = |symbol: &Symbol| match symbol.kind {
            _ if symbol.owner.is_some() && symbol.owner != owner => false,
            SymbolKind::Parameter => true,
            SymbolKind::Macro { .. } => false,
            SymbolKind::Counter { extent } => {
                extent.contains(usage.span) && matches!(usage.role, Role::Constant | Role::Read)
            }
            SymbolKind::Label | SymbolKind::Import => usage.role == Role::Target,
            SymbolKind::Constant { .. } => matches!(usage.role, Role::Constant | Role::Read),
            SymbolKind::Cell { .. } => !matches!(usage.role, Role::Constant | Role::Target),
        };
        // An unsuitable symbol is passed as a name near nothing, so that it counts as work.
        let names =
            self.table.symbols.iter().map(|symbol| if suits(symbol) { &*symbol.name } else { "" });
        self.reporter.speller.nearest(name, names).map(str::to_owned)
    }

    /// The start of the first file's first line of code.
    fn place_for_declarations(&self) -> Span {
        let statements =
            self.selection.top_level.iter().map(|&(index, _)| &self.table.tree.statements[index]);
        let mut code = statements.filter(|statement| {
            let is_code = matches!(
                statement.kind,
                StatementKind::Label(_)
                    | StatementKind::Operation { .. }
                    | StatementKind::For(_)
                    | StatementKind::If(_)
            );
            is_code && statement.span.file == 0
        });
        let file = &self.table.sources[0];
        let start = code.next().map_or(0, |first| file.line_start(file.line_of(first.span.start)));
        Span { file: 0, start, end: start }
    }
}

fn is_counter(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Counter { .. })
}

fn with_declaration(error: Diagnostic, name: &str, role: Role, place: Span) -> Diagnostic {
    const NUMBERS: [&str; 11] =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let add = |error: Diagnostic, purpose: &str, line: String| {
        error.guess(format!("{purpose}, add `{line}`"), place, format!("{line}\n"))
    };
    match (role, NUMBERS.iter().position(|number| number.eq_ignore_ascii_case(name))) {
        (Role::Target, _) => {
            error.help(format!("write `{name}:` before the instruction to jump to"))
        }
        (Role::Array, _) => error.help(format!(
            "declare it with its length, like `.data {name}[8]` or `.input {name}[8]`"
        )),
        (Role::Constant, _) => {
            error.help(format!("declare it with its value, like `.const {name} = 8`"))
        }
        (Role::Written, _) => {
            let error = add(error, "for a scratch cell", format!(".data {name}"));
            add(error, "for a result", format!(".output {name}"))
        }
        (Role::Read, Some(value)) => {
            add(error, &format!("for a cell that holds {value}"), format!(".data {name} = {value}"))
        }
        (Role::Read, None) => {
            let error = add(error, "for an input", format!(".input {name}"));
            add(error, "for a cell with a fixed value", format!(".data {name} = 0"))
        }
    }
}
