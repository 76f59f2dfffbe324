//! What differs between the two parties' kernels.

use std::ops::Range;

use super::group::{Group, Labels};
use super::hasher::Hasher;
use crate::crypto::gates::simd::Simd;
use crate::crypto::label::Label;
use crate::machine::bit_mask;

/// What the constructor or the evaluator does for one run of gates. It takes the groups in order.
pub trait Party<S: Simd> {
    /// The hashes of a group: of both labels, or of the held one.
    type Hashes<const N: usize>;

    fn bits(&self) -> Range<u32>;

    #[inline(always)]
    fn mask(&self) -> u64 {
        bit_mask(self.bits())
    }

    fn hash<const N: usize>(
        &self,
        hasher: &mut Hasher<S>,
        group: Group<S, N>,
        labels: Labels<S, N>,
    ) -> Self::Hashes<N>;
    /// Hashes a label that all the gates share, for [`shared`](Party::shared) to hand out.
    fn share<const N: usize>(&self, hasher: &mut Hasher<S>, label: &Label);
    fn shared<const N: usize>(&self, hasher: &Hasher<S>, group: Group<S, N>) -> Self::Hashes<N>;

    /// AND gates. Outside the run, the result is `linear`.
    fn and<const N: usize>(
        &mut self,
        group: Group<S, N>,
        hashes: Self::Hashes<N>,
        linear: Labels<S, N>,
    ) -> Labels<S, N>;

    /// With the carry as `c' = a ^ ((a ^ b) & (a ^ c))`, only `a ^ b` is hashed. That is known for
    /// every bit at the start, so a word's hashes are one batch.
    fn add<const N: usize>(
        &mut self,
        hasher: &mut Hasher<S>,
        group: Group<S, N>,
        a: Labels<S, N>,
        b: Labels<S, N>,
    ) -> Labels<S, N>;
}
