//! The gate hash on a group at a time.

use super::group::{Group, Labels};
use crate::crypto::block::Block;
use crate::crypto::gates::GateRun;
use crate::crypto::gates::simd::Simd;
use crate::crypto::label::Label;

/// The gate hash, and room for its results.
pub struct Hasher<S: Simd> {
    pub simd: S,
    cipher: S::Cipher,
    batch: Block,
    /// The hashes of a label that a whole run shares. The constructor needs those of both labels.
    shared: [Block; 2],
}

impl<S: Simd> Hasher<S> {
    pub fn new(simd: S, key: &[u8; 16]) -> Hasher<S> {
        Hasher { simd, cipher: simd.cipher(key), batch: Block::ZERO, shared: [Block::ZERO; 2] }
    }

    #[inline(always)]
    pub fn hash<const N: usize>(
        &mut self,
        group: Group<S, N>,
        run: &GateRun<impl AsRef<[Label]>>,
        labels: Labels<S, N>,
    ) -> Labels<S, N> {
        let start = Group { index: 0, ..group };
        start.store(&mut self.batch, labels);
        self.simd.hash(&self.cipher, &mut self.batch, N, group.tweak(run));
        start.load(&self.batch)
    }

    /// Hashes `label` under the tweak of each gate of `run`.
    #[inline(always)]
    pub fn share<const N: usize>(
        &mut self,
        side: usize,
        run: &GateRun<impl AsRef<[Label]>>,
        label: S::Vector,
    ) {
        let groups = Group::<S, N>::indices(run.bits());
        let tweak = Group::<S, N> { simd: self.simd, index: groups.start }.tweak(run);
        self.simd.hash_shared(&self.cipher, label, &mut self.shared[side], groups.len() * N, tweak);
    }

    /// One group of what [`share`](Hasher::share) made.
    #[inline(always)]
    pub fn shared<const N: usize>(
        &self,
        side: usize,
        group: Group<S, N>,
        run: &GateRun<impl AsRef<[Label]>>,
    ) -> Labels<S, N> {
        let index = group.index - Group::<S, N>::indices(run.bits()).start;
        Group { index, ..group }.load(&self.shared[side])
    }
}
