//! The symbol table: all that a program declares, and what a name means in each scope.

mod constants;
mod declare;
mod loops;
mod macros;
mod scopes;

pub use loops::{DeclaredLoop, ResolvedLoop};
pub use macros::{Macros, declarations};
pub use scopes::{DeferredSource, Meaning, Progress};

use super::value::{Cells, VariableId};
use crate::interface::Dimensions;
use crate::isa::Region;
use crate::program::origin::ScopeId;
use crate::program::{Definition, Origin, Symbol};
use crate::syntax::tree::{CellDeclaration, Import, Name, Tree};
use crate::syntax::{Diagnostic, Sources};
use scopes::Scopes;

pub struct SymbolTable<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    definitions: &'a [Definition],
    pub scopes: Scopes<'a>,
    pub macros: Macros,
    pub symbols: Vec<Symbol>,
    pub variables: Vec<DeclaredVariable<'a>>,
    /// The dimensions of the variables that are laid out so far. `None` after an error.
    pub shapes: Vec<Option<Dimensions>>,
    pub loops: Vec<DeclaredLoop<'a>>,
    pub imports: Vec<(&'a Import, Origin)>,
    /// What evaluation has spent of `limits::LONG_OPERAND_WORK`.
    pub long_operand_parts: u64,
    /// What evaluation has spent of `limits::ITERATION_CHECKING_WORK`.
    pub iteration_work: u64,
}

#[derive(Clone, Copy)]
pub struct DeclaredVariable<'a> {
    pub name: Name,
    pub region: Region,
    pub declaration: &'a CellDeclaration,
    pub scope: ScopeId,
}

impl<'a> SymbolTable<'a> {
    pub fn new(tree: &'a Tree, sources: &'a Sources, definitions: &'a [Definition]) -> Self {
        SymbolTable {
            tree,
            sources,
            definitions,
            scopes: Scopes::new(sources.count()),
            macros: Macros::default(),
            symbols: Vec::new(),
            variables: Vec::new(),
            shapes: Vec::new(),
            loops: Vec::new(),
            imports: Vec::new(),
            long_operand_parts: 0,
            iteration_work: 0,
        }
    }

    /// Forgets every name, but not the work that was spent on them.
    pub fn clear_names(&mut self) {
        (self.scopes, self.symbols) = (Scopes::new(self.sources.count()), Vec::new());
    }

    /// Whether `cells` lacks an index.
    pub fn is_array(&self, cells: &Cells) -> bool {
        let declared = &self.variables[cells.variable.index()];
        cells.indices.len() < declared.declaration.lengths.len()
    }

    pub fn with_declaration(&self, error: Diagnostic, variable: VariableId) -> Diagnostic {
        let name = self.variables[variable.index()].name;
        error.related(name.span, format!("`{}` is declared here", &self.tree.names[name.id]))
    }
}
