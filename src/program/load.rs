//! The way in: from a file or a text to a program and all that is known about its source.

use super::{Definition, FileReader, Loaded, resolve};
use std::path::Path;

/// Loads the source at `path`, and what it includes.
pub fn load(path: &Path, files: &dyn FileReader) -> Loaded {
    resolve::resolve(path, files.read(path), files, &[])
}

/// Loads `text` as if it had been read from `path`.
pub fn load_text(path: &Path, text: String, files: &dyn FileReader) -> Loaded {
    load_text_with(path, text, files, &[])
}

/// Likewise, with other values for some constants. Of two for one name, the later counts.
pub fn load_text_with(
    path: &Path,
    text: String,
    files: &dyn FileReader,
    definitions: &[Definition],
) -> Loaded {
    resolve::resolve(path, Ok(text), files, definitions)
}
