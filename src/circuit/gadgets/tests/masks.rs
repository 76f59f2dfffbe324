//! A row of lanes is masked in every bit by each one of its pads, so also by the hidden one.

use super::super::number::MAX_NUMBER_BITS;
use super::super::{Digits, Number};
use super::*;
use crate::crypto::gates::gadget::reference::{place_in_pad, row_values};
use crate::crypto::gates::gadget::{Purpose, pad_blocks};

/// Each has its widest row of lanes first, and is masked by at least two pads.
#[derive(Clone, Copy, Debug)]
enum FirstRow {
    Lift(u32),
    Split(u32),
}

impl Circuit for FirstRow {
    fn cost(&self) -> Cost {
        match *self {
            FirstRow::Lift(bits) => Number::multiply_cost(1, bits),
            FirstRow::Split(bits) => Number::split_cost(bits),
        }
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        match *self {
            FirstRow::Lift(bits) => {
                let digits = Digits::new(party, &inputs[0].labels, 0, false);
                Number::lift(party, &digits, bits);
            }
            FirstRow::Split(bits) => {
                let number = Number::constant(party, 5, bits);
                Word::from(bits, |labels| number.split(party, labels).unwrap());
            }
        }
        Vec::new()
    }
}

/// The hash, with one plane of one pad of the first row flipped.
fn flipping(blocks: usize, wire: usize, plane: usize) -> impl WireHash {
    let (hash, mut flips) = (reference_hash(&KEY), vec![Label::default(); blocks]);
    for place in (0..128).map(|lane| place_in_pad(blocks, lane, plane)) {
        flips.as_flattened_mut()[place / 8] |= 1 << (place % 8);
    }
    let first = Tweak::new(POSITION, Purpose::Pad).wire(wire).bits();
    move |label: &Label, tweak: Tweak| {
        let block = (tweak.bits() ^ first).rotate_right(64);
        let flip = usize::try_from(block).ok().and_then(|block| flips.get(block));
        xor(&hash(label, tweak), flip.unwrap_or(&[0; 16]))
    }
}

#[test]
fn each_plane_of_a_pad_flips_that_plane_of_the_row_and_none_below() {
    let mut trial = Trial::new();
    let lifts = (1..=MAX_NUMBER_BITS).map(|bits| (FirstRow::Lift(bits), bits, 2));
    let splits =
        [2, 3, 9, 20, 33].map(|bits| (FirstRow::Split(bits), bits, 1 << (bits - 1).min(4)));
    for (circuit, bits, wires) in lifts.chain(splits) {
        let (zeros, blocks) = ([trial.zeros(1)], pad_blocks(bits));
        let row = |kernels: Box<dyn Kernels>| {
            row_values(&trial.garble(&*kernels, &circuit, &zeros).0[..bits as usize])
        };
        let honest = row(kernels_on(reference_hash(&KEY)));
        // The planes of the pad above the row's must leave no trace.
        for plane in 0..blocks {
            let flipped = row(kernels_on(flipping(blocks, plane % wires, plane)));
            for (honest, flipped) in honest.iter().zip(flipped) {
                let changed = low(honest ^ flipped, plane as u32 + 1);
                assert_eq!(changed, low(1 << plane, bits), "{circuit:?}, plane {plane}");
            }
        }
    }
}
