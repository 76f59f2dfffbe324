//! What differs between garbling a gadget and evaluating it.

use std::ops::Range;

use crate::crypto::gates::gadget::{GadgetKernels, Lanes, Purpose, Tweak};
use crate::crypto::label::{LABEL_BYTES, Label};

/// The constructor or the evaluator, on the rows of one step.
pub trait Party {
    fn kernels(&self) -> &dyn GadgetKernels;
    /// The step's rows that no gadget has taken yet.
    fn rest(&mut self) -> &mut Rows;
    /// What the labels stand for: `value`, or 0 for the constructor.
    fn plain(&self, value: u64) -> u64;

    /// The label of the opposite bit.
    fn not(&self, label: &Label) -> Label;
    /// The constructor writes `sums` as the rows. Then each sum becomes its difference from its
    /// row, which for the constructor is zero.
    fn correct(&mut self, rows: Rows, sums: &mut [Label]);
    /// Fills `labels` with the bits of a packed label: from 1 to
    /// [`MAX_UNPACKED_BITS`](super::MAX_UNPACKED_BITS) of them.
    fn unpack(&mut self, packed: &Label, value: u64, labels: &mut [Label]);

    /// Adds `constant` to the number that `lanes` stands for.
    fn add_constant(&self, lanes: &mut Lanes, constant: u64);
    /// The constructor has `write` fill in a row of lanes. The evaluator skips that work.
    fn write_row(&mut self, row: Rows, write: impl FnOnce(&dyn GadgetKernels, &mut [Label]));
    /// The evaluator adds a multiple of a row of lanes. The constructor's factor is always 0.
    fn add_row(&self, target: &mut Lanes, row: Rows, factor: u64);
}

/// Neighbouring rows of a step.
///
/// A hash is tweaked by the position of the first row that it masks. Each row is taken once, so
/// gadgets never share a tweak, however they are put together.
#[derive(Clone, Copy)]
pub struct Rows {
    step_position: u64,
    first: usize,
    count: usize,
}

impl Rows {
    /// All the rows of a step whose first lies at `position` in the object.
    pub(super) fn new(position: u64, count: usize) -> Rows {
        Rows { step_position: position, first: 0, count }
    }

    /// Splits off the first `count`.
    pub(super) fn take(&mut self, count: usize) -> Rows {
        let taken = Rows { count, ..*self };
        self.count = self.count.checked_sub(count).expect("a step has rows for its gadgets");
        self.first += count;
        taken
    }

    /// Their numbers in the step.
    pub(super) fn range(self) -> Range<usize> {
        self.first..self.first + self.count
    }

    pub(super) fn tweak(self, purpose: Purpose) -> Tweak {
        Tweak::new(self.step_position.wrapping_add((self.first * LABEL_BYTES) as u64), purpose)
    }
}
