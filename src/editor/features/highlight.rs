//! Semantic highlighting: each word in the colour of what it really is.

use gen_lsp_types::{
    SemanticToken, SemanticTokenModifiers, SemanticTokenTypes, SemanticTokens,
    SemanticTokensLegend, SemanticTokensParams, SemanticTokensRangeParams,
};

use super::{Answer, locate};
use crate::editor::workspace::{Assembly, Word, Workspace};
use crate::isa::Region;
use crate::program::SymbolKind;
use crate::syntax::{Span, Token};

/// The colours, in the order of the [`legend`].
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Macro,
    Label,
    Variable,
    Parameter,
    Number,
    String,
    Comment,
    Operator,
    Type,
}

const DECLARATION: u32 = 1;
const READ_ONLY: u32 = 2;

/// The legend has only the protocol's own types, which every theme has colours for.
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![
            SemanticTokenTypes::Keyword.into(),
            SemanticTokenTypes::Macro.into(),
            SemanticTokenTypes::Function.into(),
            SemanticTokenTypes::Variable.into(),
            SemanticTokenTypes::Parameter.into(),
            SemanticTokenTypes::Number.into(),
            SemanticTokenTypes::String.into(),
            SemanticTokenTypes::Comment.into(),
            SemanticTokenTypes::Operator.into(),
            SemanticTokenTypes::Type.into(),
        ],
        token_modifiers: vec![
            SemanticTokenModifiers::Declaration.into(),
            SemanticTokenModifiers::Readonly.into(),
        ],
    }
}

pub fn whole(workspace: &Workspace, asked: SemanticTokensParams) -> Answer<SemanticTokens> {
    let (assembly, file) = locate(workspace, &asked.text_document)?;
    Ok(encode(workspace, assembly, assembly.all_words(file)))
}

/// The whole lines that the range touches.
pub fn part(workspace: &Workspace, asked: SemanticTokensRangeParams) -> Answer<SemanticTokens> {
    let (assembly, file) = locate(workspace, &asked.text_document)?;
    let source = &assembly.loaded.sources[file];
    let line = |position| source.line_of(workspace.editor.encoding.offset(source, position));
    let (first, last) = (line(asked.range.start), line(asked.range.end));
    Ok(encode(workspace, assembly, assembly.words(file, first..=last.max(first))))
}

/// Each token's place is given from the start of the one before.
fn encode(
    workspace: &Workspace,
    assembly: &Assembly,
    words: impl Iterator<Item = (Word, Span)>,
) -> SemanticTokens {
    let encoding = workspace.editor.encoding;
    let (mut previous_line, mut previous_start) = (1, 0);
    let tokens = words.filter_map(|(word, span)| {
        let (colour, modifiers) = style(assembly, word, span)?;
        let source = &assembly.loaded.sources[span.file];
        let line = source.line_of(span.start);
        let between = Span { start: source.line_start(line).max(previous_start), ..span.before() };
        let token = SemanticToken {
            delta_line: line - previous_line,
            delta_start: encoding.length(assembly.text(between)),
            length: encoding.length(assembly.text(span)),
            token_type: colour as u32,
            token_modifiers_bitset: modifiers,
        };
        (previous_line, previous_start) = (line, span.start);
        Some(token)
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}

fn style(assembly: &Assembly, word: Word, span: Span) -> Option<(Colour, u32)> {
    let colour = match word {
        Word::Symbol(id) => {
            let symbol = assembly.symbol(id);
            let (colour, modifiers) = symbol_style(&symbol.kind);
            let declares = if symbol.definition == span { DECLARATION } else { 0 };
            return Some((colour, modifiers | declares));
        }
        Word::Unresolved => return None,
        Word::Mnemonic(_) | Word::Function(_) => Colour::Keyword,
        Word::Type(_) => Colour::Type,
        Word::Path => Colour::String,
        Word::Other(token) => token_colour(token)?,
    };
    Some((colour, 0))
}

fn symbol_style(kind: &SymbolKind) -> (Colour, u32) {
    match kind {
        SymbolKind::Label | SymbolKind::Import => (Colour::Label, 0),
        SymbolKind::Cell { region: Region::Input, .. }
        | SymbolKind::Constant { .. }
        | SymbolKind::Counter { .. } => (Colour::Variable, READ_ONLY),
        SymbolKind::Cell { .. } => (Colour::Variable, 0),
        SymbolKind::Macro { .. } => (Colour::Macro, 0),
        SymbolKind::Parameter => (Colour::Parameter, 0),
    }
}

fn token_colour(token: Token) -> Option<Colour> {
    use Token::*;
    Some(match token {
        Directive(_) => Colour::Macro,
        Number(_) | Fraction => Colour::Number,
        Quoted => Colour::String,
        Comment => Colour::Comment,
        Hash | Equals | Plus | Minus | Star | Slash | Percent | ShiftLeft | ShiftRight
        | Ampersand | Bar | Caret | Tilde | Bang | Comparing(_) => Colour::Operator,
        _ => return None,
    })
}
