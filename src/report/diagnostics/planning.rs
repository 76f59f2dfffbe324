//! What the analyzer finds, as diagnostics that point at the source.

use super::difference::difference;
use crate::analysis::{Budget, Flaw, Plan, PlanError, WidePointer, WorkDone};
use crate::isa::{Instruction, InstructionIndex, Place};
use crate::limits;
use crate::machine::Status;
use crate::program::Program;
use crate::report::{binary_size, byte_size};
use crate::syntax::{Code, Diagnostic};

const SEE_THE_LISTING: &str = "`vramasm --emit listing` shows what each line costs";
const BOUND_THE_ADDRESS: &str =
    "bound the index with a mask or a test before it is used, or give it a narrower type";
const SET_A_BUDGET: &str =
    "set the most instructions a run may take with `.maxcost` or `--max-cost`";

pub fn plan_error(program: &Program, error: PlanError) -> Diagnostic {
    let (at, diagnostic) = match error {
        PlanError::TooLarge { limit, bytes, budget, at } => {
            // In the kind of unit that the limit was most likely given in.
            let is_binary = limit % 1024 == 0 && limit % 1000 != 0;
            let size = |it| if is_binary { binary_size(it) } else { byte_size(it) };
            let limit = size(limit);
            let message = match bytes.map(size) {
                Some(bytes) => {
                    format!("the object would take {bytes}, more than the limit of {limit}")
                }
                None => format!("the object would take more than the limit of {limit}"),
            };
            let error = Diagnostic::new(Code::ObjectTooLarge, None, message)
                .label("it grows here")
                .help(format!(
                    "{}, or raise the limit with `--max-size`",
                    shrink(program, at, budget)
                ));
            (at, if bytes.is_some() { error.help(SEE_THE_LISTING) } else { error })
        }
        PlanError::TooMuchWork { budget, at, work } => too_much_work(program, budget, at, work),
        PlanError::OpenLoopInChain { at } => {
            let message =
                format!("this {} needs an explicit budget in a chain", repeated(program, at));
            let error = Diagnostic::new(Code::OpenLoopInChain, None, message);
            (at, error.label("its number of laps is not known before the run").help(SET_A_BUDGET))
        }
        PlanError::Unsupported { at } => return super::traps::unsupported(program, at),
        PlanError::Flawed(flaw) => {
            return Diagnostic::new(Code::Internal, None, flaw.message()).help(Flaw::REMEDY);
        }
        PlanError::Differs(input) => return difference(program, &input).help(Flaw::REMEDY),
    };
    program.origins.point_at(at, diagnostic)
}

/// The error, and the instruction that it points at: the one that took most of the work.
fn too_much_work(
    program: &Program,
    budget: Option<u64>,
    at: InstructionIndex,
    work: WorkDone,
) -> (InstructionIndex, Diagnostic) {
    let WorkDone { limit, heaviest: [heaviest, others @ ..], cost, has_branched, wide_pointer } =
        work;
    let message = format!(
        "the program unrolls into more instructions than can be planned: {limit} units of work \
         reached instruction {cost} of a run"
    );
    let (at, label) = match heaviest {
        Some((at, percent)) => (at, format!("{percent}% of the work went here")),
        None => (at, "the limit is passed here".to_owned()),
    };
    let mut error = Diagnostic::new(Code::TooMuchUnrolling, None, message).label(label);
    for (at, percent) in others.into_iter().flatten() {
        error = error
            .related(program.origins.instructions[at.index()].span, format!("{percent}% here"));
    }
    let remedy = match wide_pointer {
        Some(pointer) => {
            error = error.related(
                program.origins.instructions[pointer.at.index()].span,
                reach(program, pointer),
            );
            BOUND_THE_ADDRESS.to_owned()
        }
        None => shrink(program, at, budget.filter(|_| has_branched)),
    };
    (at, error.help(format!("{remedy}, or raise the limit with `--max-work`")))
}

/// What the jump or the call at `at` repeats.
fn repeated(program: &Program, at: InstructionIndex) -> &'static str {
    if matches!(program[at], Instruction::Call(_)) { "recursion" } else { "loop" }
}

