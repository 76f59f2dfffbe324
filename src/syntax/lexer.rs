//! The tokens as the grammar wants them: no comments, no blank lines, an end to every line, and
//! none inside a `{ }` list.

use super::{Flaw, Span, Token};
use crate::isa::Mnemonic;
use crate::limits;

pub struct Lexer<'a, Tokens> {
    text: &'a str,
    tokens: Tokens,
    previous: Token,
    /// Whether nothing but a minus has come since an item of a list started.
    at_item: bool,
    in_directive: bool,
    open_lists: usize,
    /// The brackets and signs that wait for the rest of their expression.
    open: Vec<Token>,
}

impl<'a, Tokens: Iterator<Item = (Token, Span)> + Clone> Lexer<'a, Tokens> {
    /// `tokens` are those of `text`, without the comments.
    pub fn new(text: &'a str, tokens: Tokens) -> Self {
        let previous = Token::EndOfLine;
        Lexer {
            text,
            tokens,
            previous,
            at_item: false,
            in_directive: false,
            open_lists: 0,
            open: Vec::new(),
        }
    }

    /// At a line end, whether the statement goes on. A list that lacks its `}` ends before the
    /// next line that looks like a statement, so it does not swallow the file.
    fn statement_continues(&self) -> bool {
        let awaits_list = self.in_directive && self.previous == Token::Equals;
        let in_list = self.open_lists > 0;
        if !in_list && !awaits_list {
            return false;
        }
        let mut ahead = self.tokens.clone().skip_while(|&(token, _)| token == Token::EndOfLine);
        match ahead.next() {
            None | Some((Token::Directive(_), _)) => false,
            Some((first, _)) if !in_list => first == Token::OpenBrace,
            Some((Token::Name, name)) => match ahead.next().map(|(second, _)| second) {
                Some(Token::Name | Token::Number(_) | Token::Hash | Token::Colon) => false,
                Some(Token::EndOfLine) | None => {
                    Mnemonic::parse(&self.text[name.range()]) != Some(Mnemonic::Halt)
                        || matches!(ahead.next(), Some((Token::CloseBrace, _)))
                }
                _ => true,
            },
            Some(_) => true,
        }
    }

    /// Follows the nesting, and replaces a token that takes it past the limit.
    fn nest(&mut self, token: Token) -> Token {
        use Token::*;
        let follows_value =
            matches!(self.previous, Name | Number(_) | CloseParenthesis | CloseBracket);
        match token {
            Plus | Minus if follows_value => {}
            OpenParenthesis | OpenBracket | Plus | Minus | Tilde | Bang => {
                if self.open.len() == limits::EXPRESSION_NESTING {
                    return Flawed(Flaw::DeepNesting);
                }
                self.open.push(token);
            }
            Name | Number(_) | Fraction | CloseParenthesis | CloseBracket => {
                if matches!(token, CloseParenthesis | CloseBracket) {
                    self.open.pop();
                }
                while self.open.pop_if(|sign| matches!(sign, Plus | Minus | Tilde | Bang)).is_some()
                {
                }
            }
            Directive(_) => self.in_directive = true,
            OpenBrace if self.open_lists == limits::EXPRESSION_NESTING => {
                return Flawed(Flaw::DeepNesting);
            }
            OpenBrace if self.open_lists > 0 || self.in_directive && self.previous == Equals => {
                self.open_lists += 1;
            }
            CloseBrace => self.open_lists = self.open_lists.saturating_sub(1),
            EndOfLine => {
                (self.in_directive, self.open_lists) = (false, 0);
                self.open.clear();
            }
            _ => {}
        }
        token
    }
}

impl<Tokens: Iterator<Item = (Token, Span)> + Clone> Iterator for Lexer<'_, Tokens> {
    type Item = (u32, Token, u32);

    fn next(&mut self) -> Option<Self::Item> {
        let mut next = self.tokens.next();
        if matches!(next, Some((Token::EndOfLine, _)))
            && (self.previous == Token::EndOfLine || self.statement_continues())
        {
            next = self.tokens.find(|&(token, _)| token != Token::EndOfLine);
        }
        let (start, token, end) = match next {
            Some((token, span)) => (span.start, token, span.end),
            None if self.previous == Token::EndOfLine => return None,
            None => (self.text.len() as u32, Token::EndOfLine, self.text.len() as u32),
        };
        let (was_at_item, follows_minus) = (self.at_item, self.previous == Token::Minus);
        self.previous = self.nest(token);
        self.at_item = match self.previous {
            Token::Comma | Token::OpenBrace => self.open_lists > 0 && self.open.is_empty(),
            Token::Minus => was_at_item && !follows_minus,
            _ => false,
        };
        let token = match self.previous {
            Token::Number(value) if was_at_item && self.text[end as usize..].starts_with(',') => {
                Token::LoneNumber(value)
            }
            token => token,
        };
        Some((start, token, end))
    }
}
