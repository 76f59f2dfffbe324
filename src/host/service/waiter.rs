//! Stops a run that nobody waits for. A run changes nothing until it has ended, so that harms no
//! state.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::watch;

use crate::evaluator::execute::Storage;

/// Dropping it stops the run at its next step, or in its wait for a store.
#[derive(Default)]
pub struct Waiter {
    pub has_left: Arc<AtomicBool>,
    /// Nothing is sent on it. It only closes.
    pub presence: watch::Sender<()>,
}

impl Drop for Waiter {
    fn drop(&mut self) {
        self.has_left.store(true, Ordering::Relaxed);
    }
}

/// An object's bytes, for as long as a [`Waiter`] lives.
pub struct Awaited<S> {
    pub storage: S,
    pub has_left: Arc<AtomicBool>,
}

impl<S: Storage> Storage for Awaited<S> {
    fn size(&self) -> io::Result<u64> {
        self.storage.size()
    }

    fn read_exact_at(&self, buffer: &mut [u8], position: u64) -> io::Result<()> {
        self.storage.read_exact_at(buffer, position)
    }

    fn stop_flag(&self) -> Option<Arc<AtomicBool>> {
        Some(self.has_left.clone())
    }
}
