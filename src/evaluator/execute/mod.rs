//! A_EXEC: follows one path through an object.

mod frames;
pub mod gates;
mod input;
mod meter;
mod outside;
mod path;
pub mod read_ahead;
mod steps;
mod storage;
#[cfg(test)]
mod tests;
mod v1;

use std::cmp::Ordering;
use std::io;

use input::Input;
use read_ahead::ReadAhead;
pub use storage::Storage;

use crate::crypto::label::Label;
use crate::crypto::proof::{Proof, RequestDigest};
use crate::format::object::Header;
use crate::format::{FormatError, Request};
use crate::isa::SourceLine;
use crate::machine::Status;
use crate::perform::{Cores, Malformed, ONE_CORE};

/// What a whole checksum cannot rule out: an object that our constructor did not write.
const MALFORMED: FormatError = FormatError::Damaged("its steps do not fit together");

/// The evaluator's copy of a chain's persistent memory.
pub trait PersistentMemory {
    /// Returns the word at `address`, and fills `labels` with its W labels. Those of a word that
    /// no program has written are all zero.
    fn read(&mut self, address: u32, labels: &mut [Label]) -> io::Result<u64>;
}

#[derive(Debug, thiserror::Error)]
pub enum ExecuteError {
    /// The object could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The object is damaged, or is no object.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// The request is not one that the object's key made.
    #[error("the request is forged or damaged: {0}")]
    ForgedRequest(&'static str),
    /// [`PersistentMemory::read`] failed.
    #[error(transparent)]
    Memory(io::Error),
    /// The run would pass the limit that [`Object::limit_memory`] set.
    #[error("its run needs more than {limit} bytes of memory")]
    OutOfMemory { limit: u64 },
}

impl From<Malformed> for ExecuteError {
    fn from(Malformed: Malformed) -> ExecuteError {
        MALFORMED.into()
    }
}

/// A persistent word as an exit leaves it.
pub struct WrittenWord {
    pub address: u32,
    pub value: u64,
    pub labels: Vec<Label>,
}

/// How much of the object a run touched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub segments_opened: u64,
    /// Those of the header and the commitments, and of the frames and table entries that were opened.
    pub bytes_read: u64,
    pub rows_evaluated: u64,
}

pub struct Outcome {
    pub status: Status,
    /// Little-endian words. Empty after a trap.
    pub outputs: Vec<u8>,
    pub proof: Proof,
    /// To be stored whatever the status: after a trap they hold the old values under new labels.
    pub writes: Vec<WrittenWord>,
    /// Where a trap happened. Its file is an index into [`Header::files`].
    pub trap_line: Option<SourceLine>,
    pub stats: Stats,
}

/// An object whose header has been read and checked.
pub struct Object {
    storage: Box<dyn Storage>,
    header: Header,
    memory_limit: u64,
}

/// An input that matches an object's commitments.
pub struct CheckedInput<'a> {
    object: &'a Object,
    input: Input<'a>,
    request: RequestDigest,
}

impl Object {
    pub fn open(storage: impl Storage + 'static) -> Result<Object, ExecuteError> {
        let size = storage.size()?;
        let mut bytes = vec![0; size.min(Header::LEAD_BYTES as u64) as usize];
        storage::read(&storage, &mut bytes, 0)?;
        bytes.resize(Header::parse_size(&bytes)?, 0);
        storage::read(&storage, &mut bytes, 0)?;
        let header = Header::parse(&bytes)?;
        match size.cmp(&header.bytes) {
            Ordering::Less => Err(FormatError::Truncated.into()),
            Ordering::Greater => Err(FormatError::Damaged("it is longer than it says").into()),
            Ordering::Equal => {
                Ok(Object { storage: Box::new(storage), header, memory_limit: u64::MAX })
            }
        }
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Bytes of memory that are enough for any run, beside the request's.
    pub fn memory_needed(&self) -> u64 {
        meter::upper_bound(&self.header)
    }

    /// Makes a run end with [`ExecuteError::OutOfMemory`] rather than hold more than `bytes`.
    pub fn limit_memory(&mut self, bytes: u64) {
        self.memory_limit = bytes;
    }

    /// Checks the input's size, its start key and each of its labels. This is all the work that
    /// grows with the input.
    pub fn check<'a>(&'a self, request: &Request<'a>) -> Result<CheckedInput<'a>, ExecuteError> {
        Ok(CheckedInput {
            object: self,
            input: Input::check(self, request)?,
            request: request.digest(),
        })
    }
}

impl<'a> CheckedInput<'a> {
    /// Runs the object. `memory` is needed if it belongs to a chain, and is only read.
    pub fn execute(
        &self,
        memory: Option<&mut dyn PersistentMemory>,
    ) -> Result<Outcome, ExecuteError> {
        self.execute_with(memory, None, ONE_CORE)
    }

    /// As [`execute`](Self::execute), with help in reading long segments and with neurons.
    pub fn execute_with(
        &self,
        memory: Option<&mut dyn PersistentMemory>,
        ahead: Option<&mut dyn ReadAhead<'a>>,
        cores: Cores,
    ) -> Result<Outcome, ExecuteError> {
        path::follow(self, memory, ahead, cores)
    }
}
