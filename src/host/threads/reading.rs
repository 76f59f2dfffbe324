//! In a long segment, a second thread reads and decrypts while the first evaluates: copying a row
//! out of the system's cache takes longer than evaluating it.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};
use std::{iter, mem};

use super::cores::ALL_CORES;
use crate::evaluator::execute::read_ahead::{FrameBatch, ReadAhead, SegmentReader};
use crate::evaluator::execute::{CheckedInput, ExecuteError, Outcome, PersistentMemory};
use crate::format::object::Link;

const BATCHES: usize = 3;

/// As [`CheckedInput::execute`], with a second thread for each long segment, and all cores for
/// neurons.
pub fn execute_reading_ahead(
    input: &CheckedInput<'_>,
    memory: Option<&mut dyn PersistentMemory>,
) -> Result<Outcome, ExecuteError> {
    thread::scope(|scope| {
        let mut ahead = ReadingThread { scope, batch: FrameBatch::default(), channels: None };
        input.execute_with(memory, Some(&mut ahead), ALL_CORES)
    })
}

/// The first thread's end.
struct ReadingThread<'scope, 'object> {
    scope: &'scope Scope<'scope, 'object>,
    batch: FrameBatch,
    /// For full batches and for empty ones. Dropping them stops the second thread.
    channels: Option<(Receiver<FrameBatch>, Sender<FrameBatch>)>,
}

impl<'object> ReadAhead<'object> for ReadingThread<'_, 'object> {
    fn start(&mut self, segment: SegmentReader<'object>, first: Link) {
        let ((filled, full), (empty, returned)) = (mpsc::channel(), mpsc::channel());
        (self.batch, self.channels) = (FrameBatch::default(), Some((full, empty)));
        // If the system has no thread to give, the channel closes, as after any other trouble.
        _ = thread::Builder::new().spawn_scoped(self.scope, move || {
            let fresh = iter::repeat_with(FrameBatch::default).take(BATCHES - 1);
            fresh.chain(returned).try_fold(first, |link, mut batch: FrameBatch| {
                let next = segment.fill(&mut batch, link);
                filled.send(batch).ok().and(next)
            })
        });
    }

    fn take(&mut self, link: Link) -> Option<&[u8]> {
        if self.batch.is_empty() {
            let (full, empty) = self.channels.as_ref()?;
            // Sending fails only when the second thread needs no more batches.
            _ = empty.send(mem::take(&mut self.batch));
            self.batch = full.recv().ok()?;
        }
        self.batch.take(link)
    }
}
