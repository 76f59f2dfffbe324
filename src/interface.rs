//! The names, shapes and types of a program's inputs and outputs.

use crate::machine::{Type, Width};
use std::fmt::Display;

/// All that is needed to read a program's input and print its output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    pub width: Width,
    /// In declaration order.
    pub inputs: Vec<Field>,
    /// In declaration order. Never empty.
    pub outputs: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: String,
    pub shape: Dimensions,
    pub ty: Option<Type>,
}

/// The length of each dimension, outermost first. The elements are stored row by row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dimensions(Vec<u32>);

impl Dimensions {
    pub const SCALAR: Dimensions = Dimensions(Vec::new());

    /// No length is 0, and their product fits a `u32`.
    pub fn new(lengths: impl Into<Vec<u32>>) -> Dimensions {
        Dimensions(lengths.into())
    }

    /// Empty for a scalar.
    pub fn lengths(&self) -> &[u32] {
        &self.0
    }

    pub fn is_scalar(&self) -> bool {
        self.0.is_empty()
    }

    pub fn words(&self) -> u32 {
        self.0.iter().product()
    }

    /// For each dimension, the words from one position to the next.
    pub fn strides(&self) -> impl Iterator<Item = u32> {
        self.0.iter().scan(self.words(), |words, length| {
            *words /= length;
            Some(*words)
        })
    }

    /// How a source declares `name` with this shape: `a`, or `m[4][16]`.
    pub fn declaration(&self, name: &str) -> String {
        subscripted(name, self.0.iter())
    }

    /// What a message says of the length of one dimension of `name`.
    pub fn extent(&self, name: &str, dimension: usize) -> String {
        match self.0[..] {
            [1] => format!("`{name}` has 1 word"),
            [length] => format!("`{name}` has {length} words"),
            _ => format!(
                "dimension {} of `{}` has the length {}",
                dimension + 1,
                self.declaration(name),
                self.0[dimension]
            ),
        }
    }

    /// How a source names the word that is `offset` words into `name`: `a`, or `m[1][2]`.
    pub fn element(&self, name: &str, offset: u32) -> String {
        let dimensions = self.strides().zip(&self.0);
        subscripted(name, dimensions.map(|(stride, length)| offset / stride % length))
    }
}

fn subscripted(name: &str, subscripts: impl Iterator<Item = impl Display>) -> String {
    subscripts.fold(name.to_owned(), |text, subscript| format!("{text}[{subscript}]"))
}
