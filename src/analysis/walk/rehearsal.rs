//! Walks a plan beside the interpreter, before it is built.
//!
//! The answer that verifies is the plan's, so a plan that differs from its program is as bad as a
//! forgery. This is a test and no proof: it tries as many inputs as take about a tenth of a build's
//! time, and at least one. The time is estimated from counts, so the outcome is the same everywhere.

use super::inputs::Inputs;
use super::{Observer, Values, Walked, walk};
use crate::analysis::{Frame, Plan, SegmentId};
use crate::format::object::Step;
use crate::isa::Region;
use crate::limits;
use crate::machine::Status;
use crate::program::{Interpreter, Program};

/// About how many nanoseconds each thing takes. Only their ratios matter.
mod time {
    pub const PLANNED_INSTRUCTION: u64 = 40;
    pub const PLANNED_STEP: u64 = 400;
    pub const GARBLED_BYTE: u64 = 1;
    pub const INTERPRETED_INSTRUCTION: u64 = 10;
    pub const WALKED_STEP: u64 = 40;
    pub const WALKED_HEAD_BYTE: u64 = 4;
    pub const WORD_OF_MEMORY: u64 = 2;
    pub const WORD_OF_INPUT: u64 = 20;
    pub const RUN: u64 = 1000;
    /// What even the smallest program gets: a tenth of starting a command and saving its files.
    pub const LEAST_ALLOWANCE: u64 = 200_000;
}

/// An input on which the plan and the interpreter disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub input: Vec<u64>,
    /// What the `.persist` variables held, in a chain.
    pub persistent: Vec<u64>,
}

impl Difference {
    pub const MESSAGE: &str = "internal error: the plan does not compute what the program says";
}

/// The time that has been spent.
struct Clock(u64);

impl Observer for Clock {
    fn frame(&mut self, frame: &Frame) {
        self.0 += time::WALKED_HEAD_BYTE * frame.heads.len() as u64;
    }

    fn step(&mut self, _: &Step<SegmentId>, _: &Values<'_>) {
        self.0 += time::WALKED_STEP;
    }
}

/// `chain_addresses` has one for each `.persist` variable, if the program joins a chain.
pub fn rehearse(
    program: &Program,
    chain_addresses: Option<&[u32]>,
    plan: &Plan,
) -> Result<(), Box<Difference>> {
    let steps = plan.usage.iter().map(|it| it.cost.circuits + it.cost.fast_forwards).sum::<u64>();
    let build = time::PLANNED_INSTRUCTION * plan.unrolled()
        + time::PLANNED_STEP * steps
        + time::GARBLED_BYTE * plan.bytes;
    let allowance = (build / 10).max(time::LEAST_ALLOWANCE);

    let budgets = [Status::Halted, Status::OutOfBudget].map(|it| plan.budget_to_compare(it));
    let mut rehearsal = Rehearsal { program, chain_addresses, plan, budgets, clock: Clock(0) };
    let mut inputs = Inputs::new(program);
    for round in 0..limits::REHEARSED_INPUTS {
        let input = inputs.draw(Region::Input, round);
        let persistent = chain_addresses.map(|_| inputs.draw(Region::Persist, round));
        let persistent = persistent.unwrap_or_default();
        if !rehearsal.agrees(&input, &persistent) {
            return Err(Box::new(Difference { input, persistent }));
        }
        let (spent, rounds) = (rehearsal.clock.0, u64::from(round) + 1);
        if input.len() + persistent.len() == 0 || spent + spent / rounds > allowance {
            break;
        }
    }
    Ok(())
}

struct Rehearsal<'a> {
    program: &'a Program,
    chain_addresses: Option<&'a [u32]>,
    plan: &'a Plan,
    /// For the interpreter: if the walk ends otherwise, and if it runs out of budget.
    budgets: [Option<u64>; 2],
    clock: Clock,
}

impl Rehearsal<'_> {
    fn agrees(&mut self, input: &[u64], persistent: &[u64]) -> bool {
        let (program, plan) = (self.program, self.plan);
        let before = self.by_address(persistent);
        let place = |address: u32| before.binary_search_by_key(&address, |&(at, _)| at).ok();
        let read = plan.persistent_reads.iter().map(|&address| Some(before[place(address)?].1));
        let Some(read) = read.collect::<Option<Vec<u64>>>() else { return false };
        let Some(Walked { status, outputs, writes }) = walk(plan, input, &read, &mut self.clock)
        else {
            return false;
        };

        let mut interpreter = Interpreter::new(program, input);
        if self.chain_addresses.is_some() {
            interpreter.fill(Region::Persist, persistent);
        }
        let run = interpreter.run(self.budgets[usize::from(status == Status::OutOfBudget)]);
        self.clock.0 += time::RUN
            + time::INTERPRETED_INSTRUCTION * run.cost
            + time::WORD_OF_MEMORY * u64::from(program.memory_words())
            + time::WORD_OF_INPUT * (input.len() + persistent.len()) as u64;

        let mut after = before.clone();
        writes
            .iter()
            .filter_map(|&(address, word)| Some((place(address)?, word)))
            .for_each(|(at, word)| after[at].1 = word);
        let expected = match (self.chain_addresses, run.status) {
            (Some(_), Status::Halted) => self.by_address(&interpreter.words(Region::Persist)),
            _ => before,
        };
        (status, outputs, after) == (run.status, run.outputs, expected)
    }

    /// The words of the `.persist` variables, by ascending addresses in the chain.
    fn by_address(&self, words: &[u64]) -> Vec<(u32, u64)> {
        let variables = self.program.variables_in(Region::Persist);
        let starts = variables.zip(self.chain_addresses.unwrap_or_default());
        let addresses = starts.flat_map(|(variable, &start)| start..start + variable.shape.words());
        let mut words = Vec::from_iter(addresses.zip(words.iter().copied()));
        words.sort();
        words
    }
}
