//! Sums of pads, which have lanes of `PAD` bytes, into lanes of `BYTES` bytes.
//!
//! They go a column at a time across all the pads, so that a column's sums stay in registers.

use super::lanes::{LANES, LaneArray, add, read, write};
use super::{MAX_PADS, WireHash};
use crate::crypto::label::Label;

/// As long as the shortest pad, whose lanes are bytes.
type Column = [Label; 8];

#[inline(always)]
fn columns_mut<const PAD: usize>(lanes: &mut LaneArray<PAD>) -> &mut [Column] {
    lanes.as_flattened_mut().as_chunks_mut().0.as_chunks_mut().0
}

#[inline(always)]
fn columns<const PAD: usize>(pads: &[Label]) -> &[[Column; PAD]] {
    pads.as_chunks().0.as_chunks().0
}

/// Over n pads, the running totals add up to `Σ (n - j) P_j`, so no pad is multiplied.
#[inline(always)]
pub fn weigh<const PAD: usize, const BYTES: usize>(
    hash: &impl WireHash,
    pads: &[Label],
    x: usize,
    factor: u64,
    target: &mut LaneArray<BYTES>,
    total: &mut LaneArray<BYTES>,
) {
    let (pads, [mut sums, mut weighted_sums]) = (columns::<PAD>(pads), [[[0; PAD]; LANES]; 2]);
    for index in 0..PAD {
        let (mut running, mut weighted) = (Column::default(), Column::default());
        for pad in pads {
            hash.add::<PAD>(&mut running, &pad[index]);
            hash.add::<PAD>(&mut weighted, &running);
        }
        columns_mut(&mut sums)[index] = running;
        columns_mut(&mut weighted_sums)[index] = weighted;
    }
    let excess = (pads.len() - x) as u64;
    for lane in 0..LANES {
        let sum = read(&sums[lane]);
        let share = read(&weighted_sums[lane]).wrapping_sub(sum.wrapping_mul(excess));
        add(&mut target[lane], share.wrapping_mul(factor));
        write(&mut total[lane], sum);
    }
}

#[inline(always)]
pub fn add_up<const PAD: usize, const BYTES: usize>(
    hash: &impl WireHash,
    target: &mut LaneArray<BYTES>,
    pads: &[Label],
    chosen: u16,
    factor: u64,
) {
    const { assert!(u16::BITS as usize == MAX_PADS) };
    let (pads, mut sums) = (columns::<PAD>(pads), [[0; PAD]; LANES]);
    for (index, column) in columns_mut(&mut sums).iter_mut().enumerate() {
        let (mut sum, mut left) = (Column::default(), chosen);
        while left != 0 {
            hash.add::<PAD>(&mut sum, &pads[left.trailing_zeros() as usize][index]);
            left &= left - 1;
        }
        *column = sum;
    }
    for (target, sum) in target.iter_mut().zip(&sums) {
        add(target, read(sum).wrapping_mul(factor));
    }
}
