//! Declared memory.

use std::ops::Range;

/// The number of a word in a program's one flat memory.
pub type Address = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// The paper's X.
    Input,
    /// The paper's Y.
    Output,
    Data,
    /// The paper's D.
    Persist,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    /// Never empty.
    Array(u32),
}

impl Shape {
    pub fn words(self) -> u32 {
        match self {
            Shape::Scalar => 1,
            Shape::Array(length) => length,
        }
    }

    /// How a source declares `name` with this shape: `a`, or `v[8]`.
    pub fn declaration(self, name: &str) -> String {
        match self {
            Shape::Scalar => name.to_owned(),
            Shape::Array(length) => format!("{name}[{length}]"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub region: Region,
    pub address: Address,
    pub shape: Shape,
    /// The starting values of its first words. The others start at 0.
    pub initial: Vec<u64>,
}

impl Variable {
    pub fn addresses(&self) -> Range<Address> {
        self.address..self.address + self.shape.words()
    }

    /// The starting value of the word `offset` words in.
    pub fn initial_value(&self, offset: u32) -> u64 {
        self.initial.get(offset as usize).copied().unwrap_or(0)
    }
}
