//! The gadgets' hash on AES rounds.

use super::{Label, RoundKeys, Rounds, permute};
use crate::crypto::gates::gadget::{Tweak, WireHash};

/// Vectors whose AES rounds interleave, in a full batch and in the short ones that end a run.
const LONG: usize = 8;
const SHORT: usize = 4;

/// Rounds that can count through any field of a tweak.
pub trait Counting: Rounds {
    /// Adds each half of each lane by itself.
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
}

pub struct Keyed<S> {
    simd: S,
    keys: RoundKeys,
}

/// The tweaks of one vector after another.
struct Tweaks<S: Counting> {
    next: S::Vector,
    stride: S::Vector,
}

impl<S: Counting> Tweaks<S> {
    /// Each lane's tweak is `step` more than the last one's.
    #[inline(always)]
    fn new(simd: S, first: Tweak, step: u128) -> Tweaks<S> {
        const { assert!(S::LANES <= 2) };
        let offsets = simd.load_rows(&[Label::default(), step.to_le_bytes()], 0);
        Tweaks {
            next: simd.add(simd.splat(&first.bits().to_le_bytes()), offsets),
            stride: simd.splat(&(step * S::LANES as u128).to_le_bytes()),
        }
    }
}

/// Runs the body on each batch of `labels`, with `N` the vectors that hold it.
macro_rules! in_batches {
    ($labels:expr, |$batch:ident| $body:expr) => {{
        let mut long = $labels.chunks_exact_mut(LONG * S::LANES);
        for $batch in &mut long {
            const N: usize = LONG;
            $body;
        }
        for $batch in long.into_remainder().chunks_mut(SHORT * S::LANES) {
            const N: usize = SHORT;
            $body;
        }
    }};
}

impl<S: Counting> Keyed<S> {
    pub fn new(simd: S, key: &[u8; 16]) -> Keyed<S> {
        Keyed { simd, keys: simd.cipher(key) }
    }

    #[inline(always)]
    fn permuted<const N: usize>(&self, labels: &[Label]) -> [S::Vector; N] {
        let mut states = self.simd.load_many_rows(labels, 0);
        permute(self.simd, &self.keys, &mut states);
        states
    }

    /// Turns each π(x) into H(x, i).
    #[inline(always)]
    fn finish<const N: usize>(
        &self,
        inner: [S::Vector; N],
        tweaks: &mut Tweaks<S>,
        hashes: &mut [Label],
    ) {
        let (simd, mut outer) = (self.simd, inner);
        for state in &mut outer {
            *state = simd.xor(*state, tweaks.next);
            tweaks.next = simd.add(tweaks.next, tweaks.stride);
        }
        permute(simd, &self.keys, &mut outer);
        for index in 0..N {
            outer[index] = simd.xor(outer[index], inner[index]);
        }
        simd.store_many_rows(hashes, 0, outer);
    }
}

impl<S: Counting> WireHash for Keyed<S> {
    #[inline(always)]
    fn run(&self, work: impl FnOnce()) {
        self.simd.run(work);
    }

    #[inline(always)]
    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        let tweaks = &mut Tweaks::new(self.simd, tweak, Tweak::NEXT_WIRE);
        in_batches!(labels, |batch| self.finish(self.permuted::<N>(batch), tweaks, batch));
    }

    #[inline(always)]
    fn prepare(&self, labels: &mut [Label]) {
        in_batches!(labels, |batch| self.simd.store_many_rows(batch, 0, self.permuted::<N>(batch)));
    }

    #[inline(always)]
    fn stretch(&self, prepared: &Label, tweak: Tweak, blocks: &mut [Label]) {
        let tweaks = &mut Tweaks::new(self.simd, tweak, Tweak::NEXT_BLOCK);
        let inner = self.simd.splat(prepared);
        in_batches!(blocks, |batch| self.finish([inner; N], tweaks, batch));
    }
}
