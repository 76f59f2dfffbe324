//! The tokens of the language.

use super::{FileId, Span, quoting};
use crate::isa::Operator;
use crate::limits;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Flaw)]
pub enum Token {
    #[regex(r"[\p{XID_Start}_]", name)]
    Name,
    #[regex(r"[0-9][0-9A-Za-z_.]*", number)]
    #[token("'", character)]
    Number(u64),
    /// A number that is a whole item of a list, but for a sign. Only the grammar sees these.
    LoneNumber(u64),
    /// `1.5` or `2e-3`, which only a float's starting value can be.
    Fraction,
    #[regex(r"\.[A-Za-z_][0-9A-Za-z_]*", directive)]
    Directive(Directive),
    #[token("\"", quoted)]
    Quoted,
    /// Any script's spaces, and what editors leave behind: page breaks, Ctrl-Z, zero-width spaces,
    /// and the byte-order marks of files that were joined. [`tokens`] drops them, because logos
    /// would skip them by recursion.
    #[regex(r"[ \t]+|[\x0B\x0C\x1A\p{Zs}\u{200B}\u{2060}\u{FEFF}--\x20]")]
    Blank,
    #[regex(";|//", comment)]
    Comment,
    #[regex(r"\r\n|\r|\n")]
    EndOfLine,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
    #[token("#")]
    Hash,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("&")]
    Ampersand,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("~")]
    Tilde,
    #[token("!")]
    Bang,
    /// An operator that gives 1 or 0.
    #[token("==", |_| Operator::Equal)]
    #[token("!=", |_| Operator::NotEqual)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::LessOrEqual)]
    #[token(">", |_| Operator::Greater)]
    #[token(">=", |_| Operator::GreaterOrEqual)]
    #[token("&&", |_| Operator::Both)]
    #[token("||", |_| Operator::Either)]
    Comparing(Operator),
    Flawed(Flaw),
}

/// Why a piece of text is no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flaw {
    #[default]
    StrayCharacter,
    MalformedNumber,
    /// The number is not whole. [`tokens`] makes it a token of its own.
    Fraction,
    HugeNumber,
    LongName,
    UnknownDirective,
    UnclosedQuote,
    DeepNesting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Input,
    Output,
    Data,
    Persist,
    Const,
    Width,
    MaxCost,
    Macro,
    EndMacro,
    Include,
    For,
    EndFor,
    If,
    Else,
    EndIf,
    Init,
    Import,
    Compact,
}

impl Directive {
    pub const ALL: [(&str, Directive); 18] = [
        (".input", Directive::Input),
        (".output", Directive::Output),
        (".data", Directive::Data),
        (".persist", Directive::Persist),
        (".const", Directive::Const),
        (".width", Directive::Width),
        (".maxcost", Directive::MaxCost),
        (".macro", Directive::Macro),
        (".endm", Directive::EndMacro),
        (".include", Directive::Include),
        (".for", Directive::For),
        (".endfor", Directive::EndFor),
        (".if", Directive::If),
        (".else", Directive::Else),
        (".endif", Directive::EndIf),
        (".init", Directive::Init),
        (".import", Directive::Import),
        (".compact", Directive::Compact),
    ];

    pub fn spelling(self) -> &'static str {
        let entry = Directive::ALL.into_iter().find(|&(_, directive)| directive == self);
        entry.expect("every directive is listed").0
    }

    /// The directive spelt `text`, dot included, in any letter case.
    pub fn parse(text: &str) -> Option<Directive> {
        let mut all = Directive::ALL.into_iter();
        all.find(|(spelling, _)| spelling.eq_ignore_ascii_case(text)).map(|(_, found)| found)
    }
}

/// Every token of `text`, comments too. The text starts at byte `offset` of `file`.
pub fn tokens(
    text: &str,
    file: FileId,
    offset: u32,
) -> impl Iterator<Item = (Token, Span)> + Clone + '_ {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || {
        let token =
            lexer.find(|token| *token != Ok(Token::Blank))?.unwrap_or_else(|flaw| match flaw {
                Flaw::Fraction => Token::Fraction,
                flaw => Token::Flawed(flaw),
            });
        let (start, end) = (lexer.span().start as u32, lexer.span().end as u32);
        Some((token, Span { file, start: offset + start, end: offset + end }))
    })
}

type Lexer<'a> = logos::Lexer<'a, Token>;

/// What may follow a name's first letter. Logos matches a repeated Unicode class by recursion, which
/// a long name would make deep, so [`name`] does the repeating.
#[derive(Logos)]
enum NamePart {
    #[regex(r"[0-9A-Za-z_]+")]
    #[regex(r"[\p{XID_Continue}--\p{ASCII}]")]
    Letters,
}

fn name(lexer: &mut Lexer) -> Result<(), Flaw> {
    let parts = NamePart::lexer(lexer.remainder()).spanned();
    let last = parts.take_while(|(part, _)| part.is_ok()).last();
    lexer.bump(last.map_or(0, |(_, range)| range.end));
    (lexer.slice().len() <= limits::SOURCE_NAME_BYTES).then_some(()).ok_or(Flaw::LongName)
}

fn number(lexer: &mut Lexer) -> Result<u64, Flaw> {
    let text = lexer.slice();
    let (radix, digits) = match text.get(..2) {
        Some("0x" | "0X") => (16, &text[2..]),
        Some("0b" | "0B") => (2, &text[2..]),
        _ => (10, text),
    };
    let mut digits = digits.chars().filter(|&c| c != '_').map(|c| c.to_digit(radix));
    if digits.clone().next().is_none() || digits.clone().any(|digit| digit.is_none()) {
        return Err(if takes_fraction(lexer) { Flaw::Fraction } else { Flaw::MalformedNumber });
    }
    let append = |value: u64, digit: Option<u32>| {
        value.checked_mul(radix.into())?.checked_add(digit?.into())
    };
    digits.try_fold(0, append).ok_or(Flaw::HugeNumber)
}

/// Whether what was taken for a number starts a fraction. If so, it takes a signed exponent too.
fn takes_fraction(lexer: &mut Lexer) -> bool {
    let (text, rest) = (lexer.slice(), lexer.remainder());
    let exponent = rest.strip_prefix(['+', '-']).filter(|_| text.ends_with(['e', 'E']));
    let more = exponent.map_or(0, |it| 1 + it.bytes().take_while(u8::is_ascii_digit).count());
    let whole = [text, &rest[..more]].concat();
    let is_fraction = !whole.ends_with('.') && whole.parse::<f64>().is_ok();
    lexer.bump(if is_fraction { more } else { 0 });
    is_fraction
}

fn directive(lexer: &mut Lexer) -> Result<Directive, Flaw> {
    Directive::parse(lexer.slice()).ok_or(Flaw::UnknownDirective)
}

fn character(lexer: &mut Lexer) -> Result<u64, Flaw> {
    let (code, length) = quoting::character(lexer.remainder()).ok_or(Flaw::StrayCharacter)?;
    lexer.bump(length);
    Ok(code.into())
}

fn quoted(lexer: &mut Lexer) -> Result<(), Flaw> {
    let length = quoting::text_length(lexer.remainder());
    lexer.bump(length.unwrap_or_else(|rest_of_line| rest_of_line));
    length.map(drop).map_err(|_| Flaw::UnclosedQuote)
}

fn comment(lexer: &mut Lexer) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}
