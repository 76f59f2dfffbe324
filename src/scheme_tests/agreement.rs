//! Garbled runs give what the interpreter gives.

use std::convert::Infallible;
use std::ops::Range;

use fastrand::Rng;

use super::coverage::{Coverage, Kind};
use super::parties::{Constructor, Planned, State, in_chunks_of};
use super::programs::{NEXT_PROGRAM, Recipe, random_input, random_memory, random_source};
use super::shrink::try_on;
use super::walk::{Walk, walk};
use crate::analysis::Options;
use crate::machine::{Status, Width};
use crate::program::Interpreter;

fn tangled(random: &mut Rng, width: Width) -> String {
    let budget = random.u64(1..150);
    random_source(random, width, 30, budget)
}

fn structured(random: &mut Rng, width: Width) -> String {
    let longest_array = [6, 12, 12, 40, 40, 100, 700, 700, 700][random.usize(..9)];
    Recipe { width, statements: random.u32(2..14), longest_array }.source(random)
}

fn chain(random: &mut Rng, width: Width) -> String {
    let recipe = Recipe { width, statements: 5, longest_array: [10, 40, 700][random.usize(..3)] };
    let program =
        |()| if random.u8(..4) == 0 { tangled(random, width) } else { recipe.source(random) };
    [(); 5].map(program).join(NEXT_PROGRAM)
}

/// Runs `test` on a source for each seed, at each of `widths` in turn.
fn coverage(
    seeds: Range<u64>,
    widths: &[Width],
    source: fn(&mut Rng, Width) -> String,
    test: fn(&str, &mut Rng) -> Vec<Walk>,
) -> Coverage {
    let mut coverage = Coverage::default();
    for seed in seeds {
        let source = source(&mut Rng::with_seed(seed), widths[seed as usize % widths.len()]);
        coverage.add(&try_on(&source, |source| test(source, &mut Rng::with_seed(!seed))));
    }
    coverage
}

/// Each instruction of the run leaves a word that has the known bits and lies in the interval that
/// the planner worked out for it. A wrong one might not reach an output on this input.
fn assert_claims(planned: &Planned, input: &[u64], memory: &[u64], walked: &Walk) {
    let is_on_path = |claim: &&(_, _, _)| walked.segments.binary_search(&claim.0).is_ok();
    let mut claims = Vec::from_iter(planned.plan.claims.iter().filter(is_on_path));
    claims.sort_by_key(|claim| claim.0);
    let Ok(run) = planned.interpreter(input, memory).trace(Some(claims.len() as u64), |step| {
        let (word, &(_, at, facts)) = (step.accumulator, claims[step.cost as usize - 1]);
        assert_eq!(at, step.at, "the plan leaves the program's path on {input:?}");
        let line = planned.program.lines[at.index()].line;
        let holds = facts.allows(planned.plan.width, word);
        assert!(holds, "{word} at line {line} is not {facts:?} on {input:?}");
        Ok::<(), Infallible>(())
    });
    assert_eq!(run.cost, claims.len() as u64, "the plan runs on after the program");
    assert!(
        walked.answer.0 != Status::Halted || run.status == Status::Halted,
        "a claim is missing"
    );
}

/// Apart from the cryptography, which is much quicker.
pub fn plan_agrees(source: &str, random: &mut Rng) -> Vec<Walk> {
    let planned = Planned::in_chain(source, &Options::default());
    let run = |_| {
        let mut memory = random_memory(random, planned.plan.width);
        let (input, mut expected) = (random_input(random, &planned.program), memory.clone());
        let walked = walk(&planned.plan, &input, &mut memory);
        assert_claims(&planned, &input, &expected, &walked);
        let answer = &walked.answer;
        assert!(planned.allows(&input, &mut expected, answer), "{answer:?} on {input:?}");
        assert_eq!(memory, expected, "on {input:?}");
        walked
    };
    (0..10).map(run).collect()
}

/// One object serves several inputs, which only a test may do.
pub fn object_agrees(source: &str, random: &mut Rng) -> Vec<Walk> {
    let planned = Planned::with(source, &in_chunks_of(random.u8(1..=8)));
    let built = Constructor::new(random.u64(..)).build(&planned.plan);
    let object = built.open();
    let run = |_| {
        let input = random_input(random, &planned.program);
        let answer = built.run(&object, &input, &mut State::default());
        assert!(planned.allows(&input, &mut [], &answer), "{answer:?} on {input:?}");
        walk(&planned.plan, &input, &mut [])
    };
    (0..5).map(run).collect()
}

