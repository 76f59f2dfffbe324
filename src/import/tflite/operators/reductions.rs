//! Operators that make one value of all those along some axes.

use super::staircase::Rescaling;
use crate::import::tflite::Result;
use crate::import::tflite::file::Tensor;
use crate::import::tflite::layer::{BYTES, INDICES, INT8, Layer};
use crate::import::tflite::loops::{Counter, Index, indices, lap, lines, looped};

/// Lines that leave in `r` what `operation` makes of `start` and of `r` after each lap of `term`.
pub fn fold(counters: &[Counter], start: i64, operation: &str, term: Vec<String>) -> Vec<String> {
    let cell = if operation == "ADD" { "sum" } else { "best" };
    let lap = [term, lines!["{operation} {cell}", "STORE {cell}"]].concat();
    [lines!["LOAD #{start}", "STORE {cell}"], looped(counters, lap), lines!["LOAD {cell}"]].concat()
}

/// `MEAN` and `SUM`.
pub fn total(layer: &mut Layer, is_mean: bool) -> Result<()> {
    let reduction = Reduction::of(layer, INT8, INT8)?;
    let (input, output) = (reduction.input.quantization()?, reduction.output.quantization()?);
    let count = reduction.count();
    let multiplier = layer.multiplier(f64::from(input.scale) / f64::from(output.scale))?;
    let multiplier = if is_mean { multiplier.divided(count) } else { multiplier };
    let rescaling = Rescaling::single(multiplier, output.zero_point, -128..=127);
    let rescale = rescaling.lines(layer, &Index::default(), &[255 * count])?;
    let value = &reduction.value;
    let sum = fold(&reduction.along, -input.zero_point * count, "ADD", lines!["LOAD {value}"]);
    reduction.write(layer, [sum, rescale].concat())
}

/// `REDUCE_MAX` and `REDUCE_MIN`.
pub fn extreme(layer: &mut Layer, operation: &str) -> Result<()> {
    let reduction = Reduction::of(layer, INT8, INT8)?;
    layer.require_same_scale(&reduction.input, &reduction.output)?;
    let (start, value) = (if operation == "MAX" { -128 } else { 127 }, &reduction.value);
    reduction.write(layer, fold(&reduction.along, start, operation, lines!["LOAD {value}"]))
}

/// `ARG_MAX` and `ARG_MIN`. Each byte carries its place in the bits below it, so that no branch is
/// needed. For a maximum those bits are inverted, since the first of equals wins.
pub fn place_of_extreme(layer: &mut Layer, operation: &str) -> Result<()> {
    let reduction = Reduction::of(layer, BYTES, INDICES)?;
    layer.require(reduction.along.len() == 1, "one axis")?;
    let bits = (reduction.count() as u64).next_power_of_two().ilog2();
    let (mask, place, value) = ((1 << bits) - 1, lap(&reduction.along), &reduction.value);
    let (least, most) = reduction.input.byte_range().into_inner();
    let (start, flip) = match operation {
        "MAX" => (least << bits, mask),
        _ => (most << bits | mask, 0),
    };
    let key = lines!["LOAD {value}", "SHL #{bits}", "OR #{place} ^ {flip}"];
    let best = fold(&reduction.along, start, operation, key);
    reduction.write(layer, [best, lines!["AND #{mask}", "XOR #{flip}"]].concat())
}

struct Reduction<'a> {
    input: Tensor<'a>,
    output: Tensor<'a>,
    /// The axes that remain, and those that go.
    kept: Vec<Counter>,
    along: Vec<Counter>,
    value: String,
}

impl<'a> Reduction<'a> {
    fn of(layer: &mut Layer<'a, '_>, inputs: &[&str], outputs: &[&str]) -> Result<Self> {
        let (input, output) = (layer.input(0, inputs)?, layer.output(outputs)?);
        let counters = Counter::over(&input.shape);
        let mut goes = vec![false; counters.len()];
        for axis in layer.constant(1, INDICES)?.1 {
            goes[layer.axis(axis, &input)?] = true;
        }
        let [kept, along] = [false, true].map(|wanted| {
            let axes = counters.iter().zip(&goes).filter(|&(_, &goes)| goes == wanted);
            axes.map(|(counter, _)| counter.clone()).collect()
        });
        let value = layer.writer.array(&input)?.at(&indices(&counters));
        let reduction = Reduction { input, output, kept, along, value };
        layer
            .require_fit(reduction.input.count() == reduction.output.count() * reduction.count())?;
        Ok(reduction)
    }

    /// How many values make one.
    fn count(&self) -> i64 {
        self.along.iter().map(|counter| counter.length).product()
    }

    /// `body` leaves an element of the output in `r`.
    fn write(&self, layer: &mut Layer, mut body: Vec<String>) -> Result<()> {
        body.push(format!("STORE {}", layer.define(&self.output)?.flat().at(&[lap(&self.kept)])));
        layer.writer.write(&looped(&self.kept, body));
        Ok(())
    }
}
