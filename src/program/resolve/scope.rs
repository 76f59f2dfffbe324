//! What each name means, in the files and in each use of a macro.

use super::Resolver;
use super::macros::{Macro, MacroId};
use super::value::{LoopId, Value, VariableId};
use crate::isa::InstructionIndex;
use crate::program::origin::ScopeId;
use crate::program::{Symbol, SymbolId, SymbolKind};
use crate::syntax::tree::{Expression, Name, Operand};
use crate::syntax::{Code, Diagnostic, NameId};
use rustc_hash::FxHashMap;

pub struct Scopes<'a> {
    pub globals: FxHashMap<NameId, Binding>,
    all: Vec<Scope>,
    /// `None` until the declaration is reached.
    locals: Vec<Option<Meaning>>,
    pub formulas: Vec<Formula<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Scope {
    /// The use of a macro that it is, or is a loop of.
    used: Option<MacroUse>,
    /// The innermost loop that it is in, whichever macro has that.
    within: Option<LoopId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct MacroUse {
    id: MacroId,
    scope: ScopeId,
    /// Where its slots start in `locals`.
    first: u32,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub symbol: SymbolId,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Label(InstructionIndex),
    Variable(VariableId),
    /// A position in [`Scopes::formulas`].
    Formula(u32),
}

/// A constant, or the argument of a macro. It is evaluated once, when first needed.
pub struct Formula<'a> {
    pub source: FormulaSource<'a>,
    /// Where its names are looked up.
    pub scope: ScopeId,
    pub progress: Progress,
}

#[derive(Clone, Copy)]
pub enum FormulaSource<'a> {
    Constant(&'a Expression),
    Argument(&'a Operand),
}

pub enum Progress {
    Waiting,
    Started,
    Done(Value),
}

impl Formula<'_> {
    pub fn abandon(&mut self) {
        self.progress = Progress::Done(Value::Faulty);
    }
}

impl<'a> Scopes<'a> {
    pub fn new(file_count: usize) -> Self {
        let all = vec![Scope::default(); file_count];
        Scopes { globals: FxHashMap::default(), all, locals: Vec::new(), formulas: Vec::new() }
    }

    pub fn add_formula(&mut self, source: FormulaSource<'a>, scope: ScopeId) -> u32 {
        self.formulas.push(Formula { source, scope, progress: Progress::Waiting });
        self.formulas.len() as u32 - 1
    }

    /// Opens the scope of a use of a macro, whose `arguments` are written in `caller`.
    pub fn open(
        &mut self,
        (id, used): (MacroId, &Macro),
        arguments: &'a [Operand],
        caller: ScopeId,
    ) -> ScopeId {
        let first = self.locals.len();
        for argument in arguments {
            let formula = self.add_formula(FormulaSource::Argument(argument), caller);
            self.locals.push(Some(Meaning::Formula(formula)));
        }
        self.locals.resize(first + used.slot_count as usize, None);
        let scope = self.all.len() as ScopeId;
        let used = Some(MacroUse { id, scope, first: first as u32 });
        self.all.push(Scope { used, within: self.loop_of(caller) });
        scope
    }

    /// Opens a scope that has the names of `outer`, in the loop `within`.
    pub fn open_in_loop(&mut self, outer: ScopeId, within: LoopId) -> ScopeId {
        self.all.push(Scope { within: Some(within), ..self.all[outer as usize] });
        self.all.len() as ScopeId - 1
    }

    pub fn loop_of(&self, scope: ScopeId) -> Option<LoopId> {
        self.all[scope as usize].within
    }

    pub fn macro_of(&self, scope: ScopeId) -> Option<MacroId> {
        self.all[scope as usize].used.map(|used| used.id)
    }
}

impl<'a> Resolver<'a> {
    /// The symbol and the position in `locals` of a name that is a macro's own.
    fn local(&self, name: NameId, scope: ScopeId) -> Option<(SymbolId, usize)> {
        let MacroUse { id, first, .. } = self.names.all[scope as usize].used?;
        let owner = self.macros.get(id);
        let &slot = owner.slots.get(&name)?;
        Some((owner.symbol_of(slot), (first + slot) as usize))
    }

    /// The loop that `name` is the counter of. A macro does not see those of its user.
    pub(super) fn counter_named(&self, name: NameId, scope: ScopeId) -> Option<LoopId> {
        let used = |scope: ScopeId| self.names.all[scope as usize].used;
        let mut own = self
            .loops_around(scope)
            .take_while(|&id| used(self.declared_loop(id).scope) == used(scope));
        own.find(|&id| self.declared_loop(id).header.counter.id == name)
    }

