//! Dense networks with random weights, as source text and as plain Rust.

use std::fmt::Write;
use std::ops::RangeInclusive;

use fastrand::Rng;

pub struct Layer {
    /// A row for each neuron.
    weights: Vec<Vec<i32>>,
    biases: Vec<i32>,
}

impl Layer {
    /// `sizes` counts the inputs, and then the neurons of each layer.
    pub fn stack(sizes: &[usize], weights: RangeInclusive<i32>, random: &mut Rng) -> Vec<Layer> {
        let mut row = |length| Vec::from_iter((0..length).map(|_| random.i32(weights.clone())));
        let layer = |pair: &[usize]| Layer {
            weights: (0..pair[1]).map(|_| row(pair[0])).collect(),
            biases: row(pair[1]),
        };
        sizes.windows(2).map(layer).collect()
    }

    pub fn sums(&self, inputs: &[i32]) -> Vec<i32> {
        let sum = |(row, &bias): (&Vec<i32>, &i32)| {
            let products = row.iter().zip(inputs).map(|(weight, &x)| weight.wrapping_mul(x));
            products.fold(bias, i32::wrapping_add)
        };
        self.weights.iter().zip(&self.biases).map(sum).collect()
    }

    /// Each neuron's sum goes through the instructions of `activation`, and into `to`.
    fn source(&self, from: &str, activation: &str, to: &str) -> String {
        let list = |values: &[i32]| Vec::from_iter(values.iter().map(i32::to_string)).join(", ");
        let (neurons, inputs) = (self.biases.len(), self.weights[0].len());
        let (weights, biases) = (list(&self.weights.concat()), list(&self.biases));
        format!(
            ".data {to}_weights[{neurons} * {inputs}] = {{{weights}}}
             .data {to}_biases[{neurons}] = {{{biases}}}
                          LOAD #0
                          STORE weight
             {to}_neuron: LOAD {to}_biases[neuron]
                          STORE total
             {to}_input:  LOAD {from}[input]
                          MUL {to}_weights[weight]
                          ADD total
                          STORE total
                          LOAD weight
                          ADD #1
                          STORE weight
                          next input, {inputs}, {to}_input
                          LOAD total
                          {activation}
                          STORE {to}[neuron]
                          next neuron, {neurons}, {to}_neuron
            "
        )
    }
}

/// A program from `image`, of which it keeps the bits of `mask`, to `scores`. `activation` is the
/// body of a macro, and follows each layer but the last. `ending` runs after that one.
pub fn source(layers: &[Layer], mask: i32, activation: &str, ending: &str) -> String {
    let (last, hidden) = layers.split_last().unwrap();
    let (pixels, scores) = (layers[0].weights[0].len(), last.biases.len());
    let mut text = include_str!("programs/loops.inc").to_owned();
    writeln!(
        text,
        ".input image[{pixels}]
         .output scores[{scores}]
         .data layer0[{pixels}], neuron, input, weight, total
         .macro activate
         {activation}
         .endm
         mask: LOAD image[input]
               AND #{mask}
               STORE layer0[input]
               next input, {pixels}, mask"
    )
    .unwrap();
    for (number, layer) in hidden.iter().enumerate() {
        let (from, to) = (format!("layer{number}"), format!("layer{}", number + 1));
        writeln!(text, ".data {to}[{}]", layer.biases.len()).unwrap();
        text += &layer.source(&from, "activate", &to);
    }
    text + &last.source(&format!("layer{}", hidden.len()), "", "scores") + ending + "\nHALT\n"
}
