//! A program, and all that is known about its source.

use super::{Origins, Program, Symbol};
use crate::machine::Width;
use crate::syntax::{Diagnostic, Sources};
use std::sync::Arc;

/// All but the program is there even if the source has errors.
pub struct Loaded {
    /// `None` exactly if a diagnostic is an error.
    pub program: Option<Program>,
    /// In the order of their places. There are warnings only if there is no error.
    pub diagnostics: Vec<Diagnostic>,
    /// There are no sources if the first file could not be read.
    pub sources: Arc<Sources>,
    /// The widest, after an error in it.
    pub width: Width,
    pub symbols: Vec<Symbol>,
    pub origins: Arc<Origins>,
}

impl Loaded {
    /// A file that is no source, and cannot stand for one.
    pub(super) fn refused(error: Diagnostic) -> Loaded {
        let (sources, symbols, origins) = Default::default();
        let diagnostics = vec![error];
        Loaded { program: None, diagnostics, sources, width: Width::W64, symbols, origins }
    }
}
