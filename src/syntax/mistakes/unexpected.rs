//! Explains the token at which a line stopped parsing.

use super::{Line, Surroundings};
use crate::isa::Mnemonic;
use crate::limits;
use crate::machine::Type;
use crate::syntax::tree::SyntaxError;
use crate::syntax::{Code, Diagnostic, Directive, Flaw, Span, Token, quoting};

impl SyntaxError {
    pub(super) fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }

    /// Whether the line would have been right had it ended before the token.
    pub(super) fn could_end(&self) -> bool {
        self.expects("end of line")
    }

    /// What was expected, leaving out the operators that could always go on.
    fn expectation(&self, takes_a_list: bool) -> String {
        if self.expects(".input") {
            return "a label, an instruction or a directive".to_owned();
        }
        if self.expects("number") {
            let value = if self.expects("#") { "an operand" } else { "a number or a name" };
            return value.to_owned();
        }
        let choices = [
            ("name", "a name"),
            ("text", "a file name in double quotes"),
            ("=", "`=`"),
            (",", "`,`"),
            (")", "`)`"),
            ("]", "`]`"),
            ("}", "`}`"),
            ("end of line", "the end of the line"),
        ];
        let possible = choices.into_iter().filter(|(terminal, _)| self.expects(terminal));
        let possible = possible.filter(|&(terminal, _)| takes_a_list || terminal != ",");
        possible.map(|(_, words)| words).collect::<Vec<_>>().join(" or ")
    }
}

impl<S: Surroundings> Line<'_, S> {
    pub(super) fn unexpected(&self, error: &SyntaxError) -> Diagnostic {
        let at = error.at;
        let found = match error.found {
            Token::Flawed(flaw) => return self.flawed(flaw, at),
            Token::Fraction => return self.flawed(Flaw::Fraction, at),
            Token::EndOfLine => "the end of the line".to_owned(),
            _ => format!("`{}`", self.sources.excerpt(at)),
        };
        let message = format!("expected {}, found {found}", error.expectation(self.takes_a_list()));
        let unexpected = Diagnostic::new(Code::Syntax, at, message);
        let closer = [")", "]", "}"].into_iter().find(|closer| error.expects(closer));
        match (error.found, closer) {
            (Token::EndOfLine, Some(closer)) if closer == "}" || !error.expects("number") => {
                unexpected.guess(format!("add `{closer}`"), at, closer)
            }
            (Token::Equals, _) if error.first == Token::Directive(Directive::If) => {
                unexpected.guess("compare with `==`", at, "==")
            }
            (Token::Quoted, _) if error.expects("number") => {
                unexpected.help("a character goes in single quotes, like `#'a'`; a text only gives an array its starting values")
            }
            (Token::Hash, _) if error.expects("number") => {
                unexpected.fix("remove the `#`: it only starts an operand", at, "")
            }
            (Token::Equals | Token::Colon, _) if self.is_after_setting(at) => {
                let sign = self.words[0].1.after().to(self.words[2].1.before());
                unexpected.fix("remove it: the value follows the directive", sign, " ")
            }
            (Token::Number(_) | Token::Minus | Token::OpenBrace, _) if error.expects("=") => {
                unexpected.guess("put `=` before it", at.before(), "= ")
            }
            (Token::Name, _) if self.is_after_type(at) => {
                unexpected.help("a type follows the name and its lengths, like `v[8]: u8`")
            }
            (Token::Name | Token::Number(_), _) if error.expects(",") && self.takes_a_list() => {
                let has_its_own_form = error.first == Token::Directive(Directive::For);
                let guessed = unexpected.guess("put a comma before it", at.before(), ", ");
                if has_its_own_form { guessed.help(usage(error.first)) } else { guessed }
            }
            _ => unexpected.help(usage(error.first)),
        }
    }

    /// Whether `sign` stands between `.width` or `.maxcost` and a value.
    fn is_after_setting(&self, sign: Span) -> bool {
        let is_setting = |it| matches!(it, Token::Directive(Directive::Width | Directive::MaxCost));
        matches!(self.words[..], [(first, _), (_, second), _, ..] if is_setting(first) && second == sign)
    }

    /// Whether `name` is declared as in C: `.data u8 x`.
    fn is_after_type(&self, name: Span) -> bool {
        let is_third = self.words.get(2).is_some_and(|&(_, third)| third == name);
        is_third
            && matches!(self.token(0), Some(Token::Directive(_)))
            && Type::parse(self.text(1)).is_some()
    }

    fn takes_a_list(&self) -> bool {
        matches!(self.token(0), Some(Token::Directive(_)))
            || self.surroundings.is_macro(self.text(0))
            || Mnemonic::parse(self.text(0)).is_some_and(|it| it.takes(2))
    }

    fn flawed(&self, flaw: Flaw, at: Span) -> Diagnostic {
        let text = self.sources.excerpt(at);
        match flaw {
            Flaw::StrayCharacter | Flaw::UnknownDirective => self.stray_character(at),
            Flaw::MalformedNumber | Flaw::Fraction => {
                let message = format!("`{text}` is not a number");
                let error = Diagnostic::new(Code::MalformedNumber, at, message);
                match text.strip_suffix(['h', 'H']).map(|hex| u64::from_str_radix(hex, 16)) {
                    Some(Ok(value)) => {
                        error.fix(format!("write `{value:#X}`"), at, format!("{value:#X}"))
                    }
                    _ if text.contains('.') || flaw == Flaw::Fraction => error
                        .help("words are whole numbers: scale a fraction, as in fixed point")
                        .help("only a float's starting value has one, like `.data x: f64 = 0.5`"),
                    _ => error
                        .help("numbers look like 42, 0x2A or 0b10_1010; names start with a letter"),
                }
            }
            Flaw::HugeNumber => {
                Diagnostic::new(Code::DoesNotFit, at, format!("`{text}` does not fit in 64 bits"))
                    .help("no word is wider: split the number over several cells")
            }
            Flaw::LongName => {
                let limit = limits::SOURCE_NAME_BYTES;
                Diagnostic::new(Code::Limit, at, format!("this name is longer than {limit} bytes"))
                    .help("shorten it")
            }
            Flaw::UnclosedQuote => Diagnostic::new(Code::Syntax, at, "this quote is never closed")
                .guess("add `\"`", at.after(), "\""),
            Flaw::DeepNesting => {
                let limit = limits::EXPRESSION_NESTING;
                let message = format!("this expression is nested more than {limit} deep");
                Diagnostic::new(Code::Limit, at, message).help("name its parts with `.const`")
            }
        }
    }

    fn stray_character(&self, at: Span) -> Diagnostic {
        let mut rest = self.sources.text(at.to(self.span)).chars();
        let stray = rest.next().unwrap_or_default();
        let message = match stray {
            '!'..='~' => format!("unexpected character `{stray}`"),
            _ => format!("unexpected character `{stray}` (U+{:04X})", u32::from(stray)),
        };
        let error = Diagnostic::new(Code::StrayCharacter, at, message);
        match (stray, rest.next()) {
            ('\'', Some('\\')) => error.help(quoting::ESCAPES),
            ('\'', _) => error
                .help("single quotes hold one character, like `'a'`; a text goes in double quotes"),
            ('$', Some(digit)) if digit.is_ascii_hexdigit() => {
                error.help("an immediate starts with `#`, and a hexadecimal number with `0x`")
            }
            ('\0' | '\u{FFFD}', ..) => error.help("is this a text file? Save it as UTF-8"),
            _ => match look_alike(stray) {
                Some(plain) => error.fix(format!("write the plain `{plain}`"), at, plain),
                None => error.help("remove it, or start a comment with `;` before it"),
            },
        }
    }
}

