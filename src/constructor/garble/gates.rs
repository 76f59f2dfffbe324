//! The back end that garbles.

use std::ops::Range;

use crate::circuit::Gates;
use crate::crypto::block::PooledBlock;
use crate::crypto::gates::{Hashed, Kernels, Run};
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::secret::Delta;
use crate::machine::Width;

/// Both labels of each wire of a word: those for 0, which differ by Δ from those for 1.
pub struct BothLabels(pub PooledBlock);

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
    fn next_run(&mut self, gates: Range<u32>) -> Run<&'a mut [Label]> {
        let rows = self.rows.split_off_mut(..gates.len()).expect("the plan counted these rows");
        let run = Run { first_bit: gates.start, position: self.position, rows };
        self.position += (gates.len() * LABEL_BYTES) as u64;
        run
    }

    fn and_with(&mut self, target: &mut BothLabels, hashed: Hashed<'_>, gates: Range<u32>) {
        let run = self.next_run(gates);
        self.kernels.garble_and(&mut target.0, hashed, self.delta.expose(), run);
    }
}

impl Gates for GarblingGates<'_> {
    type Wires = BothLabels;

    fn width(&self) -> Width {
        self.width
    }

    /// A constant's true label is the zero string, which anyone may know. Its false label is Δ.
    fn zeros(&mut self) -> BothLabels {
        let mut labels = PooledBlock::take();
        self.kernels.clear(&mut labels, u64::MAX);
        BothLabels(labels)
    }

    fn shifted(&mut self, source: &BothLabels, by: i32) -> BothLabels {
        let mut labels = PooledBlock::take();
        self.kernels.shift(&mut labels, &source.0, by);
        BothLabels(labels)
    }

    fn xor(&mut self, target: &mut BothLabels, other: &BothLabels) {
        self.kernels.xor(&mut target.0, &other.0);
    }

    fn xor_bit(&mut self, target: &mut BothLabels, source: &BothLabels, bit: u32, bits: u64) {
        self.kernels.xor_label(&mut target.0, source.0.label(bit), bits);
    }

    fn flip(&mut self, target: &mut BothLabels, bits: u64) {
        self.kernels.xor_label(&mut target.0, self.delta.expose(), bits);
    }

    fn clear(&mut self, target: &mut BothLabels, bits: u64) {
        self.kernels.clear(&mut target.0, bits);
    }

    fn and(&mut self, target: &mut BothLabels, other: &BothLabels, gates: Range<u32>) {
        self.and_with(target, Hashed::Each(&other.0), gates);
    }

    fn and_bit(
        &mut self,
        target: &mut BothLabels,
        source: &BothLabels,
        bit: u32,
        gates: Range<u32>,
    ) {
        self.and_with(target, Hashed::Shared(source.0.label(bit)), gates);
    }

    fn add(&mut self, target: &mut BothLabels, other: &BothLabels, gates: Range<u32>) {
        let run = self.next_run(gates);
        self.kernels.garble_add(&mut target.0, &other.0, self.delta.expose(), run);
    }
}
