//! One operator while it is translated: its operands, checked, and its errors.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::file::{Model, Operator, Quantization, Table, Tensor};
use super::fixed_point::Multiplier;
use super::loops::Array;
use super::writer::Writer;
use super::{Result, damaged};
use crate::import::{Blame, ImportError};

pub const QUANTIZE_IT: &str = "convert it with full integer quantization: `optimizations`, a \
    `representative_dataset`, and `target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]`";

/// Sets of types that an operand may have.
pub const INT8: &[&str] = &["INT8"];
pub const BYTES: &[&str] = &["INT8", "UINT8"];
pub const INDICES: &[&str] = &["INT32", "INT64"];
pub const INTEGERS: &[&str] = &["INT8", "UINT8", "INT32", "INT64"];

pub struct Layer<'a, 'w> {
    model: &'a Model<'a>,
    pub operator: &'a Operator<'a>,
    pub options: Table<'a>,
    pub writer: &'w mut Writer,
}

impl<'a, 'w> Layer<'a, 'w> {
    pub fn enter(model: &'a Model, operator: &'a Operator, writer: &'w mut Writer) -> Self {
        let layer = Layer { model, operator, options: operator.options, writer };
        let title = layer.title();
        layer.writer.text.enter_part(&title);
        layer
    }

    pub fn title(&self) -> String {
        format!("layer {} ({})", self.operator.number, self.operator.name)
    }

    /// A name for something of this layer's own.
    pub fn name(&self, stem: &str) -> String {
        format!("{stem}{}", self.operator.number)
    }

    pub fn refusal(&self, cause: impl Display, remedy: &str) -> ImportError {
        ImportError::new(Blame::File, format!("{} {cause}", self.title())).help(remedy)
    }

    /// What every converter sees to, such as `shapes that fit each other`.
    pub fn require(&self, holds: bool, what: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.lacks(what)) }
    }

    fn lacks(&self, what: &str) -> ImportError {
        damaged(format_args!("{} needs {what}", self.title()))
    }

    /// The converter writes 1 for every open length, even one that is a multiple of the batch size.
    pub fn require_fit(&self, holds: bool) -> Result<()> {
        let is_open = |&index: &i32| self.model.tensor(index).is_ok_and(|tensor| tensor.is_open);
        if !holds && self.operator.outputs.iter().any(is_open) {
            let remedy = "fix each length of the inputs, as by `keras.Input(shape, batch_size=1)`";
            return Err(self.refusal("has a shape that the converter left open", remedy));
        }
        self.require(holds, "tensors whose shapes and types fit each other")
    }

    pub fn has_input(&self, position: usize) -> bool {
        self.operator.inputs.get(position).is_some_and(|&index| index != -1)
    }

    pub fn input(&self, position: usize, kinds: &[&str]) -> Result<Tensor<'a>> {
        self.require(self.has_input(position), "more inputs")?;
        self.tensor(self.operator.inputs[position], kinds)
    }

    pub fn output(&self, kinds: &[&str]) -> Result<Tensor<'a>> {
        self.require(self.operator.outputs.len() == 1, "one output")?;
        self.tensor(self.operator.outputs[0], kinds)
    }

    fn tensor(&self, index: i32, kinds: &[&str]) -> Result<Tensor<'a>> {
        let tensor = self.model.tensor(index)?;
        if kinds.contains(&tensor.kind) {
            return Ok(tensor);
        }
        let cause = format!("is not supported on {}, which {tensor} is", tensor.kind);
        Err(self.refusal(cause, QUANTIZE_IT))
    }

    /// An input that must be a constant, with its elements.
    pub fn constant(&self, position: usize, kinds: &[&str]) -> Result<(Tensor<'a>, Vec<i64>)> {
        let tensor = self.input(position, kinds)?;
        if !tensor.is_constant() {
            let remedy = "give the model's inputs fixed shapes, and its layers fixed weights";
            return Err(self.refusal(format_args!("needs {tensor} to be a constant"), remedy));
        }
        let values = tensor.values()?;
        Ok((tensor, values))
    }

    /// The array that this layer fills.
    pub fn define(&mut self, output: &Tensor) -> Result<Array> {
        let ty = output.ty().ok_or_else(|| self.lacks("an output of integers"))?;
        self.writer.define(output, ty)
    }

    /// The lengths of a tensor that must have N dimensions.
    pub fn shape<const N: usize>(&self, tensor: &Tensor) -> Result<[i64; N]> {
        tensor.shape[..].try_into().map_err(|_| self.lacks(&format!("{N} dimensions in {tensor}")))
    }

    /// An axis that may be counted from the end.
    pub fn axis(&self, axis: i64, tensor: &Tensor) -> Result<usize> {
        let rank = tensor.shape.len() as i64;
        self.require((-rank..rank).contains(&axis), "axes that its tensors have")?;
        Ok(axis.rem_euclid(rank) as usize)
    }

    /// For an operator that moves bytes and does not rescale them. The margin is TFLite Micro's.
    pub fn require_same_scale(&self, input: &Tensor, output: &Tensor) -> Result<()> {
        let (one, other) = (input.quantization()?, output.quantization()?);
        if one.zero_point == other.zero_point && (one.scale - other.scale).abs() <= 1e-6 {
            return Ok(());
        }
        let cause = format_args!("cannot rescale {input} to {output}, nor can TFLite Micro");
        Err(self.refusal(cause, QUANTIZE_IT))
    }

    pub fn multiplier(&self, real: f64) -> Result<Multiplier> {
        Multiplier::new(real).ok_or_else(|| {
            let remedy = "convert it with a `representative_dataset` that is like the real inputs";
            self.refusal(format_args!("rescales by {real:e}, which is out of range"), remedy)
        })
    }

    /// The bytes that the fused activation in this field of the options lets through.
    pub fn activation(&self, field: usize, output: Quantization) -> Result<RangeInclusive<i64>> {
        let (least, most) = match self.options.scalar::<i8>(field)? {
            0 => (f32::NEG_INFINITY, f32::INFINITY),
            1 => (0.0, f32::INFINITY),
            2 => (-1.0, 1.0),
            3 => (0.0, 6.0),
            code @ (4 | 5) => {
                let name = if code == 4 { "TANH" } else { "SIGN_BIT" };
                let cause = format_args!("has the fused activation {name}, which is not supported");
                return Err(self.refusal(cause, "make the activation a layer of its own"));
            }
            _ => return Err(self.lacks("a known activation")),
        };
        Ok(output.byte(least)..=output.byte(most))
    }
}
