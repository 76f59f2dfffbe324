//! Where the text of source files comes from.

use crate::{limits, text};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The editor server puts unsaved buffers in front of the [`Disk`].
pub trait FileReader {
    /// The file's decoded text.
    fn read(&self, path: &Path) -> io::Result<String>;

    /// The same for every path to one file, so that it is included once.
    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }
}

/// Reads regular files only: a device or a pipe might never end, or never start.
pub struct Disk;

impl FileReader for Disk {
    fn read(&self, path: &Path) -> io::Result<String> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.len() > limits::SOURCE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        // No further than the stated length: some of the kernel's files claim none, and then block.
        File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
        Ok(text::decode(&bytes))
    }
}

/// For a source that is not in a file, and so has no folder to include from.
pub(super) struct NoFiles;

impl FileReader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<String> {
        Err(io::Error::other("only a source that was read from a file can include another"))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
