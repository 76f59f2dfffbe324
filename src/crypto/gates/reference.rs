//! The kernels as the formulas state them, one gate at a time. The tests hold every back end to
//! these bytes, and the benchmark uses them as its baseline.

use std::ops::Range;

use aes::Aes128Enc;
use aes::cipher::{BlockCipherEncrypt, KeyInit};

use super::gadget::{self, GadgetKernels, Tweak};
use super::{DivisionStep, GateRun, Hashed, Kernels, PartialProduct};
use crate::crypto::block::{Block, PooledBlock};
use crate::crypto::label::{LABEL_BYTES, Label, xor};
use crate::machine::Width;

const ZERO: Label = [0; LABEL_BYTES];

/// `permute` is π.
pub struct Reference<P> {
    permute: P,
    bits: usize,
    gadgets: Box<dyn GadgetKernels>,
}

/// The reference on the `aes` crate, which shares no code with the vector back ends.
pub fn reference(width: Width, key: &[u8; 16]) -> impl Kernels + use<> {
    Reference::new(permutation(key), width, key)
}

/// H for the gadgets, one block at a time.
pub fn reference_hash(key: &[u8; 16]) -> impl Fn(&Label, Tweak) -> Label + use<> {
    let permute = permutation(key);
    move |label, tweak| hash(&permute, label, tweak.bits())
}

fn permutation(key: &[u8; 16]) -> impl Fn(Label) -> Label + use<> {
    let cipher = Aes128Enc::new(key.into());
    move |mut label: Label| {
        cipher.encrypt_block((&mut label).into());
        label
    }
}

fn hash(permute: &impl Fn(Label) -> Label, label: &Label, tweak: u128) -> Label {
    let inner = permute(*label);
    xor(&permute(xor(&inner, &tweak.to_le_bytes())), &inner)
}

impl<P: Fn(Label) -> Label> Reference<P> {
    pub fn new(permute: P, width: Width, key: &[u8; 16]) -> Reference<P> {
        let gadgets = gadget::boxed(reference_hash(key));
        Reference { permute, bits: width.bits() as usize, gadgets }
    }

    fn hash(&self, label: &Label, run_position: u64, row: usize) -> Label {
        hash(&self.permute, label, u128::from(run_position) + (row * LABEL_BYTES) as u128)
    }

    fn garble_gate(
        &self,
        bit: u32,
        a: &Label,
        b: &Label,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) -> Label {
        let row = (bit - run.first_bit) as usize;
        let output = self.hash(a, run.position, row);
        run.rows[row] = xor(&xor(&output, &self.hash(&xor(a, delta), run.position, row)), b);
        output
    }

    fn evaluate_gate(
        &self,
        bit: u32,
        a: &Label,
        b: &Label,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) -> Label {
        let row = (bit - run.first_bit) as usize;
        let output = self.hash(a, run.position, row);
        if plain >> bit & 1 == 1 { xor(&output, &xor(&run.rows[row], b)) } else { output }
    }

    /// Shifts `label` into `remainder`, XORs the sign that falls out into every bit, and returns it.
    fn bring_down(&self, remainder: &mut Block, label: &Label) -> Label {
        remainder.0[..self.bits].rotate_right(1);
        let sign = std::mem::replace(&mut remainder.0[0], *label);
        self.xor_label(remainder, &sign, u64::MAX);
        sign
    }

    fn add(
        &self,
        target: &mut Block,
        other: &Block,
        gates: Range<u32>,
        mut gate: impl FnMut(u32, &Label, &Label) -> Label,
    ) {
        let mut carry = ZERO;
        for (bit, (a, b)) in (0..).zip(target.0[..self.bits].iter_mut().zip(&other.0)) {
            let differ = xor(a, b);
            let sum = xor(&differ, &carry);
            carry = if gates.contains(&bit) {
                xor(a, &gate(bit, &differ, &xor(a, &carry)))
            } else {
                ZERO
            };
            *a = sum;
        }
    }
}

