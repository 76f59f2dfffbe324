//! The gate hash on a CPU's AES instructions: x86's at three vector sizes, and ARMv8's.
//!
//! Every intrinsic here is called through a token (`AesNi`, `Vaes256`, `Vaes512` or `Neon`) that
//! only its `detect` makes, after the CPU has reported each feature that the token's methods use.

#[cfg(target_arch = "x86_64")]
mod aes_ni;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "x86_64")]
mod vaes256;
#[cfg(target_arch = "x86_64")]
mod vaes512;
mod wire_hash;

#[cfg(target_arch = "aarch64")]
pub use neon::Neon;
#[cfg(target_arch = "x86_64")]
pub use {aes_ni::AesNi, vaes256::Vaes256, vaes512::Vaes512};

#[cfg(target_arch = "x86_64")]
use self::aes_ni::expand_key;
#[cfg(target_arch = "aarch64")]
use self::neon::expand_key;
use self::wire_hash::{Keyed, Sums};
use super::gadget::{self, GadgetKernels};
use super::simd::Simd;
use crate::crypto::block::Block;
use crate::crypto::label::{LABEL_BYTES, Label};

pub struct RoundKeys([Label; 11]);

/// Of the AES-128 key schedule. The `aes` crate keeps its own round keys private.
const ROUND_CONSTANTS: [u8; 10] = [1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 0x1b, 0x36];

/// The gadgets' kernels on `simd`.
pub fn gadgets(simd: impl Sums, key: &[u8; 16]) -> Box<dyn GadgetKernels> {
    gadget::boxed(Keyed::new(simd, key))
}

/// AES rounds on every lane.
pub trait Rounds: Simd<Cipher = RoundKeys> {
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
    middle_rounds(simd, keys, states);
    let key = simd.splat(&keys.0[10]);
    for state in states {
        *state = simd.last_round(*state, key);
    }
}

/// All of π but its first XOR and its last round.
#[inline(always)]
fn middle_rounds<S: Rounds, const N: usize>(
    simd: S,
    keys: &RoundKeys,
    states: &mut [S::Vector; N],
) {
    for key in &keys.0[1..10] {
        let key = simd.splat(key);
        for state in &mut *states {
            *state = simd.round(*state, key);
        }
    }
}

/// Encrypts at least `blocks` blocks that never leave the registers, and returns how many.
#[cfg(feature = "internals")]
pub fn encrypt_in_registers<S: Rounds>(simd: S, key: &[u8; 16], blocks: usize) -> usize {
    /// More than it takes to hide the latency of a round, and few enough for 16 registers.
    const VECTORS: usize = 10;
    let (keys, laps) = (simd.cipher(key), blocks.div_ceil(VECTORS * S::LANES));
    simd.run(
        #[inline(always)]
        || {
            let mut states = std::hint::black_box([simd.zero(); VECTORS]);
            for _ in 0..laps {
                permute(simd, &keys, &mut states);
            }
            std::hint::black_box(states);
        },
    );
    laps * VECTORS * S::LANES
}

/// π on one label at a time.
#[cfg(feature = "internals")]
pub fn single_permutation<S: Rounds>(simd: S, key: &[u8; 16]) -> impl Fn(Label) -> Label + use<S> {
    let keys = simd.cipher(key);
    move |label| {
        let mut state = [simd.splat(&label)];
        simd.run(
            #[inline(always)]
            || permute(simd, &keys, &mut state),
        );
        let mut permuted = [label];
        simd.store_rows(&mut permuted, 0, state[0]);
        permuted[0]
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

#[inline(always)]
fn hash<S: Rounds, const N: usize>(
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
    for first in (0..vectors).step_by(N) {
        hash_batch::<S, N>(simd, keys, shared, block, first, tweak);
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
            // SAFETY: every token's `detect` checks for the AES instructions.
            unsafe { super::expand_key(key) }
        }

        #[inline(always)]
        fn load(self, block: &Block, vector: usize) -> Self::Vector {
            let labels: *const [Label; $lanes] = super::vector_of(block, vector);
            // SAFETY: `labels` has a vector's size and, in a block, its alignment. Any bytes are a
            // valid vector.
            unsafe { labels.cast::<Self::Vector>().read() }
        }

        #[inline(always)]
        fn store(self, block: &mut Block, vector: usize, value: Self::Vector) {
            let labels: *mut [Label; $lanes] = super::vector_of_mut(block, vector);
            // SAFETY: `labels` has a vector's size and, in a block, its alignment. A vector has no
            // padding.
            unsafe { labels.cast::<Self::Vector>().write(value) }
        }

        #[inline(always)]
        fn hash(self, keys: &Self::Cipher, block: &mut Block, vectors: usize, tweak: u64) {
            super::hash::<_, { Self::GROUP }>(self, keys, None, block, vectors, tweak);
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
            super::hash::<_, { Self::GROUP }>(self, keys, Some(label), block, vectors, tweak);
        }
    };
}
use shared_methods;
