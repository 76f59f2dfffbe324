//! What an importer is given.

use crate::interface::Dimensions;
use crate::machine::{Type, Width};

/// One file, and all that one program asks of it.
pub struct Job<'a> {
    pub bytes: &'a [u8],
    pub width: Width,
    pub imports: &'a [Import],
    /// Calls with equal arguments stand once. There may be none.
    pub calls: &'a [Call],
}

/// `.import name, "FILE", "selector"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub name: String,
    /// The third operand, without its quotes.
    pub selector: Option<String>,
}

/// `CALL name, arguments`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// A position in [`Job::imports`].
    pub import: usize,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub kind: ArgumentKind,
    /// That of an array or of a row. A constant, a cell and an element are scalars.
    pub shape: Dimensions,
    pub ty: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArgumentKind {
    /// `#5`, or what follows from counters. It can only be read.
    Constant,
    /// An input of the program, or a part of one. It can only be read.
    Input,
    Writable,
}

impl Argument {
    /// The operand for its word at `position`, counted row by row, if it is the parameter `name`.
    /// `position` is an expression of constants and counters.
    pub fn word(&self, name: &str, position: impl std::fmt::Display) -> String {
        let dimensions = self.shape.strides().zip(self.shape.lengths());
        match self.shape.lengths() {
            [_] => format!("{name}[{position}]"),
            _ => dimensions.fold(name.to_owned(), |operand, (stride, length)| {
                format!("{operand}[({position}) / {stride} % {length}]")
            }),
        }
    }
}