fn chain_agrees(sources: &str, random: &mut Rng) -> Vec<Walk> {
    let plan = |source| Planned::in_chain(source, &in_chunks_of(random.u8(1..=8)));
    let programs = Vec::from_iter(sources.split(NEXT_PROGRAM).map(plan));
    let mut memory = random_memory(random, programs[0].plan.width);
    let mut constructor = Constructor::of_chain(random.u64(..), &memory);
    let mut state = State::new(&memory);
    let run = |planned: &Planned| {
        let (built, input) =
            (constructor.build(&planned.plan), random_input(random, &planned.program));
        let walked = walk(&planned.plan, &input, &mut memory.clone());
        let answer = built.run(&built.open(), &input, &mut state);
        assert!(planned.allows(&input, &mut memory, &answer), "{answer:?} on {input:?}");
        assert_eq!(state.values, memory, "on {input:?}");
        walked
    };
    programs.iter().map(run).collect()
}

/// An index is wider than W only if an array has more elements than a word has values.
fn kinds_at(width: Width, but: &[Kind]) -> Vec<Kind> {
    let mut kinds = Kind::all_but(but);
    kinds.retain(|&kind| kind != Kind::Join || width == Width::W8);
    kinds
}

#[test]
fn plans_of_tangled_programs_agree_with_the_interpreter() {
    let traps = [Kind::DivisionByZero, Kind::IndexOutOfRange, Kind::OutOfBudget];
    coverage(0..3000, &Width::ALL, tangled, plan_agrees).assert_floor(100, &traps);
}

#[test]
fn plans_of_structured_programs_agree_with_the_interpreter_at_every_width() {
    for (first, width) in (0..).step_by(1500).zip(Width::ALL) {
        let coverage = coverage(first..first + 1500, &[width], structured, plan_agrees);
        coverage.assert_floor(8, &kinds_at(width, &[]));
        coverage.assert_methods(4);
    }
}

#[test]
fn objects_of_tangled_programs_agree_with_the_interpreter() {
    let kinds = [Kind::FreeMove, Kind::Move, Kind::Halted];
    coverage(0..1000, &Width::ALL, tangled, object_agrees).assert_floor(30, &kinds);
}

#[test]
fn objects_of_structured_programs_agree_with_the_interpreter_at_every_width() {
    for (first, width) in (10_000..).step_by(800).zip(Width::ALL) {
        let coverage = coverage(first..first + 800, &[width], structured, object_agrees);
        coverage.assert_floor(3, &kinds_at(width, &[Kind::Persist]));
        coverage.assert_methods(1);
    }
}

#[test]
fn random_chains_agree_with_the_interpreter() {
    let coverage = coverage(0..400, &Width::ALL, chain, chain_agrees);
    coverage.assert_floor(4, &Kind::all_but(&[]));
    coverage.assert_methods(4);
}

/// For a change to the planner: `cargo test --lib agreement -- --ignored`.
#[test]
#[ignore = "takes minutes"]
fn many_more_programs_agree_with_the_interpreter() {
    for first in (1..=10).map(|round| round * 1_000_000) {
        coverage(first..first + 8000, &Width::ALL, structured, plan_agrees).assert_methods(10);
        coverage(first..first + 8000, &Width::ALL, tangled, plan_agrees);
        coverage(first + 10_000..first + 10_500, &Width::ALL, chain, chain_agrees);
    }
}

#[test]
fn a_run_that_needs_exactly_the_budget_gets_its_answer() {
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let source = random_source(random, Width::W8, 30, 150);
        let program = crate::Program::from_source(&source).unwrap();
        let input = random_input(random, &program);
        let run = Interpreter::new(&program, &input).run(program.max_cost);
        if run.status != Status::OutOfBudget {
            let exact = source.replace(".maxcost 150", &format!(".maxcost {}", run.cost));
            let answer = walk(&Planned::new(&exact).plan, &input, &mut []).answer;
            assert_eq!(answer, (run.status, run.outputs), "on {input:?} for\n{exact}");
        }
    }
}
