//! Right answers do not show soundness, so these tests set a cheating evaluator on the bytes that the
//! real constructor writes. `docs/security.md` says what that does and does not prove.

mod cheater;
mod forgery;
mod span;
pub mod transcript;
mod trial;
mod uniqueness;

use fastrand::Rng;

use self::trial::{Loot, Target, trial};
use super::parties::Planned;
use super::programs::{random_input, random_source};
use super::walk::walk;
use crate::machine::Width;

/// Each program gets one request. With `memory`, they form a chain on it.
fn assert_sound(programs: &[(String, Vec<u64>)], memory: Option<&[u64]>) {
    let (mut targets, mut honest) = (Vec::new(), Vec::new());
    let mut now = memory.unwrap_or_default().to_vec();
    for (source, input) in programs {
        let planned =
            if memory.is_some() { Planned::in_chain(source) } else { Planned::new(source) };
        let walked = walk(&planned.plan, input, &mut now);
        let (status, outputs) = walked.answer;
        honest.push(Loot {
            delta: false,
            opened: walked.path,
            statuses: vec![status],
            outputs: true,
        });
        targets.push(Target { plan: planned.plan, inputs: vec![input.clone()], outputs });
    }
    for ((loot, honest), (source, input)) in
        trial(&targets, memory).iter().zip(&honest).zip(programs)
    {
        assert_eq!(loot, honest, "on {input:?} for\n{source}");
    }
}

fn random_case(random: &mut Rng, width: Width, statements: usize) -> (String, Vec<u64>) {
    let source = random_source(random, width, statements, 2 * statements as u64);
    let input = random_input(random, &crate::Program::from_source(&source).unwrap());
    (source, input)
}

#[test]
fn a_cheater_gets_no_more_than_the_true_path_of_a_random_program() {
    for seed in 0..300 {
        assert_sound(&[random_case(&mut Rng::with_seed(seed), Width::W8, 16)], None);
    }
}

/// The work grows with the cube of the rows, so these are fewer and shorter.
#[test]
fn a_cheater_gets_no_more_at_the_other_widths() {
    for (width, programs) in [(Width::W16, 20), (Width::W32, 10), (Width::W64, 4)] {
        for seed in 0..programs {
            assert_sound(&[random_case(&mut Rng::with_seed(seed), width, 8)], None);
        }
    }
}

#[test]
fn a_cheater_gets_no_more_than_the_true_paths_of_a_random_chain() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let programs = [(); 3].map(|()| random_case(random, Width::W8, 10));
        assert_sound(&programs, Some(&[2, 1, 0xFF, 0]));
    }
}

/// Each is the smallest program on which one known mistake would give Δ or a second path away.
#[test]
fn a_cheater_gets_nothing_from_the_usual_traps() {
    let bodies = [
        // The labels of the way not taken can be worked out from the inputs.
        "LOAD a\nJMPN other\nLOAD b\nJMP done\nother: LOAD a\ndone: STORE x",
        // The inner condition's label is held by a run that never reaches it.
        "LOAD a\nJMPN done\nLOAD b\nJMPN done\nLOAD #1\nSTORE x\ndone: LOAD x",
        // Two words that differ are merged at the same time.
        "LOAD a\nJMPN done\nSTORE x\nLOAD b\ndone: ADD x\nSTORE x",
        // Siblings start at the same time.
        "LOAD a\nJMPN right\nADD b\nSTORE x\nHALT\nright: SUB b\nSTORE x",
        // One wire controls many gates, in two circuits.
        "LOAD a\nMUL b\nSTORE x\nLOAD x\nXOR a\nAND b\nAND a\nSTORE x",
        // Index 0 and index 3 have the same parity, so the XORs of their labels agree.
        "LOAD k[b]\nADD k[b]\nSTORE k[a]\nLOAD k[a]\nSTORE x",
        // The quotient is never used, and the exit for the trap needs nothing from the way to it.
        "LOAD a\nDIV b\nLOAD #7\nSTORE x",
    ];
    for body in bodies {
        let source =
            format!(".width 8\n.input a, b\n.output x\n.data k[4] = {{5, 6, 7, 9}}\n{body}\nHALT");
        for input in [[0, 0], [1, 3], [0x80, 2], [3, 0xFE], [0xFF, 0x81]] {
            assert_sound(&[(source.clone(), input.to_vec())], None);
        }
    }
}

#[test]
fn a_cheater_gets_nothing_from_a_word_that_a_chain_writes_again_and_again() {
    let source = ".width 8\n.input a\n.persist p, d[3]\nLOAD p\nADD #1\nDIV a\nSTORE p\nHALT";
    let programs = [1, 0, 2, 1].map(|a| (source.to_owned(), vec![a]));
    assert_sound(&programs, Some(&[6, 0, 0, 0]));
}

/// The cheater is not blind: this is why an object takes one request.
#[test]
fn with_two_requests_a_cheater_gets_everything() {
    let plan = Planned::new(".width 8\n.input a, b\nLOAD a\nDIV b\nHALT").plan;
    let pieces = plan.frames().len();
    let target = Target { plan, inputs: vec![vec![6, 2], vec![7, 2]], outputs: vec![3] };
    let loot = &trial(&[target], None)[0];
    assert!(loot.delta && loot.statuses.len() == 2 && loot.opened.len() == pieces, "{loot:?}");
}
