//! The assembly for each operator. The numbers of the options' fields are those of the schema.

mod addition;
mod binary;
mod moves;
mod neurons;
mod pools;
mod reductions;
mod softmax;
mod staircase;
mod unary;
mod window;

use super::Result;
use super::layer::{Layer, QUANTIZE_IT};

type Translator = fn(&mut Layer) -> Result<()>;

const OPERATORS: &[(&str, Translator)] = &[
    ("ADD", |layer| addition::add(layer, 1)),
    ("ARG_MAX", |layer| reductions::place_of_extreme(layer, "MAX")),
    ("ARG_MIN", |layer| reductions::place_of_extreme(layer, "MIN")),
    ("AVERAGE_POOL_2D", pools::average),
    ("BATCH_TO_SPACE_ND", moves::batch_to_space),
    ("CONCATENATION", moves::concatenate),
    ("CONV_2D", neurons::convolution),
    ("DEPTHWISE_CONV_2D", neurons::depthwise),
    ("DEQUANTIZE", dequantize),
    ("EXPAND_DIMS", moves::reshape),
    ("FULLY_CONNECTED", neurons::dense),
    ("LEAKY_RELU", unary::leaky_relu),
    ("LOGISTIC", unary::logistic),
    ("MAXIMUM", |layer| binary::extreme(layer, "MAX")),
    ("MAX_POOL_2D", pools::maximum),
    ("MEAN", |layer| reductions::total(layer, true)),
    ("MINIMUM", |layer| binary::extreme(layer, "MIN")),
    ("MUL", binary::multiply),
    ("PAD", moves::pad),
    ("PADV2", moves::pad),
    ("PRELU", binary::prelu),
    ("QUANTIZE", unary::quantize),
    ("REDUCE_MAX", |layer| reductions::extreme(layer, "MAX")),
    ("REDUCE_MIN", |layer| reductions::extreme(layer, "MIN")),
    ("RELU", |layer| unary::relu(layer, 0.0, f32::INFINITY)),
    ("RELU6", unary::relu6),
    ("RELU_0_TO_1", |layer| unary::relu(layer, 0.0, 1.0)),
    ("RELU_N1_TO_1", |layer| unary::relu(layer, -1.0, 1.0)),
    ("RESHAPE", moves::reshape),
    ("SOFTMAX", softmax::softmax),
    ("SPACE_TO_BATCH_ND", moves::space_to_batch),
    ("SQUEEZE", moves::reshape),
    ("SUB", |layer| addition::add(layer, -1)),
    ("SUM", |layer| reductions::total(layer, false)),
    ("TANH", unary::tanh),
    ("TRANSPOSE", moves::transpose),
];

pub fn supported() -> Vec<&'static str> {
    OPERATORS.iter().map(|(name, _)| *name).collect()
}

pub fn is_supported(name: &str) -> bool {
    translator(name).is_some()
}

fn translator(wanted: &str) -> Option<Translator> {
    OPERATORS.iter().find(|(name, _)| *name == wanted).map(|(_, translator)| *translator)
}

pub fn translate(layer: &mut Layer) -> Result<()> {
    translator(&layer.operator.name).expect("a graph has only supported operators")(layer)
}

/// One that makes an output is no layer, so this one is inside the model.
fn dequantize(layer: &mut Layer) -> Result<()> {
    Err(layer.refusal("makes FLOAT32 inside the model, and not just at an output", QUANTIZE_IT))
}
