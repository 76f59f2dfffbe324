//! The names and shapes of a program's inputs and outputs.

use super::{Shape, Variable};
use crate::machine::Width;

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
    pub shape: Shape,
}

impl Field {
    pub fn of(variable: &Variable) -> Field {
        Field { name: variable.name.clone(), shape: variable.shape }
    }
}

impl Interface {
    pub fn input_words(&self) -> u32 {
        self.inputs.iter().map(|field| field.shape.words()).sum()
    }

    pub fn output_words(&self) -> u32 {
        self.outputs.iter().map(|field| field.shape.words()).sum()
    }
}
