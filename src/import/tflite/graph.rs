//! What of a model is translated: its interface in integers, and the operators that the outputs need.

use rustc_hash::FxHashSet;

use super::file::{Model, Operator, Quantization, Tensor};
use super::layer::QUANTIZE_IT;
use super::{Result, damaged, operators};
use crate::import::{Blame, ImportError};
use crate::machine::Type;

pub struct Graph<'a> {
    pub inputs: Vec<Port<'a>>,
    pub outputs: Vec<Port<'a>>,
    pub operators: Vec<&'a Operator<'a>>,
}

/// An input or an output.
pub struct Port<'a> {
    /// `input`, or `input0`, `input1` and so on.
    pub name: String,
    pub tensor: Tensor<'a>,
    pub ty: Type,
    /// What its bytes stand for, where the model has floats.
    real: Option<Quantization>,
}

impl<'a> Graph<'a> {
    pub fn of(model: &'a Model<'a>) -> Result<Graph<'a>> {
        if model.outputs.is_empty() {
            return Err(damaged("it has no output"));
        }
        let mut operators = needed_operators(model);
        refuse_unsupported(&operators)?;

        let mut conversions = FxHashSet::default();
        let mut ports = |noun: &str, tensors: &[i32], conversion: Conversion| {
            let mut ports = Vec::new();
            for (position, &index) in tensors.iter().enumerate() {
                let name = match tensors.len() {
                    1 => noun.to_owned(),
                    _ => format!("{noun}{position}"),
                };
                let (mut tensor, mut real) = (model.tensor(index)?, None);
                if tensor.kind == "FLOAT32"
                    && let Some((number, inner)) = conversion(&operators, index)
                    && let inner @ Tensor { kind: "INT8" | "UINT8", .. } = model.tensor(inner)?
                {
                    conversions.insert(number);
                    real = Some(inner.quantization()?);
                    tensor = inner;
                }
                let Some(ty) = tensor.ty() else {
                    let message = format!("the model computes in {}, as in {tensor}", tensor.kind);
                    return Err(ImportError::new(Blame::File, message).help(QUANTIZE_IT));
                };
                ports.push(Port { name, tensor, ty, real });
            }
            Ok(ports)
        };
        let inputs = ports("input", &model.inputs, quantizer)?;
        let outputs = ports("output", &model.outputs, dequantizer)?;
        operators.retain(|operator| !conversions.contains(&operator.number));
        Ok(Graph { inputs, outputs, operators })
    }

    /// In the order of a call's arguments.
    pub fn ports(&self) -> impl Iterator<Item = &Port<'a>> {
        self.inputs.iter().chain(&self.outputs)
    }
}

impl Port<'_> {
    pub fn note(&self) -> Option<String> {
        let (Quantization { scale, zero_point }, name, ty) = (self.real?, &self.name, self.ty);
        Some(format!(
            "the model's {name} is float32, and is {ty} here, with scale {scale} and zero point \
             {zero_point}: q stands for scale * (q - zero point)"
        ))
    }
}

/// Finds the operator between a float at the edge and its bytes: its number, and the bytes' tensor.
type Conversion = fn(&[&Operator], i32) -> Option<(usize, i32)>;

fn quantizer(operators: &[&Operator], float: i32) -> Option<(usize, i32)> {
    let found = operators.iter().find(|it| it.name == "QUANTIZE" && it.inputs == [float])?;
    Some((found.number, *found.outputs.first()?))
}

fn dequantizer(operators: &[&Operator], float: i32) -> Option<(usize, i32)> {
    let found = operators.iter().find(|it| it.name == "DEQUANTIZE" && it.outputs == [float])?;
    Some((found.number, *found.inputs.first()?))
}

/// A `RESHAPE` takes its shape from its output, as in TFLite Micro. That drops the operators by which
/// a model with an open batch size works the shape out.
fn needed_operators<'a>(model: &'a Model<'a>) -> Vec<&'a Operator<'a>> {
    let mut needed: FxHashSet<i32> = model.outputs.iter().copied().collect();
    let mut operators = Vec::new();
    for operator in model.operators.iter().rev() {
        if operator.outputs.iter().any(|output| needed.contains(output)) {
            let read = if operator.name == "RESHAPE" { 1 } else { operator.inputs.len() };
            needed.extend(operator.inputs.iter().take(read));
            operators.push(operator);
        }
    }
    operators.reverse();
    operators
}

/// Names them all, so that one round of changes to the model is enough.
fn refuse_unsupported(operators: &[&Operator]) -> Result<()> {
    let mut names = Vec::from_iter(operators.iter().map(|operator| operator.name.as_str()));
    names.retain(|name| !operators::is_supported(name));
    names.sort_unstable();
    names.dedup();
    let message = match names[..] {
        [] => return Ok(()),
        [name] => format!("the operator {name} is not supported"),
        _ => format!("the operators {} are not supported", names.join(", ")),
    };
    Err(ImportError::new(Blame::File, message)
        .help("replace such a layer, or end the model before it and go on in assembly")
        .help(format!("these are supported: {}", operators::supported().join(", "))))
}
