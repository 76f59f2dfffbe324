//! Drops the objects that have answered, once a lost response has had time to be fetched again.
//!
//! Each true answer leaves a mark beside the objects, so the time survives a restart and replicas
//! share it. An object takes one input, so one that has answered can never be asked anything else.

use std::path::{Path, PathBuf};
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use futures_util::TryStreamExt;

use super::Shared;
use super::fault::blocking;
use super::folder::Folder;
use super::index::Index;
use super::objects::Objects;
use crate::crypto::identity::{BuildId, ObjectId};
use crate::error::{IoContext, Result};
use crate::evaluator::Evaluator;
use crate::limits;

/// Hidden, so that it is not scanned.
const MARKS: &str = ".answered";

pub async fn keep_sweeping(shared: Arc<Shared>, keep: Duration) {
    let (least, most) = limits::SERVICE_SWEEP_TIMES;
    loop {
        match shared.objects.sweep(keep).await {
            Ok(0) => {}
            Ok(count) => {
                shared.metrics.objects_dropped.inc_by(count as u64);
                shared.note(format_args!("dropped {count} of the objects that had answered"));
            }
            Err(error) => shared.note(format_args!("cannot drop objects: {error}")),
        }
        tokio::time::sleep((keep / 4).clamp(least, most)).await;
    }
}

impl Objects {
    /// Notes that the object has answered just now.
    pub async fn mark(&self, id: ObjectId) -> Result<()> {
        let marks = match self {
            Objects::Store { store, .. } => return store.mark(id).await,
            Objects::Folder(folder) => folder.path.join(MARKS),
        };
        blocking(move || {
            // Should this fail, so does the next, which is reported.
            let _ = fs::create_dir(&marks);
            let mark = fs::File::create(marks.join(id.to_string()));
            mark.and_then(|mark| mark.set_modified(SystemTime::now())).or_cannot("write in", &marks)
        })
        .await
    }

    /// Each mark goes after its object, so a sweep that is cut off is finished by the next.
    async fn sweep(&self, keep: Duration) -> Result<usize> {
        let store = match self {
            Objects::Store { store, .. } => store,
            Objects::Folder(folder) => return sweep_folder(folder, keep).await,
        };
        let (mut marks, mut due) = (pin!(store.list_marks()), Vec::new());
        while let Some((name, time)) = marks.try_next().await? {
            due.extend(if_due(&name, time, keep));
        }
        store.delete(&due).await?;
        store.unmark(&due).await?;
        Ok(due.len())
    }
}

async fn sweep_folder(folder: &Folder, keep: Duration) -> Result<usize> {
    let marks = folder.path.join(MARKS);
    let due = blocking(move || due_marks(&marks, keep).or_cannot("list", &marks)).await?;
    if due.is_empty() {
        return Ok(0);
    }
    let (path, index) = (folder.path.clone(), folder.rescan().await?);
    blocking(move || {
        // One file that cannot be deleted must not keep all the others.
        let outcomes: Vec<_> =
            due.iter().map(|(id, mark)| drop_file(&path, &index, *id, mark)).collect();
        outcomes.into_iter().collect::<Result<()>>().map(|()| due.len())
    })
    .await
}

fn due_marks(marks: &Path, keep: Duration) -> io::Result<Vec<(ObjectId, PathBuf)>> {
    let Some(entries) = unless_missing(fs::read_dir(marks))? else { return Ok(Vec::new()) };
    // Another replica may remove a mark at any moment.
    let due = entries.flatten().filter_map(|entry| {
        let time = entry.metadata().ok()?.modified().ok()?;
        Some((if_due(entry.file_name().to_str()?, time, keep)?, entry.path()))
    });
    Ok(due.collect())
}

fn drop_file(folder: &Path, index: &Index, id: ObjectId, mark: &Path) -> Result<()> {
    // A new build may have taken the name since the scan.
    let object = index.name_of(id).map(|name| folder.join(name));
    let object = object.filter(|path| Evaluator::open(path).is_ok_and(|it| it.header().id == id));
    for path in object.as_deref().into_iter().chain([mark]) {
        unless_missing(fs::remove_file(path)).or_cannot("delete", path)?;
    }
    Ok(())
}

fn unless_missing<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The object that the mark `name` stands for, if it was made long enough ago.
fn if_due(name: &str, time: SystemTime, keep: Duration) -> Option<ObjectId> {
    let (build, index) = name.split_once('-')?;
    let [_, _, _, _, build @ ..] = u128::from_str_radix(build, 16).ok()?.to_be_bytes();
    let id = ObjectId { build: BuildId(build), index: index.parse().ok()? };
    (id.to_string() == name && time.elapsed().ok()? >= keep).then_some(id)
}
