//! Which part of a statement the cursor is in. It goes by the tokens before the cursor, since a
//! line that is being typed seldom parses.

use crate::editor::features::Cursor;
use crate::isa::Mnemonic;
use crate::isa::OperandKind;
use crate::syntax::{Directive, Span, Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// Its first word.
    Statement,
    Target,
    Read,
    Written,
    Index,
    Constant,
    /// Of a macro.
    Argument,
    FileName,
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
    let slot = match first {
        Token::Directive(Directive::Include) if cursor.assembly.text(typed).starts_with('"') => {
            return Some((Slot::FileName, Span { start: typed.start + 1, ..typed }));
        }
        _ if last.is_some_and(ends_a_value) => return None,
        Token::Directive(Directive::Width | Directive::MaxCost) => Slot::Constant,
        Token::Directive(Directive::Macro | Directive::EndMacro | Directive::Include) => {
            return None;
        }
        Token::Directive(_) => {
            let is_named = last.is_some_and(|token| token != Token::Comma);
            (is_named || is_in_list(operands)).then_some(Slot::Constant)?
        }
        Token::Name => operand(Mnemonic::parse(cursor.assembly.text(name)), operands)?,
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
        Some(mnemonic) => {
            let commas = operands.iter().filter(|&&(token, _)| token == Token::Comma).count();
            match mnemonic.operands().get(commas)? {
                OperandKind::Read => Slot::Read,
                OperandKind::Written => Slot::Written,
                OperandKind::Label => Slot::Target,
            }
        }
    })
}

/// The tokens of the statement up to the cursor, without its labels. `None` in a comment.
fn statement_before(cursor: Cursor) -> Option<Vec<(Token, Span)>> {
    let mut words: Vec<(Token, Span)> = Vec::new();
    let mut in_list = false;
    for (token, span) in tokens(&cursor.source().text[..cursor.offset as usize], cursor.file, 0) {
        match token {
            Token::Comment if span.end == cursor.offset => return None,
            Token::Comment => {}
            Token::EndOfLine if in_list && !words.last().is_some_and(|it| ends_a_value(it.0)) => {}
            Token::EndOfLine | Token::Colon => {
                in_list = false;
                words.clear();
            }
            Token::OpenBrace | Token::CloseBrace => {
                in_list = token == Token::OpenBrace;
                words.push((token, span));
            }
            _ => words.push((token, span)),
        }
    }
    Some(words)
}

fn is_in_list(words: &[(Token, Span)]) -> bool {
    let mut backwards = words.iter().rev().map(|&(token, _)| token);
    backwards.find(|token| matches!(token, Token::OpenBrace | Token::CloseBrace))
        == Some(Token::OpenBrace)
}

fn ends_a_value(token: Token) -> bool {
    use Token::*;
    matches!(token, Name | Number(_) | CloseParenthesis | CloseBracket | CloseBrace)
}
