//! A line, cut into the parts that get a column each.

use crate::syntax::{Directive, Span, Token, tokens};

pub struct Line<'a> {
    /// `a: b:`
    pub labels: String,
    pub kind: Kind,
    /// The statement. A directive is padded, so that names line up under each other.
    pub code: String,
    pub comment: Option<Comment<'a>>,
    /// The line end, which a last line may lack.
    pub end: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Empty,
    /// A directive inside this many `.for` and `.if` blocks.
    Directive {
        depth: usize,
    },
    Instruction,
    /// Values of a list that an earlier line began, with the column that they started in.
    Values {
        column: usize,
    },
    /// A further line of a list that starts with its outermost `{` or `}`.
    Brace,
}

pub struct Comment<'a> {
    pub text: &'a str,
    /// Where it started.
    pub column: usize,
}

/// The width of `.output` and a space.
const DIRECTIVE_WIDTH: usize = 8;

const TAB_WIDTH: usize = 8;

/// `text` parses.
pub fn split(text: &str) -> Vec<Line<'_>> {
    let mut splitter = Splitter { text, start: 0, depth: 0, open_lists: 0 };
    let (mut lines, mut words) = (Vec::new(), Vec::new());
    for (token, span) in tokens(text, 0, 0) {
        if token == Token::EndOfLine {
            lines.push(splitter.line(&words, &text[span.range()]));
            splitter.start = span.end as usize;
            words.clear();
        } else {
            words.push((token, span));
        }
    }
    lines.extend((!words.is_empty()).then(|| splitter.line(&words, "")));
    lines
}

struct Splitter<'a> {
    text: &'a str,
    /// The offset of the current line.
    start: usize,
    depth: usize,
    open_lists: usize,
}

impl<'a> Splitter<'a> {
    fn line(&mut self, mut words: &[(Token, Span)], end: &'a str) -> Line<'a> {
        let mut comment = None;
        if let [code @ .., (Token::Comment, span)] = words {
            let text = self.text[span.range()].trim_end_matches([' ', '\t']);
            (words, comment) = (code, Some(Comment { text, column: self.column(span.start) }));
        }
        let mut labels = Vec::new();
        while let [(Token::Name, name), (Token::Colon, _), rest @ ..] = words {
            labels.push(format!("{}:", &self.text[name.range()]));
            words = rest;
        }
        let kind = self.kind(words);
        for (token, _) in words {
            match token {
                Token::OpenBrace => self.open_lists += 1,
                Token::CloseBrace => self.open_lists -= 1,
                _ => {}
            }
        }
        Line { labels: labels.join(" "), kind, code: self.code(kind, words), comment, end }
    }

    fn kind(&mut self, words: &[(Token, Span)]) -> Kind {
        match words.first() {
            None => Kind::Empty,
            Some((Token::OpenBrace, _)) if self.open_lists == 0 => Kind::Brace,
            Some((Token::CloseBrace, _)) if self.open_lists == 1 => Kind::Brace,
            Some((_, span)) if self.open_lists > 0 => {
                Kind::Values { column: self.column(span.start) }
            }
            Some(&(Token::Directive(directive), _)) => {
                let (closes, opens) = block_edges(directive);
                let depth = self.depth.saturating_sub(closes.into());
                self.depth = depth + usize::from(opens);
                Kind::Directive { depth }
            }
            Some(_) => Kind::Instruction,
        }
    }

    /// Blanks inside operands stay as wide as they are, since they may line up a table.
    fn code(&self, kind: Kind, words: &[(Token, Span)]) -> String {
        let Some(&(_, first)) = words.first() else { return String::new() };
        let mut code = self.text[first.range()].to_owned();
        let mut column = self.column(first.end);
        for (index, (&(previous, before), &(token, span))) in
            words.iter().zip(&words[1..]).enumerate()
        {
            let start = advance(column, &self.text[before.end as usize..span.start as usize]);
            let blanks = match (index, kind, previous) {
                (0, Kind::Directive { .. }, Token::Directive(directive))
                    if is_padded(directive) =>
                {
                    DIRECTIVE_WIDTH.saturating_sub(code.len()).max(1)
                }
                (0, Kind::Directive { .. } | Kind::Instruction, _) => 1,
                _ if token == Token::Comma => 0,
                (_, _, Token::Comma) if token != Token::CloseBrace => (start - column).max(1),
                _ => start - column,
            };
            code.extend(std::iter::repeat_n(' ', blanks));
            code += &self.text[span.range()];
            column = advance(start, &self.text[span.range()]);
        }
        code
    }

    fn column(&self, offset: u32) -> usize {
        advance(0, &self.text[self.start..offset as usize])
    }
}

/// The column after `text`, if that starts at `column`.
fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        _ => column + 1,
    })
}

/// Whether it closes a block, and whether it opens one. A macro's body is not indented.
fn block_edges(directive: Directive) -> (bool, bool) {
    use Directive::*;
    (matches!(directive, EndFor | Else | EndIf), matches!(directive, For | If | Else))
}

/// Declarations and settings stand together at the top of a source.
fn is_padded(directive: Directive) -> bool {
    use Directive::*;
    matches!(directive, Input | Output | Data | Persist | Init | Import | Const | Width | MaxCost)
}
