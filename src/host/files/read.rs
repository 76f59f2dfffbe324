//! Reads that stop at a limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use zeroize::Zeroizing;

use crate::error::{Error, IoContext, Result};
use crate::format::{Kind, PREFIX_BYTES};

/// What messages call the file that is read from `path`.
pub fn input_name(path: &Path) -> &Path {
    if path == "-" { Path::new("standard input") } else { path }
}

/// In any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Fails unless `path` is a regular file: opening a named pipe would block. Messages call it `name`.
pub fn require_regular(path: &Path, name: &Path) -> Result<()> {
    if path != "-" && fs::metadata(path).or_cannot("open", name)?.is_file() {
        return Ok(());
    }
    let message = "it is not a regular file, as an object, a key, a chain or a state must be; \
                   name the file itself";
    Err(Error::invalid(input_name(name), message))
}

/// Reads a whole file or pipe of at most `limit` bytes. `-` is standard input.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let bytes = read_start(path, limit.saturating_add(1))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, limit));
    }
    Ok(bytes)
}

/// Reads the first `count` bytes of a file or pipe, or all if it has fewer.
pub fn read_start(path: &Path, count: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == "-" {
        io::stdin().take(count).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(count).read_to_end(&mut bytes))
    };
    outcome.or_cannot("read", path)?;
    Ok(bytes)
}

/// Reads a regular file that should be of `kind`, into memory that is wiped.
pub fn read_secret(
    mut file: &File,
    path: &Path,
    kind: Kind,
    limit: u64,
) -> Result<Zeroizing<Vec<u8>>> {
    let mut prefix = Vec::new();
    file.take(PREFIX_BYTES as u64).read_to_end(&mut prefix).or_cannot("read", path)?;
    kind.strip_prefix(&prefix).map_err(|error| Error::format(path, error))?;
    let size = file.metadata().or_cannot("read", path)?.len();
    if size > limit {
        return Err(too_large(path, limit));
    }
    let mut bytes = Zeroizing::new(vec![0; PREFIX_BYTES.max(size as usize)]);
    bytes[..PREFIX_BYTES].copy_from_slice(&prefix);
    file.read_exact(&mut bytes[PREFIX_BYTES..]).or_cannot("read", path)?;
    Ok(bytes)
}

/// Which of our files is at `path`. `None` if there is none, or it is not a regular file of ours.
pub fn kind_of(path: &Path) -> Result<Option<Kind>> {
    if !path.is_file() {
        return Ok(None);
    }
    Ok(Kind::of(&read_start(path, PREFIX_BYTES as u64)?))
}

fn too_large(path: &Path, limit: u64) -> Error {
    Error::invalid(input_name(path), format_args!("it is larger than the limit of {limit} bytes"))
}
