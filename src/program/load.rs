//! The way in: from a file or a text to a program and all that is known about its source.

use super::files::NoFiles;
use super::{FileReader, Origins, Program, Symbol, resolve};
use crate::machine::Width;
use crate::report::diagnostics::{Form, render};
use crate::syntax::{Diagnostic, Sources};
use std::path::Path;
use std::sync::Arc;
use std::{error, fmt};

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
    resolve::resolve(path, files.read(path), files)
}

/// Loads `text` as if it had been read from `path`.
pub fn load_text(path: &Path, text: String, files: &dyn FileReader) -> Loaded {
    resolve::resolve(path, Ok(text), files)
}

impl Program {
    /// Reads a program from its text. It touches no file, so the text cannot use `.include`.
    ///
    /// # Errors
    ///
    /// If the source has errors. Warnings are not reported.
    pub fn from_source(text: &str) -> Result<Program, SourceError> {
        load_text(Path::new("<source>"), text.to_owned(), &NoFiles).into_program()
    }
}

impl Loaded {
    pub fn into_program(self) -> Result<Program, SourceError> {
        self.program.ok_or(SourceError { diagnostics: self.diagnostics, sources: self.sources })
    }
}

/// Why a source is no program. It displays every error as `vramasm` would, without colour.
#[derive(Clone)]
pub struct SourceError {
    diagnostics: Vec<Diagnostic>,
    sources: Arc<Sources>,
}

impl fmt::Display for SourceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(render(&self.diagnostics, &self.sources, Form::Human, false).trim_end())
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show something readable.
impl fmt::Debug for SourceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl error::Error for SourceError {}
