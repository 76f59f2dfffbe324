//! From a name to its definition, and to its uses.

use gen_lsp_types::{
    DocumentHighlight, Location, Range, ReferenceParams, TextDocumentPositionParams,
};

use super::usage::Usage;
use super::{Answer, Cursor};
use crate::editor::uri::identity;
use crate::editor::workspace::{Word, Workspace};
use crate::host::disk::Disk;
use crate::program::Finder;
use crate::syntax::Span;

pub fn definition(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<Location>> {
    let cursor @ Cursor { assembly, .. } = Cursor::new(workspace, &at)?;
    Ok(match cursor.word() {
        Some((Word::Symbol(id), _)) => Some(assembly.location(assembly.symbol(id).definition)),
        Some((Word::Path, quoted)) => named_file(workspace, cursor, quoted),
        _ => None,
    })
}

fn named_file(workspace: &Workspace, cursor: Cursor, quoted: Span) -> Option<Location> {
    let path = Finder::new(&Disk).find(&cursor.source().path, cursor.assembly.text(quoted));
    let file = identity(&path);
    let is_there = workspace.documents.at(&file).is_some() || file.is_absolute() && file.is_file();
    is_there.then(|| Location::new(workspace.documents.uri(&file), Range::default()))
}

pub fn references(workspace: &Workspace, asked: ReferenceParams) -> Answer<Option<Vec<Location>>> {
    let cursor = Cursor::new(workspace, &asked.text_document_position_params)?;
    Ok(cursor.symbol().map(|(_, span)| {
        let mentions = Usage::find(workspace, cursor.assembly, span).into_mentions().flatten();
        let wanted = mentions.filter(|it| asked.context.include_declaration || !it.is_definition);
        wanted.map(|mention| mention.location).collect()
    }))
}

/// The places in this document that name the same symbol.
pub fn highlights(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    let cursor @ Cursor { assembly, file, .. } = Cursor::new(workspace, &at)?;
    Ok(cursor.symbol().map(|(id, _)| {
        let here = assembly.symbol(id).places().filter(|span| span.file == file);
        here.map(|span| DocumentHighlight { range: assembly.range(span), kind: None }).collect()
    }))
}
