//! Operators that only move elements, and so cost nothing.

use crate::import::tflite::Result;
use crate::import::tflite::file::Tensor;
use crate::import::tflite::layer::{BYTES, INDICES, INTEGERS, Layer};
use crate::import::tflite::loops::{Array, Counter, Index, indices, lines, looped};
use crate::import::tflite::writer::Start;

/// Also `EXPAND_DIMS` and `SQUEEZE`. The output shares the input's array.
pub fn reshape(layer: &mut Layer) -> Result<()> {
    let input = layer.input(0, INTEGERS)?;
    let array = layer.writer.array(&input)?;
    let output = layer.output(&[input.kind])?;
    layer.require_fit(input.count() == output.count())?;
    layer.writer.assign(&output, &array)
}

pub fn pad(layer: &mut Layer) -> Result<()> {
    let input = layer.input(0, BYTES)?;
    let output = layer.output(&[input.kind])?;
    let margins = margins(layer, 1, input.shape.len())?;
    let value = match layer.has_input(2) {
        true => layer.constant(2, &[input.kind])?.1[0],
        false => output.quantization()?.zero_point,
    };
    let array = padded(layer, &input, &margins, value)?;
    layer.require_fit(array.shape == output.shape)?;
    layer.writer.assign(&output, &array)
}

/// An input that says how much goes before and after each of `axes` axes.
fn margins(layer: &Layer, position: usize, axes: usize) -> Result<Vec<[i64; 2]>> {
    let values = layer.constant(position, INDICES)?.1;
    layer.require_fit(values.len() == 2 * axes)?;
    let are_good = values.iter().all(|value| (0..=i32::MAX.into()).contains(value));
    layer.require(are_good, "margins that are not negative")?;
    Ok(values.as_chunks().0.to_vec())
}

/// The tensor with margins that hold `value`.
pub fn padded(
    layer: &mut Layer,
    input: &Tensor,
    margins: &[[i64; 2]],
    value: i64,
) -> Result<Array> {
    let inner = layer.writer.array(input)?;
    if margins.iter().all(|margin| *margin == [0, 0]) {
        return Ok(inner);
    }
    let lengths = input.shape.iter().zip(margins);
    let shape = Vec::from_iter(lengths.map(|(length, [before, after])| before + length + after));
    let name = layer.name("padded");
    let outer = layer.writer.flat(name, &shape, input.ty(), Start::Fill(value))?;
    let counters = Counter::over(&input.shape);
    copy(layer, &counters, inner.at(&indices(&counters)), outer.at(&inset(&counters, margins)));
    Ok(outer)
}

fn inset(counters: &[Counter], margins: &[[i64; 2]]) -> Vec<Index> {
    counters.iter().zip(margins).map(|(counter, [before, _])| counter.index() + *before).collect()
}

fn copy(layer: &mut Layer, counters: &[Counter], from: String, to: String) {
    layer.writer.write(&looped(counters, lines!["LOAD {from}", "STORE {to}"]));
}

pub fn concatenate(layer: &mut Layer) -> Result<()> {
    let output = layer.output(INTEGERS)?;
    let axis = layer.axis(layer.options.scalar::<i32>(0)?.into(), &output)?;
    layer.require(layer.options.scalar::<i8>(1)? == 0, "to have no fused activation")?;
    let mut parts = Vec::new();
    for position in 0..layer.operator.inputs.len() {
        let input = layer.input(position, &[output.kind])?;
        if BYTES.contains(&output.kind) {
            layer.require_same_scale(&input, &output)?;
        }
        let is_like = |at: usize| at == axis || input.shape[at] == output.shape[at];
        let rank = output.shape.len();
        layer.require_fit(input.shape.len() == rank && (0..rank).all(is_like))?;
        parts.push(layer.writer.array(&input)?);
    }
    layer.require_fit(
        parts.iter().map(|part| part.shape[axis]).sum::<i64>() == output.shape[axis],
    )?;

    let whole = layer.define(&output)?;
    let mut margins = vec![[0, 0]; output.shape.len()];
    for part in parts {
        let counters = Counter::over(&part.shape);
        copy(layer, &counters, part.at(&indices(&counters)), whole.at(&inset(&counters, &margins)));
        margins[axis][0] += part.shape[axis];
    }
    layer.writer.require_room(&[])
}

