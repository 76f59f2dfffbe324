//! Layers of weighted sums: `FULLY_CONNECTED`, `CONV_2D` and `DEPTHWISE_CONV_2D`.

use super::moves::padded;
use super::staircase::Rescaling;
use super::window::{Slide, slides};
use crate::import::tflite::Result;
use crate::import::tflite::file::Tensor;
use crate::import::tflite::layer::{INT8, Layer};
use crate::import::tflite::loops::{Array, Counter, Index, lap, lines, looped};
use crate::import::tflite::writer::Start;

/// The tensors of such a layer.
struct Neurons<'a> {
    input: Tensor<'a>,
    filter: Tensor<'a>,
    weights: Vec<i64>,
    output: Tensor<'a>,
}

/// The loops of such a layer, and what differs between the three.
struct Nest {
    /// Over the output, in its order: first its places, and then its channels.
    places: Vec<Counter>,
    channels: Vec<Counter>,
    /// Over the terms of one sum, whose factors are these operands.
    terms: Vec<Counter>,
    value: String,
    weight: String,
    /// How many weights in a row belong to one channel.
    run: usize,
    activation_field: usize,
}

pub fn dense(layer: &mut Layer) -> Result<()> {
    let neurons = Neurons::of(layer)?;
    let [units, depth] = layer.shape(&neurons.filter)?;
    let batches = neurons.output.count() / units;
    layer.require_fit(neurons.output.shape.last() == Some(&units))?;
    layer.require_fit(neurons.input.count() == batches * depth)?;
    layer.require(layer.options.scalar::<i8>(1)? == 0, "weights that are not shuffled")?;

    let [n, c, k] = counters(["n", "c", "k"], [batches, units, depth]);
    let input = layer.writer.array(&neurons.input)?.reshaped(&[batches, depth]);
    let nest = Nest {
        value: input.at(&[n.index(), k.index()]),
        weight: layer.writer.array(&neurons.filter)?.at(&[c.index(), k.index()]),
        places: vec![n],
        channels: vec![c],
        terms: vec![k],
        run: depth as usize,
        activation_field: 0,
    };
    neurons.write(layer, nest)
}

/// Each group of the output's channels sees its own part of the input's.
pub fn convolution(layer: &mut Layer) -> Result<()> {
    let neurons = Neurons::of(layer)?;
    let [channels, height, width, depth] = layer.shape(&neurons.filter)?;
    let image = neurons.image(layer, [height, width], 4)?;
    let groups = image.array.shape[3] / depth;
    layer.require_fit(groups * depth == image.array.shape[3] && channels % groups == 0)?;

    let [g, c, k] = counters(["g", "c", "k"], [groups, channels / groups, depth]);
    let ([ky, kx], channels) = (image.taps.clone(), vec![g.clone(), c]);
    let filter = layer.writer.array(&neurons.filter)?;
    let nest = Nest {
        value: image.at(g.index() * depth + k.index()),
        weight: filter.at(&[lap(&channels), ky.index(), kx.index(), k.index()]),
        places: image.places.into(),
        channels,
        terms: vec![ky, kx, k],
        run: (height * width * depth) as usize,
        activation_field: 3,
    };
    neurons.write(layer, nest)
}

pub fn depthwise(layer: &mut Layer) -> Result<()> {
    let neurons = Neurons::of(layer)?;
    let [one, height, width, channels] = layer.shape(&neurons.filter)?;
    let image = neurons.image(layer, [height, width], 5)?;
    let groups = image.array.shape[3];
    layer.require_fit(one == 1 && channels % groups == 0)?;

    let [g, c] = counters(["g", "c"], [groups, channels / groups]);
    let ([ky, kx], channels) = (image.taps.clone(), vec![g.clone(), c]);
    let filter = layer.writer.array(&neurons.filter)?;
    let nest = Nest {
        value: image.at(g.index()),
        weight: filter.at(&[Index::default(), ky.index(), kx.index(), lap(&channels)]),
        places: image.places.into(),
        channels,
        terms: vec![ky, kx],
        run: 1,
        activation_field: 4,
    };
    neurons.write(layer, nest)
}

fn counters<const N: usize>(names: [&str; N], lengths: [i64; N]) -> [Counter; N] {
    std::array::from_fn(|at| Counter::new(names[at], lengths[at]))
}

