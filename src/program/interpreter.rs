//! The plain interpreter: the reference for what a program computes.

use super::Program;
use crate::isa::{Address, BadIndex, Counters, Instruction, InstructionIndex, Location};
use crate::isa::{Operand, Place, Region};
use crate::limits;
use crate::machine::{Status, Type};
use std::convert::Infallible;

/// A machine that is ready to run a program once.
pub struct Interpreter<'a> {
    program: &'a Program,
    memory: Vec<u64>,
    accumulator: u64,
    counters: Counters,
    /// The calls that have not returned, outermost first, each with the counters that it saved.
    calls: Vec<(InstructionIndex, Counters)>,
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
    /// The index that was out of range, if one was.
    pub bad_index: Option<BadIndex>,
    /// The calls that were open at the end, outermost first.
    pub calls: Vec<InstructionIndex>,
}

/// One instruction, just executed. The parts of a `.for` are none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The number of instructions executed so far, this one included.
    pub cost: u64,
    pub at: InstructionIndex,
    /// What it left in the accumulator.
    pub accumulator: u64,
    /// The word that it stored the accumulator in, or the lowest of the bytes.
    pub stored: Option<Address>,
}

/// What an instruction did, if it did not end the run.
enum Effect {
    Computed,
    Stored(Address),
    Jumped(InstructionIndex),
}

/// How an instruction ended the run.
enum End {
    Halted,
    Aborted,
    DivisionByZero,
    BadIndex(BadIndex),
}

impl From<BadIndex> for End {
    fn from(index: BadIndex) -> End {
        End::BadIndex(index)
    }
}

