//! Where the service's objects are: in a folder or in a store.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tokio::sync::Semaphore;

use super::folder::Folder;
use super::waiter::{Awaited, Waiter};
use crate::crypto::identity::ObjectId;
use crate::error::{IoContext, Result};
use crate::evaluator::Evaluator;
use crate::host::files::{self, is_store_url};
use crate::host::http;
use crate::host::store::{self, Credentials, Store, StoredObject};
use crate::limits;

pub enum Objects {
    Folder(Arc<Folder>),
    Store {
        store: Store,
        /// One permit for each search that may be under way, and have a connection.
        searches: Semaphore,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// Free, but what it finds may be out of date.
    Remembered,
    Fresh,
}

/// Something that may be the object.
pub enum Found {
    /// Messages, which clients see, give the name without the folder.
    File {
        path: PathBuf,
        name: PathBuf,
    },
    Stored {
        object: StoredObject,
        name: PathBuf,
    },
}

impl Objects {
    pub fn open(place: &Path, credentials: Credentials) -> Result<Objects> {
        if !is_store_url(place) {
            return Ok(Objects::Folder(Folder::open(place)?));
        }
        let store = Store::open(place, credentials)?;
        let probed = store.clone();
        http::wait(async move { probed.probe().await })?.map_err(|error| store.locate(error))?;
        Ok(Objects::Store { store, searches: Semaphore::new(limits::SERVICE_STORE_SEARCHES) })
    }

    /// More than one, because some of a run is spent waiting for its bytes.
    pub fn workers_per_core(&self) -> u64 {
        match self {
            Objects::Folder(_) => 2,
            Objects::Store { .. } => 8,
        }
    }

    /// What reading an object adds to the memory of its run.
    pub fn cache_bytes(&self) -> u64 {
        match self {
            Objects::Folder(_) => 0,
            Objects::Store { .. } => limits::STORE_CACHE_BYTES,
        }
    }

    pub async fn find(
        &self,
        id: ObjectId,
        search: Search,
        waiter: &Waiter,
    ) -> Result<Option<Found>> {
        Ok(match (self, search) {
            (Objects::Folder(folder), _) => {
                let index = match search {
                    Search::Remembered => folder.index(),
                    Search::Fresh => folder.rescan().await?,
                };
                let name = index.name_of(id);
                name.map(|name| Found::File { path: folder.path.join(name), name: name.into() })
            }
            (Objects::Store { .. }, Search::Remembered) => None,
            (Objects::Store { store, searches }, Search::Fresh) => {
                let _turn = searches.acquire().await;
                let name = store::file_name(id).into();
                store
                    .find(id, waiter.presence.subscribe())
                    .await?
                    .map(|object| Found::Stored { object, name })
            }
        })
    }

    pub fn explain_miss(&self, id: ObjectId) -> String {
        let place = match self {
            Objects::Folder(folder) => {
                let hint = folder.index().damage.as_ref().map(|why| format!(", unless in {why}"));
                format!("folder{}", hint.unwrap_or_default())
            }
            Objects::Store { .. } => "store".into(),
        };
        let remedy = if id.build.is_of_supply() { "; top up its supply" } else { "" };
        format!("object {id} is not in this {place}{remedy}")
    }
}

impl Found {
    /// Its runs stop once `has_left` is set.
    pub fn open(self, has_left: Arc<AtomicBool>) -> Result<Evaluator> {
        match self {
            Found::File { path, name } => {
                files::require_regular(&path, &name)?;
                let storage = File::open(path).or_cannot("read", &name)?;
                Evaluator::on(Awaited { storage, has_left }, &name)
            }
            Found::Stored { object, name } => {
                Evaluator::on(Awaited { storage: object, has_left }, &name)
            }
        }
    }
}
