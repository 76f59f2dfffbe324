//! What an indexed load chooses from: a table after its frame, or constants at the object's end.

use super::super::CHECKSUM_BYTES;
use super::{Link, Operand, Packing, Slot};
use crate::circuit::bits::{low_bits, scatter};
use crate::crypto::label::LABEL_BYTES;

/// The most bits of an index in a load from constants by one one-hot vector.
pub const VECTOR_BITS: u32 = 12;
/// The bits of an index that choose within a page of constants.
pub const PAGE_BITS: u32 = 8;
/// The constants that share a checksum.
pub const BLOCK_ELEMENTS: u32 = 1 << PAGE_BITS;

/// An entry with an operand of eight bytes, and an offset for each of 64 bits.
pub const LARGEST_ENTRY_BYTES: usize = 9 + 64 * LABEL_BYTES + CHECKSUM_BYTES;

/// Which element an index chooses. Its *code* is its bits under `mask`, moved together, and element
/// n has the code `first + n * stride`, wrapping. No two elements share a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Selector {
    pub mask: u64,
    pub first: u32,
    pub stride: u32,
    pub count: u32,
}

impl Selector {
    #[inline]
    pub fn bits(self) -> u32 {
        self.mask.count_ones()
    }

    /// From the first element's code to the last one's.
    fn span(self) -> u64 {
        u64::from(self.count - 1) * u64::from(self.stride)
    }

    pub fn is_valid(self) -> bool {
        self.count > 0 && self.stride > 0 && self.span().max(self.first.into()) <= self.codes()
    }

    /// The greatest code.
    #[inline]
    fn codes(self) -> u64 {
        low_bits(self.bits())
    }

    #[inline]
    pub fn code(self, element: u32) -> u64 {
        (u64::from(self.first) + u64::from(element) * u64::from(self.stride)) & self.codes()
    }

    #[inline]
    pub fn element(self, code: u64) -> Option<u32> {
        let distance = code.wrapping_sub(self.first.into()) & self.codes();
        let element = match u64::from(self.stride) {
            1 => distance,
            stride => distance.is_multiple_of(stride).then(|| distance / stride)?,
        };
        (element < self.count.into()).then_some(element as u32)
    }

    /// Whether its constants fill more than one page.
    pub fn is_paged(self) -> bool {
        self.bits() > PAGE_BITS
    }

    /// The bits of the index that choose within a page.
    pub fn page_mask(self) -> u64 {
        scatter(low_bits(PAGE_BITS), self.mask)
    }

    /// Chooses a page, by the other bits.
    pub fn pages(self) -> Selector {
        let (mask, first) = (self.mask & !self.page_mask(), self.first >> PAGE_BITS);
        let last = (u64::from(self.first) + self.span()) >> PAGE_BITS;
        let further = (last - u64::from(first)).min(low_bits(mask.count_ones()));
        Selector { mask, first, stride: 1, count: (further as u32).saturating_add(1) }
    }
}

/// A list of constants near the object's end, in blocks that each have a checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constants {
    /// From its first byte to the object's end.
    pub from_end: u64,
    pub length: u32,
    pub element_bytes: u8,
    /// The one that is a load's element 0.
    pub first: u32,
}

impl Constants {
    pub fn bytes(length: u32, element_bytes: u8) -> u64 {
        let checksums = u64::from(length.div_ceil(BLOCK_ELEMENTS)) * CHECKSUM_BYTES as u64;
        u64::from(length) * u64::from(element_bytes) + checksums
    }

    /// Where the block that holds its constant number `number` lies, if there is such a constant.
    pub fn block(self, object_bytes: u64, number: u32) -> Option<Link> {
        let before = number - number % BLOCK_ELEMENTS;
        let elements =
            (number < self.length).then(|| (self.length - before).min(BLOCK_ELEMENTS))?;
        let start = object_bytes.checked_sub(self.from_end)?;
        let position = start.checked_add(Constants::bytes(before, self.element_bytes))?;
        Some(Link { position, bytes: Constants::bytes(elements, self.element_bytes) as u32 })
    }
}

/// A load from a table, which follows its frame. Each *entry* is a T circuit to the result, under a
/// key that only one code's labels give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookup {
    pub index: Operand,
    pub selector: Selector,
    pub packing: Packing,
    pub elements: Elements,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elements {
    /// An entry for each element, which starts by saying where that is.
    Listed { number_bytes: u8 },
    /// An entry for each page of constants. `hot` chooses within the page.
    Paged { hot: Slot, constants: Constants },
}

impl Lookup {
    /// Which entry an index chooses.
    pub fn entries(&self) -> Selector {
        match self.elements {
            Elements::Listed { .. } => self.selector,
            Elements::Paged { .. } => self.selector.pages(),
        }
    }

    /// The bytes of an entry before its offsets.
    pub fn operand_bytes(&self) -> usize {
        match self.elements {
            Elements::Listed { number_bytes } => 1 + usize::from(number_bytes),
            Elements::Paged { .. } => 0,
        }
    }

    pub fn entry_bytes(&self) -> usize {
        self.operand_bytes() + usize::from(self.packing.chunks) * LABEL_BYTES + CHECKSUM_BYTES
    }

    pub fn table_bytes(&self) -> u64 {
        u64::from(self.entries().count) * self.entry_bytes() as u64
    }
}
