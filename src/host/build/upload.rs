//! Writing objects to a store as they are garbled. Their key stays here, and appears last.

use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::batch::on_threads;
use super::meter::Meter;
use super::places::Places;
use crate::analysis::Plan;
use crate::constructor::garble::Sink;
use crate::constructor::{Build, NewKey};
use crate::crypto::identity::{BuildId, ObjectId};
use crate::error::{ErrorKind, IoContext, Result};
use crate::host::store::Store;
use crate::host::{files, http};

/// More than one, because an upload spends some of its time waiting.
pub const THREADS_PER_CORE: usize = 2;

/// Objects that may be in a store. Without their key they are of no use to anyone, so they are
/// deleted when this is dropped.
pub struct Uploaded {
    store: Store,
    ids: Mutex<Vec<ObjectId>>,
}

impl Uploaded {
    /// Uploads the first `count` objects of `build`, of `bytes` each.
    pub fn all(
        store: &Store,
        (build, count): (BuildId, u32),
        (bytes, meter): (u64, &Meter<'_>),
        garble: impl Fn(u32, &mut dyn Sink) -> io::Result<()> + Sync,
    ) -> Result<Uploaded> {
        let uploaded = Uploaded { store: store.clone(), ids: Mutex::default() };
        on_threads(count as usize, THREADS_PER_CORE, |index| {
            let id = ObjectId { build, index: index as u32 };
            let outcome = one(store, id, (bytes, meter), |sink| garble(id.index, sink));
            // An upload that reports failure may have landed. Only another's object must stay.
            if !matches!(outcome, Ok(Landed::Another)) {
                uploaded.ids.lock().unwrap_or_else(PoisonError::into_inner).push(id);
            }
            match outcome? {
                Landed::Ours => Ok(()),
                Landed::Another => Err(io::Error::other("another object has that name")),
            }
            .or_cannot("write", Path::new(&store.url_of(id)))
        })?;
        Ok(uploaded)
    }

    pub fn keep(mut self) {
        self.ids = Mutex::default();
    }
}

impl Drop for Uploaded {
    fn drop(&mut self) {
        let ids = std::mem::take(self.ids.get_mut().unwrap_or_else(PoisonError::into_inner));
        if !ids.is_empty() {
            let store = self.store.clone();
            _ = http::wait(async move { store.delete(&ids).await });
        }
    }
}

/// Whose object has the name after an upload.
pub enum Landed {
    Ours,
    Another,
}

pub fn one(
    store: &Store,
    id: ObjectId,
    (bytes, meter): (u64, &Meter<'_>),
    garble: impl FnOnce(&mut dyn Sink) -> io::Result<()>,
) -> Result<Landed> {
    let mut upload = store.upload(id, bytes);
    let finished = meter.write(&mut upload, garble).and_then(|()| match upload.finish() {
        Ok(()) => Ok(Landed::Ours),
        Err(error) if error.kind() == ErrorKind::Invalid => Ok(Landed::Another),
        Err(error) => Err(io::Error::other(error)),
    });
    finished.or_cannot("write", Path::new(&store.url_of(id)))
}

/// Builds objects that belong to no chain, and returns their name.
pub fn write(
    store: &Store,
    build: &Build<'_>,
    plan: &Plan,
    places: &mut Places,
    meter: &Meter<'_>,
) -> Result<BuildId> {
    let count = build.count.unwrap_or(1);
    let key = NewKey::draw(build.program, plan, count, None)?;
    let (name, staged_key) = (key.object_id(0).build, places.stage_key(&key)?);
    let garble = |index, sink: &mut dyn Sink| key.garble(index, plan, None, sink);
    let uploaded = Uploaded::all(store, (name, count), (plan.bytes, meter), garble)?;
    let key_file = staged_key.flushed().or_cannot("write", &places.key.shown)?;
    places.claim(build, None)?;
    // Even a renaming that reports an error may have happened.
    uploaded.keep();
    files::publish_all(&[key_file], !build.no_clobber).or_cannot("write", &places.key.shown)?;
    Ok(name)
}
