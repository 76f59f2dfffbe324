//! Explains a statement that does not parse, or that names no instruction or macro.

mod comments;
mod foreign;
mod habits;
mod notation;
mod quotes;
mod unexpected;

use super::builder::parse_part;
use super::tree::{Statement, StatementKind, SyntaxError};
use super::{Code, Diagnostic, Directive, Flaw, Sources, Span, Speller, Token, tokens};
use crate::isa::{Mnemonic, TABLE};
use std::collections::BTreeSet;

/// What the rest of the program says about a name.
pub trait Surroundings {
    fn is_macro(&self, name: &str) -> bool;
    fn is_jump_target(&self, name: &str) -> bool;
    fn macro_names(&self) -> impl Iterator<Item = &str>;
}

/// Whether `word` is a jump here or in another assembler.
pub fn looks_like_jump(word: &str) -> bool {
    match Mnemonic::parse(word) {
        Some(mnemonic) => mnemonic.jumps(),
        None => word.starts_with(['J', 'j', 'B', 'b']) && foreign::mnemonic(word).is_some(),
    }
}

/// One letter more, or another, makes another instruction of most mnemonics: `ADC` is no `ADD`. So
/// only swapped or doubled letters count, but for the mnemonics that are whole words.
fn may_be_slip_for(written: &str, spelling: &str) -> bool {
    let letters = |word: &str| word.to_ascii_uppercase().chars().collect::<BTreeSet<_>>();
    ["LOAD", "STORE", "HALT"].contains(&spelling)
        || (written.len() >= spelling.len() && letters(written) == letters(spelling))
}

/// A faulty statement, read again as tokens.
pub struct Line<'a, S> {
    sources: &'a Sources,
    surroundings: &'a S,
    span: Span,
    /// The label just before it: its name, and that with the colon.
    label: Option<(Span, Span)>,
    error: Option<&'a SyntaxError>,
    /// The first few tokens.
    words: Vec<(Token, Span)>,
}

impl<'a, S: Surroundings> Line<'a, S> {
    pub fn new(
        statement: &'a Statement,
        previous: Option<&Statement>,
        sources: &'a Sources,
        surroundings: &'a S,
    ) -> Self {
        let span = statement.span;
        let label = previous.and_then(|previous| match previous.kind {
            StatementKind::Label(name) if name.span.file == span.file => {
                let between = sources.text(previous.span.after().to(span.before()));
                between.trim().is_empty().then_some((name.span, previous.span))
            }
            _ => None,
        });
        let error = match &statement.kind {
            StatementKind::Broken(error) => Some(&**error),
            _ => None,
        };
        let words = tokens(sources.text(span), span.file, span.start).take(4).collect();
        Line { sources, surroundings, span, label, error, words }
    }

    /// What to write instead, for each part of the line that is how another assembler has it.
    pub fn habits(&self) -> Vec<Diagnostic> {
        // A number, a label and a comment.
        self.habits_within(3)
    }

    fn habits_within(&self, layers: usize) -> Vec<Diagnostic> {
        let Some((outer, rest)) = self.outer_habit() else { return Vec::from_iter(self.habit()) };
        let statements = if layers > 0 { parse_part(self.sources, rest) } else { Vec::new() };
        let mut habits = vec![outer];
        if let Some((last, labels)) = statements.split_last() {
            let mut inner = Line::new(last, labels.last(), self.sources, self.surroundings);
            if last.span.start == self.span.start {
                inner.label = self.label;
            }
            let is_faulty = match &last.kind {
                StatementKind::Operation { mnemonic: Some(mnemonic), operands, .. } => {
                    !mnemonic.takes(operands.len())
                }
                StatementKind::Operation { .. } => !inner.is_operation(0),
                kind => matches!(kind, StatementKind::Broken(_)),
            };
            if is_faulty {
                habits.extend(inner.habits_within(layers - 1));
            }
        }
        habits
    }

    /// A habit at one end of the line, and the rest of the line, which may have more.
    fn outer_habit(&self) -> Option<(Diagnostic, Span)> {
        let after = |word: usize| self.words[word].1.after().to(self.span);
        if let Some(habit) = self.missing_colon() {
            return Some((habit, after(0)));
        }
        if let Some(habit) = self.foreign_comment() {
            let before = self.span.to(habit.span?.before());
            return Some((habit, before));
        }
        Some((self.line_number()?, after(usize::from(self.token(1) == Some(Token::Colon)))))
    }