/// The input of a convolution, padded with its zero point.
struct Image {
    array: Array,
    slides: [Slide; 2],
    places: [Counter; 3],
    taps: [Counter; 2],
}

impl Image {
    fn at(&self, channel: Index) -> String {
        let along = |axis: usize| {
            let Slide { stride, dilation, .. } = self.slides[axis];
            self.places[1 + axis].index() * stride + self.taps[axis].index() * dilation
        };
        self.array.at(&[self.places[0].index(), along(0), along(1), channel])
    }
}

impl<'a> Neurons<'a> {
    fn of(layer: &Layer<'a, '_>) -> Result<Neurons<'a>> {
        let (input, (filter, weights)) = (layer.input(0, INT8)?, layer.constant(1, INT8)?);
        Ok(Neurons { input, filter, weights, output: layer.output(INT8)? })
    }

    /// The options have the dilation across in `field`, and the one down in the next.
    fn image(&self, layer: &mut Layer, taps: [i64; 2], field: usize) -> Result<Image> {
        let shapes = [layer.shape(&self.input)?, layer.shape(&self.output)?];
        let dilations =
            [layer.options.scalar_or(field + 1, 1)?, layer.options.scalar_or(field, 1)?];
        let slides = slides(layer, shapes, taps, dilations)?;
        let [down, across] = slides.map(|slide| [slide.before, slide.padding - slide.before]);
        let zero_point = self.input.quantization()?.zero_point;
        Ok(Image {
            array: padded(layer, &self.input, &[[0, 0], down, across, [0, 0]], zero_point)?,
            places: counters(["n", "y", "x"], [shapes[0][0], slides[0].output, slides[1].output]),
            taps: counters(["ky", "kx"], taps),
            slides,
        })
    }

    fn write(&self, layer: &mut Layer, nest: Nest) -> Result<()> {
        let count: i64 = nest.channels.iter().map(|counter| counter.length).product();
        layer.require_fit(self.output.shape.last() == Some(&count))?;
        let mut starts = match layer.has_input(2) {
            true => layer.constant(2, &["INT32"])?.1,
            false => vec![0; count as usize],
        };
        layer.require_fit(starts.len() == count as usize)?;

        // The input's zero point moves into the bias, which leaves plain sums of products.
        let zero_point = self.input.quantization()?.zero_point;
        let mut spreads = vec![0; starts.len()];
        for (weights, channel) in self.weights.chunks(nest.run).zip((0..starts.len()).cycle()) {
            starts[channel] -= zero_point * weights.iter().sum::<i64>();
            spreads[channel] += 128 * weights.iter().map(|weight| weight.abs()).sum::<i64>();
        }
        let reach =
            Vec::from_iter(starts.iter().zip(spreads).map(|(it, spread)| it.abs() + spread));

        let channel = lap(&nest.channels);
        let rescale = self.rescaling(layer, count, &nest)?.lines(layer, &channel, &reach)?;
        let bias = layer.name("bias");
        layer.writer.declare(&bias, &[count], None, Start::Values(&starts))?;
        let neurons = [nest.places, nest.channels].concat();
        let output = layer.define(&self.output)?.flat().at(&[lap(&neurons)]);
        let (value, weight) = (nest.value, nest.weight);
        let neuron = [
            lines!["LOAD {bias}[{channel}]", "STORE sum"],
            looped(&nest.terms, lines!["LOAD {value}", "MUL {weight}", "ADD sum", "STORE sum"]),
            lines!["LOAD sum"],
            rescale,
            lines!["STORE {output}"],
        ];
        layer.writer.write(&looped(&neurons, neuron.concat()));
        Ok(())
    }

    fn rescaling(&self, layer: &Layer, channels: i64, nest: &Nest) -> Result<Rescaling> {
        let (input, output) = (self.input.quantization()?, self.output.quantization()?);
        let scales = self.filter.weight_scales(channels)?;
        let multiplier = |&scale: &f32| {
            layer.multiplier(f64::from(input.scale) * f64::from(scale) / f64::from(output.scale))
        };
        Ok(Rescaling {
            multipliers: scales.iter().map(multiplier).collect::<Result<_>>()?,
            zero_point: output.zero_point,
            bytes: layer.activation(nest.activation_field, output)?,
        })
    }
}
