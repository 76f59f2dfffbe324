//! The request: a plain input, its labels, and the key of the entry segment.

use super::checksum::{CHECKSUM_BYTES, check_end};
use super::input::checked_chunk_bits;
use super::{FormatError, InputSize, Kind, PREFIX_BYTES, Reader, Version};
use crate::crypto::identity::ObjectId;
use crate::crypto::label::{LABEL_BYTES, Label};
use crate::crypto::proof::RequestDigest;
use crate::limits;
use crate::machine::Width;

const HEAD_BYTES: usize = PREFIX_BYTES + ObjectId::BYTES + 1 + 4 + 32;

/// Says that the number of bits follows the start key. Without types there is no room for it: no
/// request may be larger than one of version 1.
const NARROW: u8 = 0x80;

impl InputSize {
    const fn is_narrow(self) -> bool {
        self.bits < self.words * self.width.bits()
    }

    const fn head_bytes(self) -> usize {
        if self.is_narrow() { HEAD_BYTES + 4 } else { HEAD_BYTES }
    }

    pub const fn request_bytes(self) -> usize {
        let (values, labels) = (self.bits.div_ceil(8), self.chunks() as usize * LABEL_BYTES);
        self.head_bytes() + values as usize + labels + CHECKSUM_BYTES
    }
}

const _: () = {
    let (words, bits) = (limits::INPUT_WORDS, 64 * limits::INPUT_WORDS);
    let largest = InputSize { width: Width::W64, words, bits, chunk_bits: 1 };
    assert!(largest.request_bytes() as u64 <= limits::REQUEST_BYTES);
};

/// All that comes before the plain input.
#[derive(Clone, Copy)]
pub struct RequestHead<'a> {
    pub version: Version,
    pub object: ObjectId,
    pub size: InputSize,
    pub start_key: &'a [u8; 32],
}

impl<'a> RequestHead<'a> {
    pub fn write(&self, sink: &mut dyn FnMut(&[u8])) {
        let InputSize { width, words, bits, chunk_bits } = self.size;
        let mut bytes = [0; HEAD_BYTES + 4];
        bytes[..10].copy_from_slice(&Kind::Request.prefix_of(self.version));
        bytes[10..26].copy_from_slice(&self.object.to_bytes());
        bytes[26] = width.bits() as u8;
        bytes[27..30].copy_from_slice(&words.to_le_bytes()[..3]);
        bytes[30] = (chunk_bits - 1) | if self.size.is_narrow() { NARROW } else { 0 };
        bytes[31..63].copy_from_slice(self.start_key);
        bytes[63..].copy_from_slice(&bits.to_le_bytes());
        sink(&bytes[..self.size.head_bytes()]);
    }

    fn read(version: Version, reader: &mut Reader<'a>) -> Result<RequestHead<'a>, FormatError> {
        let (object, width) = (ObjectId::from_bytes(*reader.array()?), reader.width()?);
        let [low, middle, high, form] = *reader.array()?;
        let words = Reader::new(&[low, middle, high, 0]).count(limits::INPUT_WORDS)?;
        let chunk_bits = checked_chunk_bits((form & !NARROW) + 1)?;
        let (start_key, narrow) = (reader.array()?, form & NARROW != 0);
        let bits = if narrow { reader.u32()? } else { words * width.bits() };
        let size = InputSize { width, words, bits, chunk_bits };
        if size.is_narrow() != narrow {
            return Err(FormatError::Damaged("it has more bits than its words hold"));
        }
        Ok(RequestHead { version, object, size, start_key })
    }
}

/// A request that is whole. That does not make it authentic.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub head: RequestHead<'a>,
    /// The plain input: the bits of each word's type, least significant first, and then zeros.
    pub values: &'a [u8],
    /// One for each chunk.
    pub labels: &'a [Label],
}

impl<'a> Request<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Request<'a>, FormatError> {
        let (version, rest) = Kind::Request.open(bytes)?;
        let mut reader = Reader::new(rest);
        let head = RequestHead::read(version, &mut reader)?;
        let values = reader.bytes(head.size.bits.div_ceil(8) as usize)?;
        let (labels, _) = reader.bytes(head.size.chunks() as usize * LABEL_BYTES)?.as_chunks();
        check_end(reader, &[bytes])?;
        // No label covers the padding, so anyone could choose it, and with it the digest.
        let padding = values.get(head.size.bits as usize / 8).map(|it| it >> (head.size.bits % 8));
        if padding.is_some_and(|padding| padding != 0) {
            return Err(FormatError::Damaged("the bits after its input are not zero"));
        }
        Ok(Request { head, values, labels })
    }

    pub fn digest(&self) -> RequestDigest {
        RequestDigest::new(self.head.object, self.head.start_key, |sink| sink(self.values))
    }

    /// `count` bits of the plain input, from 1 to 64, starting with bit number `first`.
    #[cfg(feature = "engine")]
    pub fn bits(&self, first: u32, count: u8) -> u64 {
        let end = (first + u32::from(count)).div_ceil(8);
        let bytes = self.values[first as usize / 8..end as usize].iter();
        let window = bytes.rfold(0, |window, &byte| window << 8 | u128::from(byte));
        (window >> (first % 8)) as u64 & u64::MAX >> (64 - count)
    }
}
