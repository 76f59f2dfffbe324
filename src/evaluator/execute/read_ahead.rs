//! In a long segment, a second thread reads and decrypts while the first evaluates: copying a row
//! out of the system's cache takes longer than evaluating it.
//!
//! It follows the segment's own links, so it reads nothing off the path. At any trouble it just
//! stops, and the first thread meets that trouble itself and reports it.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};
use std::{iter, mem};

use super::{Object, frames};
use crate::crypto::lock::SegmentKey;
use crate::format::Reader;
use crate::format::object::{Link, Step};
use crate::limits;
use crate::machine::Width;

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

impl Batch {
    /// Takes in the frames from `link` on. Returns the first that does not fit, if it is to go on.
    fn fill(&mut self, object: &Object, key: Option<&SegmentKey>, mut link: Link) -> Option<Link> {
        self.buffer.resize(BATCH_BYTES, 0);
        let mut filled = 0;
        loop {
            let end = frames::end_of(object, link).ok()?;
            let place = filled..filled + link.bytes as usize;
            let Some(frame) = self.buffer.get_mut(place.clone()) else { return Some(link) };
            object.storage.read_exact_at(frame, link.position).ok()?;
            if let Some(key) = key {
                key.apply_keystream(link.position, frame);
            }
            filled = place.end;
            self.frames.push_back((link, place));
            link = continuation(frame, object.header.width).filter(|next| next.position >= end)?;
        }
    }
}

/// The next frame of the same segment.
fn continuation(frame: &[u8], width: Width) -> Option<Link> {
    let mut reader = Reader::new(frame);
    loop {
        match Step::read(&mut reader, width).ok()? {
            Step::Continue(next) => return Some(next),
            Step::Branch { .. } | Step::Goto(_) | Step::End => return None,
            step => reader.bytes(step.payload_bytes(width)).ok()?,
        };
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
            let mut batches = iter::repeat_with(Batch::default).take(BATCHES - 1).chain(returned);
            batches.try_fold(first, |link, mut batch: Batch| {
                let next = batch.fill(object, key.as_ref(), link);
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
        let (_, place) = self.batch.frames.pop_front().filter(|(read, _)| *read == link)?;
        Some(&self.batch.buffer[place])
    }
}
