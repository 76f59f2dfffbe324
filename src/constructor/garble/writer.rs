//! Gathers what is garbled into batches, which are checksummed, encrypted and written at once.

use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use crate::crypto::lock::SegmentKey;
use crate::format::{CHECKSUM_BYTES, checksum};
use crate::limits;
use crate::perform::{Cores, ONE_CORE};

/// Room for any frame, and small enough to stay in the cache until it is written.
const BATCH_BYTES: usize = 2 * limits::FRAME_BYTES as usize;
/// A small object is still cut into about this many, so that two threads can work side by side.
const FEWEST_CUTS: u64 = 12;
/// A batch has room for as many pieces as would fill it at this size.
const SMALL_PIECE_BYTES: usize = 128;

/// Where an object goes. Any [`Write`] is one, and does the work at once, on the calling thread.
pub trait Sink {
    /// Writes bytes as they are.
    fn write_public(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Has `batch` written, and leaves an empty one of the same capacity in its place.
    fn drain(&mut self, batch: &mut Batch) -> io::Result<()>;

    /// The threads that help to garble what goes here.
    fn cores(&self) -> Cores {
        ONE_CORE
    }
}

impl<W: Write> Sink for W {
    fn write_public(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)
    }

    fn drain(&mut self, batch: &mut Batch) -> io::Result<()> {
        batch.write(self)
    }
}

/// Frames and table entries that lie side by side in the object, not yet encrypted.
pub struct Batch {
    position: u64,
    buffer: Box<[u8]>,
    filled: usize,
    /// The size and the key of each. It never grows and nothing is moved out of it, because either
    /// would leave copies of keys that nothing wipes.
    pieces: Vec<(usize, Option<SegmentKey>)>,
}

impl Batch {
    pub fn new(bytes: usize) -> Batch {
        let pieces = Vec::with_capacity(bytes / SMALL_PIECE_BYTES + 1);
        Batch { position: 0, buffer: vec![0; bytes].into(), filled: 0, pieces }
    }

    pub fn capacity(&self) -> usize {
        self.buffer.len()
    }

    fn has_room(&self, bytes: usize) -> bool {
        self.filled + bytes <= self.buffer.len() && self.pieces.len() < self.pieces.capacity()
    }

    /// Checksums, encrypts and writes the pieces, and is then empty.
    pub fn write(&mut self, output: &mut dyn Write) -> io::Result<()> {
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

/// Hands out the room for one piece after another.
pub struct Writer<'a> {
    batch: Batch,
    sink: &'a mut dyn Sink,
}

impl Writer<'_> {
    pub fn cores(&self) -> Cores {
        self.sink.cores()
    }

    /// Where the next piece will lie in the object.
    pub fn position(&self) -> u64 {
        self.batch.position + self.batch.filled as u64
    }

    /// Adds a frame or a table's entry of `bytes`, under `key`. Returns all of it but its checksum, for
    /// the caller to fill.
    pub fn piece(&mut self, bytes: usize, key: Option<SegmentKey>) -> io::Result<&mut [u8]> {
        if !self.batch.has_room(bytes) {
            let position = self.position();
            self.sink.drain(&mut self.batch)?;
            self.batch.position = position;
        }
        let Batch { buffer, filled, pieces, .. } = &mut self.batch;
        pieces.push((bytes, key));
        *filled += bytes;
        Ok(&mut buffer[*filled - bytes..*filled - CHECKSUM_BYTES])
    }
}

/// Writes the part `range` of an object, which `fill` produces, to `sink`. No piece of it is larger
/// than `largest_piece`.
pub fn with_writer(
    sink: &mut dyn Sink,
    range: Range<u64>,
    largest_piece: usize,
    fill: impl FnOnce(&mut Writer<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let bytes = ((range.end - range.start) / FEWEST_CUTS).min(BATCH_BYTES as u64) as usize;
    let mut writer = Writer { batch: Batch::new(bytes.max(largest_piece)), sink };
    writer.batch.position = range.start;
    fill(&mut writer)?;
    assert_eq!(writer.position(), range.end, "the plan fixed the object's size");
    writer.sink.drain(&mut writer.batch)
}
