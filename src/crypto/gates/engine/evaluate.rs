//! The evaluator's side of a run of gates.

use std::ops::Range;

use super::group::{Group, Labels};
use super::hasher::Hasher;
use super::party::Party;
use crate::crypto::gates::GateRun;
use crate::crypto::gates::simd::Simd;
use crate::crypto::label::Label;

/// A vector has at most four lanes.
const MOST_DOUBLINGS: usize = 2;

pub struct Evaluating<'a, S: Simd> {
    /// The value of the hashed side.
    plain: u64,
    run: &'a GateRun<&'a [Label]>,
    /// The last vector of carries.
    below: S::Vector,
    /// The last vector that went into each doubling of the ripple.
    below_partial: [S::Vector; MOST_DOUBLINGS],
}

impl<'a, S: Simd> Evaluating<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, plain: u64, run: &'a GateRun<&'a [Label]>) -> Self {
        Evaluating { plain, run, below: simd.zero(), below_partial: [simd.zero(); MOST_DOUBLINGS] }
    }

    /// Solves `carry[i] = own[i] ^ (passes[i] ? carry[i - 1] : 0)`. Each doubling makes a carry
    /// depend on one twice as far below, until that is the same lane of the vector below.
    #[inline(always)]
    fn ripple<const N: usize>(
        &mut self,
        group: Group<S, N>,
        mut own: Labels<S, N>,
        mut passes: u64,
    ) -> Labels<S, N> {
        for doubling in 0..S::LANES.ilog2() as usize {
            let lower = group.raise(&mut self.below_partial[doubling], own, 1 << doubling);
            own = group.xor_in(passes, own, lower);
            passes &= passes << (1 << doubling);
        }
        let mut below = self.below;
        group.accumulate(passes, &mut below, own)
    }
}

impl<S: Simd> Party<S> for Evaluating<'_, S> {
    type Hashes<const N: usize> = Labels<S, N>;

    #[inline(always)]
    fn bits(&self) -> Range<u32> {
        self.run.bits()
    }

    #[inline(always)]
    fn hash<const N: usize>(
        &self,
        hasher: &mut Hasher<S>,
        group: Group<S, N>,
        held: Labels<S, N>,
    ) -> Labels<S, N> {
        hasher.hash(group, self.run, held)
    }

    #[inline(always)]
    fn share<const N: usize>(&self, hasher: &mut Hasher<S>, label: &Label) {
        hasher.share::<N>(0, self.run, hasher.simd.splat(label));
    }

    #[inline(always)]
    fn shared<const N: usize>(&self, hasher: &Hasher<S>, group: Group<S, N>) -> Labels<S, N> {
        hasher.shared(0, group, self.run)
    }

    #[inline(always)]
    fn and<const N: usize>(
        &mut self,
        group: Group<S, N>,
        hashes: Labels<S, N>,
        linear: Labels<S, N>,
    ) -> Labels<S, N> {
        let rows = group.load_rows(self.run);
        group.select(self.mask(), group.xor_in(self.plain, hashes, group.xor(rows, linear)), linear)
    }

    #[inline(always)]
    fn add<const N: usize>(
        &mut self,
        hasher: &mut Hasher<S>,
        group: Group<S, N>,
        a: Labels<S, N>,
        b: Labels<S, N>,
    ) -> Labels<S, N> {
        let (gates, differ) = (self.mask(), group.xor(a, b));
        let mut carries = differ;
        if group.meets(gates) {
            let linear = group.select(self.plain, group.load_rows(self.run), a);
            let own = group.xor(self.hash(hasher, group, differ), linear);
            carries = self.ripple(group, own, self.plain & gates << 1);
        }
        // Outside the run the lanes hold no carries, and none is used.
        group.xor_in(gates << 1, differ, group.raise(&mut self.below, carries, 1))
    }
}
