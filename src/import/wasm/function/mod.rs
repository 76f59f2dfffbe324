//! One function, as a subroutine. A single pass keeps WebAssembly's stack at compile time.

mod calls;
mod control;
mod locals;
mod memory;
mod numeric;
mod stack;
mod traps;

pub use calls::call_directly;

use std::iter::Peekable;
use std::vec;

use wasmparser::Operator;

use super::layout::Layout;
use super::module::{Module, constant};
use super::output::{Output, emit};
use super::source_map::{SourceLine, SourceMap};
use super::survey::Survey;
use crate::import::ImportError;
use control::Frame;
use locals::Locals;
use stack::{Form, Place, Stack};
use traps::Traps;

/// What is known of the whole module.
pub struct Context<'a> {
    pub module: &'a Module<'a>,
    pub survey: &'a Survey<'a>,
    pub layout: &'a Layout,
}

struct Translator<'a> {
    context: &'a Context<'a>,
    output: &'a mut Output,
    function: u32,
    /// Those still to come, each with its source line.
    operators: Peekable<vec::IntoIter<(Operator<'a>, Option<SourceLine<'a>>)>>,
    line: Option<SourceLine<'a>>,
    locals: Locals,
    stack: Stack,
    frames: Vec<Frame>,
    is_reachable: bool,
    labels: u32,
    traps: Traps<'a>,
}

pub fn translate(
    context: &Context,
    source_map: &SourceMap,
    function: u32,
    output: &mut Output,
) -> Result<(), ImportError> {
    let body = context.module.body(function).expect("the survey lists no imported function");
    let operators = body.get_operators_reader()?.into_iter_with_offsets();
    let operators =
        operators.map(|it| it.map(|(operator, offset)| (operator, source_map.line(offset))));
    let operators = operators.collect::<Result<Vec<_>, _>>()?;
    let mut translator = Translator {
        context,
        output,
        function,
        line: None,
        locals: Locals::of(operators.iter().map(|(operator, _)| operator)),
        operators: operators.into_iter().peekable(),
        stack: Stack::default(),
        frames: Vec::new(),
        is_reachable: true,
        labels: 0,
        traps: Traps::default(),
    };
    translator.write_prologue(&source_map.name(function));
    while let Some((operator, line)) = translator.operators.next() {
        translator.move_to(line);
        translator.operator(&operator)?;
        if !translator.is_reachable {
            translator.skip_to_end_of_arm();
        }
        translator.output.check_length()?;
    }
    translator.write_epilogue();
    Ok(())
}

impl<'a> Translator<'a> {
    fn write_prologue(&mut self, name: &str) {
        let ty = self.context.module.type_of(self.function);
        self.output.translation.enter_part(name);
        let first_line = self.operators.peek().and_then(|(_, line)| *line);
        self.move_to(first_line);
        emit!(self.output, "function{}:", self.function);
        for index in Vec::from_iter(self.locals.read_before_written()) {
            if (index as usize) < ty.params().len() {
                let cell = self.output.argument(index as usize);
                self.compute(format_args!("LOAD {cell}"));
            } else {
                self.fetch(Place::Constant(0));
            }
            emit!(self.output, "STORE {}", self.operand(Place::Local(index)));
        }
        self.open_body(ty.results().len());
    }

    fn write_epilogue(&mut self) {
        if self.is_reachable {
            match self.stack.len() {
                1 => self.load_exact(0),
                results => self.pass_arguments(results),
            }
            emit!(self.output, "RET");
        }
        self.write_traps();
        let slots = (0..self.stack.slots).map(Place::Slot);
        for place in Vec::from_iter(self.locals.all().map(Place::Local).chain(slots)) {
            emit!(self.output, ".data {}", self.operand(place));
        }
    }

    /// A compiler gives no line to what it has merged from several. That keeps the line before.
    fn move_to(&mut self, line: Option<SourceLine<'a>>) {
        if line.is_some() && line != self.line {
            self.line = line;
            self.output.translation.enter_line(line);
        }
    }

    fn operator(&mut self, operator: &Operator) -> Result<(), ImportError> {
        if let Some(word) = constant(operator) {
            self.push(Place::Constant(word), Form::Exact);
            return Ok(());
        }
        let is_known = self.variable(operator)
            || self.numeric(operator)
            || self.storage(operator)
            || self.control(operator)?;
        assert!(is_known, "validation allows no {operator:?}");
        Ok(())
    }

    /// Like the other groups of operators, it says whether `operator` is one of its own.
    fn variable(&mut self, operator: &Operator) -> bool {
        match *operator {
            Operator::LocalGet { local_index } => self.push(Place::Local(local_index), Form::Exact),
            Operator::LocalSet { local_index } => self.assign(Place::Local(local_index)),
            Operator::LocalTee { local_index } => {
                self.assign(Place::Local(local_index));
                self.push(Place::Local(local_index), Form::Exact);
            }
            Operator::GlobalGet { global_index } => {
                let global = &self.context.module.globals[global_index as usize];
                if global.is_mutable {
                    self.output.globals.insert(global_index);
                    self.push(Place::Global(global_index), Form::Exact);
                } else {
                    self.push(Place::Constant(global.initial), Form::Exact);
                }
            }
            Operator::GlobalSet { global_index } => {
                self.output.globals.insert(global_index);
                self.assign(Place::Global(global_index));
            }
            Operator::Drop => self.pop(1),
            _ => return false,
        }
        true
    }
}
