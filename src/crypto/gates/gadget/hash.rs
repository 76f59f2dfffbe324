//! What the gadgets' kernels need from an instruction set.

use super::Tweak;
use super::lanes::{add, read};
use crate::crypto::label::Label;

/// The most blocks that one label is stretched to.
pub const MAX_BLOCKS: usize = 64;

/// The gate hash under one key. Every hash of every gadget goes through it.
pub trait WireHash: 'static {
    /// Runs `work`, compiled for this instruction set if it is `#[inline(always)]`.
    fn run(&self, work: impl FnOnce());

    /// Replaces label j with its hash under `tweak.wire(j)`.
    fn hash(&self, labels: &mut [Label], tweak: Tweak);

    /// Block `j * each + b` becomes the hash of label j under `tweak.wire(j).block(b)`. The tweak
    /// is for block 0.
    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]);

    /// Adds lanes of `BYTES` bytes. A back end overrides it, or its sums may end up in scalar code.
    #[inline(always)]
    fn add<const BYTES: usize>(&self, sum: &mut [Label], addend: &[Label]) {
        let (sum, _) = sum.as_flattened_mut().as_chunks_mut::<BYTES>();
        for (sum, addend) in sum.iter_mut().zip(addend.as_flattened().as_chunks::<BYTES>().0) {
            add(sum, read(addend));
        }
    }
}

/// Any function can stand for the hash, so that a test can watch it or tamper with it.
#[cfg(any(test, feature = "internals"))]
impl<F: Fn(&Label, Tweak) -> Label + 'static> WireHash for F {
    fn run(&self, work: impl FnOnce()) {
        work();
    }

    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        for (wire, label) in labels.iter_mut().enumerate() {
            *label = self(label, tweak.wire(wire));
        }
    }

    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        for (index, block) in blocks.iter_mut().enumerate() {
            *block = self(&labels[index / each], tweak.wire(index / each).block(index % each));
        }
    }
}
