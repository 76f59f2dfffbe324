//! The cheater on random programs. Its work grows with the cube of the rows and hashes, so a campaign
//! sifts many programs for small ones that have on their path what it still lacks.

use fastrand::Rng;

use super::trial::Scalars;
use super::{assert_sound, transcript};
use crate::crypto::label::LABEL_BYTES;
use crate::machine::Width;
use crate::scheme_tests::coverage::{Coverage, Kind};
use crate::scheme_tests::parties::{Constructor, Planned, in_chunks_of};
use crate::scheme_tests::programs::{NEXT_PROGRAM, Recipe, random_input, random_memory};
use crate::scheme_tests::shrink::try_on;
use crate::scheme_tests::walk::{Walk, walk};

const MOST_SIFTED: u64 = 6000;

#[derive(Clone, Copy)]
struct Campaign {
    recipe: Recipe,
    /// In each trial. More than one form a chain.
    programs: usize,
    /// In all their objects: roughly the rows and the hashes.
    most_symbols: usize,
    scalars: Scalars,
}

const USUAL: Campaign = Campaign {
    recipe: Recipe { width: Width::W8, statements: 5, longest_array: 12 },
    programs: 1,
    most_symbols: 2500,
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
        let bytes = programs.iter().map(|it| it.plan.bytes).sum::<u64>();
        let is_wanted = bytes as usize <= self.most_symbols * LABEL_BYTES
            && walks.any(|walk| kinds.iter().any(|kind| walk.kinds.contains(kind)))
            && symbols(&programs, memory.as_deref()) <= self.most_symbols;
        match is_wanted {
            true => assert_sound(&programs, &inputs, memory.as_deref(), self.scalars),
            false => Vec::new(),
        }
    }
}

fn symbols(programs: &[Planned], memory: Option<&[u64]>) -> usize {
    let mut constructor = memory.map_or(Constructor::new(0), |it| Constructor::of_chain(0, it));
    let build = || programs.iter().for_each(|it| _ = constructor.build(&it.plan));
    transcript::of(build).1.symbols()
}

/// Only an array of hundreds of words has these.
const OF_LONG_ARRAYS: [Kind; 2] = [Kind::Join, Kind::PagedLookup];

#[test]
fn a_cheater_gets_no_more_than_the_true_path_of_a_random_program() {
    USUAL.reach(10, &Kind::all_but(&[&OF_LONG_ARRAYS[..], &[Kind::Persist]].concat()));
}

#[test]
fn a_cheater_gets_no_more_from_long_arrays() {
    let recipe = Recipe { statements: 2, longest_array: 700, ..USUAL.recipe };
    Campaign { recipe, most_symbols: 4000, ..USUAL }.reach(8, &OF_LONG_ARRAYS);
}

#[test]
fn a_cheater_gets_no_more_at_the_other_widths() {
    use Kind::*;
    for width in [Width::W16, Width::W32, Width::W64] {
        let recipe = Recipe { width, statements: 2, longest_array: 8 };
        let kinds = [FreeMove, Move, Load, Lookup, Spread, Divide, Lift, Multiply, Sum, Split];
        Campaign { recipe, most_symbols: 4000, ..USUAL }.reach(2, &kinds);
    }
}

#[test]
fn a_cheater_gets_no_more_than_the_true_paths_of_a_random_chain() {
    let recipe = Recipe { statements: 2, longest_array: 8, ..USUAL.recipe };
    let campaign = Campaign { recipe, programs: 3, most_symbols: 3000, ..USUAL };
    campaign.reach(4, &Kind::all_but(&OF_LONG_ARRAYS));
}

#[test]
fn a_cheater_gets_no_more_by_multiplying() {
    use Kind::*;
    let recipe = Recipe { statements: 1, longest_array: 12, ..USUAL.recipe };
    let campaign = Campaign { recipe, most_symbols: 300, scalars: Scalars::Labels, ..USUAL };
    campaign.reach(3, &[FreeMove, Move, PackedMove, Lookup, PackedLookup, Load, Spread]);
}
