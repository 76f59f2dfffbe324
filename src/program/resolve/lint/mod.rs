//! The errors and warnings that only the whole program shows.

mod flow;
mod hazards;
mod lists;
mod unused;

use super::expand::Selection;
use super::layout::Layout;
use super::reporter::Reporter;
use super::table::SymbolTable;
use crate::isa::{Address, Instruction};

pub struct Linter<'a, 'p> {
    pub instructions: &'p [Instruction],
    pub layout: &'p Layout,
    /// The addresses of the variables that are passed to imports, which may write them.
    pub passed: &'p [Address],
    pub selection: &'p Selection,
    pub table: &'p SymbolTable<'a>,
    pub reporter: &'p mut Reporter,
}

impl Linter<'_, '_> {
    /// There are warnings only if there is no error, and none once translations are part of the
    /// program: the user has had those about the rest.
    pub fn lint(&mut self) {
        self.check_lists();
        let reachable = self.check_flow();
        let sources = self.table.sources;
        if self.reporter.diagnostics.has_errors() || sources.count() > sources.files().len() {
            return;
        }
        self.reporter.diagnostics = std::mem::take(&mut self.reporter.early_warnings);
        self.warn_of_narrow_indices();
        self.warn_of_wrapping_comparisons();
        self.warn_of_flow(&reachable);
        self.warn_of_unused();
    }
}
