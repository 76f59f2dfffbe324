//! The second thread, which checksums, encrypts and writes what the first has garbled.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{mem, panic, thread};

use crate::crypto::lock::SegmentKey;
use crate::crypto::secret::then_wipe_stack;
use crate::format::{CHECKSUM_BYTES, checksum};
use crate::limits;

/// Room for any frame, and small enough to stay in the cache between the threads.
const BATCH_BYTES: usize = 2 * limits::FRAME_BYTES as usize;
const BATCHES: usize = 3;
/// A small object is still cut into about this many, so that the threads work side by side.
const FEWEST_CUTS: u64 = 12;
/// A batch has room for as many pieces as would fill it at this size.
const SMALL_PIECE_BYTES: usize = 256;

/// Frames and table rows that lie side by side in the object, not yet encrypted.
struct Batch {
    position: u64,
    buffer: Box<[u8]>,
    filled: usize,
    /// The size and the key of each. It never grows and nothing is moved out of it, because either
    /// would leave copies of keys that nothing wipes.
    pieces: Vec<(usize, Option<SegmentKey>)>,
}

impl Batch {
    fn new(bytes: usize) -> Batch {
        let pieces = Vec::with_capacity(bytes / SMALL_PIECE_BYTES + 1);
        Batch { position: 0, buffer: vec![0; bytes].into(), filled: 0, pieces }
    }

    fn has_room(&self, bytes: usize) -> bool {
        self.filled + bytes <= self.buffer.len() && self.pieces.len() < self.pieces.capacity()
    }

    fn write(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let mut start = 0;
        for &(bytes, ref key) in &self.pieces {
            let piece = &mut self.buffer[start..start + bytes];
            let (body, end) = piece.split_at_mut(bytes - CHECKSUM_BYTES);
            end.copy_from_slice(&checksum(&[body]));
            if let Some(key) = key {
                key.apply_keystream(self.position + start as u64, piece);
            }
            start += bytes;
        }
        self.pieces.clear();
        output.write_all(&self.buffer[..mem::take(&mut self.filled)])
    }
}

impl Drop for Batch {
    /// A build that fails leaves here what only encryption would have made public.
    fn drop(&mut self) {
        self.buffer[..self.filled].fill(0);
        zeroize::optimization_barrier(&self.buffer);
    }
}

/// The writing has failed. The second thread knows why.
pub struct Stopped;

/// The first thread's end.
pub struct Writer {
    batch: Batch,
    full: Sender<Batch>,
    empty: Receiver<Batch>,
}

impl Writer {
    /// Where the next piece will lie in the object.
    pub fn position(&self) -> u64 {
        self.batch.position + self.batch.filled as u64
    }

    /// Adds a frame or a table's row of `bytes`, under `key`. Returns all of it but its checksum, for
    /// the caller to fill.
    pub fn piece(&mut self, bytes: usize, key: Option<SegmentKey>) -> Result<&mut [u8], Stopped> {
        if !self.batch.has_room(bytes) {
            let mut next = self.empty.recv().or(Err(Stopped))?;
            next.position = self.position();
            self.full.send(mem::replace(&mut self.batch, next)).or(Err(Stopped))?;
        }
        let Batch { buffer, filled, pieces, .. } = &mut self.batch;
        pieces.push((bytes, key));
        *filled += bytes;
        Ok(&mut buffer[*filled - bytes..*filled - CHECKSUM_BYTES])
    }
}

/// Writes the part `range` of an object, which `fill` produces, to `output`. No piece of it is larger
/// than `largest_piece`.
pub fn with_writer(
    output: &mut (dyn Write + Send),
    range: Range<u64>,
    largest_piece: usize,
    fill: impl FnOnce(&mut Writer) -> Result<(), Stopped>,
) -> io::Result<()> {
    let bytes = ((range.end - range.start) / FEWEST_CUTS).min(BATCH_BYTES as u64) as usize;
    let bytes = bytes.max(largest_piece);
    let ((full, to_write), (written, empty)) = (mpsc::channel::<Batch>(), mpsc::channel());
    let mut first = Batch::new(bytes);
    first.position = range.start;
    let mut writer = Writer { batch: first, full, empty };

    let write_all = move || {
        // Sending fails only when the first thread needs no more batches.
        (1..BATCHES).for_each(|_| _ = written.send(Batch::new(bytes)));
        for mut batch in to_write {
            batch.write(output)?;
            _ = written.send(batch);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let second = thread::Builder::new().spawn_scoped(scope, || then_wipe_stack(write_all))?;
        if fill(&mut writer).is_ok() {
            assert_eq!(writer.position(), range.end, "the plan fixed the object's size");
            _ = writer.full.send(mem::replace(&mut writer.batch, Batch::new(0)));
        }
        drop(writer);
        second.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
