//! From a packed label `K + xΔ` back to a label for each bit of x, by halving.

use super::party::Rows;
use super::{Cost, low};
use crate::crypto::field::shift;
use crate::crypto::gates::Kernels;
use crate::crypto::gates::gadget::{GadgetKernels, Purpose, Tweak};
use crate::crypto::label::{Label, xor};

/// A table has a row for each value, so it doubles with each bit.
pub const MAX_UNPACKED_BITS: u32 = 8;

pub const fn unpack_cost(bits: u32) -> Cost {
    if bits <= 1 {
        return Cost { rows: 0, blocks: 0 };
    }
    let (lower, upper) = (unpack_cost(bits / 2), unpack_cost(bits - bits / 2));
    Cost {
        rows: (1 << bits) - 1 + lower.rows + upper.rows,
        blocks: (2 << bits) + lower.blocks + upper.blocks,
    }
}

/// The evaluator's [`unpack`](super::Party::unpack), on tables that are not in memory. It asks
/// `fetch` for at most one row of each, by its number from `position` on, in ascending order.
pub fn unpack_by_row<E>(
    kernels: &dyn Kernels,
    position: u64,
    packed: &Label,
    value: u64,
    labels: &mut [Label],
    mut fetch: impl FnMut(usize) -> Result<Label, E>,
) -> Result<(), E> {
    let rest = &mut Rows::new(position, unpack_cost(labels.len() as u32).rows);
    halve(kernels.gadgets(), rest, packed, value, labels, &mut |table| table.open(&mut fetch))
}

/// The table that gives the packed label of a value's upper half.
pub(super) struct Table<'a> {
    /// For the values from 1 on. For 0, the hash is the label.
    pub rows: Rows,
    pub lower_bits: u32,
    pub packed: &'a Label,
    value: usize,
    /// The hash of `packed`, under the tweak of its value.
    pub hash: Label,
}

impl Table<'_> {
    pub fn tweak(&self, value: usize) -> Tweak {
        self.rows.tweak(Purpose::Unpack).wire(value)
    }

    pub fn open<E>(&self, fetch: impl FnOnce(usize) -> Result<Label, E>) -> Result<Label, E> {
        Ok(match self.value.checked_sub(1) {
            Some(row) => xor(&self.hash, &fetch(self.rows.range().start + row)?),
            None => self.hash,
        })
    }
}

/// `upper_half` writes or reads a table. The lower half follows from the upper and the whole.
pub(super) fn halve<E>(
    kernels: &dyn GadgetKernels,
    rest: &mut Rows,
    packed: &Label,
    value: u64,
    labels: &mut [Label],
    upper_half: &mut impl FnMut(&Table<'_>) -> Result<Label, E>,
) -> Result<(), E> {
    let bits = labels.len() as u32;
    assert!(bits <= MAX_UNPACKED_BITS);
    if bits <= 1 {
        labels.fill(*packed);
        return Ok(());
    }
    let (rows, lower_bits, value) = (rest.take((1 << bits) - 1), bits / 2, low(value, bits));
    let mut table = Table { rows, lower_bits, packed, value: value as usize, hash: *packed };
    let tweak = table.tweak(table.value);
    kernels.hash(std::slice::from_mut(&mut table.hash), tweak);
    let upper = upper_half(&table)?;
    let lower = xor(packed, &shift(&upper, lower_bits));

    let (lower_labels, upper_labels) = labels.split_at_mut(lower_bits as usize);
    halve(kernels, rest, &lower, value, lower_labels, upper_half)?;
    halve(kernels, rest, &upper, value >> lower_bits, upper_labels, upper_half)
}
