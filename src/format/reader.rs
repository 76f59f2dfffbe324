//! Reading little-endian fields from untrusted bytes.

use super::FormatError;
use crate::machine::Width;

/// The bytes not read yet. Reading past their end is [`FormatError::Truncated`].
#[derive(Clone)]
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Reader<'a> {
        Reader(bytes)
    }

    pub fn rest(&self) -> &'a [u8] {
        self.0
    }

    #[inline]
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], FormatError> {
        self.0.split_off(..count).ok_or(FormatError::Truncated)
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<&'a [u8; N], FormatError> {
        let (array, rest) = self.0.split_first_chunk().ok_or(FormatError::Truncated)?;
        self.0 = rest;
        Ok(array)
    }

    #[inline]
    pub fn u8(&mut self) -> Result<u8, FormatError> {
        self.array().map(|&[byte]| byte)
    }

    pub fn u16(&mut self) -> Result<u16, FormatError> {
        self.array().copied().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, FormatError> {
        self.array().copied().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Result<u64, FormatError> {
        self.array().copied().map(u64::from_le_bytes)
    }

    /// A number in `count` bytes, up to 8.
    #[cfg(feature = "engine")]
    pub fn little_endian(&mut self, count: usize) -> Result<u64, FormatError> {
        Ok(self.bytes(count)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// A number in LEB128: seven bits to a byte, low bits first.
    #[cfg(feature = "engine")]
    #[inline]
    pub fn varint(&mut self) -> Result<u64, FormatError> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.u8()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(FormatError::Damaged("a number is too long"))
    }

    #[cfg(feature = "engine")]
    #[inline]
    pub fn varint_as<T: TryFrom<u64>>(&mut self) -> Result<T, FormatError> {
        T::try_from(self.varint()?).or(Err(FormatError::Damaged("a number is too large")))
    }

    /// Four bytes that hold a count of at most `limit`.
    pub fn count(&mut self, limit: u32) -> Result<u32, FormatError> {
        let count = self.u32()?;
        (count <= limit).then_some(count).ok_or(FormatError::Damaged("a count is past its limit"))
    }

    /// One byte that holds W.
    pub fn width(&mut self) -> Result<Width, FormatError> {
        Width::from_bits(self.u8()?.into())
            .ok_or(FormatError::Damaged("its word width is not 8, 16, 32 or 64"))
    }
}
