//! Rescaling a sum, rounding it twice and clamping it is a rising staircase: a `RANK` of its steps.

use std::ops::RangeInclusive;

use crate::import::tflite::Result;
use crate::import::tflite::fixed_point::Multiplier;
use crate::import::tflite::layer::Layer;
use crate::import::tflite::loops::{Index, lines};
use crate::import::tflite::writer::Start;
use crate::machine::Width;

/// From a sum to the byte of an output.
pub struct Rescaling {
    /// One for all channels, or one for each.
    pub multipliers: Vec<Multiplier>,
    pub zero_point: i64,
    pub bytes: RangeInclusive<i64>,
}

impl Rescaling {
    pub fn single(multiplier: Multiplier, zero_point: i64, bytes: RangeInclusive<i64>) -> Self {
        Rescaling { multipliers: vec![multiplier], zero_point, bytes }
    }

    pub fn apply(&self, channel: usize, sum: i64) -> i64 {
        let level = self.multipliers[channel % self.multipliers.len()].apply(sum);
        (level + self.zero_point).clamp(*self.bytes.start(), *self.bytes.end())
    }

    /// Lines that turn a sum in `r` into its byte. `reach` bounds the size of each channel's sums.
    pub fn lines(&self, layer: &mut Layer, channel: &Index, reach: &[i64]) -> Result<Vec<String>> {
        let mut multipliers = self.multipliers.clone();
        let wraps = (reach.iter().zip(multipliers.iter().cycle()))
            .any(|(reach, multiplier)| *reach >= i64::from(i32::MAX) >> multiplier.left);
        if multipliers.iter().all(|multiplier| *multiplier == multipliers[0]) {
            multipliers.truncate(1);
        }
        let channel = if multipliers.len() == 1 { &Index::default() } else { channel };

        let mut lines = Vec::new();
        if wraps {
            lines = wrapping(layer, &multipliers, channel)?;
            multipliers.iter_mut().for_each(|it| *it = it.without_left_shift());
        }
        let stairs =
            Stairs::declare(layer, "steps", multipliers.len(), &self.bytes, |row, byte| {
                multipliers[row].step(byte - self.zero_point)
            })?;
        lines.extend(stairs.lines(channel));
        Ok(lines)
    }
}

/// TFLite's sums wrap at 32 bits. That shows in a layer that was always 0 while it was calibrated, and
/// so has a tiny scale.
fn wrapping(layer: &mut Layer, multipliers: &[Multiplier], channel: &Index) -> Result<Vec<String>> {
    layer.writer.require_width(Width::W64, &layer.title())?;
    let (factors, wrapped) = (layer.name("factors"), layer.name("wrapped"));
    let values = Vec::from_iter(multipliers.iter().map(|multiplier| 1 << multiplier.left));
    layer.writer.declare(&factors, &[values.len() as i64], None, Start::Values(&values))?;
    Ok(lines![
        ".data {wrapped}: i32",
        "MUL {factors}[{channel}]",
        "STORE {wrapped}",
        "LOAD {wrapped}",
    ])
}

/// Lists of steps, one for each channel.
#[derive(Clone)]
pub struct Stairs {
    /// None if there is only one byte, and so no step.
    name: Option<String>,
    least: i64,
}

impl Stairs {
    /// `step(row, byte)` is the least sum that gives that byte or more.
    pub fn declare(
        layer: &mut Layer,
        stem: &str,
        rows: usize,
        bytes: &RangeInclusive<i64>,
        step: impl Fn(usize, i64) -> i64,
    ) -> Result<Stairs> {
        let (least, most) = (*bytes.start(), *bytes.end());
        if least == most {
            return Ok(Stairs { name: None, least });
        }
        let (name, shape) = (layer.name(stem), [rows as i64, most - least]);
        layer.writer.require_room(&shape)?;
        let places = (0..rows).flat_map(|row| (least + 1..=most).map(move |byte| (row, byte)));
        // No sum reaches the greatest word, so that serves for a step that is beyond it.
        let greatest = (layer.writer.width.mask() >> 1) as i64;
        let steps = Vec::from_iter(places.map(|(row, byte)| step(row, byte).min(greatest)));
        layer.writer.declare(&name, &shape, None, Start::Values(&steps))?;
        Ok(Stairs { name: Some(name), least })
    }

    /// Lines that turn a sum in `r` into its byte.
    pub fn lines(&self, row: &Index) -> Vec<String> {
        match (&self.name, self.least) {
            (Some(name), least) => lines!["RANK {name}[{row}]", "ADD #{least}"],
            (None, least) => lines!["LOAD #{least}"],
        }
    }
}
