//! The kernels of the gadgets: the gate hash on many wires, and arithmetic on lanes.

mod engine;
mod hash;
mod lanes;
mod pads;
#[cfg(test)]
pub mod reference;
mod rows;
#[cfg(test)]
mod tests;
mod tweak;

pub use engine::boxed;
pub use hash::{MAX_BLOCKS, WireHash};
pub use lanes::{Lanes, MAX_LANE_BITS, pad_blocks};
pub use tweak::{Purpose, Tweak};

use crate::crypto::label::Label;

/// The most wires in one [`Pads`].
pub const MAX_PADS: usize = 16;

/// Wires that are each stretched to lanes: P_j is `labels[j]` under `tweak.wire(j)`.
#[derive(Clone, Copy)]
pub struct Pads<'a> {
    pub labels: &'a [Label],
    pub tweak: Tweak,
    /// Only this many bits of each lane mean anything, also in a sum of pads.
    pub bits: u32,
}

/// All lanes in one call are of one size, unless the method says otherwise.
pub trait GadgetKernels {
    /// Replaces label j with its hash under `tweak.wire(j)`.
    fn hash(&self, labels: &mut [Label], tweak: Tweak);
    /// Gives each label an equal share of `blocks`, at most [`MAX_BLOCKS`], hashed under
    /// `tweak.wire(j).block(b)`.
    fn stretch(&self, labels: &[Label], tweak: Tweak, blocks: &mut [Label]);

    /// `target += factor * source`. The source may have wider lanes.
    fn add_multiple(&self, target: &mut Lanes, source: &Lanes, factor: u64);
    /// `target += factor * row`. The row's lanes have a bit for each of its labels.
    fn add_row(&self, target: &mut Lanes, row: &[Label], factor: u64);
    /// `row = minuend - subtrahend`, with a bit of each lane for each of its labels.
    fn write_row(&self, row: &mut [Label], minuend: &Lanes, subtrahend: &Lanes);
    /// Bit number `bit` of every lane.
    fn plane(&self, lanes: &Lanes, bit: u32) -> Label;

    /// `target += factor * Σ (x - j) P_j`, which does not depend on P_x, and `total = Σ P_j`.
    fn weigh_pads(
        &self,
        pads: Pads<'_>,
        x: usize,
        factor: u64,
        target: &mut Lanes,
        total: &mut Lanes,
    );
    /// `target += factor * Σ P_j`, over each bit j that is set in `chosen`. `pads` was made by
    /// [`stretch`](GadgetKernels::stretch), with the blocks that lanes of `bits` bits take.
    fn add_pads(&self, target: &mut Lanes, pads: &[Label], bits: u32, chosen: u16, factor: u64);
}
