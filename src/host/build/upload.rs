//! Writing objects to a store as they are garbled. Their key stays here, and appears last.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};

use super::batch::on_threads;
use super::meter::Meter;
use super::places::Places;
use crate::analysis::Plan;
use crate::constructor::{Build, NewKey};
use crate::error::{IoContext, Result};
use crate::host::store::Store;
use crate::host::{files, http};

/// More than one, because an upload spends some of its time waiting.
const THREADS_PER_CORE: usize = 2;

/// Returns the objects' URLs.
pub fn write(
    store: &Store,
    build: &Build<'_>,
    plan: &Plan,
    places: &mut Places,
    meter: &Meter<'_>,
) -> Result<Vec<PathBuf>> {
    let count = build.count.unwrap_or(1);
    let key = NewKey::draw(build.program, plan, count, None)?;
    let url_of = |index| PathBuf::from(store.url_of(key.object_id(index)));
    let staged_key = places.stage_key(&key)?;

    let sent = AtomicU32::new(0);
    let upload = |index: usize| {
        let index = index as u32;
        let mut upload = store.upload(key.object_id(index), plan.bytes);
        let garbled = meter.write(&mut upload, |sink| key.garble(index, plan, None, sink));
        garbled
            .and_then(|()| upload.finish().map_err(io::Error::other))
            .or_cannot("write", &url_of(index))?;
        sent.fetch_max(index + 1, Ordering::Relaxed);
        Ok(())
    };
    let outcome = on_threads(count as usize, THREADS_PER_CORE, upload).and_then(|_| {
        let key_file = staged_key.flushed().or_cannot("write", &places.key.shown)?;
        places.claim(build, None).map(|()| key_file)
    });
    // Without their key, the objects are of no use to anyone.
    let key_file = outcome.inspect_err(|_| {
        let ids: Vec<_> = (0..sent.into_inner()).map(|index| key.object_id(index)).collect();
        let store = store.clone();
        _ = http::wait(async move { store.delete(&ids).await });
    })?;
    files::publish_all(&[key_file], !build.no_clobber).or_cannot("write", &places.key.shown)?;
    Ok((0..count).map(url_of).collect())
}
