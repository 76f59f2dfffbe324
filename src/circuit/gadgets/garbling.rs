//! The constructor's side of the gadgets.

use std::convert::Infallible;

use super::packed::{Table, halve};
use super::party::{Party, Rows};
use crate::crypto::field::Multiples;
use crate::crypto::gates::Kernels;
use crate::crypto::gates::gadget::{GadgetKernels, Lanes};
use crate::crypto::label::{Label, xor};
use crate::crypto::secret::Delta;

/// Works on the labels for 0, and writes the rows of one step.
pub struct Garbling<'a> {
    kernels: &'a dyn GadgetKernels,
    delta: &'a Label,
    rows: &'a mut [Label],
    rest: Rows,
}

impl<'a> Garbling<'a> {
    /// `position` is where the first row lies in the object.
    pub fn new(
        kernels: &'a dyn Kernels,
        delta: &'a Delta,
        rows: &'a mut [Label],
        position: u64,
    ) -> Garbling<'a> {
        let rest = Rows::new(position, rows.len());
        Garbling { kernels: kernels.gadgets(), delta: delta.expose(), rows, rest }
    }

    /// The row for each value but 0 turns the hash of its packed label into its upper half's.
    fn write_table(&mut self, table: &Table<'_>, multiples: &Multiples) {
        let rows = &mut self.rows[table.rows.range()];
        // The values from 2^b to 2^(b + 1) - 1 are 2^b more than those before them.
        for bit in 0..(rows.len() + 1).ilog2() {
            let (lower, upper) = rows[..(2 << bit) - 1].split_at_mut((1 << bit) - 1);
            let step = multiples.times_byte(1 << bit);
            upper[0] = xor(table.packed, &step);
            upper[1..].iter_mut().zip(lower).for_each(|(row, lower)| *row = xor(lower, &step));
        }
        self.kernels.hash(rows, table.tweak(1));
        let (zero, others) = rows.split_at_mut((1 << table.lower_bits) - 1);
        let groups = [zero].into_iter().chain(others.chunks_mut(1 << table.lower_bits));
        for (upper, rows) in (0..=u8::MAX).zip(groups) {
            let label = xor(&table.hash, &multiples.times_byte(upper));
            rows.iter_mut().for_each(|row| *row = xor(row, &label));
        }
    }
}

impl Party for Garbling<'_> {
    fn kernels(&self) -> &dyn GadgetKernels {
        self.kernels
    }

    fn rest(&mut self) -> &mut Rows {
        &mut self.rest
    }

    fn plain(&self, _value: u64) -> u64 {
        0
    }

    fn not(&self, label: &Label) -> Label {
        xor(label, self.delta)
    }

    fn correct(&mut self, rows: Rows, sums: &mut [Label]) {
        self.rows[rows.range()].copy_from_slice(sums);
        sums.fill(Label::default());
    }

    fn unpack(&mut self, packed: &Label, _value: u64, labels: &mut [Label]) {
        let (mut rest, multiples) = (self.rest, Multiples::of(self.delta));
        let Ok(()) = halve(self.kernels, &mut rest, packed, 0, labels, &mut |table| {
            self.write_table(table, &multiples);
            Ok::<_, Infallible>(table.hash)
        });
        self.rest = rest;
    }

    fn add_constant(&self, lanes: &mut Lanes, constant: u64) {
        if constant != 0 {
            self.kernels.add_row(lanes, std::slice::from_ref(self.delta), constant.wrapping_neg());
        }
    }

    fn write_row(&mut self, row: Rows, write: impl FnOnce(&dyn GadgetKernels, &mut [Label])) {
        #[cfg(all(test, feature = "std"))]
        crate::scheme_tests::transcript::note_row_of_lanes(
            row.tweak(crate::crypto::gates::gadget::Purpose::Pad),
            row.range().len(),
        );
        write(self.kernels, &mut self.rows[row.range()]);
    }

    fn add_row(&self, _target: &mut Lanes, _row: Rows, factor: u64) {
        debug_assert!(factor == 0, "the labels for 0 do not depend on a row");
    }
}
