//! The kernels, written once over any instruction set.
//!
//! A kernel takes a word in groups of `N` vectors, and keeps a group in registers from its operands
//! to its result. The group's hashes are one batch, which keeps the AES units full.

mod evaluate;
mod garble;
mod group;
mod hasher;
mod party;

use std::ops::Range;

use self::evaluate::Evaluating;
use self::garble::Garbling;
use self::group::Group;
use self::hasher::Hasher;
use self::party::Party;
use super::gadget::GadgetKernels;
use super::simd::Simd;
use super::{DivisionStep, GateRun, Hashed, Kernels, PartialProduct};
use crate::crypto::block::Block;
use crate::crypto::label::Label;
use crate::machine::Width;

pub struct Engine<S: Simd, const N: usize = 1> {
    hasher: Hasher<S>,
    width: Width,
    gadgets: Box<dyn GadgetKernels>,
}

#[cfg(test)]
impl<S: Simd> Engine<S> {
    /// One vector at a time, so with one lane it hashes only what the gates need.
    pub fn new(simd: S, width: Width, key: &[u8; 16]) -> Engine<S> {
        Engine { hasher: Hasher::new(simd, key), width, gadgets: super::portable::gadgets(key) }
    }

    /// Sends every hash of the gadgets through `hash`.
    pub fn with_wire_hash(self, hash: impl super::gadget::WireHash) -> Engine<S> {
        Engine { gadgets: super::gadget::boxed(hash), ..self }
    }
}

/// Kernels that take `N` vectors at a time: enough to hide the latency of an AES round.
pub fn boxed<S: Simd, const N: usize>(
    simd: S,
    width: Width,
    key: &[u8; 16],
    gadgets: Box<dyn GadgetKernels>,
) -> Box<dyn Kernels> {
    Box::new(Engine::<S, N> { hasher: Hasher::new(simd, key), width, gadgets })
}

/// Runs the body compiled for the engine's instruction set.
macro_rules! vectorized {
    ($engine:ident, $body:expr) => {
        $engine.hasher.simd.run(
            #[inline(always)]
            || $body,
        )
    };
}

impl<S: Simd, const N: usize> Engine<S, N> {
    /// The groups that cover a word. The last may reach past a narrow word, where a block's labels
    /// mean nothing.
    #[inline(always)]
    fn groups(&self) -> impl Iterator<Item = Group<S, N>> + use<S, N> {
        Group::covering(self.hasher.simd, 0..self.width.bits())
    }

    #[inline(always)]
    fn and(&mut self, target: &mut Block, hashed: Hashed<'_>, mut party: impl Party<S>) {
        let bits: Range<u32> = party.bits();
        if let Hashed::Shared(label) = hashed {
            party.share::<N>(&mut self.hasher, label);
        }
        for group in Group::<S, N>::covering(self.hasher.simd, bits) {
            let hashes = match hashed {
                Hashed::Each(block) => party.hash(&mut self.hasher, group, group.load(block)),
                Hashed::Shared(_) => party.shared(&self.hasher, group),
            };
            group.store(target, party.and(group, hashes, group.load(target)));
        }
    }

    #[inline(always)]
    fn add(&mut self, target: &mut Block, other: &Block, mut party: impl Party<S>) {
        for group in self.groups() {
            let sum = party.add(&mut self.hasher, group, group.load(target), group.load(other));
            group.store(target, sum);
        }
    }

    #[inline(always)]
    fn add_product<P: Party<S>>(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        [mut and, mut adder]: [P; 2],
    ) {
        and.share::<N>(&mut self.hasher, product.selector);
        for group in self.groups() {
            let mut partial = group.load_shifted(product.source.word(self.width), product.by);
            if group.meets(and.mask()) {
                partial = and.and(group, and.shared(&self.hasher, group), partial);
            }
            group.store(target, adder.add(&mut self.hasher, group, group.load(target), partial));
        }
    }

    #[inline(always)]
    fn divide(&mut self, remainder: &mut Block, step: DivisionStep<'_>, mut adder: impl Party<S>) {
        let simd = self.hasher.simd;
        let sign = [simd.splat(remainder.label(self.width.bits() - 1)); N];
        let mut below = simd.splat(step.brought_down);
        for group in self.groups() {
            let doubled = group.raise(&mut below, group.load(remainder), 1);
            let divisor = group.load(step.divisor);
            let sum = adder.add(&mut self.hasher, group, group.xor(doubled, sign), divisor);
            group.store(remainder, group.xor(sum, sign));
        }
    }
}

impl<S: Simd, const N: usize> Kernels for Engine<S, N> {
    fn gadgets(&self) -> &dyn GadgetKernels {
        &*self.gadgets
    }

    fn shift(&self, target: &mut Block, source: &Block, by: i32) {
        vectorized!(self, {
            for group in self.groups() {
                if by == 0 {
                    group.store(target, group.load(source));
                } else {
                    group.store(target, group.load_shifted(source.word(self.width), by));
                }
            }
        });
    }

    fn xor(&self, target: &mut Block, other: &Block) {
        vectorized!(self, {
            for group in self.groups() {
                group.store(target, group.xor(group.load(target), group.load(other)));
            }
        });
    }

    fn xor_label(&self, target: &mut Block, label: &Label, bits: u64) {
        vectorized!(self, {
            let label = [self.hasher.simd.splat(label); N];
            for group in self.groups() {
                if group.meets(bits) {
                    group.store(target, group.xor_in(bits, group.load(target), label));
                }
            }
        });
    }

    fn clear(&self, target: &mut Block, bits: u64) {
        vectorized!(self, {
            for group in self.groups() {
                group.store(target, group.keep(!bits, group.load(target)));
            }
        });
    }

    fn garble_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        vectorized!(self, self.and(target, hashed, Garbling::new(self.hasher.simd, delta, run)));
    }

    fn evaluate_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        vectorized!(self, self.and(target, hashed, Evaluating::new(self.hasher.simd, plain, run)));
    }

    fn garble_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        vectorized!(self, self.add(target, other, Garbling::new(self.hasher.simd, delta, run)));
    }

    fn evaluate_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        vectorized!(self, self.add(target, other, Evaluating::new(self.hasher.simd, plain, run)));
    }

    fn garble_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        delta: &Label,
        [ands, carries]: &mut [GateRun<&mut [Label]>; 2],
    ) {
        let simd = self.hasher.simd;
        vectorized!(self, {
            let runs = [Garbling::new(simd, delta, ands), Garbling::new(simd, delta, carries)];
            self.add_product(target, product, runs);
        });
    }

    fn evaluate_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        selector: u64,
        differ: u64,
        [ands, carries]: &[GateRun<&[Label]>; 2],
    ) {
        let simd = self.hasher.simd;
        vectorized!(self, {
            let and = Evaluating::new(simd, selector, ands);
            self.add_product(target, product, [and, Evaluating::new(simd, differ, carries)]);
        });
    }

    fn garble_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        vectorized!(
            self,
            self.divide(remainder, step, Garbling::new(self.hasher.simd, delta, run))
        );
    }

    fn evaluate_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        let simd = self.hasher.simd;
        vectorized!(self, self.divide(remainder, step, Evaluating::new(simd, plain, run)));
    }
}
