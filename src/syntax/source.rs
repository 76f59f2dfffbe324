//! Source files, and places in them.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Index, Range};
use std::path::PathBuf;

use crate::limits;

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

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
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
    /// The path as it was given, or joined to the including file's folder.
    pub path: PathBuf,
    pub text: String,
    line_starts: Vec<u32>,
    /// The length of the text before each block, so that a column on a long line is found quickly.
    before_block: Vec<Length>,
}

const BLOCK_BYTES: usize = 256;

#[derive(Clone, Copy, Default)]
struct Length {
    characters: u32,
    utf16_units: u32,
}

impl Length {
    /// This length, and that of the characters that start in a stretch of UTF-8.
    fn plus(self, bytes: &[u8]) -> Length {
        let characters = bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32;
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xF0).count() as u32;
        Length {
            characters: self.characters + characters,
            utf16_units: self.utf16_units + characters + surrogate_pairs,
        }
    }
}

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
        let mut before_block = vec![Length::default()];
        for (index, block) in bytes.chunks(BLOCK_BYTES).enumerate() {
            before_block.push(before_block[index].plus(block));
        }
        SourceFile { path, text, line_starts, before_block }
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
        let before_line = self.before(self.line_start(line));
        Position { line, column: self.before(offset).characters - before_line.characters + 1 }
    }

    pub fn utf16_units_before(&self, offset: u32) -> u32 {
        self.before(offset).utf16_units
    }

    fn before(&self, offset: u32) -> Length {
        let block = offset as usize / BLOCK_BYTES;
        self.before_block[block].plus(&self.text.as_bytes()[block * BLOCK_BYTES..offset as usize])
    }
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
    /// How many of the last files are translations, which importers wrote.
    translations: usize,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        self.files.len() as FileId - 1
    }

    /// Nothing but translations may be added after one.
    pub fn add_translation(&mut self, file: SourceFile) -> FileId {
        self.translations += 1;
        self.add(file)
    }

    /// All but the translations.
    pub fn files(&self) -> &[SourceFile] {
        &self.files[..self.files.len() - self.translations]
    }

    /// The number of files, with the translations.
    pub fn count(&self) -> usize {
        self.files.len()
    }

    pub fn is_written(&self, file: FileId) -> bool {
        (file as usize) < self.files().len()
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
    let mut characters = text.char_indices().enumerate();
    match characters
        .find(|&(count, (_, c))| count == limits::QUOTED_CHARACTERS || c == '\n' || c == '\r')
    {
        Some((_, (cut, _))) => Cow::Owned(format!("{}…", &text[..cut])),
        None => Cow::Borrowed(text),
    }
}
