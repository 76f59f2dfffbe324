//! Network work for callers that block. It has a runtime of its own, so they may be on any thread,
//! even one of another runtime.

use std::io;
use std::num::NonZero;
use std::sync::{LazyLock, mpsc};

use tokio::runtime::{Builder, Runtime};

use crate::error::{Error, ErrorKind, Result};

/// Enough to encrypt and sign for any network card.
const MOST_THREADS: usize = 8;

static RUNTIME: LazyLock<io::Result<Runtime>> = LazyLock::new(|| {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    Builder::new_multi_thread().worker_threads(cores.min(MOST_THREADS)).enable_all().build()
});

/// Work that goes on in the background.
pub struct Task<T>(mpsc::Receiver<T>);

impl<T: Send + 'static> Task<T> {
    pub fn start(work: impl Future<Output = T> + Send + 'static) -> Result<Task<T>> {
        let runtime = RUNTIME.as_ref().map_err(|error| {
            Error::new(ErrorKind::Io, format_args!("cannot start the network's threads: {error}"))
        })?;
        let (done, outcome) = mpsc::channel();
        runtime.spawn(async move { _ = done.send(work.await) });
        Ok(Task(outcome))
    }

    pub fn wait(self) -> Result<T> {
        self.0.recv().map_err(|_| Error::new(ErrorKind::Network, "a network task crashed"))
    }
}

pub fn wait<T: Send + 'static>(work: impl Future<Output = T> + Send + 'static) -> Result<T> {
    Task::start(work)?.wait()
}
