//! What the analyzer finds, as diagnostics that point at the source.

use super::difference::difference;
use crate::analysis::{Budget, Flaw, Plan, PlanError};
use crate::isa::{InstructionIndex, Place};
use crate::limits;
use crate::machine::Status;
use crate::program::Program;
use crate::report::{binary_size, byte_size};
use crate::syntax::{Code, Diagnostic};

const SEE_THE_LISTING: &str = "`vramasm --emit listing` shows what each line costs";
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
        PlanError::TooMuchWork { budget, at } => {
            let message = "the program unrolls into more instructions than can be planned";
            let error = Diagnostic::new(Code::TooMuchUnrolling, None, message);
            (at, error.label("the limit is passed here").help(shrink(program, at, budget)))
        }
        PlanError::OpenLoopInChain { at } => {
            let message = "this loop needs an explicit budget in a chain";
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

/// What would make the plan smaller, given that it grows at `at`.
fn shrink(program: &Program, at: InstructionIndex, budget: Option<u64>) -> String {
    const LONG_ARRAY: u32 = 1024;
    let indexed_length = program[at].place().and_then(Place::choices).unwrap_or(0);
    let mut all = (0..).zip(&program.instructions);
    let has_loop = all.any(|(from, it)| it.target().is_some_and(|to| to.0 <= from));
    let fewer_laps = match budget {
        Some(budget) => format!("lower the budget of {budget} with `.maxcost` or `--max-cost`"),
        None => "give its loops fewer laps or a budget (`.maxcost`, `--max-cost`)".to_owned(),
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
    let message =
        format!("this loop has no budget, so the program gets {}", limits::DEFAULT_BUDGET);
    let warning = Diagnostic::new(Code::NoBudget, None, message)
        .label("it does not end on constants")
        .help(SET_A_BUDGET);
    Some(program.origins.point_at(open_loop, warning))
}

/// Every warning that a plan gives rise to, [`budget_warning`] included.
pub fn plan_warnings(program: &Program, plan: &Plan) -> Vec<Diagnostic> {
    budget_warning(program, plan.budget).into_iter().chain(never_halts(program, plan)).collect()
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
