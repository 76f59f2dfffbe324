//! Program to plan, in passes:
//!
//! ```text
//! unroll   executes the program symbolically, on all its paths at once, and emits the IR
//! demand   finds the bits of each value that are needed, and so what is dead
//! rewrite  replaces operations by cheaper ones
//! choose   picks a method for what is left, by the one model in `cost`
//! lower    turns each operation into the steps of its method
//! layout   gives values their slots, cuts frames, and fixes every size and position
//! check    holds the finished plan to what soundness asks of it
//! walk     follows the plan in the clear, beside the interpreter
//! ```

mod check;
mod choose;
mod cost;
mod demand;
mod facts;
mod graph;
mod heads;
mod in_chain;
mod ir;
mod layout;
mod lost;
mod lower;
mod options;
mod pass;
mod plan;
mod print;
pub mod reached;
mod rejoin;
mod rewrite;
mod searches;
mod segments;
#[cfg(test)]
mod tests;
mod timeline;
mod tree;
mod unroll;
mod usage;
pub mod walk;

pub use check::Flaw;
pub use in_chain::InChain;
pub use ir::{SegmentId, WidePointer};
pub use lost::LostIndices;
#[cfg(feature = "internals")]
pub use lower::Schedule;
pub use options::{Budget, Options};
pub use pass::Pass;
pub use plan::{Frame, Plan};
pub use segments::{Ending, Segment};
pub use timeline::{Branch, Timeline};
pub use unroll::WorkDone;
pub use usage::{Cost, Method, Methods, Usage};
pub use walk::Difference;

use self::choose::Chosen;
use self::demand::Demand;
use self::graph::Graph;
use self::ir::Ir;
use self::print::Printer;
use self::rewrite::REWRITES;
use self::unroll::Abandoned;
use crate::isa::{InstructionIndex, Region};
use crate::program::Program;

/// Why a program has no plan. `at` is the instruction that a message should point at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlanError {
    /// The object would be larger than `limit`. `bytes` is its size, if planning got that far.
    TooLarge { limit: u64, bytes: Option<u64>, budget: Option<u64>, at: InstructionIndex },
    /// Unrolling takes more work than `Options::max_work`.
    TooMuchWork { budget: Option<u64>, at: InstructionIndex, work: WorkDone },
    /// A program of a chain has an input-dependent loop and no budget.
    OpenLoopInChain { at: InstructionIndex },
    /// A run can reach what an importer could not translate.
    Unsupported { at: InstructionIndex },
    /// The plan failed its check.
    Flawed(Flaw),
    /// The plan and the interpreter disagree.
    Differs(Box<Difference>),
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
    let (ir, budget, chosen) = choose_methods(program, options)?;
    let lost_indices = lost::lost_indices(&ir, &chosen.demand);
    let buffer = lower::lower(program, &ir, &chosen).map_err(PlanError::Flawed)?;
    let plan = layout::lay_out(program, (options, budget), ir, buffer, chosen.into_pool());
    let plan = Plan { lost_indices, ..plan };
    if let Some(at) = program.first_unsupported(|at| plan.usage[at.index()].unrolled > 0) {
        return Err(PlanError::Unsupported { at });
    }
    if plan.bytes > options.max_bytes {
        let (limit, at) = (options.max_bytes, plan.costliest());
        return Err(PlanError::TooLarge {
            limit,
            bytes: Some(plan.bytes),
            budget: budget.limit(),
            at,
        });
    }
    let addresses = options.chain_addresses.as_deref();
    check::check(program, addresses.unwrap_or_default(), &plan).map_err(PlanError::Flawed)?;
    walk::rehearse(program, addresses, &plan).map_err(PlanError::Differs)?;
    Ok(plan)
}

/// The object of `program` as the first of a chain, if it has persistent memory.
pub fn in_chain(program: &Program, options: &Options) -> Option<InChain> {
    let lengths = program.variables_in(Region::Persist).map(|variable| variable.shape.words());
    let starts = lengths.scan(0, |next, words| Some(std::mem::replace(next, *next + words)));
    let chain_addresses = Some(Vec::from_iter(starts)).filter(|starts| !starts.is_empty())?;
    let planned =
        plan(program, &Options { chain_addresses: Some(chain_addresses), ..options.clone() });
    Some(planned.map_or(InChain::Refused, |plan| InChain::Bytes(plan.bytes)))
}

/// The IR as `pass` leaves it.
pub fn print_ir(program: &Program, options: &Options, pass: Pass) -> Result<String, PlanError> {
    let options = &Options { keeps_facts: true, ..options.clone() };
    if pass == Pass::Choose {
        let (ir, _, Chosen { demand, graph, .. }) = &choose_methods(program, options)?;
        return Ok(Printer { program, ir, demand: Some(demand), graph: Some(graph) }.to_string());
    }
    let (mut ir, _) = unroll_within_budget(program, options)?;
    let demand = (pass >= Pass::Demand).then(|| optimise(&mut ir, pass));
    Ok(Printer { program, ir: &ir, demand: demand.as_ref(), graph: None }.to_string())
}

/// A sum of many terms can only be made as a number. If gates might do better, the program is
/// unrolled again with an operation for each of those terms, provided that it still can be.
fn choose_methods(program: &Program, options: &Options) -> Result<(Ir, Budget, Chosen), PlanError> {
    let attempt = |options: &Options| {
        let (mut ir, budget) = unroll_within_budget(program, options)?;
        let demand = optimise(&mut ir, Pass::Choose);
        let chosen = choose::choose(&ir, demand);
        Ok((ir, budget, chosen))
    };
    let summed_apart = match attempt(options)? {
        (.., chosen) if !chosen.doubtful_sums.is_empty() => chosen.doubtful_sums,
        first => return Ok(first),
    };
    attempt(&Options { summed_apart, ..options.clone() }).or_else(|_| attempt(options))
}

/// Runs the rewrites up to `last`, and returns the demand on what they leave.
fn optimise(ir: &mut Ir, last: Pass) -> Demand {
    let mut demand = Demand::of(ir, Default::default());
    for (pass, rewrite) in REWRITES {
        if pass <= last && rewrite(ir, &demand) {
            drop(demand);
            demand = Demand::of(ir, Default::default());
        }
    }
    demand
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
    let (Abandoned { at, bytes, work, .. }, budget) = (abandoned, budget.limit());
    if bytes > options.max_bytes {
        PlanError::TooLarge { limit: options.max_bytes, bytes: None, budget, at }
    } else {
        PlanError::TooMuchWork { budget, at, work }
    }
}