fn and(
    target: &mut Block,
    hashed: Hashed<'_>,
    gates: Range<u32>,
    mut gate: impl FnMut(u32, &Label, &Label) -> Label,
) {
    for bit in gates {
        let a = match hashed {
            Hashed::Each(block) => &block.0[bit as usize],
            Hashed::Shared(label) => label,
        };
        target.0[bit as usize] = gate(bit, a, &target.0[bit as usize]);
    }
}

impl<P: Fn(Label) -> Label> Kernels for Reference<P> {
    fn gadgets(&self) -> &dyn GadgetKernels {
        &*self.gadgets
    }

    fn shift(&self, target: &mut Block, source: &Block, by: i32) {
        for (bit, label) in (0..).zip(&mut target.0[..self.bits]) {
            *label = source.0[..self.bits].get((bit - by) as usize).copied().unwrap_or(ZERO);
        }
    }

    fn xor(&self, target: &mut Block, other: &Block) {
        for bit in 0..self.bits {
            target.0[bit] = xor(&target.0[bit], &other.0[bit]);
        }
    }

    fn xor_label(&self, target: &mut Block, label: &Label, bits: u64) {
        for bit in (0..self.bits).filter(|bit| bits >> bit & 1 == 1) {
            target.0[bit] = xor(&target.0[bit], label);
        }
    }

    fn clear(&self, target: &mut Block, bits: u64) {
        for bit in (0..self.bits).filter(|bit| bits >> bit & 1 == 1) {
            target.0[bit] = ZERO;
        }
    }

    fn garble_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        and(target, hashed, run.bits(), |bit, a, b| self.garble_gate(bit, a, b, delta, run));
    }

    fn evaluate_and(
        &mut self,
        target: &mut Block,
        hashed: Hashed<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        and(target, hashed, run.bits(), |bit, a, b| self.evaluate_gate(bit, a, b, plain, run));
    }

    fn garble_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        self.add(target, other, run.bits(), |bit, a, b| self.garble_gate(bit, a, b, delta, run));
    }

    fn evaluate_add(
        &mut self,
        target: &mut Block,
        other: &Block,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        self.add(target, other, run.bits(), |bit, a, b| self.evaluate_gate(bit, a, b, plain, run));
    }

    fn garble_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        delta: &Label,
        [ands, carries]: &mut [GateRun<&mut [Label]>; 2],
    ) {
        let mut partial = PooledBlock::take();
        self.shift(&mut partial, product.source, product.by);
        self.garble_and(&mut partial, Hashed::Shared(product.selector), delta, ands);
        self.garble_add(target, &partial, delta, carries);
    }

    fn evaluate_add_product(
        &mut self,
        target: &mut Block,
        product: &PartialProduct<'_>,
        selector: u64,
        differ: u64,
        [ands, carries]: &[GateRun<&[Label]>; 2],
    ) {
        let mut partial = PooledBlock::take();
        self.shift(&mut partial, product.source, product.by);
        self.evaluate_and(&mut partial, Hashed::Shared(product.selector), selector, ands);
        self.evaluate_add(target, &partial, differ, carries);
    }

    fn garble_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        delta: &Label,
        run: &mut GateRun<&mut [Label]>,
    ) {
        let sign = self.bring_down(remainder, step.brought_down);
        self.garble_add(remainder, step.divisor, delta, run);
        self.xor_label(remainder, &sign, u64::MAX);
    }

    fn evaluate_division_step(
        &mut self,
        remainder: &mut Block,
        step: DivisionStep<'_>,
        plain: u64,
        run: &GateRun<&[Label]>,
    ) {
        let sign = self.bring_down(remainder, step.brought_down);
        self.evaluate_add(remainder, step.divisor, plain, run);
        self.xor_label(remainder, &sign, u64::MAX);
    }
}
