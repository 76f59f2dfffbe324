//! Operators on two tensors, element by element, with broadcasting.

use super::staircase::Rescaling;
use crate::import::tflite::Result;
use crate::import::tflite::file::{Quantization, Tensor};
use crate::import::tflite::layer::{INT8, Layer};
use crate::import::tflite::loops::{Counter, Index, indices, lines, looped};
use crate::import::tflite::writer::Start;
use crate::machine::Type;

pub fn multiply(layer: &mut Layer) -> Result<()> {
    let pair = Pair::of(layer)?;
    let [a, b, output] = pair.quantizations()?;
    let factor = f64::from(a.scale) * f64::from(b.scale) / f64::from(output.scale);
    let bytes = layer.activation(0, output)?;
    let rescaling = Rescaling::single(layer.multiplier(factor)?, output.zero_point, bytes);
    let (a_zero, b_zero) = (a.zero_point, b.zero_point);
    if pair.has_constant() {
        return pair.tabulate(layer, |a, b| rescaling.apply(0, (a - a_zero) * (b - b_zero)));
    }
    let [a, b] = pair.operands(layer)?;
    let product =
        lines!["LOAD {a}", "SUB #{a_zero}", "STORE sum", "LOAD {b}", "SUB #{b_zero}", "MUL sum"];
    let rescale = rescaling.lines(layer, &Index::default(), &[255 * 255])?;
    pair.write(layer, [product, rescale].concat())
}

pub fn prelu(layer: &mut Layer) -> Result<()> {
    let pair = Pair::of(layer)?;
    layer.constant(1, INT8)?;
    let [input, slope, output] = pair.quantizations()?;
    let (input_scale, output_scale) = (f64::from(input.scale), f64::from(output.scale));
    let above = layer.multiplier(input_scale / output_scale)?;
    let below = layer.multiplier(input_scale * f64::from(slope.scale) / output_scale)?;
    pair.tabulate(layer, |x, alpha| {
        let x = x - input.zero_point;
        let level =
            if x >= 0 { above.apply(x) } else { below.apply(x * (alpha - slope.zero_point)) };
        (level + output.zero_point).clamp(-128, 127)
    })
}

/// `MAXIMUM` and `MINIMUM`, which compare the bytes as they are.
pub fn extreme(layer: &mut Layer, operation: &str) -> Result<()> {
    let pair = Pair::of(layer)?;
    let [a, b] = pair.operands(layer)?;
    pair.write(layer, lines!["LOAD {a}", "{operation} {b}"])
}

pub struct Pair<'a> {
    inputs: [Tensor<'a>; 2],
    output: Tensor<'a>,
    counters: Vec<Counter>,
}

impl<'a> Pair<'a> {
    pub fn of(layer: &Layer<'a, '_>) -> Result<Pair<'a>> {
        let (inputs, output) =
            ([layer.input(0, INT8)?, layer.input(1, INT8)?], layer.output(INT8)?);
        for input in &inputs {
            let mut lengths = input.shape.iter().rev().zip(output.shape.iter().rev());
            let spreads = lengths.all(|(ours, theirs)| *ours == 1 || ours == theirs);
            layer.require_fit(spreads && input.shape.len() <= output.shape.len())?;
        }
        Ok(Pair { counters: Counter::over(&output.shape), inputs, output })
    }

    /// Those of the inputs, and of the output.
    pub fn quantizations(&self) -> Result<[Quantization; 3]> {
        let [a, b] = &self.inputs;
        Ok([a.quantization()?, b.quantization()?, self.output.quantization()?])
    }

    pub fn operands(&self, layer: &mut Layer) -> Result<[String; 2]> {
        Ok([self.operand(layer, 0)?, self.operand(layer, 1)?])
    }

    fn operand(&self, layer: &mut Layer, side: usize) -> Result<String> {
        Ok(layer.writer.array(&self.inputs[side])?.at(&indices(&self.counters)))
    }

    pub fn has_constant(&self) -> bool {
        self.inputs.iter().any(Tensor::is_constant)
    }

    /// With one side constant, each of its values has a table over the other side.
    pub fn tabulate(&self, layer: &mut Layer, function: impl Fn(i64, i64) -> i64) -> Result<()> {
        let fixed = usize::from(self.inputs[1].is_constant());
        let values = self.inputs[fixed].values()?;
        let mut distinct = values.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let entry = |value, x| if fixed == 1 { function(x, value) } else { function(value, x) };
        let entries = distinct.iter().flat_map(|&value| (-128..128).map(move |x| entry(value, x)));
        let (name, shape) = (layer.name("tables"), [distinct.len() as i64, 256]);
        let entries = Vec::from_iter(entries);
        layer.writer.declare(&name, &shape, self.output.ty(), Start::Values(&entries))?;

        let row = |value: &i64| distinct.partition_point(|other| other < value) as i64;
        let (rows, shape) = (Vec::from_iter(values.iter().map(row)), &self.inputs[fixed].shape);
        let (rows_name, ty) = (layer.name("rows"), Some(Type::unsigned(8)));
        let rows = layer.writer.flat(rows_name, shape, ty, Start::Values(&rows))?;
        let (row, x) = (rows.at(&indices(&self.counters)), self.operand(layer, 1 - fixed)?);
        self.write(layer, lines!["LOAD {name}[{row}][{x} + 128]"])
    }

    /// `body` leaves an element of the output in `r`.
    pub fn write(&self, layer: &mut Layer, mut body: Vec<String>) -> Result<()> {
        body.push(format!("STORE {}", layer.define(&self.output)?.at(&indices(&self.counters))));
        layer.writer.write(&looped(&self.counters, body));
        Ok(())
    }
}
