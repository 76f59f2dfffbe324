//! Counting the bytes of a build, for its progress bar.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// Is told how many bytes have been written so far, over all objects.
pub type Progress<'a> = &'a (dyn Fn(u64) + Sync);

/// Adds up what several threads write.
pub struct Meter<'a> {
    written: Mutex<u64>,
    progress: Progress<'a>,
}

impl Meter<'_> {
    pub fn new(progress: Progress<'_>) -> Meter<'_> {
        Meter { written: Mutex::new(0), progress }
    }
}

/// An output whose bytes are counted.
pub struct Metered<'a> {
    pub output: &'a mut (dyn Write + Send),
    pub meter: &'a Meter<'a>,
}

impl Write for Metered<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.output.write(bytes)?;
        let mut written = self.meter.written.lock().unwrap_or_else(PoisonError::into_inner);
        *written += count as u64;
        (self.meter.progress)(*written);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
