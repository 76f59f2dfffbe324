//! The evaluator's side of the gadgets.

use std::convert::Infallible;

use super::packed::halve;
use super::party::{Party, Rows};
use crate::crypto::gates::Kernels;
use crate::crypto::gates::gadget::{GadgetKernels, Lanes};
use crate::crypto::label::{Label, xor_into};

/// Works on the held labels, and reads the rows of one step.
pub struct Evaluating<'a> {
    kernels: &'a dyn GadgetKernels,
    rows: &'a [Label],
    rest: Rows,
}

impl<'a> Evaluating<'a> {
    /// `position` is where the first row lies in the object.
    pub fn new(kernels: &'a dyn Kernels, rows: &'a [Label], position: u64) -> Evaluating<'a> {
        Evaluating { kernels: kernels.gadgets(), rows, rest: Rows::new(position, rows.len()) }
    }
}

impl Party for Evaluating<'_> {
    fn kernels(&self) -> &dyn GadgetKernels {
        self.kernels
    }

    fn rest(&mut self) -> &mut Rows {
        &mut self.rest
    }

    fn plain(&self, value: u64) -> u64 {
        value
    }

    fn not(&self, label: &Label) -> Label {
        *label
    }

    fn correct(&mut self, rows: Rows, sums: &mut [Label]) {
        xor_into(sums, &self.rows[rows.range()]);
    }

    fn unpack(&mut self, packed: &Label, value: u64, labels: &mut [Label]) {
        let Ok(()) = halve(self.kernels, &mut self.rest, packed, value, labels, &mut |table| {
            table.open(|row| Ok::<_, Infallible>(self.rows[row]))
        });
    }

    fn add_constant(&self, _lanes: &mut Lanes, _constant: u64) {}

    fn write_row(&mut self, _row: Rows, _write: impl FnOnce(&dyn GadgetKernels, &mut [Label])) {}

    fn add_row(&self, target: &mut Lanes, row: Rows, factor: u64) {
        if factor != 0 {
            self.kernels.add_row(target, &self.rows[row.range()], factor);
        }
    }
}