impl<'a> Interpreter<'a> {
    /// `input` is every input word, in declaration order.
    pub fn new(program: &'a Program, input: &[u64]) -> Interpreter<'a> {
        // Zeroed pages cost nothing until they are touched, so a large array is cheap.
        let mut memory = vec![0; program.memory_words() as usize];
        for variable in &program.variables {
            let words = &mut memory[variable.address.index()..variable.addresses().end.index()];
            if variable.fill != 0 {
                words.fill(variable.fill);
            }
            words[..variable.initial.len()].copy_from_slice(&variable.initial);
        }
        let (counters, calls) = Default::default();
        let mut interpreter = Interpreter { program, memory, accumulator: 0, counters, calls };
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
        let (program, mut at, mut cost) = (self.program, InstructionIndex(0), 0);
        let (status, bad_index) = loop {
            let is_free = matches!(program[at], Instruction::Loop(..));
            if !is_free && Some(cost) == budget {
                break (Status::OutOfBudget, None);
            }
            let effect = self.execute(at, &program[at]);
            if !is_free {
                cost += 1;
                let stored =
                    if let Ok(Effect::Stored(address)) = effect { Some(address) } else { None };
                observe(Step { cost, at, accumulator: self.accumulator, stored })?;
            }
            at = match effect {
                Ok(Effect::Jumped(target)) => target,
                Ok(Effect::Computed | Effect::Stored(_)) => at + 1,
                Err(End::Halted) => break (Status::Halted, None),
                Err(End::Aborted) => break (Status::Aborted, None),
                Err(End::DivisionByZero) => break (Status::DivisionByZero, None),
                Err(End::BadIndex(index)) => break (Status::IndexOutOfRange, Some(index)),
            };
        };
        let outputs = match status {
            Status::Halted if program.outputs_accumulator() => vec![self.accumulator],
            Status::Halted => self.words(Region::Output),
            _ => Vec::new(),
        };
        let calls = self.calls.iter().map(|&(call, _)| call).collect();
        Ok(Run { status, outputs, cost, at, bad_index, calls })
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
        addresses(self.program, region).map(|address| self.memory[address.index()]).collect()
    }

    pub(crate) fn fill(&mut self, region: Region, words: &[u64]) {
        assert_eq!(addresses(self.program, region).count(), words.len(), "words for {region:?}");
        for (address, word) in addresses(self.program, region).zip(words) {
            self.memory[address.index()] = word & self.program.width.mask();
        }
    }

    #[inline(always)]
    fn execute(&mut self, at: InstructionIndex, instruction: &Instruction) -> Result<Effect, End> {
        let width = self.program.width;
        let jump_if = |holds: bool, target: InstructionIndex| match holds {
            true => Ok(Effect::Jumped(target)),
            false => Ok(Effect::Computed),
        };
        self.accumulator = match instruction {
            Instruction::Load(operand) => self.read(operand)?,
            Instruction::Compute(operation, operand) => {
                let result = operation.apply(width, self.accumulator, self.read(operand)?);
                result.ok_or(End::DivisionByZero)?
            }
            Instruction::Transform(operation) => operation.apply(width, self.accumulator),
            Instruction::Store(place) => {
                let (address, ty) = self.locate(place)?;
                self.memory[address.index()] = self.cut(ty, self.accumulator);
                return Ok(Effect::Stored(address));
            }
            Instruction::Jump(target) => return Ok(Effect::Jumped(*target)),
            Instruction::Branch(condition, target) => {
                return jump_if(condition.holds(width, self.accumulator), *target);
            }
            Instruction::Compare(comparison, operand, target) => {
                let holds = comparison.holds(width, self.accumulator, self.read(operand)?);
                return jump_if(holds, *target);
            }
            Instruction::Loop(part, counted) => {
                let target = counted.execute(*part, &mut self.counters);
                return Ok(target.map_or(Effect::Computed, Effect::Jumped));
            }
            Instruction::Halt => return Err(End::Halted),
            Instruction::Trap => return Err(End::Aborted),
            Instruction::Call(_) if self.calls.len() == limits::CALL_DEPTH => {
                return Err(End::Aborted);
            }
            Instruction::Call(target) => {
                self.calls.push((at, self.counters.clone()));
                return Ok(Effect::Jumped(*target));
            }
            Instruction::Return => {
                let (call, counters) = self.calls.pop().ok_or(End::Aborted)?;
                self.counters = counters;
                return Ok(Effect::Jumped(call + 1));
            }
            Instruction::Select(operands) => {
                let (first, second) = (self.read(&operands[0])?, self.read(&operands[1])?);
                if self.accumulator != 0 { first } else { second }
            }
            Instruction::LoadBytes(access, place) => {
                let bytes = &self.memory[self.locate(place)?.0.index()..][..access.bytes.into()];
                access.join(width, bytes.iter().map(|&byte| byte as u8))
            }
            Instruction::StoreBytes(access, place) => {
                let (address, _) = self.locate(place)?;
                let words = &mut self.memory[address.index()..][..access.bytes.into()];
                for (word, byte) in words.iter_mut().zip(self.accumulator.to_le_bytes()) {
                    *word = byte.into();
                }
                return Ok(Effect::Stored(address));
            }
            Instruction::Gates(call) => {
                let [inputs, outputs] = call.addresses();
                let words = call.list.evaluate(&self.memory[inputs.index()..]);
                self.memory[outputs.index()..][..words.len()].copy_from_slice(&words);
                return Ok(Effect::Stored(outputs));
            }
            Instruction::Rank { first, length } => {
                let list = &self.memory[self.locate(first)?.0.index()..][..*length as usize];
                let bound = width.signed(self.accumulator);
                list.partition_point(|&word| width.signed(word) <= bound) as u64
            }
        };
        Ok(Effect::Computed)
    }

    #[inline(always)]
    fn read(&self, operand: &Operand) -> Result<u64, BadIndex> {
        match operand {
            Operand::Immediate(word) => Ok(*word),
            Operand::Counted(formula) => Ok(formula.word(self.program.width, &self.counters)),
            Operand::Place(place) => self.load(place),
        }
    }

    #[inline(always)]
    fn load(&self, place: &Place) -> Result<u64, BadIndex> {
        let (address, ty) = self.locate(place)?;
        // Another program of a chain may have stored the word under another type.
        Ok(self.cut(ty, self.memory[address.index()]))
    }

    #[inline(always)]
    fn locate(&self, place: &Place) -> Result<(Address, Option<Type>), BadIndex> {
        match *place {
            Place::Cell(address, ty) => Ok((address, ty)),
            Place::Element(_) => self.locate_element(place),
        }
    }

    fn locate_element(&self, place: &Place) -> Result<(Address, Option<Type>), BadIndex> {
        let choice = match place.bind(&self.counters)? {
            Location::Cell(address, ty) => return Ok((address, ty)),
            Location::Chosen(choice) => choice,
        };
        let mut address = choice.base;
        for dimension in choice.dimensions() {
            let mut index = i128::from(dimension.offset);
            for term in dimension.terms() {
                let word = self.load(term.source)?;
                index += term.value(self.program.width, word);
            }
            address = address + dimension.distance(index)?;
        }
        Ok((address, choice.ty))
    }

    #[inline(always)]
    fn cut(&self, ty: Option<Type>, word: u64) -> u64 {
        ty.map_or(word, |ty| ty.cut(self.program.width, word))
    }
}

fn addresses(program: &Program, region: Region) -> impl Iterator<Item = Address> {
    program.variables_in(region).flat_map(|variable| Address::each(variable.addresses()))
}
