//! The programs that are measured, each with an input and the outputs that Rust computes for it.

use std::hint::black_box;

use vram::Program;

use crate::Result;

pub struct Case {
    pub name: String,
    pub source: String,
    pub input: Vec<i64>,
    pub outputs: Vec<i64>,
}

impl Case {
    pub fn program(&self) -> Result<Program> {
        Ok(Program::from_source(&self.source)?)
    }
}

/// The largest neighbours among the Fibonacci numbers of 31 bits, which take Euclid 44 laps. The
/// other order adds a lap that only swaps them, and makes Miden's proof a seventh larger.
pub const WORST_GCD: [i32; 2] = [1_836_311_903, 1_134_903_170];
pub const MULTIPLY_ADD: [i32; 2] = [1_664_525, 1_013_904_223];

pub fn native_gcd(input: [i32; 2]) -> i32 {
    let [mut a, mut b] = black_box(input);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

pub fn native_multiply_adds(count: u32) -> i32 {
    let [a, b] = black_box(MULTIPLY_ADD);
    (0..black_box(count)).fold(a, |x, _| x.wrapping_mul(a).wrapping_add(b))
}

pub fn gcd(input: [i32; 2]) -> Case {
    Case {
        name: "gcd".to_owned(),
        source: include_str!("../../examples/gcd.s").to_owned(),
        input: input.map(i64::from).to_vec(),
        outputs: vec![native_gcd(input).into()],
    }
}

/// `count` steps of `x = x * a + b`.
pub fn multiply_adds(count: u32) -> Case {
    let source = format!(
        ".input a, b
         .output x
         .data left = {count}
               LOAD a
               STORE x
         step: LOAD x
               MUL a
               ADD b
               STORE x
               LOAD left
               SUB #1
               STORE left
               JMPZ done
               JMP step
         done: HALT"
    );
    Case {
        name: format!("{count} multiply-adds"),
        source,
        input: MULTIPLY_ADD.map(i64::from).to_vec(),
        outputs: vec![native_multiply_adds(count).into()],
    }
}

/// The worst case: every word sinks to the bottom.
pub fn sort() -> Case {
    Case {
        name: "sort".to_owned(),
        source: include_str!("../../examples/sort.s").to_owned(),
        input: (0..16).rev().collect(),
        outputs: (0..16).collect(),
    }
}

/// The longest run that the example's budget is meant for.
pub fn collatz() -> Case {
    let start = 871;
    let next = |&n: &i64| (n != 1).then_some(if n % 2 == 0 { n / 2 } else { 3 * n + 1 });
    Case {
        name: "Collatz".to_owned(),
        source: include_str!("../../examples/collatz.s").to_owned(),
        input: vec![start],
        outputs: vec![std::iter::successors(Some(start), next).count() as i64 - 1],
    }
}

pub const DIGITS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/digits");

/// The digit classifier on a 7, and the number of its weights. Its source needs its files beside it.
pub fn digits() -> Result<(Case, u64)> {
    const PIXELS: usize = 784;
    const HIDDEN: usize = 128;
    const SHIFT: u32 = 11;
    let read = |name: &str| std::fs::read(format!("{DIGITS}/{name}"));
    // The elements are the last bytes of a NumPy file.
    let elements = |name, bytes: usize| read(name).map(|file| file[file.len() - bytes..].to_vec());
    let layer = |weights, biases, inputs: &[i64], neurons: usize| -> Result<Vec<i64>> {
        let (weights, biases) =
            (elements(weights, neurons * inputs.len())?, elements(biases, 4 * neurons)?);
        let neuron = |(weights, &bias): (&[u8], _)| {
            let terms = weights.iter().zip(inputs).map(|(&weight, x)| i64::from(weight as i8) * x);
            terms.sum::<i64>() + i64::from(i32::from_le_bytes(bias))
        };
        Ok(weights.chunks(inputs.len()).zip(biases.as_chunks().0).map(neuron).collect())
    };
    let input = Vec::from_iter(elements("images/7.npy", PIXELS)?.into_iter().map(i64::from));
    let sums = layer("w1.npy", "b1.npy", &input, HIDDEN)?;
    let hidden = Vec::from_iter(sums.iter().map(|sum| (sum >> SHIFT).clamp(0, 255)));
    let outputs = [vec![7], layer("w2.npy", "b2.npy", &hidden, 10)?].concat();
    let (name, source) = ("Digits".to_owned(), String::from_utf8(read("digits.s")?)?);
    Ok((Case { name, source, input, outputs }, (HIDDEN * (PIXELS + 10)) as u64))
}
