//! The examples that work on arrays.

use crate::Example;
use fastrand::Rng;
use serde_json::json;
use std::array;

#[test]
fn sort_agrees_with_the_standard_library() {
    let example = Example::build("sort", 431_000);
    let mut random = Rng::with_seed(4);
    let ordered = [[7; 16], array::from_fn(|at| at as i32), array::from_fn(|at| -(at as i32))];
    let shuffled = [2, 10, 1000, i32::MAX].map(|most| [0; 16].map(|_| random.i32(-most..most)));
    for v in ordered.into_iter().chain(shuffled) {
        let mut s = v;
        s.sort();
        example.assert_gives(json!({"v": v}), json!({"s": s}));
    }
}

#[test]
fn heapsort_agrees_with_the_standard_library() {
    let example = Example::build("heapsort", 600_000);
    let mut random = Rng::with_seed(10);
    let ordered = [[7; 16], array::from_fn(|at| at as i16), array::from_fn(|at| -(at as i16))];
    let shuffled = [2, 10, 1000, i16::MAX].map(|most| [0; 16].map(|_| random.i16(-most..most)));
    let extreme = [0; 16].map(|_| if random.bool() { i16::MIN } else { i16::MAX });
    for v in ordered.into_iter().chain(shuffled).chain([extreme]) {
        let mut s = v;
        s.sort();
        example.assert_gives(json!({"v": v}), json!({"s": s}));
    }
}

#[test]
fn histogram_agrees_with_counting_each_bin() {
    let example = Example::build("histogram", 89_700);
    let mut random = Rng::with_seed(11);
    for range in [0..=0, 255..=255, 31..=32, 100..=170, 0..=255] {
        let bytes = [0; 32].map(|_| random.usize(range.clone()));
        let counts: [usize; 8] = array::from_fn(|bin| {
            bytes.iter().filter(|byte| (32 * bin..32 * bin + 32).contains(byte)).count()
        });
        example.assert_gives(json!({"bytes": bytes}), json!({"counts": counts}));
    }
}

#[test]
fn search_agrees_with_a_scan_of_the_primes() {
    let example = Example::build("search", 56_400);
    let is_prime = |&n: &i32| (2..=n.isqrt()).all(|divisor| n % divisor != 0);
    let primes: Vec<_> = (2..).filter(is_prime).take(4096).collect();
    let mut random = Rng::with_seed(5);
    let present = [0, 1, 2047, 2048, 4095, random.usize(..4096), random.usize(..4096)];
    let absent = [i32::MIN, -1, 0, 4, 7917, primes[4095] + 1, i32::MAX];
    for key in present.map(|at| primes[at]).into_iter().chain(absent) {
        let position = primes.iter().position(|&prime| prime == key).map_or(-1, |at| at as i32);
        example.assert_gives(json!({"key": key}), json!({"position": position}));
    }
}

#[test]
fn fir_agrees_with_floating_point() {
    let example = Example::build("fir", 110_000);
    // Each is a small multiple of 1/32, so these sums are exact.
    let taps = [-0.03125, 0.0625, 0.28125, 0.375, 0.28125, 0.0625, -0.03125];
    let mut random = Rng::with_seed(6);
    let noise = [(); 4].map(|_| [0; 16].map(|_| random.i16(..)));
    for x in [[i16::MIN; 16], [i16::MAX; 16]].into_iter().chain(noise) {
        let y: [i32; 16] = array::from_fn(|n| {
            let terms =
                x[..=n].iter().rev().zip(taps).map(|(&sample, tap)| f64::from(sample) * tap);
            terms.sum::<f64>().trunc() as i32
        });
        example.assert_gives(json!({"x": x}), json!({"y": y}));
    }
}

#[test]
fn matrix_multiplies_rows_by_columns() {
    let example = Example::build("matrix", 343_000);
    let mut random = Rng::with_seed(7);
    for most in [2, 100, 10_000, i32::MAX] {
        let [a, b] = [(); 2].map(|_| [0; 16].map(|_| random.i32(-most..most)));
        let c: [i32; 16] = array::from_fn(|at| {
            let products = (0..4).map(|k| a[at / 4 * 4 + k].wrapping_mul(b[k * 4 + at % 4]));
            products.fold(0, i32::wrapping_add)
        });
        example.assert_gives(json!({"a": a, "b": b}), json!({"c": c}));
    }
}
