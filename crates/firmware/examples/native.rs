//! The jobs done on the device itself, to compare with. It needs the MPS2's large memory.

#![no_std]
#![no_main]

use core::hint::black_box;

use vram_firmware::meter::measure;
use vram_firmware::serial::{self, Outcome};

/// Where the host loads a network: the size of the rest in 4 bytes, and then each [`Layer`].
const NETWORK: usize = 0x2100_0000;
const MOST_NEURONS: usize = 1024;

/// Dense. Each but the last shifts its sums right, and clamps them to bytes.
#[derive(Clone, Copy)]
struct Layer {
    shift: i32,
    biases: &'static [i32],
    /// A row for each output.
    rows: &'static [i8],
    /// The same weights, with a row for each input.
    columns: &'static [i8],
}

#[cortex_m_rt::entry]
fn main() -> ! {
    vram_firmware::start();
    let mut buffer = [0; MOST_NEURONS];
    loop {
        let (letter, input) = serial::command(&mut buffer);
        let mut outputs = [0; 1 + MOST_NEURONS];
        let (count, cost) = match letter {
            b'g' => {
                let [a, b] = bytemuck::pod_read_unaligned(input);
                measure(|| {
                    outputs[0] = gcd(black_box(a), black_box(b));
                    1
                })
            }
            b'p' => measure(|| classify(input, &mut outputs, multiply_all)),
            _ => measure(|| classify(input, &mut outputs, skip_zeros)),
        };
        outputs[..count].iter().for_each(|&output| serial::send(&i64::from(output).to_le_bytes()));
        serial::finish(Outcome::Done, cost);
    }
}

fn gcd(mut a: i32, mut b: i32) -> i32 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Starts `outputs` with the place of the first highest score and then the scores. Returns how many
/// that makes.
fn classify(image: &[u8], outputs: &mut [i32], weigh: impl Fn(Layer, &[u8], &mut [i32])) -> usize {
    let (mut neurons, mut count) = ([0; MOST_NEURONS], image.len());
    neurons[..count].copy_from_slice(image);
    for layer in layers() {
        let sums = &mut outputs[1..][..layer.biases.len()];
        weigh(layer, &neurons[..count], sums);
        for (neuron, sum) in neurons.iter_mut().zip(&*sums) {
            *neuron = (sum >> layer.shift).clamp(0, 255) as u8;
        }
        count = sums.len();
    }
    outputs[0] = (0..count).rev().max_by_key(|&place| outputs[1 + place]).unwrap_or(0) as i32;
    1 + count
}

fn multiply_all(layer: Layer, inputs: &[u8], sums: &mut [i32]) {
    for ((sum, row), bias) in sums.iter_mut().zip(layer.rows.chunks(inputs.len())).zip(layer.biases)
    {
        let products = row.iter().zip(inputs).map(|(&w, &x)| i32::from(w) * i32::from(x));
        *sum = bias + products.sum::<i32>();
    }
}

fn skip_zeros(layer: Layer, inputs: &[u8], sums: &mut [i32]) {
    sums.copy_from_slice(layer.biases);
    for (&x, column) in inputs.iter().zip(layer.columns.chunks(sums.len())).filter(|it| *it.0 != 0)
    {
        for (sum, &w) in sums.iter_mut().zip(column) {
            *sum += i32::from(w) * i32::from(x);
        }
    }
}

/// Each is its inputs, its outputs and its shift in 4 bytes each, and then its three arrays, padded
/// to whole words.
fn layers() -> impl Iterator<Item = Layer> {
    // SAFETY: the board has this memory, and only the host writes to it, before the start.
    let mut words = unsafe {
        let start = NETWORK as *const i32;
        core::slice::from_raw_parts(start.add(1), start.read() as usize / 4)
    };
    core::iter::from_fn(move || {
        let &[inputs, outputs, shift] = words.split_off(..3)? else { return None };
        let (biases, count) = (words.split_off(..outputs as usize)?, (inputs * outputs) as usize);
        let mut weights =
            || bytemuck::cast_slice(words.split_off(..count.div_ceil(4))?).get(..count);
        Some(Layer { shift, biases, rows: weights()?, columns: weights()? })
    })
}
