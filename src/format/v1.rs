//! What only version 1 needs of the formats.
//!
//! It has no types, and a label for each input bit. That is one of version 2's layouts, so the
//! requests of the two are read and written alike.

use super::{InputLayout, Types};
use crate::machine::Width;

/// What a key or an object's header leaves unsaid.
pub fn input_layout(width: Width, words: u32) -> InputLayout {
    InputLayout { types: Types::untyped(width, words), chunk_bits: 1 }
}

/// A key's checksum does not cover its prefix.
pub const COVERED_KEY_PREFIX: &[u8] = &[];
