//! What each instruction does to a way.

use super::indexing::Indexed;
use super::queue::Node;
use super::{Stop, Unroller, Way, work};
use crate::analysis::cell::Cell;
use crate::analysis::log::{Action, Edge};
use crate::analysis::memory::Address;
use crate::circuit::Circuit;
use crate::isa::{Condition, Instruction, InstructionIndex, Operand, Place};
use crate::machine::Status;

/// Why a way does not get past an instruction.
pub(super) enum Cut {
    /// Each of its runs traps.
    Trap(Status),
    Stop,
}

impl From<Stop> for Cut {
    fn from(Stop: Stop) -> Cut {
        Cut::Stop
    }
}

impl Unroller<'_> {
    pub(super) fn execute_block(&mut self, node: Node, mut way: Way) -> Result<(), Stop> {
        let block = self.setting.graph[node.block()].instructions.clone();
        let cost_before = way.cost;
        let outcome =
            InstructionIndex::each(block.clone()).try_for_each(|at| self.execute(&mut way, at));
        let executed = way.cost - cost_before;
        *self.log.visits.entry(block.start..block.start + executed as u32).or_default() += 1;
        self.tally.instructions += executed;
        if let Err(Cut::Stop) = outcome {
            self.at = way.at;
        }
        self.spend(work::BLOCK + node.depth() as u64 / work::LOOPS_PER_UNIT)?;
        match (outcome, &self.setting.program[way.at]) {
            (Err(Cut::Stop), _) => return Err(Stop),
            (Err(Cut::Trap(status)), _) => {
                self.mark(&way, status);
                self.close(&way, Edge::Trap(status));
            }
            (Ok(()), Instruction::Halt) => self.halted.push(way),
            (Ok(()), &Instruction::Jump(target)) => self.go_to(node, way, target)?,
            (Ok(()), &Instruction::Branch(condition, target)) => {
                self.branch(node, way, condition, [block.end, target])?;
            }
            (Ok(()), _) => self.go_to(node, way, block.end)?,
        }
        Ok(())
    }

    /// All that the instruction `at` does but to jump or halt.
    #[inline]
    fn execute(&mut self, way: &mut Way, at: InstructionIndex) -> Result<(), Cut> {
        way.at = at;
        if Some(way.cost) == self.setting.budget {
            return Err(Cut::Trap(Status::OutOfBudget));
        }
        way.cost += 1;
        self.spend(work::INSTRUCTION)?;
        match self.setting.program[at] {
            Instruction::Load(ref operand) => way.accumulator = self.operand(way, operand)?,
            Instruction::Store(Place::Cell(address, _)) => {
                self.write(way, address.0, way.accumulator)
            }
            Instruction::Store(Place::Element(ref element)) => {
                self.store_indexed(way, Indexed::of(element))?
            }
            Instruction::Compute(op, ref operand) => {
                let right = self.operand(way, operand)?;
                if op.divides() {
                    let is_zero = self.circuit(way, Circuit::IsZero(right));
                    self.check(way, is_zero, Status::DivisionByZero)?;
                }
                way.accumulator = self.binary(way, op, way.accumulator, right);
            }
            Instruction::Jump(_) | Instruction::Branch(..) | Instruction::Halt => return Ok(()),
            _ => unreachable!("a new instruction"),
        }
        way.time += 1;
        Ok(())
    }

    #[inline]
    fn operand(&mut self, way: &mut Way, operand: &Operand) -> Result<Cell, Cut> {
        match *operand {
            Operand::Counted(_) => unreachable!("a counter"),
            Operand::Immediate(word) => Ok(Cell::constant(word)),
            Operand::Place(Place::Cell(address, _)) => Ok(self.read(way, address.0)),
            Operand::Place(Place::Element(ref element)) => {
                self.load_indexed(way, Indexed::of(element))
            }
        }
    }

    #[inline]
    pub(super) fn read(&self, way: &Way, address: Address) -> Cell {
        way.memory.read(&self.setting.start, address)
    }

    #[inline]
    pub(super) fn write(&mut self, way: &mut Way, address: Address, cell: Cell) {
        self.tally.work += work::NODE_MADE * way.memory.write(&self.setting.start, address, cell);
    }

    fn sign(&self, cell: Cell) -> Option<bool> {
        cell.known.bit(self.setting.width.bits() - 1)
    }

    /// `targets` are where the way goes on if the jump is not taken, and if it is.
    #[inline]
    fn branch(
        &mut self,
        node: Node,
        mut way: Way,
        condition: Condition,
        targets: [InstructionIndex; 2],
    ) -> Result<(), Stop> {
        let holds = match condition {
            Condition::Zero => self.circuit(&way, Circuit::IsZero(way.accumulator)),
            Condition::Negative => way.accumulator,
            Condition::NonZero => unreachable!("a new instruction"),
        };
        let decided = self.sign(holds);
        if let Some(open_loops) = &mut self.open_loops {
            let tested = decided.map(|_| way.accumulator.known);
            open_loops.note_jump(self.setting.graph, &node, way.at, targets, tested);
        }
        if let Some(taken) = decided {
            return self.go_to(node, way, targets[usize::from(taken)]);
        }

        self.spend(work::WAY)?;
        way.time += 1;
        let (condition, not_taken) = (self.log.source(holds), self.log.next_segment());
        self.close(&way, Edge::Branch { condition, not_taken });
        for ((node, mut way), target) in
            [(node.clone(), way.clone()), (node, way)].into_iter().zip(targets)
        {
            self.open(&mut way, target);
            self.go_to(node, way, target)?;
        }
        Ok(())
    }

    /// Traps if the sign bit of `failed` is set. What follows is on a branch of its own: otherwise
    /// an evaluator could pass the check and go on.
    pub(super) fn check(&mut self, way: &mut Way, failed: Cell, trap: Status) -> Result<(), Cut> {
        match self.sign(failed) {
            Some(true) => return Err(Cut::Trap(trap)),
            Some(false) => return Ok(()),
            None => {}
        }
        self.mark(way, trap);
        let (condition, passed) = (self.log.source(failed), self.log.next_segment());
        self.close(way, Edge::Check { condition, trap, passed });
        self.open(way, way.at);
        Ok(())
    }

    fn mark(&mut self, way: &Way, trap: Status) {
        self.log.traps[usize::from(trap.code())].get_or_insert(way.at);
        self.record(way, Action::Mark);
    }
}
