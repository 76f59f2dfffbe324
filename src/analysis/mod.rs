//! Program to timeline: segments, branches, merge times and costs.

use crate::limits;
use crate::machine::Status;
use crate::program::{InstructionIndex, Program};

#[derive(Clone, Debug)]
pub struct Options {
    /// Overrides `.maxcost`.
    pub max_cost: Option<u64>,
    pub max_bytes: u64,
    pub max_work: u64,
    /// In a chain: the chain's address for each `.persist` variable, in declaration order.
    pub chain_addresses: Option<Vec<u32>>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_cost: None,
            max_bytes: limits::DEFAULT_OBJECT_BYTES,
            max_work: limits::PLANNING_WORK,
            chain_addresses: None,
        }
    }
}

/// Why a program has no plan. `at` is the instruction that a message should point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlanError {
    /// The object would be larger than `limit`. `bytes` is its size, if planning got that far.
    TooLarge { limit: u64, bytes: Option<u64>, budget: Option<u64>, at: InstructionIndex },
    /// Unrolling takes more work than `Options::max_work`.
    TooMuchWork { budget: Option<u64>, at: InstructionIndex },
    /// A program of a chain has an input-dependent loop and no budget.
    OpenLoopInChain { at: InstructionIndex },
}

/// The budget in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// From `--max-cost` or `.maxcost`.
    Given(u64),
    /// None is needed: every loop ends on constants.
    Unlimited,
    /// None was given, and the loop closed by the jump at `open_loop` needs one.
    Default { open_loop: InstructionIndex },
}

impl Budget {
    pub fn limit(self) -> Option<u64> {
        match self {
            Budget::Given(limit) => Some(limit),
            Budget::Unlimited => None,
            Budget::Default { .. } => Some(limits::DEFAULT_BUDGET),
        }
    }
}

/// Every size and offset of an object, fixed before any garbling.
pub struct Plan {
    /// The object's exact size.
    pub bytes: u64,
    pub budget: Budget,
    /// The statuses that have an exit. Without `Halted`, no run can halt within the budget.
    pub statuses: Vec<Status>,
    /// The chain's addresses of the persistent words whose starting labels are needed, ascending.
    pub persistent_reads: Vec<u32>,
    /// The chain's addresses of the persistent words that every exit relabels, ascending.
    pub persistent_writes: Vec<u32>,
}

/// The budget that [`plan`] would use. It plans only if none is given and the program has a loop.
pub fn budget(_program: &Program, _options: &Options) -> Result<Budget, PlanError> {
    todo!()
}

pub fn plan(_program: &Program, _options: &Options) -> Result<Plan, PlanError> {
    todo!()
}
