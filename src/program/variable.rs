//! Declared memory.

use crate::interface::{Dimensions, Field};
use crate::isa::{Address, Region};
use crate::machine::Type;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// Whether a translation declares it, and not the user.
    pub is_imported: bool,
    pub region: Region,
    pub address: Address,
    pub shape: Dimensions,
    /// Its words are as a load gives them. Only those that a chain hands on have to be cut first.
    pub ty: Option<Type>,
    /// The starting values of its first words.
    pub initial: Vec<u64>,
    /// The starting value of the others.
    pub fill: u64,
}

impl Variable {
    pub fn addresses(&self) -> Range<Address> {
        self.address..self.address + self.shape.words()
    }

    /// The starting value of the word `offset` words in.
    pub fn initial_value(&self, offset: u32) -> u64 {
        self.initial.get(offset as usize).copied().unwrap_or(self.fill)
    }

    /// The starting values, as far as any may differ from 0.
    pub fn nonzero_start(&self) -> impl Iterator<Item = u64> {
        let words = if self.fill == 0 { self.initial.len() as u32 } else { self.shape.words() };
        (0..words).map(|offset| self.initial_value(offset))
    }

    pub fn field(&self) -> Field {
        Field { name: self.name.clone(), shape: self.shape.clone(), ty: self.ty }
    }
}
