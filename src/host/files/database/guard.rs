//! redb may panic on a file that passes every check of `pages` and `tree`, as one does whose hashes
//! were all made to fit. This turns such a panic into an error.

use std::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use crate::error::{Error, Result};
use crate::format::FormatError;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Calls redb, to `verb` the file at `path`.
pub fn guarded<T>(
    verb: &str,
    path: &Path,
    call: impl FnOnce() -> Result<T, redb::Error>,
) -> Result<T> {
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_GUARDED.set(was_guarded);
    match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(redb::Error::Io(error))) if error.kind() != io::ErrorKind::InvalidData => {
            Err(Error::io(verb, path, error))
        }
        Ok(Err(redb::Error::Corrupted(why))) if why.starts_with("File truncated") => {
            Err(Error::format(path, FormatError::Truncated))
        }
        _ => Err(Error::format(path, FormatError::Damaged("its records cannot be read"))),
    }
}

/// Stops those panics from being printed. The hook is the whole process's, so only a command may
/// call this.
pub fn keep_store_panics_quiet() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_GUARDED.get() {
            print(panic);
        }
    }));
}
