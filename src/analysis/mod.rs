//! Program to plan, in passes:
//!
//! ```text
//! unroll   follows the paths through the program, and emits their abstract operations
//! demand   drops what is dead, bit by bit
//!          (`remainders` then rewrites one idiom)
//! choose   picks a method for what is left, by the one model in `cost`
//! lower    turns each operation into the steps of its method
//! layout   gives values their slots, cuts frames, and fixes every size and position
//! check    holds the finished plan to what soundness asks of it
//! ```

mod check;
mod choose;
mod cost;
mod demand;
mod facts;
mod graph;
mod heads;
mod ir;
mod layout;
mod lost;
mod lower;
mod options;
mod plan;
mod rejoin;
mod remainders;
mod segments;
#[cfg(test)]
mod tests;
mod timeline;
mod tree;
mod unroll;
mod usage;

pub use check::Flaw;
pub use ir::SegmentId;
pub use lost::LostIndices;
pub use options::{Budget, Options};
pub use plan::{Frame, Plan};
pub use segments::{Ending, Segment};
pub use timeline::{Branch, Timeline};
pub use usage::{Cost, Method, Methods, Usage};

use self::demand::Demand;
use self::graph::Graph;
use self::ir::Ir;
use self::unroll::Abandoned;
use crate::isa::InstructionIndex;
use crate::program::Program;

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

/// The budget that [`plan`] would use. It unrolls only if none is given and a jump goes back.
pub fn budget(program: &Program, options: &Options) -> Result<Budget, PlanError> {
    if let Some(limit) = options.max_cost.or(program.max_cost) {
        return Ok(Budget::Given(limit));
    }
    if !program.jumps_back() {
        return Ok(Budget::Unlimited);
    }
    match unroll::unroll(program, &Graph::of(program), options, None) {
        Ok(_) => Ok(Budget::Unlimited),
        Err(abandoned) => default_budget(abandoned, options),
    }
}

pub fn plan(program: &Program, options: &Options) -> Result<Plan, PlanError> {
    let (mut ir, budget) = unroll_within_budget(program, options)?;
    let mut demand = Demand::of(&ir, Default::default());
    if remainders::rewrite(&mut ir, &demand) {
        demand = Demand::of(&ir, Default::default());
    }
    let lost_indices = lost::lost_indices(&ir, &demand);
    let chosen = choose::choose(&ir, demand);
    let buffer = lower::lower(program, &ir, &chosen);
    let plan = layout::lay_out(program, (options, budget), ir, buffer, chosen.into_pool());
    let plan = Plan { lost_indices, ..plan };
    if plan.bytes <= options.max_bytes {
        let addresses = options.chain_addresses.as_deref().unwrap_or_default();
        return check::check(program, addresses, &plan).map(|()| plan).map_err(PlanError::Flawed);
    }
    let (limit, at) = (options.max_bytes, plan.costliest());
    Err(PlanError::TooLarge { limit, bytes: Some(plan.bytes), budget: budget.limit(), at })
}

fn unroll_within_budget(program: &Program, options: &Options) -> Result<(Ir, Budget), PlanError> {
    let graph = Graph::of(program);
    let unroll = |budget: Budget| unroll::unroll(program, &graph, options, budget.limit());
    let budget = match options.max_cost.or(program.max_cost) {
        Some(limit) => Budget::Given(limit),
        None => match unroll(Budget::Unlimited) {
            Ok(ir) => return Ok((ir, Budget::Unlimited)),
            Err(abandoned) => default_budget(abandoned, options)?,
        },
    };
    let ir = unroll(budget).map_err(|abandoned| refusal(abandoned, options, budget))?;
    Ok((ir, budget))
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
