//! In a long segment, a second thread reads and decrypts while the first evaluates: copying a row
//! out of the system's cache takes longer than evaluating it. For that reason it also leaves one
//! frame after each batch to the first thread, which would otherwise wait.
//!
//! It follows the segment's own links, so it reads nothing off the path. At any trouble it just
//! stops, and the first thread meets that trouble itself and reports it.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};
use std::{iter, mem};

use super::{Object, frames};
use crate::crypto::cipher::BLOCK_BYTES;
use crate::crypto::lock::SegmentKey;
use crate::format::object::{Link, Step};
use crate::format::{CHECKSUM_BYTES, Reader};
use crate::limits;

/// How much of a segment the first thread reads alone, so that a second one is worth starting.
pub const BYTES_ALONE: u64 = 2 << 20;

/// Several frames, because waking a thread costs about a tenth of one.
const BATCH_BYTES: usize = 2 * limits::FRAME_BYTES as usize;
const BATCHES: usize = 3;

/// Decrypted frames, and where in the buffer each is.
#[derive(Default)]
struct Batch {
    buffer: Vec<u8>,
    frames: VecDeque<(Link, Range<usize>)>,
}

/// What the second thread reads. It is encrypted if it has a key.
struct Segment<'a> {
    object: &'a Object,
    key: Option<SegmentKey>,
}

impl Segment<'_> {
    /// Fills `batch` from the frame at `link` on, and returns where the next batch starts.
    fn fill(&self, batch: &mut Batch, mut link: Link) -> Option<Link> {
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
        let width = self.object.header.width;
        let bytes = Step::<Link>::Continue(link).bytes(width) + CHECKSUM_BYTES;
        let after = link.position + u64::from(link.bytes);
        match Step::read(&mut Reader::new(&end[end.len().checked_sub(bytes)?..]), width) {
            Ok(Step::Continue(next)) if next.position >= after => Some(next),
            _ => None,
        }
    }
}

/// The first thread's end. Dropping it stops the second.
pub struct ReadAhead {
    batch: Batch,
    full: Receiver<Batch>,
    empty: Sender<Batch>,
}

impl ReadAhead {
    /// Starts on the frame at `first`, of a segment that is encrypted if it has a `key`.
    pub fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        object: &'scope Object,
        key: Option<SegmentKey>,
        first: Link,
    ) -> ReadAhead {
        let ((filled, full), (empty, returned)) = (mpsc::channel(), mpsc::channel());
        // If the system has no thread to give, the channel closes, as after any other trouble.
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            let segment = Segment { object, key };
            let mut batches = iter::repeat_with(Batch::default).take(BATCHES - 1).chain(returned);
            batches.try_fold(first, |link, mut batch: Batch| {
                let next = segment.fill(&mut batch, link);
                filled.send(batch).ok().and(next)
            })
        });
        ReadAhead { batch: Batch::default(), full, empty }
    }

    /// The frame at `link`, decrypted but not checked, if it is the next that has been read.
    pub fn take(&mut self, link: Link) -> Option<&[u8]> {
        if self.batch.frames.is_empty() {
            // Sending fails only when the second thread needs no more batches.
            _ = self.empty.send(mem::take(&mut self.batch));
            self.batch = self.full.recv().ok()?;
        }
        self.batch.frames.front().filter(|(read, _)| *read == link)?;
        self.batch.frames.pop_front().map(|(_, place)| &self.batch.buffer[place])
    }
}
