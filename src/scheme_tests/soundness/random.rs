//! The cheater on random programs. Its work grows with the cube of the rows, so a campaign sifts many
//! programs for small ones that have on their path what it still lacks.

use fastrand::Rng;

use super::assert_sound;
use super::trial::Scalars;
use crate::machine::Width;
use crate::scheme_tests::coverage::{Coverage, Kind};
use crate::scheme_tests::parties::{Planned, in_chunks_of};
use crate::scheme_tests::programs::{NEXT_PROGRAM, Recipe, random_input, random_memory};
use crate::scheme_tests::shrink::try_on;
use crate::scheme_tests::walk::{Walk, walk};

const MOST_SIFTED: u64 = 6000;

#[derive(Clone, Copy)]
struct Campaign {
    recipe: Recipe,
    /// In each trial. More than one form a chain.
    programs: usize,
    /// In all their objects.
    most_bytes: u64,
    scalars: Scalars,
}

const USUAL: Campaign = Campaign {
    recipe: Recipe { width: Width::W8, statements: 5, longest_array: 12 },
    programs: 1,
    most_bytes: 25_000,
    scalars: Scalars::Bits,
};

struct Case {
    programs: Vec<Planned>,
    inputs: Vec<Vec<u64>>,
    memory: Option<Vec<u64>>,
}

impl Campaign {
    /// Goes on until each of `kinds` has been on the path in `floor` trials.
    #[track_caller]
    fn reach(self, floor: usize, kinds: &[Kind]) {
        let (mut coverage, mut lacking) = (Coverage::default(), kinds.to_vec());
        for seed in 0..MOST_SIFTED {
            let random = &mut Rng::with_seed(seed);
            let sources = Vec::from_iter((0..self.programs).map(|_| self.recipe.source(random)));
            coverage.add(&try_on(&sources.join(NEXT_PROGRAM), |sources| {
                self.try_if_it_has(&lacking, self.case(sources, &mut Rng::with_seed(!seed)))
            }));
            lacking.retain(|&kind| coverage.count(kind) < floor);
            if lacking.is_empty() {
                break;
            }
        }
        coverage.assert_floor(floor, kinds);
    }

    fn case(self, sources: &str, random: &mut Rng) -> Case {
        let memory = (self.programs > 1).then(|| random_memory(random, self.recipe.width));
        let plan = if memory.is_some() { Planned::in_chain } else { Planned::with };
        let options = in_chunks_of(random.u8(1..=4));
        let programs = Vec::from_iter(sources.split(NEXT_PROGRAM).map(|it| plan(it, &options)));
        let inputs = programs.iter().map(|it| random_input(random, &it.program)).collect();
        Case { programs, inputs, memory }
    }

    fn try_if_it_has(self, kinds: &[Kind], Case { programs, inputs, memory }: Case) -> Vec<Walk> {
        let mut now = memory.clone().unwrap_or_default();
        let mut walks =
            programs.iter().zip(&inputs).map(|(it, input)| walk(&it.plan, input, &mut now));
        let is_wanted = programs.iter().map(|it| it.plan.bytes).sum::<u64>() <= self.most_bytes
            && walks.any(|walk| kinds.iter().any(|kind| walk.kinds.contains(kind)));
        match is_wanted {
            true => assert_sound(&programs, &inputs, memory.as_deref(), self.scalars),
            false => Vec::new(),
        }
    }
}

#[test]
fn a_cheater_gets_no_more_than_the_true_path_of_a_random_program() {
    USUAL.reach(20, &Kind::all_but(&[Kind::Persist, Kind::LongLookup]));
}

#[test]
fn a_cheater_gets_no_more_from_long_arrays() {
    let recipe = Recipe { statements: 3, longest_array: 300, ..USUAL.recipe };
    Campaign { recipe, most_bytes: 40_000, ..USUAL }.reach(6, &[Kind::LongLookup]);
}

#[test]
fn a_cheater_gets_no_more_at_the_other_widths() {
    for (width, floor) in [(Width::W16, 4), (Width::W32, 3), (Width::W64, 2)] {
        let recipe = Recipe { width, statements: 3, longest_array: 4 };
        let campaign = Campaign { recipe, most_bytes: 35_000, ..USUAL };
        campaign.reach(floor, &[Kind::Move, Kind::Lookup, Kind::Select]);
    }
}

#[test]
fn a_cheater_gets_no_more_than_the_true_paths_of_a_random_chain() {
    let recipe = Recipe { statements: 3, longest_array: 6, ..USUAL.recipe };
    Campaign { recipe, programs: 3, ..USUAL }.reach(5, &Kind::all_but(&[Kind::LongLookup]));
}

#[test]
fn a_cheater_gets_no_more_by_multiplying() {
    let recipe = Recipe { statements: 2, longest_array: 4, ..USUAL.recipe };
    let campaign = Campaign { recipe, most_bytes: 3_500, scalars: Scalars::Labels, ..USUAL };
    campaign.reach(2, &[Kind::Move, Kind::Lookup]);
}
