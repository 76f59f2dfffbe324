//! One file for each thing that an editor can ask for.

pub mod completion;
mod cost;
pub mod diagnostics;
pub mod fixes;
pub mod formatting;
pub mod highlight;
pub mod hints;
pub mod hover;
mod imports;
mod meanings;
pub mod navigation;
pub mod rename;
pub mod symbols;
mod usage;

use std::collections::HashMap;

use gen_lsp_types::{
    TextDocumentIdentifier, TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use lsp_server::{ErrorCode, ResponseError};

use super::transport::error;
use super::workspace::{Assembly, Word, Workspace};
use crate::program::SymbolId;
use crate::syntax::{FileId, SourceFile, Span};

pub type Answer<T> = Result<T, ResponseError>;

/// Refuses a request that is well formed. Editors show `reason`.
fn refusal(reason: impl ToString) -> ResponseError {
    error(ErrorCode::RequestFailed, reason)
}

fn edit_of(changes: HashMap<Uri, Vec<TextEdit>>) -> WorkspaceEdit {
    WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
}

/// The first assembly that `document` is part of, and its number there.
fn locate<'a>(
    workspace: &'a Workspace,
    document: &TextDocumentIdentifier,
) -> Answer<(&'a Assembly, FileId)> {
    let found = workspace.containing(&document.uri).next();
    found.ok_or_else(|| refusal(format!("{} is not open", document.uri)))
}

/// The place that a request asks about.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    assembly: &'a Assembly,
    file: FileId,
    offset: u32,
}

impl<'a> Cursor<'a> {
    fn new(workspace: &'a Workspace, at: &TextDocumentPositionParams) -> Answer<Cursor<'a>> {
        let (assembly, file) = locate(workspace, &at.text_document)?;
        let offset = workspace.editor.encoding.offset(&assembly.loaded.sources[file], at.position);
        Ok(Cursor { assembly, file, offset })
    }

    fn source(self) -> &'a SourceFile {
        &self.assembly.loaded.sources[self.file]
    }

    fn span(self) -> Span {
        Span { file: self.file, start: self.offset, end: self.offset }
    }

    fn word(self) -> Option<(Word, Span)> {
        self.assembly.word_at(self.file, self.offset)
    }

    /// The symbol that is named here, and the span of the name.
    fn symbol(self) -> Option<(SymbolId, Span)> {
        let (Word::Symbol(id), span) = self.word()? else { return None };
        Some((id, span))
    }
}
