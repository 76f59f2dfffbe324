//! Locks on the files that change in place: keys, chains and states.
//!
//! A lock is on the file and not on its name, so it holds through every symbolic or hard link.

use std::fs::File;
use std::io;
use std::path::Path;

use same_file::Handle;

use super::require_regular;
use crate::error::{IoContext, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Shared with other readers.
    Read,
    /// For a file that is only read, and then perhaps replaced. Exclusive if the file may be
    /// written, which NFS demands for that. Otherwise shared, which still keeps writers out.
    Replace,
    /// Exclusive.
    Write,
}

/// Opens a regular file and waits for its lock, which lasts until the file is closed.
pub fn lock(path: &Path, access: Access) -> Result<File> {
    loop {
        require_regular(path, path)?;
        let open = |writes| File::options().read(true).write(writes).open(path);
        let writable = match access {
            Access::Read => None,
            Access::Replace => open(true).ok(),
            Access::Write => Some(open(true).or_cannot("update", path)?),
        };
        let is_exclusive = writable.is_some();
        let file = writable.map_or_else(|| open(false), Ok).or_cannot("open", path)?;
        let locked = if is_exclusive { file.lock() } else { file.lock_shared() };
        locked.or_cannot("lock", path)?;
        // Whoever held the lock may have put another file in this one's place.
        if is_at(&file, path).or_cannot("open", path)? {
            return Ok(file);
        }
    }
}

/// Whether `path` still names `file`.
pub fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    match Handle::from_path(path) {
        Ok(named) => Ok(named == Handle::from_file(file.try_clone()?)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}
