//! Which file in the service's folder holds which object.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::{Duration, Instant, SystemTime};

use crate::crypto::identity::ObjectId;
use crate::error::{IoContext, Result};
use crate::evaluator::Evaluator;
use crate::format::Kind;
use crate::host::files;

/// A file younger than this could change again and keep its time, so it is read again.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

/// A known object costs one lookup. An unknown one has the folder listed again, and only the
/// files that changed are opened.
pub struct Catalog {
    folder: PathBuf,
    index: RwLock<Arc<Index>>,
    /// Held during a scan.
    scanner: Mutex<Scanner>,
}

#[derive(Default)]
pub struct Index {
    objects: HashMap<ObjectId, OsString>,
    /// The size of the largest request that any object takes.
    pub largest_request: usize,
    /// What is wrong with one of the objects that cannot be opened.
    pub damage: Option<String>,
}

#[derive(Default)]
struct Scanner {
    last_started: Option<Instant>,
    files: HashMap<OsString, (Option<Stamp>, Content)>,
}

/// A file's size and modification time, and on Unix its inode and the time that last changed.
type Stamp = (u64, SystemTime, [i64; 3]);

enum Content {
    Object { id: ObjectId, request_bytes: usize },
    Damaged(String),
    Other,
}

impl Catalog {
    pub fn open(folder: &Path) -> Result<Catalog> {
        let (index, scanner) = Default::default();
        let catalog = Catalog { folder: folder.to_owned(), index, scanner };
        catalog.refresh()?;
        Ok(catalog)
    }

    pub fn index(&self) -> Arc<Index> {
        self.index.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn find(&self, id: ObjectId) -> Result<Option<Evaluator>> {
        let open = |index: Arc<Index>| index.objects.get(&id).map(|name| self.open_object(name));
        let is_wanted = |found: &Evaluator| found.header().id == id;
        if let Some(found) = open(self.index()).and_then(Result::ok).filter(is_wanted) {
            return Ok(Some(found));
        }
        Ok(open(self.refresh()?).transpose()?.filter(is_wanted))
    }

    /// The index as of now. Callers that wait for one scan all share the next.
    pub fn refresh(&self) -> Result<Arc<Index>> {
        let asked = Instant::now();
        let mut scanner = self.scanner.lock().unwrap_or_else(PoisonError::into_inner);
        if scanner.last_started.is_none_or(|started| started <= asked) {
            let started = Instant::now();
            let index = Arc::new(self.scan(&mut scanner)?);
            *self.index.write().unwrap_or_else(PoisonError::into_inner) = index;
            scanner.last_started = Some(started);
        }
        Ok(self.index())
    }

    fn scan(&self, scanner: &mut Scanner) -> Result<Index> {
        let mut known = std::mem::take(&mut scanner.files);
        let mut index = Index::default();
        for entry in fs::read_dir(&self.folder).or_cannot("list", &self.folder)? {
            let name = entry.or_cannot("list", &self.folder)?.file_name();
            // Unfinished files are hidden.
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let stamp = stamp(&self.folder.join(&name));
            let content = match known.remove(&name) {
                Some((_, Content::Damaged(_))) | None => self.read(&name),
                Some((old, content)) if old.is_some() && old == stamp => content,
                Some(_) => self.read(&name),
            };
            match &content {
                Content::Object { id, request_bytes } => {
                    index.objects.insert(*id, name.clone());
                    index.largest_request = index.largest_request.max(*request_bytes);
                }
                Content::Damaged(why) => index.damage = Some(why.clone()),
                Content::Other => {}
            }
            scanner.files.insert(name, (stamp, content));
        }
        Ok(index)
    }

    fn read(&self, name: &OsStr) -> Content {
        let path = self.folder.join(name);
        let is_named_as_object = files::has_extension(&path, "vram");
        if !is_named_as_object && !matches!(files::kind_of(&path), Ok(Some(Kind::Object))) {
            return Content::Other;
        }
        match self.open_object(name) {
            Ok(object) => {
                let header = object.header();
                let request_bytes = header.input.request_bytes();
                Content::Object { id: header.id, request_bytes }
            }
            Err(error) => Content::Damaged(error.to_string()),
        }
    }

    /// Messages, which clients see, give the file's name without its folder.
    fn open_object(&self, name: &OsStr) -> Result<Evaluator> {
        Evaluator::open_as(&self.folder.join(name), Path::new(name))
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
