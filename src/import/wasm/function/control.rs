//! Blocks and branches, as labels and jumps. At a label, the values that a branch carries are exact,
//! and in their slots.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use wasmparser::{BlockType, BrTable, Operator};

use super::Translator;
use super::stack::{Form, Place};
use crate::import::ImportError;
use crate::import::wasm::output::emit;
use crate::import::wasm::survey::Callee;
use crate::isa::{Comparison, Mnemonic};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label {
    function: u32,
    number: u32,
}

impl Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "f{}_{}", self.function, self.number)
    }
}

/// A block, a loop, an `if`, or the function's body.
pub struct Frame {
    /// At the start of a loop, and at the end of the others.
    label: Label,
    is_loop: bool,
    is_targeted: bool,
    /// The values on the stack that lie below its own.
    height: usize,
    parameters: usize,
    results: usize,
    /// In the first arm of an `if`, the label of the second.
    otherwise: Option<Label>,
}

impl Frame {
    /// The values that a branch to its label takes along.
    fn carried(&self) -> usize {
        if self.is_loop { self.parameters } else { self.results }
    }
}

impl Translator<'_> {
    pub(super) fn control(&mut self, operator: &Operator) -> Result<bool, ImportError> {
        match *operator {
            Operator::Nop => {}
            Operator::Unreachable => {
                self.output.translation.trap("a panic, a failed assertion or `unreachable`");
                self.is_reachable = false;
            }
            Operator::Block { blockty } => {
                self.settle(self.stack.len());
                self.open(blockty, 0);
            }
            Operator::Loop { blockty } => self.open_loop(blockty),
            Operator::If { .. } | Operator::BrIf { .. } => {
                self.convert(self.stack.len() - 1, Form::Exact);
                self.push(Place::Constant(0), Form::Exact);
                self.branch_on(Comparison::Ne, operator);
            }
            Operator::Else => self.start_second_arm(),
            Operator::End => self.close(),
            Operator::Br { relative_depth } => self.leave(relative_depth),
            Operator::Return => self.leave(self.frames.len() as u32 - 1),
            Operator::BrTable { ref targets } => self.branch_by_table(targets)?,
            Operator::Call { function_index } => self.call(Callee::Function(function_index)),
            Operator::CallIndirect { type_index, table_index } => {
                self.call(Callee::Indirect { table: table_index, ty: type_index });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label { function: self.function, number: self.labels }
    }

    pub(super) fn place_label(&mut self, label: Label) {
        emit!(self.output, "{label}:");
        self.stack.forget_accumulator();
    }

    pub(super) fn open_body(&mut self, results: usize) {
        self.push_frame(0, 0, results);
    }

    /// `operands` values lie on top of its parameters.
    fn open(&mut self, ty: BlockType, operands: usize) -> &mut Frame {
        let (parameters, results) = self.arity(ty);
        self.push_frame(self.stack.len() - operands - parameters, parameters, results)
    }

    fn push_frame(&mut self, height: usize, parameters: usize, results: usize) -> &mut Frame {
        let (label, is_loop, is_targeted) = (self.new_label(), false, false);
        let otherwise = None;
        self.frames.push(Frame {
            label,
            is_loop,
            is_targeted,
            height,
            parameters,
            results,
            otherwise,
        });
        self.frame(0)
    }

    fn arity(&self, ty: BlockType) -> (usize, usize) {
        match ty {
            BlockType::Empty => (0, 0),
            BlockType::Type(_) => (0, 1),
            BlockType::FuncType(index) => {
                let ty = &self.context.module.types[index as usize];
                (ty.params().len(), ty.results().len())
            }
        }
    }

    fn frame(&mut self, depth: u32) -> &mut Frame {
        self.frames.iter_mut().nth_back(depth as usize).expect("the depth is valid")
    }

    fn open_loop(&mut self, ty: BlockType) {
        self.settle(self.stack.len());
        let frame = self.open(ty, 0);
        frame.is_loop = true;
        let (label, height, parameters) = (frame.label, frame.height, frame.parameters);
        self.carry(height, height, parameters);
        self.arrive(label, height, parameters);
    }

    /// An `if` or a `br_if`, whose condition is that the top two values compare so.
    pub(super) fn branch_on(&mut self, comparison: Comparison, operator: &Operator) {
        match *operator {
            Operator::If { blockty } => {
                self.settle(self.stack.len() - 2);
                let otherwise = self.new_label();
                let frame = self.open(blockty, 2);
                frame.otherwise = Some(otherwise);
                let (height, parameters) = (frame.height, frame.parameters);
                self.carry(height, height, parameters);
                self.jump_if(comparison.opposite(), otherwise);
                self.restart(height, parameters);
            }
            Operator::BrIf { relative_depth } if self.frame(relative_depth).carried() == 0 => {
                let label = self.target(relative_depth);
                self.jump_if(comparison, label);
            }
            Operator::BrIf { relative_depth } => {
                let onward = self.new_label();
                self.jump_if(comparison.opposite(), onward);
                self.jump(relative_depth);
                self.place_label(onward);
            }
            _ => unreachable!("no other operator has a condition"),
        }
    }

    /// Pops two values, and jumps if they compare so.
    fn jump_if(&mut self, mut comparison: Comparison, label: Label) {
        let [mut left, mut right] = self.stack.top();
        if self.stack.is_computed(right) || self.stack.constant(left).is_some() {
            (left, right, comparison) = (right, left, comparison.mirrored());
        }
        let operand = self.name(right);
        self.load(left);
        emit!(self.output, "{} {operand}, {label}", Mnemonic::Compare(comparison).entry().spelling);
        self.pop(2);
    }

    fn target(&mut self, depth: u32) -> Label {
        let frame = self.frame(depth);
        frame.is_targeted = true;
        frame.label
    }

    /// Takes the top values along to a frame's label.
    fn jump(&mut self, depth: u32) {
        let frame = self.frame(depth);
        let (height, count) = (frame.height, frame.carried());
        self.carry(self.stack.len() - count, height, count);
        let label = self.target(depth);
        emit!(self.output, "JMP {label}");
    }

    fn leave(&mut self, depth: u32) {
        self.jump(depth);
        self.is_reachable = false;
    }

    /// Copies `count` values into the slots from `to` on, which is not above `from`.
    fn carry(&mut self, from: usize, to: usize, count: usize) {
        for (at, slot) in (from..from + count).zip(to..) {
            let (value, slot) = (self.stack.values[at], self.slot(slot));
            if value.place != slot || value.form != Form::Exact {
                self.load_exact(at);
                self.store(slot);
            }
        }
    }

    /// Leaves `count` values on the stack above `height`, in their slots.
    fn restart(&mut self, height: usize, count: usize) {
        self.pop(self.stack.len() - height);
        for position in height..height + count {
            let slot = self.slot(position);
            self.push(slot, Form::Exact);
        }
    }

    fn arrive(&mut self, label: Label, height: usize, count: usize) {
        self.place_label(label);
        self.restart(height, count);
        self.is_reachable = true;
    }

    fn start_second_arm(&mut self) {
        if self.is_reachable {
            self.jump(0);
        }
        let frame = self.frame(0);
        let label = frame.otherwise.take().expect("an `else` is in an `if`");
        let (height, parameters) = (frame.height, frame.parameters);
        self.arrive(label, height, parameters);
    }

    fn close(&mut self) {
        let frame = self.frames.pop().expect("a frame is open");
        // Without a second arm, an `if` has its parameters for results, and they are in place.
        let labels =
            [frame.otherwise, (frame.is_targeted && !frame.is_loop).then_some(frame.label)];
        if self.is_reachable && labels != [None; 2] {
            self.carry(frame.height, frame.height, frame.results);
        }
        for label in labels.into_iter().flatten() {
            self.arrive(label, frame.height, frame.results);
        }
    }

    /// Skips the operators that no run reaches, up to the `else` or the `end` of the open frame.
    pub(super) fn skip_to_end_of_arm(&mut self) {
        let mut depth = 0;
        while let Some((operator, _)) = self.operators.peek() {
            match operator {
                Operator::Else | Operator::End if depth == 0 => return,
                Operator::Block { .. } | Operator::Loop { .. } | Operator::If { .. } => depth += 1,
                Operator::End => depth -= 1,
                _ => {}
            }
            self.operators.next();
        }
    }

    fn branch_by_table(&mut self, table: &BrTable) -> Result<(), ImportError> {
        let carries = self.frame(table.default()).carried() > 0;
        let (mut labels, mut cases) = (BTreeMap::new(), Vec::new());
        for (key, depth) in (0..).zip(table.targets().chain([Ok(table.default())])) {
            let depth = depth?;
            let new = || if carries { self.new_label() } else { self.target(depth) };
            cases.push((key, *labels.entry(depth).or_insert_with(new)));
        }
        self.load_exact(self.stack.len() - 1);
        self.pop(1);
        self.switch(cases);
        for (depth, label) in labels.into_iter().filter(|_| carries) {
            self.place_label(label);
            self.jump(depth);
            self.output.check_length()?;
        }
        self.is_reachable = false;
        Ok(())
    }

    /// Jumps by `r`. Each case holds from its key up to that of the next, and the first key is 0.
    pub(super) fn switch(&mut self, mut cases: Vec<(u32, Label)>) {
        cases.dedup_by_key(|case| case.1);
        self.bisect(&cases);
    }

    fn bisect(&mut self, cases: &[(u32, Label)]) {
        match cases.split_at(cases.len() / 2) {
            ([], only) => emit!(self.output, "JMP {}", only[0].1),
            (lower, [(key, label)]) => {
                emit!(self.output, "JGEU #{key}, {label}");
                self.bisect(lower);
            }
            (lower, upper) => {
                let label = self.new_label();
                emit!(self.output, "JGEU #{}, {label}", upper[0].0);
                self.bisect(lower);
                self.place_label(label);
                self.bisect(upper);
            }
        }
    }
}
