//! What an expression can stand for.

use crate::isa::{Formula, InstructionIndex};
use std::rc::Rc;

/// A variable's position in declaration order.
#[derive(Clone, Copy)]
pub struct VariableId(pub u32);

/// An `.import`'s position in the symbol table.
#[derive(Clone, Copy)]
pub struct ImportId(pub u32);

/// A loop's position in the symbol table. An outer loop comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LoopId(pub u32);

/// It names variables, not addresses, since the lengths of arrays are values too.
#[derive(Clone)]
pub enum Value {
    Number(Quantity),
    /// A number that was written with `#`.
    Immediate(Quantity),
    Label(InstructionIndex),
    Import(ImportId),
    Cells(Cells),
    /// Arithmetic on cells, which only an index can be.
    Sum(Rc<Sum>),
    /// Its error has been reported, and nothing more is said about what uses it.
    Faulty,
}

/// A constant, or a number that follows from counters.
#[derive(Clone)]
pub struct Quantity {
    pub formula: Formula,
    /// Whether it comes from a `~`, so that the ones above a word's bits mean nothing.
    pub is_mask: bool,
    pub makeup: Makeup,
}

/// A cell if it has an index for each dimension, and otherwise an array or a row of one.
#[derive(Clone)]
pub struct Cells {
    pub variable: VariableId,
    /// These indices are not yet checked against the array's lengths.
    pub indices: Vec<Rc<Sum>>,
}

/// `offset`, plus a multiple of each cell.
#[derive(Clone)]
pub struct Sum {
    pub offset: Quantity,
    pub terms: Vec<(Quantity, Cells)>,
    pub makeup: Makeup,
}

/// What a value is made of.
#[derive(Clone, Copy)]
pub struct Makeup {
    /// The value's numbers, names and operators, once the constants are folded.
    pub parts: u32,
    /// The innermost loop whose counter it needs.
    pub innermost: Option<LoopId>,
}

impl VariableId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Makeup {
    const LEAF: Makeup = Makeup { parts: 1, innermost: None };

    pub fn with(self, other: Makeup) -> Makeup {
        // Of loops that hold each other, the inner one starts later.
        Makeup { parts: self.parts + other.parts, innermost: self.innermost.max(other.innermost) }
    }

    pub fn of_operation(left: Makeup, right: Makeup) -> Makeup {
        Makeup::LEAF.with(left).with(right)
    }
}

impl Quantity {
    pub fn exactly(number: i128) -> Quantity {
        Quantity { formula: Formula::Number(number), is_mask: false, makeup: Makeup::LEAF }
    }

    pub fn counter(of: LoopId, depth: u8) -> Quantity {
        let makeup = Makeup { innermost: Some(of), ..Makeup::LEAF };
        Quantity { formula: Formula::Counter(depth), is_mask: false, makeup }
    }

    pub fn constant(&self) -> Option<i128> {
        match self.formula {
            Formula::Number(number) => Some(number),
            Formula::Counter(_) | Formula::Binary(..) => None,
        }
    }
}

impl Cells {
    /// The first element of the array or the row, if its variable has so many dimensions.
    pub fn first_element(mut self, dimensions: usize) -> Cells {
        self.indices.resize(dimensions, Rc::new(Sum::new(Quantity::exactly(0), Vec::new())));
        self
    }

    pub fn makeup(&self) -> Makeup {
        self.indices.iter().fold(Makeup::LEAF, |all, index| all.with(index.makeup))
    }
}

impl Sum {
    pub fn new(offset: Quantity, terms: Vec<(Quantity, Cells)>) -> Sum {
        let each = terms.iter().map(|(coefficient, cell)| coefficient.makeup.with(cell.makeup()));
        Sum { makeup: each.fold(offset.makeup, Makeup::with), offset, terms }
    }

    pub fn constant(&self) -> Option<i128> {
        self.offset.constant().filter(|_| self.terms.is_empty())
    }
}

impl Value {
    pub fn number(number: i128) -> Value {
        Value::Number(Quantity::exactly(number))
    }

    pub fn whole(variable: VariableId) -> Value {
        Value::Cells(Cells { variable, indices: Vec::new() })
    }

    pub fn quantity(&self) -> Option<&Quantity> {
        match self {
            Value::Number(quantity) | Value::Immediate(quantity) => Some(quantity),
            _ => None,
        }
    }

    pub fn makeup(&self) -> Makeup {
        match self {
            Value::Number(quantity) | Value::Immediate(quantity) => quantity.makeup,
            Value::Cells(cells) => cells.makeup(),
            Value::Sum(sum) => sum.makeup,
            Value::Label(_) | Value::Import(_) | Value::Faulty => Makeup::LEAF,
        }
    }
}

/// What a place in the source calls for. It decides what is suggested for an undeclared name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Read,
    Written,
    Array,
    Constant,
    Target,
}
