//! The back end that evaluates.

use std::ops::Range;

use crate::circuit::Gates;
use crate::circuit::gadgets::{Evaluating, Party};
use crate::crypto::block::{Block, PooledBlock};
use crate::crypto::gates::{DivisionStep, GateRun, Hashed, Kernels, PartialProduct};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::machine::{Width, bit_mask};
use crate::perform::{Fork, Labelled, Side};

/// The one label that the evaluator holds for each wire of a word, and what they mean.
pub struct HeldLabels {
    pub labels: PooledBlock,
    pub plain: u64,
}

impl Labelled for HeldLabels {
    #[inline]
    fn new(labels: PooledBlock, plain: u64) -> HeldLabels {
        HeldLabels { labels, plain }
    }

    #[inline]
    fn labels(&self) -> &Block {
        &self.labels
    }

    #[inline]
    fn plain(&self) -> u64 {
        self.plain
    }

    #[inline]
    fn into_parts(self) -> (PooledBlock, u64) {
        (self.labels, self.plain)
    }
}

/// Evaluates gates from the rows of one step.
pub struct EvaluatingGates<'a> {
    width: Width,
    kernels: &'a mut dyn Kernels,
    /// `None` once a gate has found its row missing.
    rows: Option<&'a [Label]>,
    position: u64,
}

impl<'a> EvaluatingGates<'a> {
    /// `position` is where `rows` starts in the object.
    pub fn new(
        width: Width,
        kernels: &'a mut dyn Kernels,
        rows: &'a [Label],
        position: u64,
    ) -> EvaluatingGates<'a> {
        EvaluatingGates { width, kernels, rows: Some(rows), position }
    }

    /// Whether the gates so far took exactly the rows given.
    pub fn rows_fitted(&self) -> bool {
        self.rows.is_some_and(<[Label]>::is_empty)
    }

    #[inline]
    fn next_run(&mut self, gates: Range<u32>) -> Option<GateRun<&'a [Label]>> {
        let (rows, rest) = self.rows.take()?.split_at_checked(gates.len())?;
        let run = GateRun { first_bit: gates.start, position: self.position, rows };
        self.rows = Some(rest);
        self.position += (gates.len() * LABEL_BYTES) as u64;
        Some(run)
    }

    #[inline]
    fn and_with(
        &mut self,
        target: &mut HeldLabels,
        hashed: Hashed<'_>,
        plain: u64,
        gates: Range<u32>,
    ) {
        target.plain &= plain | !bit_mask(gates.clone());
        if let Some(run) = self.next_run(gates) {
            self.kernels.evaluate_and(&mut target.labels, hashed, plain, &run);
        }
    }
}

/// All ones if one bit of `word` is set, and otherwise zero.
fn spread(word: u64, bit: u32) -> u64 {
    (word >> bit & 1).wrapping_neg()
}

/// `a ^ b`, with the carries that the bits in `gates` pass on.
fn sum(a: u64, b: u64, gates: &Range<u32>) -> u64 {
    let (left, right) = (a & bit_mask(gates.clone()), b & bit_mask(gates.clone()));
    a ^ b ^ (left + right) ^ left ^ right
}

/// The evaluator needs nothing beside the rows.
impl<'r> Fork<&'r [Label]> for () {
    fn party<'a>(
        &'a self,
        kernels: &'a dyn Kernels,
        rows: &'r [Label],
        position: u64,
    ) -> impl Party + 'a
    where
        &'r [Label]: 'a,
    {
        Evaluating::new(kernels, rows, position)
    }
}

impl Side for EvaluatingGates<'_> {
    #[inline]
    fn kernels(&self) -> &dyn Kernels {
        self.kernels
    }

    #[inline]
    fn party(&mut self) -> impl Party {
        Evaluating::new(self.kernels, self.rows.replace(&[]).unwrap_or_default(), self.position)
    }
}

