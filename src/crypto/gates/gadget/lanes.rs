//! The lanes of an arithmetic label, and how they lie in memory, in a pad and in a row.
//!
//! - In memory and in a pad, lane i is the i-th little-endian number of a whole number of bytes.
//! - A row of k-bit lanes takes k labels. It cuts the lanes into pieces of 32, 16, 8, 4, 2 or 1
//!   bits, the longest first and from the lowest bit up. A piece of p bits takes p labels, read as
//!   4p little-endian words of 32 bits, and lane i is field `i / 4p` of word `i % 4p`.
//! - A plane is one bit of every lane, laid out as a row of 1-bit lanes. Δ is read as a plane.

use std::ops::Range;

use crate::crypto::block::{Block, PooledBlock};
use crate::crypto::label::{LABEL_BYTES, Label};

/// One for each bit of Δ.
pub const LANES: usize = 8 * LABEL_BYTES;

/// The most bits in a lane.
pub const MAX_LANE_BITS: u32 = u64::BITS;

/// The most bits in a piece of a row.
pub const WORD_BITS: u32 = u32::BITS;

/// 128 numbers modulo 2^32 or 2^64. Whoever needs fewer bits ignores the upper ones.
pub struct Lanes {
    block: PooledBlock,
    wide: bool,
}

impl Lanes {
    /// The memory that one holds.
    pub const BYTES: usize = size_of::<Block>();

    /// Lanes of at least `bits` bits.
    #[inline]
    pub fn zero(bits: u32) -> Lanes {
        let mut lanes = Lanes { block: PooledBlock::take(), wide: bits > WORD_BITS };
        let labels = lanes.bits() as usize;
        lanes.block.0[..labels].fill(Label::default());
        lanes
    }

    /// 32 or 64.
    #[inline(always)]
    pub fn bits(&self) -> u32 {
        WORD_BITS << u32::from(self.wide)
    }

    #[inline(always)]
    pub(super) fn array<const BYTES: usize>(&self) -> &LaneArray<BYTES> {
        assert!(self.bits() as usize == 8 * BYTES, "the lanes of one operation are of one size");
        let (lanes, _) = self.block.0.as_flattened().as_chunks();
        lanes.first_chunk().expect("a block holds the widest lanes")
    }

    #[inline(always)]
    pub(super) fn array_mut<const BYTES: usize>(&mut self) -> &mut LaneArray<BYTES> {
        assert!(self.bits() as usize == 8 * BYTES, "the lanes of one operation are of one size");
        let (lanes, _) = self.block.0.as_flattened_mut().as_chunks_mut();
        lanes.first_chunk_mut().expect("a block holds the widest lanes")
    }
}

/// Lanes of `BYTES` bytes. Arithmetic on them is written on `u64`, which the compiler narrows.
pub type LaneArray<const BYTES: usize> = [[u8; BYTES]; LANES];

#[inline(always)]
pub fn read<const BYTES: usize>(lane: &[u8; BYTES]) -> u64 {
    let mut bytes = [0; 8];
    bytes[..BYTES].copy_from_slice(lane);
    u64::from_le_bytes(bytes)
}

#[inline(always)]
pub fn write<const BYTES: usize>(lane: &mut [u8; BYTES], value: u64) {
    lane.copy_from_slice(&value.to_le_bytes()[..BYTES]);
}

#[inline(always)]
pub fn add<const BYTES: usize>(lane: &mut [u8; BYTES], addend: u64) {
    write(lane, read(lane).wrapping_add(addend));
}

/// The blocks in the pad for lanes of `bits` bits, which is also the bits in each of its lanes. It
/// is rounded up to a machine's integer: the extra hashing costs less than unpacking would.
#[inline(always)]
pub const fn pad_blocks(bits: u32) -> usize {
    if bits <= 8 { 8 } else { bits.next_power_of_two() as usize }
}

/// The bits of a lane in each piece of a row, which are also the piece's labels in the row.
#[inline(always)]
pub fn pieces(bits: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let length = 1 << (bits - start).min(WORD_BITS as usize).checked_ilog2()?;
        start += length;
        Some(start - length..start)
    })
}
