//! Program to timeline: segments, branches, merge times and costs.
//!
//! ```text
//! graph      blocks in an order in which each loop is a range
//! unroll     follows the ways through them, and logs what each does
//! schedule   drops what is dead, sorts the rest by segment, gives each word a slot
//! plan       cuts segments into frames, and fixes every size and position
//! check      holds the finished plan to what soundness asks of it
//! timeline   the plan as users see it
//! ```

mod cell;
mod check;
mod graph;
mod log;
mod memory;
mod plan;
mod rejoin;
mod schedule;
#[cfg(test)]
mod tests;
mod timeline;
mod unroll;

pub use check::Flaw;
pub use log::{SegmentId, ValueId};
pub use plan::{Frame, Plan, PlannedStep};
pub use timeline::{Branch, Cost, Ending, Segment, Timeline, Usage};

use self::graph::Graph;
use self::log::Log;
use self::unroll::Abandoned;
use crate::isa::InstructionIndex;
use crate::limits;
use crate::program::Program;

#[derive(Clone, Debug)]
pub struct Options {
    /// Overrides `.maxcost`.
    pub max_cost: Option<u64>,
    pub max_bytes: u64,
    /// The bits in a chunk of a request, from 1 to [`limits::REQUEST_CHUNK_BITS`], if not the default.
    pub request_bits: Option<u8>,
    /// At most [`limits::PLANNING_WORK`] counts.
    pub max_work: u64,
    /// In a chain: the chain's address for each `.persist` variable, in declaration order.
    pub chain_addresses: Option<Vec<u32>>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_cost: None,
            request_bits: None,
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
    /// The plan failed its check.
    Flawed(Flaw),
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

/// The budget that [`plan`] would use. It unrolls only if none is given and the program has a loop.
pub fn budget(program: &Program, options: &Options) -> Result<Budget, PlanError> {
    if let Some(limit) = options.max_cost.or(program.max_cost) {
        return Ok(Budget::Given(limit));
    }
    let graph = Graph::of(program);
    if !graph.has_loop() {
        return Ok(Budget::Unlimited);
    }
    match unroll::unroll(program, &graph, options, None) {
        Ok(_) => Ok(Budget::Unlimited),
        Err(abandoned) => default_budget(abandoned, options),
    }
}

pub fn plan(program: &Program, options: &Options) -> Result<Plan, PlanError> {
    let (log, budget) = unroll_within_budget(program, options)?;
    let plan = Plan::new(program, log, budget, options.request_bits);
    if plan.bytes <= options.max_bytes {
        let addresses = options.chain_addresses.as_deref().unwrap_or_default();
        return check::check(program, addresses, &plan).map(|()| plan).map_err(PlanError::Flawed);
    }
    let (limit, at) = (options.max_bytes, timeline::costliest(program, &plan));
    Err(PlanError::TooLarge { limit, bytes: Some(plan.bytes), budget: budget.limit(), at })
}

fn unroll_within_budget(program: &Program, options: &Options) -> Result<(Log, Budget), PlanError> {
    let graph = Graph::of(program);
    let unroll = |budget: Budget| unroll::unroll(program, &graph, options, budget.limit());
    let budget = match options.max_cost.or(program.max_cost) {
        Some(limit) => Budget::Given(limit),
        None => match unroll(Budget::Unlimited) {
            Ok(log) => return Ok((log, Budget::Unlimited)),
            Err(abandoned) => default_budget(abandoned, options)?,
        },
    };
    let log = unroll(budget).map_err(|abandoned| refusal(abandoned, options, budget))?;
    Ok((log, budget))
}

/// What follows when a program cannot be unrolled whole.
fn default_budget(abandoned: Abandoned, options: &Options) -> Result<Budget, PlanError> {
    match abandoned.open_loop {
        None => Err(refusal(abandoned, options, Budget::Unlimited)),
        Some(at) if options.chain_addresses.is_some() => Err(PlanError::OpenLoopInChain { at }),
        Some(open_loop) => Ok(Budget::Default { open_loop }),
    }
}

fn refusal(abandoned: Abandoned, options: &Options, budget: Budget) -> PlanError {
    let (Abandoned { at, bytes, .. }, budget) = (abandoned, budget.limit());
    if bytes > options.max_bytes {
        PlanError::TooLarge { limit: options.max_bytes, bytes: None, budget, at }
    } else {
        PlanError::TooMuchWork { budget, at }
    }
}
