//! Operands, as a program holds them. [`binding`](super::binding) says what they are on one iteration.

use super::{Address, Formula};
use crate::machine::Type;
use std::sync::Arc;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Immediate(u64),
    /// An immediate that follows from counters. It fits a word on every iteration.
    Counted(Arc<Formula>),
    Place(Place),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// A scalar, or an element with constant indices.
    Cell(Address, Option<Type>),
    Element(Arc<Element>),
}

/// An element that counters or cells choose.
#[derive(Debug, PartialEq, Eq)]
pub struct Element {
    /// The address of the array's first word.
    pub base: Address,
    pub ty: Option<Type>,
    /// One for each dimension, outermost first.
    pub indices: Box<[Index]>,
}

/// `offset` plus the terms, without wrapping. It has to be from 0 to `length - 1`.
#[derive(Debug, PartialEq, Eq)]
pub struct Index {
    pub length: u32,
    /// The words from one position to the next.
    pub stride: u32,
    /// The offset fits an `i64` on every iteration.
    pub offset: Formula,
    pub terms: Box<[Term]>,
}

/// A multiple of the number in a cell.
#[derive(Debug, PartialEq, Eq)]
pub struct Term {
    /// The coefficient fits an `i32` on every iteration, so no index passes 128 bits.
    pub coefficient: Formula,
    pub source: Place,
}

impl Place {
    pub fn ty(&self) -> Option<Type> {
        match self {
            Place::Cell(_, ty) => *ty,
            Place::Element(element) => element.ty,
        }
    }

    /// An address within the variable that it is part of.
    pub fn variable_address(&self) -> Address {
        match self {
            Place::Cell(address, _) => *address,
            Place::Element(element) => element.base,
        }
    }

    /// How many elements the cells in its indices choose among, if it has any.
    pub fn choices(&self) -> Option<u32> {
        let Place::Element(element) = self else { return None };
        let open = element.indices.iter().filter(|index| !index.terms.is_empty());
        open.map(|index| index.length).reduce(|product, length| product * length)
    }
}
