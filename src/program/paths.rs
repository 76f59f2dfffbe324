//! The paths through a program, if each conditional jump may go either way.

use super::Program;
use crate::isa::{Instruction, InstructionIndex};
use std::ops::Range;

/// Which instructions a path from the first one reaches.
pub fn reachable(instructions: &[Instruction]) -> Vec<bool> {
    let mut reachable = vec![false; instructions.len()];
    let mut waiting = vec![InstructionIndex(0)];
    while let Some(at) = waiting.pop() {
        if let Some(is_reached @ false) = reachable.get_mut(at.index()) {
            *is_reached = true;
            waiting.extend(instructions[at.index()].successors(at));
        }
    }
    reachable
}

/// Whether a jump or a call goes back. If none does, every run ends, since a `.for` does.
pub fn jumps_back(instructions: &[Instruction]) -> bool {
    let all = (0..).map(InstructionIndex).zip(instructions);
    let mut jumps = all.filter(|(_, it)| !matches!(it, Instruction::Loop(..)));
    jumps.any(|(at, jump)| jump.target().is_some_and(|target| target <= at))
}

impl Program {
    pub(crate) fn has_path_to_halt(&self) -> bool {
        let mut all = self.instructions.iter().zip(reachable(&self.instructions));
        all.any(|(instruction, is_reached)| is_reached && *instruction == Instruction::Halt)
    }

    pub(crate) fn jumps_back(&self) -> bool {
        jumps_back(&self.instructions)
    }

    /// Where the instruction at `at` may go on: the next one, then its target. One that cannot be
    /// reached may lead past the end, which is left out.
    pub(crate) fn successors(
        &self,
        at: InstructionIndex,
    ) -> impl DoubleEndedIterator<Item = InstructionIndex> {
        self[at].successors(at).filter(|next| next.index() < self.instructions.len())
    }

    /// The basic blocks in order, with those that cannot be reached.
    pub(crate) fn basic_blocks(&self) -> Vec<Range<InstructionIndex>> {
        let count = self.instructions.len();
        let mut starts_block = vec![false; count + 1];
        for (at, instruction) in self.instructions.iter().enumerate() {
            if let Some(target) = instruction.target() {
                starts_block[target.index()] = true;
            }
            starts_block[at + 1] |= instruction.target().is_some() || !instruction.falls_through();
        }
        let ends = (1..=count).filter(|&at| at == count || starts_block[at]);
        let ends = ends.map(|end| InstructionIndex(end as u32));
        ends.scan(InstructionIndex(0), |start, end| Some(std::mem::replace(start, end)..end))
            .collect()
    }
}
