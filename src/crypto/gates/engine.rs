//! The kernels, written once over any instruction set.
//!
//! Each gate kernel hashes a whole run in one batch, which keeps the AES units full, and then makes
//! one linear pass. That works for an adder too, because its carry is written
//! `c' = a ^ ((a ^ b) & (a ^ c))`: the hashed side, `a ^ b`, does not wait for the carry.

use std::ops::Range;

use super::simd::Simd;
use super::{Hashed, Kernels, Run};
use crate::crypto::block::Block;
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::machine::{Width, bit_mask};

pub struct Engine<S: Simd> {
    simd: S,
    cipher: S::Cipher,
    /// Vectors in a word.
    vectors: usize,
    /// A run's hashes, from its first vector on. The constructor needs those of both labels.
    hashes: [Block; 2],
}

pub fn boxed<S: Simd>(simd: S, width: Width, key: &[u8; 16]) -> Box<dyn Kernels> {
    Box::new(Engine::new(simd, width, key))
}

/// A run, seen as the whole vectors that cover it.
struct Cover {
    vectors: Range<usize>,
    /// The run's bits.
    bits: u64,
    /// The tweak of the first vector's first lane. Lanes outside the run are hashed too, under
    /// other gates' tweaks, and thrown away.
    tweak: u64,
    first_bit: isize,
}

impl Cover {
    #[inline(always)]
    fn of<S: Simd>(run: &Run<impl AsRef<[Label]>>) -> Cover {
        let (start, end) = (run.bits().start as usize, run.bits().end as usize);
        Cover {
            vectors: start / S::LANES..end.div_ceil(S::LANES),
            bits: bit_mask(run.bits()),
            tweak: run.position.wrapping_sub((start % S::LANES * LABEL_BYTES) as u64),
            first_bit: start as isize,
        }
    }

    /// The index of the row for the first lane of `vector`.
    #[inline(always)]
    fn row<S: Simd>(&self, vector: usize) -> isize {
        (vector * S::LANES) as isize - self.first_bit
    }
}

#[inline(always)]
fn lanes<S: Simd>(bits: u64, vector: usize) -> u64 {
    bits >> (vector * S::LANES % 64)
}

impl<S: Simd> Engine<S> {
    pub fn new(simd: S, width: Width, key: &[u8; 16]) -> Engine<S> {
        let vectors = width.bits() as usize / S::LANES;
        Engine { simd, cipher: simd.cipher(key), vectors, hashes: [Block::ZERO; 2] }
    }

    #[inline(always)]
    fn xor_vectors(&self, target: &mut Block, other: &Block, vectors: Range<usize>) {
        let simd = self.simd;
        for vector in vectors {
            simd.store(
                target,
                vector,
                simd.xor(simd.load(target, vector), simd.load(other, vector)),
            );
        }
    }

    /// Fills `hashes[side]` with the hashes of `hashed ^ offset`.
    #[inline(always)]
    fn hash(&mut self, side: usize, hashed: Hashed<'_>, offset: S::Vector, cover: &Cover) {
        let (simd, hashes, count) = (self.simd, &mut self.hashes[side], cover.vectors.len());
        match hashed {
            Hashed::Each(block) => {
                for (index, vector) in cover.vectors.clone().enumerate() {
                    simd.store(hashes, index, simd.xor(simd.load(block, vector), offset));
                }
                simd.hash(&self.cipher, hashes, count, cover.tweak);
            }
            Hashed::Shared(label) => {
                let label = simd.xor(simd.splat(label), offset);
                simd.hash_shared(&self.cipher, label, hashes, count, cover.tweak);
            }
        }
    }

    /// Fills `hashes[side]` with the hashes of `left ^ right ^ offset`.
    #[inline(always)]
    fn hash_xor(
        &mut self,
        side: usize,
        [left, right]: [&Block; 2],
        offset: S::Vector,
        cover: &Cover,
    ) {
        let (simd, hashes) = (self.simd, &mut self.hashes[side]);
        for (index, vector) in cover.vectors.clone().enumerate() {
            let differ = simd.xor(simd.load(left, vector), simd.load(right, vector));
            simd.store(hashes, index, simd.xor(differ, offset));
        }
        simd.hash(&self.cipher, hashes, cover.vectors.len(), cover.tweak);
    }

    /// Ends an addition: the vectors outside the run get `other`, and the one above it may get the
    /// last of `carries` too.
    #[inline(always)]
    fn add_outside(&self, target: &mut Block, other: &Block, carries: S::Vector, cover: &Cover) {
        let (simd, above) = (self.simd, cover.vectors.end);
        self.xor_vectors(target, other, 0..cover.vectors.start);
        if above < self.vectors {
            let carry = simd.window(carries, simd.zero(), S::LANES - 1);
            simd.store(target, above, simd.xor(simd.load(target, above), carry));
            self.xor_vectors(target, other, above..self.vectors);
        }
    }

    /// Solves `carry[i] = own[i] ^ (passes[i] ? carry[i - 1] : 0)` in one vector, by doubling.
    #[inline(always)]
    fn ripple(&self, own: S::Vector, mut passes: u64, below: S::Vector) -> S::Vector {
        let (simd, mut carries) = (self.simd, own);
        for doubling in 0..S::LANES.ilog2() {
            let distance = 1 << doubling;
            let lower = simd.window(simd.zero(), carries, S::LANES - distance);
            carries = simd.xor(carries, simd.keep(lower, passes));
            passes &= !(!passes << distance);
        }
        simd.xor(carries, simd.keep(simd.splat_last(below), passes))
    }
}

