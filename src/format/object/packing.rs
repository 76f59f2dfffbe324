//! How a word travels through a merge or a table.

use super::SlotKind;
use crate::circuit::Shape;
use crate::circuit::gadgets::{Cost, MAX_UNPACKED_BITS, unpack_cost};

/// The unknown bits of `shape`, lowest first, under one label for each chunk of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    pub shape: Shape,
    /// As nearly of one length as can be, the longer ones first.
    pub chunks: u8,
}

impl Packing {
    /// A label for each bit.
    #[inline]
    pub fn plain(shape: Shape) -> Packing {
        Packing { shape, chunks: shape.unknown.count_ones() as u8 }
    }

    /// Each way to cut `shape` into chunks that can be unpacked, by the length of the longest.
    pub fn each(shape: Shape) -> impl Iterator<Item = Packing> {
        let chunks = move |longest| shape.unknown.count_ones().div_ceil(longest) as u8;
        (1..=MAX_UNPACKED_BITS).map(move |longest| Packing { shape, chunks: chunks(longest) })
    }

    #[inline]
    pub fn is_valid(self) -> bool {
        let bits = self.shape.unknown.count_ones();
        (bits.div_ceil(MAX_UNPACKED_BITS)..=bits).contains(&self.chunks.into())
    }

    /// A plain packing needs no unpacking, so it gives a word at once.
    #[inline]
    pub fn kind(self) -> SlotKind {
        if self == Packing::plain(self.shape) { SlotKind::Word } else { SlotKind::Packed }
    }

    #[inline]
    pub fn chunk_bits(self) -> impl Iterator<Item = u32> {
        let (bits, chunks) = (self.shape.unknown.count_ones(), u32::from(self.chunks));
        (0..chunks).map(move |chunk| bits / chunks + u32::from(chunk < bits % chunks))
    }

    pub fn cost_to_unpack(self) -> Cost {
        self.chunk_bits().map(unpack_cost).sum()
    }
}
