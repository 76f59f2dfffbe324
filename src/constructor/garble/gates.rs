//! The back end that garbles.

use std::ops::Range;

use crate::circuit::Gates;
use crate::circuit::gadgets::{Garbling, Party};
use crate::crypto::block::{Block, PooledBlock};
use crate::crypto::gates::{DivisionStep, GateRun, Hashed, Kernels, PartialProduct};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::secret::Delta;
use crate::machine::Width;
use crate::perform::{Fork, Labelled, Side};

/// Both labels of each wire of a word: those for 0, which differ by Δ from those for 1.
pub struct BothLabels(pub PooledBlock);

impl Labelled for BothLabels {
    #[inline]
    fn new(labels: PooledBlock, _: u64) -> BothLabels {
        BothLabels(labels)
    }

    #[inline]
    fn labels(&self) -> &Block {
        &self.0
    }

    #[inline]
    fn plain(&self) -> u64 {
        0
    }

    #[inline]
    fn into_parts(self) -> (PooledBlock, u64) {
        (self.0, 0)
    }
}

/// Garbles gates into `rows`, which the plan has sized.
pub struct GarblingGates<'a> {
    pub width: Width,
    pub kernels: &'a mut dyn Kernels,
    pub delta: &'a Delta,
    pub rows: &'a mut [Label],
    /// Where `rows` starts in the object.
    pub position: u64,
}

impl<'a> GarblingGates<'a> {
    #[inline]
    fn next_run(&mut self, gates: Range<u32>) -> GateRun<&'a mut [Label]> {
        let rows = self.rows.split_off_mut(..gates.len()).expect("the plan counted these rows");
        let run = GateRun { first_bit: gates.start, position: self.position, rows };
        self.position += (gates.len() * LABEL_BYTES) as u64;
        run
    }

    #[inline]
    fn and_with(&mut self, target: &mut BothLabels, hashed: Hashed<'_>, gates: Range<u32>) {
        let mut run = self.next_run(gates);
        self.kernels.garble_and(&mut target.0, hashed, self.delta.expose(), &mut run);
    }
}

impl<'r> Fork<&'r mut [Label]> for Delta {
    fn party<'a>(
        &'a self,
        kernels: &'a dyn Kernels,
        rows: &'r mut [Label],
        position: u64,
    ) -> impl Party + 'a
    where
        &'r mut [Label]: 'a,
    {
        Garbling::new(kernels, self, rows, position)
    }
}

impl Side for GarblingGates<'_> {
    #[inline]
    fn kernels(&self) -> &dyn Kernels {
        self.kernels
    }

    #[inline]
    fn party(&mut self) -> impl Party {
        Garbling::new(self.kernels, self.delta, std::mem::take(&mut self.rows), self.position)
    }
}

impl Gates for GarblingGates<'_> {
    type Wires = BothLabels;

    #[inline]
    fn width(&self) -> Width {
        self.width
    }

    /// A constant's true label is the zero string, which anyone may know. Its false label is Δ.
    #[inline]
    fn zeros(&mut self) -> BothLabels {
        let mut labels = PooledBlock::take();
        self.kernels.clear(&mut labels, u64::MAX);
        BothLabels(labels)
    }

    #[inline]
    fn shifted(&mut self, source: &BothLabels, by: i32) -> BothLabels {
        let mut labels = PooledBlock::take();
        self.kernels.shift(&mut labels, &source.0, by);
        BothLabels(labels)
    }

    #[inline]
    fn xor(&mut self, target: &mut BothLabels, other: &BothLabels) {
        self.kernels.xor(&mut target.0, &other.0);
    }

    #[inline]
    fn xor_bit(&mut self, target: &mut BothLabels, source: &BothLabels, bit: u32, bits: u64) {
        self.kernels.xor_label(&mut target.0, source.0.label(bit), bits);
    }

    #[inline]
    fn copy_up(&mut self, target: &mut BothLabels, bit: u32, bits: u64) {
        let label = *target.0.label(bit);
        self.kernels.xor_label(&mut target.0, &label, bits);
    }

    #[inline]
    fn flip(&mut self, target: &mut BothLabels, bits: u64) {
        self.kernels.xor_label(&mut target.0, self.delta.expose(), bits);
    }

    #[inline]
    fn clear(&mut self, target: &mut BothLabels, bits: u64) {
        self.kernels.clear(&mut target.0, bits);
    }

    #[inline]
    fn and(&mut self, target: &mut BothLabels, other: &BothLabels, gates: Range<u32>) {
        self.and_with(target, Hashed::Each(&other.0), gates);
    }

    #[inline]
    fn and_bit(
        &mut self,
        target: &mut BothLabels,
        source: &BothLabels,
        bit: u32,
        gates: Range<u32>,
    ) {
        self.and_with(target, Hashed::Shared(source.0.label(bit)), gates);
    }

    #[inline]
    fn add(&mut self, target: &mut BothLabels, other: &BothLabels, gates: Range<u32>) {
        let mut run = self.next_run(gates);
        self.kernels.garble_add(&mut target.0, &other.0, self.delta.expose(), &mut run);
    }

    #[inline]
    fn add_product(
        &mut self,
        target: &mut BothLabels,
        [source, selector]: [&BothLabels; 2],
        bit: u32,
        [ands, carries]: [Range<u32>; 2],
    ) {
        let selector = selector.0.label(bit);
        let product = PartialProduct { source: &source.0, by: bit as i32, selector };
        let mut runs = [self.next_run(ands), self.next_run(carries)];
        self.kernels.garble_add_product(&mut target.0, &product, self.delta.expose(), &mut runs);
    }

    #[inline]
    fn division_step(
        &mut self,
        remainder: &mut BothLabels,
        [dividend, divisor]: [&BothLabels; 2],
        bit: u32,
        carries: Range<u32>,
    ) {
        let step = DivisionStep { brought_down: dividend.0.label(bit), divisor: &divisor.0 };
        let mut run = self.next_run(carries);
        self.kernels.garble_division_step(&mut remainder.0, step, self.delta.expose(), &mut run);
    }
}
