//! Counts the memory that a run holds and ends it on demand, so that no object can take more than
//! it was given.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{ExecuteError, MALFORMED, Object};
use crate::crypto::label::LABEL_BYTES;
use crate::format::Version;
use crate::format::object::Header;
use crate::format::object::memory::WORD_BYTES;

/// What any run may hold: its windows, the batches that are read ahead, and spare blocks.
pub const BUFFER_BYTES: u64 = 4 << 20;

/// The most that a run can be charged. A version 1 header does not tell, but there each word that a
/// step takes costs at least one of its bytes, and no step is performed twice.
pub fn upper_bound(header: &Header) -> u64 {
    let values = match header.version {
        Version::V1 => {
            header.bytes.saturating_sub(header.entry().position).saturating_mul(WORD_BYTES)
        }
        Version::V2 | Version::V3 => header.run_bytes,
    };
    values.saturating_add(starting_bytes(header))
}

/// The buffers, and the labels of the input's bits unless the request has them as they are.
fn starting_bytes(header: &Header) -> u64 {
    let unpacked_bits = if header.input.chunk_bits > 1 { header.input.bits() } else { 0 };
    BUFFER_BYTES + u64::from(unpacked_bits) * LABEL_BYTES as u64
}

/// Nothing is given back before the run ends. A slot that is used again is charged once.
pub struct Meter {
    limit: u64,
    /// What the header allows.
    bound: u64,
    charged: u64,
    stop: Option<Arc<AtomicBool>>,
}

impl Meter {
    pub fn new(object: &Object) -> Result<Meter, ExecuteError> {
        let mut meter = Meter {
            limit: object.memory_limit,
            bound: upper_bound(&object.header),
            charged: 0,
            stop: object.storage.stop_flag(),
        };
        meter.charge(starting_bytes(&object.header)).map(|()| meter)
    }

    /// For each step, since a few bytes of a frame may stand for much work.
    #[inline]
    pub fn go_on(&self) -> Result<(), ExecuteError> {
        match &self.stop {
            Some(stop) if stop.load(Ordering::Relaxed) => Err(stopped()),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn charge(&mut self, bytes: u64) -> Result<(), ExecuteError> {
        self.charged = self.charged.saturating_add(bytes);
        if self.charged > self.bound {
            return Err(MALFORMED.into());
        }
        if self.charged > self.limit {
            return Err(ExecuteError::OutOfMemory { limit: self.limit });
        }
        Ok(())
    }
}

#[cold]
fn stopped() -> ExecuteError {
    io::Error::other("the run was stopped").into()
}
