//! The public description at the start of an object.

use super::super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::identity::{ChainId, ObjectId};
use crate::limits;
use crate::machine::Width;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub id: ObjectId,
    pub width: Width,
    pub input_words: u32,
    pub output_words: u32,
    /// The size of the whole object.
    pub bytes: u64,
    pub segments: u32,
    /// The VRAM time of the exits.
    pub tau: u64,
    /// The AES key of the gate hash.
    pub gate_key: [u8; 16],
    pub chain: Option<ChainLink>,
    /// The base names of the source files, so that a trap can point at its line.
    pub files: Vec<String>,
}

/// An object's place in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChainLink {
    pub chain: ChainId,
    /// How many programs run before this one.
    pub position: u64,
    /// `None` for the first program.
    pub predecessor: Option<ObjectId>,
}
