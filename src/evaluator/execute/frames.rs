//! Reads, decrypts and checks frames and the entries of tables.

use std::ops::Range;

use super::{ExecuteError, MALFORMED, Object, storage};
use crate::crypto::lock::SegmentKey;
use crate::format::object::Link;
use crate::format::{CHECKSUM_BYTES, FormatError, checksum};
use crate::limits;

/// A read goes on to the end of a page, which the system has fetched whole anyway. In branchy code
/// the next few frames are there, and a call costs more than one of them.
pub const PAGE_BYTES: u64 = 4096;

/// While a run takes a fair share of what it reads, each read of a short frame goes a page further
/// than the last, up to this much.
const MOST_AHEAD_BYTES: u64 = 4 * PAGE_BYTES;

/// The part of an object that was read last.
#[derive(Default)]
pub struct Window {
    buffer: Vec<u8>,
    /// Where the buffer's first byte lies in the object.
    start: u64,
    /// What the buffer holds as the object has it. The rest may have been decrypted.
    untouched: Range<u64>,
    /// The bytes of the buffer that have been opened.
    opened: u64,
    /// How far the last read went past its frame's page.
    ahead: u64,
}

impl Window {
    /// The frame or entry at `link`, without its checksum.
    #[inline]
    pub fn open(
        &mut self,
        object: &Object,
        link: Link,
        key: Option<&SegmentKey>,
    ) -> Result<&[u8], ExecuteError> {
        let end = end_of(object, link)?;
        if link.position < self.untouched.start || end > self.untouched.end {
            self.read(object, link.position..end)?;
        }
        self.opened += u64::from(link.bytes);
        self.untouched.start = end;
        let frame =
            &mut self.buffer[(link.position - self.start) as usize..][..link.bytes as usize];
        if let Some(key) = key {
            key.apply_keystream(link.position, frame);
        }
        checked(frame)
    }

    fn read(&mut self, object: &Object, wanted: Range<u64>) -> Result<(), ExecuteError> {
        let goes_on = (self.start..self.untouched.end + PAGE_BYTES).contains(&wanted.start);
        let was_used = 4 * self.opened > self.untouched.end.saturating_sub(self.start);
        self.ahead = match goes_on && was_used && wanted.end - wanted.start < PAGE_BYTES {
            true => MOST_AHEAD_BYTES.min(self.ahead + PAGE_BYTES),
            false => 0,
        };
        let end = (wanted.end.next_multiple_of(PAGE_BYTES) + self.ahead).min(object.header.bytes);
        let bytes = (end - wanted.start) as usize;
        self.buffer.resize(self.buffer.len().max(bytes), 0);
        (self.untouched, self.opened) = (0..0, 0);
        storage::read(&*object.storage, &mut self.buffer[..bytes], wanted.start)?;
        (self.start, self.untouched.end) = (wanted.start, end);
        Ok(())
    }
}

/// Where `link` ends, if it is one that an object can have.
#[inline]
pub fn end_of(object: &Object, link: Link) -> Result<u64, FormatError> {
    let end = link.position.saturating_add(link.bytes.into());
    (end <= object.header.bytes && link.bytes <= limits::FRAME_BYTES)
        .then_some(end)
        .ok_or(MALFORMED)
}

/// A decrypted frame or entry, without its checksum.
#[inline]
pub fn checked(frame: &[u8]) -> Result<&[u8], ExecuteError> {
    match frame.split_last_chunk::<CHECKSUM_BYTES>() {
        Some((body, stored)) if checksum(&[body]) == *stored => Ok(body),
        _ => Err(FormatError::Damaged("the checksum of a segment is wrong").into()),
    }
}
