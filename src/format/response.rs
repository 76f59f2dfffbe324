//! The response: a status, the plain outputs, and their proof.

use super::checksum::{CHECKSUM_BYTES, check_end};
use super::{FormatError, Kind, PREFIX_BYTES, Reader};
use crate::crypto::identity::ObjectId;
use crate::crypto::proof::Proof;
use crate::limits;
use crate::machine::{Status, Width};

/// The size of a response that has `words` output words.
pub const fn response_bytes(width: Width, words: u32) -> usize {
    PREFIX_BYTES + ObjectId::BYTES + 2 + 4 + words as usize * width.bytes() + 32 + CHECKSUM_BYTES
}

const _: () =
    assert!(response_bytes(Width::W64, limits::OUTPUT_WORDS) as u64 <= limits::RESPONSE_BYTES);

/// A response that is whole. That does not make it true.
pub struct Response<'a> {
    pub object: ObjectId,
    pub status: Status,
    pub width: Width,
    /// Little-endian words. Empty after a trap.
    pub outputs: &'a [u8],
    pub proof: Proof,
}

impl<'a> Response<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Response<'a>, FormatError> {
        let mut reader = Reader::new(Kind::Response.strip_prefix(bytes)?);
        let object = ObjectId::from_bytes(*reader.array()?);
        let status =
            Status::from_code(reader.u8()?).ok_or(FormatError::Damaged("its status is unknown"))?;
        let width = reader.width()?;
        // A compact response has a word of 8 bits for each byte of an output.
        let parts = if width == Width::W8 { Width::W64.bytes() as u32 } else { 1 };
        let words = reader.count(limits::OUTPUT_WORDS * parts)? as usize;
        let outputs = reader.bytes(words * width.bytes())?;
        let proof = Proof::from_bytes(reader.array()?);
        check_end(reader, &[bytes])?;
        Ok(Response { object, status, width, outputs, proof })
    }

    #[cfg(feature = "engine")]
    pub fn to_bytes(&self) -> Vec<u8> {
        let words = (self.outputs.len() / self.width.bytes()) as u32;
        let fields: [&[u8]; 6] = [
            &Kind::Response.prefix(),
            &self.object.to_bytes(),
            &[self.status.code(), self.width.bits() as u8],
            &words.to_le_bytes(),
            self.outputs,
            self.proof.as_bytes(),
        ];
        let mut bytes = fields.concat();
        bytes.extend(super::checksum(&[&bytes]));
        bytes
    }
}
