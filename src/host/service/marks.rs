//! The marks that say when each object last answered. They lie beside the objects, so they survive
//! a restart, and replicas and constructors see them.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use super::fault::blocking;
use super::folder::Folder;
use super::objects::Objects;
use crate::crypto::identity::ObjectId;
use crate::error::{IoContext, Result};
use crate::host::store;

/// Hidden, so that it is not scanned.
pub const MARKS: &str = ".answered";

impl Folder {
    fn mark_of(&self, id: ObjectId) -> PathBuf {
        self.path.join(MARKS).join(id.to_string())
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

    pub async fn list_marks(&self) -> Result<Vec<(ObjectId, SystemTime)>> {
        let marks = match self {
            Objects::Store { store, .. } => return store.list_marks().await,
            Objects::Folder(folder) => folder.path.join(MARKS),
        };
        blocking(move || {
            let entries = unless_missing(fs::read_dir(&marks)).or_cannot("list", &marks)?;
            // Another replica may remove a mark at any moment.
            let marks = entries.into_iter().flatten().flatten().filter_map(|entry| {
                let time = entry.metadata().ok()?.modified().ok()?;
                Some((store::parse_id(entry.file_name().to_str()?)?, time))
            });
            Ok(marks.collect())
        })
        .await
    }

    /// When the object last answered, if it has a mark.
    pub async fn marked_at(&self, id: ObjectId) -> Result<Option<SystemTime>> {
        let mark = match self {
            Objects::Store { store, .. } => return store.marked_at(id).await,
            Objects::Folder(folder) => folder.mark_of(id),
        };
        let time = |mark: &Path| unless_missing(fs::metadata(mark).and_then(|it| it.modified()));
        blocking(move || time(&mark).or_cannot("read", &mark)).await
    }

    pub async fn unmark(&self, ids: &[ObjectId]) -> Result<()> {
        let marks: Vec<PathBuf> = match self {
            Objects::Store { store, .. } => return store.unmark(ids).await,
            Objects::Folder(folder) => ids.iter().map(|&id| folder.mark_of(id)).collect(),
        };
        blocking(move || marks.iter().try_for_each(|mark| remove(mark))).await
    }
}

/// Removes the file at `path`, if there is one.
pub fn remove(path: &Path) -> Result<()> {
    unless_missing(fs::remove_file(path)).map(drop).or_cannot("delete", path)
}

fn unless_missing<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some),
    }
}
