//! Times, budgets and refusals.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::analysis::{Budget, Ending, Options, Plan, PlanError, SegmentId, Timeline, plan};
use crate::isa::InstructionIndex;
use crate::machine::{Status, Width};
use crate::program::Program;
use crate::scheme_tests::programs::random_source;

fn plans() -> impl Iterator<Item = (String, Plan)> {
    (0..600).map(|seed| {
        let source = random_source(&mut Rng::with_seed(seed), Width::W8, 24, 50);
        let program = Program::from_source(&source).unwrap();
        let plan = plan(&program, &Options::default()).unwrap();
        (source, plan)
    })
}

/// Traps aside.
fn successors(ending: Ending) -> Vec<SegmentId> {
    match ending {
        Ending::Branch { arms, .. } => arms.to_vec(),
        Ending::Check { passed: next, .. } | Ending::Merge(next) => vec![next],
        Ending::Trap { .. } | Ending::Exit(_) => Vec::new(),
    }
}

#[test]
fn a_segment_starts_one_tick_after_its_latest_predecessor_at_most() {
    for (source, plan) in plans() {
        let segments = Timeline::of(&plan).segments;
        let mut latest = vec![None; segments.len()];
        for (number, segment) in segments.iter().enumerate() {
            let is_in_time = |before| (before..=before + 1).contains(&segment.start);
            assert!(latest[number].is_none_or(is_in_time), "{number} of\n{source}");
            for next in successors(segment.ending) {
                assert!(next.index() > number);
                latest[next.index()] = latest[next.index()].max(Some(segment.end));
            }
        }
    }
}

/// Against the definition, worked out with a set for each segment.
#[test]
fn a_merge_is_where_the_paths_must_rejoin_or_else_first_can() {
    let (mut merges, mut nulls) = (0, 0);
    for (source, plan) in plans() {
        let Timeline { segments, branches, .. } = Timeline::of(&plan);
        let mut reached = vec![BTreeSet::new(); segments.len()];
        let mut unavoidable: Vec<Option<BTreeSet<_>>> = vec![None; segments.len()];
        for (number, segment) in segments.iter().enumerate().rev() {
            let next = || successors(segment.ending).into_iter().map(|next| next.index());
            reached[number] = next().flat_map(|it| reached[it].clone()).chain([number]).collect();
            let halting = next().filter_map(|it| unavoidable[it].clone());
            let halts_here = (segment.ending == Ending::Exit(Status::Halted)).then(BTreeSet::new);
            unavoidable[number] = halting.reduce(|left, right| &left & &right).or(halts_here);
            unavoidable[number].iter_mut().for_each(|set| _ = set.insert(number));
        }

        let first_shared = |left: &BTreeSet<usize>, right: &BTreeSet<usize>| {
            left.intersection(right).copied().find(|&it| it < plan.first_exit.index())
        };
        for branch in branches {
            let arms = successors(segments[branch.segment.index()].ending);
            let (left, right) = (arms[0].index(), arms[1].index());
            let must = unavoidable[left].as_ref().zip(unavoidable[right].as_ref());
            let must = must.and_then(|(left, right)| first_shared(left, right));
            let merge = must.or_else(|| first_shared(&reached[left], &reached[right]));
            assert_eq!(branch.merge, merge.map(|it| segments[it].start), "{branch:?} of\n{source}");
            *if merge.is_some() { &mut merges } else { &mut nulls } += 1;
        }
    }
    assert!(merges > 300 && nulls > 150, "{merges} and {nulls}");
}

fn budget_of(body: &str, options: &Options) -> Result<Budget, PlanError> {
    let source = format!(".input a, v[300]\n.data i, j, flag, x\n{body}\ndone: HALT");
    let program = Program::from_source(&source).unwrap();
    let planned = plan(&program, options).map(|plan| plan.budget);
    if planned.is_ok() {
        assert_eq!(crate::analysis::budget(&program, options), planned);
    }
    planned
}

