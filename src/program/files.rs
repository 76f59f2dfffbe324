//! Where the text of source files comes from.

use std::io;
use std::path::{Path, PathBuf};

/// The disk, an editor's unsaved buffers in front of it, or files in memory.
pub trait FileReader {
    /// The file's decoded text.
    fn read(&self, path: &Path) -> io::Result<String>;

    /// The same for every path to one file, so that it is included once.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// For a source that is not in a file, and so has no folder to include from.
pub struct NoFiles;

impl FileReader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<String> {
        Err(io::Error::other("only a source that was read from a file can include another"))
    }
}
