//! The examples that look at a picture.

use crate::{Example, root};
use fastrand::Rng;
use serde_json::json;
use std::{array, fs};

/// The elements of one of the `.npy` files of `examples/digits`.
fn elements<const BYTES: usize>(name: &str, element: fn([u8; BYTES]) -> i32) -> Vec<i32> {
    let file = fs::read(root().join(format!("examples/digits/{name}.npy"))).unwrap();
    let header_bytes = 10 + usize::from(u16::from_le_bytes([file[8], file[9]]));
    file[header_bytes..].as_chunks().0.iter().copied().map(element).collect()
}

fn layer(number: u32, inputs: &[i32]) -> Vec<i32> {
    let weights = elements(&format!("w{number}"), |byte| i8::from_le_bytes(byte).into());
    let biases = elements(&format!("b{number}"), i32::from_le_bytes);
    assert_eq!(weights.len(), biases.len() * inputs.len());
    let dot = |row: &[i32]| row.iter().zip(inputs).map(|(weight, x)| weight * x).sum::<i32>();
    weights.chunks(inputs.len()).zip(biases).map(|(row, bias)| bias + dot(row)).collect()
}

#[test]
fn digits_gives_the_scores_of_plain_rust_and_reads_its_images() {
    let example = Example::build("digits/digits", 1_450_000);
    let mut clamped = 0;
    let mut classify = |image: Vec<i32>| {
        let shifted: Vec<i32> = layer(1, &image).into_iter().map(|sum| sum >> 11).collect();
        clamped += shifted.iter().filter(|&&activation| activation > 255).count();
        let scores = layer(2, &shifted.iter().map(|it| *it.clamp(&0, &255)).collect::<Vec<_>>());
        let digit = scores.iter().position(|score| Some(score) == scores.iter().max()).unwrap();
        example.assert_gives(json!({"image": image}), json!({"digit": digit, "scores": scores}));
        digit
    };
    for digit in 0..10 {
        assert_eq!(classify(elements(&format!("images/{digit}"), |[byte]| byte.into())), digit);
    }
    // The images that drive the first neuron to each end of its range, and two blank ones.
    let weights = elements("w1", |byte| i8::from_le_bytes(byte).into());
    let inks: [fn(&i32) -> bool; 4] = [|&it| it > 0, |&it| it < 0, |_| true, |_| false];
    for is_inked in inks {
        classify(weights[..784].iter().map(|weight| 255 * i32::from(is_inked(weight))).collect());
    }
    assert!(clamped > 0);
}

#[test]
fn convolution_agrees_with_smoothed_differences() {
    let example = Example::build("convolution", 159_000);
    let mut random = Rng::with_seed(14);
    for most in [0, 1, 20, 60, 255] {
        let image = [[0; 8]; 8].map(|row| row.map(|_| random.i32(0..=most)));
        // Sobel's kernel is a difference one way, smoothed by 1, 2, 1 the other way.
        let smoothed = |at: &dyn Fn(usize) -> i32| (at(0) + 2 * at(1) + at(2)).abs();
        let edges: [[i32; 6]; 6] = array::from_fn(|y| {
            array::from_fn(|x| {
                let across = smoothed(&|i| image[y + i][x + 2] - image[y + i][x]);
                (across + smoothed(&|j| image[y + 2][x + j] - image[y][x + j])).min(255)
            })
        });
        example.assert_gives(json!({"image": image}), json!({"edges": edges}));
    }
}
