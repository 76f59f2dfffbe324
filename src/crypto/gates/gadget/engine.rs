//! The gadgets' kernels, written once as plain loops. The compiler turns them into vector code for
//! each instruction set.

use std::cell::RefCell;

use super::lanes::{LaneArray, WORD_BITS, add, read};
use super::{
    GadgetKernels, Lanes, MAX_BLOCKS, MAX_PADS, Pads, Tweak, WireHash, pad_blocks, pads, rows,
};
use crate::crypto::label::{Label, wipe};

struct Engine<H> {
    hash: H,
    pads: RefCell<Room>,
}

/// For the pads of one digit, aligned for the widest vectors. Wiped when dropped.
#[repr(align(64))]
struct Room([Label; MAX_PADS * MAX_BLOCKS]);

impl Drop for Room {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

pub fn boxed(hash: impl WireHash) -> Box<dyn GadgetKernels> {
    Box::new(Engine { hash, pads: RefCell::new(Room([Label::default(); _])) })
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

/// As `vectorized!`, and `PAD` is the size of a lane in a pad for `bits` bits.
macro_rules! with_pads {
    ($hash:expr, $bits:expr, $lanes:expr, $body:expr) => {
        with_pads!($hash, $bits, $lanes, $body, 1 2 4 8)
    };
    ($hash:expr, $bits:expr, $lanes:expr, $body:expr, $($size:literal)*) => {
        match pad_blocks($bits) / 8 {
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
        vectorized!(self.hash, self.hash.hash(labels, tweak));
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, blocks: &mut [Label]) {
        vectorized!(
            self.hash,
            self.hash.stretch(labels, tweak, blocks.len() / labels.len(), blocks)
        );
    }

    fn add_multiple(&self, target: &mut Lanes, source: &Lanes, factor: u64) {
        if target.bits() == WORD_BITS {
            vectorized!(
                self.hash,
                source,
                add_multiple::<4, BYTES>(target.array_mut(), source.array(), factor)
            );
        } else {
            vectorized!(
                self.hash,
                add_multiple::<8, 8>(target.array_mut(), source.array(), factor)
            );
        }
    }

    fn add_row(&self, target: &mut Lanes, row: &[Label], factor: u64) {
        vectorized!(self.hash, target, rows::add_row::<BYTES>(target.array_mut(), row, factor));
    }

    fn write_row(&self, row: &mut [Label], minuend: &Lanes, subtrahend: &Lanes) {
        vectorized!(
            self.hash,
            minuend,
            rows::write_row::<BYTES>(row, minuend.array(), subtrahend.array())
        );
    }

    fn plane(&self, lanes: &Lanes, bit: u32) -> Label {
        let mut plane = Label::default();
        vectorized!(self.hash, lanes, plane = rows::plane::<BYTES>(lanes.array(), bit));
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
        let blocks = &mut self.pads.borrow_mut().0[..pads.labels.len() * pad_blocks(pads.bits)];
        self.stretch(pads.labels, pads.tweak, blocks);
        with_pads!(self.hash, pads.bits, target, {
            pads::weigh::<PAD, BYTES>(
                &self.hash,
                blocks,
                x,
                factor,
                target.array_mut(),
                total.array_mut(),
            );
        });
    }

    fn add_pads(&self, target: &mut Lanes, pads: &[Label], bits: u32, chosen: u16, factor: u64) {
        with_pads!(self.hash, bits, target, {
            pads::add_up::<PAD, BYTES>(&self.hash, target.array_mut(), pads, chosen, factor);
        });
    }
}
