//! Renames a symbol everywhere, or not at all if that would change what a program means.

use gen_lsp_types::{
    PrepareRenamePlaceholder, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::usage::Usage;
use super::{Answer, Cursor, edit_of, imports, refusal};
use crate::editor::workspace::{Assembly, Word, Workspace};
use crate::isa::Mnemonic;
use crate::limits;
use crate::program::{Symbol, SymbolKind};
use crate::syntax::{FileId, Flaw, Span, Token, tokens};
use crate::text::{is_same_name, quoted};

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
        check_export(assembly, assembly.symbol(id))?;
        check_unresolved(assembly, assembly.symbol(id), name)?;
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
        return Err(refusal(format!("`{name}` is an instruction; choose another name")));
    }
    // A macro's own name hides the program's throughout that macro, and a counter in its loop.
    let hides = |own: &Symbol, other: &Symbol| {
        scope(assembly, own).is_some_and(|body| other.places().any(|span| body.contains(span)))
    };
    // Two loops may share a counter's name, unless one is or may be inside the other.
    let are_apart = |other: &Symbol| {
        [symbol, other].iter().all(|it| matches!(it.kind, SymbolKind::Counter { .. }))
            && symbol.definition.file == other.definition.file
    };
    let collides = |other: &&Symbol| {
        is_same_name(&other.name, name)
            && other.definition != symbol.definition
            && is_macro(other) == is_macro(symbol)
            && (other.owner == symbol.owner && !are_apart(other)
                || hides(other, symbol)
                || hides(symbol, other))
    };
    assembly.loaded.symbols.iter().find(collides).map_or(Ok(()), |other| {
        let (noun, place) = (other.kind.noun(), assembly.place(other.definition));
        Err(refusal(format!("`{name}` is taken by the {noun} at {place}")))
    })
}

/// The front end knows nothing of the names on a line that does not parse, so the old name would
/// be missed there. Nor does it know those that only a left-out arm of an `.if` has, which the new
/// name would clash with.
fn check_unresolved(assembly: &Assembly, symbol: &Symbol, new: &str) -> Answer<()> {
    let (body, is_whole) = (scope(assembly, symbol), assembly.loaded.program.is_some());
    let name = if is_whole { new } else { &symbol.name };
    let mut words = (0..assembly.files.len() as FileId).flat_map(|file| assembly.all_words(file));
    let found = words.find(|&(word, span)| {
        matches!(word, Word::Unresolved)
            && is_same_name(assembly.text(span), name)
            && body.is_none_or(|body| body.contains(span))
    });
    found.map_or(Ok(()), |(_, span)| {
        let place = assembly.place(span);
        Err(refusal(match is_whole {
            true => format!("`{name}` is taken at {place}, in code that is not assembled now"),
            false => {
                format!("it is not clear what `{name}` means at {place}; mend that line first")
            }
        }))
    })
}

/// Without a third operand, the name of an import is also what chooses the export.
fn check_export(assembly: &Assembly, symbol: &Symbol) -> Answer<()> {
    let line =
        (symbol.kind == SymbolKind::Import).then(|| imports::on_line(assembly, symbol.definition));
    match line.flatten() {
        Some(line)
            if line.selector.is_none() && line.exports.iter().any(|it| it.name == symbol.name) =>
        {
            let name = &symbol.name;
            Err(refusal(format!(
                "`{name}` names the export too; first add `, \"{name}\"` to its `.import`"
            )))
        }
        _ => Ok(()),
    }
}

fn is_macro(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Macro { .. })
}

/// The loop or the macro that `symbol` is confined to, if there is one.
fn scope(assembly: &Assembly, symbol: &Symbol) -> Option<Span> {
    match symbol.kind {
        SymbolKind::Counter { extent } => Some(extent),
        _ => assembly.symbol(symbol.owner?).kind.extent(),
    }
}
