//! Facts hold of every word that they are meant to, at every width.

use fastrand::Rng;

use crate::analysis::facts::{Facts, given_comparison, given_result, interval_of};
use crate::circuit::bits::low_bits;
use crate::circuit::{KnownBits, Primitive};
use crate::isa::{Mnemonic, TABLE};
use crate::machine::Width;

/// A word near a place where arithmetic changes: a power of two, a run of bits, or the negative of one.
fn edge(random: &mut Rng, width: Width) -> u64 {
    let bits =
        [width.bits() / 2, width.bits() - 1, 32, random.u32(..=width.bits())][random.usize(..4)];
    let word = match random.u8(..8) {
        0..=1 => random.u64(..u64::from(width.bits())),
        2 => low_bits(bits) << random.u32(..3),
        3 => random.u64(..),
        _ => low_bits(bits).wrapping_sub(random.u64(..8)).wrapping_add(1),
    };
    (if random.u8(..4) == 0 { word.wrapping_neg() } else { word }) & width.mask()
}

/// Facts that describe all of `words`: the narrowest, or those with only their bits or their interval.
fn describe(random: &mut Rng, width: Width, words: impl Iterator<Item = u64>) -> Facts {
    let facts =
        words.map(|word| Facts::exactly(width, word)).reduce(|all, it| all.join(&it)).unwrap();
    match random.u8(..4) {
        0 => Facts::of_shape(width, facts.shape(width)),
        1 => Facts::new(width, KnownBits::nothing(width), facts.signed()).unwrap(),
        _ => facts,
    }
}

/// One word, or a few that are near each other or at even steps, and facts that describe them.
fn random_words(random: &mut Rng, width: Width) -> (Vec<u64>, Facts) {
    let (first, far) = (edge(random, width), edge(random, width));
    let step = [0, 0, 1, 1, 2, 3, 12, far, far][random.usize(..9)];
    let word =
        |random: &mut Rng| first.wrapping_add(step.wrapping_mul(random.u64(..12))) & width.mask();
    let words = Vec::from_iter((0..if step == 0 { 1 } else { 4 }).map(|_| word(random)));
    let facts = describe(random, width, words.iter().copied());
    (words, facts)
}

/// Shows `test` the facts of three operands, and some of the words that they describe.
fn each_sample(mut test: impl FnMut(&mut Rng, Width, [&Facts; 3], &[[u64; 3]])) {
    let random = &mut Rng::with_seed(1);
    for width in Width::ALL.into_iter().cycle().take(16_000) {
        let operands = [(); 3].map(|()| random_words(random, width));
        let samples = [(); 5]
            .map(|()| operands.each_ref().map(|(words, _)| words[random.usize(..words.len())]));
        test(random, width, operands.each_ref().map(|(_, facts)| facts), &samples);
    }
}

/// The primitives that are defined on all of `samples`.
fn primitives(samples: &[[u64; 3]]) -> impl Iterator<Item = Primitive> {
    use Primitive::{Div, DivU, Mod, ModU};
    let has_zero = samples.iter().any(|words| words[1] == 0);
    Primitive::ALL
        .into_iter()
        .filter(move |it| !(has_zero && matches!(it, Div | Mod | DivU | ModU)))
}

#[test]
fn joins_meets_and_shapes_keep_every_word() {
    each_sample(|random, width, [left, right, _], samples| {
        for &[a, b, _] in samples {
            assert!(left.join(right).allows(width, a) && left.join(right).allows(width, b));
            assert_eq!(left.shape(width).impose(width, a), a);
            let other = describe(random, width, [a, b].into_iter());
            assert!(
                left.meet(width, &other).is_some_and(|it| it.allows(width, a)),
                "{left:?} {other:?}"
            );
            assert!(left.unsigned(width).holds(a.into()), "{a} in {left:?}");
        }
    });
}

#[test]
fn a_results_interval_holds_it() {
    each_sample(|_, width, facts, samples| {
        for primitive in primitives(samples) {
            let interval = interval_of(width, primitive, facts);
            for &words in samples {
                let result = width.signed(primitive.apply(width, words)).into();
                assert!(
                    interval.holds(result),
                    "{primitive:?} of {words:?} at {width:?}: {interval:?}"
                );
            }
        }
    });
}

#[test]
fn a_test_keeps_the_words_that_pass_it_and_often_narrows_their_facts() {
    let mut narrowed = [0; 4];
    each_sample(|_, width, [left, right, _], samples| {
        for entry in TABLE {
            let Mnemonic::Compare(comparison) = entry.mnemonic else { continue };
            let given = given_comparison(width, comparison, [left, right]);
            for &[a, b, _] in samples.iter().filter(|it| comparison.holds(width, it[0], it[1])) {
                let holds =
                    given.is_some_and(|it| it[0].allows(width, a) && it[1].allows(width, b));
                assert!(holds, "{a} {comparison:?} {b} at {width:?}: {given:?}");
            }
            narrowed[width as usize] += u32::from(given.is_some_and(|it| it != [*left, *right]));
        }
    });
    assert!(narrowed.iter().all(|&count| count > 1000), "{narrowed:?}");
}

#[test]
fn a_result_keeps_the_operands_that_give_it_and_often_narrows_their_facts() {
    use Primitive::*;
    let mut narrowed = [[0; Primitive::ALL.len()]; 4];
    each_sample(|random, width, [left, right, third], samples| {
        for primitive in primitives(samples) {
            let zero = Facts::exactly(width, 0);
            let facts = [left, if primitive == IsZero { &zero } else { right }, third];
            let passing = &samples[..random.usize(1..4)];
            let result =
                describe(random, width, passing.iter().map(|&it| primitive.apply(width, it)));
            let given = given_result(width, primitive, facts, &result);
            for words in passing {
                let allows =
                    |it: [Facts; 3]| (0..primitive.arity()).all(|n| it[n].allows(width, words[n]));
                assert!(
                    given.is_some_and(allows),
                    "{primitive:?} of {words:?} at {width:?}: {given:?}"
                );
            }
            narrowed[width as usize][primitive as usize] +=
                u32::from(given != Some(facts.map(|it| *it)));
        }
    });
    for primitive in [Add, Sub, And, Or, Xor, Shl, Shr, Sar, Less, LessU, IsZero, Select] {
        let counts = narrowed.map(|counts| counts[primitive as usize]);
        assert!(counts.iter().all(|&count| count > 30), "{primitive:?}: {counts:?}");
    }
}
