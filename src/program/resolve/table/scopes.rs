//! What each name means, in the files and in each use of a macro.

use super::SymbolTable;
use super::macros::Macro;
use crate::isa::InstructionIndex;
use crate::program::SymbolId;
use crate::program::origin::ScopeId;
use crate::program::resolve::gather::MacroId;
use crate::program::resolve::value::{ImportId, LoopId, Value, VariableId};
use crate::syntax::NameId;
use crate::syntax::tree::{Expression, Operand};
use rustc_hash::FxHashMap;

pub struct Scopes<'a> {
    pub globals: FxHashMap<NameId, Binding>,
    all: Vec<Scope>,
    /// The names of each use of a macro. `None` until the declaration is reached.
    pub(super) locals: Vec<Option<Meaning>>,
    pub deferred: Vec<Deferred<'a>>,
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
    Import(ImportId),
    /// A position in [`Scopes::deferred`].
    Deferred(u32),
}

/// A constant, or the argument of a macro. It is evaluated once, when first needed.
pub struct Deferred<'a> {
    pub source: DeferredSource<'a>,
    /// Where its names are looked up.
    pub scope: ScopeId,
    pub progress: Progress,
}

#[derive(Clone, Copy)]
pub enum DeferredSource<'a> {
    Constant(&'a Expression),
    Argument(&'a Operand),
}

pub enum Progress {
    Waiting,
    Started,
    Done(Value),
}

impl Deferred<'_> {
    pub fn abandon(&mut self) {
        self.progress = Progress::Done(Value::Faulty);
    }
}

impl<'a> Scopes<'a> {
    pub fn new(file_count: usize) -> Self {
        let all = vec![Scope::default(); file_count];
        Scopes { globals: FxHashMap::default(), all, locals: Vec::new(), deferred: Vec::new() }
    }

    pub fn defer(&mut self, source: DeferredSource<'a>, scope: ScopeId) -> u32 {
        self.deferred.push(Deferred { source, scope, progress: Progress::Waiting });
        self.deferred.len() as u32 - 1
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
            let deferred = self.defer(DeferredSource::Argument(argument), caller);
            self.locals.push(Some(Meaning::Deferred(deferred)));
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

impl<'a> SymbolTable<'a> {
    /// The symbol and the position in `locals` of a name that is a macro's own.
    pub(super) fn local(&self, name: NameId, scope: ScopeId) -> Option<(SymbolId, usize)> {
        let MacroUse { id, first, .. } = self.scopes.all[scope as usize].used?;
        let owner = self.macros.get(id);
        let &slot = owner.slots.get(&name)?;
        Some((owner.symbol_of(slot), (first + slot) as usize))
    }

    /// The loop that `name` is the counter of. A macro does not see those of its user.
    pub fn counter_named(&self, name: NameId, scope: ScopeId) -> Option<LoopId> {
        let used = |scope: ScopeId| self.scopes.all[scope as usize].used;
        let mut own = self
            .loops_around(scope)
            .take_while(|&id| used(self.declared_loop(id).scope) == used(scope));
        own.find(|&id| self.declared_loop(id).header.counter.id == name)
    }

    /// The number of loops around `scope`.
    pub fn depth_of(&self, scope: ScopeId) -> u8 {
        self.scopes.loop_of(scope).map_or(0, |id| self.declared_loop(id).depth + 1)
    }

    pub fn look_up(&self, name: NameId, scope: ScopeId) -> Option<Binding> {
        match self.local(name, scope) {
            Some((symbol, at)) => self.scopes.locals[at].map(|meaning| Binding { symbol, meaning }),
            None => self.scopes.globals.get(&name).copied(),
        }
    }

    /// The argument that `name` stands for, and the scope it is written in, if it is a parameter.
    pub(super) fn argument(&self, name: NameId, scope: ScopeId) -> Option<(&'a Operand, ScopeId)> {
        let (_, at) = self.local(name, scope)?;
        let Meaning::Deferred(deferred) = self.scopes.locals[at]? else { return None };
        let Deferred { source, scope, .. } = self.scopes.deferred[deferred as usize];
        match source {
            DeferredSource::Argument(operand) => Some((operand, scope)),
            DeferredSource::Constant(_) => None,
        }
    }

    /// Follows an operand that is only a parameter back to where it is spelt out.
    pub fn as_written(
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
}
