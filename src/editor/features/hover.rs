//! What the word under the cursor means, and what it costs.

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind, TextDocumentPositionParams};

use super::{Answer, Cursor, cost, imports, meanings};
use crate::editor::workspace::{Assembly, Word, Workspace};
use crate::isa::Mnemonic;
use crate::isa::Region;
use crate::program::{SymbolId, SymbolKind};
use crate::syntax::{Directive, SourceFile, Span, Token, tokens};
use crate::text::shortened;

/// Lines of source, then paragraphs. The user's own text goes only in the first, where it is not
/// taken for Markdown.
struct Card {
    code: Vec<String>,
    paragraphs: Vec<String>,
}

pub fn hover(workspace: &Workspace, at: TextDocumentPositionParams) -> Answer<Option<Hover>> {
    let cursor @ Cursor { assembly, .. } = Cursor::new(workspace, &at)?;
    let Some((word, span)) = cursor.word() else { return Ok(None) };
    let Card { code, paragraphs } = match word {
        Word::Mnemonic(mnemonic) => instruction(assembly, mnemonic, span),
        Word::Symbol(id) => symbol(assembly, id, span),
        Word::Other(Token::Directive(directive)) => {
            let mut card = by_example(meanings::directive(directive));
            if matches!(directive, Directive::For | Directive::Include | Directive::Import) {
                card.paragraphs.extend(cost::in_the_object(assembly, span));
            }
            card
        }
        Word::Function(function) => by_example(meanings::function(function)),
        Word::Type(ty) => by_example((&ty.to_string(), &meanings::of_type(ty))),
        Word::Other(Token::Number(value)) => {
            Card { code: vec![format!("{value} = {value:#X} = {value:#b}")], paragraphs: vec![] }
        }
        Word::Other(_) | Word::Path | Word::Unresolved => return Ok(None),
    };
    let (kind, code) = match workspace.editor.shows_markdown {
        true => (MarkupKind::Markdown, format!("```vram\n{}\n```", code.join("\n"))),
        false => (MarkupKind::PlainText, code.join("\n")),
    };
    let value = [vec![code], paragraphs].concat().join("\n\n");
    let contents = Contents::MarkupContent(MarkupContent { kind, value });
    Ok(Some(Hover { contents, range: Some(assembly.range(span)) }))
}

fn by_example((example, meaning): (&str, &str)) -> Card {
    Card { code: vec![example.to_owned()], paragraphs: vec![meaning.to_owned()] }
}

fn instruction(assembly: &Assembly, mnemonic: Mnemonic, span: Span) -> Card {
    let (effect, meaning) = meanings::instruction(mnemonic);
    let usage = mnemonic.usage(&assembly.text(span).to_ascii_uppercase());
    let code = format!("{usage}  ; {effect}");
    let mut paragraphs = vec![meaning.to_owned()];
    paragraphs.extend(cost::of_instruction(assembly, mnemonic, span));
    Card { code: vec![code], paragraphs }
}

fn symbol(assembly: &Assembly, id: SymbolId, span: Span) -> Card {
    let symbol = assembly.symbol(id);
    let source = &assembly.loaded.sources[symbol.definition.file];
    let mut code = match symbol.kind {
        SymbolKind::Parameter => Vec::new(),
        _ => comments(source, source.line_of(symbol.definition.start)),
    };
    code.push(meanings::signature(assembly, id));
    let mut meaning = match symbol.kind {
        SymbolKind::Label => "A label".to_owned(),
        SymbolKind::Import => match imports::on_line(assembly, symbol.definition) {
            Some(line) => {
                let wanted = line.selector.unwrap_or(&symbol.name);
                let export = line.exports.iter().find(|export| export.name == wanted);
                code.extend(export.map(|export| format!("; {}", export.detail)));
                format!("An import from {}", line.noun)
            }
            None => "An import".to_owned(),
        },
        SymbolKind::Cell { region: Region::Input, .. } => "A read-only input".to_owned(),
        SymbolKind::Cell { region: Region::Output, .. } => "An output".to_owned(),
        SymbolKind::Cell { region: Region::Data, .. } => "Scratch memory".to_owned(),
        SymbolKind::Cell { region: Region::Persist, .. } => "Persistent memory".to_owned(),
        SymbolKind::Constant { value: Some(value @ 10..) } => format!("The constant {value:#X}"),
        SymbolKind::Constant { .. } => "A constant".to_owned(),
        SymbolKind::Counter { .. } => "A counter".to_owned(),
        SymbolKind::Macro { .. } => "A macro".to_owned(),
        SymbolKind::Parameter => "A parameter".to_owned(),
    };
    if let Some(owner) = symbol.owner {
        meaning += &format!(" of the macro `{}`", assembly.symbol(owner).name);
    }
    let mut paragraphs = vec![meaning + "."];
    if matches!(symbol.kind, SymbolKind::Macro { .. }) && span != symbol.definition {
        paragraphs.extend(cost::in_the_object(assembly, span));
    }
    Card { code, paragraphs }
}

/// The comments that stand alone just above `line`, and the one at its end.
fn comments(source: &SourceFile, line: u32) -> Vec<String> {
    const MOST_LINES: usize = 12;
    const LONGEST_LINE: usize = 120;
    let comment = |text: &str, (token, span): (Token, Span)| {
        let is_comment = token == Token::Comment;
        is_comment.then(|| shortened(&text[span.range()].replace('\t', " "), LONGEST_LINE))
    };
    let above = (1..line).rev().map(|earlier| source.line(earlier));
    let above = above.map_while(|text| comment(text, tokens(text, 0, 0).next()?));
    let mut all: Vec<_> = above.take(MOST_LINES).collect();
    all.reverse();
    let text = source.line(line);
    all.extend(tokens(text, 0, 0).last().and_then(|last| comment(text, last)));
    all
}
