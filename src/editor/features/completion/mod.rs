//! What can stand at the cursor.

mod slot;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind as Kind, Documentation, TextDocumentPositionParams, TextEdit,
};

use super::{Answer, Cursor, imports, meanings};
use crate::editor::workspace::{Workspace, is_source};
use crate::import::Export;
use crate::isa::{Region, TABLE};
use crate::limits;
use crate::machine::{Type, Width};
use crate::program::SymbolKind;
use crate::syntax::{Directive, Function, Span, Token, tokens};
use crate::values::InputFormat;
use slot::Slot;

pub fn complete(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Vec<CompletionItem>> {
    let cursor = Cursor::new(workspace, &at)?;
    let Some((slot, typed)) = slot::at(cursor) else { return Ok(Vec::new()) };
    let text = cursor.assembly.text(typed);
    let (mut items, replaced) = match slot {
        Slot::Statement if text.starts_with('.') => (directives(), typed),
        Slot::Statement => ([mnemonics(text), symbols(cursor, slot), directives()].concat(), typed),
        Slot::Type => (types(cursor.assembly.loaded.width), typed),
        Slot::Start => ([symbols(cursor, Slot::Constant), functions(|_| true)].concat(), typed),
        Slot::Constant => {
            ([symbols(cursor, slot), functions(|it| it == Function::Len)].concat(), typed)
        }
        Slot::ImportName | Slot::Export => (exports(cursor, slot), typed),
        Slot::SourceFile | Slot::DataFile | Slot::ImportedFile => {
            let (folder, name) =
                text.split_at(text.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
            (
                files(cursor, &folder.replace('\\', "/"), slot),
                Span { start: typed.end - name.len() as u32, ..typed },
            )
        }
        _ => (symbols(cursor, slot), typed),
    };
    // Editors differ on whether a dot, or a letter beyond ASCII, is part of the word.
    let range = cursor.assembly.range(replaced);
    for item in &mut items {
        item.text_edit = Some(TextEdit::new(range, item.label.clone()).into());
    }
    Ok(items)
}

fn item(label: impl Into<String>, kind: Kind) -> CompletionItem {
    CompletionItem { label: label.into(), kind: Some(kind), ..CompletionItem::default() }
}

fn keyword(label: String, (detail, meaning): (&str, &str)) -> CompletionItem {
    CompletionItem {
        detail: Some(detail.to_owned()),
        documentation: Some(Documentation::String(meaning.to_owned())),
        ..item(label, Kind::Keyword)
    }
}

/// The instructions, in the letter case that is being typed.
fn mnemonics(typed: &str) -> Vec<CompletionItem> {
    let spell = match typed.starts_with(char::is_lowercase) {
        true => str::to_ascii_lowercase,
        false => str::to_owned,
    };
    TABLE.iter().map(|it| keyword(spell(it.spelling), (it.effect, it.help))).collect()
}

fn directives() -> Vec<CompletionItem> {
    Directive::ALL.map(|(name, it)| keyword(name.to_owned(), meanings::directive(it))).into()
}

fn functions(fits: impl Fn(Function) -> bool) -> Vec<CompletionItem> {
    let fitting = Function::ALL.into_iter().filter(|&(_, it)| fits(it));
    fitting.map(|(name, it)| keyword(name.to_owned(), meanings::function(it))).collect()
}

/// The usual ones. Any other number of bits may be typed.
fn types(width: Width) -> Vec<CompletionItem> {
    let sizes = [8, 16, 32, 64].into_iter().filter(|&bits| u32::from(bits) <= width.bits());
    let all = sizes.flat_map(|bits| [false, true].map(|signed| Type::integer(bits, signed)));
    let described = |ty: Type| CompletionItem {
        detail: Some(meanings::of_type(ty)),
        ..item(ty.to_string(), Kind::TypeParameter)
    };
    let floats = [Type::F32, Type::F64].into_iter().filter(|ty| u32::from(ty.bits) <= width.bits());
    all.chain([Type::unsigned(1)]).chain(floats).map(described).collect()
}

/// An export that is not spelt like a name is offered only as the third operand.
fn exports(cursor: Cursor, slot: Slot) -> Vec<CompletionItem> {
    let is_name = |name: &str| matches!(tokens(name, 0, 0).next(), Some((Token::Name, it)) if it.range() == (0..name.len()));
    let all =
        imports::on_line(cursor.assembly, cursor.span()).into_iter().flat_map(|it| it.exports);
    let fitting = all.filter(|export| slot == Slot::Export || is_name(&export.name));
    let offer =
        |it: Export| CompletionItem { detail: Some(it.detail), ..item(it.name, Kind::Function) };
    fitting.map(offer).collect()
}

fn symbols(cursor: Cursor, slot: Slot) -> Vec<CompletionItem> {
    let all = (0..).zip(&cursor.assembly.loaded.symbols).filter(|(_, symbol)| match symbol.kind {
        // Not yet in its own bounds.
        SymbolKind::Counter { extent } => {
            let line = |offset| cursor.source().line_of(offset);
            extent.contains(cursor.span()) && line(extent.start) < line(cursor.offset)
        }
        _ => true,
    });
    let holds_cursor =
        |kind: &SymbolKind| kind.extent().is_some_and(|it| it.contains(cursor.span()));
    let inside = all.clone().find(|(_, symbol)| holds_cursor(&symbol.kind)).map(|(id, _)| id);
    let own = all.clone().filter(|(_, symbol)| inside.is_some() && symbol.owner == inside);
    let hiding: HashSet<_> = own.clone().map(|(_, symbol)| &symbol.name).collect();
    let shared = all.filter(|(_, symbol)| {
        symbol.owner.is_none() && (slot == Slot::Statement || !hiding.contains(&symbol.name))
    });
    let fitting = own.chain(shared).filter(|(_, symbol)| fits(&symbol.kind, slot));
    let items = fitting.map(|(id, symbol)| {
        let kind = match symbol.kind {
            SymbolKind::Label | SymbolKind::Import => Kind::Function,
            SymbolKind::Cell { .. } | SymbolKind::Parameter => Kind::Variable,
            SymbolKind::Constant { .. } | SymbolKind::Counter { .. } => Kind::Constant,
            SymbolKind::Macro { .. } => Kind::Method,
        };
        let detail = Some(meanings::signature(cursor.assembly, id));
        CompletionItem { detail, ..item(&symbol.name, kind) }
    });
    items.collect()
}

fn fits(kind: &SymbolKind, slot: Slot) -> bool {
    match (kind, slot) {
        (SymbolKind::Macro { .. }, _) => slot == Slot::Statement,
        (_, Slot::Statement) => false,
        (SymbolKind::Parameter, _) | (_, Slot::Argument) => true,
        (SymbolKind::Label, _) => matches!(slot, Slot::Target | Slot::Callee),
        (SymbolKind::Import, _) => slot == Slot::Callee,
        (SymbolKind::Constant { .. } | SymbolKind::Counter { .. }, _) => {
            matches!(slot, Slot::Constant | Slot::Index)
        }
        (SymbolKind::Cell { shape, .. }, Slot::Array) => {
            shape.as_ref().is_none_or(|shape| !shape.is_scalar())
        }
        (SymbolKind::Cell { region, .. }, Slot::Written) => *region != Region::Input,
        (SymbolKind::Cell { .. }, _) => matches!(slot, Slot::Read | Slot::Index),
    }
}

/// The folders in `folder`, which is relative to the document, and the files that suit `slot`.
fn files(cursor: Cursor, folder: &str, slot: Slot) -> Vec<CompletionItem> {
    let own_path = &cursor.source().path;
    let folder = own_path.parent().unwrap_or(Path::new("")).join(folder);
    let entries = folder.is_absolute().then(|| fs::read_dir(folder).ok()).flatten();
    let entries = entries.into_iter().flatten().flatten().take(limits::EDITOR_SEARCH_ENTRIES);
    let items = entries.filter_map(|entry| {
        let (name, path) = (entry.file_name().into_string().ok()?, entry.path());
        match path.is_dir() {
            _ if name.starts_with('.') || path == *own_path => None,
            true => Some(item(name + "/", Kind::Folder)),
            false if slot == Slot::DataFile => {
                InputFormat::of(&path).map(|_| item(name, Kind::File))
            }
            false if slot == Slot::ImportedFile => {
                imports::is_importable(&path).then(|| item(name, Kind::File))
            }
            false => is_source(&path).then(|| item(name, Kind::File)),
        }
    });
    items.collect()
}
