//! A network of dense layers.

pub const MOST_NEURONS: usize = 1024;

/// Each but the last shifts its sums right, and clamps them to bytes.
#[derive(Clone, Copy)]
pub struct Layer {
    shift: i32,
    biases: &'static [i32],
    /// A row for each output.
    rows: &'static [i8],
    /// The same weights, with a row for each input.
    columns: &'static [i8],
}

/// Starts `outputs` with the place of the first highest score and then the scores. Returns how many
/// that makes.
pub fn classify(
    network: &'static [i32],
    image: &[u8],
    outputs: &mut [i32],
    weigh: impl Fn(Layer, &[u8], &mut [i32]),
) -> usize {
    let (mut neurons, mut count) = ([0; MOST_NEURONS], image.len());
    neurons[..count].copy_from_slice(image);
    for layer in layers(network) {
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

pub fn multiply_all(layer: Layer, inputs: &[u8], sums: &mut [i32]) {
    for ((sum, row), bias) in sums.iter_mut().zip(layer.rows.chunks(inputs.len())).zip(layer.biases)
    {
        let products = row.iter().zip(inputs).map(|(&w, &x)| i32::from(w) * i32::from(x));
        *sum = bias + products.sum::<i32>();
    }
}

pub fn skip_zeros(layer: Layer, inputs: &[u8], sums: &mut [i32]) {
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
fn layers(mut words: &'static [i32]) -> impl Iterator<Item = Layer> {
    core::iter::from_fn(move || {
        let &[inputs, outputs, shift] = words.split_off(..3)? else { return None };
        let (biases, count) = (words.split_off(..outputs as usize)?, (inputs * outputs) as usize);
        let mut weights =
            || bytemuck::cast_slice(words.split_off(..count.div_ceil(4))?).get(..count);
        Some(Layer { shift, biases, rows: weights()?, columns: weights()? })
    })
}
