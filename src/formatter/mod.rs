//! Aligns a source's labels, mnemonics and comments.
//!
//! It changes only the blanks between tokens. Every token stays on its line, so the program is
//! the same, down to the line numbers in its object.

mod layout;
mod line;
#[cfg(test)]
mod tests;

use crate::syntax::tree::{StatementKind, Tree};
use crate::syntax::{self, SourceFile};

/// Text that is no source would only be mangled.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} does not parse")]
pub struct Unparsed {
    line: u32,
}

/// Needs no file that the source names, and minds no error but those of syntax.
pub fn format(text: &str) -> Result<String, Unparsed> {
    if let Some(offset) = first_fault(text) {
        let line = SourceFile::new(Default::default(), text.to_owned()).line_of(offset);
        return Err(Unparsed { line });
    }
    Ok(layout::write(&line::split(text)))
}

fn first_fault(text: &str) -> Option<u32> {
    let mut tree = Tree::default();
    if let Err(too_long) = syntax::parse(text, 0, &mut tree) {
        return Some(too_long.span.map_or(0, |span| span.start));
    }
    tree.statements.iter().find_map(|statement| match &statement.kind {
        StatementKind::Broken(error) => Some(error.at.start),
        _ => None,
    })
}
