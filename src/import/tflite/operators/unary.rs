//! Functions of one byte. Each is worked out for all 256, and becomes a table.

use super::staircase::Rescaling;
use crate::import::tflite::Result;
use crate::import::tflite::file::Quantization;
use crate::import::tflite::fixed_point::{self, rounding_shift};
use crate::import::tflite::layer::{BYTES, INT8, Layer};
use crate::import::tflite::loops::{Counter, lines, looped};
use crate::import::tflite::writer::Start;

pub fn quantize(layer: &mut Layer) -> Result<()> {
    let (input, output) = quantizations(layer, BYTES)?;
    let multiplier = layer.multiplier(f64::from(input.scale) / f64::from(output.scale))?;
    tabulate(layer, |x| multiplier.apply(x - input.zero_point) + output.zero_point)
}

/// Clamps to the real numbers from `least` to `most`.
pub fn relu(layer: &mut Layer, least: f32, most: f32) -> Result<()> {
    let (input, output) = quantizations(layer, INT8)?;
    let multiplier = layer.multiplier(f64::from(input.scale) / f64::from(output.scale))?;
    let bytes = output.byte(least)..=output.byte(most);
    let rescaling = Rescaling::single(multiplier, output.zero_point, bytes);
    tabulate(layer, |x| rescaling.apply(0, x - input.zero_point))
}

/// TFLite Micro does not rescale here, whatever the output's scale is.
pub fn relu6(layer: &mut Layer) -> Result<()> {
    let (input, _) = quantizations(layer, INT8)?;
    tabulate(layer, |x| x.clamp(input.zero_point, input.byte(6.0)))
}

pub fn leaky_relu(layer: &mut Layer) -> Result<()> {
    let (input, output) = quantizations(layer, INT8)?;
    let alpha: f32 = layer.options.scalar(0)?;
    let above = layer.multiplier(f64::from(input.scale) / f64::from(output.scale))?;
    let slope = f64::from(input.scale) * f64::from(alpha.abs());
    let below = layer.multiplier(slope / f64::from(output.scale))?;
    tabulate(layer, |x| match x - input.zero_point {
        x @ 0.. => output.zero_point + above.apply(x),
        x if alpha < 0.0 => output.zero_point - below.apply(x),
        x => output.zero_point + below.apply(x),
    })
}

pub fn logistic(layer: &mut Layer) -> Result<()> {
    sigmoid(layer, |x| rounding_shift(fixed_point::logistic(x), 23) - 128)
}

pub fn tanh(layer: &mut Layer) -> Result<()> {
    sigmoid(layer, |x| rounding_shift(fixed_point::tanh(x), 24))
}

/// `function` takes Q4. The format fixes the output's scale.
fn sigmoid(layer: &mut Layer, function: fn(i64) -> i64) -> Result<()> {
    let (input, _) = quantizations(layer, INT8)?;
    // From here on the radius is 0, so a greater factor changes nothing.
    let factor = (f64::from(input.scale) * f64::from(1 << 27)).min(f64::from(1 << 30));
    let multiplier = layer.multiplier(factor)?;
    tabulate(layer, |x| match x - input.zero_point {
        x if x <= -multiplier.radius(4) => -128,
        x if x >= multiplier.radius(4) => 127,
        x => function(multiplier.apply(x)),
    })
}

fn quantizations(layer: &Layer, kinds: &[&str]) -> Result<(Quantization, Quantization)> {
    Ok((layer.input(0, kinds)?.quantization()?, layer.output(kinds)?.quantization()?))
}

/// What `function` gives is clamped to the output's type.
fn tabulate(layer: &mut Layer, function: impl Fn(i64) -> i64) -> Result<()> {
    let (input, output) = (layer.input(0, BYTES)?, layer.output(BYTES)?);
    layer.require_fit(input.count() == output.count())?;
    let ((least, most), first) = (output.byte_range().into_inner(), *input.byte_range().start());
    let table = Vec::from_iter(input.byte_range().map(|x| function(x).clamp(least, most)));

    let i = Counter::new("i", input.count());
    let x = layer.writer.array(&input)?.flat().at(&[i.index()]);
    let mut body = if table.iter().copied().eq(least..=most) {
        // Between `uint8` and `int8` it is most often just this.
        vec![format!("LOAD {x}"), format!("ADD #{}", least - first)]
    } else {
        let (name, offset) = (layer.name("table"), -first);
        layer.writer.declare(&name, &[256], output.ty(), Start::Values(&table))?;
        lines!["LOAD {name}[{x} + {offset}]"]
    };
    body.push(format!("STORE {}", layer.define(&output)?.flat().at(&[i.index()])));
    layer.writer.write(&looped(&[i], body));
    Ok(())
}
