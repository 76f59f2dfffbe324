//! The request: a plain input, its labels, and the key of the entry segment.

use super::checksum::{CHECKSUM_BYTES, check_end, checksum};
use super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::identity::ObjectId;
use crate::crypto::label::{Label, word_label_bytes};
use crate::crypto::proof::{EncodedInput, RequestDigest};
use crate::limits;
use crate::machine::Width;

const HEADER_BYTES: usize = PREFIX_BYTES + ObjectId::BYTES + 1 + 4 + 32;

/// The size of a request for `words` input words.
pub const fn request_bytes(width: Width, words: u32) -> usize {
    HEADER_BYTES + words as usize * (width.bytes() + word_label_bytes(width)) + CHECKSUM_BYTES
}

/// A request that is whole. That does not make it authentic.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub object: ObjectId,
    pub width: Width,
    pub input: EncodedInput<'a>,
}

impl<'a> Request<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Request<'a>, FormatError> {
        let mut reader = Reader::new(Kind::Request.strip_prefix(bytes)?);
        let object = ObjectId::from_bytes(*reader.array()?);
        let width = reader.width()?;
        let words = reader.count(limits::INPUT_WORDS)? as usize;
        let start_key = reader.array()?;
        let values = reader.bytes(words * width.bytes())?;
        let (labels, _) = reader.bytes(words * word_label_bytes(width))?.as_chunks();
        check_end(reader, bytes)?;
        Ok(Request { object, width, input: EncodedInput { start_key, values, labels } })
    }

    pub fn digest(&self) -> RequestDigest {
        RequestDigest::new(self.object, self.input.start_key, self.input.values)
    }
}

/// Lays out a request in `bytes`, which has exactly its size.
///
/// `release` gets the plain input as little-endian words, and the room for its labels. It fills
/// that room and returns the start key, or fails and leaves nothing secret in `bytes`.
pub fn write_request<E>(
    bytes: &mut [u8],
    object: ObjectId,
    width: Width,
    input: &[i64],
    release: impl FnOnce(&[u8], &mut [Label]) -> Result<[u8; 32], E>,
) -> Result<(), E> {
    let (covered, stored) = bytes.split_at_mut(bytes.len() - CHECKSUM_BYTES);
    let (mut header, body) = covered.split_at_mut(HEADER_BYTES);
    let (values, labels) = body.split_at_mut(input.len() * width.bytes());
    for (slot, word) in values.chunks_exact_mut(width.bytes()).zip(input) {
        slot.copy_from_slice(&word.to_le_bytes()[..width.bytes()]);
    }
    let start_key = release(values, labels.as_chunks_mut().0)?;
    let fields: [&[u8]; 5] = [
        &Kind::Request.prefix(),
        &object.to_bytes(),
        &[width.bits() as u8],
        &(input.len() as u32).to_le_bytes(),
        &start_key,
    ];
    for field in fields {
        let (slot, rest) = header.split_at_mut(field.len());
        slot.copy_from_slice(field);
        header = rest;
    }
    stored.copy_from_slice(&checksum(&[covered]));
    Ok(())
}
