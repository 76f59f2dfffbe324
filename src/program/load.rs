//! The way in: from a file or a text to a program and all that is known about its source.

use super::{Definition, FileReader, Origins, Program, Symbol, resolve};
use crate::machine::Width;
use crate::syntax::{Diagnostic, Sources};
use std::path::Path;
use std::sync::Arc;

/// All but the program is there even if the source has errors.
pub struct Loaded {
    /// `None` exactly if a diagnostic is an error.
    pub program: Option<Program>,
    /// In the order of their places. There are warnings only if there is no error.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if the first file could not be read.
    pub sources: Arc<Sources>,
    /// The widest, after an error in it.
    pub width: Width,
    pub symbols: Vec<Symbol>,
    pub origins: Arc<Origins>,
}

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
