//! The memory, the tables and the segments.

use wasmparser::{MemArg, Operator};

use super::Translator;
use super::stack::Form;
use super::traps::Trap;
use crate::import::wasm::layout::{Layout, table_capacity};
use crate::import::wasm::output::{Array, emit};
use crate::import::wasm::routines::Routine;

impl Translator<'_> {
    pub(super) fn storage(&mut self, operator: &Operator) -> bool {
        use Form::{Exact, Signed};
        use Operator::*;
        match *operator {
            I32Load8U { memarg } | I64Load8U { memarg } => self.read("LOAD8U", memarg, Exact),
            I32Load16U { memarg } | I64Load16U { memarg } => self.read("LOAD16U", memarg, Exact),
            I32Load { memarg } | F32Load { memarg } | I64Load32U { memarg } => {
                self.read("LOAD32U", memarg, Exact);
            }
            I64Load { memarg } | F64Load { memarg } => self.read("LOAD64", memarg, Exact),
            I32Load8S { memarg } => self.read("LOAD8S", memarg, Signed),
            I32Load16S { memarg } => self.read("LOAD16S", memarg, Signed),
            I64Load8S { memarg } => self.read("LOAD8S", memarg, Exact),
            I64Load16S { memarg } => self.read("LOAD16S", memarg, Exact),
            I64Load32S { memarg } => self.read("LOAD32S", memarg, Exact),
            I32Store8 { memarg } | I64Store8 { memarg } => self.write("STORE8", memarg),
            I32Store16 { memarg } | I64Store16 { memarg } => self.write("STORE16", memarg),
            I32Store { memarg } | F32Store { memarg } | I64Store32 { memarg } => {
                // The word is then the same one that a load gives back.
                self.convert(self.stack.len() - 1, Exact);
                self.write("STORE32", memarg);
            }
            I64Store { memarg } | F64Store { memarg } => self.write("STORE64", memarg),

            MemorySize { .. } => {
                let bits = self.context.layout.page_bits;
                self.compute(format_args!("LOAD memory_size\nSHR #{bits}"));
                self.give(0, Exact);
            }
            MemoryGrow { .. } => {
                let Layout { page_bits, capacity, .. } = self.context.layout;
                let macro_use = format!("grow_memory memory_size, {page_bits}, {capacity}");
                self.grow(1, Routine::bulk("memory.grow".to_owned(), macro_use));
            }
            MemoryFill { .. } => self.fill(Array::Memory),
            MemoryCopy { .. } => self.copy(Array::Memory, Array::Memory),
            MemoryInit { data_index, .. } => self.copy(Array::Memory, Array::Data(data_index)),
            DataDrop { data_index } => self.empty(Array::Data(data_index)),

            TableGet { table } => {
                let element = self.element(Array::Table(table), self.stack.len() - 1);
                self.compute(format_args!("LOAD {element}"));
                self.give(1, Exact);
            }
            TableSet { table } => {
                let [index, reference] = self.stack.top();
                let element = self.element(Array::Table(table), index);
                self.load(reference);
                emit!(self.output, "STORE {element}");
                self.pop(2);
            }
            TableSize { table } => {
                let table = self.mention(Array::Table(table));
                self.compute(format_args!("LOAD {table}_size"));
                self.give(0, Exact);
            }
            TableGrow { table } => {
                let capacity = table_capacity(self.context.module, table);
                let table = self.mention(Array::Table(table));
                let macro_use = format!("grow_table {table}, {table}_size, {capacity}");
                self.grow(2, Routine::bulk(format!("{table}.grow"), macro_use));
            }
            TableFill { table } => self.fill(Array::Table(table)),
            TableCopy { dst_table, src_table } => {
                self.copy(Array::Table(dst_table), Array::Table(src_table));
            }
            TableInit { elem_index, table } => {
                self.copy(Array::Table(table), Array::Elements(elem_index));
            }
            ElemDrop { elem_index } => self.empty(Array::Elements(elem_index)),
            _ => return false,
        }
        true
    }

    fn read(&mut self, mnemonic: &str, access: MemArg, form: Form) {
        match self.address(self.stack.len() - 1, access) {
            Some(place) => self.compute(format_args!("{mnemonic} {place}")),
            None => self.spill(),
        }
        self.give(1, form);
    }

    fn write(&mut self, mnemonic: &str, access: MemArg) {
        let [address, value] = self.stack.top();
        if let Some(place) = self.address(address, access) {
            self.load(value);
            emit!(self.output, "{mnemonic} {place}");
        }
        self.pop(2);
    }

    /// The operand for an access at the address that is at `at`, or `None` if it always traps.
    fn address(&mut self, at: usize, access: MemArg) -> Option<String> {
        let (layout, bytes) = (self.context.layout, 1 << access.max_align);
        self.convert(at, Form::Exact);
        let known = self.stack.constant(at);
        let least = known.unwrap_or(0) + access.offset;
        if least + bytes > layout.end {
            let trap = self.trap(Trap::OutOfBounds);
            emit!(self.output, "JMP {trap}");
            return None;
        }
        let base = self.name(at);
        // A memory that cannot grow is just as long as its array, which checks each access itself.
        if layout.grows() && known.is_none_or(|_| least + bytes > layout.initial) {
            self.load(at);
            self.compute(format_args!("ADD #{}", access.offset + bytes));
            self.check_end(|copies| format!("JLTU #{}", copies + bytes));
        }
        Some(match (known, access.offset) {
            (Some(_), _) => format!("memory[{least}]"),
            (None, 0) => format!("memory[{base}]"),
            (None, offset) => format!("memory[{base} + {offset}]"),
        })
    }

    /// Traps if the bytes that end at `r` pass the memory's size, unless they are among the copies
    /// of arrays. `starts_below` gives a jump that is taken if they start below an address.
    fn check_end(&mut self, starts_below: impl Fn(u64) -> String) {
        let trap = self.trap(Trap::OutOfBounds);
        match self.context.layout.copies {
            None => emit!(self.output, "JGTU memory_size, {trap}"),
            Some(copies) => {
                let inside = self.new_label();
                emit!(self.output, "JLEU memory_size, {inside}\n{}, {trap}", starts_below(copies));
                self.place_label(inside);
            }
        }
    }

    fn mention(&mut self, array: Array) -> Array {
        self.output.arrays.insert(array);
        array
    }

    /// The operand for the element whose index is at `at`.
    fn element(&mut self, table: Array, at: usize) -> String {
        let (table, trap) = (self.mention(table), self.trap(Trap::OutOfBounds));
        self.load_exact(at);
        emit!(self.output, "STORE scratch\nJGEU {table}_size, {trap}");
        format!("{table}[scratch]")
    }

    /// Traps unless `array` has `argument2` elements from the one in the cell `start` on.
    fn check_range(&mut self, array: Array, start: &str) {
        let (array, trap) = (self.mention(array), self.trap(Trap::OutOfBounds));
        let layout = self.context.layout;
        self.compute(format_args!("LOAD {start}\nADD argument2"));
        if array != Array::Memory {
            return emit!(self.output, "JGTU {array}_size, {trap}");
        }
        emit!(self.output, "JGTU #{}, {trap}", layout.end);
        if layout.grows() {
            self.check_end(|copies| format!("LOAD {start}\nJLTU #{copies}"));
        }
    }

    fn copy(&mut self, target: Array, source: Array) {
        self.pass_arguments(3);
        self.check_range(target, "argument0");
        self.check_range(source, "argument1");
        let name = match source == target {
            true => format!("{target}.copy"),
            false => format!("{target}.copy from {source}"),
        };
        self.call_routine(Routine::bulk(name, format!("copy_range {target}, {source}")));
    }

    fn fill(&mut self, target: Array) {
        self.pass_arguments(3);
        self.check_range(target, "argument0");
        self.call_routine(Routine::bulk(format!("{target}.fill"), format!("fill_range {target}")));
    }

    fn grow(&mut self, arguments: usize, routine: Routine) {
        self.pass_arguments(arguments);
        self.call_routine(routine);
        self.give(0, Form::Exact);
    }

    fn empty(&mut self, segment: Array) {
        let segment = self.mention(segment);
        self.compute(format_args!("LOAD #0\nSTORE {segment}_size"));
    }
}
