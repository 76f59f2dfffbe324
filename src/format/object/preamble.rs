//! What lies between an object's header and its frames: the tables that unpack a request's labels,
//! and then the commitments to the labels of its bits.

use super::super::{CHECKSUM_BYTES, InputLayout, InputSize, Types};
use crate::circuit::gadgets::unpack_cost;
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::lock::Commitment;
use crate::limits;
use crate::machine::Type;

/// The tables that any object may have by default. A large one may have a quarter of its size.
const SMALL_TABLE_BYTES: u64 = 64_000;

/// The bits of the input that one label stands for.
#[derive(Clone, Copy)]
pub struct Chunk {
    pub first_bit: u32,
    pub bits: u8,
    /// Where its table lies in the object.
    pub position: u64,
}

impl Chunk {
    pub fn bit_range(self) -> std::ops::Range<usize> {
        self.first_bit as usize..self.first_bit as usize + usize::from(self.bits)
    }

    /// The size of its table, with the checksum.
    pub fn table_bytes(self) -> usize {
        table_bytes(self.bits.into()) as usize
    }
}

/// A single bit's packed label is its own, so it needs no table.
fn table_bytes(bits: u32) -> u64 {
    if bits < 2 { 0 } else { (unpack_cost(bits).rows * LABEL_BYTES + CHECKSUM_BYTES) as u64 }
}

impl InputSize {
    pub fn table_bytes(self) -> u64 {
        let chunk_bits = u32::from(self.chunk_bits);
        u64::from(self.bits / chunk_bits) * table_bytes(chunk_bits)
            + table_bytes(self.bits % chunk_bits)
    }

    /// With their checksum.
    pub fn commitment_bytes(self) -> u64 {
        u64::from(self.bits) * size_of::<[Commitment; 2]>() as u64 + CHECKSUM_BYTES as u64
    }

    /// The chunks of an object whose header ends at `start`.
    pub fn each_chunk(self, start: u64) -> impl Iterator<Item = Chunk> {
        let stride = table_bytes(self.chunk_bits.into());
        (0..self.chunks()).map(move |number| {
            let first_bit = number * u32::from(self.chunk_bits);
            let bits = (self.bits - first_bit).min(self.chunk_bits.into()) as u8;
            Chunk { first_bit, bits, position: start + u64::from(number) * stride }
        })
    }
}

impl InputLayout {
    /// The layout with chunks of `request_bits`. By default it is the one with the smallest request
    /// whose tables are in proportion to an object that has `frame_bytes` after its preamble.
    pub fn choose(types: Types, request_bits: Option<u8>, frame_bytes: u64) -> InputLayout {
        let layout = |chunk_bits| InputLayout { types, chunk_bits };
        let rest = frame_bytes.saturating_add(layout(1).size().commitment_bytes());
        let affordable = (1..=limits::REQUEST_CHUNK_BITS)
            .map(|chunk_bits| layout(chunk_bits).size())
            .filter(|size| size.table_bytes() <= SMALL_TABLE_BYTES.max(rest / 4));
        let best = affordable.min_by_key(|size| (size.chunks(), size.table_bytes()));
        layout(request_bits.unwrap_or(best.expect("single bits need no tables").chunk_bits))
    }

    /// Fills in the W `labels` of `word`, and returns its [place](Self::place). `fetch` supplies
    /// those of the bits that its type has, given the first one's number.
    pub fn extend(
        &self,
        word: u32,
        labels: &mut [Label],
        fetch: impl FnOnce(usize, &mut [Label]),
    ) -> Option<(u32, Type)> {
        let (first_bit, ty) = self.place(word)?;
        let (own, above) = labels.split_at_mut(ty.bits.into());
        fetch(first_bit as usize, own);
        above.fill(if ty.signed { own[own.len() - 1] } else { Label::default() });
        Some((first_bit, ty))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::TypeRun;
    use crate::machine::Width;

    fn types(width: Width, words: u32, bits: u8) -> Types {
        Types::new(width, [TypeRun { words, declared: Some(Type::unsigned(bits)) }]).unwrap()
    }

    #[test]
    fn chunks_grow_with_the_object_that_pays_for_their_tables() {
        let bits = |types, frame_bytes| InputLayout::choose(types, None, frame_bytes).chunk_bits;
        assert_eq!(bits(Types::untyped(Width::W32, 2), 0), 8);
        let image = types(Width::W32, 784, 8);
        let chosen = [0, 1_000_000, 4_000_000, 15_000_000].map(|bytes| bits(image, bytes));
        assert_eq!(chosen, [1, 2, 5, 8]);
        // Chunks of 6 to 8 bits would be no fewer.
        assert_eq!(bits(types(Width::W32, 1, 9), u64::MAX), 5);
    }

    #[test]
    fn requests_are_small_and_never_larger_than_in_version_1() {
        let bytes = |types, chunk_bits| InputLayout { types, chunk_bits }.request_bytes();
        assert_eq!(bytes(Types::untyped(Width::W32, 2), 8), 203);
        assert_eq!(bytes(types(Width::W32, 784, 1), 8), 1737);
        for (width, words) in Width::ALL.into_iter().flat_map(|it| [0, 1, 2, 9].map(|n| (it, n))) {
            let version_1 = 67 + words as usize * (width.bytes() + 16 * width.bits() as usize);
            for bits in 1..=width.bits() as u8 {
                assert!(bytes(types(width, words, bits), 1) <= version_1);
            }
        }
    }
}
