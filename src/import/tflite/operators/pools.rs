//! `AVERAGE_POOL_2D` and `MAX_POOL_2D`. Padding does not count, so the windows at an edge are smaller.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::RangeInclusive;

use super::reductions::fold;
use super::staircase::Stairs;
use super::window::{Slide, slides};
use crate::import::tflite::Result;
use crate::import::tflite::layer::{INT8, Layer};
use crate::import::tflite::loops::{Counter, Index, lines, looped};

pub fn average(layer: &mut Layer) -> Result<()> {
    let mut by_count = BTreeMap::new();
    pool(layer, |layer, bytes, taps, value| {
        let count: i64 = taps.iter().map(|tap| tap.length).product();
        // Halves round away from 0.
        let step = |_, byte: i64| byte * count - if byte > 0 { count / 2 } else { (count - 1) / 2 };
        let stairs = match by_count.entry(count) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Stairs::declare(layer, &format!("mean_of_{count}_"), 1, bytes, step)?)
            }
        };
        Ok([fold(taps, 0, "ADD", lines!["LOAD {value}"]), stairs.lines(&Index::default())].concat())
    })
}

pub fn maximum(layer: &mut Layer) -> Result<()> {
    pool(layer, |_, bytes, taps, value| {
        let mut lines = fold(taps, *bytes.start(), "MAX", lines!["LOAD {value}"]);
        lines.extend((*bytes.end() < 127).then(|| format!("MIN #{}", bytes.end())));
        Ok(lines)
    })
}

/// `window` gets the activation's bytes, the loops over a window and an operand in it. Its lines leave
/// the result in `r`.
fn pool(
    layer: &mut Layer,
    mut window: impl FnMut(&mut Layer, &RangeInclusive<i64>, &[Counter], &str) -> Result<Vec<String>>,
) -> Result<()> {
    let (input, output) = (layer.input(0, INT8)?, layer.output(INT8)?);
    layer.require_same_scale(&input, &output)?;
    let shapes = [layer.shape(&input)?, layer.shape(&output)?];
    let [batches, _, _, channels] = shapes[0];
    layer.require_fit(channels == shapes[1][3])?;
    let taps: [i32; 2] = [layer.options.scalar(4)?, layer.options.scalar(3)?];
    let [down, across] = slides(layer, shapes, taps.map(i64::from), [1, 1])?;
    let bytes = layer.activation(5, output.quantization()?)?;
    let (input, output) = (layer.writer.array(&input)?, layer.define(&output)?);

    let (n, c) = (Counter::new("n", batches), Counter::new("c", channels));
    for rows in stretches(down, "y") {
        for columns in stretches(across, "x") {
            let value = input.at(&[n.index(), rows.input.clone(), columns.input, c.index()]);
            let result = output.at(&[n.index(), rows.output.clone(), columns.output, c.index()]);
            let mut body = window(layer, &bytes, &[rows.tap.clone(), columns.tap], &value)?;
            body.push(format!("STORE {result}"));
            let places = [n.clone(), rows.place.clone(), columns.place, c.clone()];
            layer.writer.write(&looped(&places, body));
            layer.writer.require_room(&[])?;
        }
    }
    Ok(())
}

/// Neighbouring places of the output whose windows have the same taps inside the input.
struct Stretch {
    place: Counter,
    tap: Counter,
    input: Index,
    output: Index,
}

fn stretches(slide: Slide, name: &str) -> impl Iterator<Item = Stretch> {
    let inside = move |place: i64| {
        let origin = place * slide.stride - slide.before;
        (-origin).max(0)..slide.taps.min(slide.input - origin)
    };
    let mut next = 0;
    std::iter::from_fn(move || {
        let (first, taps) = (next, inside(next));
        let length =
            (first..slide.output).take_while(|&place| inside(place) == taps).count() as i64;
        next += length;
        let place = Counter::new(name, length);
        let tap = Counter::new(&format!("k{name}"), taps.end - taps.start);
        let output = place.index() + first;
        let input = output.clone() * slide.stride + tap.index() + (taps.start - slide.before);
        (length > 0).then_some(Stretch { place, tap, input, output })
    })
}
