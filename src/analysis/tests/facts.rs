//! Facts hold of every word that they are meant to. At width 8 all those words can be listed.

use fastrand::Rng;

use crate::analysis::facts::{Facts, given_comparison, given_result, interval_of};
use crate::circuit::Primitive;
use crate::isa::{Mnemonic, TABLE};
use crate::machine::Width;

const WIDTH: Width = Width::W8;

/// A few words, near each other or at even steps, and facts that describe them all.
fn random_words(random: &mut Rng) -> (Vec<u64>, Facts) {
    let first = [0, 1, 120, 128, 250, random.u64(..256)][random.usize(..6)];
    let step = [1, 1, 2, 3, 12, 64, random.u64(..256)][random.usize(..7)];
    let words =
        Vec::from_iter((0..random.u64(1..7)).map(|_| (first + step * random.u64(..12)) % 256));
    let facts =
        words.iter().map(|&word| Facts::exactly(WIDTH, word)).reduce(|all, it| all.join(&it));
    (words, facts.unwrap())
}

fn each_pair(mut test: impl FnMut([&Facts; 2], [u64; 2])) {
    let random = &mut Rng::with_seed(1);
    for _ in 0..1500 {
        let [(lefts, left), (rights, right)] = [(); 2].map(|()| random_words(random));
        lefts.iter().for_each(|&a| rights.iter().for_each(|&b| test([&left, &right], [a, b])));
    }
}

#[track_caller]
fn assert_allow(facts: Option<[Facts; 2]>, [a, b]: [u64; 2]) {
    let [left, right] = facts.expect("a run passes this test");
    assert!(left.allows(WIDTH, a) && right.allows(WIDTH, b), "{a} in {left:?}, {b} in {right:?}");
}

#[test]
fn joins_and_shapes_keep_every_word() {
    each_pair(|[left, right], [a, b]| {
        assert_allow(Some([left.join(right); 2]), [a, b]);
        assert_eq!(left.shape(WIDTH).impose(WIDTH, a), a);
    });
}

#[test]
fn a_results_interval_holds_it() {
    each_pair(|[left, right], [a, b]| {
        for primitive in Primitive::ALL {
            use Primitive::{Div, DivU, Mod, ModU};
            if b == 0 && matches!(primitive, Div | Mod | DivU | ModU) {
                continue;
            }
            let result = WIDTH.signed(primitive.apply(WIDTH, [a, b, a])).into();
            let interval = interval_of(WIDTH, primitive, [left, right, left]);
            assert!(
                interval.clamp(result, result).is_some(),
                "{primitive:?} of {a}, {b}: {interval:?}"
            );
        }
    });
}

#[test]
fn a_test_keeps_the_words_that_pass_it_and_often_narrows_their_facts() {
    let mut narrowed = [0; 2];
    each_pair(|facts, [a, b]| {
        for entry in TABLE {
            let (kind, given) = match entry.mnemonic {
                Mnemonic::Compare(comparison) if comparison.holds(WIDTH, a, b) => {
                    (0, given_comparison(WIDTH, comparison, facts))
                }
                Mnemonic::Compute(op) => {
                    let Some(result) = op.apply(WIDTH, a, b) else { continue };
                    (1, given_result(WIDTH, op, facts, &Facts::exactly(WIDTH, result)))
                }
                _ => continue,
            };
            assert_allow(given, [a, b]);
            narrowed[kind] += u32::from(given != Some(facts.map(|it| *it)));
        }
    });
    assert!(narrowed.iter().all(|&count| count > 10_000), "{narrowed:?}");
}
