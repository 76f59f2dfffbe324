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
    /// Exclusive, but the file itself is only read, and then perhaps replaced.
    Replace,
    /// Exclusive.
    Write,
}

/// Opens a regular file and waits for its lock, which lasts until the file is closed.
pub fn lock(path: &Path, access: Access) -> Result<File> {
    loop {
        require_regular(path, path)?;
        let writes = access == Access::Write;
        let verb = if writes { "update" } else { "open" };
        let file = File::options().read(true).write(writes).open(path).or_cannot(verb, path)?;
        let locked = if access == Access::Read { file.lock_shared() } else { file.lock() };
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
