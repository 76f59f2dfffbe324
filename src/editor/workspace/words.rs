//! What each token of a source is, as far as the front end could tell.

use std::ops::RangeInclusive;

use super::assembly::Assembly;
use crate::isa::Mnemonic;
use crate::machine::Type;
use crate::program::SymbolId;
use crate::syntax::{Directive, FileId, Function, Span, Token, tokens};

#[derive(Clone, Copy)]
pub enum Word {
    Symbol(SymbolId),
    Mnemonic(Mnemonic),
    Type(Type),
    Function(Function),
    /// A path in quotes, in `.include`, `.import` or `file( )`.
    Path,
    /// A name that is not declared, or is on a line that does not parse.
    Unresolved,
    Other(Token),
}

impl Assembly {
    /// The words of some lines, which are counted from 1.
    pub fn words(
        &self,
        file: FileId,
        lines: RangeInclusive<u32>,
    ) -> impl Iterator<Item = (Word, Span)> {
        let source = &self.loaded.sources[file];
        let start = source.line_start(*lines.start());
        let end = source.line_start(*lines.end()) as usize + source.line(*lines.end()).len();
        let (mut previous, mut in_directive, mut in_file) = (Token::EndOfLine, false, false);
        let mut awaits_path = false;
        tokens(&source.text[start as usize..end], file, start).map(move |(token, span)| {
            let word = match (previous, token) {
                (Token::Colon, Token::Name) if in_directive => {
                    Type::parse(self.text(span)).map_or(Word::Unresolved, Word::Type)
                }
                (_, Token::Name) => {
                    self.name(span, matches!(previous, Token::EndOfLine | Token::Colon))
                }
                (_, Token::Quoted) if awaits_path => Word::Path,
                (Token::OpenParenthesis, Token::Quoted) if in_file => Word::Path,
                _ => Word::Other(token),
            };
            // The `}` of a list may stand on a later line, with further declarations after it.
            in_directive = matches!(token, Token::Directive(_) | Token::CloseBrace)
                || in_directive && token != Token::EndOfLine;
            in_file = matches!(word, Word::Function(Function::File))
                || in_file && token == Token::OpenParenthesis;
            awaits_path = matches!(token, Token::Directive(Directive::Include | Directive::Import))
                || awaits_path && matches!(token, Token::Name | Token::Comma);
            previous = token;
            (word, span)
        })
    }

    pub fn all_words(&self, file: FileId) -> impl Iterator<Item = (Word, Span)> {
        self.words(file, 1..=self.loaded.sources[file].line_count())
    }

    /// The name, number, directive or file name that holds `offset`, or else ends there.
    pub fn word_at(&self, file: FileId, offset: u32) -> Option<(Word, Span)> {
        let line = self.loaded.sources[file].line_of(offset);
        let is_sign = |word| match word {
            Word::Other(Token::Number(_) | Token::Directive(_)) => false,
            word => matches!(word, Word::Other(_)),
        };
        let before = self.words(file, line..=line).take_while(|(_, span)| span.start <= offset);
        before.filter(|&(word, span)| offset <= span.end && !is_sign(word)).last()
    }

    fn name(&self, span: Span, starts_statement: bool) -> Word {
        let mnemonic = || Mnemonic::parse(self.text(span)).filter(|_| starts_statement);
        let after = &self.loaded.sources[span.file].text[span.end as usize..];
        let is_called =
            |_: &Function| matches!(tokens(after, 0, 0).next(), Some((Token::OpenParenthesis, _)));
        (self.symbol_at(span).map(Word::Symbol))
            .or_else(|| mnemonic().map(Word::Mnemonic))
            .or_else(|| Function::parse(self.text(span)).filter(is_called).map(Word::Function))
            .unwrap_or(Word::Unresolved)
    }
}
