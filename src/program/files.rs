//! Where the text of source files comes from.

use std::io;
use std::path::{Path, PathBuf};

/// The disk, an editor's unsaved buffers in front of it, or files in memory.
pub trait FileReader {
    /// The file's decoded text.
    fn read(&self, path: &Path) -> io::Result<String>;

    /// The bytes of a data file. Past `limit`, the error is [`io::ErrorKind::FileTooLarge`].
    fn read_bytes(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let bytes = self.read(path)?.into_bytes();
        if bytes.len() as u64 > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
    }

    /// A path that is the same for every path to one file, so that it is included once.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// If not, a path is tried in other spellings, among the [names](Self::names_in) of its folder.
    fn exists(&self, _path: &Path) -> bool {
        true
    }

    fn names_in(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// For a source that is not in a file, and so has no folder to include from.
pub struct NoFiles;

impl FileReader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<String> {
        Err(io::Error::other("only a source that was read from a file can name another file"))
    }
}
