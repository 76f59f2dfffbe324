//! The gate hash on x86's AES instructions, at three vector sizes.
//!
//! Every intrinsic here is called through a token (`AesNi`, `Vaes256` or `Vaes512`) that only its
//! `detect` makes, after the CPU has reported each feature that the token's methods use.

mod aes_ni;
mod vaes256;
mod vaes512;

pub use aes_ni::AesNi;
pub use vaes256::Vaes256;
pub use vaes512::Vaes512;

use super::simd::Simd;
use crate::crypto::block::Block;
use crate::crypto::label::{LABEL_BYTES, Label};

pub struct RoundKeys([Label; 11]);

/// AES rounds on every lane.
trait Rounds: Simd<Cipher = RoundKeys> {
    fn round(self, state: Self::Vector, key: Self::Vector) -> Self::Vector;
    fn last_round(self, state: Self::Vector, key: Self::Vector) -> Self::Vector;
    /// Lane j is `first + 16 j`, in its low half.
    fn tweaks(self, first: u64) -> Self::Vector;
    /// Adds `step` to the low half of each lane.
    fn advance(self, tweaks: Self::Vector, step: u64) -> Self::Vector;
}

/// The rounds of `N` vectors interleave, which hides each round's latency.
#[inline(always)]
fn permute<S: Rounds, const N: usize>(simd: S, keys: &RoundKeys, states: &mut [S::Vector; N]) {
    let key = simd.splat(&keys.0[0]);
    for state in &mut *states {
        *state = simd.xor(*state, key);
    }
    for key in &keys.0[1..10] {
        let key = simd.splat(key);
        for state in &mut *states {
            *state = simd.round(*state, key);
        }
    }
    let key = simd.splat(&keys.0[10]);
    for state in states {
        *state = simd.last_round(*state, key);
    }
}

/// Hashes `N` vectors from `first` on. `shared` is π of their label, if they all have the same one.
#[inline(always)]
fn hash_batch<S: Rounds, const N: usize>(
    simd: S,
    keys: &RoundKeys,
    shared: Option<S::Vector>,
    block: &mut Block,
    first: usize,
    tweak: u64,
) {
    let vector_bytes = (S::LANES * LABEL_BYTES) as u64;
    let mut inner = [shared.unwrap_or(simd.zero()); N];
    if shared.is_none() {
        for (index, state) in inner.iter_mut().enumerate() {
            *state = simd.load(block, first + index);
        }
        permute(simd, keys, &mut inner);
    }
    let mut outer = inner;
    let mut tweaks = simd.tweaks(tweak.wrapping_add(first as u64 * vector_bytes));
    for state in &mut outer {
        *state = simd.xor(*state, tweaks);
        tweaks = simd.advance(tweaks, vector_bytes);
    }
    permute(simd, keys, &mut outer);
    for index in 0..N {
        simd.store(block, first + index, simd.xor(outer[index], inner[index]));
    }
}

/// A short batch is rounded up: its time is the latency of AES, not the number of vectors.
#[inline(always)]
fn hash<S: Rounds>(
    simd: S,
    keys: &RoundKeys,
    label: Option<S::Vector>,
    block: &mut Block,
    vectors: usize,
    tweak: u64,
) {
    let mut shared = None;
    if let Some(label) = label {
        let mut state = [label];
        permute(simd, keys, &mut state);
        shared = Some(state[0]);
    }
    let mut first = 0;
    while first < vectors {
        match vectors - first {
            ..=2 => hash_batch::<S, 2>(simd, keys, shared, block, first, tweak),
            3..=4 => hash_batch::<S, 4>(simd, keys, shared, block, first, tweak),
            5..=6 => hash_batch::<S, 6>(simd, keys, shared, block, first, tweak),
            7.. => hash_batch::<S, 8>(simd, keys, shared, block, first, tweak),
        }
        first += 8;
    }
}

/// The labels of one vector. The index wraps, which costs less than a bounds check.
#[inline(always)]
fn vector_of<const LANES: usize>(block: &Block, vector: usize) -> &[Label; LANES] {
    let (vectors, _) = block.0.as_chunks();
    &vectors[vector % vectors.len()]
}

#[inline(always)]
fn vector_of_mut<const LANES: usize>(block: &mut Block, vector: usize) -> &mut [Label; LANES] {
    let (vectors, _) = block.0.as_chunks_mut();
    &mut vectors[vector % vectors.len()]
}

/// The methods of [`Simd`] that are the same at every vector size.
macro_rules! shared_methods {
    ($features:literal, $lanes:literal) => {
        type Cipher = super::RoundKeys;
        const LANES: usize = $lanes;

        #[inline(always)]
        fn run(self, work: impl FnOnce()) {
            #[target_feature(enable = $features)]
            fn with_features(work: impl FnOnce()) {
                work();
            }
            // SAFETY: `self` proves that the CPU has these features.
            unsafe { with_features(work) }
        }

        fn cipher(self, key: &[u8; 16]) -> super::RoundKeys {
            // SAFETY: every token's `detect` checks for AES-NI.
            unsafe { super::aes_ni::expand_key(key) }
        }

        #[inline(always)]
        fn load(self, block: &Block, vector: usize) -> Self::Vector {
            // SAFETY: both types are plain bytes of one size, and any bytes are a valid vector.
            unsafe {
                std::mem::transmute::<[Label; $lanes], Self::Vector>(*super::vector_of(
                    block, vector,
                ))
            }
        }

        #[inline(always)]
        fn store(self, block: &mut Block, vector: usize, value: Self::Vector) {
            // SAFETY: both types are plain bytes of one size, without padding.
            let labels = unsafe { std::mem::transmute::<Self::Vector, [Label; $lanes]>(value) };
            *super::vector_of_mut(block, vector) = labels;
        }

        #[inline(always)]
        fn hash(self, keys: &Self::Cipher, block: &mut Block, vectors: usize, tweak: u64) {
            super::hash(self, keys, None, block, vectors, tweak);
        }

        #[inline(always)]
        fn hash_shared(
            self,
            keys: &Self::Cipher,
            label: Self::Vector,
            block: &mut Block,
            vectors: usize,
            tweak: u64,
        ) {
            super::hash(self, keys, Some(label), block, vectors, tweak);
        }
    };
}
use shared_methods;
