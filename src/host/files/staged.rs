//! A file is written under a hidden name in its own folder, and gets its name only when whole.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::destination::sync_folder_of;
use super::lock::is_at;
use crate::format::checksum;

/// How the name ends of a file that is being written.
pub const PARTIAL: &str = "partial";
/// How the name ends of a whole file that waits for its own.
pub const PARKED: &str = "pending";

/// The hidden files that this process must remove if it is interrupted.
static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a signal's handler, which must then exit: from now on, every thread that would create or
/// rename a file blocks.
pub fn remove_unfinished() {
    let paths = unfinished();
    for path in paths.iter() {
        let _ = fs::remove_file(path);
    }
    std::mem::forget(paths);
}

/// A hidden name beside `target`. It is short enough whatever the length of the target's name.
fn hidden_path(target: &Path, suffix: &str) -> PathBuf {
    let name = target.file_name().unwrap_or_default();
    let start: String = name.to_string_lossy().chars().take(32).collect();
    target.with_file_name(format!(".{start}.{}.{suffix}", name_checksum(target)))
}

/// Eight digits that stand for the whole of `target`'s name.
pub fn name_checksum(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default().as_encoded_bytes();
    format!("{:08x}", u32::from_le_bytes(checksum(&[name])))
}

/// Where [`Staged::park`] puts the file for `target`.
pub fn parked_path(target: &Path, tag: &str) -> PathBuf {
    hidden_path(target, &format!("{tag}.{PARKED}"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Secrecy {
    Public,
    /// Mode 0600 from its creation on.
    Secret,
}

/// A hidden file that is removed when this is dropped.
pub struct Parked {
    path: PathBuf,
    target: PathBuf,
}

impl Parked {
    /// Leaves the file where it is, whatever happens to this process.
    pub fn keep(self) {
        unfinished().remove(&self.path);
    }
}

impl Drop for Parked {
    fn drop(&mut self) {
        if let Some(path) = unfinished().take(&self.path) {
            let _ = fs::remove_file(path);
        }
    }
}

/// Gives files their names, in order. No handled signal comes between two of them.
/// Without `may_replace`, it stops at a name that is taken.
pub fn publish_all(files: &[&Parked], may_replace: bool) -> io::Result<()> {
    let mut paths = unfinished();
    for file in files {
        let Parked { path, target } = file;
        if may_replace { fs::rename(path, target) } else { rename_new(path, target) }?;
        paths.remove(&file.path);
    }
    drop(paths);
    let mut folders = files.chunk_by(|left, right| left.target.parent() == right.target.parent());
    folders.try_for_each(|files| sync_folder_of(&files[0].target))
}

/// A file that is being written. Its lock shows that its writer is alive, so what a killed
/// writer left is removed by the next one for the same target.
pub struct Staged {
    // Dropped first: the name must go while the lock is still held.
    name: Parked,
    file: File,
}

impl Staged {
    /// `target` is an absolute path.
    pub fn create(target: &Path, secrecy: Secrecy) -> io::Result<Staged> {
        Ok(Staged::in_free_slot(target, PARTIAL, secrecy, || {})?.0)
    }

    /// Takes the first number that no living writer has for `target`, and returns that too.
    pub(super) fn in_free_slot(
        target: &Path,
        ending: &str,
        secrecy: Secrecy,
        mut on_abandoned: impl FnMut(),
    ) -> io::Result<(Staged, u32)> {
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        #[cfg(unix)]
        if secrecy == Secrecy::Secret {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut paths = unfinished();
        let mut slot = 0u32;
        loop {
            let path = hidden_path(target, &format!("{slot}.{ending}"));
            match options.open(&path) {
                // Another writer may take a file for abandoned until it is locked.
                Ok(file) if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) => slot += 1,
                Ok(file) if !is_at(&file, &path)? => slot += 1,
                Ok(file) => {
                    paths.insert(path.clone());
                    let name = Parked { path, target: target.to_owned() };
                    return Ok((Staged { name, file }, slot));
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    if remove_if_abandoned(&path) { on_abandoned() } else { slot += 1 }
                }
                Err(error) => return Err(error),
            }
        }
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Flushes the file to disk, and gives it its name.
    pub fn publish(self) -> io::Result<()> {
        publish_all(&[self.flushed()?], true)
    }

    /// Flushes the file to disk, so that it can be published with others. It stays locked.
    pub fn flushed(&self) -> io::Result<&Parked> {
        self.file.sync_all().map(|()| &self.name)
    }

    /// Flushes the file to disk, and gives it its name unless another file has it. From that
    /// moment on, `dependents` are kept. The file stays locked; its folder is yet to be flushed.
    pub fn publish_new(self, dependents: &[Parked]) -> io::Result<File> {
        self.file.sync_all()?;
        let mut paths = unfinished();
        rename_new(&self.name.path, &self.name.target)?;
        for file in dependents.iter().chain([&self.name]) {
            paths.remove(&file.path);
        }
        drop(paths);
        Ok(self.file)
    }

    /// Flushes the file to disk and closes it, under a name that no other writer removes.
    pub fn park(self, tag: &str) -> io::Result<Parked> {
        self.file.sync_all()?;
        let target = self.name.target.clone();
        let path = parked_path(&target, tag);
        let mut paths = unfinished();
        fs::rename(&self.name.path, &path)?;
        paths.remove(&self.name.path);
        paths.insert(path.clone());
        drop(paths);
        Ok(Parked { path, target })
    }
}

/// Renames a file, unless there is one at `target`.
pub fn rename_new(path: &Path, target: &Path) -> io::Result<()> {
    let mut path = tempfile::TempPath::try_from_path(path)?;
    path.disable_cleanup(true);
    path.persist_noclobber(target).map_err(|failure| failure.error)
}

pub fn remove_if_abandoned(path: &Path) -> bool {
    // On NFS, only a descriptor that may write can take an exclusive lock.
    fs::symlink_metadata(path).is_ok_and(|found| found.is_file())
        && File::options().write(true).open(path).is_ok_and(|file| {
            file.try_lock().is_ok()
                && is_at(&file, path).is_ok_and(|unmoved| unmoved)
                && fs::remove_file(path).is_ok()
        })
}
