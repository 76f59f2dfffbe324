//! The gadgets' kernels, written once as plain loops. The compiler turns them into vector code for
//! each instruction set.

use super::lanes::{LaneArray, WORD_BITS, add, read};
use super::{GadgetKernels, Lanes, MAX_PADS, Pads, Tweak, WireHash, pads, rows};
use crate::crypto::label::Label;

struct Engine<H>(H);

pub fn boxed(hash: impl WireHash) -> Box<dyn GadgetKernels> {
    Box::new(Engine(hash))
}

/// Runs the body compiled for the instruction set, with `BYTES` the size of a lane of `lanes`.
macro_rules! vectorized {
    ($hash:expr, $lanes:expr, $body:expr) => {
        if $lanes.bits() == WORD_BITS {
            const BYTES: usize = 4;
            vectorized!($hash, $body)
        } else {
            const BYTES: usize = 8;
            vectorized!($hash, $body)
        }
    };
    ($hash:expr, $body:expr) => {
        $hash.run(
            #[inline(always)]
            || $body,
        )
    };
}

/// As `vectorized!`, and `PAD` is the size of a lane of `pads`.
macro_rules! with_pads {
    ($hash:expr, $pads:expr, $lanes:expr, $body:expr) => {
        with_pads!($hash, $pads, $lanes, $body, 1 2 4 8)
    };
    ($hash:expr, $pads:expr, $lanes:expr, $body:expr, $($size:literal)*) => {
        match super::pad_blocks($pads.bits) / 8 {
            $($size => {
                const PAD: usize = $size;
                vectorized!($hash, $lanes, $body)
            })*
            _ => unreachable!("a lane has at most 64 bits"),
        }
    };
}

#[inline(always)]
fn add_multiple<const TARGET: usize, const SOURCE: usize>(
    target: &mut LaneArray<TARGET>,
    source: &LaneArray<SOURCE>,
    factor: u64,
) {
    for (target, source) in target.iter_mut().zip(source) {
        add(target, read(source).wrapping_mul(factor));
    }
}

impl<H: WireHash> GadgetKernels for Engine<H> {
    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        vectorized!(self.0, self.0.hash(labels, tweak));
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, blocks: &mut [Label]) {
        let each = blocks.len() / labels.len();
        if each == 1 {
            blocks.copy_from_slice(labels);
            return self.hash(blocks, tweak);
        }
        vectorized!(self.0, {
            let mut wires = blocks.chunks_exact_mut(each).enumerate();
            for labels in labels.chunks(MAX_PADS) {
                let prepared = pads::prepared(&self.0, labels);
                for (label, (wire, blocks)) in prepared[..labels.len()].iter().zip(&mut wires) {
                    self.0.stretch(label, tweak.wire(wire), blocks);
                }
            }
        });
    }

    fn add_multiple(&self, target: &mut Lanes, source: &Lanes, factor: u64) {
        if target.bits() == WORD_BITS {
            vectorized!(
                self.0,
                source,
                add_multiple::<4, BYTES>(target.array_mut(), source.array(), factor)
            );
        } else {
            vectorized!(self.0, add_multiple::<8, 8>(target.array_mut(), source.array(), factor));
        }
    }

    fn add_row(&self, target: &mut Lanes, row: &[Label], factor: u64) {
        vectorized!(self.0, target, rows::add_row::<BYTES>(target.array_mut(), row, factor));
    }

    fn write_row(&self, row: &mut [Label], minuend: &Lanes, subtrahend: &Lanes) {
        vectorized!(
            self.0,
            minuend,
            rows::write_row::<BYTES>(row, minuend.array(), subtrahend.array())
        );
    }

    fn plane(&self, lanes: &Lanes, bit: u32) -> Label {
        let mut plane = Label::default();
        vectorized!(self.0, lanes, plane = rows::plane::<BYTES>(lanes.array(), bit));
        plane
    }

    fn weigh_pads(
        &self,
        pads: Pads<'_>,
        x: usize,
        factor: u64,
        target: &mut Lanes,
        total: &mut Lanes,
    ) {
        with_pads!(self.0, pads, target, {
            pads::weigh::<PAD, BYTES>(
                &self.0,
                pads,
                x,
                factor,
                target.array_mut(),
                total.array_mut(),
            );
        });
    }

    fn add_pads(&self, pads: Pads<'_>, choices: &[u8], sums: &mut [Lanes]) {
        with_pads!(self.0, pads, sums[0], pads::add_up::<PAD, BYTES>(&self.0, pads, choices, sums));
    }
}