fn reach(program: &Program, WidePointer { at, reach: [least, greatest] }: WidePointer) -> String {
    let verb = if program[at].destination().is_some() { "store" } else { "load" };
    format!("this {verb} can reach any address from {least} to {greatest}")
}

fn wide_pointer(program: &Program, pointer: WidePointer) -> Diagnostic {
    let label = match program[pointer.at].destination() {
        Some(_) => "each of them costs, and is no longer known afterwards",
        None => "each of them costs",
    };
    let warning = Diagnostic::new(Code::WidePointer, None, reach(program, pointer));
    program.origins.point_at(pointer.at, warning.label(label).help(BOUND_THE_ADDRESS))
}

/// What would make the plan smaller, given that it grows at `at`.
fn shrink(program: &Program, at: InstructionIndex, budget: Option<u64>) -> String {
    const LONG_ARRAY: u32 = 1024;
    let indexed_length = program[at].place().and_then(Place::choices).unwrap_or(0);
    let mut all = (0..).zip(&program.instructions);
    let has_loop = all.any(|(from, it)| it.target().is_some_and(|to| to.0 <= from));
    let fewer_laps = match budget {
        Some(budget) => format!("lower the budget of {budget} with `.maxcost` or `--max-cost`"),
        None => "give its loops fewer laps".to_owned(),
    };
    match (indexed_length > LONG_ARRAY, has_loop) {
        (true, true) => format!("index a shorter array, {fewer_laps}"),
        (true, false) => "index a shorter array, since each element costs".to_owned(),
        (false, true) => fewer_laps,
        (false, false) => "split the program into several".to_owned(),
    }
}

/// The warning for a program that got the default budget.
pub fn budget_warning(program: &Program, budget: Budget) -> Option<Diagnostic> {
    let Budget::Default { open_loop } = budget else { return None };
    let (what, budget) = (repeated(program, open_loop), limits::DEFAULT_BUDGET);
    let message = format!("this {what} has no budget, so the program gets {budget}");
    let warning = Diagnostic::new(Code::NoBudget, None, message)
        .label("it does not end on constants")
        .help(SET_A_BUDGET);
    Some(program.origins.point_at(open_loop, warning))
}

/// Every warning that a plan gives rise to, [`budget_warning`] included.
pub fn plan_warnings(program: &Program, plan: &Plan) -> Vec<Diagnostic> {
    // A wide store can make a counter unknown, so it comes before the loop that it leaves open.
    let pointers = plan.wide_pointers.iter().map(|&pointer| wide_pointer(program, pointer));
    pointers.chain(budget_warning(program, plan.budget)).chain(never_halts(program, plan)).collect()
}

fn never_halts(program: &Program, plan: &Plan) -> Option<Diagnostic> {
    // With no path to a `HALT` no budget would help, and the loop has its own warning.
    if plan.statuses.contains(&Status::Halted) || !program.has_path_to_halt() {
        return None;
    }
    let warning = match plan.budget.limit() {
        Some(budget) if plan.statuses.contains(&Status::OutOfBudget) => {
            let message = format!("no run can halt within the budget of {budget}");
            Diagnostic::new(Code::NeverHalts, None, message).help(
                "raise it with `.maxcost` or `--max-cost`: each instruction costs 1, `HALT` too",
            )
        }
        _ => {
            let traps: Vec<_> = plan.statuses.iter().map(|status| status.name()).collect();
            let message = format!("no run can halt: each ends in {}", traps.join(" or "));
            Diagnostic::new(Code::NeverHalts, None, message).help("`vramrun --plain` shows where")
        }
    };
    let set_here = program.origins.budget.filter(|_| {
        plan.statuses.contains(&Status::OutOfBudget) && plan.budget.limit() == program.max_cost
    });
    Some(match set_here {
        Some(span) => Diagnostic { span: Some(span), ..warning.label("the budget is set here") },
        None => {
            program.origins.point_at(InstructionIndex(0), warning.label("every run starts here"))
        }
    })
}
