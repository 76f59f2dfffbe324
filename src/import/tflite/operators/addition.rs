//! `ADD` and `SUB`.
//!
//! TFLite rescales each side to 28 bits, adds them, and rescales the sum. Nearly always there are small
//! whole weights p and q for which the result is a staircase of `p * a + q * b`, which costs no more
//! than a neuron. They are tried on all 65,536 pairs of bytes.

use std::ops::RangeInclusive;

use super::binary::Pair;
use super::staircase::{Rescaling, Stairs};
use crate::import::tflite::Result;
use crate::import::tflite::file::Quantization;
use crate::import::tflite::layer::Layer;
use crate::import::tflite::loops::{Index, lines};
use crate::import::tflite::writer::Start;
use crate::machine::Type;

/// The bits that each side is shifted up by, before it is rescaled.
const HEADROOM: u32 = 20;

/// With `p + q` above 2 to this power, two tables are as cheap.
const WEIGHT_BITS: u32 = 14;

/// `sign` is that of the second input.
pub fn add(layer: &mut Layer, sign: i64) -> Result<()> {
    let pair = Pair::of(layer)?;
    let [a, b, output] = pair.quantizations()?;
    let unit = 2.0 * f64::from(a.scale.max(b.scale));
    let side = |input: Quantization, sign: i64| -> Result<Vec<i64>> {
        let multiplier = layer.multiplier(f64::from(input.scale) / unit)?;
        let term = |x: i64| sign * multiplier.apply((x - input.zero_point) << HEADROOM);
        Ok((-128..128).map(term).collect())
    };
    let sides = [side(a, 1)?, side(b, sign)?];
    let factor = unit / (f64::from(1 << HEADROOM) * f64::from(output.scale));
    let bytes = layer.activation(0, output)?;
    let rescaling = Rescaling::single(layer.multiplier(factor)?, output.zero_point, bytes.clone());
    let exact = |a: i64, b: i64| {
        rescaling.apply(0, sides[0][(a + 128) as usize] + sides[1][(b + 128) as usize])
    };
    if pair.has_constant() {
        return pair.tabulate(layer, exact);
    }

    let [x, y] = pair.operands(layer)?;
    let results = Vec::from_iter(pairs().map(|(a, b)| exact(a, b)));
    let found = weights(a.scale.into(), b.scale.into())
        .into_iter()
        .find_map(|(p, q)| Some((p, sign * q, gaps(p, sign * q, &results)?)));
    let body = if let Some((p, q, gaps)) = found {
        // Even steps are the cheapest, so each goes as near to its place on a line as its gap allows.
        let per_byte = (p + q.abs()) as f64 * f64::from(output.scale)
            / (f64::from(a.scale) + f64::from(b.scale));
        let origin = (p * a.zero_point + q * b.zero_point) as f64;
        let stairs = Stairs::declare(layer, "steps", 1, &bytes, |_, byte| {
            let even = (origin + ((byte - output.zero_point) as f64 - 0.5) * per_byte).ceil();
            let gap = &gaps[(byte + 128) as usize];
            (even as i64).clamp(*gap.start(), *gap.end())
        })?;
        let sum = lines!["LOAD {x}", "MUL #{p}", "STORE sum", "LOAD {y}", "MUL #{q}", "ADD sum"];
        [sum, stairs.lines(&Index::default())].concat()
    } else {
        let (name, ty) = (layer.name("sides"), Some(Type::integer(32, true)));
        layer.writer.declare(&name, &[2, 256], ty, Start::Values(&sides.concat()))?;
        let sum = lines!["LOAD {name}[0][{x} + 128]", "ADD {name}[1][{y} + 128]"];
        [sum, rescaling.lines(layer, &Index::default(), &[255 << HEADROOM])?].concat()
    };
    pair.write(layer, body)
}

fn pairs() -> impl Iterator<Item = (i64, i64)> {
    (-128..128).flat_map(|a| (-128..128).map(move |b| (a, b)))
}

/// For each size of `p + q` in bits, the fractions `p / q` that are nearest to `a / b` on either side.
fn weights(a: f64, b: f64) -> Vec<(i64, i64)> {
    let (mut below, mut above, mut found) = ((0, 1), (1, 0), Vec::new());
    for bits in 1..=WEIGHT_BITS {
        loop {
            let (p, q): (i64, i64) = (below.0 + above.0, below.1 + above.1);
            if p + q > 1 << bits {
                break;
            }
            *if p as f64 * b <= q as f64 * a { &mut below } else { &mut above } = (p, q);
        }
        for candidate in [below, above] {
            if !found.contains(&candidate) {
                found.push(candidate);
            }
        }
    }
    found
}

/// Where the step up to each byte may lie, if `results` rise with `p * a + q * b`: above the sum of
/// every pair that gives less, and not above that of any other.
fn gaps(p: i64, q: i64, results: &[i64]) -> Option<Vec<RangeInclusive<i64>>> {
    let (mut lows, mut highs) = ([i64::from(i32::MIN); 257], [i64::from(i32::MAX); 257]);
    for ((a, b), result) in pairs().zip(results) {
        let (sum, level) = (p * a + q * b, (result + 128) as usize);
        highs[level] = highs[level].min(sum);
        lows[level + 1] = lows[level + 1].max(sum + 1);
    }
    for level in 0..256 {
        lows[level + 1] = lows[level + 1].max(lows[level]);
        highs[255 - level] = highs[255 - level].min(highs[256 - level]);
    }
    lows.into_iter().zip(highs).map(|(low, high)| (low <= high).then_some(low..=high)).collect()
}
