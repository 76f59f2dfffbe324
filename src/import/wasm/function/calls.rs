//! Calls. A function's cells are global, so a call that may enter it again saves those it still needs.

use std::collections::BTreeMap;

use super::Translator;
use super::stack::{Form, Place};
use super::traps::Trap;
use crate::import::wasm::module::Module;
use crate::import::wasm::output::{Array, Output, emit};
use crate::import::wasm::refusals;
use crate::import::wasm::routines::Routine;
use crate::import::wasm::survey::Callee;

/// The arguments are in place.
pub fn call_directly(module: &Module, function: u32, output: &mut Output) {
    match module.imports.get(function as usize) {
        None => emit!(output, "CALL function{function}"),
        Some(&import) => {
            let (message, remedy) = refusals::imported_function(import);
            output.translation.unsupported(&message, remedy);
        }
    }
}

impl Translator<'_> {
    pub(super) fn call(&mut self, callee: Callee) {
        let module = self.context.module;
        let ty = match callee {
            Callee::Function(function) => module.type_of(function),
            Callee::Indirect { ty, .. } => {
                self.load_exact(self.stack.len() - 1);
                emit!(self.output, "STORE scratch");
                self.pop(1);
                &module.types[ty as usize]
            }
        };
        self.pass_arguments(ty.params().len());
        self.settle(self.stack.len());
        let saved = match self.context.survey.reenters(self.function, callee) {
            true => self.save(),
            false => Vec::new(),
        };
        match callee {
            Callee::Function(function) => call_directly(module, function, self.output),
            Callee::Indirect { table, ty } => self.dispatch(table, ty),
        }
        self.stack.forget_accumulator();
        match ty.results().len() {
            1 => self.give(0, Form::Exact),
            results => {
                for number in 0..results {
                    let cell = self.output.argument(number);
                    self.compute(format_args!("LOAD {cell}"));
                    self.give(0, Form::Exact);
                }
            }
        }
        self.restore(&saved);
    }

    /// Pops `count` values into the cells for arguments.
    pub(super) fn pass_arguments(&mut self, count: usize) {
        for number in (0..count).rev() {
            self.load_exact(self.stack.len() - 1);
            let cell = self.output.argument(number);
            emit!(self.output, "STORE {cell}");
            self.pop(1);
        }
    }

    /// Its arguments have been passed. It changes no variable of the module's functions.
    pub(super) fn call_routine(&mut self, routine: Routine) {
        self.spill();
        self.output.call_routine(routine);
        self.stack.forget_accumulator();
    }

    /// Calls the function whose index in `table` is in `scratch`.
    fn dispatch(&mut self, table: u32, ty: u32) {
        let missing = self.trap(Trap::Abort("a call through a bad function pointer"));
        if self.context.survey.changes_tables {
            let table = Array::Table(table);
            self.output.arrays.insert(table);
            self.compute(format_args!("LOAD scratch\nJGEU {table}_size, {missing}"));
            self.compute(format_args!("LOAD {table}[scratch]"));
        } else {
            self.compute("LOAD scratch");
        }
        let (mut labels, mut cases) = (BTreeMap::new(), BTreeMap::from([(0, missing)]));
        for (key, function) in self.context.survey.cases(table, ty) {
            cases.insert(key, *labels.entry(function).or_insert_with(|| self.new_label()));
            cases.insert(key + 1, missing);
        }
        self.switch(Vec::from_iter(cases));
        let done = self.new_label();
        for (function, label) in labels {
            self.place_label(label);
            call_directly(self.context.module, function, self.output);
            emit!(self.output, "JMP {done}");
        }
        self.place_label(done);
    }

    fn save(&mut self) -> Vec<Place> {
        let slots = self.stack.values.iter().map(|value| value.place);
        let slots = slots.filter(|place| matches!(place, Place::Slot(_)));
        let cells = Vec::from_iter(self.locals.outliving_calls().map(Place::Local).chain(slots));
        if !cells.is_empty() {
            self.output.saved_cells = self.output.saved_cells.max(cells.len());
            for (offset, &cell) in cells.iter().enumerate() {
                self.fetch(cell);
                emit!(self.output, "STORE saved[saved_top + {offset}]");
            }
            self.compute(format_args!("LOAD saved_top\nADD #{}\nSTORE saved_top", cells.len()));
        }
        cells
    }

    fn restore(&mut self, cells: &[Place]) {
        if !cells.is_empty() {
            self.compute(format_args!("LOAD saved_top\nSUB #{}\nSTORE saved_top", cells.len()));
            for (offset, &cell) in cells.iter().enumerate() {
                self.compute(format_args!("LOAD saved[saved_top + {offset}]"));
                self.store(cell);
            }
        }
    }
}
