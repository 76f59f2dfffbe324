//! What each instruction does to a path.

use std::ops::Range;

use super::cell::Cell;
use super::path::{Cut, Derivation, PathState, Stop};
use super::queue::Node;
use super::unroller::{Unroller, work};
use crate::analysis::ir::Edge;
use crate::isa::{BinaryOp, Bound, Comparison, Instruction, InstructionIndex, Operand};
use crate::machine::Status;

/// Where a path goes from the end of its block.
enum Onward {
    To(InstructionIndex),
    /// To the target if the accumulator compares so with the word.
    Unless(Comparison, Cell, InstructionIndex),
    Halt,
}

impl Unroller<'_> {
    pub(super) fn execute_block(&mut self, node: Node, mut path: PathState) -> Result<(), Stop> {
        let block = self.setting.graph[node.block()].instructions.clone();
        let cost_before = path.cost;
        let onward = self.execute_all(&node, &mut path, block.clone());
        let ran_out = matches!(onward, Err(Cut::Trap(Status::OutOfBudget)));
        *self.body.visits.entry(block.start..path.at + u32::from(!ran_out)).or_default() += 1;
        self.tally.instructions += path.cost - cost_before;
        if let Err(Cut::Stop) = onward {
            self.at = path.at;
        }
        self.spend(work::BLOCK + node.depth() as u64 / work::LOOPS_PER_UNIT)?;
        match onward {
            Err(Cut::Stop) => return Err(Stop),
            Err(Cut::Trap(status)) => {
                self.mark(&path, status);
                self.close(&path, Edge::Trap(status));
            }
            Ok(Onward::Halt) => self.halted.push(path.behind(self.halted.len())),
            Ok(Onward::To(target)) => self.go_to(node, path, target)?,
            Ok(Onward::Unless(comparison, word, target)) => {
                self.branch(node, path, (comparison, word), [block.end, target])?;
            }
        }
        Ok(())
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
            path.at = at;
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
                    (path.accumulator, path.derivation) = (self.operand(path, operand)?, None);
                }
                Instruction::Store(ref place) => self.store(path, place)?,
                Instruction::Compute(op, ref operand) => {
                    let right = self.operand(path, operand)?;
                    let known = path.accumulator.word().zip(right.word());
                    if let Some(word) = known.and_then(|(a, b)| op.apply(self.setting.width, a, b))
                    {
                        (path.accumulator, path.derivation) = (self.constant(word), None);
                    } else {
                        self.compute(path, op, right)?;
                    }
                }
                Instruction::Transform(op) => {
                    (path.accumulator, path.derivation) =
                        (self.transform(path, op, path.accumulator), None);
                }
                Instruction::Jump(target) => onward = Onward::To(target),
                Instruction::Branch(condition, target) => {
                    onward = Onward::Unless(condition.against_zero(), self.constant(0), target);
                }
                Instruction::Compare(comparison, ref operand, target) => {
                    onward = Onward::Unless(comparison, self.operand(path, operand)?, target);
                }
                Instruction::Halt => onward = Onward::Halt,
                Instruction::Call(_) | Instruction::Return | Instruction::Trap => todo!(),
                Instruction::LoadBytes(..) | Instruction::StoreBytes(..) => todo!(),
                Instruction::Select(ref operands) => {
                    let words =
                        [self.operand(path, &operands[0])?, self.operand(path, &operands[1])?];
                    (path.accumulator, path.derivation) =
                        (self.choose(path, path.accumulator, words), None);
                }
                Instruction::Rank { ref first, length } => {
                    (path.accumulator, path.derivation) = (self.rank(path, first, length), None);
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
        let operands = [path.accumulator, path.informed(self.setting.width, right)];
        path.accumulator = self.operate(path, op, operands[0], operands[1]);
        path.derivation =
            path.accumulator.source.map(|_| Derivation { op, operands, is_stored: false });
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
