//! `SOFTMAX`: a table of exponentials, and for each row one reciprocal by Newton's method.

use super::reductions::fold;
use crate::import::tflite::Result;
use crate::import::tflite::fixed_point::{
    GUESS_CONSTANT, GUESS_SLOPE, NEWTON_ROUNDS, ONE, exp, rounding_shift,
};
use crate::import::tflite::layer::{INT8, Layer};
use crate::import::tflite::loops::{Counter, lines, looped};
use crate::import::tflite::writer::Start;
use crate::machine::{Type, Width};

pub fn softmax(layer: &mut Layer) -> Result<()> {
    let (input, output) = (layer.input(0, INT8)?, layer.output(INT8)?);
    layer.require_fit(input.shape == output.shape && !input.shape.is_empty())?;
    layer.writer.require_width(Width::W64, &layer.title())?;
    let depth = input.shape[input.shape.len() - 1];
    let shape = [input.count() / depth, depth];

    // For each gap below a row's greatest byte: its exponential in Q0, and as a term of the sum in Q12.
    let factor =
        f64::from(layer.options.scalar::<f32>(0)?) * f64::from(input.quantization()?.scale);
    let multiplier = layer.multiplier((factor * f64::from(1 << 26)).clamp(f64::MIN, ONE as f64))?;
    let power =
        |gap: i64| if gap <= multiplier.radius(5) { exp(multiplier.apply(-gap), 5) } else { 0 };
    let powers = Vec::from_iter((0..256).map(power));
    let terms = Vec::from_iter(powers.iter().map(|&power| rounding_shift(power, 12)));
    let [powers_name, terms_name, gaps] = ["powers", "terms", "gaps"].map(|stem| layer.name(stem));
    layer.writer.declare(&powers_name, &[256], None, Start::Values(&powers))?;
    layer.writer.declare(&terms_name, &[256], None, Start::Values(&terms))?;
    layer.writer.declare(&gaps, &[depth], Some(Type::unsigned(8)), Start::Zeros)?;

    let (n, c) = (Counter::new("n", shape[0]), [Counter::new("c", depth)]);
    let place = [n.index(), c[0].index()];
    let x = layer.writer.array(&input)?.reshaped(&shape).at(&place);
    let y = layer.define(&output)?.reshaped(&shape).at(&place);
    let gap = format!("{gaps}[{}]", c[0].index());
    let [shift, inverse] = ["shift", "inverse"].map(|stem| layer.name(stem));
    // The shift stops one bit short, and that bit rounds.
    let share = [
        lines!["LOAD {powers_name}[{gap}]"],
        product(&inverse),
        lines!["SHR {shift}", "MIN #510", "ADD #1", "SHR #1", "SUB #128", "STORE {y}"],
    ];
    let row = [
        fold(&c, -128, "MAX", lines!["LOAD {x}"]),
        fold(
            &c,
            0,
            "ADD",
            lines!["LOAD best", "SUB {x}", "STORE {gap}", "LOAD {terms_name}[{gap}]"],
        ),
        reciprocal(layer, &inverse, &shift),
        looped(&c, share.concat()),
    ];
    layer.writer.write(&looped(&[n], row.concat()));
    Ok(())
}

/// Multiplies `r` as fixed-point numbers are multiplied.
fn product(operand: &str) -> Vec<String> {
    lines!["MUL {operand}", "ADD #1 << 30", "SAR #31"]
}

/// Scales `sum`, which is in `r` too, to `half` in [1/2, 1). Leaves `1 / (2 half)` in `inverse`, in Q0,
/// and in `shift` what takes a product with that to 512ths.
fn reciprocal(layer: &Layer, inverse: &str, shift: &str) -> Vec<String> {
    let [zeros, half, guess, error] = ["zeros", "half", "guess", "error"].map(|it| layer.name(it));
    // The types keep the products narrow. The first guess is off by 1/17 at most, which is below 2^25.
    let start = lines![
        ".data {zeros}: u6, {shift}: u6, {half}: u31, {guess}: u31, {error}: i27, {inverse}: u31",
        "CLZ",
        "STORE {zeros}",
        "LOAD #66",
        "SUB {zeros}",
        "STORE {shift}",
        "LOAD sum",
        "SHL {zeros}",
        "SHR #33",
        "STORE {half}",
    ];
    let round = [
        lines!["LOAD {half}"],
        product(&guess),
        lines!["NEG", "ADD #1 << 29", "STORE {error}", "LOAD {error}"],
        product(&guess),
        lines!["SHL #2", "ADD {guess}", "STORE {guess}"],
    ];
    let steps = [
        start,
        product(&format!("#{GUESS_SLOPE}")),
        lines!["ADD #{GUESS_CONSTANT}", "STORE {guess}"],
        looped(&[Counter::new("round", NEWTON_ROUNDS as i64)], round.concat()),
        lines!["LOAD {guess}", "SHL #1", "MIN #{ONE}", "STORE {inverse}"],
    ];
    steps.concat()
}
