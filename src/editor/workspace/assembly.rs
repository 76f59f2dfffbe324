//! What the front end makes of one source and all that it includes.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Location, Range, Uri};

use super::documents::{Documents, Stamp};
use crate::editor::planner::Planned;
use crate::editor::position::Encoding;
use crate::editor::uri::identity;
use crate::host::disk::Disk;
use crate::host::files::has_extension;
use crate::program::{self, FileReader, Loaded, Program, Symbol, SymbolId};
use crate::syntax::{Code, Diagnostic, FileId, Span};

pub struct Assembly {
    /// The identity of the first file.
    pub root: PathBuf,
    /// Tells it from earlier assemblies of the same root.
    pub serial: u64,
    pub loaded: Loaded,
    /// The files of the sources, in the same order.
    pub files: Vec<File>,
    /// `None` until the planner has answered, and for what is not planned.
    pub planned: Option<Planned>,
    /// Every place that names a symbol, in order.
    occurrences: Vec<(Span, SymbolId)>,
    /// Each file that was read, or could not be.
    stamps: Vec<(PathBuf, Stamp)>,
    encoding: Encoding,
}

pub struct File {
    pub identity: PathBuf,
    pub uri: Uri,
}

struct StampingReader<'a> {
    documents: &'a Documents,
    stamps: RefCell<Vec<(PathBuf, Stamp)>>,
}

impl FileReader for StampingReader<'_> {
    fn read(&self, path: &Path) -> io::Result<String> {
        let file = identity(path);
        self.stamps.borrow_mut().push((file.clone(), self.documents.stamp(&file)));
        self.documents.read(&file)
    }

    fn read_bytes(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let file = identity(path);
        self.stamps.borrow_mut().push((file.clone(), self.documents.stamp(&file)));
        match self.documents.at(&file) {
            None if file.is_absolute() => Disk.read_bytes(&file, limit),
            _ => self.documents.read(&file).map(String::into_bytes),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        identity(path)
    }

    fn exists(&self, path: &Path) -> bool {
        self.documents.at(&identity(path)).is_some() || !path.is_absolute() || Disk.exists(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        // A new file in it may be the one that is meant.
        self.stamps.borrow_mut().push((folder.to_owned(), self.documents.stamp(folder)));
        Disk.names_in(folder)
    }
}

impl Assembly {
    pub fn load(root: &Path, serial: u64, documents: &Documents, encoding: Encoding) -> Assembly {
        let reader = StampingReader { documents, stamps: RefCell::default() };
        let loaded = program::load(documents.at(root).map_or(root, |it| &it.source.path), &reader);
        let identities = loaded.sources.files().iter().map(|source| identity(&source.path));
        let files = identities.map(|identity| File { uri: documents.uri(&identity), identity });
        let mut occurrences: Vec<_> = ((0..).zip(&loaded.symbols))
            .flat_map(|(id, symbol)| symbol.places().map(move |span| (span, id)))
            .collect();
        occurrences.sort_unstable();
        Assembly {
            root: root.to_owned(),
            serial,
            files: files.collect(),
            loaded,
            planned: None,
            occurrences,
            stamps: reader.stamps.into_inner(),
            encoding,
        }
    }

    pub fn is_current(&self, documents: &Documents) -> bool {
        self.stamps.iter().all(|(file, stamp)| documents.stamp(file) == *stamp)
    }

    /// Whether it is meant to be included, so that what it lacks may be its includer's to give.
    pub fn is_fragment(&self) -> bool {
        self.loaded.origins.instructions.is_empty() || has_extension(&self.root, "inc")
    }

    /// The program, if there is one that is worth planning.
    pub fn program(&self) -> Option<&Program> {
        self.loaded.program.as_ref().filter(|_| !self.is_fragment())
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let is_fragment = self.is_fragment();
        let needs_the_whole = |diagnostic: &Diagnostic| {
            !diagnostic.is_error()
                || matches!(diagnostic.code, Code::RunsPastEnd | Code::Undeclared)
        };
        (self.loaded.diagnostics.iter())
            .filter(move |diagnostic| !(is_fragment && needs_the_whole(diagnostic)))
            .chain(self.planned.iter().flat_map(|planned| &planned.diagnostics))
    }

    pub fn file(&self, identity: &Path) -> Option<FileId> {
        self.files.iter().position(|file| file.identity == identity).map(|at| at as FileId)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.loaded.symbols[id as usize]
    }

    /// The symbol that the name at `span` declares or refers to.
    pub fn symbol_at(&self, span: Span) -> Option<SymbolId> {
        let found = self.occurrences.binary_search_by_key(&span, |&(span, _)| span);
        found.ok().map(|at| self.occurrences[at].1)
    }

    pub fn text(&self, span: Span) -> &str {
        self.loaded.sources.text(span)
    }

    pub fn range(&self, span: Span) -> Range {
        self.encoding.range(&self.loaded.sources[span.file], span)
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.files[span.file as usize].uri.clone(), range: self.range(span) }
    }

    /// "gcd.s:12"
    pub fn place(&self, span: Span) -> String {
        let source = &self.loaded.sources[span.file];
        let name = source.path.file_name().unwrap_or_default().to_string_lossy();
        format!("{name}:{}", source.line_of(span.start))
    }
}