    /// The number of loops around `scope`.
    pub(super) fn depth_of(&self, scope: ScopeId) -> u8 {
        self.names.loop_of(scope).map_or(0, |id| self.declared_loop(id).depth + 1)
    }

    pub(super) fn look_up(&self, name: NameId, scope: ScopeId) -> Option<Binding> {
        match self.local(name, scope) {
            Some((symbol, at)) => self.names.locals[at].map(|meaning| Binding { symbol, meaning }),
            None => self.names.globals.get(&name).copied(),
        }
    }

    /// The argument that `name` stands for, and the scope it is written in, if it is a parameter.
    fn argument(&self, name: NameId, scope: ScopeId) -> Option<(&'a Operand, ScopeId)> {
        let (_, at) = self.local(name, scope)?;
        let Meaning::Formula(formula) = self.names.locals[at]? else { return None };
        let Formula { source, scope, .. } = self.names.formulas[formula as usize];
        match source {
            FormulaSource::Argument(operand) => Some((operand, scope)),
            FormulaSource::Constant(_) => None,
        }
    }

    /// Follows an operand that is only a parameter back to where it is spelt out.
    pub(super) fn as_written(
        &self,
        mut operand: &'a Operand,
        mut scope: ScopeId,
    ) -> (&'a Operand, ScopeId) {
        while !operand.immediate
            && let Some(name) = self.tree.lone_name(operand.expression)
            && let Some(argument) = self.argument(name.id, scope)
        {
            (operand, scope) = argument;
        }
        (operand, scope)
    }

    /// Declares `name` or, if it is a parameter, the name passed for it. Returns the name declared.
    pub(super) fn declare(
        &mut self,
        mut name: Name,
        mut scope: ScopeId,
        kind: SymbolKind,
        meaning: Meaning,
    ) -> Name {
        let mut is_passed = false;
        if let Some((operand, caller)) = self.argument(name.id, scope) {
            let (operand, caller) = self.as_written(operand, caller);
            let Some(passed) =
                self.tree.lone_name(operand.expression).filter(|_| !operand.immediate)
            else {
                let message = "the macro declares this parameter, so it needs a plain name";
                let error = Diagnostic::new(Code::WrongKind, name.span, message);
                self.report(scope, error.related(operand.span, "this is not a name"));
                return name;
            };
            (name, scope, is_passed) = (passed, caller, true);
        }
        match (self.local(name.id, scope), self.names.globals.get(&name.id)) {
            // A macro's own name is new at each use, so it would let a second cell of the
            // interface in under the name of the first.
            (Some((symbol, _)), _) if is_passed || kind.is_interface() => {
                self.report_duplicate(name, scope, symbol);
            }
            (Some((symbol, at)), _) if self.names.locals[at].is_some() => {
                self.report_duplicate(name, scope, symbol)
            }
            (Some((_, at)), _) => self.names.locals[at] = Some(meaning),
            (None, Some(first)) => self.report_duplicate(name, scope, first.symbol),
            (None, None) => {
                let symbol = self.add_symbol(name, kind, None);
                self.names.globals.insert(name.id, Binding { symbol, meaning });
            }
        }
        name
    }

    pub(super) fn add_symbol(
        &mut self,
        name: Name,
        kind: SymbolKind,
        owner: Option<SymbolId>,
    ) -> SymbolId {
        let (definition, name) = (name.span, self.tree.names[name.id].to_owned());
        self.symbols.push(Symbol { name, kind, definition, references: Vec::new(), owner });
        self.symbols.len() as SymbolId - 1
    }

    pub(super) fn report_duplicate(&mut self, name: Name, scope: ScopeId, first: SymbolId) {
        let first = &self.symbols[first as usize];
        let message = format!("`{}` is declared twice", first.name);
        let error = Diagnostic::new(Code::Duplicate, name.span, message);
        let error = if first.definition == name.span {
            error.label("each use of the macro declares it").help("declare it outside the macro")
        } else {
            let is_later = first.definition.file == name.span.file && first.definition > name.span;
            let order = if is_later { "also" } else { "first" };
            error
                .label("declared again here")
                .related(
                    first.definition,
                    format!("the {} is {order} declared here", first.kind.noun()),
                )
                .help("rename one of them, or remove one")
        };
        self.report(scope, error);
    }
}
