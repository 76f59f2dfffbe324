//! The plain interpreter: the reference for what a program computes.

use super::{Address, Instruction, InstructionIndex, Operand, Place, Program, Region};
use crate::machine::Status;
use std::convert::Infallible;

/// A machine that is ready to run a program once.
pub struct Interpreter<'a> {
    program: &'a Program,
    memory: Vec<u64>,
    accumulator: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub status: Status,
    /// The output words in declaration order. None after a trap.
    pub outputs: Vec<u64>,
    /// The number of instructions executed, one that trapped included.
    pub cost: u64,
    /// The `HALT`, the instruction that trapped, or the first one that the budget did not cover.
    pub at: InstructionIndex,
}

/// One instruction, just executed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// Counted from 1.
    pub cost: u64,
    pub at: InstructionIndex,
    /// What it left in the accumulator.
    pub accumulator: u64,
    /// The word that it stored the accumulator in.
    pub stored: Option<Address>,
}

/// What an instruction did, if it did not end the run.
enum Effect {
    Computed,
    Stored(Address),
    Jumped(InstructionIndex),
}

impl<'a> Interpreter<'a> {
    /// `input` is every input word, in declaration order.
    pub fn new(program: &'a Program, input: &[u64]) -> Interpreter<'a> {
        // Zeroed pages cost nothing until they are touched, so a large array is cheap.
        let mut memory = vec![0; program.memory_words() as usize];
        for variable in &program.variables {
            memory[variable.address as usize..][..variable.initial.len()]
                .copy_from_slice(&variable.initial);
        }
        let mut interpreter = Interpreter { program, memory, accumulator: 0 };
        interpreter.fill(Region::Input, input);
        interpreter
    }

    /// Runs until the program ends, or has executed `budget` instructions.
    pub fn run(&mut self, budget: Option<u64>) -> Run {
        let Ok(run) = self.trace(budget, |_| Ok::<(), Infallible>(()));
        run
    }

    /// Like [`run`](Self::run), and shows `observe` each step. Its error ends the run.
    pub fn trace<E>(
        &mut self,
        budget: Option<u64>,
        mut observe: impl FnMut(Step) -> Result<(), E>,
    ) -> Result<Run, E> {
        let (mut at, mut cost) = (0, 0);
        let status = loop {
            if Some(cost) == budget {
                break Status::OutOfBudget;
            }
            cost += 1;
            let effect = self.execute(self.program.instructions[at as usize]);
            let stored =
                if let Ok(Effect::Stored(address)) = effect { Some(address) } else { None };
            observe(Step { cost, at, accumulator: self.accumulator, stored })?;
            at = match effect {
                Ok(Effect::Jumped(target)) => target,
                Ok(_) => at + 1,
                Err(status) => break status,
            };
        };
        let outputs = match status {
            Status::Halted if self.program.outputs_accumulator() => vec![self.accumulator],
            Status::Halted => self.words(Region::Output),
            _ => Vec::new(),
        };
        Ok(Run { status, outputs, cost, at })
    }

    /// Runs as a program of a chain does: from the `persistent` words, in declaration order, which
    /// it updates unless it traps.
    #[cfg(test)]
    pub fn run_on(&mut self, persistent: &mut Vec<u64>, budget: Option<u64>) -> Run {
        self.fill(Region::Persist, persistent);
        let run = self.run(budget);
        if run.status == Status::Halted {
            *persistent = self.words(Region::Persist);
        }
        run
    }

    /// The words of `region` as they are now, in declaration order.
    pub fn words(&self, region: Region) -> Vec<u64> {
        addresses(self.program, region).map(|address| self.memory[address as usize]).collect()
    }

    fn fill(&mut self, region: Region, words: &[u64]) {
        assert_eq!(addresses(self.program, region).count(), words.len(), "words for {region:?}");
        for (address, word) in addresses(self.program, region).zip(words) {
            self.memory[address as usize] = word & self.program.width.mask();
        }
    }

    /// The error is the status with which the instruction ends the run.
    fn execute(&mut self, instruction: Instruction) -> Result<Effect, Status> {
        let width = self.program.width;
        match instruction {
            Instruction::Load(operand) => self.accumulator = self.read(operand)?,
            Instruction::Compute(operation, operand) => {
                let result = operation.apply(width, self.accumulator, self.read(operand)?);
                self.accumulator = result.ok_or(Status::DivisionByZero)?;
            }
            Instruction::Store(place) => {
                let address = self.locate(place)?;
                self.memory[address as usize] = self.accumulator;
                return Ok(Effect::Stored(address));
            }
            Instruction::Branch(condition, _) if !condition.holds(width, self.accumulator) => {}
            Instruction::Jump(target) | Instruction::Branch(_, target) => {
                return Ok(Effect::Jumped(target));
            }
            Instruction::Halt => return Err(Status::Halted),
        }
        Ok(Effect::Computed)
    }

    fn read(&self, operand: Operand) -> Result<u64, Status> {
        match operand {
            Operand::Immediate(word) => Ok(word),
            Operand::Place(place) => Ok(self.memory[self.locate(place)? as usize]),
        }
    }

    fn locate(&self, place: Place) -> Result<Address, Status> {
        match place {
            Place::Cell(address) => Ok(address),
            Place::Indexed(indexed) => indexed
                .element(self.program.width, self.memory[indexed.index as usize])
                .ok_or(Status::IndexOutOfRange),
        }
    }
}

fn addresses(program: &Program, region: Region) -> impl Iterator<Item = Address> {
    program.variables_in(region).flat_map(|variable| variable.addresses())
}
