//! Which part of a statement the cursor is in. It goes by the tokens before the cursor, since a
//! line that is being typed seldom parses.

use crate::editor::features::Cursor;
use crate::isa::Mnemonic;
use crate::isa::OperandKind;
use crate::syntax::{Directive, Function, Span, Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// The first word of a statement.
    Statement,
    Target,
    /// What a `CALL` calls.
    Callee,
    Read,
    Written,
    Index,
    Constant,
    /// A starting value, just after the `=` of a cell.
    Start,
    Type,
    /// An array, as `len( )`, `RANK` and `.init` take.
    Array,
    /// An argument of a macro.
    Argument,
    SourceFile,
    DataFile,
    ImportedFile,
    /// The name that an `.import` declares.
    ImportName,
    /// The third operand of an `.import`.
    Export,
}

/// The slot, and what has been typed of its word. `None` in a comment, or where a name is invented.
pub fn at(cursor: Cursor) -> Option<(Slot, Span)> {
    let mut words = statement_before(cursor)?;
    let is_unfinished = |&mut (token, span): &mut (Token, Span)| {
        let is_word = matches!(token, Token::Name | Token::Directive(_) | Token::Flawed(_));
        is_word && span.end == cursor.offset
    };
    let typed = words.pop_if(is_unfinished).map_or(cursor.span(), |(_, span)| span);
    let Some((&(first, name), operands)) = words.split_first() else {
        return Some((Slot::Statement, typed));
    };
    let last = operands.last().map(|&(token, _)| token);
    let function = match operands {
        [.., (Token::Name, name), (Token::OpenParenthesis, _)] => {
            Function::parse(cursor.assembly.text(*name))
        }
        _ => None,
    };
    if cursor.assembly.text(typed).starts_with('"') {
        let slot = match (first, function) {
            (Token::Directive(Directive::Include), _) => Slot::SourceFile,
            (Token::Directive(Directive::Import), _) => {
                let has_path = operands.iter().any(|&(token, _)| token == Token::Quoted);
                if has_path { Slot::Export } else { Slot::ImportedFile }
            }
            (_, Some(Function::File)) => Slot::DataFile,
            _ => return None,
        };
        return Some((slot, Span { start: typed.start + 1, ..typed }));
    }
    use Directive::*;
    let slot = match (first, last) {
        _ if last.is_some_and(ends_a_value) || function == Some(Function::File) => return None,
        _ if function == Some(Function::Len) => Slot::Array,
        (Token::Directive(Width | MaxCost | If), _) | (Token::Directive(For), Some(_)) => {
            Slot::Constant
        }
        (Token::Directive(Import), None) => Slot::ImportName,
        (Token::Directive(Init), None) => Slot::Array,
        (Token::Directive(Init), Some(_)) => Slot::Constant,
        (Token::Directive(Input | Output | Data | Persist), Some(Token::Colon)) => Slot::Type,
        (Token::Directive(Data | Persist), Some(Token::Equals)) => Slot::Start,
        (Token::Directive(Input | Output | Data | Persist | Const), Some(last)) => {
            (last != Token::Comma || is_in_list(operands)).then_some(Slot::Constant)?
        }
        (Token::Name, _) => {
            // A macro may have an instruction's name.
            let (name, symbols) = (cursor.assembly.text(name), &cursor.assembly.loaded.symbols);
            let is_macro = symbols.iter().any(|it| it.kind.extent().is_some() && it.name == name);
            operand(Mnemonic::parse(name).filter(|_| !is_macro), operands)?
        }
        _ => return None,
    };
    Some((slot, typed))
}

fn operand(mnemonic: Option<Mnemonic>, operands: &[(Token, Span)]) -> Option<Slot> {
    let current = operands.rsplit(|&(token, _)| token == Token::Comma).next()?;
    let has = |wanted| current.iter().any(|&(token, _)| token == wanted);
    Some(match mnemonic {
        _ if has(Token::Hash) => Slot::Constant,
        _ if has(Token::OpenBracket) => Slot::Index,
        None => Slot::Argument,
        Some(Mnemonic::Call) if current.len() == operands.len() => Slot::Callee,
        Some(Mnemonic::Call) => Slot::Read,
        Some(mnemonic) => {
            let commas = operands.iter().filter(|&&(token, _)| token == Token::Comma).count();
            match mnemonic.operands().get(commas)? {
                OperandKind::Read => Slot::Read,
                OperandKind::Written => Slot::Written,
                OperandKind::List => Slot::Array,
                OperandKind::Label => Slot::Target,
            }
        }
    })
}

/// The tokens of the statement up to the cursor, without its labels. `None` in a comment.
fn statement_before(cursor: Cursor) -> Option<Vec<(Token, Span)>> {
    let mut words: Vec<(Token, Span)> = Vec::new();
    let mut open_lists = 0usize;
    for (token, span) in tokens(&cursor.source().text[..cursor.offset as usize], cursor.file, 0) {
        let is_label = matches!(words[..], [(Token::Name, _)]);
        let goes_on = open_lists > 0 && !words.last().is_some_and(|it| ends_a_value(it.0));
        match token {
            Token::Comment if span.end == cursor.offset => return None,
            Token::Comment => continue,
            Token::EndOfLine if goes_on => continue,
            Token::OpenBrace => open_lists += 1,
            Token::CloseBrace => open_lists = open_lists.saturating_sub(1),
            _ => {}
        }
        words.push((token, span));
        if token == Token::EndOfLine || token == Token::Colon && is_label {
            open_lists = 0;
            words.clear();
        }
    }
    Some(words)
}

fn is_in_list(words: &[(Token, Span)]) -> bool {
    let count = |wanted| words.iter().filter(|&&(token, _)| token == wanted).count();
    count(Token::OpenBrace) > count(Token::CloseBrace)
}

fn ends_a_value(token: Token) -> bool {
    use Token::*;
    matches!(
        token,
        Name | Number(_) | Fraction | Quoted | CloseParenthesis | CloseBracket | CloseBrace
    )
}
