//! The examples from number theory.

use crate::Example;
use fastrand::Rng;
use serde_json::json;

#[test]
fn gcd_is_the_largest_common_divisor() {
    let example = Example::build("gcd", 946_000);
    let mut random = Rng::with_seed(1);
    for (a, b) in (0..8).map(|_| (6 * random.u32(1..5000), 4 * random.u32(1..5000))) {
        let g = (1..=a).rev().find(|divisor| a % divisor == 0 && b % divisor == 0);
        example.assert_gives(json!({"a": a, "b": b}), json!({"g": g}));
    }
    // Neighbouring Fibonacci numbers, the smaller first, take the most laps.
    for (a, b, g) in [(0, 0, 0), (0, 7, 7), (7, 0, 7), (1_134_903_170, 1_836_311_903, 1)] {
        example.assert_gives(json!({"a": a, "b": b}), json!({"g": g}));
    }
}

#[test]
fn prime_agrees_with_trying_every_divisor() {
    let example = Example::build("prime", 863_000);
    for n in
        [i32::MIN, -7, 0, 1, 2, 3, 4, 9, 25, 91, 97, 7919, 313 * 313, 313 * 317, 99_991, 100_000]
    {
        let prime = n > 1 && (2..n).all(|divisor| n % divisor != 0);
        example.assert_gives(json!({"n": n}), json!({"prime": u8::from(prime)}));
    }
    example.assert_ends(json!({"n": i32::MAX}), json!({"status": "out-of-budget"}));
}

#[test]
fn isqrt_agrees_with_the_standard_library() {
    let example = Example::build("isqrt", 39_900);
    let mut random = Rng::with_seed(2);
    let edges = [0, 1, 2, 3, 4, 99, 100, 46_340 * 46_340 - 1, 46_340 * 46_340, i32::MAX];
    for n in edges.into_iter().chain((0..8).map(|_| random.i32(0..))) {
        example.assert_gives(json!({"n": n}), json!({"root": n.isqrt()}));
    }
}

#[test]
fn modexp_agrees_with_repeated_multiplication() {
    let example = Example::build("modexp", 6_340_000);
    let mut random = Rng::with_seed(3);
    let large =
        (0..5).map(|_| (random.u64(..1 << 31), random.u64(..100_000), random.u64(1..1 << 31)));
    for (base, exponent, modulus) in large.chain([(0, 0, 7), (5, 0, 1), (0, 5, 7)]) {
        let power = (0..exponent).fold(1 % modulus, |power, _| power * base % modulus);
        let input = json!({"base": base, "exponent": exponent, "modulus": modulus});
        example.assert_gives(input, json!({"power": power}));
    }
    // Fermat's little theorem, for the prime 2^31 - 1.
    let input = json!({"base": 123_456_789, "exponent": i32::MAX - 1, "modulus": i32::MAX});
    example.assert_gives(input, json!({"power": 1}));
    let input = json!({"base": 2, "exponent": 2, "modulus": 0});
    example.assert_ends(input, json!({"status": "division-by-zero"}));
}

#[test]
fn collatz_counts_the_steps() {
    let example = Example::build("collatz", 524_000);
    let steps = |n: u32| {
        let next = |&x: &u32| (x != 1).then_some(if x % 2 == 0 { x / 2 } else { 3 * x + 1 });
        std::iter::successors(Some(n), next).count() - 1
    };
    let longest = (1..=1000).max_by_key(|&n| steps(n)).unwrap();
    for n in [1, 2, 3, 6, 27, 97, 703, 1000, longest] {
        example.assert_gives(json!({"n": n}), json!({"steps": steps(n)}));
    }
    example.assert_ends(json!({"n": 0}), json!({"status": "out-of-budget"}));
}
