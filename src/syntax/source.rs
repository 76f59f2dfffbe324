//! Source files, and places in them.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Index, Range};
use std::path::PathBuf;

/// A file's position in [`Sources`]. The file that was asked for is 0.
pub type FileId = u32;

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

pub struct SourceFile {
    /// As it was given, or joined to the including file's folder.
    pub path: PathBuf,
    pub text: String,
    line_starts: Vec<u32>,
    /// The number of characters before each block, so that a column on a long line is found quickly.
    characters_before_block: Vec<u32>,
}

const BLOCK_BYTES: usize = 1024;

impl SourceFile {
    /// Lines end with LF, CR LF or CR.
    pub fn new(path: PathBuf, text: String) -> SourceFile {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later_starts = (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        let mut characters_before_block = vec![0];
        for (index, block) in bytes.chunks(BLOCK_BYTES).enumerate() {
            characters_before_block.push(characters_before_block[index] + characters_in(block));
        }
        SourceFile { path, text, line_starts, characters_before_block }
    }

    /// The name that messages show.
    pub fn name(&self) -> Cow<'_, str> {
        self.path.to_string_lossy()
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The offset of the first byte of `line`, which is counted from 1.
    pub fn line_start(&self, line: u32) -> u32 {
        self.line_starts[line as usize - 1]
    }

    /// The text of `line`, which is counted from 1, without its line end.
    pub fn line(&self, line: u32) -> &str {
        let end = self.line_starts.get(line as usize).map_or(self.text.len(), |&end| end as usize);
        self.text[self.line_start(line) as usize..end].trim_end_matches(['\r', '\n'])
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let before = self.characters_before(offset) - self.characters_before(self.line_start(line));
        Position { line, column: before + 1 }
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let block = offset as usize / BLOCK_BYTES;
        let rest = &self.text.as_bytes()[block * BLOCK_BYTES..offset as usize];
        self.characters_before_block[block] + characters_in(rest)
    }
}

/// The number of characters that start in a stretch of UTF-8.
fn characters_in(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(formatter)
    }
}

/// The files of one program, in the order they were first included.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        self.files.len() as FileId - 1
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// The text of `span`, cut short enough to quote in a message.
    pub fn excerpt(&self, span: Span) -> Cow<'_, str> {
        excerpt(self.text(span))
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file as usize]
    }
}

pub(super) fn excerpt(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 60;
    let mut characters = text.char_indices().enumerate();
    match characters.find(|&(count, (_, c))| count == LONGEST || c == '\n' || c == '\r') {
        Some((_, (cut, _))) => Cow::Owned(format!("{}…", &text[..cut])),
        None => Cow::Borrowed(text),
    }
}
