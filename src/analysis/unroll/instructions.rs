//! What each instruction does to a way.

use std::ops::Range;

use super::cell::Cell;
use super::queue::Node;
use super::unroller::{Unroller, work};
use super::way::{Cut, Derivation, Stop, Way};
use crate::analysis::log::Edge;
use crate::circuit::Primitive;
use crate::isa::{BinaryOp, Bound, Comparison, Instruction, InstructionIndex, Operand};
use crate::machine::Status;

/// Where a way goes from the end of its block.
enum Onward {
    To(InstructionIndex),
    /// To the target if the accumulator compares so with the word.
    Unless(Comparison, Cell, InstructionIndex),
    Halt,
}

impl Unroller<'_> {
    pub(super) fn execute_block(&mut self, node: Node, mut way: Way) -> Result<(), Stop> {
        let block = self.setting.graph[node.block()].instructions.clone();
        let cost_before = way.cost;
        let onward = self.execute_all(&node, &mut way, block.clone());
        let ran_out = matches!(onward, Err(Cut::Trap(Status::OutOfBudget)));
        *self.log.visits.entry(block.start..way.at + u32::from(!ran_out)).or_default() += 1;
        self.tally.instructions += way.cost - cost_before;
        if let Err(Cut::Stop) = onward {
            self.at = way.at;
        }
        self.spend(work::BLOCK + node.depth() as u64 / work::LOOPS_PER_UNIT)?;
        match onward {
            Err(Cut::Stop) => return Err(Stop),
            Err(Cut::Trap(status)) => {
                self.mark(&way, status);
                self.close(&way, Edge::Trap(status));
            }
            Ok(Onward::Halt) => self.halted.push(way.behind(self.halted.len())),
            Ok(Onward::To(target)) => self.go_to(node, way, target)?,
            Ok(Onward::Unless(comparison, word, target)) => {
                self.branch(node, way, (comparison, word), [block.end, target])?;
            }
        }
        Ok(())
    }

    #[inline]
    fn execute_all(
        &mut self,
        node: &Node,
        way: &mut Way,
        block: Range<InstructionIndex>,
    ) -> Result<Onward, Cut> {
        let (program, mut is_negated) = (self.setting.program, false);
        let mut onward = Onward::To(block.end);
        for at in InstructionIndex::each(block.clone()) {
            way.at = at;
            let instruction = &program[at];
            if !matches!(instruction, Instruction::Loop(..)) {
                if Some(way.cost) == self.setting.budget {
                    return Err(Cut::Trap(Status::OutOfBudget));
                }
                way.cost += 1;
            }
            self.spend(work::INSTRUCTION)?;
            match *instruction {
                Instruction::Load(ref operand) => {
                    (way.accumulator, way.derivation) = (self.operand(way, operand)?, None);
                }
                Instruction::Store(ref place) => self.store(way, place)?,
                Instruction::Compute(op, ref operand) => {
                    let right = self.operand(way, operand)?;
                    let known = way.accumulator.word().zip(right.word()).filter(|_| !is_negated);
                    if let Some(word) = known.and_then(|(a, b)| op.apply(self.setting.width, a, b))
                    {
                        (way.accumulator, way.derivation) = (self.constant(word), None);
                    } else {
                        let adds_next = at + 1 < block.end
                            && matches!(program[at + 1], Instruction::Compute(BinaryOp::Add, _));
                        is_negated = self.compute(way, op, right, [is_negated, adds_next])?;
                    }
                }
                Instruction::Transform(op) => {
                    (way.accumulator, way.derivation) =
                        (self.transform(way, op, way.accumulator), None);
                }
                Instruction::Jump(target) => onward = Onward::To(target),
                Instruction::Branch(condition, target) => {
                    onward = Onward::Unless(condition.against_zero(), self.constant(0), target);
                }
                Instruction::Compare(comparison, ref operand, target) => {
                    onward = Onward::Unless(comparison, self.operand(way, operand)?, target);
                }
                Instruction::Halt => onward = Onward::Halt,
                Instruction::Loop(part, ref counted) => {
                    self.note_lap(node, way, part, block.end);
                    onward =
                        Onward::To(counted.execute(part, &mut way.counters).unwrap_or(block.end));
                    continue;
                }
            }
            way.time += u32::from(instruction.target().is_none() && instruction.falls_through());
            #[cfg(test)]
            self.claim(way, is_negated);
        }
        Ok(onward)
    }

    /// A negative multiple of a narrow word is wide, so to add one is done as a subtraction: if the
    /// next instruction adds, this leaves the accumulator negated, and says so.
    #[inline(never)]
    fn compute(
        &mut self,
        way: &mut Way,
        op: BinaryOp,
        right: Cell,
        [is_negated, adds_next]: [bool; 2],
    ) -> Result<bool, Cut> {
        if op.divides() {
            self.check_divisor(way, right)?;
        }
        let (width, left) = (self.setting.width, way.accumulator);
        if op == BinaryOp::Mul && adds_next {
            let (word, factor) = if left.word().is_some() { (right, left) } else { (left, right) };
            if let Some(factor) = factor.word().filter(|&factor| width.signed(factor) < 0) {
                way.accumulator = self.by(way, Primitive::Mul, word, factor.wrapping_neg());
                return Ok(true);
            }
        }
        let (op, operands) = match is_negated {
            true => (BinaryOp::Sub, [right, left]),
            false => (op, [left, way.informed(width, right)]),
        };
        way.accumulator = self.operate(way, op, operands[0], operands[1]);
        way.derivation =
            way.accumulator.source.map(|_| Derivation { op, operands, is_stored: false });
        Ok(false)
    }

    #[inline(always)]
    fn operand(&mut self, way: &mut Way, operand: &Operand) -> Result<Cell, Cut> {
        match operand {
            Operand::Place(place) => self.load(way, place),
            _ => match operand.bind(self.setting.width, &way.counters) {
                Ok(Bound::Word(word)) => Ok(self.constant(word)),
                Ok(Bound::Memory(_)) | Err(_) => unreachable!("only a place is in memory"),
            },
        }
    }

    #[cfg(test)]
    fn claim(&mut self, way: &Way, is_negated: bool) {
        let anything = crate::analysis::facts::Facts::of_type(self.setting.width, None);
        let facts = if is_negated { anything } else { way.accumulator.facts };
        self.log.claims.push((way.segment, way.at, facts));
    }
}
