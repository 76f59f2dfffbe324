//! Where an object's bytes are. Reads are positioned: a mapped file would crash if it shrank.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::ExecuteError;
use crate::format::FormatError;

/// Bytes that can be read at any position, by many threads.
pub trait Storage: Send + Sync {
    fn size(&self) -> io::Result<u64>;
    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()>;

    /// Hears where each segment that a run opens starts. The reads do not tell: they take in more.
    fn note_segment(&self, _position: u64) {}

    /// Once this is set, a run fails at its next step.
    fn stop_flag(&self) -> Option<Arc<AtomicBool>> {
        None
    }
}

/// Fills `buffer`. An object that ends first is damaged.
pub fn read(storage: &dyn Storage, buffer: &mut [u8], position: u64) -> Result<(), ExecuteError> {
    storage.read_exact_at(buffer, position).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => FormatError::Truncated.into(),
        _ => error.into(),
    })
}

impl Storage for Vec<u8> {
    fn size(&self) -> io::Result<u64> {
        Ok(self.len() as u64)
    }

    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        let rest = usize::try_from(position).ok().and_then(|position| self.get(position..));
        io::Read::read_exact(&mut rest.unwrap_or_default(), buffer)
    }
}
