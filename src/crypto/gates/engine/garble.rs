//! The constructor's side of a run of gates.

use std::ops::Range;

use super::group::{Group, Labels};
use super::hasher::Hasher;
use super::party::Party;
use crate::crypto::gates::GateRun;
use crate::crypto::gates::simd::Simd;
use crate::crypto::label::Label;

pub struct Garbling<'a, S: Simd> {
    delta: &'a Label,
    run: GateRun<&'a mut [Label]>,
    /// The last vector of carries.
    below: S::Vector,
}

impl<'a, S: Simd> Garbling<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, delta: &'a Label, run: &'a mut GateRun<&mut [Label]>) -> Self {
        let run =
            GateRun { first_bit: run.first_bit, position: run.position, rows: &mut *run.rows };
        Garbling { delta, run, below: simd.zero() }
    }
}

impl<S: Simd> Party<S> for Garbling<'_, S> {
    type Hashes<const N: usize> = [Labels<S, N>; 2];

    #[inline(always)]
    fn bits(&self) -> Range<u32> {
        self.run.bits()
    }

    #[inline(always)]
    fn hash<const N: usize>(
        &self,
        hasher: &mut Hasher<S>,
        group: Group<S, N>,
        zero: Labels<S, N>,
    ) -> Self::Hashes<N> {
        let one = group.xor(zero, [hasher.simd.splat(self.delta); N]);
        [hasher.hash(group, &self.run, zero), hasher.hash(group, &self.run, one)]
    }

    #[inline(always)]
    fn share<const N: usize>(&self, hasher: &mut Hasher<S>, label: &Label) {
        let (simd, zero) = (hasher.simd, hasher.simd.splat(label));
        hasher.share::<N>(0, &self.run, zero);
        hasher.share::<N>(1, &self.run, simd.xor(zero, simd.splat(self.delta)));
    }

    #[inline(always)]
    fn shared<const N: usize>(&self, hasher: &Hasher<S>, group: Group<S, N>) -> Self::Hashes<N> {
        [hasher.shared(0, group, &self.run), hasher.shared(1, group, &self.run)]
    }

    #[inline(always)]
    fn and<const N: usize>(
        &mut self,
        group: Group<S, N>,
        [zero, one]: Self::Hashes<N>,
        linear: Labels<S, N>,
    ) -> Labels<S, N> {
        group.store_rows(&mut self.run, group.xor(group.xor(zero, one), linear));
        group.select(self.mask(), zero, linear)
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
        if !group.meets(gates) {
            return group.xor_in(gates << 1, differ, group.raise(&mut self.below, differ, 1));
        }
        let [zero, one] = self.hash(hasher, group, differ);
        let linear =
            group.xor_in(gates << 1, a, group.raise(&mut self.below, group.xor(a, zero), 1));
        group.store_rows(&mut self.run, group.xor(group.xor(zero, one), linear));
        group.xor(linear, b)
    }
}
