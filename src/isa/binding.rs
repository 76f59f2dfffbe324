//! What an operand is once the counters have values. It allocates nothing, and the interpreter and
//! the planner share it.

use super::{Address, Counters, Element, Formula, Index, Operand, Place};
use crate::machine::{Type, Width};

#[derive(Clone, Copy, Debug)]
pub enum Bound<'a> {
    Word(u64),
    Memory(Location<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Location<'a> {
    Cell(Address, Option<Type>),
    /// Cells have a say in which element it is.
    Chosen(Choice<'a>),
}

/// The element at `base` plus, for each dimension, its stride times its index.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    /// The indices that hold no cell are checked, and counted in.
    pub base: Address,
    pub ty: Option<Type>,
    element: &'a Element,
    counters: &'a Counters,
}

/// An index that holds cells: `offset` plus its terms, which has to be from 0 to `length - 1`.
#[derive(Clone, Copy, Debug)]
pub struct Dimension<'a> {
    pub length: u32,
    pub stride: u32,
    pub offset: i64,
    number: usize,
    choice: Choice<'a>,
}

/// `coefficient` times the number in `source`, which is bound like any other place.
#[derive(Clone, Copy, Debug)]
pub struct BoundTerm<'a> {
    pub coefficient: i32,
    pub source: &'a Place,
    /// Whether the word is unsigned. Otherwise it is read as two's complement.
    pub is_unsigned: bool,
}

/// An index outside its dimension: the trap `index-out-of-range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadIndex {
    /// The address of the array's first word.
    pub array: Address,
    /// The dimension's number, counted from 0 at the outermost.
    pub dimension: u32,
    pub value: i128,
}

impl Formula {
    /// The formula's value as an immediate.
    #[inline]
    pub fn word(&self, width: Width, counters: &Counters) -> u64 {
        self.value(counters) as u64 & width.mask()
    }
}

impl Operand {
    #[inline]
    pub fn bind<'a>(&'a self, width: Width, counters: &'a Counters) -> Result<Bound<'a>, BadIndex> {
        Ok(match self {
            Operand::Immediate(word) => Bound::Word(*word),
            Operand::Counted(formula) => Bound::Word(formula.word(width, counters)),
            Operand::Place(place) => Bound::Memory(place.bind(counters)?),
        })
    }
}

impl Place {
    #[inline]
    pub fn bind<'a>(&'a self, counters: &'a Counters) -> Result<Location<'a>, BadIndex> {
        let element = match self {
            Place::Cell(address, ty) => return Ok(Location::Cell(*address, *ty)),
            Place::Element(element) => &**element,
        };
        let (mut base, mut is_chosen) = (element.base, false);
        for (number, index) in element.indices.iter().enumerate() {
            if index.terms.is_empty() {
                base = base + element.distance(number, index.offset.value(counters).into())?;
            } else {
                is_chosen = true;
            }
        }
        Ok(match is_chosen {
            true => Location::Chosen(Choice { base, ty: element.ty, element, counters }),
            false => Location::Cell(base, element.ty),
        })
    }
}

impl Element {
    /// The words that `value` skips, as the index of dimension `number`.
    #[inline]
    fn distance(&self, number: usize, value: i128) -> Result<u32, BadIndex> {
        let Index { length, stride, .. } = self.indices[number];
        match (0..length.into()).contains(&value) {
            true => Ok(value as u32 * stride),
            false => Err(BadIndex { array: self.base, dimension: number as u32, value }),
        }
    }
}

impl<'a> Choice<'a> {
    /// Those whose index holds a cell, outermost first. There is at least one.
    #[inline]
    pub fn dimensions(self) -> impl Iterator<Item = Dimension<'a>> + Clone {
        let open = self.element.indices.iter().enumerate().filter(|(_, it)| !it.terms.is_empty());
        open.map(move |(number, index)| Dimension {
            length: index.length,
            stride: index.stride,
            offset: index.offset.value(self.counters),
            number,
            choice: self,
        })
    }
}

impl<'a> Dimension<'a> {
    #[inline]
    pub fn terms(self) -> impl Iterator<Item = BoundTerm<'a>> + Clone {
        self.choice.element.indices[self.number].terms.iter().map(move |term| BoundTerm {
            coefficient: term.coefficient.value(self.choice.counters) as i32,
            source: &term.source,
            is_unsigned: term.source.ty().is_some_and(|ty| !ty.signed),
        })
    }

    /// The words that the index `value` adds to the address.
    #[inline]
    pub fn distance(self, value: i128) -> Result<u32, BadIndex> {
        self.choice.element.distance(self.number, value)
    }
}

impl BoundTerm<'_> {
    /// What it adds to the index, if its source holds `word`.
    #[inline]
    pub fn value(self, width: Width, word: u64) -> i128 {
        let number = if self.is_unsigned { word.into() } else { i128::from(width.signed(word)) };
        number * i128::from(self.coefficient)
    }
}
