//! The buffers that are open in the editor, which stand in front of the files on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::references::included_by;
use crate::editor::position::Encoding;
use crate::editor::uri::{self, Folder, identity};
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
    /// The folders that the document is in.
    folders: Vec<Folder>,
    revision: u64,
}

pub struct Documents {
    /// The workspace's, which show how the editor spells paths.
    folders: Vec<Folder>,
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
    pub fn new(folders: Vec<Folder>) -> Documents {
        Documents { folders, all: Vec::new(), revisions: 0 }
    }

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
            folders: Folder::above(uri.as_ref()).collect(),
            uri,
            version,
            identity: identity(&path),
            includes: included_by(&path, &text),
            source: SourceFile::new(path, text),
            revision: self.revisions,
        });
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>, encoding: Encoding) {
        let path = path_of(uri);
        let Some(document) = self.all.iter_mut().find(|it| it.source.path == path) else { return };
        self.revisions += 1;
        (document.version, document.revision) = (version, self.revisions);
        apply(&mut document.source, changes, encoding);
        document.includes = included_by(&document.source.path, &document.source.text);
    }

    pub fn close(&mut self, uri: &Uri) {
        let path = path_of(uri);
        self.all.retain(|document| document.source.path != path);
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
        let known = self.all.iter().flat_map(|document| &document.folders).chain(&self.folders);
        self.at(identity).map_or_else(|| uri::spell(identity, known), |it| it.uri.clone())
    }
}

pub fn path_of(uri: &Uri) -> PathBuf {
    uri::to_path(uri.as_ref()).unwrap_or_else(|| uri.as_ref().into())
}

fn apply(source: &mut SourceFile, changes: Vec<Change>, unit: Encoding) {
    let mut text = source.text.clone();
    // The lines of `source` still hold before this one. Editors list many changes from the last
    // to the first, so the lines are seldom counted again.
    let mut first_changed_line = u32::MAX;
    for change in changes {
        let (range, replacement) = match change {
            Change::TextDocumentContentChangePartial(part) => (part.range, part.text),
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                (text, first_changed_line) = (whole.text, 0);
                continue;
            }
        };
        let (start, end) = (range.start.min(range.end), range.end.max(range.start));
        if end.line >= first_changed_line {
            *source = SourceFile::new(source.path.clone(), text.clone());
        }
        let (start, end) = (unit.offset(source, start), unit.offset(source, end));
        text.replace_range(start as usize..end as usize, &replacement);
        first_changed_line = source.line_of(start) - 1;
    }
    *source = SourceFile::new(source.path.clone(), text);
}
