//! What the unroller does for compiled code, each on random programs that are aimed at it.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

use super::agreement::{object_agrees, plan_agrees};
use super::programs::compiled::{BYTES, CALLS, NARROWING, POINTERS, RELATIONS, Statement, source};
use super::shrink::try_on;
use super::walk::Walk;
use crate::analysis::reached::{
    self,
    Optimisation::{self, *},
};
use crate::machine::Width;

type Test = fn(&str, &mut Rng) -> Vec<Walk>;

/// Runs `test` on a program for each seed. At least `floor` of them must reach each of `cases`.
#[track_caller]
fn assert_agree(
    seeds: Range<u64>,
    kinds: &[Statement],
    test: Test,
    floor: u32,
    cases: &[Optimisation],
) {
    let mut counts = BTreeMap::<Optimisation, u32>::new();
    for seed in seeds {
        let source = source(&mut Rng::with_seed(seed), Width::ALL[seed as usize % 4], kinds);
        try_on(&source, |source| test(source, &mut Rng::with_seed(!seed)));
        reached::take().into_iter().for_each(|case| *counts.entry(case).or_default() += 1);
    }
    let rare = Vec::from_iter(cases.iter().filter(|case| counts.get(case) < Some(&floor)));
    assert!(rare.is_empty(), "fewer than {floor} programs reached {rare:?}: {counts:?}");
}

#[test]
fn tests_narrow_related_words_truly() {
    let cases = [NarrowedOperand, NarrowedResult, NarrowedChoice, ExtensionUndone];
    assert_agree(0..1500, NARROWING, plan_agrees, 100, &cases);
}

#[test]
fn tests_narrow_the_words_that_vary_with_theirs_truly() {
    assert_agree(0..600, RELATIONS, plan_agrees, 60, &[NarrowedRelated]);
}

#[test]
fn words_go_through_arrays_of_bytes() {
    let cases =
        [WholeWordLoaded, PiecesGathered, BytesCopied, WholeWordMerged, WordsStored, PiecesStored];
    assert_agree(0..1200, BYTES, plan_agrees, 20, &cases);
}

#[test]
fn pointers_reach_all_of_their_few_places() {
    let cases = [TestOfCases, ScatteredElements, SkippedElement, TableUsedAgain, TableChanged];
    assert_agree(0..600, POINTERS, plan_agrees, 30, &cases);
}

#[test]
fn calls_return_where_they_came_from() {
    let cases = [DeadCell, SharedPhi, TrapAsCheck, SingleCounterInCall, ReturnByCode];
    assert_agree(0..400, CALLS, plan_agrees, 4, &cases);
}

#[test]
fn objects_of_all_these_together_agree_with_the_interpreter() {
    let cases = [ScatteredElements, WholeWordMerged, WordsStored, TrapAsCheck];
    assert_agree(0..400, &[NARROWING, BYTES, POINTERS, CALLS].concat(), object_agrees, 3, &cases);
}

/// For a change to the unroller: `cargo test --lib compiled -- --ignored`.
#[test]
#[ignore = "takes minutes"]
fn many_more_of_each_and_of_each_pair() {
    let all = [NARROWING, RELATIONS, BYTES, POINTERS, CALLS];
    let pairs = (0..all.len()).flat_map(|a| (0..=a).map(move |b| [all[a], all[b]].concat()));
    for (first, kinds) in (1_000_000..).step_by(10_000).zip(pairs) {
        assert_agree(first..first + 3000, &kinds, plan_agrees, 0, &[]);
    }
}
