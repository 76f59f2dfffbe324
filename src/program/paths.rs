//! The paths through a program, if each conditional jump may go either way.

use super::{Instruction, Program};

/// Where the instruction at `at` may go on. The number of instructions stands for the end.
pub fn successors(instructions: &[Instruction], at: usize) -> impl Iterator<Item = usize> + use<> {
    let (next, target) = match instructions[at] {
        Instruction::Halt => (None, None),
        Instruction::Jump(target) => (None, Some(target as usize)),
        Instruction::Branch(_, target) => (Some(at + 1), Some(target as usize)),
        _ => (Some(at + 1), None),
    };
    next.into_iter().chain(target)
}

/// Which instructions a path from the first one reaches.
pub fn reachable(instructions: &[Instruction]) -> Vec<bool> {
    let end = instructions.len();
    let mut reachable = vec![false; end];
    let mut waiting = Vec::from_iter((end > 0).then_some(0));
    while let Some(at) = waiting.pop() {
        if std::mem::replace(&mut reachable[at], true) {
            continue;
        }
        waiting.extend(successors(instructions, at).filter(|&next| next < end));
    }
    reachable
}

impl Program {
    pub(crate) fn has_path_to_halt(&self) -> bool {
        let mut all = self.instructions.iter().zip(reachable(&self.instructions));
        all.any(|(&instruction, is_reached)| is_reached && instruction == Instruction::Halt)
    }
}
