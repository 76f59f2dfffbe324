//! Reading and decrypting a long segment ahead of its evaluation, for a host that has a second
//! thread. One frame after each batch is left to the evaluating thread, which would otherwise wait.
//!
//! It follows the segment's own links, so it reads nothing off the path. At any trouble it just
//! stops, and the evaluating thread meets that trouble itself and reports it.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Object, frames};
use crate::crypto::cipher::BLOCK_BYTES;
use crate::crypto::lock::SegmentKey;
use crate::format::CHECKSUM_BYTES;
use crate::format::object::{CONTINUE_BYTES, Link, read_continuation};
use crate::limits;

/// How much of a segment the first thread reads alone, so that a second one is worth starting.
pub const BYTES_ALONE: u64 = 2 << 20;

/// Several frames, because waking a thread costs about a tenth of one.
const BATCH_BYTES: usize = 2 * limits::FRAME_BYTES as usize;

/// Has a [`SegmentReader`] at work elsewhere, and passes on what it reads.
pub trait ReadAhead<'object> {
    /// Leaves any earlier segment, and starts on the frame at `first`.
    fn start(&mut self, segment: SegmentReader<'object>, first: Link);

    /// The frame at `link`, decrypted but not checked, if it is the next that has been read.
    fn take(&mut self, link: Link) -> Option<&[u8]>;
}

/// Decrypted frames, and where in the buffer each is.
#[derive(Default)]
pub struct FrameBatch {
    buffer: Vec<u8>,
    frames: VecDeque<(Link, Range<usize>)>,
}

impl FrameBatch {
    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// The next frame, if that is the one at `link`.
    pub fn take(&mut self, link: Link) -> Option<&[u8]> {
        self.frames.front().filter(|(read, _)| *read == link)?;
        self.frames.pop_front().map(|(_, place)| &self.buffer[place])
    }
}

/// Reads one segment, which is encrypted if it has a key.
pub struct SegmentReader<'a> {
    pub(super) object: &'a Object,
    pub(super) key: Option<SegmentKey>,
}

impl SegmentReader<'_> {
    /// Fills `batch` from the frame at `link` on, and returns where the next batch starts.
    pub fn fill(&self, batch: &mut FrameBatch, mut link: Link) -> Option<Link> {
        batch.buffer.resize(BATCH_BYTES, 0);
        let mut place = 0..link.bytes as usize;
        while let Some(frame) = batch.buffer.get_mut(place.clone()) {
            self.read(link, 0, frame)?;
            batch.frames.push_back((link, place.clone()));
            link = self.continuation(link, frame)?;
            place = place.end..place.end.checked_add(link.bytes as usize)?;
        }
        self.skip(link)
    }

    /// Reads just enough of the end of a frame to find the next.
    fn skip(&self, link: Link) -> Option<Link> {
        let first_block = (link.bytes / BLOCK_BYTES as u32).saturating_sub(1);
        let mut blocks = [0; 2 * BLOCK_BYTES];
        let end = &mut blocks[..link.bytes as usize - first_block as usize * BLOCK_BYTES];
        self.read(link, first_block, end)?;
        self.continuation(link, end)
    }

    fn read(&self, link: Link, first_block: u32, part: &mut [u8]) -> Option<()> {
        frames::end_of(self.object, link).ok()?;
        let position = link.position + u64::from(first_block) * BLOCK_BYTES as u64;
        self.object.storage.read_exact_at(part, position).ok()?;
        if let Some(key) = &self.key {
            key.decrypt_from(link.position, first_block, part);
        }
        Some(())
    }

    /// The next frame, going by the `end` of the one at `link`. Should a key there happen to look
    /// like a link, the first thread will not ask for that frame.
    fn continuation(&self, link: Link, end: &[u8]) -> Option<Link> {
        let step = &end[end.len().checked_sub(CONTINUE_BYTES + CHECKSUM_BYTES)?..];
        read_continuation(step)
            .filter(|next| next.position >= link.position + u64::from(link.bytes))
    }
}
