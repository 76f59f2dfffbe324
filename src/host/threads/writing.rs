//! A second thread checksums, encrypts and writes what the first has garbled.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, panic, thread};

use super::cores::ALL_CORES;
use crate::constructor::garble::{Batch, Sink};
use crate::crypto::secret::{on_wiped_stack, then_wipe_stack};
use crate::perform::Cores;

/// One is being filled, one is being written, and one waits between them.
const BATCHES: usize = 3;

enum Parcel {
    Public(Vec<u8>),
    Batch(Batch),
}

/// The first thread's end.
struct Handover {
    full: SyncSender<Parcel>,
    empty: Receiver<Batch>,
    batches: usize,
}

impl Sink for Handover {
    fn write_public(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.full.send(Parcel::Public(bytes.to_vec())).map_err(stopped)
    }

    fn drain(&mut self, batch: &mut Batch) -> io::Result<()> {
        let empty = if self.batches < BATCHES {
            self.batches += 1;
            Batch::new(batch.capacity())
        } else {
            self.empty.recv().map_err(stopped)?
        };
        self.full.send(Parcel::Batch(mem::replace(batch, empty))).map_err(stopped)
    }

    fn cores(&self) -> Cores {
        ALL_CORES
    }
}

/// Nobody sees this error: the second thread's own takes its place.
fn stopped<E>(_: E) -> io::Error {
    io::ErrorKind::BrokenPipe.into()
}

/// Runs `garble` on a sink that another thread empties into `output`.
pub fn with_writing_thread(
    output: &mut (dyn Write + Send),
    garble: impl FnOnce(&mut dyn Sink) -> io::Result<()>,
) -> io::Result<()> {
    let ((full, parcels), (written, empty)) =
        on_wiped_stack(|| (mpsc::sync_channel(BATCHES), mpsc::channel()));
    let write_all = move || {
        parcels.into_iter().try_for_each(|parcel| match parcel {
            Parcel::Public(bytes) => output.write_all(&bytes),
            // Sending fails only when the first thread needs no more batches.
            Parcel::Batch(mut batch) => batch.write(output).map(|()| _ = written.send(batch)),
        })
    };
    thread::scope(|scope| {
        let second = thread::Builder::new().spawn_scoped(scope, || then_wipe_stack(write_all))?;
        let garbled = garble(&mut Handover { full, empty, batches: 1 });
        second.join().unwrap_or_else(|cause| panic::resume_unwind(cause)).and(garbled)
    })
}
