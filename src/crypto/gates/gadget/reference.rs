//! The gadgets' kernels as the formulas state them, a bit and a lane at a time. The tests hold
//! every back end to these bytes.

use std::array::from_fn;

use super::lanes::{LANES, WORD_BITS, pieces, read, write};
use super::{GadgetKernels, Lanes, Pads, Tweak, pad_blocks};
use crate::crypto::label::Label;

pub type Values = [u64; LANES];

/// Where in a row of `bits`-bit lanes a lane's bit lies, counted in bits.
pub fn place_in_row(bits: usize, lane: usize, bit: usize) -> usize {
    let piece = pieces(bits).find(|piece| piece.contains(&bit)).expect("the row has that bit");
    let (field, word) = (lane / (4 * piece.len()), lane % (4 * piece.len()));
    LANES * piece.start + WORD_BITS as usize * word + field * piece.len() + bit - piece.start
}

/// Where in a pad of `blocks` blocks a lane's bit lies, counted in bits.
pub fn place_in_pad(blocks: usize, lane: usize, bit: usize) -> usize {
    lane * blocks + bit
}

fn gather(labels: &[Label], place: fn(usize, usize, usize) -> usize) -> Values {
    let at = |place: usize| u64::from(labels.as_flattened()[place / 8] >> (place % 8) & 1);
    from_fn(|lane| (0..labels.len()).map(|bit| at(place(labels.len(), lane, bit)) << bit).sum())
}

fn scatter(labels: &mut [Label], values: &Values) {
    labels.fill(Label::default());
    for (lane, value) in values.iter().enumerate() {
        for bit in 0..labels.len() {
            let place = place_in_row(labels.len(), lane, bit);
            labels.as_flattened_mut()[place / 8] |= (value >> bit & 1) as u8 * (1 << (place % 8));
        }
    }
}

pub fn row_values(row: &[Label]) -> Values {
    gather(row, place_in_row)
}

/// `pad` is all the blocks of one wire, in order.
pub fn pad_values(pad: &[Label]) -> Values {
    gather(pad, place_in_pad)
}

pub fn values(lanes: &Lanes) -> Values {
    match lanes.bits() {
        WORD_BITS => lanes.array::<4>().each_ref().map(read),
        _ => lanes.array::<8>().each_ref().map(read),
    }
}

/// Bit number `bit` of every lane, in the order of Δ's bits.
pub fn plane(values: &Values, bit: u32) -> Label {
    let mut plane = [Label::default()];
    scatter(&mut plane, &values.map(|value| value >> bit));
    plane[0]
}

fn add(target: &mut Lanes, addends: &Values, factor: u64) {
    for (lane, (old, addend)) in values(target).into_iter().zip(addends).enumerate() {
        let new = old.wrapping_add(addend.wrapping_mul(factor));
        match target.bits() {
            WORD_BITS => write(&mut target.array_mut::<4>()[lane], new),
            _ => write(&mut target.array_mut::<8>()[lane], new),
        }
    }
}

/// It holds H.
pub struct Reference<H>(pub H);

impl<H: Fn(&Label, Tweak) -> Label> GadgetKernels for Reference<H> {
    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        let wires = labels.to_vec();
        self.stretch(&wires, tweak, labels);
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, blocks: &mut [Label]) {
        let each = blocks.len() / labels.len();
        for (index, block) in blocks.iter_mut().enumerate() {
            *block = self.0(&labels[index / each], tweak.wire(index / each).block(index % each));
        }
    }

    fn add_multiple(&self, target: &mut Lanes, source: &Lanes, factor: u64) {
        add(target, &values(source), factor);
    }

    fn add_row(&self, target: &mut Lanes, row: &[Label], factor: u64) {
        add(target, &row_values(row), factor);
    }

    fn write_row(&self, row: &mut [Label], minuend: &Lanes, subtrahend: &Lanes) {
        let (minuend, subtrahend) = (values(minuend), values(subtrahend));
        scatter(row, &from_fn(|lane| minuend[lane].wrapping_sub(subtrahend[lane])));
    }

    fn plane(&self, lanes: &Lanes, bit: u32) -> Label {
        plane(&values(lanes), bit)
    }

    fn weigh_pads(
        &self,
        pads: Pads<'_>,
        x: usize,
        factor: u64,
        target: &mut Lanes,
        total: &mut Lanes,
    ) {
        *total = Lanes::zero(total.bits());
        let mut blocks = vec![Label::default(); pads.labels.len() * pad_blocks(pads.bits)];
        self.stretch(pads.labels, pads.tweak, &mut blocks);
        for (wire, pad) in (0..).zip(blocks.chunks(pad_blocks(pads.bits))) {
            let (pad, weight) = (pad_values(pad), (x as u64).wrapping_sub(wire));
            add(target, &pad, weight.wrapping_mul(factor));
            add(total, &pad, 1);
        }
    }

    fn add_pads(&self, target: &mut Lanes, pads: &[Label], bits: u32, chosen: u16, factor: u64) {
        for (wire, pad) in pads.chunks(pad_blocks(bits)).enumerate() {
            add(target, &pad_values(pad), factor * u64::from(chosen >> wire & 1));
        }
    }
}
