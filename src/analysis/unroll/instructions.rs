//! What each instruction does to a path.

use std::ops::Range;

use super::cell::Cell;
use super::node::Node;
use super::path::{Cut, PathState, Stop};
use super::unroller::Unroller;
use super::work;
use crate::analysis::ir::SourceId;
use crate::isa::{BinaryOp, Bound, Comparison, Instruction, InstructionIndex, Operand};
use crate::machine::Status;

/// Where a path goes from the end of its block.
enum Onward {
    To(InstructionIndex),
    /// To the target if the accumulator compares so with the word.
    Unless(Comparison, Cell, InstructionIndex),
    Call(InstructionIndex),
    Return,
    Halt,
}

impl Unroller<'_> {
    pub(super) fn execute_block(&mut self, node: Node, mut path: PathState) -> Result<(), Stop> {
        let block = self.setting.graph[node.block()].instructions.clone();
        let cost_before = path.cost;
        self.copied = None;
        let onward = self.execute_all(&node, &mut path, block.clone());
        let ran_out = matches!(onward, Err(Cut::Trap(Status::OutOfBudget)));
        *self.body.visits.entry(block.start..path.at + u32::from(!ran_out)).or_default() += 1;
        self.tally.instructions += path.cost - cost_before;
        self.cost = path.cost;
        self.spend(work::BLOCK + node.length() as u64 / work::NODE_NUMBERS_PER_UNIT)?;
        match onward {
            Err(cut) => self.end(path, cut),
            Ok(Onward::To(target)) => self.go_to(node, path, target),
            Ok(Onward::Unless(comparison, word, target)) => {
                self.branch(node, path, (comparison, word), [block.end, target])
            }
            Ok(Onward::Call(target)) => self.call(node, path, target),
            Ok(Onward::Return) => self.return_from(node, path),
            Ok(Onward::Halt) => self.halt(path),
        }
    }

    #[inline]
    fn execute_all(
        &mut self,
        node: &Node,
        path: &mut PathState,
        block: Range<InstructionIndex>,
    ) -> Result<Onward, Cut> {
        let program = self.setting.program;
        let mut onward = Onward::To(block.end);
        for at in InstructionIndex::each(block.clone()) {
            (path.at, self.at) = (at, at);
            let instruction = &program[at];
            if !matches!(instruction, Instruction::Loop(..)) {
                if Some(path.cost) == self.setting.budget {
                    return Err(Cut::Trap(Status::OutOfBudget));
                }
                path.cost += 1;
            }
            self.spend(work::INSTRUCTION)?;
            match *instruction {
                Instruction::Load(ref operand) => {
                    let word = self.operand(path, operand)?;
                    path.set_accumulator(word);
                }
                Instruction::Store(ref place) => self.store(path, place)?,
                Instruction::Compute(op, ref operand) => {
                    let right = self.operand(path, operand)?;
                    let known = path.accumulator.word().zip(right.word());
                    if let Some(word) = known.and_then(|(a, b)| op.apply(self.setting.width, a, b))
                    {
                        path.accumulator = self.constant(word);
                    } else {
                        self.compute(path, op, right)?;
                    }
                }
                Instruction::Transform(op) => {
                    path.set_accumulator(self.transform(path, op, path.accumulator));
                }
                Instruction::Jump(target) => onward = Onward::To(target),
                Instruction::Branch(condition, target) => {
                    onward = Onward::Unless(condition.against_zero(), self.constant(0), target);
                }
                Instruction::Compare(comparison, ref operand, target) => {
                    onward = Onward::Unless(comparison, self.operand(path, operand)?, target);
                }
                Instruction::Halt => onward = Onward::Halt,
                Instruction::Call(target) => onward = Onward::Call(target),
                Instruction::Return => onward = Onward::Return,
                Instruction::Trap => return Err(Cut::Trap(Status::Aborted)),
                Instruction::LoadBytes(access, ref place) => {
                    let word = self.load_bytes(path, place, access)?;
                    path.set_accumulator(word);
                }
                Instruction::StoreBytes(access, ref place) => {
                    self.store_bytes(path, place, access)?
                }
                Instruction::Select(ref operands) => {
                    let words =
                        [self.operand(path, &operands[0])?, self.operand(path, &operands[1])?];
                    path.set_accumulator(self.choose(path, path.accumulator, words));
                }
                Instruction::Gates(ref call) => self.gates(path, call)?,
                Instruction::Rank { ref first, length } => {
                    let rank = self.rank(path, first, length);
                    path.set_accumulator(rank);
                }
                Instruction::Loop(part, ref counted) => {
                    if let Some(exit) = self.reduce(path, part)? {
                        return Ok(Onward::To(exit));
                    }
                    self.note_iteration(node, path, part, block.end);
                    onward =
                        Onward::To(counted.execute(part, &mut path.counters).unwrap_or(block.end));
                    continue;
                }
            }
            path.time += u32::from(instruction.target().is_none() && instruction.falls_through());
            #[cfg(test)]
            self.body.claims.push((path.segment, at, path.accumulator.facts));
        }
        Ok(onward)
    }

    #[inline(never)]
    fn compute(&mut self, path: &mut PathState, op: BinaryOp, right: Cell) -> Result<(), Cut> {
        if op.divides() {
            self.check_divisor(path, right)?;
        }
        let (left, right) = (path.accumulator, path.informed(self.setting.width, right));
        let first_new = self.body.next_value();
        path.accumulator = self.operate(path, op, left, right);
        path.is_unstored = path.accumulator.source.and_then(SourceId::value) >= Some(first_new);
        Ok(())
    }

    #[inline(always)]
    fn operand(&mut self, path: &mut PathState, operand: &Operand) -> Result<Cell, Cut> {
        match operand {
            Operand::Place(place) => self.load(path, place),
            _ => match operand.bind(self.setting.width, &path.counters) {
                Ok(Bound::Word(word)) => Ok(self.constant(word)),
                Ok(Bound::Memory(_)) | Err(_) => unreachable!("only a place is in memory"),
            },
        }
    }
}
