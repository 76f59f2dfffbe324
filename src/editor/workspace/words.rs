//! What each token of a source is, as far as the front end could tell.

use std::ops::RangeInclusive;

use super::assembly::Assembly;
use crate::isa::Mnemonic;
use crate::program::SymbolId;
use crate::syntax::{FileId, Span, Token, tokens};

#[derive(Clone, Copy)]
pub enum Word {
    Symbol(SymbolId),
    Mnemonic(Mnemonic),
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
        let mut previous = Token::EndOfLine;
        tokens(&source.text[start as usize..end], file, start).map(move |(token, span)| {
            let starts_statement = matches!(previous, Token::EndOfLine | Token::Colon);
            previous = token;
            let word = match token {
                Token::Name => self.name(span, starts_statement),
                _ => Word::Other(token),
            };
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
            Word::Other(Token::Number(_) | Token::Directive(_) | Token::Quoted) => false,
            word => matches!(word, Word::Other(_)),
        };
        let before = self.words(file, line..=line).take_while(|(_, span)| span.start <= offset);
        before.filter(|&(word, span)| offset <= span.end && !is_sign(word)).last()
    }

    fn name(&self, span: Span, starts_statement: bool) -> Word {
        let mnemonic = || Mnemonic::parse(self.text(span)).filter(|_| starts_statement);
        (self.symbol_at(span).map(Word::Symbol))
            .or_else(|| mnemonic().map(Word::Mnemonic))
            .unwrap_or(Word::Unresolved)
    }
}