/// The ASCII sign that a word processor or an input method turned into `character`.
fn look_alike(character: char) -> Option<char> {
    const FULL_WIDTH_OFFSET: u32 = 0xFEE0;
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201C}'..='\u{201E}' => Some('"'),
        '\u{D7}' => Some('*'),
        '\u{37E}' => Some(';'),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(character) - FULL_WIDTH_OFFSET),
        _ => None,
    }
}

/// The shape of a statement that starts with `first`.
fn usage(first: Token) -> &'static str {
    let Token::Directive(directive) = first else {
        return "a line holds one statement, such as `LOAD x`, `ADD #1` or `STORE v[i+1]`";
    };
    match directive {
        Directive::Input => {
            "inputs are declared like `.input a, v[8]`, or with a type like `.input v[8]: u8`"
        }
        Directive::Output => "outputs are declared like `.output g, s[8]`",
        Directive::Data => "cells are declared like `.data t, one = 1, k[3] = {1, 2, 3}`",
        Directive::Persist => "persistent cells are declared like `.persist total = 0, db[64]`",
        Directive::Init => "part of an array gets its starting values like `.init m[16] = {1, 2}`",
        Directive::Const => "a constant is declared like `.const N = 4 * 4`",
        Directive::Width => "the width is set like `.width 32`",
        Directive::MaxCost => "the budget is set like `.maxcost 600`",
        Directive::Macro => "a macro starts like `.macro name a, b`",
        Directive::EndMacro => "`.endm` stands alone",
        Directive::Include => "a file is included like `.include \"file.s\"`",
        Directive::Import => "a file is imported like `.import name, \"library.wasm\"`",
        Directive::Compact => "`.compact` stands alone",
        Directive::For => {
            "a loop starts like `.for i, 0, N`, or with a step like `.for i, N - 1, -1, -1`"
        }
        Directive::EndFor => "`.endfor` stands alone",
        Directive::If => "a condition is written like `.if N > 4`",
        Directive::Else => "`.else` stands alone: put a further `.if` on the next line",
        Directive::EndIf => "`.endif` stands alone",
    }
}
