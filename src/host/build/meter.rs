//! Counting the bytes of a build, for its progress bar.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use crate::constructor::garble::Sink;
use crate::host::threads::with_writing_thread;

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

    pub fn count(&self, bytes: u64) {
        let mut written = self.written.lock().unwrap_or_else(PoisonError::into_inner);
        *written += bytes;
        (self.progress)(*written);
    }

    /// Runs `garble` on a sink that a second thread empties into `output`, counting the bytes.
    pub fn write(
        &self,
        output: &mut (dyn Write + Send),
        garble: impl FnOnce(&mut dyn Sink) -> io::Result<()>,
    ) -> io::Result<()> {
        with_writing_thread(&mut Metered { output, meter: self }, garble)
    }
}

/// An output whose bytes are counted.
struct Metered<'a> {
    output: &'a mut (dyn Write + Send),
    meter: &'a Meter<'a>,
}

impl Write for Metered<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.output.write(bytes)?;
        self.meter.count(count as u64);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
