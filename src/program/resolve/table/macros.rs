//! The definitions of macros, and the names that are their own.

use super::SymbolTable;
use crate::isa::Mnemonic;
use crate::program::origin::ScopeId;
use crate::program::resolve::gather::MacroId;
use crate::program::resolve::reporter::Reporter;
use crate::program::{SymbolId, SymbolKind};
use crate::syntax::tree::{Name, Statement, StatementKind};
use crate::syntax::{Code, Diagnostic, Directive, NameId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

#[derive(Default)]
pub struct Macros {
    /// The macros of the outline. `None` where the `.macro` line is broken.
    pub all: Vec<Option<Macro>>,
    pub by_name: FxHashMap<NameId, MacroId>,
    /// The names of those that a condition leaves out.
    pub left_out: FxHashSet<NameId>,
}

pub struct Macro {
    pub symbol: SymbolId,
    pub body: Range<usize>,
    pub parameter_count: usize,
    /// Numbers its own names: the parameters, then the labels, constants and `.data` cells. Their
    /// symbols follow the macro's in the same order.
    pub slots: FxHashMap<NameId, u32>,
    pub slot_count: u32,
    /// What each use counts towards the limit on expansion.
    pub size: u64,
    pub first_use: Option<ScopeId>,
    pub is_expanding: bool,
}

impl Macro {
    pub fn symbol_of(&self, slot: u32) -> SymbolId {
        self.symbol + 1 + slot
    }
}

impl Macros {
    /// The instruction that a statement is, unless a macro has its name and wins.
    pub fn instruction(&self, name: Name, mnemonic: Option<Mnemonic>) -> Option<Mnemonic> {
        mnemonic.filter(|_| !self.by_name.contains_key(&name.id))
    }

    pub fn get(&self, id: MacroId) -> &Macro {
        self.all[id as usize].as_ref().expect("only a macro with a name is used")
    }

    pub fn get_mut(&mut self, id: MacroId) -> &mut Macro {
        self.all[id as usize].as_mut().expect("only a macro with a name is used")
    }
}

impl SymbolTable<'_> {
    /// `bodies` are those of the outline, and `are_selected` tells which no condition leaves out.
    pub fn define_macros(
        &mut self,
        reporter: &mut Reporter,
        bodies: &[Range<usize>],
        are_selected: &[bool],
    ) {
        for (statements, &is_selected) in bodies.iter().zip(are_selected) {
            let defined = self.define_macro(reporter, statements.clone(), is_selected);
            self.macros.all.push(defined);
        }
    }

    fn define_macro(
        &mut self,
        reporter: &mut Reporter,
        statements: Range<usize>,
        is_selected: bool,
    ) -> Option<Macro> {
        let all = &self.tree.statements[statements.clone()];
        let StatementKind::Macro(name, parameters) = &all[0].kind else { return None };
        let extent = all[0].span.to(all[all.len() - 1].span);
        let symbol = self.add_symbol(*name, SymbolKind::Macro { extent }, None);
        match is_selected {
            true => self.name_macro(reporter, *name),
            false => _ = self.macros.left_out.insert(name.id),
        }

        let mut defined = Macro {
            symbol,
            body: statements.start + 1..statements.end,
            parameter_count: parameters.len(),
            slots: FxHashMap::default(),
            slot_count: 0,
            size: all[1..].iter().map(|statement| self.size_of(statement)).sum(),
            first_use: None,
            is_expanding: false,
        };
        for &parameter in parameters {
            self.add_slot(reporter, &mut defined, parameter, SymbolKind::Parameter);
        }
        let has_conditions = all.iter().any(|it| it.structure() == Some(Directive::If));
        for (name, kind) in all.iter().flat_map(declarations) {
            let slot = defined.slots.get(&name.id);
            let is_parameter = |slot: u32| (slot as usize) < parameters.len();
            match slot.filter(|&&slot| is_parameter(slot) || has_conditions) {
                // It declares whichever name the use passes, or only a use shows whether it is a
                // duplicate.
                Some(&slot) => {
                    self.symbols[defined.symbol_of(slot) as usize].references.push(name.span);
                }
                // The world outside knows inputs, outputs and persistent cells by one name each.
                None if kind.is_interface() => {}
                None => self.add_slot(reporter, &mut defined, name, kind),
            }
        }
        defined.size += u64::from(defined.slot_count);
        Some(defined)
    }

    fn name_macro(&mut self, reporter: &mut Reporter, name: Name) {
        let spelling = &self.tree.names[name.id];
        if Mnemonic::parse(spelling).is_some_and(Mnemonic::is_reserved) {
            let message = format!("`{spelling}` is an instruction, so no macro can have that name");
            let error = Diagnostic::new(Code::BadMacro, name.span, message);
            reporter.report(name.span.file, error.help("rename the macro"));
        } else if let Some(&first) = self.macros.by_name.get(&name.id) {
            self.report_duplicate(reporter, name, name.span.file, self.macros.get(first).symbol);
        } else {
            self.macros.by_name.insert(name.id, self.macros.all.len() as MacroId);
        }
    }

    fn add_slot(
        &mut self,
        reporter: &mut Reporter,
        owner: &mut Macro,
        name: Name,
        kind: SymbolKind,
    ) {
        self.add_symbol(name, kind, Some(owner.symbol));
        let slot = *owner.slots.entry(name.id).or_insert(owner.slot_count);
        if slot != owner.slot_count {
            self.report_duplicate(reporter, name, name.span.file, owner.symbol_of(slot));
        }
        owner.slot_count += 1;
    }

    fn size_of(&self, statement: &Statement) -> u64 {
        /// A cell takes about as much memory as this many other items.
        const CELL: usize = 8;
        let nodes =
            statement.expressions().into_iter().map(|expression| self.tree.nodes(expression).len());
        let cells = match &statement.kind {
            StatementKind::Cells(_, cells) => cells.len(),
            // Its texts are in no expression, and are written again at each use.
            StatementKind::Init(init) => init.values.span().range().len().div_ceil(CELL),
            StatementKind::EndMacro => return 0,
            _ => 0,
        };
        (1 + nodes.sum::<usize>() + cells * CELL) as u64
    }
}

/// The names that `statement` declares.
pub fn declarations(statement: &Statement) -> Vec<(Name, SymbolKind)> {
    match &statement.kind {
        StatementKind::Label(name) => vec![(*name, SymbolKind::Label)],
        StatementKind::Cells(region, cells) => {
            let kind = SymbolKind::Cell { region: *region, shape: None, ty: None };
            cells.iter().map(|cell| (cell.name, kind.clone())).collect()
        }
        StatementKind::Constants(constants) => {
            let kind = SymbolKind::Constant { value: None };
            constants.iter().map(|constant| (constant.name, kind.clone())).collect()
        }
        StatementKind::Import(import) => vec![(import.name, SymbolKind::Import)],
        _ => Vec::new(),
    }
}
