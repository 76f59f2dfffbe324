//! Garbled runs give what the interpreter gives.

use std::collections::HashMap;

use fastrand::Rng;

use super::parties::{Constructor, Planned, State};
use super::programs::{random_input, random_source};
use super::walk::walk;
use crate::machine::{Status, Width};
use crate::program::Interpreter;

/// So that a change to the generator cannot quietly leave a status untested.
fn assert_each_status_is_common(statuses: &[Status]) {
    let mut counts = HashMap::<Status, usize>::new();
    statuses.iter().for_each(|&status| *counts.entry(status).or_default() += 1);
    let is_common = |status| counts.get(status).is_some_and(|count| count * 50 > statuses.len());
    assert!(Status::ALL.iter().all(is_common), "{counts:?}");
    assert!(counts[&Status::Halted] * 3 > statuses.len(), "{counts:?}");
}

#[test]
fn plans_of_random_programs_agree_with_the_interpreter() {
    let mut statuses = Vec::new();
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let (width, budget) = (Width::ALL[seed as usize % 4], random.u64(1..200));
        let source = random_source(random, width, 30, budget);
        let planned = Planned::in_chain(&source);
        let (mut memory, mut expected) = (planned.starting_memory(), planned.starting_memory());
        for _ in 0..10 {
            let input = random_input(random, &planned.program);
            let answer = walk(&planned.plan, &input, &mut memory).answer;
            let agree = planned.allows(&input, &mut expected, &answer) && memory == expected;
            assert!(agree, "{answer:?} on {input:?} for\n{source}");
            statuses.push(answer.0);
        }
    }
    assert_each_status_is_common(&statuses);
}

#[test]
fn random_programs_agree_with_the_interpreter_at_every_width() {
    let mut statuses = Vec::new();
    for seed in 0..800 {
        let random = &mut Rng::with_seed(seed);
        let (width, budget) = (Width::ALL[seed as usize % 4], random.u64(10..90));
        let source = random_source(random, width, 24, budget);
        let planned = Planned::new(&source);
        let built = Constructor::new(seed).build(&planned.plan);
        let object = built.open();
        for _ in 0..6 {
            let input = random_input(random, &planned.program);
            let answer = built.run(&object, &input, &mut State::default());
            let agree = planned.allows(&input, &mut planned.starting_memory(), &answer);
            assert!(agree, "{answer:?} on {input:?} for\n{source}");
            statuses.push(answer.0);
        }
    }
    assert_each_status_is_common(&statuses);
}

#[test]
fn random_chains_agree_with_the_interpreter() {
    for seed in 0..100 {
        let (random, width) = (&mut Rng::with_seed(seed), Width::ALL[seed as usize % 4]);
        let mut memory = vec![2, 1, width.mask(), 0];
        let (mut constructor, mut state) =
            (Constructor::of_chain(seed, &memory), State::new(&memory));
        for _ in 0..6 {
            let source = random_source(random, width, 16, 50);
            let planned = Planned::in_chain(&source);
            let (built, input) =
                (constructor.build(&planned.plan), random_input(random, &planned.program));
            let answer = built.run(&built.open(), &input, &mut state);
            let agree = planned.allows(&input, &mut memory, &answer) && memory == state.values;
            assert!(agree, "seed {seed}: {answer:?} on {input:?} for\n{source}");
        }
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

/// One object serves all the pairs, which only a test may do.
#[test]
fn every_operation_agrees_on_all_pairs_at_width_8() {
    for divides in [false, true] {
        let operations =
            crate::circuit::OPERATIONS.into_iter().filter(|op| op.divides() == divides);
        let lines =
            (0..).zip(operations).map(|(n, op)| format!("LOAD a\n{op:?} b\nSTORE y[{n}]\n"));
        let source =
            format!(".width 8\n.input a, b\n.output y[8]\n{}HALT", String::from_iter(lines));
        let planned = Planned::new(&source);
        let built = Constructor::new(0).build(&planned.plan);
        let object = built.open();
        for input in (0..=u16::MAX).map(|pair| pair.to_le_bytes().map(u64::from)) {
            let answer = built.run(&object, &input, &mut State::default());
            assert!(planned.allows(&input, &mut Vec::new(), &answer), "{answer:?} on {input:?}");
        }
    }
}

/// The decoder takes another level above W elements, and again above W².
#[test]
fn every_element_of_a_long_array_can_be_stored_and_loaded() {
    for (bits, length) in [(8, 9), (8, 65), (8, 128), (8, 200), (16, 257), (64, 130)] {
        let source = format!(
            ".width {bits}\n.input i, j\n.output x, s[{length}]\n\
             LOAD #-3\nSTORE s[i+{0}]\nLOAD s[j+{0}]\nSTORE x\nHALT",
            length / 2,
        );
        let planned = Planned::new(&source);
        let built = Constructor::new(length as u64).build(&planned.plan);
        let (object, mask) = (built.open(), built.width.mask());
        for index in -length / 2 - 2..length / 2 + 3_i64 {
            let input = [index as u64 & mask, (index | 1) as u64 & mask];
            let answer = built.run(&object, &input, &mut State::default());
            assert!(planned.allows(&input, &mut Vec::new(), &answer), "{input:?} for\n{source}");
        }
    }
}