#[test]
fn loops_that_end_on_constants_need_no_budget() {
    let bodies = [
        "l: LOAD i\nADD #1\nSTORE i\nSUB #20000\nJMPN l",
        // An early exit does not make a counted loop open.
        "l: LOAD a\nSUB i\nJMPZ done\nLOAD i\nADD #1\nSTORE i\nSUB #500\nJMPN l",
        // Nothing is left to shift after W iterations.
        "LOAD a\nl: SHR #1\nJMPZ done\nJMP l",
        // The index leaves its array.
        "l: LOAD v[i]\nJMPZ done\nLOAD i\nADD #1\nSTORE i\nJMP l",
        // One jump counts, and another leaves.
        "l: LOAD i\nADD #1\nSTORE i\nSUB #300\nJMPN on\nLOAD #-1\nSTORE flag\n\
         on: LOAD flag\nJMPN done\nJMP l",
        "o: LOAD #0\nSTORE j\nl: LOAD j\nADD #1\nSTORE j\nSUB #100\nJMPN l\n\
         LOAD i\nADD #1\nSTORE i\nSUB #100\nJMPN o",
    ];
    for body in bodies {
        assert_eq!(budget_of(body, &Options::default()), Ok(Budget::Unlimited), "{body}");
    }
}

#[test]
fn any_other_loop_gets_the_default_budget_except_in_a_chain() {
    let bodies = [
        ("LOAD a\nl: SUB #1\nJMPZ done\nJMP l", 3),
        ("l: JMP l", 0),
        // Counting is no end, if nothing tests the count.
        ("l: LOAD i\nADD #1\nSTORE i\nSUB a\nJMPN l", 4),
        // Nor is a counted loop inside.
        (
            "o: LOAD #0\nl: ADD #1\nSTORE j\nSUB #3\nJMPZ on\nLOAD j\nJMP l\n\
          on: LOAD x\nADD a\nSTORE x\nJMPN o",
            10,
        ),
    ];
    let in_chain = Options { chain_addresses: Some(Vec::new()), ..Options::default() };
    for (body, at) in bodies {
        let budget = budget_of(body, &Options::default());
        assert_eq!(budget, Ok(Budget::Default { open_loop: InstructionIndex(at) }), "{body}");
        assert_eq!(
            budget_of(body, &in_chain),
            Err(PlanError::OpenLoopInChain { at: InstructionIndex(at) }),
            "{body}"
        );
    }
}

#[test]
fn planning_stops_at_its_limits_and_says_which() {
    let little_work = Options { max_work: 100_000, ..Options::default() };
    let counted = "l: LOAD i\nADD #1\nSTORE i\nJMPZ done\nJMP l";
    let refusal = budget_of(counted, &little_work);
    assert!(matches!(refusal, Err(PlanError::TooMuchWork { budget: None, .. })), "{refusal:?}");

    let (open, budget) = ("LOAD a\nl: MUL a\nJMPZ done\nJMP l", Some(1_000_000_000));
    let refusal = budget_of(open, &Options { max_cost: budget, ..little_work.clone() });
    assert!(matches!(refusal, Err(PlanError::TooMuchWork { budget: Some(_), .. })), "{refusal:?}");
    let options = Options { max_cost: budget, max_bytes: 1 << 20, ..little_work };
    let refusal = budget_of(open, &options);
    assert!(matches!(refusal, Err(PlanError::TooLarge { bytes: None, .. })), "{refusal:?}");
}

#[test]
fn the_size_limit_is_exact_and_blames_the_costliest_line() {
    let program = Program::from_source(".input a\nLOAD a\nADD #1\nDIV a\nSUB a\nHALT").unwrap();
    let within = |max_bytes| plan(&program, &Options { max_bytes, ..Options::default() });
    let bytes = within(u64::MAX).unwrap().bytes;
    assert!(within(bytes).is_ok());
    let refusal = PlanError::TooLarge {
        limit: bytes - 1,
        bytes: Some(bytes),
        budget: None,
        at: InstructionIndex(2),
    };
    assert_eq!(within(bytes - 1).err(), Some(refusal));
}
