//! Renames a symbol everywhere, or not at all if that would change what a program means.

use gen_lsp_types::{
    PrepareRenamePlaceholder, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::usage::Usage;
use super::{Answer, Cursor, edit_of, refusal};
use crate::editor::workspace::{Assembly, Word, Workspace};
use crate::isa::Mnemonic;
use crate::limits;
use crate::program::{Symbol, SymbolKind};
use crate::syntax::{FileId, Flaw, Span, Token, tokens};
use crate::text::quoted;

/// It spells the name out, since Neovim 0.7 would cut it from the line by the wrong columns.
pub fn prepare(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenamePlaceholder>> {
    let cursor = Cursor::new(workspace, &at)?;
    Ok(cursor.symbol().map(|(_, span)| PrepareRenamePlaceholder {
        range: cursor.assembly.range(span),
        placeholder: cursor.assembly.text(span).to_owned(),
    }))
}

pub fn rename(workspace: &Workspace, asked: RenameParams) -> Answer<WorkspaceEdit> {
    let cursor = Cursor::new(workspace, &asked.text_document_position_params)?;
    let (_, span) = cursor.symbol().ok_or_else(|| refusal("there is no declared name here"))?;
    let name = &asked.new_name;
    check_spelling(name)?;
    let usage = Usage::find(workspace, cursor.assembly, span);
    for (assembly, id) in usage.symbols() {
        check_collisions(assembly, assembly.symbol(id), name)?;
        check_faulty_lines(assembly, assembly.symbol(id))?;
    }
    let edits = usage.into_mentions().filter_map(|mentions| {
        let mut mentions = mentions.peekable();
        let uri = mentions.peek()?.location.uri.clone();
        Some((uri, mentions.map(|it| TextEdit::new(it.location.range, name.clone())).collect()))
    });
    Ok(edit_of(edits.collect()))
}

fn check_spelling(name: &str) -> Answer<()> {
    let whole = tokens(name, 0, 0).next().filter(|(_, span)| span.range() == (0..name.len()));
    match whole {
        Some((Token::Name, _)) => Ok(()),
        Some((Token::Flawed(Flaw::LongName), _)) => {
            Err(refusal(format!("a name has at most {} bytes", limits::SOURCE_NAME_BYTES)))
        }
        _ => Err(refusal(format!(
            "{} is not a name: use letters, digits and `_`, and no digit first",
            quoted(name)
        ))),
    }
}

fn check_collisions(assembly: &Assembly, symbol: &Symbol, name: &str) -> Answer<()> {
    if is_macro(symbol) && Mnemonic::parse(name).is_some() {
        return Err(refusal(format!("`{name}` is an instruction, so no macro can have that name")));
    }
    // A macro's own name hides the program's, throughout that macro.
    let hides = |own: &Symbol, other: &Symbol| {
        scope(assembly, own).is_some_and(|body| other.places().any(|span| body.contains(span)))
    };
    let collides = |other: &&Symbol| {
        other.name == name
            && other.definition != symbol.definition
            && is_macro(other) == is_macro(symbol)
            && (other.owner == symbol.owner || hides(other, symbol) || hides(symbol, other))
    };
    assembly.loaded.symbols.iter().find(collides).map_or(Ok(()), |other| {
        let (noun, place) = (other.kind.noun(), assembly.place(other.definition));
        Err(refusal(format!("`{name}` is taken by the {noun} at {place}")))
    })
}

/// The front end knows nothing of the names on a line that does not parse, so they would be missed.
fn check_faulty_lines(assembly: &Assembly, symbol: &Symbol) -> Answer<()> {
    if assembly.loaded.program.is_some() {
        return Ok(());
    }
    let body = scope(assembly, symbol);
    let mut words = (0..assembly.files.len() as FileId).flat_map(|file| assembly.all_words(file));
    let missed = words.find(|&(word, span)| {
        matches!(word, Word::Unresolved)
            && assembly.text(span) == symbol.name
            && body.is_none_or(|body| body.contains(span))
    });
    missed.map_or(Ok(()), |(_, span)| {
        let (name, place) = (&symbol.name, assembly.place(span));
        Err(refusal(format!(
            "it is not clear what `{name}` means at {place}; mend that line first"
        )))
    })
}

fn is_macro(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Macro { .. })
}

/// The macro that `symbol` is confined to, if there is one.
fn scope(assembly: &Assembly, symbol: &Symbol) -> Option<Span> {
    assembly.symbol(symbol.owner?).kind.extent()
}
