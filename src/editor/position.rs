//! Between byte offsets and the protocol's lines and columns.

use gen_lsp_types::{Position, Range};

use crate::syntax::{SourceFile, Span};

/// What a column counts.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
}

impl Encoding {
    pub fn length(self, text: &str) -> u32 {
        match self {
            Encoding::Utf16 if !text.is_ascii() => text.encode_utf16().count() as u32,
            _ => text.len() as u32,
        }
    }

    pub fn position(self, file: &SourceFile, offset: u32) -> Position {
        let line = file.line_of(offset);
        let start = file.line_start(line);
        let character = match self {
            Encoding::Utf8 => offset - start,
            Encoding::Utf16 => file.utf16_units_before(offset) - file.utf16_units_before(start),
        };
        Position { line: line - 1, character }
    }

    pub fn range(self, file: &SourceFile, span: Span) -> Range {
        Range { start: self.position(file, span.start), end: self.position(file, span.end) }
    }

    /// A position past the end of its line or of the file is at that end, and one inside a
    /// character is before it.
    pub fn offset(self, file: &SourceFile, position: Position) -> u32 {
        if position.line >= file.line_count() {
            return file.text.len() as u32;
        }
        let line = file.line(position.line + 1);
        let mut column = 0;
        let beyond = line.char_indices().find(|(_, character)| {
            column += match self {
                Encoding::Utf8 => character.len_utf8(),
                Encoding::Utf16 => character.len_utf16(),
            };
            column > position.character as usize
        });
        file.line_start(position.line + 1) + beyond.map_or(line.len(), |(at, _)| at) as u32
    }
}
