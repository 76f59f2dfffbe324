//! Reads an object from a store by range.

use std::io;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use hyper::body::Bytes;
use tokio::sync::watch;

use super::cache::Cache;
use super::{Store, fetch};
use crate::crypto::identity::ObjectId;
use crate::error::{Error, ErrorKind, Result};
use crate::evaluator::execute::Storage;
use crate::host::http;
use crate::limits;

/// An object that was in the store a moment ago. It serves one run.
pub struct StoredObject {
    store: Store,
    id: ObjectId,
    size: u64,
    /// Held during a fetch: a second thread most likely wants the same bytes.
    cache: Mutex<Cache>,
    wanted: watch::Receiver<()>,
}

impl Store {
    /// One round trip, which also brings the object's first bytes. Later fetches end as soon as
    /// `wanted` closes.
    pub async fn find(
        &self,
        id: ObjectId,
        wanted: watch::Receiver<()>,
    ) -> Result<Option<StoredObject>> {
        let found =
            fetch(&self.prompt, &self.name_of(id), 0..limits::STORE_FIRST_READ_BYTES).await?;
        Ok(found.map(|(start, size)| {
            let mut cache = Cache::default();
            cache.insert(0, start);
            StoredObject { store: self.clone(), id, size, cache: Mutex::new(cache), wanted }
        }))
    }
}

impl StoredObject {
    fn fetch(&self, range: Range<u64>) -> Result<Bytes> {
        let (store, id, length) = (self.store.clone(), self.id, range.end - range.start);
        let (name, mut wanted) = (store.name_of(id), self.wanted.clone());
        let fetching = async move {
            tokio::select! {
                biased;
                _ = wanted.changed() => Err(Error::new(ErrorKind::Io, "the run was stopped")),
                found = fetch(&store.prompt, &name, range) => found,
            }
        };
        match http::wait(fetching)?? {
            Some((bytes, size)) if size == self.size && bytes.len() as u64 == length => Ok(bytes),
            _ => {
                let message = format_args!("object {id} was deleted or changed while it ran");
                Err(Error::new(ErrorKind::Network, message))
            }
        }
    }
}

impl Storage for StoredObject {
    fn size(&self) -> io::Result<u64> {
        Ok(self.size)
    }

    fn read_exact_at(&self, mut buffer: &mut [u8], position: u64) -> io::Result<()> {
        let end = position.checked_add(buffer.len() as u64).filter(|&end| end <= self.size);
        let end = end.ok_or(io::ErrorKind::UnexpectedEof)?;
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        while !buffer.is_empty() {
            let position = end - buffer.len() as u64;
            if let Some(cached) = cache.get(position) {
                io::Write::write(&mut buffer, cached)?;
            } else {
                let range = cache.plan(position..end, self.size);
                cache.insert(range.start, self.fetch(range).map_err(io::Error::other)?);
            }
        }
        Ok(())
    }
}
