//! The library's way to a program, whose error shows itself.

use super::{Form, render};
use crate::program::{Loaded, NoFiles, Program, load_text};
use crate::syntax::{Diagnostic, Sources};
use std::path::Path;
use std::sync::Arc;
use std::{error, fmt};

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
