//! How an input travels: each word takes the bits of its type, and all those bits in a row are cut
//! into chunks, which have one packed label each.

use super::{FormatError, Reader, Types};
use crate::limits;
use crate::machine::{Type, Width};

/// What a key, its objects and their plan agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputLayout {
    pub types: Types,
    /// From 1 to [`limits::REQUEST_CHUNK_BITS`]. The last chunk may have fewer.
    pub chunk_bits: u8,
}

/// As much of a layout as a request states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputSize {
    pub width: Width,
    pub words: u32,
    pub bits: u32,
    pub chunk_bits: u8,
}

impl InputLayout {
    pub fn read(reader: &mut Reader<'_>, width: Width, words: u32) -> Result<Self, FormatError> {
        let chunk_bits = checked_chunk_bits(reader.u8()?)?;
        Ok(InputLayout { types: Types::read(reader, width, words)?, chunk_bits })
    }

    pub fn to_bytes(self) -> impl Iterator<Item = u8> {
        [self.chunk_bits].into_iter().chain(self.types.to_bytes())
    }

    pub fn words(&self) -> u32 {
        self.types.words()
    }

    pub fn bits(&self) -> u32 {
        self.types.bits()
    }

    /// The first bit of `word`, and its type.
    pub fn place(&self, word: u32) -> Option<(u32, Type)> {
        self.types.place(word)
    }

    pub fn size(&self) -> InputSize {
        let InputLayout { types, chunk_bits } = self;
        let (words, bits) = (types.words(), types.bits());
        InputSize { width: types.width, words, bits, chunk_bits: *chunk_bits }
    }

    pub fn request_bytes(&self) -> usize {
        self.size().request_bytes()
    }
}

impl InputSize {
    pub const fn chunks(self) -> u32 {
        self.bits.div_ceil(self.chunk_bits as u32)
    }
}

pub(super) fn checked_chunk_bits(bits: u8) -> Result<u8, FormatError> {
    let possible = (1..=limits::REQUEST_CHUNK_BITS).contains(&bits);
    possible.then_some(bits).ok_or(FormatError::Damaged("its chunks have an impossible size"))
}
