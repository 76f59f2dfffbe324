//! A_EXEC: follows one path through an object.

pub mod gates;

use std::fs::File;
use std::io;

use crate::crypto::label::Label;
use crate::crypto::proof::{EncodedInput, Proof};
use crate::format::FormatError;
use crate::format::object::Header;
use crate::machine::Status;
use crate::program::SourceLine;

/// Bytes that can be read at any position, by many threads.
pub trait Storage: Send + Sync {
    fn size(&self) -> io::Result<u64>;
    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()>;
}

impl Storage for File {
    fn size(&self) -> io::Result<u64> {
        todo!()
    }
    fn read_exact_at(&self, _buffer: &mut [u8], _position: u64) -> io::Result<()> {
        todo!()
    }
}

impl Storage for Vec<u8> {
    fn size(&self) -> io::Result<u64> {
        todo!()
    }
    fn read_exact_at(&self, _buffer: &mut [u8], _position: u64) -> io::Result<()> {
        todo!()
    }
}

/// The evaluator's copy of a chain's persistent memory.
pub trait Memory {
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
    /// [`Memory::read`] failed.
    #[error(transparent)]
    Memory(io::Error),
    /// The object is whole, but the persistent words' labels do not open it.
    #[error("the state's labels do not fit this object")]
    WrongMemory,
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
}

/// An input that matches an object's commitments.
pub struct CheckedInput<'a>(&'a Object, EncodedInput<'a>);

impl Object {
    pub fn open(_storage: impl Storage + 'static) -> Result<Object, ExecuteError> {
        todo!()
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Checks the input's size, its start key and each of its labels.
    pub fn check<'a>(&'a self, _input: EncodedInput<'a>) -> Result<CheckedInput<'a>, ExecuteError> {
        todo!()
    }
}

impl CheckedInput<'_> {
    /// Runs the object. `memory` is needed if it belongs to a chain, and is only read.
    pub fn execute(&self, _memory: Option<&mut dyn Memory>) -> Result<Outcome, ExecuteError> {
        todo!()
    }
}