pub fn transpose(layer: &mut Layer) -> Result<()> {
    let input = layer.input(0, INTEGERS)?;
    let output = layer.output(&[input.kind])?;
    let order = layer.constant(1, INDICES)?.1.into_iter().map(|axis| layer.axis(axis, &input));
    let order = order.collect::<Result<Vec<_>>>()?;
    let rank = input.shape.len();
    layer.require_fit(order.len() == rank && (0..rank).all(|axis| order.contains(&axis)))?;
    layer.require_fit(order.iter().map(|&axis| &input.shape[axis]).eq(&output.shape))?;
    let (from, to) = (layer.writer.array(&input)?, layer.define(&output)?);
    permute(layer, &from, &to, &order);
    Ok(())
}

/// Fills `to` so that its axis k is axis `order[k]` of `from`.
fn permute(layer: &mut Layer, from: &Array, to: &Array, order: &[usize]) {
    let counters = Counter::over(&from.shape);
    let shape = Vec::from_iter(order.iter().map(|&axis| from.shape[axis]));
    let place = Vec::from_iter(order.iter().map(|&axis| counters[axis].index()));
    copy(layer, &counters, from.at(&indices(&counters)), to.reshaped(&shape).at(&place));
}

/// The converter spells some dilated convolutions as this, a plain one, and `BATCH_TO_SPACE_ND`.
pub fn space_to_batch(layer: &mut Layer) -> Result<()> {
    let input = layer.input(0, BYTES)?;
    let output = layer.output(&[input.kind])?;
    let blocks = Blocks::of(layer, &input, &output)?;
    let space = padded(layer, &input, &blocks.margins, output.quantization()?.zero_point)?;
    let ([down, across], [n, height, width, depth]) = (blocks.size, blocks.cut);
    let space = space.reshaped(&[n, height, down, width, across, depth]);
    let batch = layer.define(&output)?;
    permute(layer, &space, &batch, &[2, 4, 0, 1, 3, 5]);
    Ok(())
}

pub fn batch_to_space(layer: &mut Layer) -> Result<()> {
    let input = layer.input(0, BYTES)?;
    let output = layer.output(&[input.kind])?;
    let blocks = Blocks::of(layer, &output, &input)?;
    let ([down, across], [n, height, width, depth]) = (blocks.size, blocks.cut);
    let batch = layer.writer.array(&input)?.reshaped(&[down, across, n, height, width, depth]);
    let name = layer.name("uncropped");
    let space = layer.writer.flat(name, &blocks.whole, input.ty(), Start::Zeros)?;
    permute(layer, &batch, &space, &[2, 3, 0, 4, 1, 5]);
    let (counters, cropped) = (Counter::over(&output.shape), layer.define(&output)?);
    let from = space.at(&inset(&counters, &blocks.margins));
    copy(layer, &counters, from, cropped.at(&indices(&counters)));
    Ok(())
}

/// A tensor with margins, cut into blocks along its one or two middle axes.
struct Blocks {
    margins: Vec<[i64; 2]>,
    /// The shape with the margins.
    whole: Vec<i64>,
    /// The height and width of a block, and the shape in blocks.
    size: [i64; 2],
    cut: [i64; 4],
}

impl Blocks {
    fn of(layer: &Layer, space: &Tensor, batch: &Tensor) -> Result<Blocks> {
        let (size, rank) = (layer.constant(1, INDICES)?.1, space.shape.len());
        layer.require_fit((3..=4).contains(&rank) && size.len() + 2 == rank)?;
        layer.require_fit(batch.shape.len() == rank)?;
        let margins = [vec![[0, 0]], margins(layer, 2, size.len())?, vec![[0, 0]]].concat();
        let lengths = space.shape.iter().zip(&margins);
        let whole =
            Vec::from_iter(lengths.map(|(length, [before, after])| before + length + after));
        for (axis, &length) in (1..).zip(&size) {
            layer.require_fit(batch.shape[axis].checked_mul(length) == Some(whole[axis]))?;
        }
        let (across, width) = if rank == 4 { (size[1], batch.shape[2]) } else { (1, 1) };
        let (n, depth) = (space.shape[0], space.shape[rank - 1]);
        layer.require_fit(size[0].saturating_mul(across).saturating_mul(n) == batch.shape[0])?;
        layer.require_fit(depth == batch.shape[rank - 1])?;
        let cut = [n, batch.shape[1], width, depth];
        Ok(Blocks { margins, whole, size: [size[0], across], cut })
    }
}
