//! The records of a state. A chain holds the first two kinds as well.

use super::{FormatError, Reader};
use crate::crypto::identity::ObjectId;
use crate::crypto::label::{Label, word_label_bytes};
use crate::limits;
use crate::machine::Width;

/// The key of the one [`Progress`].
pub const PROGRESS: &[u8] = b"p";

/// The bytes of starting values in one record. Records that would be all zero are left out.
pub const INITIAL_CHUNK_BYTES: usize = 960;

/// The key of a record of starting values, which are little-endian words.
pub fn initial_key(chunk: u32) -> Vec<u8> {
    [&b"i"[..], &chunk.to_be_bytes()].concat()
}

/// The key of a word that a program has written. Big-endian keeps neighbours in one page.
pub fn word_key(address: u32) -> Vec<u8> {
    [&b"w"[..], &address.to_be_bytes()].concat()
}

/// The key of an [`Answered`].
pub fn answered_key(object: ObjectId) -> Vec<u8> {
    [&b"a"[..], &object.to_bytes()].concat()
}

/// A memory's shape, and how far its chain has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub width: Width,
    pub words: u32,
    /// How many programs have been built on a chain, or have run on a state.
    pub programs: u64,
    /// The last of them.
    pub last: Option<ObjectId>,
}

impl Progress {
    pub fn after(self, object: ObjectId) -> Progress {
        Progress { programs: self.programs + 1, last: Some(object), ..self }
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = vec![self.width.bits() as u8];
        bytes.extend(self.words.to_le_bytes());
        bytes.extend(self.programs.to_le_bytes());
        bytes.extend(self.last.into_iter().flat_map(ObjectId::to_bytes));
        bytes
    }

    pub fn parse(bytes: &[u8]) -> Result<Progress, FormatError> {
        let mut reader = Reader::new(bytes);
        let width = reader.width()?;
        let words = reader.count(limits::MEMORY_WORDS)?;
        let programs = reader.u64()?;
        let last = match programs {
            0 => None,
            u64::MAX => return Err(FormatError::Damaged("its count of programs is impossible")),
            _ => Some(ObjectId::from_bytes(*reader.array()?)),
        };
        Ok(Progress { width, words, programs, last })
    }
}

/// A written word: its value, then its labels.
pub fn word_to_bytes(value: u64, labels: &[Label]) -> Vec<u8> {
    [&value.to_le_bytes(), labels.as_flattened()].concat()
}

/// Returns the value, and fills `labels`.
pub fn parse_word(bytes: &[u8], width: Width, labels: &mut [Label]) -> Result<u64, FormatError> {
    let mut reader = Reader::new(bytes);
    let value = reader.u64()? & width.mask();
    labels.as_flattened_mut().copy_from_slice(reader.bytes(word_label_bytes(width))?);
    Ok(value)
}

/// What a program was asked and what it answered.
pub struct Answered {
    /// BLAKE3 of every byte of the request.
    pub request: blake3::Hash,
    pub response: Vec<u8>,
}

impl Answered {
    pub fn to_bytes(&self) -> Vec<u8> {
        [&self.request.as_bytes()[..], &self.response].concat()
    }

    pub fn parse(bytes: &[u8]) -> Result<Answered, FormatError> {
        let mut reader = Reader::new(bytes);
        let request = blake3::Hash::from_bytes(*reader.array()?);
        Ok(Answered { request, response: reader.rest().to_vec() })
    }
}