impl<S: Simd> Kernels for Engine<S> {
    fn shift(&self, target: &mut Block, source: &Block, by: i32) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let first = (-by).rem_euclid(S::LANES as i32) as usize;
                let mut next = (-by).div_euclid(S::LANES as i32) as usize;
                let mut low =
                    if next < self.vectors { simd.load(source, next) } else { simd.zero() };
                for vector in 0..self.vectors {
                    next = next.wrapping_add(1);
                    let high =
                        if next < self.vectors { simd.load(source, next) } else { simd.zero() };
                    simd.store(target, vector, simd.window(low, high, first));
                    low = high;
                }
            },
        );
    }

    fn xor(&self, target: &mut Block, other: &Block) {
        self.simd.run(
            #[inline(always)]
            || self.xor_vectors(target, other, 0..self.vectors),
        );
    }

    fn xor_label(&self, target: &mut Block, label: &Label, bits: u64) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let label = simd.splat(label);
                let end = (u64::BITS - bits.leading_zeros()) as usize;
                for vector in bits.trailing_zeros() as usize / S::LANES..end.div_ceil(S::LANES) {
                    let chosen = simd.keep(label, lanes::<S>(bits, vector));
                    simd.store(target, vector, simd.xor(simd.load(target, vector), chosen));
                }
            },
        );
    }

    fn clear(&self, target: &mut Block, bits: u64) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                for vector in 0..self.vectors {
                    let kept = simd.keep(simd.load(target, vector), lanes::<S>(!bits, vector));
                    simd.store(target, vector, kept);
                }
            },
        );
    }

    fn garble_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        delta: &Label,
        run: Run<&mut [Label]>,
    ) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let cover = Cover::of::<S>(&run);
                self.hash(0, hashed, simd.zero(), &cover);
                self.hash(1, hashed, simd.splat(delta), &cover);
                for (index, vector) in cover.vectors.clone().enumerate() {
                    let (zero, one) =
                        (simd.load(&self.hashes[0], index), simd.load(&self.hashes[1], index));
                    let linear = simd.load(target, vector);
                    simd.store_rows(
                        run.rows,
                        cover.row::<S>(vector),
                        simd.xor(simd.xor(zero, one), linear),
                    );
                    simd.store(
                        target,
                        vector,
                        simd.select(lanes::<S>(cover.bits, vector), zero, linear),
                    );
                }
            },
        );
    }

    fn evaluate_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        plain: u64,
        run: Run<&[Label]>,
    ) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let cover = Cover::of::<S>(&run);
                self.hash(0, hashed, simd.zero(), &cover);
                for (index, vector) in cover.vectors.clone().enumerate() {
                    let hash = simd
                        .keep(simd.load(&self.hashes[0], index), lanes::<S>(cover.bits, vector));
                    // Outside the run there is no hash and no row, so the label stays as it is.
                    let row = simd.load_rows(run.rows, cover.row::<S>(vector));
                    let linear = simd.xor(row, simd.load(target, vector));
                    let linear = simd.keep(linear, lanes::<S>(plain | !cover.bits, vector));
                    simd.store(target, vector, simd.xor(hash, linear));
                }
            },
        );
    }

    fn garble_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        delta: &Label,
        run: Run<&mut [Label]>,
    ) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let cover = Cover::of::<S>(&run);
                self.hash_xor(0, [target, other], simd.zero(), &cover);
                self.hash_xor(1, [target, other], simd.splat(delta), &cover);
                let mut below = simd.zero();
                for (index, vector) in cover.vectors.clone().enumerate() {
                    let (zero, one) =
                        (simd.load(&self.hashes[0], index), simd.load(&self.hashes[1], index));
                    let addend = simd.load(target, vector);
                    let carries = simd.keep(simd.xor(addend, zero), lanes::<S>(cover.bits, vector));
                    let linear = simd.xor(addend, simd.window(below, carries, S::LANES - 1));
                    simd.store_rows(
                        run.rows,
                        cover.row::<S>(vector),
                        simd.xor(simd.xor(zero, one), linear),
                    );
                    simd.store(target, vector, simd.xor(linear, simd.load(other, vector)));
                    below = carries;
                }
                self.add_outside(target, other, below, &cover);
            },
        );
    }

    fn evaluate_add(&mut self, target: &mut Block, other: &Block, plain: u64, run: Run<&[Label]>) {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                let cover = Cover::of::<S>(&run);
                self.hash_xor(0, [target, other], simd.zero(), &cover);
                let mut below = simd.zero();
                for (index, vector) in cover.vectors.clone().enumerate() {
                    let passes = lanes::<S>(plain & cover.bits, vector);
                    let addend = simd.load(target, vector);
                    let row = simd.load_rows(run.rows, cover.row::<S>(vector));
                    let own = simd
                        .xor(simd.load(&self.hashes[0], index), simd.select(passes, row, addend));
                    let carries =
                        self.ripple(simd.keep(own, lanes::<S>(cover.bits, vector)), passes, below);
                    let differ = simd.xor(addend, simd.load(other, vector));
                    simd.store(
                        target,
                        vector,
                        simd.xor(differ, simd.window(below, carries, S::LANES - 1)),
                    );
                    below = carries;
                }
                self.add_outside(target, other, below, &cover);
            },
        );
    }
}
