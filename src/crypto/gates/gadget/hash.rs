//! What the gadgets' kernels need from an instruction set.

use super::Tweak;
use crate::crypto::label::Label;

/// The gate hash under one key. Every hash of every gadget goes through it.
pub trait WireHash: 'static {
    /// Runs `work`, compiled for this instruction set if it is `#[inline(always)]`.
    fn run(&self, work: impl FnOnce());

    /// Replaces label j with its hash under `tweak.wire(j)`.
    fn hash(&self, labels: &mut [Label], tweak: Tweak);

    /// Does to each label the work that all its hashes share: the inner π.
    fn prepare(&self, labels: &mut [Label]);

    /// Block b becomes the hash under `tweak.block(b)` of the label that was `prepared`.
    fn stretch(&self, prepared: &Label, tweak: Tweak, blocks: &mut [Label]);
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

    fn prepare(&self, _labels: &mut [Label]) {}

    fn stretch(&self, label: &Label, tweak: Tweak, blocks: &mut [Label]) {
        for (index, block) in blocks.iter_mut().enumerate() {
            *block = self(label, tweak.block(index));
        }
    }
}
