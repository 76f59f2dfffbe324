//! Sources on disk.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::program::{FileReader, Program, load, load_bytes};
use crate::report::diagnostics::SourceError;
use crate::{import, limits, text};

/// Reads regular files only: a device or a pipe might never end, or never start.
pub struct Disk;

impl FileReader for Disk {
    fn read(&self, path: &Path) -> io::Result<String> {
        Ok(text::decode(&self.read_bytes(path, limits::SOURCE_BYTES)?))
    }

    fn read_bytes(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.len() > limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        // No further than the stated length: some of the kernel's files claim none, and then block.
        File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn exists(&self, path: &Path) -> bool {
        // A file that is kept from us is there, and reading it will say so.
        !path.try_exists().is_ok_and(|exists| !exists)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

impl Disk {
    /// The bytes of the file at `path`, if it is one to import. It may be larger than a source.
    pub fn read_importable(path: &Path) -> Option<Vec<u8>> {
        let bytes = Disk.read_bytes(path, limits::IMPORT_BYTES).ok()?;
        import::importer_of(&bytes).map(|_| bytes)
    }
}

impl Program {
    /// Reads the source at `path`, and the files that it includes or imports. A model or a circuit
    /// may stand in the place of a source.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or the source has errors. Warnings are not reported.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Program, SourceError> {
        let path = path.as_ref();
        let loaded = match Disk::read_importable(path) {
            Some(bytes) => load_bytes(path, bytes, None, &Disk, &[]),
            None => load(path, &Disk),
        };
        loaded.into_program()
    }
}
