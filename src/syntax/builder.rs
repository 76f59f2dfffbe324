//! Runs the grammar over a file, and builds the tree for its actions.

use super::grammar::FileParser;
use super::lexer::Lexer;
use super::tree::*;
use super::{Code, Diagnostic, FileId, Sources, Span, Token, tokens};
use crate::isa::Mnemonic;
use crate::limits;
use lalrpop_util::ParseError;
use std::cell::Cell;
use std::convert::Infallible;

/// Appends the statements of `text` to `tree`. It fails only on a source with too many tokens.
pub fn parse(text: &str, file: FileId, tree: &mut Tree) -> Result<(), Box<Diagnostic>> {
    // Counting is cheap, and a tree that reaches the limit is not. A token takes at least a byte.
    let room = limits::SOURCE_TOKENS.saturating_sub(tree.token_count) as usize;
    if text.len() >= room
        && let Some((start, _, end)) = code(text, file, 0).nth(room)
    {
        tree.token_count = limits::SOURCE_TOKENS + 1;
        let message = format!("the source has more than {} tokens", limits::SOURCE_TOKENS);
        let error = Diagnostic::new(Code::Limit, Span { file, start, end }, message);
        return Err(Box::new(
            error.help("write repeated code as a loop, and pass large tables as input"),
        ));
    }
    parse_from(text, file, 0, tree);
    Ok(())
}

/// The tokens that the grammar sees, from `start` on.
fn code(text: &str, file: FileId, start: u32) -> impl Iterator<Item = (u32, Token, u32)> {
    let all = tokens(&text[start as usize..], file, start);
    Lexer::new(text, all.filter(|&(token, _)| token != Token::Comment))
}

/// The statements that a part of a line would be on its own.
pub(super) fn parse_part(sources: &Sources, part: Span) -> Vec<Statement> {
    let (text, mut tree) = (&sources[part.file].text[..part.end as usize], Tree::default());
    parse_from(text, part.file, part.start, &mut tree);
    tree.statements
}

fn parse_from(text: &str, file: FileId, start: u32, tree: &mut Tree) {
    let (mut token_count, broken_count) = (tree.token_count, Cell::new(tree.broken_count));
    // Once there are more errors than anyone will be shown, the rest is not worth reading.
    let worth_reading = code(text, file, start).take_while(|_| {
        token_count += 1;
        broken_count.get() <= limits::DIAGNOSTICS
    });
    let mut builder = Builder { text, file, tree, broken_count: &broken_count };
    // The grammar recovers from everything but a last line that is cut short.
    let _ = FileParser::new().parse(&mut builder, worth_reading.fuse());
    (tree.token_count, tree.broken_count) = (token_count, broken_count.get());
}

impl Tree {
    /// Whether parsing gave up before the end, so that names may be missing.
    pub fn is_cut_short(&self) -> bool {
        self.token_count > limits::SOURCE_TOKENS || self.broken_count > limits::DIAGNOSTICS
    }
}

pub struct Builder<'a> {
    text: &'a str,
    file: FileId,
    tree: &'a mut Tree,
    broken_count: &'a Cell<usize>,
}

impl Builder<'_> {
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    pub fn name(&mut self, start: u32, end: u32) -> Name {
        let span = self.span(start, end);
        Name { id: self.tree.names.intern(&self.text[span.range()]), span }
    }

    pub fn leaf(&mut self, span: Span, kind: NodeKind) -> Expression {
        let index = self.tree.nodes.len() as u32;
        self.tree.nodes.push(ExpressionNode { span, kind });
        Expression { span, first: index, last: index }
    }

    /// A node whose operands are `first` and all that was made since.
    pub fn parent(
        &mut self,
        start: u32,
        first: Expression,
        kind: NodeKind,
        end: u32,
    ) -> Expression {
        Expression { first: first.first, ..self.leaf(self.span(start, end), kind) }
    }

    /// The `&&` or `||` whose left side is `left`, and whose right side was made since `guard`.
    pub fn guarded(
        &mut self,
        start: u32,
        left: Expression,
        guard: Expression,
        end: u32,
    ) -> Expression {
        let later = self.tree.nodes.len() as u32 - guard.last;
        let NodeKind::Guard { operator, skipped } = &mut self.tree.nodes[guard.last as usize].kind
        else {
            unreachable!("the grammar made it a guard");
        };
        *skipped = later;
        let kind = NodeKind::Binary(*operator);
        self.parent(start, left, kind, end)
    }

    pub fn operation(&self, name: Name, operands: Vec<Operand>) -> StatementKind {
        let mnemonic = Mnemonic::parse(&self.text[name.span.range()]);
        StatementKind::Operation { name, mnemonic, operands: operands.into() }
    }

    pub fn statement(&mut self, start: u32, kind: StatementKind, end: u32) {
        self.tree.statements.push(Statement { span: self.span(start, end), kind });
    }

    pub fn broken(&mut self, start: u32, error: ParseError<u32, Token, Infallible>, end: u32) {
        let ParseError::UnrecognizedToken { token: (from, found, to), expected } = error else {
            unreachable!("the grammar recovers only at a token, since every line has an end");
        };
        let at = match found {
            Token::EndOfLine => self.span(end, end),
            _ => self.span(from, to),
        };
        let mut words = tokens(&self.text[self.span(start, end).range()], self.file, start);
        let first = words.next().map_or(found, |(token, _)| token);
        self.broken_count.set(self.broken_count.get() + 1);
        let error = SyntaxError { first, found, at, expected };
        self.statement(start, StatementKind::Broken(Box::new(error)), end);
    }
}
