//! Writes an object to a store as it is garbled. It appears whole or not at all, and only where
//! there was none.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::mem;
use std::time::Instant;

use object_store::path::Path as Name;
use object_store::{MultipartUpload, ObjectStore, ObjectStoreExt, PutMode, PutPayload};

use super::{Store, fault, fetch};
use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, Result};
use crate::host::http::{self, Task};
use crate::limits;

/// S3 takes no more for one object.
const MOST_PARTS: u64 = 10_000;
const PARTS_IN_FLIGHT: usize = 2;

/// Enough of an object to hold its id and its random gate key.
const START_BYTES: usize = 256;

/// Dropping it unfinished takes back the parts that were sent.
pub struct Upload {
    store: Store,
    name: Name,
    size: u64,
    start: Vec<u8>,
    part: Vec<u8>,
    part_bytes: usize,
    /// `None` while all fits in one request.
    parts: Option<Box<dyn MultipartUpload>>,
    in_flight: VecDeque<Task<object_store::Result<()>>>,
}

impl Store {
    /// `size` bytes are to be written.
    pub fn upload(&self, id: ObjectId, size: u64) -> Upload {
        let part_bytes = limits::STORE_PART_BYTES.max(size.div_ceil(MOST_PARTS));
        Upload {
            store: self.clone(),
            name: self.name_of(id),
            size,
            start: Vec::new(),
            part: Vec::with_capacity(part_bytes.min(size) as usize),
            part_bytes: part_bytes as usize,
            parts: None,
            in_flight: VecDeque::new(),
        }
    }

    /// Replaces nothing, unless the store has no way to refuse that.
    async fn put_new(&self, name: &Name, bytes: PutPayload) -> object_store::Result<()> {
        if !self.traffic.lacks_conditions() {
            let outcome = self.patient.put_opts(name, bytes.clone(), PutMode::Create.into()).await;
            if outcome.is_ok() || !self.traffic.lacks_conditions() {
                return outcome.map(drop);
            }
        }
        self.patient.put(name, bytes).await.map(drop)
    }
}

impl Upload {
    pub fn finish(mut self) -> Result<()> {
        if self.parts.is_some() {
            self.send_part()?;
            self.wait_until_in_flight(0)?;
        }
        let (store, name, size) = (self.store.clone(), self.name.clone(), self.size);
        let (parts, whole) = (self.parts.take(), mem::take(&mut self.part));
        let start = mem::take(&mut self.start);
        http::wait(async move {
            let started = Instant::now();
            let outcome = match parts {
                None => store.put_new(&name, whole.into()).await,
                Some(mut parts) => {
                    let outcome = parts.complete().await.map(drop);
                    if outcome.is_err() {
                        _ = parts.abort().await;
                    }
                    outcome
                }
            };
            let Err(error) = outcome else { return Ok(()) };
            let has_waited = started.elapsed() > limits::STORE_UPLOAD_RETRY_TIME;
            let bucket = if has_waited { &store.prompt } else { &store.patient };
            // If the store's first answer was lost, the retry has met our own object.
            match fetch(bucket, &name, 0..START_BYTES as u64).await {
                Ok(Some(found)) if found == (start.into(), size) => Ok(()),
                Ok(Some(_)) => Err(Error::new(ErrorKind::Invalid, "another object has that name")),
                _ => Err(fault(error)),
            }
        })?
    }

    fn send_part(&mut self) -> Result<()> {
        self.wait_until_in_flight(PARTS_IN_FLIGHT - 1)?;
        let parts = match &mut self.parts {
            Some(parts) => parts,
            none => {
                let (bucket, name) = (self.store.patient.clone(), self.name.clone());
                let begun = http::wait(async move { bucket.put_multipart(&name).await })?;
                none.insert(begun.map_err(fault)?)
            }
        };
        let part = mem::replace(&mut self.part, Vec::with_capacity(self.part_bytes));
        self.in_flight.push_back(Task::start(parts.put_part(part.into()))?);
        Ok(())
    }

    fn wait_until_in_flight(&mut self, most: usize) -> Result<()> {
        while self.in_flight.len() > most
            && let Some(oldest) = self.in_flight.pop_front()
        {
            oldest.wait()?.map_err(fault)?;
        }
        Ok(())
    }
}

impl Write for Upload {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.part.len() == self.part_bytes {
            self.send_part().map_err(io::Error::other)?;
        }
        let taken = &bytes[..bytes.len().min(self.part_bytes - self.part.len())];
        self.part.extend_from_slice(taken);
        self.start.extend(taken.iter().take(START_BYTES - self.start.len()));
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Upload {
    fn drop(&mut self) {
        if let Some(mut parts) = self.parts.take() {
            self.in_flight.drain(..).for_each(|part| _ = part.wait());
            _ = http::wait(async move { parts.abort().await });
        }
    }
}
