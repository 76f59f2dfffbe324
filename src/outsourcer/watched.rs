//! An input that is read several times, and may change in between, as under a DMA that was left on.
//!
//! The mark records the first reading. A label for any other would give Δ away together with the true
//! one, so each block is copied, and compared with the first reading before it is used. Checksums
//! notice accidents, and are no defence against whoever chooses the changes.

use core::cell::Cell;

use crate::format::Checksum;
use crate::limits::{WATCHED_BLOCK_BYTES, WATCHED_CHECKSUMS};

/// Hands its argument some bytes, in pieces.
pub type Producer<'a> = &'a dyn Fn(&mut dyn FnMut(&[u8]));

pub struct Watched<'a> {
    values: Producer<'a>,
    blocks: usize,
    /// One for each `stride` blocks.
    checksums: [Cell<u32>; WATCHED_CHECKSUMS],
    /// Above 1, only in a long input, a change is noticed up to that many blocks late.
    stride: usize,
    changed: Cell<bool>,
}

impl<'a> Watched<'a> {
    pub fn new(values: Producer<'a>, bits: u32) -> Watched<'a> {
        let blocks = (bits as usize).div_ceil(8 * WATCHED_BLOCK_BYTES);
        let (checksums, changed) = ([const { Cell::new(0) }; _], Cell::new(false));
        Watched { values, blocks, checksums, stride: blocks.div_ceil(WATCHED_CHECKSUMS), changed }
    }

    /// The first reading.
    pub fn record(&self, sink: &mut dyn FnMut(&[u8])) {
        self.read(&|kept, found| kept.set(found), sink);
    }

    /// A later reading. It stops at the first difference.
    pub fn repeat(&self, sink: &mut dyn FnMut(&[u8])) {
        self.read(&|kept, found| self.changed.update(|it| it || kept.get() != found), sink);
    }

    pub fn has_changed(&self) -> bool {
        self.changed.get()
    }

    fn read(&self, check: &dyn Fn(&Cell<u32>, u32), sink: &mut dyn FnMut(&[u8])) {
        let (mut checksum, mut done) = (Checksum::default(), 0);
        self.each_block(&mut |block| {
            checksum.update(block);
            done += 1;
            if done % self.stride == 0 || done == self.blocks {
                let found = u32::from_le_bytes(core::mem::take(&mut checksum).finish());
                check(&self.checksums[(done - 1) / self.stride], found);
            }
            if !self.has_changed() {
                sink(block);
            }
        });
    }

    fn each_block(&self, sink: &mut dyn FnMut(&[u8])) {
        let (mut block, mut filled) = ([0; WATCHED_BLOCK_BYTES], 0);
        (self.values)(&mut |mut piece| {
            while !piece.is_empty() {
                let taken;
                (taken, piece) = piece.split_at(piece.len().min(block.len() - filled));
                block[filled..][..taken.len()].copy_from_slice(taken);
                filled = (filled + taken.len()) % block.len();
                if filled == 0 {
                    sink(&block);
                }
            }
        });
        if filled > 0 {
            sink(&block[..filled]);
        }
    }
}