impl Gates for EvaluatingGates<'_> {
    type Wires = HeldLabels;

    #[inline]
    fn width(&self) -> Width {
        self.width
    }

    #[inline]
    fn zeros(&mut self) -> HeldLabels {
        let mut labels = PooledBlock::take();
        self.kernels.clear(&mut labels, u64::MAX);
        HeldLabels { labels, plain: 0 }
    }

    #[inline]
    fn shifted(&mut self, source: &HeldLabels, by: i32) -> HeldLabels {
        let mut labels = PooledBlock::take();
        self.kernels.shift(&mut labels, &source.labels, by);
        HeldLabels { labels, plain: self.width.shift(source.plain, by) }
    }

    #[inline]
    fn xor(&mut self, target: &mut HeldLabels, other: &HeldLabels) {
        self.kernels.xor(&mut target.labels, &other.labels);
        target.plain ^= other.plain;
    }

    #[inline]
    fn xor_bit(&mut self, target: &mut HeldLabels, source: &HeldLabels, bit: u32, bits: u64) {
        self.kernels.xor_label(&mut target.labels, source.labels.label(bit), bits);
        target.plain ^= spread(source.plain, bit) & bits;
    }

    #[inline]
    fn copy_up(&mut self, target: &mut HeldLabels, bit: u32, bits: u64) {
        let label = *target.labels.label(bit);
        self.kernels.xor_label(&mut target.labels, &label, bits);
        target.plain ^= spread(target.plain, bit) & bits;
    }

    /// The constructor swaps what the two labels mean, so the held one stays.
    #[inline]
    fn flip(&mut self, target: &mut HeldLabels, bits: u64) {
        target.plain ^= bits;
    }

    #[inline]
    fn clear(&mut self, target: &mut HeldLabels, bits: u64) {
        self.kernels.clear(&mut target.labels, bits);
        target.plain &= !bits;
    }

    #[inline]
    fn and(&mut self, target: &mut HeldLabels, other: &HeldLabels, gates: Range<u32>) {
        self.and_with(target, Hashed::Each(&other.labels), other.plain, gates);
    }

    #[inline]
    fn and_bit(
        &mut self,
        target: &mut HeldLabels,
        source: &HeldLabels,
        bit: u32,
        gates: Range<u32>,
    ) {
        self.and_with(
            target,
            Hashed::Shared(source.labels.label(bit)),
            spread(source.plain, bit),
            gates,
        );
    }

    #[inline]
    fn add(&mut self, target: &mut HeldLabels, other: &HeldLabels, gates: Range<u32>) {
        let differ = target.plain ^ other.plain;
        target.plain = sum(target.plain, other.plain, &gates);
        if let Some(run) = self.next_run(gates) {
            self.kernels.evaluate_add(&mut target.labels, &other.labels, differ, &run);
        }
    }

    #[inline]
    fn add_product(
        &mut self,
        target: &mut HeldLabels,
        [source, selector]: [&HeldLabels; 2],
        bit: u32,
        [ands, carries]: [Range<u32>; 2],
    ) {
        let (by, chosen) = (bit as i32, spread(selector.plain, bit));
        let partial = self.width.shift(source.plain, by) & (chosen | !bit_mask(ands.clone()));
        let differ = target.plain ^ partial;
        target.plain = sum(target.plain, partial, &carries);
        if let (Some(ands), Some(carries)) = (self.next_run(ands), self.next_run(carries)) {
            let selector = selector.labels.label(bit);
            let product = PartialProduct { source: &source.labels, by, selector };
            let runs = [ands, carries];
            self.kernels.evaluate_add_product(&mut target.labels, &product, chosen, differ, &runs);
        }
    }

    #[inline]
    fn division_step(
        &mut self,
        remainder: &mut HeldLabels,
        [dividend, divisor]: [&HeldLabels; 2],
        bit: u32,
        carries: Range<u32>,
    ) {
        let sign = spread(remainder.plain, self.width.bits() - 1) & self.width.mask();
        let addend = (self.width.shift(remainder.plain, 1) | dividend.plain >> bit & 1) ^ sign;
        remainder.plain = sum(addend, divisor.plain, &carries) ^ sign;
        if let Some(run) = self.next_run(carries) {
            let brought_down = dividend.labels.label(bit);
            let step = DivisionStep { brought_down, divisor: &divisor.labels };
            let differ = addend ^ divisor.plain;
            self.kernels.evaluate_division_step(&mut remainder.labels, step, differ, &run);
        }
    }
}
