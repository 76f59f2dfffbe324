//! Programs whose cost is in their sums and products.

use std::ops::RangeInclusive;

use fastrand::Rng;
use serde_json::json;

use crate::network::{self, Layer};
use crate::{Sizes, assert_as_expected, assert_size_and_outputs, program, written};

const RELU: &str = "
              JMPN negative
              JMP done
    negative: LOAD #0
    done:";

/// Scales a sum down, and clamps it to 0 to 127.
const CLAMP: &str = "
              JMPN negative
              SHR #7
              SUB #127
              JMPN within
              LOAD #0
    within:   ADD #127
              JMP done
    negative: LOAD #0
    done:";

const ARGMAX: &str = "
    .output digit
    .data best
              LOAD scores[0]
              STORE best
    compare:  LOAD best
              SUB scores[neuron + 1]
              JMPN better
              JMP compared
    better:   LOAD scores[neuron + 1]
              STORE best
              LOAD neuron
              ADD #1
              STORE digit
    compared: next neuron, 9, compare";

/// Weights of a few bits, as a network has that was trained to be garbled.
const SMALL: RangeInclusive<i32> = -2..=2;
const BYTES: RangeInclusive<i32> = -128..=127;

#[track_caller]
fn assert_size_of_784_128_128_10(weights: RangeInclusive<i32>, image_type: &str) {
    let mut random = Rng::with_seed(5);
    let layers = Layer::stack(&[784, 128, 128, 10], weights, &mut random);
    let source = network::source(&layers, 255, RELU, "");
    let source = written(".s", &source.replace("image[784]", &format!("image[784]{image_type}")));
    let image = Vec::from_iter((0..784).map(|_| random.i32(0..256)));
    let relu = |sums: Vec<i32>| Vec::from_iter(sums.into_iter().map(|sum| sum.max(0)));
    let scores = layers[2].sums(&relu(layers[1].sums(&relu(layers[0].sums(&image)))));
    let (input, outputs) = (json!({"image": image}), json!({"scores": scores}));
    assert_size_and_outputs(source.path(), input, outputs);
}

#[test]
fn a_784_128_128_10_network_on_masked_words() {
    assert_size_of_784_128_128_10(SMALL, "");
}

#[test]
fn a_784_128_128_10_network_on_bytes() {
    assert_size_of_784_128_128_10(SMALL, ": u8");
}

#[test]
fn a_784_128_128_10_network_with_weights_of_8_bits() {
    assert_size_of_784_128_128_10(BYTES, ": u8");
}

#[test]
fn a_network_of_two_million_weights_is_within_the_default_limits() {
    let layers = Layer::stack(&[784, 1024, 1024, 10], BYTES, &mut Rng::with_seed(7));
    let source = written(".s", &network::source(&layers, 255, RELU, ""));
    assert_as_expected(Sizes::of(source.path(), &[]).object);
}

#[test]
fn a_64_32_10_network_with_a_clamp_and_an_argmax() {
    let mut random = Rng::with_seed(6);
    let layers = Layer::stack(&[64, 32, 10], BYTES, &mut random);
    let source = written(".s", &network::source(&layers, 31, CLAMP, ARGMAX));
    let image = Vec::from_iter((0..64).map(|_| random.i32(0..32)));
    let hidden = Vec::from_iter(layers[0].sums(&image).iter().map(|sum| (sum >> 7).clamp(0, 127)));
    assert!(hidden.contains(&0) && hidden.contains(&127));
    let scores = layers[1].sums(&hidden);
    let digit = scores.iter().position(|score| Some(score) == scores.iter().max());
    let outputs = json!({"scores": scores, "digit": digit});
    assert_size_and_outputs(source.path(), json!({"image": image}), outputs);
}

#[test]
fn a_thousand_dependent_multiply_adds() {
    let (first, a, b) = (12_345_i32, 1_664_525, 1_013_904_223);
    let x = (0..1000).fold(first, |x, _| x.wrapping_mul(a).wrapping_add(b));
    let input = json!({"first": first, "a": a, "b": b});
    assert_size_and_outputs(&program("multiply_adds"), input, json!({"x": x}));
}
