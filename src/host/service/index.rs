//! Which file in the service's folder holds which object.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use crate::crypto::identity::ObjectId;
use crate::evaluator::Evaluator;
use crate::format::Kind;
use crate::host::files;

/// A file younger than this could change again and keep its time, so it is read again.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Index {
    objects: HashMap<ObjectId, OsString>,
    /// What is wrong with one of the objects that cannot be opened.
    pub damage: Option<String>,
}

impl Index {
    pub fn name_of(&self, id: ObjectId) -> Option<&OsStr> {
        self.objects.get(&id).map(OsString::as_os_str)
    }
}

/// Remembers each file, so that a scan opens only those that have changed.
#[derive(Default)]
pub struct Scanner {
    files: HashMap<OsString, (Option<Stamp>, Content)>,
}

/// A file's size and modification time, and on Unix its inode and the time that last changed.
type Stamp = (u64, SystemTime, [i64; 3]);

enum Content {
    Object(ObjectId),
    Damaged(String),
    Other,
}

impl Scanner {
    pub fn scan(&mut self, folder: &Path) -> io::Result<Index> {
        let entries = fs::read_dir(folder)?;
        let mut known = std::mem::take(&mut self.files);
        let mut index = Index::default();
        for entry in entries {
            let name = entry?.file_name();
            // Unfinished files are hidden.
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let path = folder.join(&name);
            let stamp = stamp(&path);
            let content = match known.remove(&name) {
                Some((old, content @ (Content::Object(_) | Content::Other)))
                    if old.is_some() && old == stamp =>
                {
                    content
                }
                _ => read(&path, &name),
            };
            match &content {
                Content::Object(id) => _ = index.objects.insert(*id, name.clone()),
                Content::Damaged(why) => index.damage = Some(why.clone()),
                Content::Other => {}
            }
            self.files.insert(name, (stamp, content));
        }
        Ok(index)
    }
}

fn read(path: &Path, name: &OsStr) -> Content {
    let is_named_as_object = files::has_extension(path, "vram");
    if !is_named_as_object && !matches!(files::kind_of(path), Ok(Some(Kind::Object))) {
        return Content::Other;
    }
    match Evaluator::open_as(path, Path::new(name)) {
        Ok(object) => Content::Object(object.header().id),
        Err(error) => Content::Damaged(error.to_string()),
    }
}

/// `None` if the file cannot be told from a later version of itself.
fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    let modified = metadata.modified().ok()?;
    #[cfg(unix)]
    let inode = {
        use std::os::unix::fs::MetadataExt;
        [metadata.ino() as i64, metadata.ctime(), metadata.ctime_nsec()]
    };
    #[cfg(not(unix))]
    let inode = [0; 3];
    (modified.elapsed().ok()? > CLOCK_GRAIN).then_some((metadata.len(), modified, inode))
}
