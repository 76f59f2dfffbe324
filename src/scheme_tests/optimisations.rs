//! Each optimisation, and each pair of them, against the interpreter.

use std::ops::Range;

use fastrand::Rng;

use super::agreement::{object_agrees, plan_agrees};
use super::programs::{AIMS, Aim, aimed_source};
use super::shrink::try_on;
use super::walk::Walk;
use crate::analysis::reached::{self, Optimisation};
use crate::machine::Width;

/// How many of the programs for `seeds` reached all of `aims`.
fn reaching(
    aims: &[(Optimisation, Aim)],
    seeds: Range<u64>,
    test: fn(&str, &mut Rng) -> Vec<Walk>,
) -> usize {
    let writers = Vec::from_iter(aims.iter().map(|aim| aim.1));
    let reaches = |&seed: &u64| {
        let width = Width::ALL[seed as usize % Width::ALL.len()];
        let source = aimed_source(&mut Rng::with_seed(seed), width, &writers);
        reached::take();
        try_on(&source, |source| test(source, &mut Rng::with_seed(!seed)));
        let reached = reached::take();
        aims.iter().all(|aim| reached.contains(&aim.0))
    };
    seeds.filter(reaches).count()
}

fn each_alone(seeds: Range<u64>, test: fn(&str, &mut Rng) -> Vec<Walk>) {
    let counts =
        Vec::from_iter(AIMS.iter().map(|&aim| (aim.0, reaching(&[aim], seeds.clone(), test))));
    let floor = seeds.count() / 20;
    assert!(counts.iter().all(|&(_, count)| count >= floor), "fewer than {floor}: {counts:?}");
}

fn each_pair(seeds: Range<u64>) {
    let pairs = AIMS.iter().flat_map(|&first| AIMS.iter().map(move |&second| [first, second]));
    let reached =
        pairs.map(|pair| (pair.map(|aim| aim.0), reaching(&pair, seeds.clone(), plan_agrees)));
    let reached = Vec::from_iter(reached);
    let in_either_order = |[first, second]: [Optimisation; 2]| {
        reached.iter().any(|it| it.1 > 0 && (it.0 == [first, second] || it.0 == [second, first]))
    };
    let missed = Vec::from_iter(reached.iter().filter(|it| !in_either_order(it.0)));
    assert!(missed.is_empty(), "no program reached both of {missed:?}");
}

#[test]
fn plans_agree_with_the_interpreter_under_each_optimisation() {
    each_alone(0..600, plan_agrees);
}

#[test]
fn objects_agree_with_the_interpreter_under_each_optimisation() {
    each_alone(1000..1100, object_agrees);
}

#[test]
fn plans_agree_with_the_interpreter_under_each_pair_of_optimisations() {
    each_pair(2000..2060);
}

/// For a change to the planner: `cargo test --lib optimisations -- --ignored`.
#[test]
#[ignore = "takes minutes"]
fn many_more_aimed_programs_agree_with_the_interpreter() {
    each_alone(10_000..20_000, plan_agrees);
    each_pair(20_000..20_800);
}
