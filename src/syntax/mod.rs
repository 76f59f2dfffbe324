//! Text to a tree and diagnostics.
//!
//! Parsing never fails: a line that does not parse stays in the tree as a broken statement, which
//! [`mistakes`] explains once the program's macros and labels are known.

mod builder;
mod code;
mod diagnostic;
mod function;
mod lexer;
pub mod mistakes;
mod names;
pub mod quoting;
mod source;
mod spelling;
mod token;
pub mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/vram.rs"
);

pub use builder::parse;
pub use code::{Code, Severity};
pub use diagnostic::{Diagnostic, Diagnostics, Suggestion};
pub use function::Function;
pub use names::{NameId, Names};
pub use source::{FileId, SourceFile, Sources, Span};
pub use spelling::Speller;
pub use token::{Directive, Flaw, Token, tokens};
