//! Counts the memory that a run holds, so that no object can take more than it was given.

use super::{ExecuteError, Object};
use crate::crypto::block::Block;
use crate::crypto::label::LABEL_BYTES;
use crate::format::object::Header;

/// What any run may hold: its windows, the batches that are read ahead, and spare blocks.
pub const BUFFER_BYTES: u64 = 4 << 20;

/// One held word: its block, and its share of a hash map at the moment that doubles.
pub const WORD_BYTES: u64 = size_of::<Block>() as u64 + 256;

/// The most that a run can be charged. Nothing in the header tells, but each word that a step
/// takes costs at least one of its bytes, and no step is performed twice.
pub fn upper_bound(header: &Header) -> u64 {
    let step_bytes = header.bytes.saturating_sub(header.entry().position);
    step_bytes.saturating_mul(WORD_BYTES).saturating_add(starting_bytes(header))
}

/// The buffers, and the labels of the input's bits unless the request has them as they are.
fn starting_bytes(header: &Header) -> u64 {
    let unpacked_bits = if header.input.chunk_bits > 1 { header.input.bits() } else { 0 };
    BUFFER_BYTES + u64::from(unpacked_bits) * LABEL_BYTES as u64
}

/// Nothing is given back before the run ends. A slot that is used again is charged once.
pub struct Meter {
    limit: u64,
    charged: u64,
}

impl Meter {
    pub fn new(object: &Object) -> Result<Meter, ExecuteError> {
        let mut meter = Meter { limit: object.memory_limit, charged: 0 };
        meter.charge(starting_bytes(&object.header)).map(|()| meter)
    }

    #[inline]
    pub fn charge(&mut self, bytes: u64) -> Result<(), ExecuteError> {
        self.charged = self.charged.saturating_add(bytes);
        if self.charged > self.limit {
            return Err(ExecuteError::OutOfMemory { limit: self.limit });
        }
        Ok(())
    }
}