    fn habit(&self) -> Option<Diagnostic> {
        (self.foreign_quotes())
            .or_else(|| self.foreign_declaration())
            .or_else(|| self.missing_dot())
            .or_else(|| self.foreign_immediate())
            .or_else(|| self.foreign_mnemonic())
            .or_else(|| self.labelled_value())
            .or_else(|| self.data_section())
            .or_else(|| self.foreign_brackets())
            .or_else(|| self.escaped_parameter())
            .or_else(|| self.hyphenated_label())
    }

    /// The explanation of a line that follows no known habit.
    pub fn fault(&self, speller: &mut Speller) -> Diagnostic {
        match self.error {
            Some(error) if error.found == Token::Flawed(Flaw::UnknownDirective) => {
                self.unknown_directive(error, speller)
            }
            Some(error) => self.unexpected(error),
            None => self.unknown_instruction(speller),
        }
    }

    /// The names that the line may have been meant to declare. Their uses are no further errors.
    pub fn may_declare(&self) -> Vec<&'a str> {
        let sources = self.sources;
        if self.foreign_declaration().is_some() {
            let label = self.label.filter(|_| self.declaring_word(0).is_some());
            return vec![sources.text(label.map_or(self.words[0].1, |(name, _)| name))];
        }
        if let Some((name, _)) = self.labelled_value().and(self.label) {
            return vec![sources.text(name)];
        }
        if self.missing_colon().is_some() {
            return vec![self.text(0)];
        }
        let is_instruction = self.is_operation(0) || foreign::mnemonic(self.text(0)).is_some();
        if (is_instruction && self.missing_dot().is_none()) || self.token(0) == Some(Token::Hash) {
            return Vec::new();
        }
        let all = tokens(sources.text(self.span), self.span.file, self.span.start);
        let names = all.filter(|&(token, _)| token == Token::Name);
        names.map(|(_, span)| sources.text(span)).collect()
    }

    fn token(&self, index: usize) -> Option<Token> {
        self.words.get(index).map(|&(token, _)| token)
    }

    /// The text of a word. It is empty past the last one.
    fn text(&self, index: usize) -> &'a str {
        self.words.get(index).map_or("", |&(_, span)| self.sources.text(span))
    }

    /// The statement from word `index` on.
    fn rest(&self, index: usize) -> &'a str {
        self.words.get(index).map_or("", |&(_, span)| self.sources.text(span.to(self.span)))
    }

    fn is_operation(&self, index: usize) -> bool {
        Mnemonic::parse(self.text(index)).is_some() || self.surroundings.is_macro(self.text(index))
    }

    fn unknown_instruction(&self, speller: &mut Speller) -> Diagnostic {
        let (name, span) = (self.text(0), self.words[0].1);
        let mnemonics: Vec<_> = TABLE.iter().map(|entry| entry.spelling).collect();
        let likely = mnemonics.iter().copied().filter(|spelling| may_be_slip_for(name, spelling));
        let candidates = likely.chain(self.surroundings.macro_names());
        let message = format!("there is no instruction or macro `{name}`");
        let error = Diagnostic::new(Code::UnknownInstruction, span, message);
        match speller.nearest(name, candidates) {
            None if self.words.len() == 1 => {
                error.guess(format!("if it is a label, write `{name}:`"), span.after(), ":")
            }
            None => error.help(format!("the instructions are {}", mnemonics.join(", "))),
            nearest => error.did_you_mean(span, nearest),
        }
    }

    fn unknown_directive(&self, error: &SyntaxError, speller: &mut Speller) -> Diagnostic {
        let written = self.sources.excerpt(error.at);
        if error.at.start != self.span.start || self.token(1) == Some(Token::Colon) {
            let message = format!("unexpected `{written}`");
            return Diagnostic::new(Code::Syntax, error.at, message)
                .help("a dot starts a directive; a name is letters, digits and `_`");
        }
        let directives = Directive::ALL.map(|(spelling, _)| spelling);
        let message = format!("there is no directive `{written}`");
        let unknown = Diagnostic::new(Code::UnknownDirective, error.at, message);
        if let Some(advice) = foreign::directive_advice(&written) {
            return unknown.help(advice);
        }
        match speller.nearest(&written, directives) {
            None => unknown.help(format!("the directives are {}", directives.join(", "))),
            nearest => unknown.did_you_mean(error.at, nearest),
        }
    }
}
