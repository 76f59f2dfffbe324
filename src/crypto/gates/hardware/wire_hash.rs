//! The gadgets' hash on AES rounds.

use super::{Label, RoundKeys, Rounds, permute};
use crate::crypto::gates::gadget::{MAX_BLOCKS, Tweak, WireHash};

/// Vectors whose AES rounds interleave, in a full batch and in the short ones that end a call.
const LONG: usize = 8;
const SHORT: usize = 2;

/// A batch stretches two strips of this many vectors, each of one wire.
const STRIP: usize = LONG / 2;

/// Wires whose inner π is done together.
const WIRES: usize = 16;

/// What each block's number sets in a tweak.
static BLOCK_NUMBERS: [Label; MAX_BLOCKS] = {
    let (mut numbers, mut block) = ([[0; _]; MAX_BLOCKS], 0);
    while block < MAX_BLOCKS {
        numbers[block] = (block as u128 * Tweak::NEXT_BLOCK).to_le_bytes();
        block += 1;
    }
    numbers
};

/// What the gadgets need besides AES rounds.
pub trait Sums: Rounds {
    /// Adds little-endian numbers of 1, 2, 4 or 8 bytes, each by itself.
    fn add<const BYTES: usize>(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;

    /// The first vector's worth of `labels`, in one piece.
    #[inline(always)]
    fn read(self, labels: &[Label]) -> Self::Vector {
        self.splat(&labels[0])
    }

    #[inline(always)]
    fn write(self, labels: &mut [Label], value: Self::Vector) {
        self.store_rows(&mut labels[..Self::LANES], 0, value);
    }
}

pub struct Keyed<S> {
    simd: S,
    keys: RoundKeys,
}

/// Runs the body on each batch of `count` labels, with `N` the vectors that hold it.
macro_rules! in_batches {
    ($count:expr, |$first:ident| $body:expr) => {{
        let whole = $count - $count % (LONG * S::LANES);
        for $first in (0..whole).step_by(LONG * S::LANES) {
            const N: usize = LONG;
            $body;
        }
        for $first in (whole..$count).step_by(SHORT * S::LANES) {
            const N: usize = SHORT;
            $body;
        }
    }};
}

impl<S: Sums> Keyed<S> {
    pub fn new(simd: S, key: &[u8; 16]) -> Keyed<S> {
        Keyed { simd, keys: simd.cipher(key) }
    }

    /// π(x) and `π(x) ^ tweak.wire(j)`, for each label x from number j = `first` on.
    #[inline(always)]
    fn inner<const N: usize>(
        &self,
        labels: &[Label],
        first: usize,
        tweak: Tweak,
    ) -> [[S::Vector; N]; 2] {
        const { assert!(S::LANES <= 2) };
        let (simd, tweak) = (self.simd, self.simd.splat(&tweak.wire(first).bits().to_le_bytes()));
        let mut inner = simd.load_many_rows(labels, first as isize);
        permute(simd, &self.keys, &mut inner);
        let mut tweaked = inner;
        for (index, vector) in tweaked.iter_mut().enumerate() {
            let wire =
                |lane: usize| ((index * S::LANES + lane) as u128 * Tweak::NEXT_WIRE).to_le_bytes();
            *vector = simd.xor(*vector, simd.add::<8>(tweak, simd.read(&[wire(0), wire(1)])));
        }
        [inner, tweaked]
    }

    /// Every other instruction takes a turn from the AES units. So the XORs before and after the
    /// outer π are folded into its first and last round keys, once for each wire.
    #[inline(always)]
    fn stretch_group(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        let (simd, keys) = (self.simd, &self.keys.0);
        let [mut first_keys, mut last_keys] = [[Label::default(); WIRES]; 2];
        in_batches!(labels.len(), |first| {
            let [inner, tweaked] = self.inner::<N>(labels, first, tweak);
            for index in 0..N {
                let wire = first + index * S::LANES;
                simd.write(&mut first_keys[wire..], simd.xor(tweaked[index], simd.splat(&keys[0])));
                simd.write(&mut last_keys[wire..], simd.xor(inner[index], simd.splat(&keys[10])));
            }
        });

        let after = |(wire, block): (usize, usize)| match block + STRIP * S::LANES {
            next if next < each => (wire, next),
            _ => (wire + 1, 0),
        };
        let mut strip = (0, 0);
        while strip.0 < labels.len() {
            let other = after(strip);
            let strips = [strip, if other.0 < labels.len() { other } else { strip }];
            let mut states = [[simd.zero(); STRIP]; 2];
            for (states, (wire, block)) in states.iter_mut().zip(strips) {
                let (key, numbers) =
                    (simd.splat(&first_keys[wire]), &BLOCK_NUMBERS[block..][..STRIP * S::LANES]);
                for (index, state) in states.iter_mut().enumerate() {
                    *state = simd.xor(key, simd.read(&numbers[index * S::LANES..]));
                }
            }
            for key in &keys[1..10] {
                let key = simd.splat(key);
                for state in states.as_flattened_mut() {
                    *state = simd.round(*state, key);
                }
            }
            for (states, (wire, _)) in states.iter_mut().zip(strips) {
                let key = simd.splat(&last_keys[wire]);
                for state in states {
                    *state = simd.last_round(*state, key);
                }
            }
            for (states, (wire, block)) in states.into_iter().zip(strips) {
                // What passes the end of a wire's blocks is overwritten by the next wire's.
                simd.store_many_rows(blocks, (wire * each + block) as isize, states);
            }
            strip = after(other);
        }
    }
}

impl<S: Sums> WireHash for Keyed<S> {
    #[inline(always)]
    fn run(&self, work: impl FnOnce()) {
        self.simd.run(work);
    }

    #[inline(always)]
    fn hash(&self, labels: &mut [Label], tweak: Tweak) {
        in_batches!(labels.len(), |first| {
            let [inner, mut outer] = self.inner::<N>(labels, first, tweak);
            permute(self.simd, &self.keys, &mut outer);
            for index in 0..N {
                outer[index] = self.simd.xor(outer[index], inner[index]);
            }
            self.simd.store_many_rows(labels, first as isize, outer);
        });
    }

    #[inline(always)]
    fn stretch(&self, labels: &[Label], tweak: Tweak, each: usize, blocks: &mut [Label]) {
        for (group, labels) in labels.chunks(WIRES).enumerate() {
            let first = WIRES * group;
            self.stretch_group(labels, tweak.wire(first), each, &mut blocks[first * each..]);
        }
    }

    #[inline(always)]
    fn add<const BYTES: usize>(&self, sum: &mut [Label], addend: &[Label]) {
        for (sum, addend) in sum.chunks_exact_mut(S::LANES).zip(addend.chunks_exact(S::LANES)) {
            self.simd
                .write(sum, self.simd.add::<BYTES>(self.simd.read(sum), self.simd.read(addend)));
        }
    }
}
