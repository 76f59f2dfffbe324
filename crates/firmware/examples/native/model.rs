//! A convolutional network in int8, with TFLite's roundings. `host/model.py` lays its layers out.

use core::ops::Range;

use crate::fixed_point::{Multiplier, exp, one_over_one_plus, rounding_shift};

const MOST_ACTIVATIONS: usize = 8000;
const MOST_CHANNELS: usize = 64;

const CONVOLUTION: i32 = 0;
const DEPTHWISE: i32 = 1;
const AVERAGE: i32 = 2;

/// A dense layer is a convolution of one pixel. Each pair is a height and a width.
struct Layer {
    input: [usize; 2],
    output: [usize; 2],
    taps: [usize; 2],
    padding: [usize; 2],
    stride: usize,
    depth: usize,
    input_zero: i32,
    output_zero: i32,
    /// The bias, the multiplier and the right shift of each channel.
    channels: &'static [[i32; 3]],
    weights: &'static [i8],
}

/// Starts `outputs` with the scores, and returns how many there are.
pub fn run(mut words: &'static [i32], input: &[i8], outputs: &mut [i32]) -> usize {
    let [mut from, mut to] = [&mut [0; MOST_ACTIVATIONS], &mut [0; MOST_ACTIVATIONS]];
    let mut count = input.len();
    from[..count].copy_from_slice(input);
    loop {
        let mut take = |count: usize| words.split_off(..count).expect("a whole layer");
        let kind = take(1)[0];
        match kind {
            CONVOLUTION | DEPTHWISE => {
                let (sizes, zeros) = (take(12), take(2));
                let size = |at: usize| sizes[at] as usize;
                let layer = Layer {
                    input: [size(0), size(1)],
                    output: [size(2), size(3)],
                    taps: [size(4), size(5)],
                    padding: [size(6), size(7)],
                    stride: size(8),
                    depth: size(9),
                    input_zero: zeros[0],
                    output_zero: zeros[1],
                    channels: take(3 * size(10)).as_chunks().0,
                    weights: bytemuck::cast_slice(take(size(11))),
                };
                count = layer.convolve(&from[..count], to, kind == DEPTHWISE);
            }
            AVERAGE => count = average(&from[..count], &mut to[..take(1)[0] as usize]),
            _ => return softmax(&from[..count], f32::from_bits(take(1)[0] as u32), outputs),
        }
        (from, to) = (to, from);
    }
}

impl Layer {
    fn convolve(&self, input: &[i8], output: &mut [i8], is_depthwise: bool) -> usize {
        let (channels, depth) = (self.channels.len(), self.depth);
        let count = self.output[0] * self.output[1] * channels;
        let product = |(&x, &w): (&i8, &i8)| (i32::from(x) - self.input_zero) * i32::from(w);
        for (place, pixel) in output[..count].chunks_mut(channels).enumerate() {
            let (top, rows) = self.inside(0, place / self.output[1]);
            let (left, columns) = self.inside(1, place % self.output[1]);
            let mut sums = [0; MOST_CHANNELS];
            for (y, row) in (top..).zip(rows) {
                let values = &input[(y * self.input[1] + left) * depth..][..columns.len() * depth];
                let first = (row * self.taps[1] + columns.start) * depth;
                if is_depthwise {
                    for (values, weights) in
                        values.chunks(depth).zip(self.weights[first..].chunks(depth))
                    {
                        let products = values.iter().zip(weights).map(product);
                        sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
                    }
                } else {
                    let filters = self.weights.chunks(self.taps[0] * self.taps[1] * depth);
                    for (sum, filter) in sums[..channels].iter_mut().zip(filters) {
                        *sum += values.iter().zip(&filter[first..]).map(product).sum::<i32>();
                    }
                }
            }
            for ((byte, sum), &[bias, multiplier, shift]) in
                pixel.iter_mut().zip(sums).zip(self.channels)
            {
                let high =
                    ((i64::from(sum + bias) * i64::from(multiplier) + (1 << 30)) >> 31) as i32;
                let level = (high + (1 << (shift - 1)) - i32::from(high < 0)) >> shift;
                *byte = (level + self.output_zero).clamp(-128, 127) as i8;
            }
        }
        count
    }

    /// Along one axis: where a window starts in the input, and which of its taps are inside it.
    fn inside(&self, axis: usize, place: usize) -> (usize, Range<usize>) {
        let (origin, padding) = (place * self.stride, self.padding[axis]);
        let end = self.taps[axis].min(self.input[axis] + padding - origin);
        (origin.saturating_sub(padding), padding.saturating_sub(origin)..end)
    }
}

/// Over the whole image.
fn average(input: &[i8], output: &mut [i8]) -> usize {
    let (channels, count) = (output.len(), (input.len() / output.len()) as i32);
    for (channel, mean) in output.iter_mut().enumerate() {
        let sum: i32 = input[channel..].iter().step_by(channels).map(|&x| i32::from(x)).sum();
        *mean = ((sum + sum.signum() * (count / 2)) / count) as i8;
    }
    channels
}

fn softmax(input: &[i8], scale: f32, outputs: &mut [i32]) -> usize {
    let multiplier = Multiplier::new(f64::from(scale) * f64::from(1 << 26)).expect("a usual scale");
    let (most, outputs) =
        (input.iter().fold(i8::MIN, |a, &b| a.max(b)), &mut outputs[..input.len()]);
    for (power, &x) in outputs.iter_mut().zip(input) {
        let gap = i64::from(most) - i64::from(x);
        *power =
            if gap <= multiplier.radius(5) { exp(multiplier.apply(-gap), 5) as i32 } else { 0 };
    }
    let sum = outputs.iter().map(|&power| rounding_shift(power.into(), 12)).sum::<i64>() as u32;
    let inverse = one_over_one_plus(i64::from(sum << sum.leading_zeros()) - (1 << 31));
    for output in outputs {
        let share = (inverse * i64::from(*output) + (1 << 30)) >> 31;
        *output = rounding_shift(share, 35 - sum.leading_zeros()).min(255) as i32 - 128;
    }
    input.len()
}
