//! The buffers that are open in the editor, which stand in front of the files on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::includes::included_by;
use crate::editor::position::Encoding;
use crate::editor::uri;
use crate::host::disk::Disk;
use crate::program::FileReader;
use crate::syntax::SourceFile;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// For a buffer that is no file, this and the source's path are its URI, which is not absolute.
    pub identity: PathBuf,
    pub source: SourceFile,
    /// The identities of the files that it includes.
    pub includes: Vec<PathBuf>,
    revision: u64,
}

#[derive(Default)]
pub struct Documents {
    all: Vec<Document>,
    revisions: u64,
}

/// Differs whenever a file's text may.
#[derive(PartialEq, Eq)]
pub enum Stamp {
    Buffer(u64),
    Disk(SystemTime, u64),
    Missing,
}

impl Documents {
    pub fn all(&self) -> &[Document] {
        &self.all
    }

    pub fn at(&self, identity: &Path) -> Option<&Document> {
        self.all.iter().find(|document| document.identity == identity)
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.close(&uri);
        let path = path_of(&uri);
        self.revisions += 1;
        self.all.push(Document {
            uri,
            version,
            identity: identity(&path),
            includes: included_by(&path, &text),
            source: SourceFile::new(path, text),
            revision: self.revisions,
        });
    }

    pub fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        encoding: Encoding,
    ) {
        let Some(document) = self.all.iter_mut().find(|it| it.uri == *uri) else { return };
        self.revisions += 1;
        (document.version, document.revision) = (version, self.revisions);
        apply(&mut document.source, changes, encoding);
        document.includes = included_by(&document.source.path, &document.source.text);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.all.retain(|document| document.uri != *uri);
    }

    pub fn stamp(&self, identity: &Path) -> Stamp {
        if let Some(document) = self.at(identity) {
            return Stamp::Buffer(document.revision);
        }
        let on_disk = fs::metadata(identity).and_then(|it| Ok((it.modified()?, it.len())));
        on_disk.map_or(Stamp::Missing, |(modified, length)| Stamp::Disk(modified, length))
    }

    pub fn read(&self, identity: &Path) -> io::Result<String> {
        match self.at(identity) {
            Some(document) => Ok(document.source.text.clone()),
            None if identity.is_absolute() => Disk.read(identity),
            None => Err(io::Error::other("this buffer has no folder to include from; save it")),
        }
    }

    /// An open file keeps the URI that the editor knows it by.
    pub fn uri(&self, identity: &Path) -> Uri {
        self.at(identity).map_or_else(|| uri::from_path(identity), |document| document.uri.clone())
    }
}

pub fn path_of(uri: &Uri) -> PathBuf {
    uri::to_path(uri.as_str()).unwrap_or_else(|| uri.as_str().into())
}

/// The same for every path to one file, even one that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    if !path.is_absolute() {
        return path.to_owned();
    }
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

fn apply(source: &mut SourceFile, changes: Vec<TextDocumentContentChangeEvent>, unit: Encoding) {
    let mut text = source.text.clone();
    // The lines of `source` still hold before this one. Editors list many changes from the last
    // to the first, so the lines are seldom counted again.
    let mut first_changed_line = u32::MAX;
    for change in changes {
        let Some(range) = change.range else {
            (text, first_changed_line) = (change.text, 0);
            continue;
        };
        let (start, end) = (range.start.min(range.end), range.end.max(range.start));
        if end.line >= first_changed_line {
            *source = SourceFile::new(source.path.clone(), text.clone());
        }
        let (start, end) = (unit.offset(source, start), unit.offset(source, end));
        text.replace_range(start as usize..end as usize, &change.text);
        first_changed_line = source.line_of(start) - 1;
    }
    *source = SourceFile::new(source.path.clone(), text);
}
